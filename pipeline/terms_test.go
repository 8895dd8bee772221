package pipeline

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/explain"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// wordsOfBuild gives the text of each output but the PDF, which prints the same document.
func wordsOfBuild(t *testing.T, dir string) map[string]string {
	t.Helper()
	out := filepath.Join(dir, "out")
	texts := map[string]string{pageFile: textOf(t, out, pageFile)}
	exhibits, err := fs.Glob(os.DirFS(out), exhibitsDir+"*")
	must(t, err)
	for _, name := range exhibits {
		texts[exhibitsDir] += textOf(t, out, name)
	}
	book := []byte(textOf(t, out, workbookFile))
	parts, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	must(t, err)
	for _, part := range parts.File {
		file, err := part.Open()
		must(t, err)
		content, err := io.ReadAll(file)
		must(t, err)
		texts[workbookFile] += string(content)
	}
	return texts
}

func TestOneSettingRenamesATermInEveryOutput(t *testing.T) {
	t.Parallel()
	dir := quickCity(t)
	changeSettings(t, dir, `plan.name = "Funded Ratio Plan"`, `terms."unfunded actuarial accrued liability" = "funding shortfall"`,
		`terms."funded ratio" = "coverage"`, `terms."actuarial accrued liability" = "past service cost"`, `terms."net pension obligation" = "debt"`)
	result, err := Build(t.Context(), dir, Options{})
	must(t, err)
	if warnings := strings.Join(result.Warnings, "\n"); !regexp.MustCompile(`\.toml:\d+: this report does not use the term "net pension obligation"`).MatchString(warnings) {
		t.Errorf("warnings: %s", warnings)
	}
	// The firm's own sentences, such as its statement on the funded ratio, stay as they were typed.
	former := regexp.MustCompile(`.{0,40}(?:[Aa]ccrued liabilit|[Uu]nfunded liabilit|Funded ratio|an funding|[\x{FDD0}\x{FDD1}]).{0,40}`)
	for name, text := range wordsOfBuild(t, dir) {
		const opinion = "the policy pays off the unfunded liability"
		if name != exhibitsDir && !strings.Contains(text, opinion) {
			t.Errorf("%s rewords the actuary's opinion", name)
		}
		if found := former.FindAllString(strings.ReplaceAll(text, opinion, ""), 5); found != nil {
			t.Errorf("%s still has %q", name, found)
		}
		points := " pts"
		if name == workbookFile {
			points = " points"
		}
		for _, want := range []string{"Funding shortfall", "Past service cost", "Coverage", points} {
			if !strings.Contains(text, want) {
				t.Errorf("%s lacks %q", name, want)
			}
		}
		if name == exhibitsDir {
			continue
		}
		if !strings.Contains(text, "Funded Ratio Plan") || strings.Contains(text, "Coverage Plan") {
			t.Errorf("%s renames the plan", name)
		}
		if !strings.Contains(text, "The assets divided by the past service cost") || strings.Contains(text, "The accounting name for") {
			t.Errorf("the glossary in %s is not this report's", name)
		}
	}
}

func TestATraceGivesAChangeInPoints(t *testing.T) {
	t.Parallel()
	r := example(t, "tpaf-2017")
	report, err := figurefile.Decode(figurefile.Name, []byte(textOf(t, r.outDir(), figurefile.Name)))
	must(t, err)
	text, err := explain.NewReport(report).Explain("change.funded.market", explain.Options{Depth: 1})
	if must(t, err); !strings.Contains(text, "(2.15 pts)") || !strings.Contains(text, "38.86%") {
		t.Error(text)
	}
}

func TestAChangeInAPercentageIsInPoints(t *testing.T) {
	t.Parallel()
	for _, exhibit := range example(t, "tpaf-2017").report.Exhibits() {
		for _, row := range exhibit.Rows {
			// The published ratios at market value are 38.86% and 41.01%.
			if exhibit.ID == "summary_funded" && row.Cell(0).Figure == "funded.market" {
				if got := row.Cell(3).Text; got != "(2.15 pts)" {
					t.Errorf("the change is %s", got)
				}
				return
			}
		}
	}
	t.Error("the funded ratio is not shown")
}

func TestAFoldersOwnGlossaryAndItsFirmsTerms(t *testing.T) {
	t.Parallel()
	dir, firm := quickCity(t), t.TempDir()
	must(t, os.WriteFile(filepath.Join(firm, "firm.toml"), []byte("[terms]\n'funded ratio' = 'coverage'\n'net pension obligation' = 'debt'\n"), 0o666))
	must(t, os.MkdirAll(filepath.Join(dir, "templates", "additions"), 0o777))
	own := "@at report.appendices\n@appendix glossary | Our words\n\nA funded ratio is a share.\n@end\n"
	must(t, os.WriteFile(filepath.Join(dir, "templates", "additions", "words.tmpl"), []byte(own), 0o666))
	changeSettings(t, dir, "firm.folder = '"+firm+"'")
	result, err := Build(t.Context(), dir, Options{})
	must(t, err)
	if warnings := strings.Join(result.Warnings, "\n"); strings.Contains(warnings, "net pension obligation") {
		t.Errorf("a firm's term that this client does not use draws a warning: %s", warnings)
	}
	if page := textOf(t, filepath.Join(dir, "out"), pageFile); !strings.Contains(page, "A coverage is a share.") || strings.Contains(page, "These terms appear") {
		t.Error("the page lacks the folder's own glossary, in the firm's terms")
	}
}
