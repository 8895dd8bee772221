package wording

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/plan"
)

func doubtsOf(p *plan.Plan) string {
	_, doubts := Check([]*plan.Plan{p})
	var subjects []string
	for _, doubt := range doubts {
		subject, _, _ := strings.Cut(doubt.Cause, " where a percentage")
		subjects = append(subjects, strings.TrimPrefix(subject, "this formula has "))
	}
	return strings.Join(subjects, "; ")
}

func TestALostPercentSignIsDoubted(t *testing.T) {
	for amount, want := range map[string]string{
		"min(accrual * service, 75%) * fap":                        "accrual is 2.5",
		"min(accrual * min(service, 30), 0.75) * fap":              "accrual is 2.5",
		"min(accrual * service * fap, limit)":                      "accrual is 2.5",
		"min(accrual * service, 75%) * fap * early_table":          "accrual is 2.5",
		"min(2.5% * service, 75) * fap":                            "75",
		"min(2.5% * service * fap, 80 * pay)":                      "80",
		"min(50% + 2 * max(0, service - 20), 75%) * fap":           "2",
		"2% * service * fap * (1 - 0.5 * 12 * max(0, 62 - age))":   "0.5",
		"if(age > 60, 3, 2.5%) * service * fap * early_table":      "3",
		"if(accrual * service > 75%, 75% * fap, 2% * service)":     "accrual is 2.5",
		"min(0.025 * service, 75%) * fap":                          "",
		"min(250% * service, 75%) * fap":                           "",
		"min(accrual * service, 75) / 100 * fap":                   "",
		"min(accrual * service, 75) * 1% * fap":                    "",
		"service / 55 * fap * (1 - 1/180 * 12 * max(0, 62 - age))": "",
		"max(50 * 12 * service, 2% * service * fap, 1800)":         "",
		"2% * fap * min(30, 50% * service) * if(age > 60, 1, 5%)":  "",
		"min(0.25 * service, 100%) * 0.5 * pay":                    "",
		"0.01 * (year - 40) * pay * min(hours, 40) / 40":           "",
		"2% * service * fap * min(2, 1 + 3% * elapsed)":            "",
		"loop * pay": "",
	} {
		p := &plan.Plan{}
		p.Provisions.Define = formulas("accrual", "2.5", "fap", "final_average_pay(3)", "loop", "loop + 1")
		p.Provisions.Benefits = []plan.Benefit{
			{Amount: plan.Formula{Text: amount}},
			{Pays: plan.LumpSum, Amount: plan.Formula{Text: "if(age < 60, 3.5, 50%) * pay + 0.5 * service * pay"}},
		}
		if got := doubtsOf(p); got != want {
			t.Errorf("%s: doubts %q, want %q", amount, got, want)
		}
	}
}

func TestANameIsAPercentageEverywhereOrNowhere(t *testing.T) {
	with := func(value string) (s plan.Settings) {
		s.Provisions.Define = formulas("credit", value)
		s.Provisions.Benefits = []plan.Benefit{{Amount: plan.Formula{Text: "credit * earnings"}}}
		return s
	}
	for value, want := range map[string]string{"2.5": "credit is 2.5", "0.025": "", "1": ""} {
		tiered := &plan.Plan{Settings: with("2%")}
		tiered.Provisions.Tiers = []plan.Tier{{Name: "old"}, {Name: "new", Define: formulas("credit", value)}}
		proposed := &plan.Plan{Settings: with("2%"), Bases: []plan.Basis{{Settings: with(value)}}}
		if inTier, onBasis := doubtsOf(tiered), doubtsOf(proposed); inTier != want || onBasis != want {
			t.Errorf("%s: doubts %q in a tier and %q on a basis, want %q", value, inTier, onBasis, want)
		}
	}
}
