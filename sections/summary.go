package sections

import (
	"cmp"
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
)

// fundingWords names what the templates print, and the columns of the summary and the exhibits.
func (c *calculation) fundingWords() {
	f, s := &c.Plan.Funding, c.now
	s.Word("contribution.label", cmp.Or(f.Contribution.Label, "Employer contribution"))
	s.Word("contribution.group_life_paid", cmp.Or(f.Contribution.GroupLife, "none"))
	s.Word("assets.method", cmp.Or(f.Assets.Method, "market"))
	s.Word("assets.prior_receivable", cmp.Or(f.Assets.PriorReceivable, "trued_up"))
	if f.Appropriation != nil {
		s.Word("appropriation.label", cmp.Or(f.Appropriation.Label, "Appropriation"))
	}
	if e := f.Enhancement; e != nil {
		s.List("enhancement.base", figure.Item{ID: figure.ID(e.Base.Text), Label: cmp.Or(e.BaseLabel, "Base formula")})
		s.Word("enhancement.formula", cmp.Or(e.FormulaLabel, "Formula in force"))
	}
	if p := f.AssumptionPhaseIn; p != nil {
		s.List("phase_in.basis", figure.Item{ID: figure.ID(p.Basis.Text)})
	}
	if f.Lottery != nil {
		lotterySchedule(s, f.Lottery)
	}
	c.amortizationWords(s, f)
	for _, b := range c.bases {
		c.amortizationWords(b.scope, &b.Funding)
	}
	c.listColumns()
}

// listColumns lists up to three valuations for the summary, and the bases that the exhibits set
// side by side.
func (c *calculation) listColumns() {
	date := func(yearsAgo int) string { return c.Plan.Valuation.Date.AddYears(-yearsAgo).Long() }
	summary, exhibits := []figure.Item{{Label: date(0)}}, []figure.Item{{}}
	changes := []string{}
	for _, change := range c.changes() {
		b, ok := c.basisNamed(change.Basis.Text)
		if !ok || change.Beside == "" || len(summary) > 1 {
			continue
		}
		after := cmp.Or(change.After, "After the change")
		summary = []figure.Item{{Label: after}, {ID: figure.ID(b.Name), Label: b.Label}}
		changes = append(changes, "Effect")
		c.now.List("summary.beside", figure.Item{ID: figure.ID(b.Name), Label: change.Label})
		if change.Beside == "exhibits" {
			exhibits = summary
		}
	}
	for yearsAgo := 1; yearsAgo <= 2 && len(summary) < 3; yearsAgo++ {
		y := c.b.Year(yearsAgo)
		if !y.Has("assets.market") || yearsAgo > 1 && !y.Has("liability.total") {
			break
		}
		summary = append(summary, figure.Item{ID: y.ID(""), Label: date(yearsAgo)})
		changes = append(changes, c.yearSpan(yearsAgo))
	}
	c.now.List("summary.columns", summary...)
	c.now.List("exhibit.columns", exhibits...)
	for i, name := range []figure.ID{"summary.first_change", "summary.second_change"}[:len(changes)] {
		c.now.Word(name, changes[i])
	}
}

func (c *calculation) yearSpan(yearsAgo int) string {
	year := c.valuationYear() - yearsAgo
	return fmt.Sprintf("%d to %d", year, year+1)
}
