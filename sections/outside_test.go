package sections_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

const (
	measuredElsewhere = "gasb67.liability,1305\ngasb67.low.liability,1400\ngasb67.high.liability,1200\ngasb67.normal_cost,50\n" +
		"gasb67.benefit_changes,0\ngasb67.assumption_changes,0\n"
	lastYearsResults = "figure,2019\nassets.market,1000\nassets.actuarial,1000\nliability.total,1200\nnormal_cost.gross,50\nnormal_cost.member,10\noutside.tax.amount,35\n"
)

// taxedPlan received 90 in the year, tax included. The 2018 valuation set that year's contribution.
func taxedPlan(t *testing.T, setIn2018 string) example {
	t.Helper()
	return plainPlan(t).withPolicy("years = 2\n"+yearsLag+premiumTax+"[accounting.gasb67]\n").
		write("inputs/a.csv", "figure,value\noutside.tax.amount,40\n"+measuredElsewhere).
		write("history/2019.csv", lastYearsResults).write("history/2018.csv", "figure,2018\n"+setIn2018)
}

func TestDeterminedAndPaidBothHoldOutsideMoney(t *testing.T) {
	for _, history := range []string{
		"contribution.total,60\noutside.tax.amount,30\n",
		"contribution.total,60\ncontribution.outside,30\n",
		"contribution.gross,90\noutside.tax.amount,30\n",
		"contribution.normal,50\ncontribution.amortization,40\noutside.tax.amount,30\n",
		"contribution.total,60\ncontribution.gross,90\n",
	} {
		taxedPlan(t, history).wantValues(map[figure.ID]string{"gasb67.determined": "90", "gasb67.deficiency": "0", "gasb67.record.share": "1", "cause.shortfall": "0"})
	}
	// A tax of 90 that exceeds a cost of 70 is a true excess.
	taxedPlan(t, "contribution.gross,70\noutside.tax.amount,90\n").wantValues(map[figure.ID]string{"gasb67.determined": "70", "gasb67.deficiency": "-20"})
	wantText(t, taxedPlan(t, "contribution.total,60\noutside.tax.amount,30\n").exhibit("gasb67_contributions"), "2020 $90 $90 $0", "both include any outside contributions")

	lost := taxedPlan(t, "contribution.total,60\n")
	if g := lost.wantValues(nil); g.Figure("gasb67.deficiency") != nil || g.Figure("cause.lag") != nil {
		t.Error("a net amount was compared with one that holds outside money")
	}
	wantText(t, lost.summary(), "the outside contributions that the 2018 valuation expected")
	wantText(t, lost.exhibit("unfunded_by_cause"), "with the effect of the lag 57")
}

func TestRecordOfPaymentIsTheEmployersOwn(t *testing.T) {
	const owed = "contribution.total,120\noutside.tax.amount,30\n"
	taxedPlan(t, owed).wantValues(map[figure.ID]string{"gasb67.deficiency": "60", "gasb67.record.determined": "120", "gasb67.record.paid": "60", "gasb67.record.share": "0.5"})
	// The tax brought in 50, so the employer paid 40 of the 100 that was left.
	taxedPlan(t, owed).appending("inputs/a.csv", "gasb67.outside,50\n").wantValues(map[figure.ID]string{"gasb67.deficiency": "60", "gasb67.record.share": "0.4"})
}

func TestRecordOfContributionsCountsOutsideMoney(t *testing.T) {
	e := taxedPlan(t, "contribution.total,60\ncontribution.appropriation,60\noutside.tax.amount,30\n").
		write("history/old.csv", "figure,2017,2016\ncontribution.gross,80,70\ncontribution.appropriation,55,40\ncontribution.outside,25,20\n")
	e.wantValues(map[figure.ID]string{"prior.history.shortfall": "0", "prior2.history.paid": "90", "prior3.history.shortfall": "0", "history.total_shortfall": "10"})
}

func TestRequiredContributionIsMetByOutsideMoneyToo(t *testing.T) {
	// 40 + 205 / (1 + 1 / 1.05) is 145, of which the tax pays 45.
	plainPlan(t).withPolicy("years = 2"+premiumTax+"[accounting.gasb25]\nperiod = 2\ninterest_years = 0\n[accounting.gasb27]\nadjustment_years = 0\n").
		write("inputs/a.csv", "figure,value\noutside.tax.amount,45\n").write("history/a.csv", "figure,2019\ngasb27.next.closing,0\n").
		wantValues(map[figure.ID]string{"contribution.total": "100", "gasb25.required": "145", "gasb25.contribution": "145", "gasb25.contributed": "1", "gasb27.next.closing": "0"})
}

func TestBudgetsShortfallCountsOutsideMoneyOnce(t *testing.T) {
	// The employer owed 80 and paid 55, beside the tax of 35.
	plainPlan(t).withPolicy("years = 2"+premiumTax+"[funding.appropriation]\nshare = { start = '50%', from = 2010 }\n").
		write("inputs/a.csv", "figure,value\noutside.tax.amount,40\n").write("history/a.csv", lastYearsResults+"contribution.total,80\n").
		wantValues(map[figure.ID]string{"appropriation.last_shortfall": "25"})
}

// Last year's cost was (40 + 200 / (1 + 1 / 1.05)) × 1.05, or 149 at the end of the year. The 90 paid came to 92.
func TestLagIsNoShortfall(t *testing.T) {
	taxedPlan(t, "contribution.total,60\noutside.tax.amount,30\n").wantValues(map[figure.ID]string{"cause.shortfall": "0", "cause.lag": "57"})
	// (130 - 90) × 1.05 ^ 0.5 is 41.
	taxedPlan(t, "contribution.appropriation,100\noutside.tax.amount,30\n").wantValues(map[figure.ID]string{"cause.shortfall": "41", "cause.underpaid": "41", "cause.lag": "16"})
	// Without a lag, 142 was due on the first day, and half a year's interest on it is no shortfall.
	plainPlan(t).withPolicy("years = 2"+premiumTax).edit("statement.csv", `employer,90\nIncome,investment_income,100`, "employer,142\nIncome,investment_income,48").
		write("inputs/a.csv", "figure,value\noutside.tax.amount,40\n").write("history/a.csv", lastYearsResults).
		wantValues(map[figure.ID]string{"cause.shortfall": "0", "cause.timing": "4"})
}

func TestOutsideMoneyAndTheLagThroughNext(t *testing.T) {
	const tax = "figure,value\noutside.tax.amount,50000\n"
	folders, graphs := simulation{
		years: 3, assets: tooFewAssets, funding: tenYears + yearsLag + premiumTax + "[accounting.gasb67]\nemployer_pays = 'policy'\n[accounting.gasb68]\n",
		files: map[string]string{"inputs/a.csv": tax + "gasb67.municipal_rate,4%\n", "history/a.csv": "figure,2029\ncontribution.appropriation,500000\noutside.tax.amount,50000\n"},
		paid: func(year int, last *figure.Graph) float64 {
			if year == 0 {
				return 550_000
			}
			return valueOf(last, "prior.contribution.total") + 50_000
		},
		prepare: func(_ int, next example) { next.write("inputs/a.csv", tax+"gasb67.municipal_rate,4%\n") },
	}.run(t)
	for _, g := range graphs[1:] {
		wantNear(t, g, "cause.shortfall", 0, 0)
	}
	for id, want := range map[figure.ID]float64{"gasb67.deficiency": 0, "prior.gasb67.deficiency": 0, "gasb67.record.share": 1, "gasb67.outside": 50_000} {
		wantNear(t, graphs[3], id, want, 0)
	}
	wantNear(t, graphs[3], "gasb67.determined", valueOf(graphs[1], "contribution.gross"), 0)
	wantNear(t, graphs[3], "prior2.percent.total", valueOf(graphs[1], "contribution.total")/valueOf(graphs[1], "census.payroll"), 0.0002)
	for _, schedule := range []string{"gasb67_ratios", "gasb67_contributions"} {
		wantText(t, folders[3].exhibit(schedule), "The covered payroll of 2030 is not on record")
	}
}

func TestPercentOfPayrollIsAfterOutsideMoney(t *testing.T) {
	// On pay of 1,000, the cost is 4% and 10.5%.
	taxed := func(amount string) example {
		return plainPlan(t).withPolicy("years = 2"+premiumTax).write("inputs/a.csv", "figure,value\ncensus.valuation_payroll,1000\noutside.tax.amount,"+amount+"\n")
	}
	taxed("45").wantValues(map[figure.ID]string{"percent.gross": "0.145", "percent.outside": "0.045", "percent.pension": "0.1", "percent.total": "0.1"})
	taxed("200").wantValues(map[figure.ID]string{"contribution.total": "0", "percent.pension": "0"})
}

func TestGroupsShowOutsideMoneyAsALine(t *testing.T) {
	// The general group's 145 is all its own. The tax meets the whole of the police's cost.
	e := oneFund(t).edit("cost_groups.toml", `^codes = \["P"\]`, "$0\nfunding.outside.tax.label = 'Premium tax'").
		write("inputs/a.csv", "cost_group,figure,value\npolice,outside.tax.amount,3000\n")
	// The payrolls are 40,000 and 60,000.
	e.wantValues(map[figure.ID]string{"contribution.outside": "3000", "contribution.total": "145", "cost_group.police.percent.pension": "0", "percent.outside": "0.03", "percent.pension": "0.0014"})
	wantText(t, e.exhibit("groups_contribution"), "Less outside contributions – 3,000 3,000", "Less outside contributions – 5.00% 3.00%")
}

func TestLowDefaultRiskMeasureNeedsItsRate(t *testing.T) {
	plainPlan(t).withPolicy("years = 2\n[risk]\n").write("inputs/a.csv", "figure,value\nldrom.liability,2000\n").wantRefusal("but not the rate that it was valued at")
}

func TestALongLagBesideReceivablesIsNamed(t *testing.T) {
	const receivable = "\n[funding.receivable.state]\nlabel = 'State'\namount = '0'\n"
	e := plainPlan(t).withPolicy("years = 2\n[funding.contribution]\nlag = 2\ninterest_years = 2.5"+receivable+premiumTax).
		write("inputs/a.csv", "figure,value\noutside.tax.amount,40\n").write("history/a.csv", lastYearsResults+"assets.receivable,0\n")
	wantText(t, e.exhibit("unfunded_by_cause"), "with the effect of the lag")
}
