package sections

import (
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/accounting"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/statute"
)

// books runs the accounting sections alone, on figures that stand in for the funding valuation's.
type books struct {
	year   int
	plan   plan.Plan
	stated map[figure.ID]float64
}

func booked(value float64) plan.Number {
	return plan.Number{Value: decimal.NewFromFloat(value), At: plan.Position{File: "accounting.toml", Line: 1}}
}

func bookedRate(value float64) plan.Rate { return plan.Rate{Number: booked(value)} }

func (k books) try() (*figure.Graph, error) {
	k.plan.Valuation.Date, _ = plan.NewDate(k.year, 6, 30)
	k.plan.Funding.Contribution.Lag = booked(1)
	b := figure.NewBuilder()
	for id, value := range k.stated {
		yearsAgo, base := figure.SplitYear(id)
		b.Offer(yearsAgo, base, figure.Offer{Value: decimal.NewFromFloat(value), Unit: figure.Dollars})
	}
	e := ledger.NewEntity(ledger.Inputs{Plan: &k.plan}, b, statute.Mechanisms)
	e.Now.Input("valuation.year", "Valuation year", figure.Year, booked(float64(k.year)))
	first, last := slices.Index(parts, assets.Returns), slices.Index(parts, accounting.Histories)
	for _, part := range slices.Concat([]*ledger.Part{statute.Incentives, statute.IncentiveTotals}, parts[first:last+1], []*ledger.Part{accounting.GASB67, accounting.GASB68}) {
		if part.Applies == nil || part.Applies(e) {
			part.Define(e)
		}
	}
	return b.Graph()
}

func (k books) close(t *testing.T, want map[figure.ID]float64) *figure.Graph {
	t.Helper()
	g, err := k.try()
	if err != nil {
		t.Fatal(err)
	}
	for id, value := range want {
		if f := g.Figure(id); f == nil {
			t.Errorf("%s is not defined", id)
		} else if f.NA || !f.Value.Equal(decimal.NewFromFloat(value)) {
			t.Errorf("%s = %s, want %f", id, f.Text(f.Format()), value)
		}
	}
	return g
}

// nextYear carries every figure into history, and keeps the settings and tables as they are.
func (k books) nextYear(g *figure.Graph, stated map[figure.ID]float64) books {
	for _, f := range g.Figures() {
		if yearsAgo, _ := figure.SplitYear(f.ID); yearsAgo == 0 && !f.NA {
			stated["prior."+f.ID] = f.Value.InexactFloat64()
		}
	}
	return books{year: k.year + 1, plan: k.plan, stated: stated}
}

func (k books) wantCheck(t *testing.T, id figure.ID, passes bool) {
	t.Helper()
	for _, check := range k.close(t, nil).Checks() {
		if check.ID == id {
			if check.Passed != passes {
				t.Errorf("check %s passed = %t, want %t", id, check.Passed, passes)
			}
			return
		}
	}
	t.Errorf("there is no check %s", id)
}

func TestPlanWithoutMechanismsGetsNoAccountingFigures(t *testing.T) {
	g := books{year: 2026, stated: map[figure.ID]float64{"assumption.interest": 0.07}}.close(t, nil)
	if ids := g.IDs(); len(ids) != 1 {
		t.Errorf("figures = %v, want the valuation year alone", ids)
	}
}

// JRS 2010, section V-A and V-B.
func TestRequiredContributionAndObligation(t *testing.T) {
	k := books{year: 2010, stated: map[figure.ID]float64{
		"assumption.interest": 0.0825, "assets.actuarial": 329030387, "liability.total": 554540403,
		"normal_cost.gross": 18434336, "normal_cost.member": 1947739, "term_cost.total": 959000,
		"contribution.appropriation": 5478938, "contribution.group_life": 959000,
	}}
	k.plan.Accounting.GASB25 = &plan.GASB25{Period: booked(30), InterestYears: booked(2), GroupInsurance: plan.InsurancePremium}
	k.plan.Accounting.GASB27 = &plan.GASB27{AdjustmentYears: booked(1)}
	if _, err := k.try(); err == nil || !strings.Contains(err.Error(), "gasb27.next.closing") {
		t.Errorf("without an opening obligation, error = %v", err)
	}
	k.stated["prior.gasb27.next.closing"] = 125168129
	k.close(t, map[figure.ID]float64{
		"gasb25.amortization": 18943031, "gasb25.required": 42475660,
		"gasb27.next.adjustment": 11381652, "gasb27.next.closing": 160150570,
	})
}

// At no interest, a base of 300 over three years pays 100 a year, and then ends.
func TestClosedBaseRunsOff(t *testing.T) {
	valuation := func() map[figure.ID]float64 {
		return map[figure.ID]float64{
			"assumption.interest": 0, "assets.actuarial": 0, "liability.total": 900,
			"normal_cost.gross": 0, "normal_cost.member": 0, "contribution.total": 0,
		}
	}
	k := books{year: 2001, stated: valuation()}
	k.plan.Accounting.GASB25 = &plan.GASB25{
		Period: booked(6), ClosedFrom: booked(2001), Shortest: booked(4), InterestYears: booked(1),
		Bases: []plan.GASB25Base{{Name: "reform", Year: booked(2001), Period: booked(3), Amount: plan.Formula{Text: "300"}}},
	}
	for _, payment := range []float64{100 + 600/6, 100 + 700/5, 100 + 800/4, 900 / 4} {
		k = k.nextYear(k.close(t, map[figure.ID]float64{"gasb25.amortization": payment}), valuation())
	}
}

// TPAF 2010, section IV, with the funds that hold nothing left out.
func TestBalanceSheetByFund(t *testing.T) {
	k := books{year: 2010, stated: map[figure.ID]float64{
		"assets.actuarial": 33136475630, "assets.market": 25763644836, "assets.member_savings": 9151924963,
		"liability.in_pay": 27385028540, "liability.not_in_pay": 21032903805, "liability.unfunded": 15281456715,
		"fund.reserve.credited": 31300789254, "fund.pension.credited": 136373, "fund.pension.liability": 67592,
	}}
	k.plan.Accounting.Funds = []plan.Fund{
		{Name: "reserve", Liability: plan.Formula{Text: "liability.in_pay - fund.pension.liability"}},
		{Name: "pension"}, {Name: "savings", Members: true}, {Name: "contingent", Balancing: true},
	}
	k.close(t, map[figure.ID]float64{"fund.reserve.transfer": -3915828306, "fund.contingent.adjusted": -3400477873, "funds.assets": 48417932345})
	k.wantCheck(t, "balance_sheet", true)

	k.plan.Accounting.Funds[0].Liability.Text = "liability.in_pay" // counts the pension fund's members twice
	k.wantCheck(t, "balance_sheet", false)
}

func TestLimitSendsTheExcessBack(t *testing.T) {
	k := books{year: 2010, stated: map[figure.ID]float64{
		"assets.actuarial": 1000, "assets.market": 1000, "liability.not_in_pay": 1000, "liability.unfunded": 0, "fund.special.credited": 25,
	}}
	k.plan.Accounting.Funds = []plan.Fund{{Name: "special", Limit: plan.Formula{Text: "1% * assets.market"}}, {Name: "general", Balancing: true}}
	k.close(t, map[figure.ID]float64{"fund.special.adjusted": 10, "fund.general.adjusted": 990})
}

// JRS 2010, table I.
func TestLastYearsBalanceSheetIsChecked(t *testing.T) {
	k := books{year: 2010, stated: map[figure.ID]float64{
		"prior.assets.actuarial": 355522646, "prior.balance.unfunded": 238520729,
		"prior.liability.in_pay": 364446307, "prior.liability.not_in_pay": 229597068,
	}}
	k.wantCheck(t, "prior_balance_sheet", true)
	k.stated["prior.assets.actuarial"] = 354399646 // the value without the receivable
	k.wantCheck(t, "prior_balance_sheet", false)
}

func TestSharesAddToTheWhole(t *testing.T) {
	k := books{year: 2020, stated: map[figure.ID]float64{
		"contribution.total": 100, "census.payroll": 3001,
		"census.employer.a.payroll": 1000, "census.employer.b.payroll": 1001, "census.employer.c.payroll": 1000,
	}}
	k.plan.Employers = []plan.Employer{{Key: "a", Name: "A"}, {Key: "b", Name: "B"}, {Key: "c", Name: "C"}, {Key: "d", Name: "D"}}
	k.plan.Accounting.Allocation = []plan.AllocatedSum{{Name: "pension", Amount: plan.Formula{Text: "contribution.total"}}}
	k.close(t, map[figure.ID]float64{
		"allocation.line.a.total": 33, "allocation.line.b.total": 34, "allocation.line.c.total": 33, "allocation.line.d.total": 0,
		"allocation.payer.employers.total": 100,
	})
	k.wantCheck(t, "allocation", true)

	k.plan.Employers = k.plan.Employers[:2]
	k.wantCheck(t, "allocation", false)
}

func TestCoverageStopsAtTheWholeLiability(t *testing.T) {
	books{year: 2020, stated: map[figure.ID]float64{
		"assets.market": 120, "assets.member_savings": 45, "liability.in_pay": 100, "statement.benefits": 16,
	}}.close(t, map[figure.ID]float64{"risk.covered": 1, "risk.covered_net": 0.75, "risk.assets_to_payments": 7.5})
}

// TPAF's schedule of contributions in 2001 shows nothing required in the two years of its largest surplus.
func TestNothingIsRequiredOfAPlanInLargeSurplus(t *testing.T) {
	k := books{year: 2010, stated: map[figure.ID]float64{
		"assumption.interest": 0.1, "assets.actuarial": 2100, "liability.total": 1000,
		"normal_cost.gross": 150, "normal_cost.member": 50, "contribution.appropriation": 0,
	}}
	k.plan.Accounting.GASB25 = &plan.GASB25{Period: booked(1), InterestYears: booked(1)}
	k.close(t, map[figure.ID]float64{"gasb25.at_valuation": -1000, "gasb25.required": 0})
}
