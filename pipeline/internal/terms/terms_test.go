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
		{"member = participant", "To the members of the Board: a Board member, a member of the American Academy, the members of the plan", "To the members of the Board: a Board member, a member of the American Academy, the participants of the plan"},
		{"pay = salary", "The employer is to pay 5% of pay, and pays it. Members pay less. Members in pay; a rise in pay; members' pay", "The employer is to pay 5% of salary, and pays it. Members pay less. Members in pay; a rise in salary; members' salary"},
		{"return = yield\ninterest = growth", "those who return; the return; a conflict of interest; interest", "those who return; the yield; a conflict of interest; growth"},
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

func shieldedGraph(t *testing.T, own *Terms, define func(*figure.Scope)) *figure.Graph {
	t.Helper()
	b := figure.NewBuilder()
	define(b.Year(0))
	g, err := b.Graph()
	if err != nil {
		t.Fatal(err)
	}
	return own.Shield(g)
}

func TestTheUsersSentencesStayHoweverTheyAreSet(t *testing.T) {
	p := planWith("member = participant", "")
	p.Disclosures.Opinion.Model = "  We tested sample\n  members.\n\n  each member was traced"
	p.Disclosures.Schedule = &plan.ContributionNotes{Mortality: "By member class."}
	p.Labels = table("rate = Member rate, in percent\nveteran = is a founding member")
	p.Wording = table("extra = {rate} for each member in service.")
	for text, want := range map[string]string{
		"We tested sample members.":                  "We tested sample members.",
		"each member was traced.":                    "each member was traced.",
		"By member class":                            "By member class",
		"the member rate times the member's pay":     "the member rate times the participant's pay",
		"if the member is not a founding member":     "if the participant is not a founding member",
		"5% for each member in service, to a member": "5% for each member in service, to a participant",
	} {
		own := termsOf(t, p)
		word, _ := shieldedGraph(t, own, func(s *figure.Scope) { s.Word("said", text) }).Word("said")
		if got := own.Text(word); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOnlyThePlansOwnLabelsInHistoryStay(t *testing.T) {
	p := planWith("member = participant", "")
	row := func(line int) plan.Number {
		return plan.Number{At: plan.Position{File: "history/funding.csv", Line: line}}
	}
	p.Entries = []plan.Entry{{YearsAgo: 1, Label: "Deferred members", Number: row(2)}, {YearsAgo: 1, Label: "Member rebates", Number: row(3)}}
	own := termsOf(t, p)
	g := own.Graph(shieldedGraph(t, own, func(s *figure.Scope) {
		s.Dollars("deferred", "Deferred members", "1")
		s.Input("last_deferred", "Deferred members", figure.Dollars, row(2))
		s.Input("last_rebates", "Member rebates", figure.Dollars, row(3))
	}))
	for id, want := range map[figure.ID]string{"deferred": "Deferred participants", "last_deferred": "Deferred participants", "last_rebates": "Member rebates"} {
		if got := g.Figure(id).Label; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestGASBsCaptionsChangeOnlyByTheirOwnLines(t *testing.T) {
	own := termsOf(t, planWith("employer = agency\nmember = participant\ninterest = return\nnet pension liability = NPL\nContributions—member = Contributions—employee\nbenefit terms = rules", ""))
	labels := func(section, id string) (got []string) {
		e := &document.Exhibit{ID: id, Notes: []document.Note{{Text: "Each employer"}}}
		for _, label := range []string{"Contributions—employer", "Contributions—member", "Member contributions", "Interest", "Net pension liability—ending"} {
			e.Rows = append(e.Rows, document.Row{Label: label})
		}
		e = own.Apply([]document.Section{{ID: section, Blocks: []document.Block{e}}})[0].Blocks[0].(*document.Exhibit)
		for _, row := range e.Rows {
			got = append(got, row.Label)
		}
		return append(got, e.Notes[0].Text)
	}
	kept := []string{"Contributions—employer", "Contributions—employee", "Member contributions", "Interest", "NPL—ending", "Each agency"}
	for _, place := range [][2]string{{"accounting", "gasb67_changes"}, {"fire", "cost_group_fire_gasb68_expense"}, {"employer_schedules", "employer_city"}} {
		if got := labels(place[0], place[1]); !slices.Equal(got, kept) {
			t.Errorf("%s has %q", place[1], got)
		}
	}
	if got := own.Unused(func(diag.Position) bool { return false }).Error(); !strings.Contains(got, `"interest"`) {
		t.Errorf("a line that reaches only captions draws no warning: %s", got)
	}
	if got := labels("assets", "employer_rates"); got[0] != "Contributions—agency" || got[3] != "Return" {
		t.Errorf("another exhibit has %q", got)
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
