package pipeline

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/plaintext"
)

var reportsTo = flag.String("reports", "", "a folder in which to leave the unusual plans' reports, as text")

// unusualPlan is the city, changed into a plan that the usual wording may not fit.
type unusualPlan struct {
	name     string
	settings []string
	files    map[string]string // an empty text removes the file or folder
	members  func(row string) string
	// says and never are patterns for the report's text.
	says, never []string
}

func statementOf(assets int, flows string) string {
	return fmt.Sprintf("account,category,amount\nFund,investment,%d\n%s", assets, flows)
}

// firstValuation has no past.
func firstValuation(statement string) map[string]string {
	return map[string]string{"history": "", "prior": "", "census/2025.csv": "", "statement.csv": statement}
}

func imported(lines, statement string) map[string]string {
	files := firstValuation(statement)
	files["liabilities.csv"], files["accounting.toml"], files["employers.csv"] = "figure,amount,label\n"+lines, "", ""
	return files
}

func onlyStatuses(statuses ...string) func(string) string {
	return func(row string) string {
		if slices.Contains(statuses, strings.Split(row, ",")[1]) {
			return row
		}
		return ""
	}
}

const (
	usualFlows = "Members,member,1125400\nEmployer,employer,2778000\nPensions,allowance,3790200\n"
	sayingDue  = `(?i)contribution due for|pension contribution (for fiscal \d+ )?is \$|later contributions|due but not paid|however much|sets the contribution for the fiscal`
)

var unusualPlans = []unusualPlan{
	{
		name: "first valuation", files: firstValuation(statementOf(60_000_000, usualFlows)),
		says: []string{"funded position and to determine"}, never: []string{`(?i)a year ago the|last valuation|review the experience|year's experience`},
	},
	{
		name: "in surplus", files: firstValuation(statementOf(120_000_000, usualFlows)),
		says: []string{"and no amortization", "gives no credit for the surplus"}, never: []string{"toward the unfunded", "is paid off by 2"},
	},
	{
		name: "surplus credited", files: firstValuation(statementOf(95_000_000, usualFlows)), settings: []string{`funding.amortization.surplus = "credited"`},
		says: []string{`less a credit of \S+ for the surplus`},
	},
	{
		name:     "into surplus",
		settings: []string{`valuation.interest = "10%"`, `funding.layers.in_surplus = "fresh_start"`},
		says:     []string{"went from an unfunded liability of .{1,20} to a surplus", "layers start afresh", "position is .{1,20} better"}, never: []string{"unfunded liability fell"},
	},
	{
		name: "members pay more than the normal cost", files: firstValuation(statementOf(40_000_000, usualFlows)), settings: []string{`provisions.define.member_rate = "16%"`, `provisions.define.refund_interest = "0%"`},
		says: []string{"by which members' contributions exceed the normal cost"},
	},
	{
		name: "retirees only", files: firstValuation(statementOf(30_000_000, "Employer,employer,1000000\nPensions,allowance,3790200\n")),
		members: onlyStatuses("retired", "disabled", "beneficiary"), settings: []string{"assumptions.new_entrants.closed = true", "-projection.entrant_pay_growth", "-accounting.allocation", "-accounting.gasb68"},
		says: []string{"Nobody joins the plan", "No payroll supports"}, never: []string{"be paid more than assumed", "payroll that bears", "faster pay"},
	},
	{
		name: "no retirees", files: firstValuation(statementOf(20_000_000, "Members,member,1125400\nEmployer,employer,2778000\n")), members: onlyStatuses("active"),
		says: []string{"none is for people who already draw"}, never: []string{"Coverage of the benefits in pay", "already retired"},
	},
	{
		name: "frozen", settings: []string{"-funding.contribution.expense_rate", `valuation.liabilities = "imported"`, "-projection"},
		files: imported("liability.retired,45000000,\nliability.active,30000000,\nnormal_cost.gross,0,\nnormal_cost.member,0,\n", statementOf(60_000_000, "Pensions,allowance,3790200\n")),
		says:  []string{"has no normal cost"},
	},
	{
		name: "lines of its own", settings: []string{`valuation.liabilities = "imported"`, "-projection"},
		files: imported("liability.in_pay.pensions,45000000,Pensions\nliability.in_pay.drop,5000000,Deferred retirement accounts\nliability.active,40000000,\nnormal_cost.gross,2000000,\nnormal_cost.member,1100000,\n",
			statementOf(60_000_000, usualFlows)),
		says: []string{"Deferred retirement accounts"}, never: []string{`\d[a-z]?\. (Service retirees|Deferred vested members) \$?0 `},
	},
	{
		name: "fixed rate", files: map[string]string{"prior": ""}, settings: []string{`funding.fixed_rate = { rate = "25%", growth = "2.75%" }`},
		says: []string{`^.{0,999}25.00% of payroll.{0,200} pays off the unfunded liability in \d+.\d years`}, never: []string{sayingDue},
	},
	{
		name: "fixed rate that rises", settings: []string{`funding.fixed_rate = { rates = { 2026 = "10%", 2028 = "15%", 2029 = "20%" }, growth = "2.75%" }`},
		says: []string{"changes as scheduled", "Scheduled changes in the rate"}, never: []string{sayingDue, "never pay"},
	},
	{
		name: "insolvent", files: firstValuation(statementOf(8_000_000, usualFlows)), settings: []string{`funding.fixed_rate = { rate = "2%", growth = "2%" }`, "-accounting.gasb67", "-accounting.gasb68"},
		says: []string{"never pays off", "fund runs out in fiscal"}, never: []string{sayingDue},
	},
	{
		name: "nothing budgeted", files: firstValuation(statementOf(60_000_000, usualFlows)), settings: []string{`funding.appropriation.share = { from = 2000, start = "0%" }`, "-accounting.gasb67", "-accounting.gasb68"},
		says: []string{"None of the pension contribution is expected", "Nothing is left this year"},
	},
	{
		name: "former members due a refund", files: firstValuation(statementOf(60_000_000, usualFlows)),
		members: func(row string) string {
			return regexp.MustCompile(`^(\d+0),active`).ReplaceAllString(row, "$1,non_contributing")
		},
		settings: []string{`assumptions.non_contributing.others = "leave"`, `provisions.benefit.cash = { on = ["non_contributing"], pays = "lump_sum", amount = "balance" }`},
		says:     []string{`\d+ who no longer contribute`}, never: []string{`(?i)members in service|\d in service`},
	},
	{
		name: "many returns", settings: []string{`projection.scenario.market_fall.first_returns = ["-20%", "1%", "2%", "3%", "4%", "5%"]`},
		says: []string{"Through fiscal 2032, the fund's returns are those of", `All new members join one tier \(Tier 2\)`}, never: []string{`earns \S+ in fiscal`},
	},
	{
		name: "a new rate, with no record of the old", files: map[string]string{"prior": ""}, settings: []string{`valuation.interest = "6.5%"`},
		says: []string{`The last valuation set \$2.8 million`, "As recalculated for this report, a year ago", "as reported and as recalculated"},
	},
	{
		name: "a statement that is out", settings: []string{"funding.assets.statement_tolerance = 3"},
		files: firstValuation(statementOf(60_000_000, usualFlows+"Net,net_assets,60000003\n")), says: []string{`states are \$3 more than its accounts`},
	},
}

// nonsense is wrong in the prose of any plan.
var nonsense = regexp.MustCompile(`N/A|[−-]\$|\(\$|\$0 (toward|is)| 1 years|is −|earned so far are|benefits being earned| [,.] `)

func (p unusualPlan) write(t *testing.T) string {
	dir := t.TempDir()
	must(t, copyCity(dir))
	must(t, os.RemoveAll(filepath.Join(dir, "out")))
	for name, text := range p.files {
		if must(t, os.RemoveAll(filepath.Join(dir, name))); text != "" {
			writeFile(t, dir, name, text)
		}
	}
	if p.members != nil {
		text, err := os.ReadFile(filepath.Join(dir, "census/2026.csv"))
		must(t, err)
		header, rows, _ := strings.Cut(string(text), "\n")
		header += "\n"
		for row := range strings.Lines(rows) {
			header += p.members(row)
		}
		writeFile(t, dir, "census/2026.csv", header)
	}
	if !slices.Contains(p.settings, "-projection") {
		changeSettings(t, dir, "projection.simulation.paths = 100")
	}
	changeSettings(t, dir, p.settings...)
	return dir
}

func TestTheReportIsTrueOfUnusualPlans(t *testing.T) {
	t.Parallel()
	for _, p := range unusualPlans {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			r := newRun(p.write(t), Options{})
			must(t, r.through(t.Context(), r.read, r.review, r.value, r.calculate, r.compose))
			text := plaintext.Document(r.report, false)
			if *reportsTo != "" {
				writeFile(t, *reportsTo, p.name+".txt", strings.Join(r.warnings, "\n")+"\n"+text)
			}
			text = strings.Join(strings.Fields(text), " ")
			for _, pattern := range p.says {
				if !regexp.MustCompile(pattern).MatchString(text) {
					t.Errorf("the report does not say %s", pattern)
				}
			}
			for _, pattern := range p.never {
				if found := regexp.MustCompile(pattern).FindStringIndex(text); found != nil {
					t.Errorf("the report says %q", text[max(0, found[0]-40):min(len(text), found[1]+40)])
				}
			}
			for _, section := range r.report.Sections {
				for _, block := range section.Blocks {
					if paragraph, ok := block.(*document.Paragraph); ok && nonsense.MatchString(paragraph.Text()) {
						t.Errorf("%q is in: %s", nonsense.FindString(paragraph.Text()), paragraph.Text())
					}
				}
			}
		})
	}
}
