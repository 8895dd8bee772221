package sections_test

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// manualBlocks gives the code blocks under a heading on a page of the manual.
func manualBlocks(t *testing.T, name, heading string) []string {
	t.Helper()
	page, err := os.ReadFile("../docs/" + name)
	_, section, found := strings.Cut(string(page), "# "+heading+"\n")
	if err != nil || !found {
		t.Fatalf("docs/%s has no heading %q (%v)", name, heading, err)
	}
	section, _, _ = strings.Cut(section, "\n##")
	var blocks []string
	for _, match := range regexp.MustCompile("(?s)```[a-z]*\n(.*?)```").FindAllStringSubmatch(section, -1) {
		blocks = append(blocks, match[1])
	}
	return blocks
}

// ruledCity is the city under some rules, with fewer simulated paths.
func ruledCity(t *testing.T, rules string) example {
	t.Helper()
	return unrecordedCity(t).edit("projection.toml", `^volatility`, "paths = 200\n$0").write("rules.toml", rules)
}

func recipe(t *testing.T, heading string) example {
	t.Helper()
	return ruledCity(t, manualBlocks(t, "rule_recipes.md", heading)[0])
}

var (
	cityOnce sync.Once
	city     *figure.Graph
)

// unruled is the city as it comes.
func unruled(t *testing.T) *figure.Graph {
	cityOnce.Do(func() { city = ruledCity(t, "").figures(pipeline.Options{}) })
	if city == nil {
		t.Fatal("the city does not build")
	}
	return city
}

// clean requires that every check passes, with no warning but those that match a pattern. Few
// of the tests' plans record last year's results, so that warning counts only where it is expected.
// The layer that takes the rest then has no record to confirm it either.
func (e example) clean(expected ...string) *figure.Graph {
	e.t.Helper()
	result, err := pipeline.Check(e.t.Context(), e.dir, pipeline.Options{})
	if err != nil {
		e.t.Fatal(err)
	}
	const unrecorded = "history: nothing records"
	if !strings.Contains(strings.Join(expected, ""), unrecorded) {
		result.Warnings = slices.DeleteFunc(result.Warnings, func(warning string) bool { return strings.HasPrefix(warning, unrecorded) })
	}
	result.Warnings = slices.DeleteFunc(result.Warnings, func(warning string) bool { return strings.Contains(warning, "no payment in history confirms") })
	if len(result.Warnings) != len(expected) {
		e.t.Fatalf("warnings: %q, want %q", result.Warnings, expected)
	}
	for i, pattern := range expected {
		if !regexp.MustCompile(pattern).MatchString(result.Warnings[i]) {
			e.t.Errorf("warning %q, want %q", result.Warnings[i], pattern)
		}
	}
	return result.Figures
}

func (e example) exhibit(id string) string {
	e.t.Helper()
	if _, err := os.Stat(filepath.Join(e.dir, "out")); err != nil {
		if _, err := pipeline.Build(e.t.Context(), e.dir, pipeline.Options{}); err != nil {
			e.t.Fatal(err)
		}
	}
	text, err := os.ReadFile(filepath.Join(e.dir, "out", "exhibits", id+".txt"))
	if err != nil {
		e.t.Fatal(err)
	}
	return strings.Join(strings.Fields(string(text)), " ")
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

const lastContribution = "figure,2025\ncontribution.total,2700000\n"

// uncollared is the city's contribution from its parts.
func uncollared(g *figure.Graph, stem figure.ID) float64 {
	return valueOf(g, stem+"contribution.normal") + valueOf(g, stem+"contribution.amortization")
}

func TestACollarHoldsInEveryValuation(t *testing.T) {
	t.Parallel()
	e := recipe(t, "A collar on the contribution").write("history/paid.csv", lastContribution)
	g := e.clean()
	const collared = 2_781_000 // 2,700,000 and 3%
	wantNear(t, g, "prior.contribution.total", 2_700_000, 0)
	wantNear(t, g, "prior.contribution.adjustment", 2_700_000-uncollared(g, "prior."), 0)
	wantNear(t, g, "contribution.total", collared, 0)
	if g.Figure("percent.market") != nil {
		t.Error("the contribution at market value is given without the collar")
	}
	wantNear(t, g, "contribution.adjustment", collared-valueOf(unruled(t), "contribution.total"), 0)
	wantNear(t, g, "percent.total", collared/valueOf(g, "census.payroll"), 0.00016) // three rounded lines
	wantNear(t, g, "sensitivity.interest_lower.contribution.total", collared, 0)
	wantNear(t, g, "sensitivity.interest_higher.contribution.total", valueOf(unruled(t), "sensitivity.interest_higher.contribution.total"), 0)

	last, bound := float64(collared), 0
	for year := 2027; year <= 2056; year++ {
		stem := inYear("projection", year-firstSimulated, "")
		wantNear(t, g, stem+"contribution.paid", last, 0)
		free := max(0, uncollared(g, stem))
		if last = min(free, math.Round(last*1.03)); last < free {
			bound++
		}
		wantNear(t, g, stem+"contribution.total", last, 0)
	}
	if bound == 0 {
		t.Error("the collar never binds in the projection")
	}

	// On any path of returns, the second year pays at most the collar on the first.
	most := math.Round(collared*1.03) / valueOf(g, "projection.y2027.census.payroll")
	wantNear(t, g, "simulation.y2028.cost_rate.p95", most, 1e-9)
	if valueOf(unruled(t), "simulation.y2028.cost_rate.p95") <= most {
		t.Error("the paths would not have reached the collar")
	}
	for _, scenario := range g.List("projection.scenarios") {
		if rate := valueOf(g, scenario.ID+".y2028.cost_rate"); rate > most+1e-9 {
			t.Errorf("%s costs %g, above the collar's %g", scenario.ID, rate, most)
		}
	}

	wantText(t, e.exhibit("contribution"), "Adjustment by the plan's rule (179,344)", "$2,960,344 without it. The board limits each year's increase.")
	wantText(t, e.exhibit("plan_rules_replaced"), "Pension contribution $2,960,344 $2,781,000")
}

func TestTheCollarStartsFromTheCitysRecord(t *testing.T) {
	t.Parallel()
	g := newExample(t, "city").without("projection.toml").write("rules.toml", manualBlocks(t, "rule_recipes.md", "A collar on the contribution")[0]).clean()
	wantNear(t, g, "contribution.total", 2_787_493*1.03, 0.5)
}

func TestLastYearFollowsARuleAsFarAsHistoryAllows(t *testing.T) {
	t.Parallel()
	e := recipe(t, "A collar on the contribution")
	g := e.clean(`^rules.toml:2: last year's contribution.total is calculated without this rule, for want of prior2.contribution.total`)
	wantNear(t, g, "prior.contribution.total", valueOf(unruled(t), "prior.contribution.total"), 0)

	g = e.write("history/paid.csv", "figure,2024\ncontribution.total,2000000\n").clean()
	wantNear(t, g, "prior.contribution.total", 2_060_000, 0)
	wantNear(t, g, "contribution.total", 2_121_800, 0)
}

func TestABudgetTakesItsShareOfARuledContribution(t *testing.T) {
	t.Parallel()
	plainPlan(t).withPolicy("years = 2\n[funding.appropriation]\nshare = { from = 2020, start = \"50%\" }\n").
		write("rules.toml", "[rules.\"contribution.total\"]\nformula = \"builtin + 55\"\nreason = \"r\"\n").
		wantValues(map[figure.ID]string{"contribution.total": "200", "contribution.appropriation": "101"}) // 20 + 52.5 + 27.5, each rounded
}

func TestAnotherSmoothingMethod(t *testing.T) {
	t.Parallel()
	g := recipe(t, "Another smoothing method").clean()
	gain := func(stem figure.ID) float64 { return valueOf(g, stem+"assets.market_gain") }
	wantNear(t, g, "assets.actuarial", 71_177_000-0.6*gain("")-0.3*1_850_000-0.1*1_400_000, 1)
	const next = "projection.y2027."
	wantNear(t, g, next+"assets.actuarial", valueOf(g, next+"assets.market")-0.6*gain(next)-0.3*gain("")-0.1*1_850_000, 1)
}

func TestALoadReachesEveryValuationOfTheMembersOnce(t *testing.T) {
	t.Parallel()
	g, plain := recipe(t, "A percentage load on the liabilities").
		write("accounting.toml", "[accounting.gasb67]\n[basis.low]\nvaluation.interest = \"6%\"\n[basis.short]\nfunding.amortization.years = 10\n").clean(), unruled(t)
	for id, like := range map[figure.ID]figure.ID{
		"liability.total": "", "normal_cost.gross": "", "prior.liability.total": "", "prior.normal_cost.gross": "",
		"gasb67.liability": "", "gasb67.normal_cost": "", "gasb67.low.liability": "", "gasb67.high.liability": "", "prior.gasb67.liability": "",
		"ldrom.liability": "", "sensitivity.mortality_lower.liability.total": "", "sensitivity.pay_higher.normal_cost.gross": "",
		"projection.y2040.liability.total": "", "projection.y2056.normal_cost.gross": "",
		"low.liability.total": "sensitivity.interest_lower.liability.total",
	} {
		if like == "" {
			like = id
		}
		wantNear(t, g, id, 1.02*valueOf(plain, like), 3) // the lines and the totals are rounded apart
	}
	wantNear(t, g, "short.liability.unfunded", 1.02*valueOf(plain, "liability.total")-valueOf(plain, "assets.actuarial"), 1)
	wantNear(t, g, "gasb67.assumption_changes", 0, 0)
}

func TestALoadOnImportedLiabilitiesLeavesTheirChecksAlone(t *testing.T) {
	t.Parallel()
	plainPlan(t).withPolicy("years = 2\n[basis.old]\n").
		edit("liabilities.csv", `(?s)figure,amount.*`, "basis,from,figure,amount\n,,liability.retired,500\n,,liability.active,800\n,,liability.total,1300\n"+
			",,liability.tier.a,800\n,,normal_cost.gross,50\n,,normal_cost.member,10\nold,main,liability.active,-100\nold,main,liability.retired,0\n").
		write("rules.toml", "[rules.\"liability.active\"]\nformula = \"builtin * 1.1\"\nreason = \"r\"\n").
		wantValues(map[figure.ID]string{"liability.total": "1380", "old.liability.active": "770", "old.liability.total": "1270"})
}

func TestANewRuleIsAChangeAndNotALoss(t *testing.T) {
	t.Parallel()
	declared, plain := manualBlocks(t, "rules.md", "Changing a rule")[0], unruled(t)
	load := math.Round(0.02 * valueOf(plain, "liability.total"))
	g := ruledCity(t, declared).clean()
	wantNear(t, g, "experience.change.load", load, 0)
	wantNear(t, g, "layer.assumptions.y2026.balance", load, 0)
	wantNear(t, g, "gasb67.assumption_changes", load, 0)
	wantNear(t, g, "experience.gain", valueOf(plain, "experience.gain"), 0)
	wantNear(t, g, "unloaded.liability.unfunded", valueOf(plain, "liability.unfunded"), 0)

	undeclared, _, _ := strings.Cut(declared, "[basis")
	ruledCity(t, undeclared).clean(`^rules.toml:1: the rule for liability.total is not last year's`)
}

func TestABasisFollowsItsOwnRules(t *testing.T) {
	t.Parallel()
	// The plan has assets of 1,100 and a liability of 1,305, which it pays off in two years at 5%.
	plainPlan(t).write("rules.toml", `
[rules."assets.actuarial"]
formula = "builtin * (1 - cut)"
reason = "r"
[rules.cut]
label = "Cut"
unit = "percent"
formula = "10%"
[basis.same]
funding.amortization.years = 1
[basis.deeper]
rules.cut.formula = "20%"
[basis.none]
rules."assets.actuarial" = false
[basis.fixed]
rules."assets.actuarial".value = 1000
[basis.upstream.rules."assets.net"]
formula = "builtin + 100"
reason = "r"
[basis.own.rules."liability.retired"]
formula = "builtin - 5"
reason = "r"
`).wantValues(map[figure.ID]string{
		"assets.actuarial": "990", "same.assets.actuarial": "990", "same.contribution.total": "355",
		"deeper.assets.actuarial": "880", "none.assets.actuarial": "1100", "fixed.assets.actuarial": "1000",
		"upstream.assets.market": "1200", "upstream.assets.actuarial": "1080", "own.liability.unfunded": "310",
	})
}

func TestAContributionSharedWithMembers(t *testing.T) {
	t.Parallel()
	blocks, plain := manualBlocks(t, "rule_recipes.md", "A contribution shared between members and employer"), unruled(t)
	e := ruledCity(t, blocks[0]).write("templates/additions/sharing.tmpl", blocks[1])
	g := e.clean()
	wantNear(t, g, "sharing.members", 740_086, 0) // a quarter of 2,960,344
	wantNear(t, g, "contribution.total", 2_220_258, 0)
	wantNear(t, g, "projection.y2040.sharing.members", uncollared(g, "projection.y2040.")/4, 0.5)
	wantNear(t, g, "gasb67.projection.y1.other", 740_086, 0)
	wantNear(t, g, "gasb67.uncovered", 0, 0)
	// The fund receives the same in all, and at the same time of year.
	wantNear(t, g, "projection.y2056.assets.market", valueOf(plain, "projection.y2056.assets.market"), 50)
	wantText(t, e.exhibit("contribution"), "Pension contribution [1] = [(2b) + (3d), not below zero] − (6) $2,220,258 6. Paid by members, beside their usual rate 740,086")
}

func TestAnOverrideIsForOneValuation(t *testing.T) {
	t.Parallel()
	e, plain := ruledCity(t, manualBlocks(t, "rule_recipes.md", "An override")[0]+"\n[basis.short]\nfunding.amortization.years = 10\n"), unruled(t)
	g, cut := e.clean(), valueOf(plain, "assets.actuarial")-68_250_000
	wantNear(t, g, "liability.unfunded", valueOf(plain, "liability.total")-68_250_000, 0)
	wantNear(t, g, "experience.gain", valueOf(plain, "experience.gain")-cut, 0)
	wantNear(t, g, "short.assets.actuarial", 68_250_000, 0)
	wantNear(t, g, "prior.assets.actuarial", 65_200_000, 0)
	wantNear(t, g, "sensitivity.pay_lower.liability.unfunded", valueOf(plain, "sensitivity.pay_lower.liability.unfunded")+cut, 0)
	wantNear(t, g, "projection.y2027.assets.actuarial", valueOf(g, "projection.y2027.assets.market")-valueOf(g, "projection.y2027.assets.deferred"), 0)

	g = ruledCity(t, "[rules.\"contribution.total\"]\nvalue = 3000000\nreason = \"r\"\n").clean()
	wantNear(t, g, "projection.y2027.contribution.paid", 3_000_000, 0)
	wantNear(t, g, "projection.y2027.contribution.total", uncollared(g, "projection.y2027."), 0)
	wantNear(t, g, "sensitivity.pay_lower.contribution.total", valueOf(plain, "sensitivity.pay_lower.contribution.total"), 0)
}

func TestNextKeepsFormulasAndDropsOverrides(t *testing.T) {
	t.Parallel()
	last := plainPlan(t).write("rules.toml", `[rules."contribution.total"]
formula = "builtin + reserve"
reason = "r"

# Not for next year.
[rules."assets.actuarial"]
value = 1000
reason = "r"

[rules.reserve]
label = "Reserve"
unit = "dollars"
formula = "prior.reserve * 2"
`).write("history/reserve.csv", "figure,2019\nreserve,5\n")
	// (1,305 - 1,000) / (1 + 1 / 1.05) is 156, beside a normal cost of 40.
	last.wantValues(map[figure.ID]string{"reserve": "10", "contribution.total": "206"})

	next := example{t, filepath.Join(t.TempDir(), "next")}
	if _, err := pipeline.Next(t.Context(), last.dir, next.dir, pipeline.Options{}); err != nil {
		t.Fatal(err)
	}
	next.write("statement.csv", "account,category,amount\nBonds,investment,1100\n").write("census/2021.csv", oneMember).
		write("liabilities.csv", "figure,amount\nliability.retired,505\nliability.active,800\nnormal_cost.gross,50\nnormal_cost.member,10\n").
		wantValues(map[figure.ID]string{
			"prior.assets.actuarial": "1000", "prior.contribution.total": "206", "assets.actuarial": "1100", "reserve": "20", "contribution.total": "165",
		})
}

func TestARuleCanUseAFigureThatIsDefinedAfterIt(t *testing.T) {
	t.Parallel()
	g := ruledCity(t, `[rules.risk_reserve]
label = "Reserve"
unit = "dollars"
formula = "simulation.y2030.funded.market.p5 * gasb67.net_liability + projection.y2030.adequacy.needed"
[rules."contribution.amortization"]
formula = "max(builtin, 20% * amortization.base)"
reason = "r"
`).write("templates/additions/own.tmpl", "@at contribution.beside\nReserve | risk_reserve\n@end\n").clean()
	wantNear(t, g, "risk_reserve", valueOf(g, "simulation.y2030.funded.market.p5")*valueOf(g, "gasb67.net_liability")+valueOf(g, "projection.y2030.adequacy.needed"), 0.5)
	wantNear(t, g, "projection.y2027.contribution.amortization", valueOf(g, "projection.y2027.liability.unfunded")/5, 0.5)
}

func TestARuleThatCannotReachSaysSo(t *testing.T) {
	t.Parallel()
	ruledCity(t, "[rules.\"liability.active\"]\nformula = \"builtin * 1.02\"\nreason = \"r\"\n").
		clean(`^rules.toml:2: the rule for liability.active changes liability.total in this valuation, but not where`)
	e := ruledCity(t, "[rules.\"contribution.total\"]\nformula = \"builtin + 1% * census.in_pay.benefit\"\nreason = \"r\"\n")
	e.clean(`^rules.toml:2: the rule for contribution.total uses census.in_pay.benefit, which the projection does not calculate`)
	e.edit("rules.toml", "census", "top.census").clean()
	ruledCity(t, "[rules.\"assets.market\"]\nvalue = 70000000\nreason = \"r\"\n").clean(`^rules.toml:2: the rule for assets.market does not change the statement's`)
}

func TestALoadIsNotTakenToBeInHistoryUnasked(t *testing.T) {
	t.Parallel()
	const load = "\"liability.total\"]\nformula = \"builtin * 1.02\"\nreason = \"r\"\n"
	e := agreeingPlan(t).write("history/a.csv", "figure,2019\nassets.market,1000\nliability.total,1200\nnormal_cost.gross,50\n")
	e.write("rules.toml", "[rules."+load).clean(`^rules.toml:1: history gives prior.liability.total, which is taken to follow`)
	e.write("rules.toml", "[rules."+load+"[prior.rules."+load).clean()
}

func TestTheFundReceivesWhatARuleHasMembersPay(t *testing.T) {
	t.Parallel()
	g, plain := ruledCity(t, "[rules.\"normal_cost.member\"]\nformula = \"builtin + 2% * census.payroll\"\nreason = \"r\"\n").figures(pipeline.Options{}), unruled(t)
	wantNear(t, g, "projection.y2027.statement.member", valueOf(plain, "projection.y2027.statement.member")+0.02*valueOf(g, "census.payroll")*math.Sqrt(1.07), 2)
	// The employer pays that much less, so the fund is the same.
	wantNear(t, g, "projection.y2035.assets.market", valueOf(plain, "projection.y2035.assets.market"), 20)
}

func TestACollarOnTheRate(t *testing.T) {
	t.Parallel()
	g := recipe(t, "A collar on the rate").write("history/paid.csv", "figure,2025,2024\ncontribution.rate,,12%\n").figures(pipeline.Options{})
	// From 12%, the rate can rise by only half a point a year, toward the 17% that the policy asks.
	for id, want := range map[figure.ID]float64{"prior.": 0.125, "": 0.13, "projection.y2027.": 0.135, "projection.y2030.": 0.15} {
		wantNear(t, g, id+"contribution.rate", want, 0)
	}
}

func TestFaultyRulesAreReportedWithTheirLines(t *testing.T) {
	t.Parallel()
	const reason, own = "\nreason = \"r\"\n", "\nlabel = \"L\"\nunit = \"dollars\"\n"
	for rules, want := range map[string]string{
		"[rules.\"contribution.totl\"]\nformula = \"builtin\"" + reason:                          `error rules.toml:1: the rule replaces the unknown id contribution.totl\s+Did you mean contribution.total`,
		"[rules.\"contribution.total\"]\nformula = \"builtin + assets.markt\"" + reason:          `error rules.toml:2: .* unknown id assets.markt\s+Did you mean assets.market`,
		"[rules.\"contribution.total\"]\nformula = \"prior.contribution.total\"" + reason:        `error rules.toml:2: .* prior.contribution.total\s+Add a row for contribution.total`,
		"[rules.\"contribution.total\"]\nformula = \"contribution.total + 1\"" + reason:          `error rules.toml:2: .* cycle: contribution.total -> contribution.total\s+Write builtin`,
		"[rules.\"assets.actuarial\"]\nformula = \"liability.unfunded\"" + reason:                `error rules.toml:2: .* cycle: assets.actuarial -> liability.unfunded -> assets.actuarial`,
		"[rules.a]\nformula = \"b\"" + own + "[rules.b]\nformula = \"a\"" + own:                  `error rules.toml:2: .* cycle: a -> b -> a`,
		"[rules.\"contribution.total\"]\nformula = \"builtin / 0\"" + reason:                     `error rules.toml:2: .* gives no value`,
		"[rules.\"contribution.total\"]\nformula = \"maxx(1, 2)\"" + reason:                      `error rules.toml:2: unknown function maxx`,
		"[rules.\"contribution.total\"]\nformula = \"builtin\"\n":                                `error rules.toml:1: .* has no reason`,
		"[rules.\"contribution.total\"]\nformula = \"1\"" + own:                                  `error rules.toml:1: contribution.total is a built-in figure`,
		"[rules.\"contribution.total\"]\nformula = \"1\"\nvalue = 1" + reason:                    `error rules.toml:1: .* both a formula and a value`,
		"[rules.\"contribution.total\"]\nvalue = \"5%\"" + reason:                                `error rules.toml:2: .* written as a percentage`,
		"[rules.\"funded.market\"]\nvalue = 80" + reason:                                         `error rules.toml:2: .* would be 8000%`,
		"[rules.contribution.total]\nformula = \"builtin\"" + reason:                             `error rules.toml:1: .* needs quotes\s+Write \[rules."contribution.total"\]`,
		"[rules.\"check.interest.stated\"]\nformula = \"0\"" + reason:                            `error rules.toml:1: .* would replace a check`,
		"[rules.\"assumption.interest\"]\nformula = \"6%\"" + reason:                             `error rules.toml:1: .* is a setting\s+Change it at valuation.toml:3`,
		"[rules.\"liability.interest\"]\nformula = \"6%\"" + reason:                              `error rules.toml:1: .* already been valued`,
		"[rules.\"prior.assets.market\"]\nvalue = 1" + reason:                                    `error rules.toml:1: .* earlier year`,
		"[basis.b]\n[rules.\"b.contribution.total\"]\nvalue = 1" + reason:                        `error rules.toml:2: .* another basis`,
		"[rules.\"assets.restarted\"]\nformula = \"1\"" + own:                                    `error rules.toml:1: .* needs a reason`,
		"[rules.\"lottery.offset\"]\nvalue = 1" + reason:                                         `warning rules.toml:1: this rule is not used`,
		"[prior.rules.\"assets.market\"]\nvalue = 1" + reason:                                    `warning rules.toml:1: this rule is not used`,
		"[rules.\"contribution.total\"]\nformula = \"18%\"" + reason:                             `warning rules.toml:2: .* takes 18% as an amount in dollars`,
		"[rules.\"contribution.total\"]\nformula = \"max(builtin, 18%)\"" + reason:               `warning rules.toml:2: .* takes 18% as an amount in dollars`,
		"[rules.\"contribution.total\"]\nformula = \"if(funded.actuarial < 80, 1, 2)\"" + reason: `warning rules.toml:2: .* takes 80 as 8000%`,
		"[rules.\"liability.unfunded\"]\nformula = \"builtin - 5\"" + reason:                     `warning rules.toml:2: .* the contribution is not calculated from`,
		"[rules.\"percent.total\"]\nformula = \"max(builtin, 20%)\"" + reason:                    `warning rules.toml:2: .* the contribution is not calculated from`,
		"[funding.layers]\n[rules.\"amortization.years\"]\nformula = \"1\"" + reason:             `error rules.toml:2: .* each layer has a period`,
		"[rules.spare]\nformula = \"1\"" + own:                                                   `warning rules.toml:1: nothing uses the rule for spare`,
		"[rules.\"statement.net\"]\nvalue = 9" + reason + "[rules.spare]\nformula = \"1\"" + own: `warning rules.toml:4: nothing uses`,
	} {
		e := agreeingPlan(t).write("rules.toml", rules)
		result, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{})
		got := "warning " + strings.Join(result.Warnings, "\n")
		if err != nil {
			got = "error " + err.Error()
		}
		if !regexp.MustCompile("^" + want).MatchString(got) {
			t.Errorf("%s\ngives %s\nwant  %s", rules, got, want)
		}
	}
}

func TestChecksStillApplyUnderARule(t *testing.T) {
	t.Parallel()
	plainPlan(t).write("history/assets.csv", "figure,2019\nassets.market,1000\n").
		write("rules.toml", "[rules.\"assets.net\"]\nformula = \"builtin + 1\"\nreason = \"r\"\n").wantFailure("reconciliation")
}
