package table

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

var accountSpec = Spec{Columns: []Column{
	{Name: "account", Aliases: []string{"account name"}, Required: true},
	{Name: "amount", Required: true, Summed: true},
}}

func folder(name, content string) fstest.MapFS { return fstest.MapFS{name: {Data: []byte(content)}} }

func mustRead(t *testing.T, content string, spec Spec) *Table {
	t.Helper()
	table, err := Read(folder("t.csv", content), "t.csv", spec)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// accounts is a table of accounts as "name=amount ...", or its error.
func accounts(content string) string { return accountsAs(content, accountSpec) }

func accountsAs(content string, spec Spec) string {
	table, err := Read(folder("t.csv", content), "t.csv", spec)
	if err != nil {
		return err.Error()
	}
	var rows []string
	for _, row := range table.Rows {
		rows = append(rows, row.Text("account")+"="+row.Number("amount").Value.String())
	}
	if err := table.Err(); err != nil {
		return err.Error()
	}
	return strings.Join(rows, " ")
}

var encodings = []encoding.Encoding{
	unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
	unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
}

func TestDecodeText(t *testing.T) {
	const want = "name = \"Peña’s plan\"\nformat = 1\n"
	for _, e := range encodings {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			raw, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", end)))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := DecodeText("v.toml", raw); got != want || err != nil {
				t.Errorf("%v with %q: got %q, %v", e, end, got, err)
			}
		}
	}
}

func TestFormsOfATable(t *testing.T) {
	for name, content := range map[string]string{
		"plain":               "account,amount\nPeña,1200.5\nFees,-3\n",
		"no final line end":   "account,amount\nPeña,1200.5\nFees,-3",
		"tabs":                "account\tamount\nPeña\t1,200.50\nFees\t(3)\n",
		"semicolons":          "account;amount\nPeña;1.200,50\nFees;3-\n",
		"pipes":               "account | amount\n--------|-------\nPeña | 1200.5\nFees | -3\n",
		"sep line":            "sep=;\naccount;amount\nPeña;1200.5\nFees;-3\n",
		"titles and blanks":   "Statement of accounts, 2017\n\"Run on\",\"July 1\",,\n\naccount,amount\n\nPeña,1200.5\n,\nFees,-3\n\n",
		"comments":            "# A 5\" rule, \"open\naccount,amount\n# note, here\nPeña,1200.5\n\"# saved, by Excel\",\nFees,-3\n",
		"headers and order":   "Fund, AMOUNT ,Account_Name\nx,1200.5,Peña\ny,-3,Fees\n",
		"quotes":              "\"account\",\"amount\"\r\n \"Peña\" , \"$1,200.50\"\r\n=\"Fees\",\"-3\"\r\n",
		"line end in a cell":  "account,amount,note\nPeña,1200.5,\"two\nlines, \"\"quoted\"\"\"\nFees,-3\n",
		"an address":          "account,amount,note\nPeña,1200.5,\"Care of Jo\n12 Main St, Springfield, IL 62701\"\nFees,-3\n",
		"spare separators":    "account,amount\nPeña,1200.5,\nFees,-3,\n",
		"empty first column":  ",account,amount\n,Peña,1200.5\n,Fees,-3\n",
		"repeated header":     "account,amount\nPeña,1200.5\naccount,amount\nFees,-3\n",
		"totals":              "account,amount\nPeña,1200.5\nFees,-3\nTOTAL:,\"1,197.50\"\n",
		"rounded totals":      "account,amount\nPeña,1200.5\nFees,-3\nGrand total,1198\n",
		"decomposed accents":  "account,amount\nPen\u0303a\u00a0,1200.5\nFees,-3\n",
		"an end-of-file mark": "account,amount\r\nPeña,1200.5\r\nFees,-3\r\n\x1a",
	} {
		if got, want := accounts(content), "Peña=1200.5 Fees=-3"; got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestRefusedTables(t *testing.T) {
	for _, c := range []struct{ content, want string }{
		{"", "t.csv: the file is empty"},
		{"account,amont\na,1\n", `t.csv:1: there is no column "amount" among "account", "amont"`},
		{"account,amount,Amount\na,1,2\n", `t.csv:1: columns 2, "amount", and 3, "Amount", could each be amount`},
		{"account,amount\na,1,234\n", "t.csv:2: the row has 3 cells and the header has 2"},
		{"account,amount,fund\na,1,234,\nb,2,\n", "t.csv:2: the row has more cells than the header"},
		{"account,amount,note\na,1,234\n", "t.csv:2: the comma in 1,234 splits it between two columns"},
		{"account,amount,fund\na,1,x\nb,2,x\nc,3", "t.csv:4: the file stops partway through this row"},
		{"account,amount\n\"a,1\nb,2\n", "t.csv:2: a quotation mark opens a cell and is never closed"},
		{"account,amount,note\na,1,\"\nb,2,\"\nc,3,\n", "t.csv:2: a quotation mark opens a cell that runs to line 3"},
		{"account,fund,amount,year\na,\"x,1,2016\nb,y,2,2016\nc,6\",3,2016\n", "t.csv:2: a quotation mark opens a cell that runs to line 4"},
		{"account,amount" + strings.Repeat(",x", mostColumns) + "\na,1\n", "t.csv:1: the row has more than the limit of 16384 columns"},
		{"account,amount\n\"a\"b,1\n", "t.csv:2: text follows the quotation mark"},
		{"account,amount\n\"a\nb\",1\nc,\n", "t.csv:4: amount is empty"},
		{"account,amount\na,#N/A\n", `t.csv:2: amount is "#N/A", and a value is needed`},
		{"account,amount\n#REF!,1\n", `t.csv:2: account "#REF!" is a spreadsheet's error`},
		{"account,amount\na,1\nb,2\nTotal,4\n", "t.csv:4: the totals row gives 4 for amount, but the rows add up to 3, a difference of 1"},
		{"account,amount\nPeña,1\nPe\xf1a,2\n", "t.csv:3: the file is UTF-8, but this line is in another encoding"},
		{"account,amount\na,1\n\x00\x00\x00", "t.csv:3: the file is damaged or is not text"},
		{"account,amount\n\xc3\xee\xeb\xee\xf1,1\n", "t.csv:2: this line is not UTF-8, UTF-16 or Windows-1252"},
		{"a,1,x\naccount,amount,fund\nb,2,y\n", "t.csv:1: this row looks like data, but the header is below it, on line 2"},
		{"account,amount\na,1\n\nfund,account,amount\ny,b,2\n", "t.csv:2: this row looks like data, but the header is below it, on line 4"},
		{"account,amount\n###,x\n", `t.csv:2: amount "x" is not a number`},
		{"\xff\xfea\x00b", "t.csv: the file is UTF-16 text that is cut short"},
		{"\xd0\xcf\x11\xe0\xa1\xb1", "t.csv: this is an Excel 97-2003 (.xls) workbook, or one locked by a password\n    Open it in Excel or LibreOffice, choose File > Save As"},
		{"<html><table>", "t.csv: this is a web page"},
		{"account,amount\n" + strings.Repeat("a", mostLineBytes+1), "t.csv:2: the row is longer than the limit of 1 MB"},
		{"account,amount\n" + strings.Repeat(",", mostColumns), "t.csv:2: the row has more than the limit of 16384 columns"},
		{"account,amount\n" + strings.Repeat("\n", oldSheetRows-2) + "a,1\n", "t.csv:65536: the table ends on the last row that Excel can hold"},
	} {
		if got := accounts(c.content); !strings.HasPrefix(got, c.want) {
			t.Errorf("%.60q:\ngot  %s\nwant %s", c.content, got, c.want)
		}
	}
}

func TestAnAccountNamedTotalIsKept(t *testing.T) {
	spec := Spec{Columns: append(slices.Clone(accountSpec.Columns), Column{Name: "category", Required: true})}
	if got := accountsAs("account,category,amount\nCash,asset,1\nTotal net assets,closing,7\n", spec); got != "Cash=1 Total net assets=7" {
		t.Error(got)
	}
}

func TestFixedWidth(t *testing.T) {
	spec := accountSpec
	spec.Layout, spec.Skip = []Span{{"account", 1, 6}, {"amount", 7, 12}}, 1
	if got := accountsAs("STATEMENT\r\nPeña  1200.5\r\nFees  3-\r\n", spec); got != "Peña=1200.5 Fees=-3" {
		t.Error(got)
	}
	if got := accountsAs("STATEMENT\nCash\t5\n", spec); !strings.HasPrefix(got, "t.csv:2: a tab hides") {
		t.Error(got)
	}
}

func TestOtherColumnsAreReachable(t *testing.T) {
	table := mustRead(t, "Figure,2016,2015,x,x\nassets,5,7%,,\n", Spec{Columns: []Column{{Name: "figure", Required: true}}})
	n, percent := table.Rows[0].NumberOrPercent("2015")
	if got := table.Others()[:2]; !slices.Equal(got, []string{"2016", "2015"}) || n.Value.String() != "0.07" || !percent || n.At.Line != 2 || table.Err() != nil {
		t.Errorf("others %v, value %v, percent %v, error %v", got, n, percent, table.Err())
	}
	if table.Rows[0].Text("x"); table.Err() == nil {
		t.Error("a header that two columns share was used without complaint")
	}
}

func TestAMisspeltOptionalColumnIsNotPassedOver(t *testing.T) {
	spec := Spec{Columns: append(slices.Clone(accountSpec.Columns), Column{Name: "increase"})}
	if got := accountsAs("account,amount,incrase\nCash,1,4%\n", spec); !strings.Contains(got, "Did you mean increase?") {
		t.Error(got)
	}
}

func TestFind(t *testing.T) {
	fsys := fstest.MapFS{"Statement.XLSX": {}, "~$statement.xlsx": {}, "census/2017.xls": {}, "census/2017.csv": {}, "eri.csv": {}, "eri.xlsx": {}}
	for stem, want := range map[string]string{"statement": "Statement.XLSX", "census/2017": "census/2017.csv", "census/2016": ""} {
		if got, ok := Find(fsys, stem); got != want || ok != (want != "") {
			t.Errorf("%s finds %q", stem, got)
		}
	}
	if _, err := Read(fsys, "eri.csv", accountSpec); err == nil || !strings.Contains(err.Error(), "eri.csv and eri.xlsx could each be") {
		t.Errorf("two tables of one name: %v", err)
	}
}

func TestWrittenTextStaysText(t *testing.T) {
	var out bytes.Buffer
	w := NewWriter(&out)
	w.Write("account", "amount")
	for _, name := range []string{"=1+1", "@x", "+A1", "-2+3", "\t=cmd", "{{.}}", "Nguyễn", "a\x1b[2J"} {
		w.Write(name, "-1.5")
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	want := "account,amount\n'=1+1,-1.5\n'@x,-1.5\n'+A1,-1.5\n'-2+3,-1.5\n' =cmd,-1.5\n{{.}},-1.5\nNguyễn,-1.5\na\ufffd[2J,-1.5\n"
	if out.String() != want {
		t.Errorf("got\n%s", &out)
	}
	if got := accounts(out.String()); !strings.HasPrefix(got, "=1+1=-1.5 @x=-1.5 +A1=-1.5") {
		t.Errorf("read back as %s", got)
	}
}

func TestALookalikeDiffersInCapitalsOrAHiddenExtension(t *testing.T) {
	for has, want := range map[string]bool{"a/Rules.TOML": true, "a/rules.toml.txt": true, "a/rules.toml.toml": true, "a/rules.toml.bak": false, "rules.toml": false} {
		if got, found := Lookalike(fstest.MapFS{has: {}}, "a/rules.toml"); found != want || found && got != has {
			t.Errorf("beside %s: %q, %t", has, got, found)
		}
	}
}
