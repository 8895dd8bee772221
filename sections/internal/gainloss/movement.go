package gainloss

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// The labels of what moves the unfunded liability, besides gains and losses.
const (
	assumptionsMoved   = "Change in the unfunded liability from assumptions and methods"
	provisionsMoved    = "Change in the unfunded liability from provisions"
	contributionsMoved = "Normal cost and interest, less contributions"
)

// movements sorts this valuation's changes by kind, under ids that history can hold for any year.
func movements(e *ledger.Entity) {
	s := e.Now
	var assumptions, provisions ledger.Addends
	for _, change := range funding.CountedChanges(e) {
		switch change.Source {
		case plan.AssumptionsLayer:
			assumptions = assumptions.And(string(change.ID))
		case plan.ProvisionsLayer:
			provisions = provisions.And(string(change.ID))
		default:
			e.LeaveOut(fmt.Sprintf("The kind of the change %q, in what moved the unfunded liability", change.Label), `source = "assumptions" or "provisions" in its [funding.change]`)
		}
	}
	opening := "experience.opening"
	if s.Prior().IsBetween() {
		opening = "prior.experience.opening"
	} else if s.Has("assets.restated") {
		assumptions = assumptions.And(opening, "-prior.liability.unfunded")
	}
	s.Dollars("movement.assumptions", assumptionsMoved, assumptions.If(s.Has("assets.restarted"), "experience.change.restart").String())
	s.Dollars("movement.provisions", provisionsMoved, provisions.String())
	s.Dollars("movement.contributions", contributionsMoved, beforeChanges(opening))
}

// beforeChanges is the formula for how far the unfunded liability was expected to move.
func beforeChanges(opening string) string {
	return "experience.expected_after - experience.effect_of_changes - " + opening
}

// movementTrend divides the change from each valuation to the next, where history has its gain or loss.
func movementTrend(e *ledger.Entity, valuations []*ledger.Valuation) {
	const table = "What moved the unfunded liability"
	var shown []*ledger.Valuation
	for _, y := range valuations {
		before := valuationBefore(y)
		switch {
		case !y.Has("experience.gain"):
		case !y.Completes(table, "liability.unfunded"):
		case !before.Has("liability.unfunded"):
			e.LeaveOut(fmt.Sprintf("%s in %d", table, y.Year), fmt.Sprintf("liability.total and assets.actuarial in history/ for %d", before.Year))
		default:
			divideChange(y, before)
			shown = append(shown, y)
		}
	}
	if len(shown) == 0 {
		return
	}
	listYears(e, "trend.moved", shown)
	describeMovements(e, shown)
	for _, part := range []figure.Item{
		{ID: "investment", Label: "investment losses (gains)"}, {ID: "experience", Label: "other losses (gains)"},
		{ID: "undivided", Label: "losses (gains) that are not divided"},
		{ID: "assumptions", Label: "changes in assumptions and methods"}, {ID: "provisions", Label: "changes in provisions"},
		{ID: "contributions", Label: "normal cost and interest, less contributions"},
		{ID: "untraced", Label: "change that is not traced"}, {ID: "change", Label: "change in the unfunded liability"},
	} {
		var terms ledger.Addends
		for _, y := range shown {
			terms = terms.If(y.Has("trend."+part.ID), y.Ref("trend."+part.ID))
		}
		if len(terms) > 0 {
			e.Now.Dollars("trend.total."+part.ID, "Over the years shown, "+part.Label, terms.String())
		}
	}
}

// describeMovements gives the words that choose the table's unit and columns, and the form of its chart.
func describeMovements(e *ledger.Entity, shown []*ledger.Valuation) {
	s := e.Now
	holds := func(condition string) bool {
		value, err := e.Book.Evaluate(condition)
		return err == nil && !value.IsZero() // whatever fails here is reported by its own figure
	}
	if s.Word("trend.moved.unit", "thousands"); holds("liability.total >= 1000000000") {
		s.Word("trend.moved.unit", "millions")
	}
	if len(shown) > 1 {
		s.Word("trend.moved.several", "yes")
	}
	if len(shown) >= shortestTrend {
		s.Word("trend.moved.long", "yes")
	}
	for _, y := range shown {
		if y.Has("trend.assumptions") && holds(string(y.ID("trend.assumptions"))+" != 0") {
			s.Word("trend.moved.assumptions", "yes")
		}
		if y.Has("trend.provisions") && holds(string(y.ID("trend.provisions"))+" != 0") {
			s.Word("trend.moved.provisions", "yes")
		}
		if holds(string(y.ID("trend.untraced")) + " != 0") {
			s.Word("trend.moved.untraced", "yes")
		}
	}
}

// valuationBefore is where a valuation's gain or loss starts from. A plan that is now valued every
// second year may once have had two valuations in a row.
func valuationBefore(y *ledger.Valuation) *ledger.Valuation {
	if last := y.Prior(); !last.IsBetween() && last.Has("liability.total") {
		return last
	}
	return y.Entity.Year(y.YearsAgo + y.Entity.Period())
}

// divideChange takes the total from the two valuations themselves. What the recorded causes leave
// of it stands apart, and is never put down to one of them.
func divideChange(y, before *ledger.Valuation) {
	y.Dollars("trend.change", "Change in the unfunded liability since the valuation before", "liability.unfunded - "+before.Ref("liability.unfunded"))
	rest := ledger.Add("trend.change")
	part := func(name figure.ID, label, formula string) {
		y.Dollars("trend."+name, label, formula)
		rest = rest.And("-trend." + string(name))
	}
	const investment = "experience.source.investment"
	// The plan's total of a source counts a group without it as zero.
	if y.Has(investment) && !slices.ContainsFunc(y.Entity.Groups, func(group *ledger.Entity) bool { return !group.Year(y.YearsAgo).Has(investment) }) {
		part("investment", "Investment loss (gain)", "-"+investment)
		part("experience", "Loss (gain) from other experience", investment+" - experience.gain")
	} else {
		part("undivided", "Loss (gain) from all experience", "-experience.gain")
	}
	for _, cause := range []struct {
		name  figure.ID
		label string
	}{{"assumptions", assumptionsMoved}, {"provisions", provisionsMoved}, {"contributions", contributionsMoved}} {
		recorded := "movement." + cause.name
		if cause.name == "contributions" && y.Entity.Period() == 1 && !y.Has(recorded) { // release 1.0.0 carried only its parts
			y.Optional().Dollars(recorded, cause.label, beforeChanges("experience.opening"))
		}
		if y.Has(recorded) {
			part(cause.name, cause.label, string(recorded))
		}
	}
	y.Dollars("trend.untraced", "Change in the unfunded liability that is not traced", rest.String())
}
