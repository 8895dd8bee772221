package censusfile

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// totals holds the sums of a file's amounts as written, before any change of unit.
type totals struct {
	all sums
	// before and rowsBefore stand as at the last totals row, so that a subtotal can be checked too.
	before     sums
	rowsBefore int
}

// sums are exact in cents; what a workbook holds below a cent is kept apart.
type sums [len(moneyColumns)]struct {
	cents int64
	rest  float64
}

func (s *sums) add(c column, n table.Number) {
	sum, cents := &s[c-colPay], n.Cents()
	sum.cents += cents
	sum.rest += n.Float() - float64(cents)/100
}

func (s *sums) of(c column) decimal.Decimal {
	return decimal.New(s[c-colPay].cents, -2).Add(decimal.NewFromFloat(s[c-colPay].rest).Round(6))
}

// isTotalsRow is true of a row that describes no person, and has a label or else only amounts.
func (r *reader) isTotalsRow() bool {
	if sex, _ := r.sex.value(r.cells); sex != census.SexMissing {
		return false
	}
	if strings.ContainsAny(r.text(colBirth), "-/") && strings.ContainsAny(r.text(colBirth), "0123456789") {
		return false
	}
	id, status := r.text(colID), r.text(colStatus)
	if table.IsTotalsLabel(id) {
		return true
	}
	if _, known := r.status.value(r.cells); id != "" && known && (status != "" || r.places[colStatus] < 0) {
		return false
	}
	for _, cell := range r.cells {
		if table.IsTotalsLabel(cell.Text) {
			return true
		}
	}
	return id == "" && status == "" && r.text(colBirth) == "" && r.text(colPay)+r.text(colBalance)+r.text(colBenefit) != ""
}

func (r *reader) checkTotalsRow() {
	t := &r.totals
	for _, c := range moneyColumns {
		n, ok := r.quantity(r.numbers[c])
		if !ok {
			continue
		}
		stated, all := n.Decimal(), t.all.of(c)
		if !table.AddsUp(stated, all) && !table.AddsUp(stated, all.Sub(t.before.of(c))) {
			cause, remedy := table.TotalsDiffer(r.numbers[c].Header, stated, all)
			r.problems.Add(r.at(r.line), cause, remedy)
		}
	}
	if stated, ok := r.statedCount(); ok && stated != r.rows && stated != r.rows-t.rowsBefore {
		cause, remedy := table.TotalsDiffer("the count of members", decimal.NewFromInt(int64(stated)), decimal.NewFromInt(int64(r.rows)))
		r.problems.Add(r.at(r.line), cause, remedy)
	}
	t.before, t.rowsBefore = t.all, r.rows
}

var memberCount = regexp.MustCompile(`(?i)^(?:(\d[\d,]*)|.*?(\d[\d,]*) (?:members|rows|records)\)?|.*(?:members|rows|records|count):? *(\d[\d,]*))$`)

// statedCount finds a count in the columns of a totals row that cannot be summed.
func (r *reader) statedCount() (int, bool) {
	for _, c := range []column{colID, colStatus, colSex} {
		if match := memberCount.FindStringSubmatch(r.text(c)); match != nil {
			count, err := strconv.Atoi(strings.ReplaceAll(match[1]+match[2]+match[3], ",", ""))
			return count, err == nil
		}
	}
	return 0, false
}
