package liability

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Complete stops the calculation when the valuation of the members lacks a total that all the rest needs.
var Complete = &ledger.Part{Name: "the check that the members are valued", Define: requireLines}

// IsNormalCost reports whether a line is the gross normal cost or a part of it.
func IsNormalCost(line plan.Liability) bool {
	return line.Figure == "normal_cost.gross" || strings.HasPrefix(line.Figure, "normal_cost.benefit.") ||
		line.Figure == grossRate || strings.HasPrefix(line.Figure, benefitRates)
}

// Lines is one valuation of the members, from this build's source. A basis that is given
// as differences from another is used under either source.
func Lines(e *ledger.Entity, yearsAgo int, basis string) []plan.Liability {
	var imported []plan.Liability
	for _, line := range e.Plan.Liabilities {
		if yearsAgo == 0 && line.Basis == basis {
			imported = append(imported, line)
		}
	}
	if e.Source == plan.Engine && (yearsAgo > 0 || !ByDifference(e, basis)) {
		return engineLiabilities(e, yearsAgo, basis)
	}
	if basis == "" && len(imported) > 0 && !hasActives(e) {
		return withNoActives(imported)
	}
	return imported
}

func hasActives(e *ledger.Entity) bool {
	return e.Review.Current == nil || slices.ContainsFunc(e.Review.Current.Members, func(m census.Member) bool { return m.Status == census.Active })
}

// withNoActives spares a closed plan, or a group of pensioners, the rows that could only be zero.
func withNoActives(lines []plan.Liability) []plan.Liability {
	has := func(prefixes ...string) bool {
		return slices.ContainsFunc(lines, func(line plan.Liability) bool {
			return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(line.Figure, prefix) })
		})
	}
	zero := func(id string) { lines = append(lines, plan.Liability{Figure: id, From: noActives}) }
	costless := !slices.ContainsFunc(lines, IsNormalCost)
	if !has("liability.total", "liability.active", "liability.present_value") {
		zero("liability.active")
	}
	if !has("normal_cost.member") {
		zero("normal_cost.member")
	}
	if costless && !has("normal_cost.future", "liability.present_value", "census.future_pay") {
		zero("normal_cost.future")
		zero("normal_cost.future_member")
		zero("census.future_pay")
	}
	if costless {
		zero("normal_cost.gross")
	}
	return lines
}

// noActives stands in a line's From for an amount that is zero because nobody is in service.
const noActives = "(no active members)"

// ByDifference reports whether a basis is imported as differences from another.
func ByDifference(e *ledger.Entity, basis string) bool {
	return slices.ContainsFunc(e.Plan.Liabilities, func(line plan.Liability) bool { return line.Basis == basis && line.From != "" })
}

func requireLines(e *ledger.Entity) {
	lines := Lines(e, 0, "")
	at, remedy := plan.Position{File: "liabilities.csv"}, "Add its row, as `annuary manual liabilities` describes."
	if e.Source == plan.Engine {
		at, remedy = plan.Position{File: "provisions.toml"}, "Describe the benefits there, or import the liabilities in liabilities.csv."
	}
	has := func(prefix string) bool {
		return slices.ContainsFunc(lines, func(line plan.Liability) bool { return strings.HasPrefix(line.Figure, prefix) })
	}
	life := e.Plan.Funding.Contribution.GroupLife
	for _, need := range []struct {
		met  bool
		what string
	}{
		{has("liability.total") || has("liability.active") || has("liability.retired") || has("liability.present_value"), "accrued liability"},
		{!has("liability.present_value") || has("liability.total") || has("liability.active") || has("normal_cost.future"), "accrued liability of contributing members, nor the future normal costs that would give it"},
		{slices.ContainsFunc(lines, IsNormalCost), "normal cost"},
		{has("normal_cost.member"), "expected member contributions (normal_cost.member)"},
		{life == "" || life == "none" || has("term_cost."), "term cost for the group life insurance (term_cost.NAME)"},
	} {
		if !need.met {
			e.Stop(at, "the "+string(e.Source)+" liabilities have no "+need.what, remedy)
		}
	}
}
