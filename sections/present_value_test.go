package sections_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

func TestAnyTwoPresentValuesGiveTheThird(t *testing.T) {
	t.Parallel()
	want := map[figure.ID]string{
		"liability.total": "1305", "liability.active": "800", "normal_cost.future": "400", "liability.present_value": "1705",
		"liability.present_value_active": "1200", "resources.total": "1705",
	}
	for _, rows := range []string{
		"liability.active,800\nnormal_cost.future,400",
		"liability.active,800\nliability.present_value,1705",
		"liability.present_value,1705\nnormal_cost.future,400",
		"liability.present_value.retirement,1100\nliability.present_value.death,100\nnormal_cost.future,400",
		"liability.active,800\nliability.present_value_active,1200\nliability.present_value,1705\nnormal_cost.future,400",
	} {
		plainPlan(t).edit("liabilities.csv", `liability.active,800`, rows).wantValues(want)
	}
	plainPlan(t).appending("liabilities.csv", "liability.present_value,1706\nnormal_cost.future,400\n").wantFailure("total.liability.present_value")
	plainPlan(t).appending("liabilities.csv", "liability.present_value_active,1201\nnormal_cost.future,400\n").wantFailure("present_value")
}

func TestNormalCostImportedAsARate(t *testing.T) {
	t.Parallel()
	rates := func() example {
		return plainPlan(t).edit("liabilities.csv", `normal_cost.gross(.|\n)*`, "normal_cost.rate.retirement,10%\nnormal_cost.rate.death,2%\nnormal_cost.member_rate,5%\n").
			write("inputs/payroll.csv", "figure,value\ncensus.valuation_payroll,1100000\n")
	}
	rates().wantValues(map[figure.ID]string{"normal_cost.gross": "132000", "normal_cost.member": "55000", "contribution.normal": "77000", "normal_cost.net_rate": "0.07"})
	// Half a year at 21% is 10%. The rate is paid through the year, so the cost at its start is that much less.
	rates().edit("valuation.toml", `"5%"`, `"21%"`).appending("valuation.toml", "[funding.contribution]\ninterest_years = 0.5\nexpense_rate = \"1%\"\n").
		wantValues(map[figure.ID]string{"normal_cost.gross": "120000", "contribution.normal": "88000"})
	rates().edit("liabilities.csv", `10%`, "10").wantRefusal("would be 1000%")
	plainPlan(t).edit("liabilities.csv", `gross,50`, "gross,12%").wantRefusal("is in dollars")
}

// Under entry age, a member's future normal costs are one rate of their future pay.
func TestTheEnginesPresentValuesAgreeWithItsRates(t *testing.T) {
	t.Parallel()
	g := unrecordedCity(t).without("projection.toml", "accounting.toml", "employers.csv", "census/2025.csv", "history").
		edit("statement.csv", `^(Member|Employer|Net inv|Pensions|Refunds|Admin).*\n`, "").
		write("census/2026.csv", "id,status,sex,birth_date,hire_date,service,pay,balance,tier\n1,active,male,1980-01-01,2016-06-30,10,50000,30000,2\n").figures(pipeline.Options{})
	rate := valueOf(g, "normal_cost.gross") / valueOf(g, "census.coming_pay_value")
	future := rate * valueOf(g, "census.future_pay")
	wantNear(t, g, "normal_cost.future", future, future/1000)
	wantNear(t, g, "liability.present_value", valueOf(g, "liability.total")+future, future/1000)
	wantNear(t, g, "liability.present_value_active", valueOf(g, "liability.present_value"), 0)
}
