package valuation_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline/valuation"
)

// The years are worked back from the last payment, and the totals are added up member by member.
func TestProjectedPresentValuesStartFromTheValuations(t *testing.T) {
	c := censusOf(randomPeople(3, 60, today, 1)...)
	for _, method := range methods {
		v := run(t, town(t, setting("assumptions.method", method)), c, valuation.Options{ClosedGroup: true}).Main
		total, first := v.Total(), v.Years[0]
		near(t, "the value of benefits", first.PresentValue, total.PresentValue.Dollars(), 1)
		near(t, "the liability", first.Liability, total.Liability.Dollars(), 1)
		near(t, "the normal cost", first.NormalCost, total.NormalCost.Dollars(), 1)
		near(t, "the value of pay", first.FuturePay, total.FuturePay.Dollars(), 1)
		near(t, "the value of contributions", first.FutureContributions, total.FutureContributions.Dollars(), 1)
		near(t, "next year's value of pay", v.Years[1].FuturePay, (total.FuturePay-total.Pay).Dollars()*(1+v.Interest), 1)
	}
}
