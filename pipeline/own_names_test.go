package pipeline

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/taken"
)

// ownWords is where each folder below says its own, in place of an appendix that release 1.0.0 had too.
const ownWords = "templates/census.tmpl"

// olderTown is of format 1, with a liability of $30. A text is added to any file that the town has.
func olderTown(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := smallTown(t)
	writeFile(t, dir, ownWords, "@appendix census | Census\nThe members.\n\n")
	for name, text := range files {
		if exists(filepath.Join(dir, name)) {
			text = textOf(t, dir, name) + text
		}
		writeFile(t, dir, name, text)
	}
	return dir
}

func composedWithProse(t *testing.T, dir string) (r *run, prose string) {
	t.Helper()
	r = newRun(dir, Options{})
	must(t, r.through(t.Context(), r.read, r.review, r.value, r.calculate, r.compose))
	for _, section := range r.report.Sections {
		for _, block := range section.Blocks {
			if p, ok := block.(*document.Paragraph); ok {
				prose += p.Text() + "\n"
			}
		}
	}
	return r, prose
}

var mine = regexp.MustCompile("Mine:.*")

func TestAnOlderFolderKeepsItsOwnNames(t *testing.T) {
	t.Parallel()
	plain, plainProse := composedWithProse(t, olderTown(t, nil))
	type folderCase struct {
		files         map[string]string
		says, renamed string
	}
	cases := map[string]folderCase{
		"a template's figure": {map[string]string{
			ownWords: "@figure contribution.due | dollars | Mine | liability.total * 2\n@figure more | dollars | More | contribution.due + 1\n" +
				"@if contribution.due > 59\nMine: {contribution.due}, {prior.contribution.due}, {more}, {contribution.due - 59 ? above | below}.\n@end\n",
			"history/old.csv": "figure,2019\ncontribution.due,55\n",
		}, "Mine: $60, $55, $61, above.", "own.contribution.due"},
		"a figure defined in a loop": {map[string]string{
			ownWords: "@with x = due | Due\n@figure contribution.$x | dollars | Mine | 7\n@end\nMine: {contribution.due}.\n",
		}, "Mine: $7.", "own.contribution.due"},
		"an input that is now calculated": {map[string]string{
			ownWords: "Mine: {contribution.due}.\n", "inputs/mine.csv": "figure,value\ncontribution.due,456\n",
		}, "Mine: $456.", "own.contribution.due"},
		"an input that is now read": {map[string]string{
			ownWords: "Mine: {contribution.outside}.\n", "inputs/mine.csv": "figure,value\ncontribution.outside,789\n",
		}, "Mine: $789.", "own.contribution.outside"},
		"an input that is named in parts": {map[string]string{
			ownWords: "@with x = due | Due\nMine: {contribution.$x}.\n@end\n", "inputs/mine.csv": "figure,value\ncontribution.due,456\n",
		}, "Mine: $456.", "own.contribution.due"},
		"history alone": {map[string]string{
			ownWords: "Mine: {prior.contribution.due}.\n", "history/old.csv": "figure,2019\ncontribution.due,55\n",
		}, "Mine: $55.", "own.contribution.due"},
		"history alone, in a series that reaches this year": {map[string]string{
			ownWords:          "Mine: {prior.contribution.due}.\n@for y in years.2\n@if $y.contribution.due and $y.contribution.due != 55\nMine: too.\n@end\n@end\n",
			"history/old.csv": "figure,2019\ncontribution.due,55\n",
		}, "Mine: $55.", "own.contribution.due"},
		"a figure that is only asked after": {map[string]string{
			ownWords: "@if liability.total and contribution.due\nMine: given.\n@else\nMine: none.\n@end\n",
		}, "Mine: none.", "own.contribution.due"},
		"a template": {map[string]string{
			ownWords: "@include amount_due\n", "templates/amount_due.tmpl": "Mine: once.\n",
		}, "Mine: once.", "own_amount_due"},
		"a section": {map[string]string{
			ownWords: "@appendix summary | Mine\nMine: {see summary}.\n",
		}, "Mine: Appendix B.", "own_summary"},
	}
	for _, name := range taken.Since(1).Bases {
		cases["the basis "+name] = folderCase{map[string]string{
			"valuation.toml":  fmt.Sprintf("basis.%s.funding.amortization.years = 1\n", name),
			"history/old.csv": fmt.Sprintf("figure,2019\n%s.liability.total,25\n", name),
			ownWords:          fmt.Sprintf("Mine: {%s.amortization.years:0}, {prior.%[1]s.liability.total}.\n", name),
		}, "Mine: 1, $25.", "own_" + name}
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			r, prose := composedWithProse(t, olderTown(t, c.files))
			if strings.Count(prose, "Mine:") != 1 || !strings.Contains(prose, c.says) {
				t.Errorf("the report should say %q once, and says %q", c.says, mine.FindAllString(prose, -1))
			}
			for line := range strings.Lines(plainProse) {
				if !strings.Contains(prose, line) {
					t.Errorf("the report no longer says: %s", line)
				}
			}
			for _, want := range plain.report.Figures.Figures() {
				if f := r.report.Figures.Figure(want.ID); f == nil || !f.Value.Equal(want.Value) {
					t.Errorf("%s is no longer %s", want.ID, want.Value)
				}
			}
			if f := r.report.Figures.Figure("prior.contribution.due"); f != nil && f.Value.IntPart() == 55 {
				t.Error("the folder's own history is taken for the built-in figure's")
			}
			warnings := slices.DeleteFunc(r.result().Warnings, func(w string) bool { return slices.Contains(plain.result().Warnings, w) })
			if len(warnings) != 1 || !strings.Contains(warnings[0], c.renamed) {
				t.Errorf("want one warning that names %s, got %q", c.renamed, warnings)
			}
		})
	}
}

func TestAnOlderFolderMayGiveANewInput(t *testing.T) {
	t.Parallel()
	r, _ := composedWithProse(t, olderTown(t, map[string]string{"inputs/new.csv": "figure,value\ncontribution.outside,45\n"}))
	if f := r.report.Figures.Figure("contribution.outside"); f == nil || f.Value.IntPart() != 45 {
		t.Errorf("the built-in figure is %+v, want 45", f)
	}
	if warnings := strings.Join(r.result().Warnings, "\n"); !strings.Contains(warnings, "contribution.outside is newer than this folder's format") {
		t.Errorf("the warnings are: %s", warnings)
	}
}

func TestOwnNamesReachExhibitsSettingsAndImportedLiabilities(t *testing.T) {
	t.Parallel()
	dir := olderTown(t, map[string]string{
		"valuation.toml":  "basis.reported.label = \"Before\"\nfunding.change.law = { label = \"Law\", year = 2020, basis = \"reported\" }\nfunding.contribution.eri = \"contribution.due\"\n",
		"inputs/mine.csv": "figure,value\ncontribution.due,456\n",
		ownWords:          "@exhibit contribution | Mine\n@column Now | $.due\nDue | contribution\n@end\n",
	})
	writeFile(t, dir, "liabilities.csv", "figure,amount,basis\nliability.active,30,\nnormal_cost.gross,3,\nnormal_cost.member,1,\n"+
		"liability.active,22,reported\nnormal_cost.gross,3,reported\nnormal_cost.member,1,reported\n")
	r, _ := composedWithProse(t, dir)
	for id, want := range map[figure.ID]int64{"contribution.eri": 456, "own_reported.liability.total": 22, "liability.total": 30} {
		if f := r.report.Figures.Figure(id); f == nil || f.Value.IntPart() != want {
			t.Errorf("%s is %+v, want %d", id, f, want)
		}
	}
	cells := map[string]figure.ID{}
	for _, exhibit := range r.report.Exhibits() {
		if cells[exhibit.ID] = ""; len(exhibit.Rows[0].Cells) > 0 {
			cells[exhibit.ID] = exhibit.Rows[0].Cells[0].Figure
		}
	}
	if _, builtIn := cells["contribution"]; !builtIn || cells["own_contribution"] != "own.contribution.due" {
		t.Errorf("the exhibits start with %v", cells)
	}
}

func TestNextKeepsTheFormatUntilOwnNamesAreChanged(t *testing.T) {
	t.Parallel()
	next := func(dir string) string {
		newDir := filepath.Join(t.TempDir(), "2021")
		_, err := Next(t.Context(), dir, newDir, Options{})
		must(t, err)
		return newDir
	}
	if text := textOf(t, next(smallTown(t)), "valuation.toml"); !strings.HasPrefix(text, fmt.Sprintf("format = %d\n", taken.NewestFormat)) {
		t.Errorf("a folder with no clash gives:\n%s", text)
	}
	old := olderTown(t, map[string]string{ownWords: "@figure contribution.due | dollars | Mine | liability.total * 2\n"})
	was, _ := composedWithProse(t, old)
	r := newRun(next(old), Options{})
	_ = r.read(t.Context()) // the new year's tables are not there yet
	history := map[string]int64{}
	for _, entry := range r.plan.Entries {
		history[entry.Figure] += entry.Value.IntPart()
	}
	if due := was.figures.Figure("contribution.due").Value.IntPart(); history["own.contribution.due"] != 60 || history["contribution.due"] != due {
		t.Errorf("history has %d of the folder's own and %d built in, want 60 and %d", history["own.contribution.due"], history["contribution.due"], due)
	}
	if len(r.inputs.OwnNames().Warnings()) != 1 {
		t.Errorf("next year's warnings are %v", r.inputs.OwnNames().Warnings())
	}
}

func TestAFolderOfTheNewestFormatMeansTheBuiltInNames(t *testing.T) {
	t.Parallel()
	newest := func(files map[string]string) string {
		dir := olderTown(t, files)
		editFile(t, dir, "valuation.toml", "format = 1", fmt.Sprintf("format = %d", taken.NewestFormat))
		return dir
	}
	if _, prose := composedWithProse(t, newest(map[string]string{"templates/disclosures.tmpl": "Replaced.\n"})); !strings.Contains(prose, "Replaced.") {
		t.Errorf("the template replaces nothing:\n%s", prose)
	}
	for want, files := range map[string]map[string]string{
		"is already defined":  {ownWords: "@figure contribution.due | dollars | Mine | 1\n"},
		"cannot name a basis": {"valuation.toml": "basis.builtin.label = \"Mine\"\n"},
	} {
		if _, err := Check(t.Context(), newest(files), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestTheTakenNamesAreThoseThatTheFirstReleaseLacked(t *testing.T) {
	t.Parallel()
	names, released := taken.Since(1), releasedArchive(t, "templates")
	for _, name := range Templates() {
		_, err := fs.Stat(released, templatesDir+"/"+name+templateExtension)
		if isNew := err != nil; !strings.HasPrefix(name, additionsDir) && isNew != slices.Contains(names.Templates, name) {
			t.Errorf("the template %s: new is %v, and internal/taken says otherwise", name, isNew)
		}
	}
	for _, example := range []string{"next", "tpaf-2001"} {
		text, err := fs.ReadFile(releasedArchive(t, "folders/"+example), "figures.txt")
		must(t, err)
		for id := range strings.FieldsSeq(string(text)) {
			if !strings.HasPrefix(id, "projection.scenario.") && names.HasID(figure.ID(id)) {
				t.Errorf("%s is listed as taken, and release 1.0.0 had it", id)
			}
		}
	}
}
