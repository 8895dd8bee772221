package sections_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// oneFund has two groups in one fund. With half their own cash flows they hold 1,050 and 2,900 through
// the year, so the income is 10% of that and the expenses are 2%.
func oneFund(t *testing.T) example {
	t.Helper()
	return example{t, t.TempDir()}.
		write("valuation.toml", `format = 2
plan.name = "Two groups"
valuation = { date = 2020-06-30, interest = "5%", liabilities = "imported" }
[funding.amortization]
years = 2
`).
		write("cost_groups.toml", "[cost_group.general]\ncodes = [\"G\"]\n[cost_group.police]\ncodes = [\"P\"]\n").
		write("statement.csv", `cost_group,account,category,amount
,Net assets,net_assets,4216
,Income,investment_income,395
,Administration,expense,79
general,City,employer,200
general,Refunds,refund,100
Police,City,employer,100
P,Refunds,refund,300
`).
		write("liabilities.csv", `cost_group,figure,amount
general,liability.active,1389
general,normal_cost.gross,50
general,normal_cost.member,10
police,liability.active,3000
police,normal_cost.gross,90
police,normal_cost.member,20
`).
		write("history/assets.csv", "cost_group,figure,2019\ngeneral,assets.market,1000\npolice,assets.market,3000\n").
		write("census/2020.csv", "id,status,sex,birth_date,service,pay,cost_group\n1,active,male,1980-01-01,10,40000,G\n2,active,female,1985-01-01,5,60000,p\n")
}

func (e example) appending(file, text string) example {
	e.t.Helper()
	return e.write(file, e.contents(file)+text)
}

func TestGroupsShareOneFundAndPayTheirOwnWay(t *testing.T) {
	t.Parallel()
	e := oneFund(t)
	e.wantValues(map[figure.ID]string{
		"cost_group.general.statement.investment_income": "105", "cost_group.general.statement.expense": "21", "cost_group.general.assets.market": "1184",
		"cost_group.police.statement.investment_income": "290", "cost_group.police.statement.expense": "58", "cost_group.police.assets.market": "3032",
		// The police's surplus of 32 does not help the others, who pay off 205 by two payments of 105.
		"cost_group.general.contribution.total": "145", "cost_group.police.contribution.total": "70", "contribution.total": "215",
		"assets.market": "4216", "liability.unfunded": "173", "funded.actuarial": "0.961", "census.payroll": "100000", "normal_cost.gross_rate": "0.0014",
	})
	wantText(t, e.exhibit("groups_liability"), "General", "Police", "Total", "$205", "$(32)", "$173")
}

func TestAGroupChangesAnySetting(t *testing.T) {
	t.Parallel()
	oneFund(t).edit("cost_groups.toml", `^codes = \["G"\]`, "$0\nfunding.amortization.years = 1").
		wantValues(map[figure.ID]string{"cost_group.general.contribution.total": "245", "contribution.total": "315"})
}

const writeUp = "[funding.assets]\nmethod = \"write_up\"\nrecognition = \"20%\"\nflow_interest = \"simple\"\n"

func TestAPlanSmoothsAsAWhole(t *testing.T) {
	t.Parallel()
	// 4,200 less the outflow of 179, with interest of 210 and -4, is 4,227. A fifth of the gap to 4,216 leaves 4,225.
	whole := func(smoothing string) example {
		return oneFund(t).appending("valuation.toml", writeUp+"[cost_groups]\nsmoothing = \""+smoothing+"\"\n").
			appending("history/assets.csv", ",assets.market,4000\n,assets.actuarial,4200\n")
	}
	whole("plan").wantValues(map[figure.ID]string{
		"assets.actuarial": "4225", "cost_group.general.assets.actuarial": "1187", "cost_group.police.assets.actuarial": "3038",
		"cost_group.general.prior.assets.actuarial": "1050",
	})

	// The earnings of 204 are shared as 1,100 is to 3,050.
	earnings := func() example {
		return whole("plan_actuarial").edit("history/assets.csv", `^general,.*\npolice,.*`, "general,assets.actuarial,1050\npolice,assets.actuarial,3150")
	}
	earnings().wantValues(map[figure.ID]string{
		"assets.actuarial": "4225", "cost_group.general.assets.actuarial": "1183", "cost_group.police.assets.actuarial": "3042",
		"cost_group.general.assets.market": "1180", "cost_group.police.assets.market": "3036",
	})
	earnings().write("rules.toml", "[cost_group.police.rules.\"assets.actuarial\"]\nformula = \"builtin - 40\"\nreason = \"Given to nobody.\"\n").wantFailure("cost_groups.actuarial")
}

func TestWeightsDivideFlowsThatHaveNoGroup(t *testing.T) {
	t.Parallel()
	unassigned := func() example {
		return oneFund(t).edit("statement.csv", `^general,City(.|\n)*`, ",City,employer,300\n,Refunds,refund,400\n")
	}
	unassigned().wantFailure("cost_groups.flow")
	unassigned().write("inputs/shares.csv", "cost_group,figure,value\ngeneral,share.increases,2\npolice,share.increases,1\ngeneral,share.decreases,1\npolice,share.decreases,3\n").
		wantValues(map[figure.ID]string{"cost_group.general.statement.employer": "200", "cost_group.police.statement.refund": "300", "cost_group.police.statement.expense": "59"})
}

func TestGroupsAreHeldAgainstThePlansStatement(t *testing.T) {
	t.Parallel()
	oneFund(t).appending("statement.csv", ",Opening,opening_net_assets,4000\ngeneral,Opening,opening_net_assets,1010\n").
		edit("history/assets.csv", `^general.*\n`, "").wantFailure("cost_groups.opening")
	oneFund(t).without("history").write("statement.csv", "cost_group,account,category,amount\n,Net assets,net_assets,4216\ngeneral,Net assets,net_assets,1184\npolice,Net assets,net_assets,3000\n").
		wantFailure("cost_groups.net")
}

func TestRulesReachAcrossGroups(t *testing.T) {
	t.Parallel()
	oneFund(t).write("rules.toml", `[cost_groups.rules.office]
label = "Cost of the pension office"
unit = "dollars"
formula = "30"

[rules."contribution.total"]
formula = "builtin + whole_plan.office * census.payroll / whole_plan.census.payroll"
reason = "The groups share the cost of the pension office by payroll."
`).wantValues(map[figure.ID]string{"cost_group.general.contribution.total": "157", "cost_group.police.contribution.total": "88", "contribution.total": "245"})
}

func TestARuleIsFootnotedWhereItMovesAFigureAndExplainedOnce(t *testing.T) {
	t.Parallel()
	const reason = "The office is charged to the larger payroll."
	e := oneFund(t).write("rules.toml", `[rules."contribution.total"]
formula = "builtin + if(census.payroll > 50000, 30, 0)"
reason = "`+reason+`"
`)
	wantText(t, e.exhibit("cost_group_police_contribution"), reason)
	if text := e.exhibit("cost_group_general_contribution"); strings.Contains(text, reason) {
		t.Errorf("a rule that adds nothing has a footnote: %s", text)
	}
	if n := strings.Count(e.contents("out/report.html"), "</strong> "+reason); n != 1 {
		t.Errorf("the lists of rules give the reason %d times, want once", n)
	}
}

func TestABasisOfOneGroupLeavesTheOthersInThePlansTotal(t *testing.T) {
	t.Parallel()
	oneFund(t).appending("cost_groups.toml", "[cost_group.general.basis.faster]\nfunding.amortization.years = 1\n").
		wantValues(map[figure.ID]string{"cost_group.general.faster.contribution.total": "245", "faster.contribution.total": "315"})
}

func TestFaultsOfCostGroupsAreRefused(t *testing.T) {
	t.Parallel()
	for want, fault := range map[string]func(example) example{
		"counted once for each cost group": func(e example) example {
			return e.appending("valuation.toml", "[funding.contribution]\nexpenses = 5\n")
		},
		`unknown cost group "fire"`:   func(e example) example { return e.appending("history/assets.csv", "fire,assets.market,5\n") },
		"the row has no cost group":   func(e example) example { return e.appending("liabilities.csv", ",liability.retired,5\n") },
		"census/2020.csv:3":           func(e example) example { return e.edit("census/2020.csv", `,p$`, ",F") },
		"also that of the cost group": func(e example) example { return e.edit("cost_groups.toml", `"P"`, `"g"`) },
		"the same for the whole plan": func(e example) example { return e.appending("cost_groups.toml", "valuation.date = 2020-12-31\n") },
		"different lags":              func(e example) example { return e.appending("cost_groups.toml", "funding.contribution.lag = 1\n") },
		"without the group's assets.market of a year ago (cost group police)": func(e example) example {
			return e.edit("history/assets.csv", `^police.*\n`, "")
		},
		"some cost groups, and not of others": func(e example) example { return e.appending("statement.csv", "police,Bonds,investment,3032\n") },
		"has its own funding.amortization.years": func(e example) example {
			return e.appending("cost_groups.toml", "funding.amortization.years = 9\n[basis.slower]\nfunding.amortization.years = 30\n")
		},
		"in a cycle": func(e example) example {
			return e.write("rules.toml", "[rules.\"contribution.total\"]\nformula = \"whole_plan.contribution.total / 2\"\nreason = \"Circular.\"\n")
		},
	} {
		t.Run(want, func(t *testing.T) { fault(oneFund(t)).wantRefusal(want) })
	}
}

func TestEachGroupCanHaveAReportOfItsOwn(t *testing.T) {
	t.Parallel()
	e := oneFund(t).appending("valuation.toml", "[cost_groups]\ndetail = \"separate\"\n")
	if _, err := pipeline.Build(t.Context(), e.dir, pipeline.Options{}); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"general", "police"} {
		if pdf, err := os.ReadFile(filepath.Join(e.dir, "out", "cost_groups", name+".pdf")); err != nil || !strings.HasPrefix(string(pdf), "%PDF") {
			t.Errorf("%s has no report (%v)", name, err)
		}
	}
	if inReport, _ := filepath.Glob(filepath.Join(e.dir, "out", "exhibits", "cost_group_*")); inReport != nil {
		t.Errorf("the plan's report also has %v", inReport)
	}
}

// The city as a plan's only cost group must come out as the city does, in every figure.
func TestACostGroupIsCalculatedAsAPlanIs(t *testing.T) {
	t.Parallel()
	plain := newExample(t, "city").without("projection.toml")
	want := plain.figures(pipeline.Options{})
	got := plain.write("cost_groups.toml", "[cost_group.all]\n").
		edit("census/2025.csv", `^id,`, "cost_group,$0").edit("census/2025.csv", `^\d`, "all,$0").
		edit("census/2026.csv", `^id,`, "cost_group,$0").edit("census/2026.csv", `^\d`, "all,$0").
		edit("statement.csv", `^account,.*`, "$0,cost_group").edit("statement.csv", `,\d+$`, "$0,all").
		edit("history/funding.csv", `^(assets|liability|normal_cost|contribution|layer|gasb6\d)\.`, "cost_group.all.$0").figures(pipeline.Options{})
	compared := 0
	for _, f := range want.Figures() {
		if other := got.Figure(figure.InGroup("all", f.ID)); other != nil {
			if compared++; !other.Value.Equal(f.Value) {
				t.Errorf("%s is %s in the group, and %s in the plan", f.ID, other.Value, f.Value)
			}
		}
	}
	if compared < len(want.Figures())*9/10 {
		t.Errorf("the group has only %d of the plan's %d figures", compared, len(want.Figures()))
	}
	for _, id := range []figure.ID{"liability.total", "contribution.due", "experience.gain", "funded.actuarial", "gasb68.expense", "prior.liability.unfunded"} {
		if !got.Figure(id).Value.Equal(want.Figure(id).Value) {
			t.Errorf("the total %s is %s, want %s", id, got.Figure(id).Value, want.Figure(id).Value)
		}
	}
}

func TestThePlansLetterSaysWhereAGroupPaysAFixedRate(t *testing.T) {
	t.Parallel()
	// 0.1% of 40,000 only meets the normal cost, and is 105 short of the 145 determined.
	e := oneFund(t).appending("cost_groups.toml", "[cost_group.general.funding.fixed_rate]\nrate = \"0.1%\"\ngrowth = \"0%\"\n")
	e.wantValues(map[figure.ID]string{"contribution.due": "110", "due.shortfall": "105"})
	e.exhibit("groups_summary")
	wantText(t, e.contents("out/report.html"), "For General, the rate that statute fixes", "than the actuarially determined contribution")
}

func TestAnAgentPlansGroupSharesOnlyAmongItsOwnEmployers(t *testing.T) {
	t.Parallel()
	e := oneFund(t).write("cost_groups.toml", "cost_groups.column = \"employer\"\n[cost_group.general]\ncodes = [\"G\", \"L\"]\n[cost_group.police]\ncodes = [\"P\"]\n").
		write("accounting.toml", `[accounting.allocation.pension]
label = "Contribution"
amount = "contribution.due"
`).
		write("employers.csv", "key,name\nG,City\nL,Library\nP,Police\n").
		write("census/2020.csv", "id,status,sex,birth_date,service,pay,employer\n1,active,male,1980-01-01,10,32000,G\n2,active,male,1980-01-01,10,8000,L\n3,active,female,1985-01-01,5,60000,P\n")
	shares := e.exhibit("cost_group_general_allocation")
	wantText(t, shares, "City $116", "Library 29", "$145")
	wantNoText(t, shares, "Police")
}

func TestAssetsThatMoveWithAMemberAreASourceOfGain(t *testing.T) {
	t.Parallel()
	const census = "id,status,sex,birth_date,hire_date,service,pay,balance,tier,cost_group\n"
	member := func(id, service, group string) string {
		return id + ",active,male,1980-01-01,2016-06-30," + service + ",50000,30000,2," + group + "\n"
	}
	g := unrecordedCity(t).without("projection.toml", "accounting.toml", "employers.csv", "history").
		write("cost_groups.toml", "[cost_group.a]\n[cost_group.b]\n").
		write("census/2025.csv", census+member("1", "9", "a")+member("2", "9", "a")+member("3", "9", "b")).
		write("census/2026.csv", census+member("1", "10", "a")+member("2", "10", "b")+member("3", "10", "b")).
		write("history/assets.csv", "cost_group,figure,2025\na,assets.market,90000\na,assets.actuarial,90000\nb,assets.market,50000\nb,assets.actuarial,50000\n").
		write("statement.csv", "cost_group,account,category,amount\na,Fund,investment,50000\na,Moved,transfer_out,40000\nb,Fund,investment,90000\nb,Moved,transfer_in,40000\n").
		figures(pipeline.Options{})
	moved := 40000 * math.Sqrt(1.07)
	wantNear(t, g, "cost_group.a.experience.source.assets_moved", -moved, 1)
	wantNear(t, g, "cost_group.b.experience.source.assets_moved", moved, 1)
	wantNear(t, g, "cost_group.a.remainder.paid", 0, 0)
}
