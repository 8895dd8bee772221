package funding

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// LastYearsRecord holds what was calculated again for last year against what history says that its
// valuation reported, so that the report never passes one off as the other.
var LastYearsRecord = &ledger.Part{
	Name:      "the record of last year's results",
	Needs:     []figure.ID{"contribution.total"},
	Transient: []figure.ID{"reported"},
	Define:    lastYearsRecord,
}

// reportedResults are what a reader would look up in last year's report. Each that history must
// hold has a word, which tells the templates when last year's figure is not the reported one.
var reportedResults = []struct {
	id   figure.ID
	word figure.ID
}{
	{"liability.total", "recalculated.liability"},
	{"liability.unfunded", ""},
	{"funded.actuarial", ""},
	{"normal_cost.gross", ""},
	{"contribution.total", "recalculated.contribution"},
}

func lastYearsRecord(e *ledger.Entity) {
	last := e.Last()
	if e.Book.Faulty() || !last.Has("assets.market") { // then none of its results is shown
		return
	}
	var unrecorded []figure.ID
	for _, result := range reportedResults {
		// A plan that sets rates may have published no dollars.
		if result.id == "contribution.total" && last.Policy.Rates != nil && !ledger.LastReported(e.Plan, result.id).Given() {
			result.id = "contribution.rate"
		}
		f := e.Book.Figure(last.ID(result.id))
		if f == nil || f.Kind == figure.Input {
			continue
		}
		switch record := ledger.LastReported(e.Plan, result.id); {
		case !record.Given() && result.word == "", record.Given() && ledger.SameAsPrinted(f, record.Value):
			continue
		case !record.Given():
			unrecorded = append(unrecorded, result.id)
		default:
			label, _ := e.Book.Origin(result.id)
			e.Now.Input("reported."+result.id, label+", as last year's valuation reported it", f.Unit, record).Places(f.Places).Fixed("it is history")
			e.Now.List("reported.results", figure.Item{ID: result.id, Label: label})
		}
		last.Word("recalculated", "yes")
		if result.word != "" {
			e.Now.Word(result.word, "yes")
		}
	}
	if len(unrecorded) > 0 {
		e.Book.Warn(plan.Position{File: "history"},
			fmt.Sprintf("nothing records last year's %s, so the report shows a recalculation, which may not be what that valuation said", english.Series(unrecorded, "or")),
			fmt.Sprintf("Add what it reported to history/, in the column for %d. If any setting has changed since, give the old one in prior/ or [prior].", last.Year))
	}
}

const setLastYear = "reported.last_contribution"

func lastContribution(e *ledger.Entity) {
	if record := ledger.LastReported(e.Plan, "contribution.total"); record.Given() {
		e.Now.Input(setLastYear, "Pension contribution that the last valuation set", figure.Dollars, record).Fixed("it is history")
	}
}

// LastContribution names what the valuation before this one determined: its record, if history has
// that, and otherwise the recalculation.
func LastContribution(v *ledger.Valuation) figure.ID {
	if v.YearsAgo == 0 && !v.IsProjected() && v.Has(setLastYear) {
		return setLastYear
	}
	return "prior.contribution.total"
}

// AsSet takes any recalculation out of a formula that holds a valuation's contribution once, since the
// employer answers only for the amount that was set.
func AsSet(v *ledger.Valuation, formula string) string {
	if !v.IsLast() || !ledger.Recorded(v, "contribution.total").Given() || !v.Restates("contribution.total") {
		return formula
	}
	now := v.Entity.Now
	return fmt.Sprintf("(%s - %s + %s)", formula, v.Ref("contribution.total"), now.Ref(LastContribution(now)))
}
