package sections_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

const lastYearsCosts = "figure,2019\nassets.market,1000\nassets.actuarial,1000\nliability.total,1200\nnormal_cost.gross,50\n"

func TestAnExpenseLoadWithoutLastYearsPayrollIsNamed(t *testing.T) {
	e := plainPlan(t).withPolicy("years = 2\n[funding.contribution]\nexpense_rate = '1%'").write("history/a.csv", lastYearsCosts)
	e.wantWarning("Add census.payroll or normal_cost.expenses to history/, in the column for 2019")
	// The gross cost of 50, and 1% of 700.
	e.appending("history/a.csv", "census.payroll,700\n").wantValues(map[figure.ID]string{"experience.normal_cost": "57"})
	e.clean("the statement and the census disagree")
}

func TestAnEarlierPeriodWithoutEndNeedsNoOtherHistory(t *testing.T) {
	e := plainPlan(t).withPolicy("years = 2\n[funding.fixed_rate]\nrate = '1%'\ngrowth = '0%'").write("history/b.csv", "figure,2017\nfixed.pays_off,0\n")
	wantText(t, e.exhibit("funding_periods"), "2017 No end")
}
