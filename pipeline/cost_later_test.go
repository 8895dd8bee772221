package pipeline

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

func TestALaterDateIsTheFormulaThatWouldEnactIt(t *testing.T) {
	t.Parallel()
	dir := smallCity(t, thirtyYears...)
	propose(t, dir, "bill", "effective = 2029-07-01", `provisions.define.member_rate = "8%"`,
		`rules."contribution.total" = { formula = "builtin + 1000", reason = "A margin." }`)
	note, err := priced(t, dir, CostOptions{}, "bill")
	must(t, err)
	enacted := editedByHand(t, dir, Options{}, `provisions.define.member_rate = "if(year < 2029, 7%, 8%)"`,
		`rules."contribution.total" = { formula = "builtin + 1000 * (valuation.year >= 2029)", reason = "A margin." }`)
	wantAsBuilt(t, note.figures, "cost.bill.after", enacted, 150)

	// From that date everyone pays 8 for every 7, whenever they were hired.
	for year := 2027; year <= 2040; year++ {
		id, want := figure.ID(fmt.Sprintf("projection.y%d.normal_cost.member", year)), 1.0
		if year >= 2029 {
			want = 8.0 / 7
		}
		if got := valueOf(t, enacted, id) / valueOf(t, note.figures, id); math.Abs(got-want) > 1e-4 {
			t.Errorf("in %d members pay %.4f times as much, and should pay %.4f", year, got, want)
		}
	}
}

func TestAChangeForLaterHiresShowsOnlyInTheProjection(t *testing.T) {
	t.Parallel()
	dir := smallCity(t, thirtyYears...)
	propose(t, dir, "tier", "provisions.tier.2.hired_before = 2029-01-01", "provisions.tier.3.hired_from = 2029-01-01",
		`provisions.tier.3.define = { accrual = "1.5%", average_years = 5, normal_age = 63, early_age = 58, cola_rate = "1%" }`)
	note, err := priced(t, dir, CostOptions{}, "tier")
	must(t, err)
	for _, id := range []figure.ID{"change.liability.total", "change.contribution.total", "who.affected", "change.projection.y2028.normal_cost.gross"} {
		if got := valueOf(t, note.figures, "cost.tier."+id); got != 0 {
			t.Errorf("%s is %v before anyone joins the tier", id, got)
		}
	}
	if valueOf(t, note.figures, "cost.tier.change.projection.y2029.normal_cost.gross") >= 0 || valueOf(t, note.figures, "cost.tier.change.projection.cost") >= 0 {
		t.Error("those hired in 2029 should cost less")
	}
	// The same terms, written on the date of hire.
	wantAsBuilt(t, note.figures, "cost.tier.after", editedByHand(t, dir, Options{}, `provisions.tier.2.define.accrual = 'if(hired >= "2029-01-01", 1.5%, 2%)'`), 150)
}

func TestADROPAndAClosingWaitForTheirDate(t *testing.T) {
	t.Parallel()
	dir := smallCity(t, thirtyYears...)
	const entry = "if(age >= normal_age and age < 70, 30%, 0)"
	terms := []string{`provisions.drop.interest = "3%"`, "assumptions.drop.years = 4", `provisions.benefit.drop.on = ["drop"]`, `provisions.benefit.drop.amount = "earned"`}
	propose(t, dir, "drop", append(terms, "effective = 2030-07-01", `assumptions.decrement.drop.rate = "`+entry+`"`)...)
	propose(t, dir, "close", "effective = 2030-07-01", "assumptions.new_entrants.closed = true")
	note, err := priced(t, dir, CostOptions{}, "drop", "close")
	must(t, err)
	g := note.figures
	wantAsBuilt(t, g, "cost.drop.after", editedByHand(t, dir, Options{}, append(terms, `provisions.benefit.drop.eligible = "year > 2029"`,
		`assumptions.decrement.drop.rate = "(year > 2029) * `+entry+`"`)...), 150)
	wantAsBuilt(t, g, "cost.close.after", editedByHand(t, dir, Options{}, "assumptions.new_entrants.closed_from = 2030-07-01"), 150)
	for name, c := range map[string]*figure.Graph{"a DROP": note.note.Proposals[0].After.Figures, "closing": note.note.Proposals[1].After.Figures} {
		// Those who enter DROP in the year from July 2030 are first missed at its end.
		first := map[string]int{"a DROP": 2031, "closing": 2030}[name]
		for year := 2027; year <= first; year++ {
			id := figure.ID(fmt.Sprintf("projection.y%d.census.payroll", year))
			if same := valueOf(t, c, id) == valueOf(t, g, id); same != (year < first) {
				t.Errorf("with %s, the payroll should first differ in %d, and in %d it is %v against %v", name, first, year, valueOf(t, c, id), valueOf(t, g, id))
			}
		}
	}
}

func TestASequenceSaysWhatItReplaces(t *testing.T) {
	t.Parallel()
	dir := smallCity(t)
	propose(t, dir, "late", "effective = 2031-07-01", `provisions.define.member_rate = "max(9%, 1%)"`)
	propose(t, dir, "soon", "effective = 2028-07-01", `provisions.define.member_rate = "8%"`)
	propose(t, dir, "past", "effective = 2020-07-01", `provisions.tier.1.define.member_rate = "6%"`, `provisions.define.accrual = "2.5%"`)
	note, err := priced(t, dir, CostOptions{Sequence: true}, "late", "soon", "past")
	must(t, err)
	if got := note.note.Proposals[1].After.Plan.Provisions.Define["member_rate"].Text; got != "if(year >= 2028, 8%, 7%)" {
		t.Errorf("the member rate is %s", got)
	}
	warnings := warningsOf(note)
	wantWords(t, warnings, "soon replaces what late set for provisions.define.member_rate, from July 1, 2028",
		"past replaces what soon set for provisions.tier.1.define.member_rate", "July 1, 2020 is before the valuation date")
	if strings.Contains(warnings, "accrual") || !hasWord(note.figures, "cost.past.past") || hasWord(note.figures, "cost.soon.past") {
		t.Errorf("only one proposal is dated in the past, and none replaces the accrual rate: %s", warnings)
	}
}

func TestAFundingPeriodThatMissesAProposalIsQuestioned(t *testing.T) {
	t.Parallel()
	dir := smallCity(t, `funding.fixed_rate = { rate = "13%", growth = "2.75%" }`)
	const later, rate = "effective = 2028-07-01", `provisions.define.member_rate = "10%"`
	propose(t, dir, "now", rate)
	propose(t, dir, "later", later, rate)
	propose(t, dir, "stated", `provisions.define.member_rate = "if(year > 2027, 10%, 7%)"`, `funding.fixed_rate.normal_cost_rates = { 2027 = "10%", 2029 = "7%" }`)
	propose(t, dir, "close", later, "assumptions.new_entrants.closed = true")
	note, err := priced(t, dir, CostOptions{}, "now", "later", "stated", "close")
	must(t, err)
	g, warnings := note.figures, warningsOf(note)
	for _, p := range note.proposals {
		want := slices.Contains([]string{"later", "close"}, p.Name)
		inNote, inBuild := g.List(figure.ID("cost."+p.Name+".period_blind")) != nil, regexp.MustCompile("with "+p.Name+" enacted.*funding period").MatchString(warnings)
		if inNote != want || inBuild != want {
			t.Errorf("the period with %s is questioned by the note: %v, and by a build: %v\n%s", p.Name, inNote, inBuild, warnings)
		}
	}
	wantWords(t, warnings, "the funding period does not follow what later changes", "members' contributions change in 2028", "the plan closes on July 1, 2028")
	for id, falls := range map[figure.ID]bool{"later.change.fixed.years": false, "later.change.projection.funded_year": true, "stated.change.fixed.years": true} {
		if change := valueOf(t, g, "cost."+id); (change < -0.5) != falls {
			t.Errorf("%s is %v, from a period of %v", id, change, valueOf(t, g, "fixed.years"))
		}
	}
}
