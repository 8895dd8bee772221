package formula

import (
	"fmt"
	"strings"
	"testing"
)

func TestPrintingKeepsTheBracketsThatMatter(t *testing.T) {
	for text, want := range map[string]string{
		"a-(b-c)+((d))":                    "a - (b - c) + d",
		"(a+b)*c/(d*e)":                    "(a + b) * c / (d * e)",
		"-a^2":                             "-(a ^ 2)",
		"a^b^-c":                           "a ^ (b ^ (-c))",
		"not a>1 and (b or tier=='B')":     `not (a > 1) and (b or tier == "B")`,
		"max( 1.64% ,census.age.40.count)": "max(1.64%, census.age.40.count)",
	} {
		n, err := Parse(text)
		if err != nil || n.String() != want {
			t.Errorf("%s prints as %v (%v), want %s", text, n, err, want)
		}
	}
}

func TestFaultsSayWhereAndWhatToDo(t *testing.T) {
	for text, want := range map[string]string{
		"":                             "ends too soon",
		"a + * b":                      `character 5: "*" is not expected`,
		"(a + b":                       "bracket is not closed",
		"a = b":                        "Write ==",
		"1 < a < 3":                    "cannot be chained",
		"min(pay, 100,000)":            "would split the number",
		"hired < 2010-01-01":           "2010-01-01 would be read as arithmetic",
		"hired < 1/1/2010":             "Put a date in quotes",
		"12E345":                       "not a number",
		"'B":                           "quotation is not closed",
		strings.Repeat("(", 1e6):       "nested more than 64",
		strings.Repeat("1+", 1e6):      "more than 2000 operators",
		strings.Repeat("9", 40) + "+1": "more than 30 digits",
	} {
		if _, err := Parse(text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.20q gives %v, want %q", text, err, want)
		}
	}
}
