package fiscalnote

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
)

// project compares each year that both sides project, and sums up the whole span.
func (w *writer) project(c Comparison, before, after side) {
	funded := fundedOf(c.After.Plan)
	years := after.from.List(funded[0].id("projection.fiscal_years"))
	for _, e := range funded {
		for _, s := range []side{before, after} {
			years = years[:min(len(years), len(s.from.List(e.id("projection.years"))))]
		}
	}
	if len(years) == 0 {
		return
	}
	const milestoneYears = 5
	valuations, first := after.from.List(funded[0].id("projection.years")), false
	for t, year := range years {
		stem := "projection." + year.ID
		w.projectedYear(c, stem, year.Label, before, after)
		fiscal, valuation := figure.Item{ID: stem, Label: year.Label}, figure.Item{ID: stem, Label: valuations[t].Label}
		w.scope.List(c.ID+".fiscal_years", fiscal)
		w.scope.List(c.ID+".years", valuation)
		if (t+1)%milestoneYears == 0 || t == len(years)-1 {
			w.scope.List(c.ID+".milestones", valuation)
		}
		if !first && w.moves(c, stem+".cost") {
			first = true
			w.scope.List(c.ID+".first_cost", fiscal)
		}
		if t == len(years)-1 {
			w.scope.List(c.ID+".last_fiscal_year", fiscal)
			w.scope.List(c.ID+".last_year", valuation)
		}
	}
	w.scope.Word(c.ID+".length", strconv.Itoa(len(years)))
	w.overAllYears(c, years, before, after)
}

// summed adds up a figure of each cost group.
func summed(funded []entity, of func(entity) string) string {
	var terms []string
	for _, e := range funded {
		term := of(e)
		if term == "" {
			return ""
		}
		terms = append(terms, term)
	}
	return strings.Join(terms, " + ")
}

func (w *writer) projectedYear(c Comparison, stem figure.ID, fiscalYear string, before, after side) {
	total := func(id figure.ID) func(side) string {
		return func(s side) string {
			return summed(fundedOf(c.After.Plan), func(e entity) string { return s.figure(e.id(stem + "." + id)) })
		}
	}
	costRate := func(s side) string {
		return ratio(total("cost")(s), summed(fundedOf(c.After.Plan), func(e entity) string {
			rate := s.from.Figure(e.id(stem + ".cost_rate"))
			if rate == nil || len(rate.Operands()) != 2 {
				return ""
			}
			return s.figure(rate.Operands()[1]) // the payroll that the valuation itself divides by
		}))
	}
	w.define(c, result{stem + ".cost", "Employer cost, fiscal " + fiscalYear, figure.Dollars, total("cost")}, before, after)
	w.define(c, result{stem + ".cost_rate", "Employer cost as a share of payroll, fiscal " + fiscalYear, figure.Percent, func(s side) string { return inRate(costRate(s)) }}, before, after)
	for _, id := range []figure.ID{"liability.total", "liability.unfunded", "funded.actuarial", "normal_cost.gross"} {
		w.asValued(c, "", stem+"."+id, before, after)
	}
}

func (w *writer) overAllYears(c Comparison, years []figure.Item, before, after side) {
	for _, e := range fundedOf(c.After.Plan) {
		if e.group != "" {
			w.define(c, result{e.id("projection.cost"), e.titled("Employer cost over the projection"), figure.Dollars, func(s side) string {
				var costs []figure.ID
				for _, year := range years {
					costs = append(costs, s.take(e.id("projection."+year.ID+".cost")))
				}
				return figure.Sum(costs...)
			}}, before, after)
		}
		if s := after.from; s.Figure(e.id("projection.insolvency_year")).Value.LessThan(s.Figure(e.id("projection.never")).Value) {
			w.asValued(c, "", e.id("projection.insolvency_year"), before, after)
			w.scope.List(c.ID+".runs_out", figure.Item{ID: e.id("projection.insolvency_year"), Label: e.label})
		}
	}
	for _, name := range []figure.ID{"before", "after", "change"} {
		var costs []figure.ID
		for _, year := range years {
			costs = append(costs, c.ID+"."+name+".projection."+year.ID+".cost")
		}
		w.scope.Dollars(c.ID+"."+name+".projection.cost", fmt.Sprintf("Employer cost over the projection (%s: %s)", c.Label, name), figure.Sum(costs...))
	}
	// Both sides are discounted at one rate, so that the difference is that of the payments.
	var values []figure.ID
	for t, year := range years {
		cost := c.ID + ".change.projection." + year.ID + ".cost"
		w.scope.Dollars(cost+"_value", fmt.Sprintf("Present value of the change in cost, fiscal %s (%s)", year.Label, c.Label), fmt.Sprintf("%s / (1 + assumption.interest) ^ %d.5", cost, t))
		values = append(values, cost+"_value")
	}
	w.scope.Dollars(c.ID+".change.projection.cost_value", fmt.Sprintf("Present value of the change in cost over the projection (%s)", c.Label), figure.Sum(values...))
}
