package terms

import (
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
)

// table reads lines of KEY = VALUE.
func table(lines string) map[string]plan.Text {
	t := map[string]plan.Text{}
	for i, line := range strings.Split(lines, "\n") {
		if key, value, ok := strings.Cut(line, " = "); ok {
			t[key] = plan.Text{Text: value, At: plan.Position{File: "valuation.toml", Line: i + 1}}
		}
	}
	return t
}

func planWith(renamings, entries string) *plan.Plan {
	return &plan.Plan{Settings: plan.Settings{Terms: table(renamings), Glossary: table(entries)}}
}

func termsOf(t *testing.T, p *plan.Plan) *Terms {
	t.Helper()
	own, err := Of(p)
	if err != nil {
		t.Fatal(err)
	}
	return own
}

func TestRenaming(t *testing.T) {
	for _, c := range []struct{ renamings, text, want string }{
		{"normal cost = annual cost", "Normal cost, a normal cost, the Normal Cost, NORMAL COST, normal costs", "Annual cost, an annual cost, the Annual Cost, ANNUAL COST, annual costs"},
		{"Normal cost = Annual cost", "Normal cost. The normal cost", "Annual cost. The annual cost"},
		{"normal cost = annual cost", "A normal cost. Appendix A normal cost", "An annual cost. Appendix A annual cost"},
		{"normal cost = annual cost", "the normal cost contribution, by the entry age normal cost method", "the annual cost contribution, by the entry age normal cost method"},
		{"unfunded actuarial accrued liability = UAAL", "An unfunded liability, an unfunded actuarial accrued liability, the actuarial accrued liability", "A UAAL, a UAAL, the actuarial accrued liability"},
		{"unfunded liability = shortfall\nunfunded actuarial accrued liability = funding shortfall", "an unfunded liability, an unfunded actuarial accrued liability", "a shortfall, a funding shortfall"},
		{"accrued liability = past service liability", "Unfunded actuarial accrued liability; accrued liabilities", "Unfunded past service liability; past service liabilities"},
		{"net pension liability = NPL", "a net pension liability", "an NPL"},
		{"liability = obligation", "a liability, the net pension liability", "an obligation, the net pension liability"},
		{"actuarial value of assets = smoothed value of the fund", "two actuarial values of assets", "two smoothed values of the fund"},
		{"member = participant", "A member's members' pay. Remember membership", "A participant's participants' pay. Remember membership"},
		{"member = person\nmembers = people", "a member, the members' pay", "a person, the people's pay"},
		{"member = participant", "normal_cost.member, member.csv, member_id, https://x.org/member, member@x.org", "normal_cost.member, member.csv, member_id, https://x.org/member, member@x.org"},
		{"employer = State", "Employer normal cost, an employer", "State normal cost, a State"},
		{"board = committee", "The board and the Accounting Standards Board", "The committee and the Accounting Standards Board"},
		{"DROP = BackDROP", "a drop in DROP", "a drop in BackDROP"},
		{"gain = loss\nloss = gain", "gain, loss", "loss, gain"},
		{"normal cost = plan normal cost", "normal cost, plan normal cost", "plan normal cost, plan normal cost"},
		{"tier = échelon", "Tier 1", "Échelon 1"},
	} {
		if got := termsOf(t, planWith(c.renamings, "")).Text(c.text); got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", c.renamings, got, c.want)
		}
	}
}

func TestATermIsRenamedAcrossStyles(t *testing.T) {
	got := termsOf(t, planWith("normal cost = annual charge", "")).spans([]document.Span{{Text: "a "}, {Text: "normal", Bold: true}, {Text: " cost"}, {Text: "1", Mark: true}, {Text: " of"}})
	want := []document.Span{{Text: "an "}, {Text: "annual charge", Bold: true}, {}, {Text: "1", Mark: true}, {Text: " of"}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestTheFoldersOwnNamesStay(t *testing.T) {
	p := planWith("member = participant\ninterest = return\npension fund = trust", "")
	p.Identity.Name = "Police Pension Fund"
	p.Employers = []plan.Employer{{Name: "Member districts"}, {Name: "Interest"}, {Name: "Member districts: other members"}}
	own := termsOf(t, p)
	b := figure.NewBuilder()
	for id, label := range map[figure.ID]string{"a": "Member districts: member contributions", "b": "Interest: payroll", "c": "Interest on the pension fund", "d": "Member districts: other members"} {
		b.Year(0).Dollars(id, label, "1")
	}
	g, err := b.Graph()
	if err != nil {
		t.Fatal(err)
	}
	renamed := own.Graph(own.Shield(g))
	for id, want := range map[figure.ID]string{"a": "Member districts: participant contributions", "b": "Interest: payroll", "c": "Return on the trust", "d": "Member districts: other members"} {
		if got := renamed.Figure(id).Label; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := g.Figure("c").Label; got != "Interest on the pension fund" {
		t.Errorf("the first graph now has %q", got)
	}
	if got := own.Text("The Police Pension Fund is a pension fund."); got != "The Police Pension Fund is a trust." {
		t.Error(got)
	}
}

func saying(text string) document.Section {
	return document.Section{Blocks: []document.Block{&document.Paragraph{Spans: []document.Span{{Text: text}}}}}
}

func glossaryOf(own *Terms, sections ...document.Section) (names []string, text string) {
	for _, block := range own.Apply(append(sections, document.Section{Blocks: []document.Block{&document.Glossary{}}}))[len(sections)].Blocks {
		p := block.(*document.Paragraph)
		names, text = append(names, p.Spans[0].Text), text+p.Text()+"\n"
	}
	return names, text
}

func TestTheGlossaryHoldsOnlyWhatIsPrinted(t *testing.T) {
	omitted, technical := saying("The corridor"), saying("The tier")
	omitted.Omitted, technical.Technical = true, true
	own := termsOf(t, planWith("normal cost = service cost", "census = \nService cost = Our words.\nrebate = Money back.\nlottery = A game."))
	names, text := glossaryOf(own, saying("The unfunded liability, normal costs, layers, census, rebates, a drop"), omitted, technical)
	if want := []string{"Layer.", "Rebate.", "Service cost.", "Unfunded liability."}; !slices.Equal(names, want) || !strings.Contains(text, "Service cost. Our words.\n") {
		t.Errorf("got\n%s", text)
	}
	if got := own.Unused(func(diag.Position) bool { return false }); len(got) != 1 || !strings.Contains(got.Error(), `valuation.toml:4: "lottery"`) {
		t.Error(got)
	}
}

func TestDefinitionsUseTheNewNames(t *testing.T) {
	_, text := glossaryOf(termsOf(t, planWith("actuarial accrued liability = past service liability", "")), saying("Funded ratio"))
	if !strings.HasPrefix(text, "Funded ratio. The assets divided by the past service liability.") {
		t.Error(text)
	}
}

func TestEveryNameInTheVocabularyFindsItsOwnEntry(t *testing.T) {
	for _, each := range vocabulary() {
		for _, name := range slices.Concat(each.names, each.signs) {
			if names, text := glossaryOf(termsOf(t, planWith("", "")), saying(name)); len(names) != 1 || !strings.Contains(text, each.meaning) || !strings.HasSuffix(each.meaning, ".") {
				t.Errorf("%s gives\n%s", name, text)
			}
		}
	}
}

func TestLinesThatChangeNothingAreReported(t *testing.T) {
	p := planWith("normal cots = x\ncorridor = band\nwidget = gadget\nlayer = base", "")
	p.Bases = []plan.Basis{{Settings: planWith("\n\n\n\ntier = class", "").Settings}}
	own := termsOf(t, p)
	own.Apply([]document.Section{saying("A layer")})
	all, shared := own.Unused(func(diag.Position) bool { return false }), own.Unused(func(diag.Position) bool { return true })
	for _, want := range []string{`:1: "normal cots" is not a term`, `Did you mean "normal cost"?`, `:2: this report does not use the term "corridor"`, `:3: "widget" is not a term`, `:5: "tier" is not used`} {
		if !strings.Contains(all.Error(), want) {
			t.Errorf("no %s in\n%s", want, all)
		}
	}
	if len(all) != 4 || len(shared) != 2 {
		t.Errorf("got\n%s\nand, when shared,\n%s", all, shared)
	}
}

func TestBadLinesAreRefused(t *testing.T) {
	for lines, want := range map[string]string{
		"layer = ":                            `:1: "layer" has no new name`,
		" = base":                             "is not a term",
		"layer = base\nLayer = slice":         "is also under [terms] at valuation.toml:2",
		"layer = " + strings.Repeat("a", 101): "too long",
	} {
		if _, err := Of(planWith(lines, "")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", lines, err, want)
		}
	}
}
