package pipeline

import (
	"math"
	"regexp"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
)

func TestTheManualsProposalsRaiseEachPensionAsTheySay(t *testing.T) {
	t.Parallel()
	dir, manual := smallCity(t), textOf(t, "..", "docs", "cost.md")
	names := []string{"thirteenth", "once", "accrual"}
	for _, name := range names {
		writeFile(t, dir, "proposals/"+name+".toml", regexp.MustCompile(`(?m)^\[basis\.`+name+"[^`]*").FindString(manual))
	}
	note, err := priced(t, dir, CostOptions{}, names...)
	must(t, err)
	law, seen := note.note.Law.Members[0], map[string]bool{}
	for i, m := range law.Census.Members {
		was := law.Values[i].PresentValue.Dollars()
		rise := func(proposal int) float64 {
			return note.note.Proposals[proposal].After.Members[0].Values[i].PresentValue.Dollars() - was
		}
		// Part of an active member's value is a refund.
		if m.Status == census.Active {
			if rise(0) <= 0 || rise(0) > was/12+1 {
				t.Errorf("a thirteenth check adds %.0f to the %.0f of the active member %s", rise(0), was, m.ID)
			}
			continue
		}
		want := [3]float64{}
		if m.Benefit > 0 {
			want[0] = was / 12
		}
		if m.Status == census.Retired || m.Status == census.Disabled || m.Status == census.Beneficiary {
			want[1] = m.Weight * m.Benefit.Dollars() / 12
			if tier, _ := note.plan.Provisions.TierOf(m.Tier, m.Hired); tier == 0 && m.Retired >= 20200701 {
				want[2] = was * (2.5/2.2 - 1)
			}
		}
		for proposal, name := range names {
			if seen[name] = seen[name] || want[proposal] > 0; math.Abs(rise(proposal)-want[proposal]) > 1 {
				t.Errorf("%s adds %.2f for the %s member %s, and should add %.2f", name, rise(proposal), m.Status, m.ID, want[proposal])
			}
		}
	}
	for _, name := range names {
		if !seen[name] {
			t.Errorf("%s raises no pension", name)
		}
	}
}
