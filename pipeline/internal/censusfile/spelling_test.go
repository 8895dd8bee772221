package censusfile

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// randomMembers ends with one whose values show the order of dates and the decimal mark.
func randomMembers(r *rand.Rand) []census.Member {
	members := make([]census.Member, 1+r.IntN(12))
	for i := range members {
		members[i] = census.Member{
			ID: fmt.Sprintf("%06d", r.IntN(1e6)), Status: census.Status(r.IntN(int(census.Beneficiary))), Sex: pick(r, census.Male, census.Female),
			Birth: plan.Date(19200101).AddDays(r.IntN(29000)), Pay: census.Cents(r.IntN(3e7)), Balance: census.Cents(r.IntN(2e5)-1e5) * 100,
			Employer: pick(r, "Peña", "O’Neil, \"Jr\"; East", "=1+1", "A|B", ""), Weight: 1, Missing: census.FieldService | census.FieldBenefit,
		}
	}
	last := &members[len(members)-1]
	last.Birth, last.Pay = 19601225, 12345678
	return members
}

// spell writes the members in one of the ways that an office might, chosen at random.
func spell(t *testing.T, r *rand.Rand, members []census.Member) string {
	layout := pick(r, time.DateOnly, "1/2/2006", "02/01/2006", "02.01.06", "01-02-06", "20060102", "January 2, 2006", "02-Jan-06",
		time.RFC3339, "1/2/2006 3:04:05 PM", "serial")
	locale := message.NewPrinter(pick(r, language.AmericanEnglish, language.German, language.French))
	currency, negative := pick(r, "", "$", "$ "), pick(r, "-%s", "(%s)", "%s-")
	recase := pick(r, strings.ToUpper, strings.ToLower, func(s string) string { return " " + strings.ReplaceAll(s, "_", " ") })
	money := func(c census.Cents) string {
		text := currency + locale.Sprintf("%.2f", max(c, -c).Dollars())
		if c%100 == 0 {
			text = text[:len(text)-3]
		}
		if c < 0 {
			return fmt.Sprintf(negative, text)
		}
		return text
	}
	rows := [][]string{{pick(r, "id", "Member ID"), "status", pick(r, "sex", "Gender"), pick(r, "birth_date", "D.O.B."), pick(r, "pay", "Salary"), "balance", "employer", "remarks"}}
	for i := range rows[0] {
		rows[0][i] = recase(rows[0][i])
	}
	var pay census.Cents
	for _, m := range members {
		born := m.Birth.Time().Format(layout)
		if layout == "serial" {
			born = fmt.Sprint(int(m.Birth.Time().Sub(time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)).Hours() / 24))
		}
		sex := m.Sex.String()
		rows = append(rows, []string{m.ID, recase(m.Status.String()), recase(pick(r, sex, sex[:1])), born, money(m.Pay), money(m.Balance), m.Employer, pick(r, "", "two\nlines")})
		if pay += m.Pay; r.IntN(8) == 0 {
			rows = append(rows, make([]string, len(rows[0])))
		}
	}
	if r.IntN(2) == 0 {
		rows = append(rows, []string{"Total", "", "", "", money(pay), "", "", ""})
	}
	order := r.Perm(len(rows[0]))
	for _, row := range rows {
		for i, cell := range slices.Clone(row) {
			// Windows-1252 lacks the narrow space that groups French digits.
			row[order[i]] = strings.ReplaceAll(cell, "\u202f", "\u00a0")
		}
	}
	rows = append(pick(r, nil, [][]string{{"Members, at June 30"}, {}}), rows...)
	if r.IntN(10) == 0 {
		return asWorkbook(t, rows)
	}
	return asText(t, r, rows)
}

func asWorkbook(t *testing.T, rows [][]string) string {
	f := excelize.NewFile()
	for i, row := range rows {
		check(t, f.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	content, err := f.WriteToBuffer()
	check(t, err)
	return content.String()
}

func asText(t *testing.T, r *rand.Rand, rows [][]string) string {
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	if w.Comma = pick(r, ',', ';', '\t', '|'); r.IntN(4) == 0 {
		fmt.Fprintf(&text, "sep=%c\n", w.Comma)
	}
	check(t, w.WriteAll(rows))
	e := pick[encoding.Encoding](r, unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM))
	content, err := e.NewEncoder().String(strings.ReplaceAll(text.String(), "\n", pick(r, "\n", "\r\n", "\r")))
	check(t, err)
	return content
}

func TestEverySpellingReadsTheSame(t *testing.T) {
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 0))
		want := randomMembers(r)
		content := spell(t, r, want)
		got, _, err := Read(t.Context(), files("census/2017.csv", content), plan.Data{}, valuationDate)
		if err != nil {
			t.Fatalf("seed %d: %v\n%q", seed, err, content)
		}
		if diff := cmp.Diff(want, got.Members, cmpopts.IgnoreFields(census.Member{}, "Line")); diff != "" {
			t.Fatalf("seed %d: %s\n%q", seed, diff, content)
		}
	}
}
