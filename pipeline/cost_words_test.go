package pipeline

import (
	"math"
	"testing"
)

func TestANoteSaysWhatItsCostLeavesOut(t *testing.T) {
	t.Parallel()
	dir := smallCity(t, append([]string{`funding.appropriation.share = { from = 2020, start = "50%" }`}, thirtyYears...)...)
	propose(t, dir, "bill", "assumptions.new_entrants.closed = true", `valuation.interest = "6.5%"`, "funding.amortization.years = 30")
	propose(t, dir, "tier", "provisions.tier.2.hired_before = 2029-01-01", "provisions.tier.3.hired_from = 2029-01-01", `provisions.tier.3.define.accrual = "1.8%"`)
	propose(t, dir, "rate", `provisions.define.member_rate = "9%"`)
	note, err := priced(t, dir, CostOptions{}, "bill", "tier", "rate")
	must(t, err)
	must(t, note.through(t.Context(), note.checkOut, note.compose, note.render, note.write))
	wantWords(t, warningsOf(note), "the new tier 3 takes the plan's average_years, cola_rate, early_age and normal_age")
	wantWords(t, textOf(t, dir, "out-cost", "report.html"),
		"get no pension from it", "any plan that replaces it", "nobody joins the plan", "the fund therefore earns less", "keep their periods",
		"what the budget pays rises by", "Tier 3 does not keep the averaging period", "Contributions rise for all of them", "such as refunds")
}

func TestTheRuleThatMovesTheGainIsNamed(t *testing.T) {
	t.Parallel()
	dir := smallCity(t, `rules."experience.interest" = { formula = "builtin + 4% * experience.effect_of_changes", reason = "Changes carry interest." }`)
	propose(t, dir, "bill", `provisions.define.accrual = "2.5%"`)
	note, err := priced(t, dir, CostOptions{}, "bill")
	must(t, err)
	wantWords(t, warningsOf(note), "would move the year's gain or loss", "The rule for experience.interest, at ")
	want := 0.04 * valueOf(t, note.figures, "cost.bill.change.liability.total")
	if got := valueOf(t, note.figures, "cost.bill.change.experience.gain"); math.Abs(got-want) > 1 {
		t.Errorf("the gain moves by %.0f, and the rule's interest on the change is %.0f", got, want)
	}
}
