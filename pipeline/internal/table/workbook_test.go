package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// book has a sheet of notes, and then the given rows on the sheet Data.
func book(t testing.TB, rows [][]any, edit func(*excelize.File)) string {
	f := excelize.NewFile()
	check(t, f.SetCellValue("Sheet1", "A1", "Prepared for the actuary"))
	_, err := f.NewSheet("Data")
	check(t, err)
	for i, row := range rows {
		cell, _ := excelize.CoordinatesToCellName(1, i+1)
		check(t, f.SetSheetRow("Data", cell, &row))
	}
	if edit != nil {
		edit(f)
	}
	content, err := f.WriteToBuffer()
	check(t, err)
	return content.String()
}

func style(t testing.TB, f *excelize.File, cell string, s excelize.Style) {
	id, err := f.NewStyle(&s)
	check(t, err)
	check(t, f.SetCellStyle("Data", cell, cell, id))
}

// withSheet rewrites the XML of the sheet Data, and leaves the archive sound.
func withSheet(t testing.TB, content string, change func(xml string) string) string {
	return withParts(t, content, func(name, xml string) (string, string) {
		if name == "xl/worksheets/sheet2.xml" {
			xml = change(xml)
		}
		return name, xml
	})
}

func withParts(t testing.TB, content string, change func(name, xml string) (newName, newXML string)) string {
	in, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	check(t, err)
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, part := range in.File {
		r, err := part.Open()
		check(t, err)
		data, err := io.ReadAll(r)
		check(t, err)
		name, xml := change(part.Name, string(data))
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		check(t, err)
		_, err = io.WriteString(w, xml)
		check(t, err)
	}
	check(t, archive.Close())
	return out.String()
}

var accountRows = [][]any{{"Statement"}, {}, {"Account", "Amount"}, {"Peña & <Co>", 1234.567}, {"Fees", "(1,234.50)"}, {"Rate", 0.1 + float64(len("xy"))/10}}

func TestWorkbookValuesAreRaw(t *testing.T) {
	content := book(t, accountRows, func(f *excelize.File) {
		style(t, f, "B4", excelize.Style{NumFmt: 3})
		style(t, f, "B6", excelize.Style{NumFmt: 9})
	})
	if got := accounts(content); got != "Peña & <Co>=1234.567 Fees=-1234.5 Rate=0.3" {
		t.Error(got)
	}
	row := mustRead(t, content, accountSpec).Rows[2]
	if _, percent := row.NumberOrPercent("amount"); !percent || row.At.Line != 6 {
		t.Errorf("percent %v at %s", percent, row.At)
	}
}

func TestWorkbookDates(t *testing.T) {
	for _, c := range []struct {
		name     string
		serial   int
		format   excelize.Style
		from1904 bool
		want     string
	}{
		{"two digits shown", 20151, excelize.Style{CustomNumFmt: new("mm-dd-yy")}, false, "1955-03-03"},
		{"built-in format", 20151, excelize.Style{NumFmt: 14}, false, "1955-03-03"},
		{"1904", 16924, excelize.Style{NumFmt: 14}, true, "1950-05-03"},
		{"1904, not formatted", 16924, excelize.Style{}, true, "1950-05-03"},
	} {
		content := book(t, [][]any{{"born"}, {c.serial}}, func(f *excelize.File) {
			style(t, f, "A2", c.format)
			check(t, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &c.from1904}))
		})
		table := mustRead(t, content, Spec{Columns: []Column{{Name: "born", Required: true}}})
		if got, _ := readDates(table, "born"); got[0] != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got[0], c.want)
		}
	}
}

func TestChoiceOfSheet(t *testing.T) {
	second := func(f *excelize.File) {
		check(t, f.SetSheetRow("Sheet1", "A2", &[]any{"account", "amount"}))
		check(t, f.SetSheetRow("Sheet1", "A3", &[]any{"Old", 1}))
	}
	content := book(t, accountRows[:4], second)
	for sheet, want := range map[string]string{
		"":       `t.csv: the sheets "Sheet1" and "Data" could each be the table`,
		"sheet1": "Old=1",
		"Gone":   `t.csv: there is no sheet "Gone" among "Sheet1", "Data"`,
	} {
		if got := accountsAs(content, Spec{Columns: accountSpec.Columns, Sheet: sheet}); !strings.HasPrefix(got, want) {
			t.Errorf("sheet %q: %s", sheet, got)
		}
	}
	hidden := book(t, accountRows[:4], func(f *excelize.File) {
		second(f)
		check(t, f.SetSheetVisible("Data", false))
	})
	if got := accounts(hidden); got != "Old=1" {
		t.Errorf("beside a hidden sheet: %s", got)
	}
}

func TestASheetCutShortIsAnError(t *testing.T) {
	content := book(t, accountRows, func(f *excelize.File) { check(t, f.SetSheetDimension("Data", "A1:B6")) })
	var whole string
	withSheet(t, content, func(xml string) string { whole = xml; return xml })
	cuts := []string{content[:len(content)/2]}
	for _, garbled := range []string{"</row></row><row>", "</rom>"} {
		cuts = append(cuts, withSheet(t, content, func(xml string) string { return strings.Replace(xml, "</row>", garbled, 1) }))
	}
	for length := 0; length < len(whole); length += 7 {
		cuts = append(cuts, withSheet(t, content, func(xml string) string { return xml[:length] }))
	}
	for i, cut := range cuts {
		if got := accounts(cut); !strings.Contains(got, "the workbook is damaged or cut short") {
			t.Fatalf("cut %d: %s", i, got)
		}
	}
}

func TestOtherWritersSheets(t *testing.T) {
	content := withSheet(t, book(t, nil, nil), func(string) string {
		return `<?xml version="1.0"?><x:worksheet xmlns:x="a>b"><!-- <row> --><x:sheetData>
			<x:row><x:c t='inlineStr'><x:is><x:t>account</x:t></x:is></x:c><x:c/><x:c t="str"><x:f>A9</x:f><x:v>amount</x:v></x:c></x:row>
			<x:row r="4"><x:c t="inlineStr"><x:is><x:r><x:t>Pe&#241;a_x000D_</x:t></x:r><x:r><x:t><![CDATA[<&amp;>]]></x:t></x:r>
			<x:rPh><x:t>guide</x:t></x:rPh></x:is></x:c><x:c r="C4"><x:v>1.2E-2</x:v></x:c></x:row></x:sheetData></x:worksheet>`
	})
	if got := accounts(content); got != "Peña <&amp;>=0.012" {
		t.Error(got)
	}
}

func TestAFormulaWithoutItsValueIsAnError(t *testing.T) {
	content := book(t, [][]any{{"account", "amount"}, {"Cash"}}, func(f *excelize.File) { check(t, f.SetCellFormula("Data", "B2", "1+1")) })
	if got := accounts(content); !strings.Contains(got, `t.csv:2: amount "#NOT CALCULATED!"`) {
		t.Error(got)
	}
}

func TestAFormulaWithADummyZeroIsAnError(t *testing.T) {
	for other, want := range map[string]string{"0": `t.csv:2: amount "#NOT CALCULATED!" is a formula that was saved without its result`, "2": "Cash=0 Fees=2"} {
		content := book(t, nil, func(f *excelize.File) {
			check(t, f.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
		})
		content = withSheet(t, content, func(string) string {
			return `<w><row><c t="str"><v>account</v></c><c t="str"><v>amount</v></c></row>
				<row><c t="str"><v>Cash</v></c><c><f>C2</f><v>0</v></c><c><v>5</v></c></row>
				<row><c t="str"><v>Fees</v></c><c><f>1+1</f><v>` + other + `</v></c></row></w>`
		})
		if got := accounts(content); !strings.HasPrefix(got, want) {
			t.Errorf("beside a formula of %s: %s", other, got)
		}
	}
}

func TestPartsAnywhereInTheArchive(t *testing.T) {
	for _, dir := range []string{"", "My Book/data/"} {
		content := withParts(t, book(t, accountRows[:4], nil), func(name, xml string) (string, string) {
			return strings.Replace(name, "xl/", dir, 1), strings.ReplaceAll(xml, "xl/", strings.ReplaceAll(dir, " ", "%20"))
		})
		if got := accounts(content); got != "Peña & <Co>=1234.567" {
			t.Errorf("in %q: %s", dir, got)
		}
	}
}

func TestMergedCellsExplainAnEmptyOne(t *testing.T) {
	content := book(t, [][]any{{"account", "amount"}, {"Cash", 1}, {nil, 2}}, func(f *excelize.File) { check(t, f.MergeCell("Data", "A2", "A3")) })
	if got := accounts(content); !strings.HasPrefix(got, "t.csv:2: the cells A2:A3 are merged") {
		t.Error(got)
	}
}

// The quick path for cells, and the chunks of a large sheet, must change nothing. A space before an
// attribute sends a cell by the general path.
func TestALargeSheetReadsTheSameByEitherPath(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	var xml strings.Builder
	const rows = 4000
	for line := 1; line <= rows; line++ {
		noisy := float64(r.IntN(1e7)) / 100
		fmt.Fprintf(&xml, `<row r="%[1]d"><c r="A%[1]d" t="s"><v>%d</v></c><c r="B%[1]d"><v>%.17[3]g</v></c><c r="C%[1]d" s="1" t="n"><v>%[4]d</v></c>`+
			`<c r="E%[1]d" s="1"/><c r="F%[1]d"><v>%.17[5]g</v></c><c r="AA%[1]d" t="inlineStr"><is><t>%[6]s</t></is></c><c r="AB%[1]d"><v>%[7]s</v></c></row>`,
			line, r.IntN(3), noisy, r.IntN(50000), r.Float64()*math.Pow10(r.IntN(20)-2), []string{" a_b ", "a&amp;b", "_x0041_", "ñ"}[r.IntN(4)],
			[]string{"99.999999999999986", "0.5", "2.883", "-1", "1E-3", "0"}[r.IntN(6)])
	}
	for _, from1904 := range []bool{false, true} {
		content := book(t, accountRows, func(f *excelize.File) {
			style(t, f, "A1", excelize.Style{NumFmt: 14})
			check(t, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		})
		var read [2][][]Cell
		for i, opening := range []string{"<c r", "<c  r"} {
			b, err := readWorkbook("t.xlsx", withSheet(t, content, func(string) string { return "<w>" + strings.ReplaceAll(xml.String(), "<c r", opening) + "</w>" }))
			check(t, err)
			check(t, (&worksheet{book: b, tab: b.tabs[1]}).scan(func(_ int, cells []Cell) bool {
				read[i] = append(read[i], slices.Clone(cells))
				return true
			}))
		}
		for i := range rows {
			if !slices.Equal(read[0][i], read[1][i]) {
				t.Fatalf("row %d is %v, want %v", i+1, read[0][i], read[1][i])
			}
		}
	}
}

func TestUnzippedSizeIsLimited(t *testing.T) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: mostUnzippedBytes + 1})
	check(t, err)
	check(t, archive.Close())
	if got := accounts(out.String()); !strings.Contains(got, "unpacks to more than the limit of 2 GB") {
		t.Error(got)
	}
}
