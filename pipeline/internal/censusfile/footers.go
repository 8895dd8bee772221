package censusfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// A report's rows that are no members: statistics, signatures, page numbers, and a second header.

var (
	footerLabel = regexp.MustCompile(`(?i)^\W*((averages?|avg|mean|median|min(imum)?|max(imum)?|source|notes?|trailer|eof|confidential)($|[:.]|\s+\D)|` +
		`(prepared|printed|generated|reviewed|run|report)\s+(by|on|at|date)\b|page \d|end of\b)`)
	phrase = regexp.MustCompile(`\pL{2}\W*\s.*\pL{2}`)
)

// heldRow is a row of words alone. It is a footer if no member follows. Among the members it may be a
// heading that changes what they are, so there it is read, and reviewed, as one of them.
type heldRow struct {
	line  int
	cells []table.Cell
}

// describesPerson is true of a row with a sex, a date of birth or a status.
func (r *reader) describesPerson() bool {
	if sex, _ := r.sex.value(r.cells); sex != census.SexMissing || strings.ContainsAny(r.text(colBirth), "0123456789") {
		return true
	}
	_, known := r.status.value(r.cells)
	return known && r.text(colStatus) != ""
}

func filled(cells []table.Cell) (texts []string) {
	for _, cell := range cells {
		if cell.Text != "" {
			texts = append(texts, cell.Text)
		}
	}
	return texts
}

// setAside passes over a footer, and holds back a row that may be one.
func (r *reader) setAside() bool {
	texts := filled(r.cells)
	switch id := r.text(colID); {
	case len(texts) == 0, id != "" && id != texts[0], slices.ContainsFunc(texts, table.IsTotalsLabel):
		return false
	case footerLabel.MatchString(texts[0]):
		r.noteFooter(r.line, strings.Join(texts, " "))
	case len(texts) == 1 && phrase.MatchString(texts[0]):
		r.held = append(r.held, heldRow{r.line, slices.Clone(r.cells)})
	default:
		return false
	}
	return true
}

func (r *reader) noteFooter(line int, text string) {
	r.remark(census.Footer, line, fmt.Sprintf("%s is passed over, after %s", table.Quote(text), diag.Counted(r.rows, "member")))
}

// refuseSecondHeader stops at a header that has other columns than the first, since no row below it can be read.
func (r *reader) refuseSecondHeader() bool {
	known := 0
	for _, text := range filled(r.cells) {
		key := table.Key(text)
		if slices.ContainsFunc(headerKeys[:], func(keys []string) bool { return slices.Contains(keys, key) }) ||
			slices.ContainsFunc(r.places[:], func(place int) bool { return place >= 0 && table.Key(r.sheet.Header(place)) == key }) {
			known++
		}
	}
	if known < 2 || 2*known <= len(filled(r.cells)) {
		return false
	}
	r.problems.Add(r.at(r.line), fmt.Sprintf("this row is a second header, and its columns are not those of line %d", r.sheet.HeaderAt().Line),
		"Give both the same headers, or move the rows from here on to a sheet or a [census.file.NAME] of their own.")
	return true
}
