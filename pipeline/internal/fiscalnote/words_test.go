package fiscalnote

import (
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

const currentLaw = `
plan.name = "A plan"
valuation = { date = 2026-06-30, interest = "7%" }
funding.amortization = { method = "level_percent", growth = "3%", years = 20 }
funding.layers.provisions.years = 15
labels = { accrual = "Accrual rate", normal_age = "Normal retirement age" }
[provisions]
contribution = "member_rate * pay"
define = { accrual = "2.2%", normal_age = 60, member_rate = "7%", cut = "5%", earned = "accrual * service * pay" }
tier.1 = { hired_before = 2013-01-01 }
tier.2 = { hired_from = 2013-01-01, pay_limits = ["cap"], define = { accrual = "2%", normal_age = 63 } }
schedule.cap = { label = "Wage base", from = { 2026 = 150000 } }
benefit.pension = { on = ["retirement"], eligible = "age >= normal_age", amount = "earned * (1 - cut * max(0, 30 - service))" }
benefit.refund = { on = ["withdrawal"], amount = "balance" }
cola.rate = 'if(tier == "2", 1%, 2%)'
`

const thirdTier = "provisions.tier.2.hired_before = 2030-01-01\nprovisions.tier.3.hired_from = 2030-01-01\n"

// lawWith is current law with some settings typed over it.
func lawWith(t *testing.T, changes string) *plan.Settings {
	t.Helper()
	law, err := settings.Parse("law.toml", currentLaw)
	if err != nil {
		t.Fatal(err)
	}
	proposal, err := settings.Parse("proposal.toml", changes)
	if err != nil {
		t.Fatal(err)
	}
	var s plan.Settings
	if err := settings.Bind(settings.Overlay(law, proposal), &s); err != nil {
		t.Fatal(err)
	}
	return &s
}

func someFigure(id figure.ID) *figure.Figure {
	if label := map[figure.ID]string{"contribution.total": "Contribution", "contribution.payroll": "Payroll"}[id]; label != "" {
		return &figure.Figure{Label: label, Unit: figure.Dollars}
	}
	return nil
}

func TestTheListOfChangesIsWhole(t *testing.T) {
	for proposal, want := range map[string][]string{
		thirdTier + `provisions.tier.3.define.accrual = "1.8%"`: {
			"Members hired from January 1, 2030 | Tier 2 | Tier 3", "Tier 3, accrual rate | 2% | 1.8%", "Tier 3, normal retirement age | 63 | 60",
			"Tier 3, limits on pay | “Wage base” | none", "Tier 3, cost-of-living increase | 1% | 2%",
		},
		"provisions.tier.1.hired_before = 2015-01-01\nprovisions.tier.2.hired_from = 2015-01-01": {
			"Members hired from January 1, 2013 and before January 1, 2015 | Tier 2 | Tier 1",
			"Tier 1 in place of Tier 2, accrual rate | 2% | 2.2%", "Tier 1 in place of Tier 2, normal retirement age | 63 | 60",
			"Tier 1 in place of Tier 2, limits on pay | “Wage base” | none", "Tier 1 in place of Tier 2, cost-of-living increase | 1% | 2%",
		},
		`provisions.define.normal_age = "if(year >= 2030, 62, 60)"`: {"Tier 1, normal retirement age | 60 | 62 from the plan year that begins in 2030"},
		"assumptions.new_entrants.closed = true":                    {"Membership | open to new hires | closed to new hires"},
		"provisions.schedule.cap.from.2027 = 160000":                {"Wage base, from 2027 | not set | 160,000"},
		"funding.contribution.expenses = 700000":                    {"Expenses added to the normal cost | none | $700,000"},
		`rules."contribution.total" = { formula = "min(builtin, 10% * contribution.payroll)", reason = "At most 14%." }`: {
			"Contribution | calculated without a rule | the lesser of the amount otherwise calculated and 10% of the payroll",
		},
		`rules."contribution.total" = { formula = "prior.contribution.total + 5000", reason = "A step." }`: {
			"Contribution | calculated without a rule | the contribution of the year before plus $5,000",
		},
		`rules."contribution.total" = { value = 2500000, reason = "As budgeted." }`: {"Contribution | calculated without a rule | $2,500,000, in this valuation alone"},
	} {
		var got []string
		for _, c := range whatChanges(lawWith(t, ""), lawWith(t, proposal), someFigure) {
			if c.label != "" {
				got = append(got, c.label+" | "+c.beforeWords+" | "+c.afterWords)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s\ngives\n%s\nand should give\n%s", proposal, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
}

func TestANewTierIsWarnedOfTheTermsThatItDrops(t *testing.T) {
	for terms, want := range map[string][]string{
		`provisions.tier.3.define.accrual = "1.8%"`:                                                                {"normal_age", "pay_limits"},
		"provisions.tier.3.pay_limits = ['cap']\nprovisions.tier.3.define = { accrual = '1.8%', normal_age = 60 }": nil,
	} {
		moves := transfers(lawWith(t, ""), lawWith(t, thirdTier+terms))
		if len(moves) != 1 || !slices.Equal(moves[0].dropped(), want) {
			t.Errorf("%s should move one group of members, and drop %q", terms, want)
		}
	}
}

func TestEachCautionHoldsOnlyWhereItIsTrue(t *testing.T) {
	for proposal, want := range map[string][]figure.ID{
		"assumptions.new_entrants.closed = true":                                               {"closes", "closes_on_level_percent"},
		"assumptions.new_entrants.closed = true\nfunding.amortization.method = 'level_dollar'": {"closes"},
		`valuation.interest = "6.5%"`:                                                          {"earns_less"},
		`valuation.interest = "7.5%"`:                                                          {"earns_more"},
		"funding.amortization.years = 30":                                                      {"layers_keep_periods"},
		"funding.amortization.years = 30\nfunding.layers.fresh_start_in = 2026":                nil,
		`provisions.tier.2.define.accrual = "2.2%"`:                                            {"past_service"},
		`provisions.define.earned = "(accrual * service + 0.5% * max(0, elapsed)) * pay"`:      {"future_service"},
		`provisions.define.cut = "4%"`:                                                         nil,
	} {
		var got []figure.ID
		for _, each := range cautions {
			if each.holds(lawWith(t, ""), lawWith(t, proposal)) {
				got = append(got, each.id)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s draws %q, and should draw %q", proposal, got, want)
		}
	}
}

func TestOnlyNewTermsCountAsPayingMore(t *testing.T) {
	// The member is expected to work a tenth longer.
	before, longer := valuation.Earnings{FuturePay: 1_000_000, FutureContributions: 70_000}, valuation.Earnings{FuturePay: 1_100_000}
	for proposal, c := range map[string]struct {
		paid, want census.Cents
		alone      bool
	}{
		"provisions.define.normal_age = 62":                                         {77_000, 0, false},
		`provisions.define.member_rate = "8%"`:                                      {88_000, 11_000, true},
		"provisions.define.normal_age = 62\nprovisions.define.member_rate = '6.5%'": {71_500, -5_500, false},
	} {
		was, now := lawWith(t, ""), lawWith(t, proposal)
		longer.FutureContributions = c.paid
		if got := newTermsOf(membershipOf(was, "1", 0), membershipOf(now, "1", 0)).contributions(before, longer); got != c.want {
			t.Errorf("%s costs the member %d cents, and should cost %d", proposal, got, c.want)
		}
		if changesOnlyContributions(was, now) != c.alone {
			t.Errorf("that %s changes only contributions should be %v", proposal, c.alone)
		}
	}
}
