package pipeline

import (
	"bytes"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/office"
	"github.com/annuary/annuary/pipeline/internal/workbook"
)

// runTool skips the test where a program is missing, except in CI.
func runTool(t *testing.T, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") != "true" {
		t.Skipf("%s is not installed", program)
	}
	out, err := exec.CommandContext(t.Context(), program, args...).Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

func pdfText(t *testing.T, path string) string { return runTool(t, "pdftotext", "-layout", path, "-") }

func openWorkbook(t *testing.T, content []byte) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{RawCellValue: true})
	must(t, err)
	t.Cleanup(func() { _ = book.Close() })
	return book
}

func workbookText(t *testing.T, content []byte) string {
	var text strings.Builder
	book := openWorkbook(t, content)
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet)
		must(t, err)
		for _, row := range rows {
			text.WriteString(strings.Join(row, "\t") + "\n")
		}
	}
	return text.String()
}

func TestThePDFPrintsEveryCellOfEveryExhibit(t *testing.T) {
	eachExample(t, func(t *testing.T, r *run) {
		path := filepath.Join(r.outDir(), reportFile)
		runTool(t, "qpdf", "--check", path)
		text := pdfText(t, path)
		printed := map[string]bool{}
		for _, word := range strings.Fields(strings.ReplaceAll(text, "$", " ")) {
			printed[word] = true
		}
		for _, section := range r.report.Sections {
			for _, block := range section.Blocks {
				exhibit, ok := block.(*document.Exhibit)
				if !ok {
					continue
				}
				for _, row := range exhibit.Rows {
					for _, cell := range row.Cells {
						if cell.Figure != "" && slices.ContainsFunc(strings.Fields(cell.Text), func(word string) bool { return !printed[word] }) {
							t.Errorf("%s: %s (%s) is not in the PDF", exhibit.ID, cell.Text, cell.Figure)
						}
					}
				}
			}
		}
		for _, input := range r.report.Inputs {
			if !printed[input.SHA256] {
				t.Errorf("the hash of %s is not in the PDF", input.Name)
			}
		}
		if strings.Contains(text, "DRAFT") != r.report.Draft || !strings.Contains(text, "synthetic") {
			t.Error("the PDF is not marked as it should be")
		}
	})
}

func homeCells(t *testing.T, r *run) map[figure.ID]string {
	t.Helper()
	book, err := workbook.Render(r.report)
	must(t, err)
	return book.Cells
}

func TestTheWorkbookHoldsEveryFigureAndItsFormula(t *testing.T) {
	eachExample(t, func(t *testing.T, r *run) {
		book, cells := openWorkbook(t, writtenWorkbook(t, r)), homeCells(t, r)
		figures := r.report.Figures.Figures()
		// Reading one cell is slow in a large sheet, so a large report is sampled.
		for i := 0; i < len(figures); i += 1 + len(figures)/2000 {
			f := figures[i]
			at := strings.LastIndexByte(cells[f.ID], '!')
			if at < 0 {
				t.Fatalf("%s has no cell", f.ID)
			}
			sheet, cell := strings.ReplaceAll(strings.Trim(cells[f.ID][:at], "'"), "''", "'"), cells[f.ID][at+1:]
			formula, err := book.GetCellFormula(sheet, cell)
			text, valueErr := book.GetCellValue(sheet, cell)
			must(t, errors.Join(err, valueErr))
			value, _ := strconv.ParseFloat(text, 64)
			want := f.Value.InexactFloat64()
			if (formula != "") != (f.Formula != nil) || f.NA != (text == figure.NotAvailable) || math.Abs(value-want) > 1e-12*math.Abs(want) {
				t.Errorf("%s is %s, but %s holds %q =%s", f.ID, f.Value, cells[f.ID], text, formula)
			}
		}
	})
}

// LibreOffice takes minutes over all the examples, so it has them only with -every-example.
func TestLibreOfficeAgreesWithEveryWorkbook(t *testing.T) {
	office.Require(t)
	misses := map[string]int{"waltham-2017": 68} // docs/testing.md gives the cause
	names := []string{"starter", "jrs-2010"}
	if *everyExample {
		names = Examples()
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			book := office.Workbook{Name: name, Bytes: writtenWorkbook(t, example(t, name))}
			if differences := office.Differences(t, book, office.Recalculate(t, book)[0]); len(differences) != misses[name] {
				t.Errorf("%d cells differ, and %d are on record:\n%s", len(differences), misses[name], strings.Join(differences[:min(len(differences), 20)], "\n"))
			}
		})
	}
}

func TestWhatTheEngineReadsIsNeverABlueCell(t *testing.T) {
	forEngine := regexp.MustCompile(`(^|/)(assumptions\.toml|provisions\.toml|rates/.*)$`)
	eachExample(t, func(t *testing.T, r *run) {
		cells, found := homeCells(t, r), 0
		for _, f := range r.report.Figures.Figures() {
			if f.Kind == figure.Input && (forEngine.MatchString(f.At.File) || f.At == r.plan.Valuation.Interest.At) {
				if found++; !strings.HasPrefix(cells[f.ID], "'Valued on'!") {
					t.Errorf("%s, from %s, is at %s", f.ID, f.At, cells[f.ID])
				}
			}
		}
		if found == 0 {
			t.Error("the example has no assumptions")
		}
	})
}

func TestAChangedCellMovesTheWorkbookAsARebuildWould(t *testing.T) {
	office.Require(t)
	original := example(t, "jrs-2010")
	cells := homeCells(t, original)
	var changed, rebuilt []office.Workbook
	for _, change := range []struct {
		file, old, edited string
		id                figure.ID
		value             float64
	}{
		{"statement.csv", "cash,101899", "cash,9101899", original.report.Figures.List("statement.asset_accounts")[0].ID, 9_101_899},
		{"valuation.toml", `interest = "8.25%"`, `interest = "7.5%"`, "assumption.interest", 0.075},
	} {
		r := newRun(t.TempDir(), Options{})
		must(t, Init(t.Context(), r.dir, "jrs-2010"))
		editFile(t, r.dir, change.file, change.old, change.edited)
		// The workbook does not value members again, and either change must fail one of its checks.
		must(t, r.through(t.Context(), r.read, r.review))
		r.funded[0].engine = original.funded[0].engine
		if err := r.through(t.Context(), r.calculate, r.compose); !errors.Is(err, ErrCheckFailed) {
			t.Fatalf("changing %s gives %v", change.id, err)
		}
		must(t, r.render(t.Context()))
		must(t, r.write(t.Context()))
		if total := figure.ID("contribution.total"); r.report.Figures.Figure(total).Value.Equal(original.report.Figures.Figure(total).Value) {
			t.Errorf("changing %s does not move the contribution", change.id)
		}
		book := office.Workbook{Name: string(change.id), Bytes: writtenWorkbook(t, original)}
		book = office.Change(t, book, cells[change.id], change.value)
		if row, valuedOn := strings.CutPrefix(cells[change.id], "'Valued on'!B"); valuedOn {
			book = office.Change(t, book, "'Valued on'!C"+row, change.value) // the value as built
		}
		changed = append(changed, book)
		rebuilt = append(rebuilt, office.Workbook{Name: book.Name, Bytes: writtenWorkbook(t, r)})
	}
	for i, recalculated := range office.Recalculate(t, changed...) {
		office.Match(t, rebuilt[i], recalculated)
	}
}
