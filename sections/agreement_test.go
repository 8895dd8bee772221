package sections_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

const (
	twoTiers = `[provisions]
contribution = "member_rate * pay"
[provisions.define]
member_rate = "5%"
[provisions.tier.old]
[provisions.tier.new]
define.member_rate = "10%"
[provisions.benefit.pension]
on = ["retirement"]
amount = "2% * service * pay"
`
	alikeActives = "a,active,M,1980-01-01,10,60000,,old\nb,active,M,1980-01-01,10,40000,,new\n"
	oneRetiree   = "r,retired,F,1950-01-01,,,30000,\n"
	importedOnly = "figure,value\nliability.total,900000\nnormal_cost.gross,15000\nnormal_cost.member,7000\n"
)

// threeMembers is a first valuation whose members pay 5% of 60,000 and 10% of 40,000, and draw 30,000.
func threeMembers(t *testing.T, members, accounts string) example {
	t.Helper()
	return example{t, t.TempDir()}.
		write("valuation.toml", "format = 2\n[plan]\nname = \"A plan\"\n[valuation]\ndate = 2026-06-30\ninterest = \"7%\"\n[funding.amortization]\nmethod = \"level_dollar\"\nyears = 20\n").
		write("provisions.toml", twoTiers).
		write("assumptions.toml", "[assumptions]\npay_increase = \"3%\"\nmortality.retired = \"if(age < 100, 1%, 1)\"\nmortality.disabled = \"if(age < 100, 2%, 1)\"\n[assumptions.decrement.retirement]\nrate = \"if(age < 65, 0, 1)\"\n").
		census(2026, members).
		write("statement.csv", "account,category,amount\nFund,investment,900000\n"+accounts)
}

func (e example) census(year int, members string) example {
	e.t.Helper()
	return e.write(fmt.Sprintf("census/%d.csv", year), "id,status,sex,birth_date,service,pay,benefit,tier\n"+members)
}

func (e example) imported() example {
	e.t.Helper()
	for _, name := range []string{"provisions.toml", "assumptions.toml"} {
		if err := os.Remove(filepath.Join(e.dir, name)); err != nil {
			e.t.Fatal(err)
		}
	}
	return e.write("liabilities.csv", importedOnly)
}

func TestTheCensusIsComparedWithTheStatement(t *testing.T) {
	t.Parallel()
	const everyone, agreeing = alikeActives + oneRetiree, "Members,member,6930\nPensions,allowance,27000\nIncreases,cola,1500\n"
	var eightTimes strings.Builder
	for i := range 8 {
		for row := range strings.Lines(everyone) {
			fmt.Fprintf(&eightTimes, "%d%s", i+1, row)
		}
	}
	for name, c := range map[string]struct {
		folder  example
		figures map[figure.ID]string // under review.agreement; empty for one that is absent
		warns   []string
		leftOut []string
	}{
		"rates by tier": {
			folder:  threeMembers(t, everyone, agreeing),
			figures: map[figure.ID]string{"member_rate": "0.07", "contributions.expected": "7000", "contributions.ratio": "0.99", "pensions.ratio": "0.95"},
		},
		"refunds, lump sums and transfers": {
			folder:  threeMembers(t, everyone, agreeing+"Refunds,refund,50000\nDeaths,death_benefit,50000\nPurchases,other_contribution,9000\nIn,member_transfer,9000\n"),
			figures: map[figure.ID]string{"contributions.ratio": "0.99", "pensions.ratio": "0.95"},
		},
		"a census eight times too large": {
			folder: threeMembers(t, eightTimes.String(), agreeing),
			warns:  []string{"pensions paid are 28,500, which is 11.9% of the 240,000", "member contributions are 6,930, which is 12.4% of the 56,000"},
		},
		"a statement in thousands": {
			folder: threeMembers(t, everyone, "Members,member,7\nPensions,allowance,29\n"),
			warns:  []string{"0.1% of the 30,000 that the census implies, and outside 75.0% to 125.0%", "0.1% of the 7,000"},
		},
		"fast growth": {
			folder:  threeMembers(t, everyone, "Members,member,4000\nPensions,allowance,15000\n").census(2025, "a,active,M,1980-01-01,9,60000,,old\n"),
			figures: map[figure.ID]string{"member_rate": "0.05", "contributions.expected": "4000", "pensions.expected": "15000"},
		},
		"a range of the plan's own": {
			folder: threeMembers(t, everyone, "Members,member,6930\nPensions,allowance,15000\n").
				write("census.toml", "[census.agreement]\npensions.from = \"50%\"\ncontributions = { from = \"99.5%\", to = \"101%\" }\n"),
			warns: []string{"99.0% of the 7,000 that the census implies, and outside 99.5% to 101.0%"},
		},
		"too much paid": {
			folder: threeMembers(t, everyone, "Members,member,6930\nPensions,allowance,37600\n"),
			warns:  []string{"125.3% of the 30,000"},
		},
		"retirees only": {
			folder:  threeMembers(t, oneRetiree, "Members,member,0\nPensions,allowance,30000\n"),
			figures: map[figure.ID]string{"pensions.ratio": "1", "contributions.expected": ""},
		},
		"the active members are lost": {folder: threeMembers(t, oneRetiree, agreeing), warns: []string{"member contributions are 6,930, and the census implies none"}},
		"the retirees are lost":       {folder: threeMembers(t, alikeActives, agreeing), warns: []string{"pensions paid are 28,500, and the census implies none"}},
		"no such accounts":            {folder: threeMembers(t, everyone, ""), leftOut: []string{"category allowance", "category member"}},
		"imported liabilities": {
			folder:  threeMembers(t, everyone, agreeing).imported(),
			figures: map[figure.ID]string{"pensions.ratio": "0.95", "contributions.expected": ""},
			leftOut: []string{"member_rate under [census.agreement]"},
		},
		"a stated rate": {
			folder:  threeMembers(t, everyone, agreeing).imported().write("census.toml", "[census.agreement]\nmember_rate = \"6.3%\"\n"),
			figures: map[figure.ID]string{"contributions.expected": "6300", "contributions.ratio": "1.1"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			c.folder.t = t
			g := c.folder.figures(pipeline.Options{})
			for id, want := range c.figures {
				got := ""
				if f := g.Figure("review.agreement." + id); f != nil {
					got = f.Value.String()
				}
				if got != want {
					t.Errorf("%s is %q, want %q", id, got, want)
				}
			}
			var warnings []string
			for _, w := range g.Warnings() {
				warnings = append(warnings, w.Error())
			}
			wantRemarks(t, warnings, "the statement and the census disagree", c.warns)
			wantRemarks(t, g.Omissions(), "The comparison of the census", c.leftOut)
		})
	}
}

// wantRemarks requires that the remarks on a subject are the wanted ones, in order.
func wantRemarks(t *testing.T, remarks []string, subject string, want []string) {
	t.Helper()
	remarks = slices.DeleteFunc(slices.Clone(remarks), func(r string) bool { return !strings.Contains(r, subject) })
	if !slices.EqualFunc(remarks, want, strings.Contains) {
		t.Errorf("got %q, want %q", remarks, want)
	}
}

func TestARangeMustHoldTheImpliedAmount(t *testing.T) {
	for _, setting := range []string{"pensions.from = 75", `contributions.to = "25%"`, "pensions.to = 125", `member_rate = "-7%"`} {
		e := threeMembers(t, oneRetiree, "").write("census.toml", "[census.agreement]\n"+setting+"\n")
		if _, err := pipeline.Load(t.Context(), e.dir, pipeline.Options{}); err == nil || !strings.HasPrefix(err.Error(), "census.toml:2:") {
			t.Errorf("%s gives %v", setting, err)
		}
	}
}
