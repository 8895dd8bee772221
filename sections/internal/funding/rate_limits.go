package funding

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// withinLimits holds the rate near last year's, and then between the lowest and the highest.
func withinLimits(v *ledger.Valuation, due rateOfPay) rateOfPay {
	l, places := v.Policy.RateLimits, ratePlaces(v.Policy)
	v.Formula("limit.before", "Rate before the limits", figure.Percent, due.rate).Places(places)
	rate, rise, fall := "limit.before", l.Rise, l.Fall
	if (rise.Given() || fall.Given()) && !lastRate(v) {
		rise, fall = plan.Rate{}, plan.Rate{}
	}
	for _, bound := range []struct {
		limit   plan.Rate
		formula string
	}{{rise, "min(%s, limit.last + limit.rise)"}, {fall, "max(%s, limit.last - limit.fall)"}, {l.Minimum, "max(%s, limit.minimum)"}, {l.Maximum, "min(%s, limit.maximum)"}} {
		if bound.limit.Given() {
			rate = fmt.Sprintf(bound.formula, rate)
		}
	}
	v.Ratio("limit.rate", "Rate within the limits", places, rate)
	return rateOfPay{fmt.Sprintf("if(limit.rate == limit.before, %s, %s)", due.amount, atRate(v, due)), "limit.rate", due.payroll}
}

// atRate is the amount at the limited rate. Where the accrued liability's rate has a payroll of its own,
// the limit moves that rate.
func atRate(v *ledger.Valuation, due rateOfPay) string {
	if v.Policy.Rates == nil || due.rate != "contribution.rate" || !ledger.Recorded(v.Entity.Now, amortizationPayroll).Given() {
		return "limit.rate * " + due.payroll
	}
	payroll := amortizationPayroll
	if v.Policy.LayerLag() == 0 {
		payroll += overLag(v.Policy)
	}
	return "max(0, contribution.total + (limit.rate - limit.before) * " + payroll + ")"
}

// recordsOfRate are where history may hold the rate that was paid, best first.
var recordsOfRate = []figure.ID{"contribution.due_rate", "fixed.rate", "contribution.rate"}

// lastRate is from the record, since a recalculation of last year would not know of its limits. It
// reports whether there was such a rate: a first valuation has none, nor has one after a year without payroll.
func lastRate(v *ledger.Valuation) bool {
	const id, label = "limit.last", "Rate that the last valuation set"
	e, places := v.Entity, ratePlaces(v.Policy)
	if v.IsProjected() || v.YearsAgo > 0 {
		v.Formula(id, label, figure.Percent, "prior.contribution.due_rate").Places(places)
		return true
	}
	for _, record := range recordsOfRate {
		if rate := ledger.LastReported(e.Plan, record); rate.Given() {
			if rate.Float() > highestRecordedRate {
				e.Refuse(rate.At, fmt.Sprintf("%s is %s%%", record, rate.Value.Shift(2)), "Write it with its percent sign.")
			}
			v.Input(id, label, figure.Percent, rate).Places(places).Fixed("it is history")
			return true
		}
	}
	last, payroll := e.Last(), ledger.LastReported(e.Plan, "census.payroll")
	unpaid := payroll.Given() && payroll.Value.IsZero()
	remedy := fmt.Sprintf("a row for contribution.due_rate to a table in history/, in the column for %d.", last.Year)
	switch {
	case !unpaid && !DueDiffers(last.Policy) && last.Policy.FixedRate == nil && last.Has("contribution.total", "contribution.payroll"):
		v.Ratio(id, label, places, string(LastContribution(v))+" / prior.contribution.payroll") // the determined contribution was paid
		return true
	case !unpaid && last.Has("liability.total"):
		e.Stop(v.Policy.RateLimits.At, "the limit on the change in the rate needs the rate that the last valuation set", "Add "+remedy)
	case v.IsMain():
		e.Book.Warn(v.Policy.RateLimits.At, "no earlier valuation set a rate, so the limits on its rise and fall do not apply this year", "If one did, add "+remedy)
	}
	return false
}

// highestRecordedRate tells 14 from 14%.
const highestRecordedRate = 3
