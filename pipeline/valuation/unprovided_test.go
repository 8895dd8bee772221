package valuation_test

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/valuation"
)

func TestLeavingWithoutABenefitIsWarnedOf(t *testing.T) {
	const (
		pension = "benefit.pension = { on = ['retirement'], eligible = 'age >= 62', amount = 100 }\n"
		refund  = "benefit.refund = { on = ['retirement', 'withdrawal'], pays = 'lump_sum', amount = 'balance' }\n"
		early   = "decrement.retirement.rate = 'if(age >= 62, 1, if(age == 61, 25%, 0))'\n"
		normal  = "decrement.retirement.rate = 'age >= 62'\n"
		quits   = "decrement.withdrawal.rate = 'if(age == 60, 10%, 0)'\n"
	)
	for _, test := range []struct{ provisions, assumptions, want string }{
		{pension, normal, ""},
		{pension, early, "25% of the members who are expected to leave by retirement are eligible for no pension, and none is valued for them: for instance at age 61 with 11 years"},
		{pension + refund, early + quits, "25% of the members who are expected to leave by retirement"},
		{pension + "benefit.none = { on = ['retirement'], eligible = 'age < 62', amount = 0 }", early, ""},
		{refund, early + quits, ""}, // a cash balance is all that the plan pays
		{pension, normal + quits, ""},
		{pension + "contribution = 50", normal + quits, "100% of the members who are expected to leave by withdrawal are eligible for no benefit"},
		{pension + "vested = 'service >= 10'", normal + quits, "100% of the members who are expected to leave by withdrawal"},
		{pension + "vested = 'service >= 11'", normal + quits, ""},
	} {
		p := byHand(t, test.provisions, "timing = 'start'\n"+test.assumptions)
		var got string
		for _, warning := range run(t, p, censusOf(aged(60, census.Active)), valuation.Options{}).Warnings {
			got += warning.Error()
		}
		if !strings.Contains(got, test.want) || test.want == "" && got != "" {
			t.Errorf("%s\n%s\nwarns %q, want %q", test.provisions, test.assumptions, got, test.want)
		}
	}
}
