package pipeline

import (
	"errors"
	"io/fs"
	"math/bits"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/plaintext"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/templates"
)

// composedWithout composes a calculated valuation again, with sections omitted.
func composedWithout(t *testing.T, whole *run, ids ...string) (*run, error) {
	r, p := *whole, *whole.plan
	r.plan, p.Report.Omit = &p, &[]plan.Text{}
	for _, id := range ids {
		*p.Report.Omit = append(*p.Report.Omit, plan.Text{Text: id, At: plan.Position{File: "valuation.toml", Line: 9}})
	}
	err := r.compose(t.Context())
	if errors.Is(err, ErrCheckFailed) { // a thinned census does not agree with the rest
		err = nil
	}
	return &r, err
}

var (
	brokenProse = regexp.MustCompile(`\(\)| [.,;]( |$)|,[,.]|^[.,;]|the workbook's ([^EC“]|$)`)
	citation    = regexp.MustCompile(`(?:Exhibit|Chart) ([A-Z]+-[A-Z0-9]+)|\b([A-Z]+-[A-Z0-9]+)\(`)
)

// wantNothingDangling follows every link and line reference of what is printed.
func wantNothingDangling(t *testing.T, what string, d *document.Document) {
	t.Helper()
	printed, ids, labels := d.WithoutOmitted(), map[string]bool{"": true}, map[string]bool{}
	for _, section := range printed.Sections {
		ids[section.ID] = true
	}
	for _, e := range printed.Exhibits() {
		ids[e.ID], labels[e.Label] = true, true
	}
	check := func(text string) {
		for _, cited := range citation.FindAllStringSubmatch(strings.ReplaceAll(text, "workbook's Exhibit", ""), -1) {
			if !labels[cited[1]+cited[2]] {
				t.Errorf("%s: %q cites what is not printed", what, text)
			}
		}
	}
	for _, e := range printed.Exhibits() {
		for _, row := range e.Rows {
			check(row.Reference)
		}
		for _, note := range e.Notes {
			check(note.Text)
		}
	}
	for _, section := range printed.Sections {
		for _, block := range section.Blocks {
			if p, ok := block.(*document.Paragraph); ok {
				if brokenProse.MatchString(p.Text()) || slices.ContainsFunc(p.Spans, func(s document.Span) bool { return !ids[s.Link] }) {
					t.Errorf("%s: %q is broken, or links to what is not printed", what, p.Text())
				}
			}
		}
	}
}

func exhibitIDs(d *document.Document) (ids []string) {
	for _, e := range d.Exhibits() {
		ids = append(ids, e.ID)
	}
	return slices.Sorted(slices.Values(ids))
}

func sectionIDs(d *document.Document) (ids []string) {
	for _, section := range d.Sections {
		ids = append(ids, section.ID)
	}
	return ids
}

func printedText(d *document.Document) string {
	return strings.Join(strings.Fields(plaintext.Document(d.WithoutOmitted(), false)), " ")
}

// subsets gives a few choices in which each item is taken while each other is not, since every item is in
// a different three of the seven. make sweep also takes each alone.
func subsets(all []string) [][]string {
	const sets, each = 7, 3
	choices, next := make([][]string, sets), 0
	for mask := range uint(1 << sets) {
		if bits.OnesCount(mask) != each || next == len(all) {
			continue
		}
		for set := range sets {
			if mask>>set&1 == 1 {
				choices[set] = append(choices[set], all[next])
			}
		}
		next++
	}
	if *everyExample {
		choices = slices.AppendSeq(choices, slices.Chunk(all, 1))
	}
	return slices.DeleteFunc(choices, func(choice []string) bool { return choice == nil })
}

func TestAnySectionCanBeOmitted(t *testing.T) {
	t.Parallel()
	names := []string{"city", "tallahassee-2016"}
	if *everyExample {
		names = append(Examples(), "city")
	}
	for _, name := range names {
		whole := example(t, name)
		all := sectionIDs(whole.report)
		choices := [][]string{all, {"assets", "liabilities", "experience"}}
		if name == "city" || *everyExample {
			choices = append(choices, subsets(all)...)
		}
		for _, omit := range choices {
			r, err := composedWithout(t, whole, omit...)
			must(t, err)
			what := name + " without " + strings.Join(omit, ", ")
			wantNothingDangling(t, what, r.report)
			if slices.ContainsFunc(sectionIDs(r.report.WithoutOmitted()), func(id string) bool { return slices.Contains(omit, id) }) {
				t.Errorf("%s still prints it", what)
			}
			// A chart that stood aside for an earlier one is drawn when that one is omitted.
			exhibits := slices.DeleteFunc(exhibitIDs(r.report), func(id string) bool {
				return slices.ContainsFunc(whole.report.Undrawn(), func(chart *document.Exhibit) bool { return chart.ID == id })
			})
			if !slices.Equal(exhibits, exhibitIDs(whole.report)) || !slices.Equal(r.report.Figures.IDs(), whole.report.Figures.IDs()) {
				t.Errorf("%s has other exhibits or figures for the workbook", what)
			}
		}
	}
}

func TestOmittingASectionOmitsEachGroupsPartOfIt(t *testing.T) {
	t.Parallel()
	whole := example(t, "tallahassee-2016")
	r, err := composedWithout(t, whole, "experience", "assumptions", "cost_group_police_group")
	must(t, err)
	const gone, kept = "cost_group_general_experience", "cost_group_general_contribution"
	printed := exhibitIDs(r.report.WithoutOmitted())
	if slices.ContainsFunc(printed, func(id string) bool { return strings.HasPrefix(id, gone) }) || !slices.Contains(printed, kept) || !slices.Contains(sectionIDs(r.report), gone) {
		t.Errorf("the report prints %v, of the sections %v", printed, sectionIDs(r.report))
	}
}

func TestTheReportSpeaksOnlyOfSectionsThatItPrints(t *testing.T) {
	t.Parallel()
	for name, claims := range map[string][]string{
		"tallahassee-2016": {"Each group also has a section of its own"},
		"city":             {"that this report sets out", "with its appendix of disclosures", "The appendix of disclosures gives", "The sections after these"},
	} {
		whole := example(t, name)
		r, err := composedWithout(t, whole, "group", "provisions", "disclosures")
		must(t, err)
		for _, claim := range claims {
			if !strings.Contains(printedText(whole.report), claim) || strings.Contains(printedText(r.report), claim) {
				t.Errorf("%s: %q does not follow the sections that are printed", name, claim)
			}
		}
	}
}

func TestOmissionsThatDeserveAWord(t *testing.T) {
	t.Parallel()
	city := *example(t, "city")
	_, err := composedWithout(t, &city, "membrship")
	expectText(t, "the error", err.Error(), `valuation.toml:9: "membrship" is not the id of a section`, "Did you mean membership?", "Choose from: letter, trustees, ")

	final := *city.plan
	city.plan, final.Report.Final = &final, true
	r, err := composedWithout(t, &city, "letter", "disclosures", "eri")
	must(t, err)
	expectText(t, "the warnings", strings.Join(r.warnings, "\n"), "final, and leaves out the letter", "final, and leaves out the disclosures", "this report has no section eri")
}

func TestAnyIncludeCanBeDeleted(t *testing.T) {
	t.Parallel()
	cases := [][2]string{{"city", "report"}}
	if *everyExample {
		cases = append(cases, [2]string{"tpaf-2017", "report"}, [2]string{"texas-trs-2024", "report"}, [2]string{"tpaf-2010", "report"}, [2]string{"waltham-2017", "report"},
			[2]string{"tallahassee-2016", "cost_groups"}, [2]string{"tallahassee-2016", "cost_group"}, [2]string{"florida-frs-2022", "cost_groups"})
	}
	for _, c := range cases {
		whole := *example(t, c[0])
		source := whole.dir
		whole.dir = t.TempDir()
		_ = os.CopyFS(whole.dir+"/templates", os.DirFS(source+"/templates")) // an example need not have any
		text, err := fs.ReadFile(templates.Files, c[1]+templateExtension)
		must(t, err)
		for _, lines := range subsets(regexp.MustCompile(`(?m)^@include.*\n`).FindAllString(string(text), -1)) {
			line, short := strings.Join(lines, ""), string(text)
			for _, deleted := range lines {
				short = strings.ReplaceAll(short, deleted, "")
			}
			must(t, os.MkdirAll(whole.dir+"/templates", 0o777))
			writeFile(t, whole.dir, "templates/"+c[1]+templateExtension, short)
			if r, err := composedWithout(t, &whole); err != nil {
				t.Errorf("%s without %s%v", c[0], line, err)
			} else {
				wantNothingDangling(t, c[0]+" without "+line, r.report)
			}
		}
	}
}
