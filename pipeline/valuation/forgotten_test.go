package valuation_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

func TestAForgottenAssumptionIsWarnedOf(t *testing.T) {
	const (
		flat    = "benefit.pension = { on = ['retirement'], amount = 100 }\n"
		onPay   = "define.fap = 'final_average_pay(3)'\nbenefit.pension = { on = ['retirement'], amount = '50% * fap' }\n"
		limited = onPay + "pay_limits = ['cap']\nschedule.cap.from = { 2020 = 90000 }\n"
		level   = "pay_increase = 0\n"
	)
	for _, test := range []struct {
		provisions, assumptions string
		status                  census.Status
		want                    string
	}{
		{onPay, "", census.Active, "there is no pay_increase"},
		{onPay, level, census.Active, ""},
		{onPay, "", census.Retired, ""},
		{flat, "", census.Active, ""},
		{limited, level, census.Active, "the pay limit cap has no growth"},
		{limited, level + "growth.cap = { 2020 = 0 }", census.Active, ""},
		{flat + "cola.kind = 'compound'", "", census.Retired, "increases have no rate"},
		{flat + "cola.rate = 0", "", census.Retired, ""},
		{flat + "account.cash.credit = 100", "", census.Active, "the account cash has no interest"},
		{flat + "account.cash = { credit = 100, interest = 0 }", "", census.Active, ""},
	} {
		p := byHand(t, test.provisions, "decrement.retirement.rate = 'age >= 62'\n"+test.assumptions)
		got := run(t, p, censusOf(aged(60, test.status)), valuation.Options{}).Warnings
		if !strings.Contains(fmt.Sprint(got), test.want) || len(got) != min(len(test.want), 1) {
			t.Errorf("%s\n%s\nwarns %v, want %q", test.provisions, test.assumptions, got, test.want)
		}
	}
}

func TestAnUnreadColumnOfRetirementDatesIsOneFault(t *testing.T) {
	undated := aged(60, census.Retired)
	undated.Retired = 0
	review := reviewOf(censusOf(undated, undated, undated), nil)
	review.Findings = []census.Finding{{Rule: census.UnreadColumn, At: plan.Position{File: "census.csv", Line: 1}, Detail: `the column "Start" is not read`}}
	p := byHand(t, "cola = { rate = '2%', kind = 'simple' }", "decrement.retirement.rate = 1")
	_, err := valuation.Run(t.Context(), p, review, valuation.Options{})
	for _, want := range []string{"retirement date", "census.csv: no member has", "[census.columns]", `"Start" is not read`} {
		if strings.Count(fmt.Sprint(err), want) != 1 {
			t.Errorf("want %q once in %v", want, err)
		}
	}
}
