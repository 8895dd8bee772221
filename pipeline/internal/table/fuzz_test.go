package table

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/plan"
)

func useEveryCell(t *testing.T, content string) {
	table, err := Read(folder("t.csv", content), "t.csv", accountSpec)
	if err != nil {
		if !strings.HasPrefix(err.Error(), "t.csv") {
			t.Fatalf("the error names no file: %v", err)
		}
		return
	}
	last := table.HeaderAt().Line
	for _, row := range table.Rows {
		if row.At.Line <= last {
			t.Fatalf("line %d follows line %d", row.At.Line, last)
		}
		last = row.At.Line
		for _, column := range append(table.Others(), "account", "amount") {
			if !utf8.ValidString(row.Text(column)) {
				t.Fatalf("%q is not UTF-8", row.Text(column))
			}
			row.Rate(column)
			row.Int(column)
		}
	}
	for _, column := range append(table.Others(), "account", "amount") {
		_, _ = readDates(table, column)
	}
}

func FuzzTable(f *testing.F) {
	f.Add("title\naccount,amount,day\n\"a, \"\"b\"\"\",\"$1,234.50\",3/4/55\nTotal,1234.5\n")
	f.Add("sep=;\r\naccount;amount\r\n=\"a\";1.234,5-\r\n# note\r\n")
	f.Add("\xff\xfea\x00c\x00c\x00o\x00u\x00n\x00t\x00\t\x00a\x00m\x00o\x00u\x00n\x00t\x00\n\x00")
	f.Add(book(f, accountRows, nil))
	f.Fuzz(useEveryCell)
}

// FuzzWorksheet changes a sheet's XML, which changes to the archive's bytes would rarely reach.
func FuzzWorksheet(f *testing.F) {
	content := book(f, accountRows, nil)
	withSheet(f, content, func(xml string) string { f.Add(xml); return xml })
	f.Add(`<w><row><c t="inlineStr"><is><t>account</t></is></c><c t="str"><v>amount</v></c></row><row><c t="b"><v>1</v></c><c s="1"><v>1E-2</v></c></row></w>`)
	f.Add(`<w><row><c t="str"><v>account</v></c><c t="str"><v>amount</v></c></row><row><c><v>` + "1\xd5" + `</v></c></row></w>`)
	f.Fuzz(func(t *testing.T, xml string) {
		useEveryCell(t, withSheet(t, content, func(string) string { return xml }))
	})
}

// FuzzSplit holds the splitter to encoding/csv wherever that accepts the text.
func FuzzSplit(f *testing.F) {
	f.Add("a,\"b,\"\"c\"\"\n d\",\n\"\",e\n")
	f.Fuzz(func(t *testing.T, text string) {
		reader := csv.NewReader(strings.NewReader(text))
		reader.FieldsPerRecord = -1
		records, err := reader.ReadAll()
		if err != nil || strings.ContainsAny(text, "#=\r") || len(text) > mostColumns {
			return
		}
		var got, want [][]string
		for _, record := range records {
			for i := range record {
				record[i] = trim(record[i])
			}
			if strings.Join(record, "") != "" {
				want = append(want, record)
			}
		}
		err = delimited{"t.csv", text, ','}.scan(func(_ int, cells []Cell) bool {
			var record []string
			for _, cell := range cells {
				record = append(record, cell.Text)
			}
			if !isBlank(cells) {
				got = append(got, record)
			}
			return true
		})
		if err != nil && strings.Contains(err.Error(), "looks like another row") {
			return
		}
		if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"$1,234.50", "(1,234)", "1234.50-", "1.234,50", "-", "7%", "9.7E-05", "0.000123456789012345678901"} {
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, text string, rates bool) {
		n, err := (&Numbers{Rates: rates}).Parse(Cell{Text: text}, 1)
		if err != nil {
			return
		}
		if want := n.Decimal().Shift(2).Round(0).IntPart(); n.Cents() != want {
			t.Fatalf("%q is %d cents, want %d", text, n.Cents(), want)
		}
		// A plain decimal means what the decimal library says, to the digits that are kept.
		if want, err := decimal.NewFromString(text); err == nil && len(text) <= mostDigits && strings.Count(text, "-") == strings.Count(text[:1], "-") && !n.Decimal().Equal(want) {
			t.Fatalf("%q is %s, want %s", text, n.Decimal(), want)
		}
	})
}

func FuzzDate(f *testing.F) {
	for _, seed := range []string{"1955-03-03", "03-03-55", "19550303", "March 3rd, 1955", "03MAR1955:00:00:00", "3/3/1955 12:00 AM", "20151.5", "1970-09"} {
		f.Add(seed, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, order uint8) {
		day, err := (&Dates{Declared: Order(1 << (order % 4) >> 1), From1904: order > 127}).Parse(Cell{Text: text}, 1, valuationDate)
		if err != nil || day.Date == 0 {
			return
		}
		if _, real := plan.NewDate(day.Date.Year(), day.Date.Month(), day.Date.Day()); !real || !isYear(day.Date.Year()) {
			t.Fatalf("%q is %s", text, day.Date)
		}
		if day.ShortYear && (day.Date > valuationDate || day.Date <= valuationDate.AddYears(-100)) {
			t.Fatalf("%q is %s, in the wrong century", text, day.Date)
		}
	})
}
