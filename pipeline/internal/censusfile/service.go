package censusfile

import (
	"math"
	"math/bits"
	"regexp"
	"strconv"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// yearsAndMonths is the unit in which 2.11 is two years and eleven months.
const yearsAndMonths = "years_and_months"

// serviceSurvey is what a file's service shows of how it is written.
type serviceSurvey struct {
	months    []float64 // each row's, from the column of months; NaN for none
	notMonths bool      // that column is something else, such as all service in months

	fractions  int    // rows with a part of a year
	hundredths uint16 // which of .01 to .11 they have
	decimal    bool   // some have another
}

// placeMonths finds the months beside the years of service. Months alone are the service itself.
func (r *reader) placeMonths(extras []plan.ExtraColumn) {
	place := -1
	if addsMonths(extras) {
		place = r.sheet.Place(int(columnCount) + len(extras))
	}
	if r.places[colService] < 0 {
		r.places[colService], place = place, -1
	}
	r.months = &numberColumn{place: place}
	if r.monthsDeclared() {
		r.months = r.newNumberColumn(serviceMonths, place, false)
	}
}

func (r *reader) monthsDeclared() bool {
	for _, fixed := range r.file.format.Layout {
		if fixed.Name == serviceMonths {
			return true
		}
	}
	return r.file.format.Columns[serviceMonths].Text != ""
}

func (r *reader) readService(m *census.Member) {
	years, known := r.serviceYears()
	if m.Service = years; !known {
		m.Missing |= census.FieldService
	}
	if r.months.place >= 0 {
		months := r.monthsBeside()
		r.service.months = append(r.service.months, months)
		r.service.notMonths = r.service.notMonths || months < 0 || months >= 12 || years != math.Trunc(years)
	}
}

func (r *reader) monthsBeside() float64 {
	cell := r.cells[r.months.place]
	if r.monthsDeclared() {
		if n, ok := r.quantity(r.months); ok {
			return n.Float()
		}
	} else if !cell.Missing() {
		n, err := r.months.Parse(cell, r.line)
		r.service.notMonths = r.service.notMonths || err != nil
		return n.Float()
	}
	return math.NaN()
}

var (
	serviceInWords = regexp.MustCompile(`(?i)^(?:(\d{1,2}) ?(?:y|yrs?|years?)\.?)?[ ,]*(?:and )?(?:(\d{1,3}) ?(?:m|mos?|mths?|months?)\.?)?$`)
	serviceInParts = regexp.MustCompile(`^(\d{1,2}) ?[-/: ] ?(\d{1,2})$`)
)

func (r *reader) serviceYears() (years float64, known bool) {
	c, inMonths := r.numbers[colService], r.file.format.Units.Service == yearsAndMonths
	var parts []string
	if text := r.text(colService); text != "" && (text[len(text)-1] > '9' || text[len(text)-1] == '.') {
		parts = serviceInWords.FindStringSubmatch(text)
	} else if inMonths {
		parts = serviceInParts.FindStringSubmatch(table.PlainDashes(text))
	}
	var whole, months float64
	if parts != nil && parts[1]+parts[2] != "" {
		whole, _ = strconv.ParseFloat("0"+parts[1], 64)
		months, _ = strconv.ParseFloat("0"+parts[2], 64)
		inMonths = inMonths && parts[1] != ""
	} else {
		n, ok := r.quantity(c)
		if !ok {
			return 0, false
		}
		if years = n.Float(); !inMonths {
			r.service.observe(years)
			return years / float64(c.perYear), true
		}
		whole, months = math.Trunc(years), math.Round(1e6*(years-math.Trunc(years)))/1e4
	}
	if inMonths && (months >= 12 || months != math.Trunc(months)) {
		r.refuse(c.place, "is not years and months", `Write the months with two digits, as 7.03, or remove service = "`+yearsAndMonths+`" from [census.units].`)
	}
	return whole + months/12, true
}

func (s *serviceSurvey) observe(years float64) {
	if s.decimal || years == math.Trunc(years) {
		return
	}
	hundredths := math.Round(1e6*(years-math.Trunc(years))) / 1e4
	if s.decimal = hundredths < 0 || hundredths > 11 || hundredths != math.Trunc(hundredths); !s.decimal {
		s.fractions, s.hundredths = s.fractions+1, s.hundredths|1<<int(hundredths)
	}
}

// settleService adds the column of months, now that it is known to be one, and notes service whose
// decimals look like months.
func (r *reader) settleService(members []census.Member) {
	s, c := &r.service, r.numbers[colService]
	// Decimal years would do this by chance less than once in ten thousand censuses.
	if !s.decimal && s.fractions >= 5 && bits.OnesCount16(s.hundredths) >= 3 && c.perYear == 1 && r.file.format.Units.Service == "" {
		r.remark(census.ServiceMonths, r.sheet.HeaderAt().Line, "the decimals of "+table.Quote(c.Header)+" never pass .11, so they may be months; they are read as parts of a year")
	}
	switch {
	case r.months.place < 0:
	case r.monthsDeclared() || (!s.notMonths && c.perYear == 1):
		for i, months := range s.months {
			if m := &members[i]; !math.IsNaN(months) {
				m.Service, m.Missing = m.Service+months/12, m.Missing&^census.FieldService
			}
		}
	case r.file.format.Columns[colService.String()].Text == "":
		r.noteRival(colService, r.sheet.Header(r.months.place))
	default:
		r.noteUnread(r.sheet.Header(r.months.place))
	}
}
