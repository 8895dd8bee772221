package fiscalnote

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
)

// A caution is something that the list of changes leaves a reader to guess. The templates have its words.
type caution struct {
	id    figure.ID
	holds func(before, after *plan.Settings) bool
}

var cautions = []caution{
	{"closes", closes},
	{"opens", func(before, after *plan.Settings) bool { return closes(after, before) }},
	{"closes_on_level_percent", func(before, after *plan.Settings) bool {
		return closes(before, after) && after.Funding.FixedRate == nil && paysLevelPercent(after)
	}},
	{"closes_on_fixed_rate", func(before, after *plan.Settings) bool {
		return closes(before, after) && after.Funding.FixedRate != nil
	}},
	{"earns_less", earnsLess},
	{"earns_more", func(before, after *plan.Settings) bool { return earnsLess(after, before) }},
	{"layers_keep_periods", layersKeepPeriods},
	{"past_service", func(before, after *plan.Settings) bool { return accruesAnew(before, after, "service") }},
	{"future_service", func(before, after *plan.Settings) bool { return accruesAnew(before, after, "elapsed") }},
}

// caution gives each caution that holds a word, which names the cost groups that it holds for, or else the plan.
func (w *writer) caution(c Comparison) {
	was, funded := fundedOf(c.Before.Plan), fundedOf(c.After.Plan)
	for _, each := range cautions {
		var groups []string
		for i, e := range funded {
			if each.holds(&was[i].plan.Settings, &e.plan.Settings) {
				groups = append(groups, "“"+e.label+"”")
			}
		}
		if len(groups) == len(funded) {
			w.scope.Word(c.ID+"."+each.id, "the plan")
		} else if groups != nil {
			w.scope.Word(c.ID+"."+each.id, "the plan for "+english.Series(groups, "and"))
		}
	}
	var said []string
	onlyContributions := true
	for i, e := range funded {
		before, after := &was[i].plan.Settings, &e.plan.Settings
		if closes(before, after) {
			w.scope.Word(c.ID+".closed_from", valueInWords(closedFrom(after)))
		}
		onlyContributions = onlyContributions && changesOnlyContributions(before, after)
		for _, t := range transfers(before, after) {
			if sentence, warning := t.droppedTerms(); sentence != "" && !slices.Contains(said, sentence) {
				if said = append(said, sentence); c.ID != TogetherID {
					w.book.Warn(warning.At, warning.Cause, warning.Remedy)
				}
			}
		}
	}
	if said != nil {
		w.scope.Word(c.ID+".dropped_terms", strings.Join(said, " "))
	}
	if onlyContributions {
		w.scope.Word(c.ID+".only_contributions", "yes")
	}
	if paid, due := w.book.Figure(c.ID+".change.contribution.appropriation"), w.book.Figure(c.ID+".change.contribution.due"); paid != nil && due != nil && !paid.Value.Equal(due.Value) {
		w.scope.Word(c.ID+".budget_differs", "yes")
	}
	w.reconcileLayers(c)
}

func closes(before, after *plan.Settings) bool {
	was, now := closedFrom(before), closedFrom(after)
	return now != "" && (was == "" || now < was)
}

func earnsLess(before, after *plan.Settings) bool {
	return after.Valuation.Interest.Value.LessThan(before.Valuation.Interest.Value)
}

func paysLevelPercent(s *plan.Settings) bool {
	return slices.ContainsFunc(spelled(s), func(each setting) bool {
		return strings.HasPrefix(each.Key, "funding.") && each.Value == "level_percent"
	})
}

func layersKeepPeriods(before, after *plan.Settings) bool {
	layers := after.Funding.Layers
	if layers == nil || before.Funding.Layers == nil || layers.FreshStartIn.Value.IntPart() == int64(after.Valuation.Calendar().Year()) {
		return false
	}
	return slices.ContainsFunc(changedKeys(before, after), func(c change) bool {
		return c.key == "funding.amortization.years" || fits("funding.layers.*.years", c.key)
	})
}

// accruesAnew reports whether some present tier earns a new rate for each year of a measure of service.
func accruesAnew(before, after *plan.Settings, measure string) bool {
	for i := range max(1, len(before.Provisions.Tiers)) {
		was := membership{settings: before}
		if len(before.Provisions.Tiers) > 0 {
			was.tier = before.Provisions.Tiers[i]
		}
		rates := was.accrualRates(measure)
		if slices.ContainsFunc(membershipOf(after, was.tier.Name, 0).accrualRates(measure), func(rate string) bool { return !slices.Contains(rates, rate) }) {
			return true
		}
	}
	return false
}

// changesOnlyContributions reports whether a benefit can move only because the member's own contributions do.
func changesOnlyContributions(before, after *plan.Settings) bool {
	others := *after
	others.Provisions.Contribution = plan.Formula{}
	words, tiers := wording.Of(&others), append([]plan.Tier{{}}, after.Provisions.Tiers...)
	return !slices.ContainsFunc(changedKeys(before, after), func(c change) bool {
		keys := strings.Split(c.key, ".")
		name := keys[len(keys)-1]
		switch {
		case figurefile.IsWording(c.key), c.key == "provisions.contribution", keys[0] == "funding", keys[0] == "rules":
			return false
		case len(keys) > 3 && keys[1] == "schedule":
			name = keys[2]
		case !slices.Contains(keys, "define"):
			return true
		}
		return slices.ContainsFunc(tiers, func(tier plan.Tier) bool {
			return words.Uses(tier, name) || slices.ContainsFunc(membership{after, tier}.limits(), func(limit plan.DatedValue) bool { return limit.Name == name })
		})
	})
}

// reconcileLayers finds what stands between the change in the layers' payments and that in the amortization payment.
func (w *writer) reconcileLayers(c Comparison) {
	if w.book.List(c.ID+".layers") == nil {
		return
	}
	before, after := w.sideOf(c.Before, c.Before.Figures, ""), w.sideOf(c.After, c.After.Figures, "")
	var gaps, causes []string
	for _, e := range fundedOf(c.After.Plan) {
		layers, payment := c.ID+".change."+e.id("layers.payment"), c.ID+".change."+e.id("contribution.amortization")
		if w.asValued(c, "", e.id("layers.payment"), before, after); !w.book.Has(layers) || !w.book.Has(payment) {
			continue
		}
		if w.book.Figure(payment).Value.Sub(w.book.Figure(layers).Value).Abs().IntPart() > mostRounding {
			gaps = append(gaps, fmt.Sprintf("%s - %s", payment, layers))
			for _, cause := range stepsFromLayers(&e.plan.Settings) {
				if !slices.Contains(causes, cause) {
					causes = append(causes, cause)
				}
			}
		}
	}
	if gaps != nil {
		w.scope.Dollars(c.ID+".layers_gap", "Change in the amortization payment beyond that in the layers' payments ("+c.Label+")", strings.Join(gaps, " + "))
		w.scope.Word(c.ID+".layers_gap_cause", cmp.Or(english.Series(causes, "and"), "is subject to the funding policy's limits"))
	}
}

// stepsFromLayers says what the funding policy does to the layers' payments, after "the amortization payment".
func stepsFromLayers(s *plan.Settings) (steps []string) {
	f := &s.Funding
	if f.Contribution.Lag.Value.IsPositive() {
		steps = append(steps, "is carried on from the coming year to the later one in which it is paid")
	}
	if f.Rates != nil && f.Rates.Interest == "apart" {
		steps = append(steps, "includes interest to the time of payment")
	}
	if f.Rates != nil {
		steps = append(steps, "is set as a rounded rate of payroll")
	}
	if ruleNamed(s, "contribution.amortization").Name != "" {
		steps = append(steps, "follows a rule of the plan's own")
	}
	return steps
}
