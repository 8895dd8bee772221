package pipeline

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/templates"
)

func writeFile(t *testing.T, dir, name, text string) {
	t.Helper()
	path := filepath.Join(dir, name)
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

// ownFigures tells the figures that a plan's rules define, and the inputs that they read.
func ownFigures(t *testing.T, r *run) func(figure.ID) bool {
	rules := slices.Clone(r.plan.Rules)
	for _, each := range r.funded {
		rules = append(rules, each.plan.Rules...)
	}
	defined, read := map[figure.ID]bool{}, map[figure.ID]bool{}
	for _, rule := range rules {
		defined[figure.ID(rule.Name)] = defined[figure.ID(rule.Name)] || rule.Defines()
		if rule.Formula.Text != "" {
			parsed, err := formula.Parse(rule.Formula.Text)
			must(t, err)
			for _, name := range parsed.Names() {
				for _, id := range r.figures.Unprefixed(figure.ID(name)) {
					read[id] = true
				}
			}
		}
	}
	return func(id figure.ID) bool {
		f := r.figures.Figure(id)
		return slices.ContainsFunc(r.figures.Unprefixed(id), func(id figure.ID) bool { return defined[id] || read[id] && f != nil && f.Kind == figure.Input })
	}
}

func TestEveryFigureIsAmongTheIDsThatAPlanCouldHave(t *testing.T) {
	eachExample(t, func(t *testing.T, r *run) {
		// Most ids come again in every year, basis and group, and matching one to the patterns is slow.
		own, foreseen := ownFigures(t, r), map[figure.ID]bool{}
		for _, id := range r.figures.IDs() {
			spellings := r.figures.Unprefixed(id)
			bare := spellings[len(spellings)-1]
			if foreseen[bare] = foreseen[bare] || r.figures.Foreseen(bare); !foreseen[bare] && !r.figures.Foreseen(id) && !own(id) {
				t.Errorf("sections/ids lacks %s", id)
			}
		}
	})
}

// A build reports only the conditions that it reaches. This reads them all.
func TestBuiltInConditionsNameIDsThatAPlanCouldHave(t *testing.T) {
	g, directive := example(t, "starter").figures, regexp.MustCompile(`(?m)^@(?:if|for \w+ in) (.*)$`)
	must(t, fs.WalkDir(templates.Files, ".", func(name string, _ fs.DirEntry, _ error) error {
		text, _ := fs.ReadFile(templates.Files, name) // a folder has none
		for _, match := range directive.FindAllStringSubmatch(string(text), -1) {
			condition, err := formula.Parse(strings.ReplaceAll(match[1], "$", "VARIABLE"))
			must(t, err)
			for _, id := range condition.Names() {
				if !strings.Contains(id, "VARIABLE") && !strings.HasPrefix(id, "report.has.") && !g.Foreseen(figure.ID(id)) {
					t.Errorf("%s asks for %s", name, id)
				}
			}
		}
		return nil
	}))
}

func TestAConditionThatCanNeverHoldIsReported(t *testing.T) {
	base := example(t, "jrs-2010")
	for lines, want := range map[string]string{
		"@if percent.totl\nx\n@end":                                           `:2: no plan has the id percent.totl, .*\s+Did you mean percent.total\?`,
		"@if lottery.offset and lottery.ofset\nx\n@end":                       `:2: .* lottery.ofset, .*\s+Did you mean lottery.offset\?`,
		"@if not prior.assets.markt\nx\n@end":                                 `:2: .*Did you mean prior.assets.market\?`,
		"@if befor.liability.total\nx\n@end":                                  `:2: .*Did you mean before.liability.total\?`,
		"@for y in solvency.yeers\nx\n@end":                                   `:2: .*Did you mean solvency.years\?`,
		"@for y in years.1\n@if $y.funded.markt\nx\n@end\n@end":               `:3: .*Did you mean funded.market\?`,
		"@exhibit own | Own\n? Offset | lottery.ofset\n@end":                  `:3: .*Did you mean lottery.offset\?`,
		"@if layer.experiance.y2026.balance\nx\n@end":                         `:2: no plan has the id layer.experiance`, //nolint:misspell // the fault under test
		"@if sensitivity.interest_low.liability.total\nx\n@end":               `:2: no plan has the id sensitivity.interest_low`,
		"@if account.investment_income.investment_incom\nx\n@end":             `:2: this plan has no .*\s+Did you mean account.investment_income.investment_income\?`,
		"@if liabilities == \"importd\"\nx\n@end":                             `:2: liabilities is "imported", .*\s+Did you mean "imported"\?`, //nolint:misspell // the fault under test
		"@if liabilities == \"engine\" or liability.active.military\nx\n@end": "",
		"@if lottery.offset or projection.y2030.unmet\nx\n@end":               "",
		"@if proposal.contribution.total\nx\n@end":                            "",
		"@if own\n@figure own | dollars | Own | 1\n@end":                      "",
		"@exhibit own | Own\n? Fund | prior2.medical.net\n@end\n":             "",
	} {
		r := newRun(t.TempDir(), Options{})
		writeFile(t, r.dir, "templates/additions/own.tmpl", "@at report.end\n"+lines+"\n@end\n")
		r.plan, r.source, r.figures = base.plan, base.source, base.figures
		must(t, r.compose(t.Context()))
		var got string
		for _, warning := range r.warnings {
			if rest, own := strings.CutPrefix(warning, "templates/additions/own.tmpl"); own {
				got += rest
			}
		}
		if (got == "") != (want == "") || !regexp.MustCompile("(?s)^"+want).MatchString(got) {
			t.Errorf("%s\nwarns %q, want %q", lines, got, want)
		}
	}
}
