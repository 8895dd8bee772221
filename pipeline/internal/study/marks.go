package study

import (
	"cmp"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/spelling"
)

// mark is what the data review found in a row, as far as it bears on a study.
type mark uint8

const (
	questioned   mark = 1 << iota // the age, the service or the person is doubtful, and so is what is expected
	reportedDead                  // but with a status that is counted
	changed                       // the date of birth or the sex, since the census before
	repeated                      // the row's file is last year's again
	payUnusable                   // a default, or not a year's pay
)

var markOf = map[census.Rule]mark{
	"too_young": questioned, "too_old": questioned, "too_old_in_service": questioned, "service_too_long": questioned,
	"duplicate_id": questioned, "similar_id": questioned, census.DoubtfulYear: questioned,
	"died_but_counted": reportedDead, "birth_date_changed": changed, "sex_changed": changed,
	"hourly_pay": payUnusable, "low_pay": payUnusable, "part_year_pay": payUnusable,
}

// take marks the rows that findings are about. A rule that the folder has made a note marks none.
func (r *roster) take(findings []census.Finding) {
	for i := range findings {
		switch f := &findings[i]; {
		case f.Action == census.Excluded:
			r.excluded[spelling.LooseID(f.Member)] = true
		case f.Action == census.Defaulted && f.Rule == "missing_pay":
			r.markRow(f, payUnusable)
		case f.Action != census.NoAction || f.Severity != census.Warning:
		case f.Rule == "same_census" || f.Rule == "no_service_gained":
			for row := range r.Members {
				if m := &r.Members[row]; r.Files[m.File] == f.At.File && (f.Rule == "same_census" || m.Status == census.Active) {
					r.marks[row] |= repeated
				}
			}
		case f.Rule == "average_moved":
			r.payMoved = r.payMoved || f.OfActivePay
		case markOf[f.Rule] != 0 && !f.OfSpouse:
			r.markRow(f, markOf[f.Rule])
			r.hasPartYearPay = r.hasPartYearPay || f.Rule == "part_year_pay"
		}
	}
}

func (r *roster) markRow(f *census.Finding, with mark) {
	file := slices.Index(r.Files, f.At.File)
	row, found := slices.BinarySearchFunc(r.Members, f.At.Line, func(m census.Member, line int) int {
		return cmp.Or(int(m.File)-file, int(m.Line)-line)
	})
	if found {
		r.marks[row] |= with
	}
}
