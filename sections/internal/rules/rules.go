// Package rules follows a plan's own rules through the report. The figure graph applies them; this
// package carries a ruled contribution into the exhibits that are built from its parts, and lists
// each replaced figure with its reason.
package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Review comes after every part, when each figure that a rule could name has been defined.
var Review = &ledger.Part{Name: "the plan's rules", Applies: anyRules, Needs: []figure.ID{"contribution.total"}, Define: review}

// Adjustment is what rules add to the contribution beyond its parts. The budget's share and the
// percentages of payroll are worked from the parts, and would otherwise leave it out.
var Adjustment = &ledger.Mechanism{
	Set: func(*plan.Funding) bool { return true },
	At: ledger.Steps{ledger.Totalled: func(v *ledger.Valuation) {
		if change := adjustment(v); len(change) > 0 {
			v.Dollars("contribution.adjustment", adjustmentLabel, change.String()).Fixed("it shows the effect of the other rules")
		}
	}},
	Terms: ledger.Terms{ledger.Adjustments: func(v *ledger.Valuation) []ledger.Term {
		if !v.Owns("contribution.adjustment") {
			return nil
		}
		return []ledger.Term{{Key: "adjustment", Label: adjustmentLabel, Amount: "contribution.adjustment"}}
	}},
}

const adjustmentLabel = "Adjustment by the plan's rule"

func adjustment(v *ledger.Valuation) ledger.Addends {
	totals := []figure.ID{"contribution.total"}
	if len(v.Terms(ledger.Offsets)) > 0 {
		totals = append(totals, "contribution.gross")
	}
	var change ledger.Addends
	for _, total := range totals {
		if v.Ruled(total) {
			change = change.And(string(total), "-builtin."+string(total))
		}
	}
	return change
}

func anyRules(e *ledger.Entity) bool {
	return len(e.Plan.Rules)+len(e.Plan.Prior.Rules) > 0 || slices.ContainsFunc(e.Plan.Bases, func(b plan.Basis) bool { return len(b.Rules) > 0 })
}

func review(e *ledger.Entity) {
	for _, v := range append(e.Years(1+e.Period()), e.Bases...) {
		v.DefineOwnFigures()
	}
	e.Book.ReviewRules()
	if e.Book.Faulty() {
		return
	}
	for i, f := range e.Book.Replaced() {
		stem := figure.ID(fmt.Sprintf("rules.r%d", i+1))
		e.Now.List("rules.replaced", figure.Item{ID: stem, Label: labelInList(f)})
		e.Now.List(stem+".figure", figure.Item{ID: f.ID})
		e.Now.List(stem+".builtin", figure.Item{ID: f.Builtin})
		e.Now.Word(stem+".reason", f.Reason)
		family, _, _ := strings.Cut(string(f.ID), ".")
		e.Now.Word("rules.in."+figure.ID(family), "yes")
		if i := slices.IndexFunc(e.Plan.Rules, func(r plan.Rule) bool { return r.Value.At == f.At }); i >= 0 {
			e.Now.Word(stem+".override", "yes")
		}
		if leadsNowhere(e, f) {
			e.Now.Word(stem+".aside", "yes")
		}
		if first := explainedBy(e, f); first != nil {
			e.Now.Word(stem+".given", "yes")
			e.Now.Word("rules.given_by", first.Group.Label)
		}
	}
	warnOfUndeclaredChanges(e)
	warnOfUnknownAge(e)
	warnOfMarketValue(e)
}

// labelInList says where a line of the gain or loss belongs, since its own label could be of any exhibit.
func labelInList(f *figure.Figure) string {
	if strings.HasPrefix(string(f.ID), "experience.") {
		return f.Label + ", in the gain or loss"
	}
	return f.Label
}

// explainedBy is the first cost group, if the same report has already given this rule's reason there.
func explainedBy(e *ledger.Entity, f *figure.Figure) *ledger.Entity {
	if e.Whole == nil || e.Whole.Groups[0] == e {
		return nil
	}
	if detail, _ := e.Whole.Book.Word("cost_groups.detail"); detail != string(plan.InReport) {
		return nil
	}
	first := e.Whole.Groups[0]
	if !slices.ContainsFunc(first.Book.Replaced(), func(other *figure.Figure) bool { return other.ID == f.ID && other.Reason == f.Reason }) {
		return nil
	}
	return first
}
