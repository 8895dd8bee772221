package sections_test

import (
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

const oneMember = "id,status,sex,birth_date,hire_date,service,pay\n1,active,F,1960-01-01,1990-07-01,10,100000\n"

// fundingOf is an example's funding files over a census of one member, which is quick to build.
func fundingOf(t *testing.T, name, year string) example {
	t.Helper()
	e, files := example{t, t.TempDir()}, os.DirFS("../fixtures/"+name)
	for _, file := range []string{"valuation.toml", "statement.csv", "liabilities.csv", "inputs/funding.csv", "history/funding.csv"} {
		if text, err := fs.ReadFile(files, file); err == nil {
			e.write(file, strings.Replace(string(text), `eri = "eri.state.payment"`, "", 1))
		}
	}
	return e.write("census/"+year+".csv", oneMember)
}

// plainPlan has no statutory mechanism and no past.
func plainPlan(t *testing.T) example {
	t.Helper()
	return example{t, t.TempDir()}.
		write("valuation.toml", `format = 2
plan.name = "Plain"
valuation = { date = 2020-06-30, interest = "5%", liabilities = "imported" }
[funding.amortization]
years = 2
`).
		write("statement.csv", "account,category,amount\nBonds,investment,1100\nMembers,member,10\nEmployer,employer,90\nIncome,investment_income,100\nPensions,allowance,100\n").
		write("liabilities.csv", "figure,amount\nliability.retired,505\nliability.active,800\nnormal_cost.gross,50\nnormal_cost.member,10\n").
		write("census/2020.csv", oneMember)
}

// agreeingPlan is the plain plan without the pensions that its census cannot explain, so it raises no warning.
func agreeingPlan(t *testing.T) example {
	t.Helper()
	return plainPlan(t).edit("statement.csv", `Pensions,allowance`, "Refunds,refund")
}

func (e example) wantValues(want map[figure.ID]string) *figure.Graph {
	e.t.Helper()
	g := e.figures(pipeline.Options{})
	for id, value := range want {
		if f := g.Figure(id); f == nil {
			e.t.Errorf("%s is not defined", id)
		} else if f.Value.String() != value {
			e.t.Errorf("%s = %s, want %s", id, f.Value, value)
		}
	}
	for _, check := range g.Checks() {
		if !check.Passed {
			e.t.Errorf("the check %s failed", check.ID)
		}
	}
	return g
}

func TestPlainPlanNeedsNoPast(t *testing.T) {
	// 205 unfunded is two payments of 105, the second discounted at 5%.
	g := plainPlan(t).wantValues(map[figure.ID]string{
		"assets.actuarial": "1100", "liability.total": "1305", "contribution.amortization": "105",
		"contribution.total": "145", "contribution.fiscal_year": "2021",
	})
	if g.Figure("experience.gain") != nil {
		t.Error("a first valuation has a gain or loss")
	}
}

func TestPlainPlanWithLastYearsAssets(t *testing.T) {
	// With no net cash flow, 1,000 is expected to reach 1,050, and a fifth of the other 50 is recognized.
	plainPlan(t).
		edit("valuation.toml", `^years = 2`, "years = 2\n[funding.assets]\nmethod = \"write_up\"\nrecognition = \"20%\"").
		write("history/funding.csv", "figure,2019\nassets.market,1000\nassets.actuarial,1000\n").
		wantValues(map[figure.ID]string{"statement.closing": "1100", "assets.expected": "1050", "assets.actuarial": "1060"})
}

func TestRestartThisYearIsAChangeAndNotAGain(t *testing.T) {
	// The liability grows as assumed: (1,300 + 50) * 1.05, less 100 paid at mid-year with simple interest.
	plainPlan(t).
		edit("valuation.toml", `^years = 2`, "years = 2\n[funding.assets]\nmethod = \"write_up\"\nrecognition = \"20%\"\nflow_interest = \"simple\"\nrestart.as_of = 2020").
		edit("liabilities.csv", `505`, "515").
		write("history/funding.csv", "figure,2019\nassets.market,1000\nassets.actuarial,1000\nliability.total,1300\nnormal_cost.gross,50\n").
		wantValues(map[figure.ID]string{
			"assets.actuarial": "1100", "experience.change.restart": "-40", "experience.source.investment": "10",
			"experience.gain": "10", "experience.source.other": "0",
		})
}

func TestBasisThatChangesOnlyThePolicyKeepsTheLiabilities(t *testing.T) {
	plainPlan(t).
		edit("valuation.toml", `^years = 2`, "years = 2\n[basis.at_once]\nfunding.amortization.years = 1").
		wantValues(map[figure.ID]string{"at_once.contribution.total": "245", "contribution.total": "145"})
}

// The expected values are the published reports'.
func TestPublishedContributionsAndLosses(t *testing.T) {
	for name, want := range map[string]map[figure.ID]string{
		"jrs-2010":  {"contribution.total": "38352572", "before.contribution.total": "38065773", "experience.gain": "-11344550"},
		"tpaf-2001": {"contribution.all": "334164124", "excess.net": "983921642", "experience.gain": "-1500268658"},
		"tpaf-2007": {"contribution.total": "1348105853", "experience.gain": "-708629006"},
		"tpaf-2010": {"contribution.total": "2009810329", "original.contribution.total": "2186221192", "experience.gain": "-1244195938"},
		"tpaf-2017": {"contribution.total": "2601405246", "contribution.appropriation": "1238165480", "experience.gain": "-652476998"},
	} {
		t.Run(name, func(t *testing.T) { fundingOf(t, name, name[len(name)-4:]).wantValues(want) })
	}
}

func TestEachFundingCheckCanFail(t *testing.T) {
	for _, c := range []struct {
		check                   figure.ID
		example, file, from, to string
	}{
		{"statement", "jrs-2010", "statement.csv", `net_assets,261523992`, "net_assets,261523993"},
		{"reconciliation", "jrs-2010", "statement.csv", `37131556`, "37131557"},
		{"reconciliation", "tpaf-2007", "statement.csv", `426184,medical`, "426185,medical"},
		{"opening", "jrs-2010", "statement.csv", `^Cash,`, "Last year,opening_net_assets,260628337\nCash,"},
		{"fund_transfers", "tpaf-2001", "statement.csv", `122855335,medical`, "122855336,medical"},
		{"total.liability.total", "jrs-2010", "liabilities.csv", `^,liability.deferred`, ",liability.total,,554540404\n,liability.deferred"},
		{"total.normal_cost.gross", "jrs-2010", "liabilities.csv", `^,normal_cost.benefit.retirement.*`, ",normal_cost.gross,,18434336\n,normal_cost.benefit.retirement,,16685464"},
		{"interest", "jrs-2010", "liabilities.csv", `^(,liability.interest,.*)8.25%`, "${1}8%"},
		{"tier_liability", "tpaf-2017", "liabilities.csv", `705393044`, "705393045"},
		{"tier_normal_cost", "tpaf-2017", "liabilities.csv", `70555402`, "70555403"},
		{"sources", "tpaf-2017", "liabilities.csv", `-27400000`, "-28400000"},
		{"enhancement_limit", "tpaf-2007", "liabilities.csv", `24564892106`, "4564892106"},
	} {
		t.Run(string(c.check), func(t *testing.T) {
			fundingOf(t, c.example, c.example[len(c.example)-4:]).edit(c.file, c.from, c.to).wantFailure(c.check)
		})
	}
}

func TestExcessAssetsRunOutInOrder(t *testing.T) {
	// A liability higher by 1,300 million leaves 344,537,727 of the printed excess. Earlier reductions
	// take 150,657,441 and the new one 128,429,752, so 65,450,534 is left for a normal cost of 381,528,892.
	g := fundingOf(t, "tpaf-2001", "2001").edit("liabilities.csv", `13734894907`, "15034894907").figures(pipeline.Options{})
	for id, want := range map[figure.ID]float64{"excess.for_normal_cost": 65450534, "contribution.normal_due": 316078358, "excess.net": 0} {
		if got := g.Figure(id).Value.InexactFloat64(); got < want-2 || got > want+2 {
			t.Errorf("%s = %.0f, want %.0f", id, got, want)
		}
	}
}

func TestFaultyFundingInputIsNamed(t *testing.T) {
	for _, c := range []struct{ file, from, to, want string }{
		{"statement.csv", `,allowance,`, ",alowance,", `statement.csv:6: unknown category "alowance"`},
		{"statement.csv", `^Members.*`, "Bonds,investment,1", `statement.csv:3: the account "Bonds" is already at statement.csv:2`},
		{"statement.csv", `,employer,`, ",appropriation,", "statement.csv:4: an appropriation settles last year's receivable"},
		{"statement.csv", `,employer,`, ",fund_transfer,", "statement.csv:4: a fund transfer needs a second fund"},
		{"statement.csv", `^Bonds.*\n`, "", "the statement holds no assets"},
		{"liabilities.csv", `liability.retired`, "liability.retirees", `liabilities.csv:2: "liability.retirees" is not a figure that can be imported`},
		{"liabilities.csv", `^normal_cost.member.*\n`, "", "have no expected member contributions"},
		{"valuation.toml", `^years = 2`, "", "the amortization period is missing"},
		{"valuation.toml", `^years = 2`, "years = 0", "valuation.toml:5: the amortization period is 0"},
		{"valuation.toml", `^years = 2`, "years = 2\nmethod = \"level_percent\"", "needs the growth of payroll"},
		{"valuation.toml", `^years = 2`, "years = 2\ngrowth = \"3%\"", "valuation.toml:6: growth has no effect"},
		{"valuation.toml", `^years = 2`, "years = 2\n[funding.enhancement]\nbase = \"old\"", `valuation.toml:7: unknown basis "old"`},
		{"valuation.toml", `^years = 2`, "years = 2\n[funding.enhancement]\nbase = \"old\"\n[basis.old]", "the basis old has no liabilities"},
		{"valuation.toml", `^years = 2`, "years = 2\n[funding.receivable.state]\nlabel = \"State\"", "missing input assets.receivable.state.due"},
	} {
		t.Run(c.want, func(t *testing.T) {
			e := plainPlan(t).edit(c.file, c.from, c.to)
			if _, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestPlanOfRetireesAloneHasNoNormalCost(t *testing.T) {
	example{t, t.TempDir()}.
		write("valuation.toml", simulatedSettings+"[funding.amortization]\nyears = 10\n").
		write("statement.csv", "account,category,amount\nBonds,investment,1000\n").
		write("census/2030.csv", "id,status,sex,birth_date,benefit\n1,retired,F,1960-06-30,10000\n").
		wantValues(map[figure.ID]string{"normal_cost.gross": "0", "contribution.normal": "0", "liability.active": "0"})
}
