package table

import (
	"errors"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
)

func TestNumberSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"1234.5": "1234.5", "$1,234.50": "1234.5", "(1,234)": "-1234", "1234.50-": "-1234.5", "1.234,50": "1234.5",
		"-": "0", "$ -": "0", "—": "0", "7%": "0.07", "7.25 %": "0.0725", "7,125%": "0.07125", "0.07": "0.07", ".07": "0.07",
		"-$1,234": "-1234", "$-1,234": "-1234", "($1,234.00)": "-1234", "$ (1,234)": "-1234", "(7)%": "-0.07", "+5": "5",
		"\u22125": "-5", "1 234 567,8": "1234567.8", "1\u00a0234": "1234", "1'234.5": "1234.5", "1.234.567": "1234567",
		"USD 12": "12", "0001234": "1234", "0,125": "0.125", "1234,567": "1234.567", "12.": "12",
		"26549410215.37": "26549410215.37", "999,999,999,999,999": "999999999999999", "0.07654321": "0.07654321",
	} {
		n, err := new(Numbers).Parse(Cell{Text: text}, 1)
		if err != nil || !n.Decimal().Equal(decimal.RequireFromString(want)) {
			t.Errorf("%q = %v, %v; want %s", text, n.Decimal(), err, want)
		}
	}
}

func TestNotNumbers(t *testing.T) {
	for text, want := range map[string]error{
		"12E345": errExponent, "1.23457E+11": errExponent, "9.7E-05": errExponent, "1234567890123456": errTooLarge,
		"#DIV/0!": errSpreadsheet, "#######": errSpreadsheet,
		"1,23,4": errNotNumber, "12,34.5": errNotNumber, "1.2.3": errNotNumber, "(5": errNotNumber, "--5": errNotNumber,
		"(-5)": errNotNumber, "5-6": errNotNumber, "$": errNotNumber, "$5%": errNotNumber, "5 CR": errNotNumber, "1.2M": errNotNumber,
		"12 34": errNotNumber, "0x10": errNotNumber, "Inf": errNotNumber, "€5": errNotNumber, ",": errNotNumber, "1/2": errNotNumber,
	} {
		if n, err := new(Numbers).Parse(Cell{Text: text}, 1); !errors.Is(err, want) {
			t.Errorf("%q = %v, %v; want %v", text, n.Decimal(), err, want)
		}
	}
}

func TestCentsRoundHalfAwayFromZero(t *testing.T) {
	for text, want := range map[string]int64{"12": 1200, "0.5": 50, "0.005": 1, "-0.005": -1, "0.00499999": 0, "1234.5600000000001": 123456} {
		if n, _ := new(Numbers).Parse(Cell{Text: text}, 1); n.Cents() != want {
			t.Errorf("%s is %d cents, want %d", text, n.Cents(), want)
		}
	}
}

func TestDecimalMarkIsSettledForTheColumn(t *testing.T) {
	for _, c := range []struct{ name, file, want string }{
		{"thousands by default", "account,amount\na,\"1,234\"\n", "a=1234"},
		{"decimals by default", "account,amount\na,1.234\n", "a=1.234"},
		{"by a later cell", "account;amount\na;1.234\nb;5,5\n", "a=1234 b=5.5"},
		{"by a later point", "account;amount\na;1.234\nb;5.5\n", "a=1.234 b=5.5"},
		{"by another column", "account;amount;other\na;1,234;0,5\n", "a=1.234"},
		{"in doubt", "account;amount\na;1.234\n", `t.csv:2: amount is "1.234", and nothing shows whether '.' marks decimals or thousands`},
		{"mixed", "account;amount\na;1.5\nb;2,5\n", `t.csv:3: amount mixes decimal marks: "1.5" on line 2 has a point`},
	} {
		if got := accounts(c.file); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestRates(t *testing.T) {
	table := mustRead(t, "rate\n7%\n0.07\n9.7E-05\n7\n", Spec{Columns: []Column{{Name: "rate", Required: true}}})
	for i, want := range []string{"0.07", "0.07", "0.000097", "0"} {
		if got := table.Rows[i].Rate("rate").Value.String(); got != want {
			t.Errorf("row %d is %s, want %s", i, got, want)
		}
	}
	if got, want := table.Err().Error(), "t.csv:5: rate is 7, which as a rate is 700%\n    Write 7% or 0.07."; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}
