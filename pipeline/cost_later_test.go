package pipeline

import (
	"fmt"
	"math"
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
