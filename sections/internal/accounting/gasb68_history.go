package accounting

import (
	"fmt"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// oldestDeferral is beyond any average remaining service life.
const oldestDeferral = 40

// earlierDeferrals finds the layers of earlier years, and keeps note of what history did not state.
type earlierDeferrals struct {
	*ledger.Entity
	derived   []figure.ID // the layers whose amounts follow from other figures
	estimated []int       // the fiscal years whose investment gain is the funding valuation's
	missing   []string    // in words, for the report
	wanted    []string    // as history would hold them
}

// layers lists a source's earlier years that are not yet fully recognized.
func (h *earlierDeferrals) layers(source deferralSource) []deferralLayer {
	var layers []deferralLayer
	var fiscalYears, columns []int
	for _, y := range h.Years(oldestDeferral)[1:] {
		layer, found := h.layer(source, y)
		switch first := h.Plan.Accounting.GASB68.FirstYear; {
		case found && layer.period != "":
			layers = append(layers, layer)
		case !found && h.lasts(source.period, y) && accountsOf(y).FiscalYear(0) >= first:
			fiscalYears, columns = append(fiscalYears, accountsOf(y).FiscalYear(0)), append(columns, y.Year)
		}
	}
	if len(columns) > 0 {
		h.missing = append(h.missing, source.inWords+" of "+ledger.InRuns(fiscalYears))
		h.wanted = append(h.wanted, fmt.Sprintf("%s.amount for %s", source.id, ledger.InRuns(columns)))
	}
	return layers
}

// layer takes a year's amount from history, or else derives it. It has no period if nothing of it is left.
func (h *earlierDeferrals) layer(source deferralSource, y *ledger.Valuation) (_ deferralLayer, found bool) {
	name, formula := source.id+".amount", ""
	switch {
	case y.Has(name):
	case y.Can(source.amount):
		formula = source.amount
	case source.estimate != "" && monthsLater(h.Entity) == 0 && y.Can(source.estimate):
		formula = source.estimate
	default:
		return deferralLayer{}, false
	}
	layer := deferralLayer{yearsAgo: y.YearsAgo, amount: y.ID(name), period: source.period}
	if formula == "" {
		amount := h.Book.Figure(y.ID(name))
		layer.empty = amount != nil && amount.Value.IsZero()
	}
	if !source.netted {
		switch known := y.Present(source.period, "prior.gasb68.remaining_service", "gasb68.remaining_service"); {
		case len(known) > 0:
			yearsBefore, period := figure.SplitYear(known[0])
			layer.period = figure.InYear(y.YearsAgo+yearsBefore, period)
		case formula != "" || layer.empty:
			return deferralLayer{}, layer.empty
		default:
			layer.period = y.ID(source.period) // which is reported as missing
		}
	}
	if !h.lasts(layer.period, y) {
		return deferralLayer{}, true
	}
	if formula != "" {
		y.Dollars(name, source.label+": arising in the year", formula)
		h.derived = append(h.derived, source.layer(y.YearsAgo))
		if formula == source.estimate {
			h.estimated = append(h.estimated, accountsOf(y).FiscalYear(0))
		}
	}
	return layer, true
}

// lasts reports whether a period that began in an earlier year reaches this one.
func (h *earlierDeferrals) lasts(period figure.ID, y *ledger.Valuation) bool {
	f := h.Book.Figure(period)
	return f == nil || f.Value.InexactFloat64() > float64(y.YearsAgo)
}

func (h *earlierDeferrals) report() {
	if len(h.estimated) > 0 {
		h.Now.Word("gasb68.estimated_years", ledger.InRuns(h.estimated))
	}
	if len(h.missing) > 0 {
		missing := english.Series(h.missing, "and the")
		h.Now.Word("gasb68.missing", missing)
		h.Book.Warn(plan.Position{File: "history"}, "pension expense leaves out earlier years' deferrals, since history does not give the "+missing,
			"Add "+strings.Join(h.wanted, "; ")+", with zero for a year that had none, and each year's gasb68.service_life. For a new plan, set first_year under [accounting.gasb68].")
	}
}

// openingDeferred is the formula for the net deferred outflows that the year began with. Those that
// last year reported stand, but are restated if they lack exactly the layers that are now derived.
func (h *earlierDeferrals) openingDeferred() string {
	s := h.Now
	if !s.Has("prior.gasb68.deferred") {
		return "gasb68.opening"
	}
	derived := figure.Sum(ledger.Suffixed(h.derived, ".before")...)
	if leftOut, err := h.Book.Evaluate(fmt.Sprintf("(%s) != 0 and prior.gasb68.deferred + (%[1]s) == gasb68.opening", derived)); err != nil || leftOut.IsZero() {
		return "prior.gasb68.deferred"
	}
	s.Dollars("gasb68.restatement", "Earlier years' deferrals that last year's report left out", derived)
	h.Book.Warn(ledger.LastReported(h.Plan, "gasb68.deferred").At, "last year's deferrals left out earlier years that history gives, so this year opens on a restated balance",
		"Tell the employers' auditors. To leave a year out instead, give its amount in history/ as zero.")
	return "prior.gasb68.deferred + gasb68.restatement"
}
