package basis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// A table with more rows or bands of service than these is printed as a sample.
const (
	mostRateRows    = 26
	mostServiceRuns = 6
)

var sexes = [...]string{"male", "female"}

// rowKind is what the rows of a rate exhibit count.
type rowKind string

const (
	rowsByAge     rowKind = "age"
	rowsByService rowKind = "service"
	rowsByYear    rowKind = "year"
)

func rowsOf(rates *plan.Rates) rowKind {
	switch {
	case rates.Age.Count > 0:
		return rowsByAge
	case rates.Service.Count > 0:
		return rowsByService
	}
	return rowsByYear
}

func (k rowKind) heading() string {
	return map[rowKind]string{rowsByAge: "Age", rowsByService: "Years of service", rowsByYear: "Plan year"}[k]
}

// rateBand is a run of ages or years that share a rate.
type rateBand struct {
	from, to             int
	openBelow, openAbove bool
}

func (b rateBand) id(kind rowKind) figure.ID {
	if b.openBelow {
		return figure.ID(fmt.Sprintf("%s_under_%d", kind, b.to+1))
	}
	return figure.ID(fmt.Sprintf("%s_%d", kind, b.from))
}

func (b rateBand) label(kind rowKind) string {
	below, above := "Under %d", "%d and over"
	if kind == rowsByYear {
		below, above = "Before %d", "From %d"
	}
	switch {
	case b.openBelow && b.openAbove:
		return "All"
	case b.openBelow:
		return fmt.Sprintf(below, b.to+1)
	case b.openAbove:
		return fmt.Sprintf(above, b.from)
	case b.from < b.to:
		return fmt.Sprintf("%d–%d", b.from, b.to)
	}
	return strconv.Itoa(b.from)
}

// rateColumn is one table's rates for one sex, at one service and year where it varies by those.
type rateColumn struct {
	plan.RateVariant
	table                 *plan.RateTable
	sex                   string
	service, year         int
	id                    figure.ID
	label, group, heading string
}

func tableID(t *plan.RateTable) figure.ID { return "assumption.table." + figure.Key(t.Name) }

func (col rateColumn) multiplierID() figure.ID {
	return tableID(col.table) + "." + figure.ID(col.sex) + ".multiplier"
}

// cell is the id and label of the column's figure in a row.
func (col rateColumn) cell(row rateBand) (figure.ID, string) {
	kind := rowsOf(col.Rates)
	return col.id + "." + row.id(kind), fmt.Sprintf("%s, %s %s", col.label, kind, strings.ToLower(row.label(kind)))
}

// unshifted is the column at its file's own ages.
func (col rateColumn) unshifted() rateColumn {
	col.Setback = new(int)
	return col
}

// at is the rate in a row, and the line of the file that gives it, or 0.
func (col rateColumn) at(key int) (rate float64, line int) {
	age, service, year := key-*col.Setback, col.service, col.year
	switch rowsOf(col.Rates) {
	case rowsByService:
		service = key
	case rowsByYear:
		year = key
	case rowsByAge:
	}
	if i, ok := col.Rates.Index(age, service, year); ok {
		return col.Rates.Values[i], int(col.Rates.Lines[i])
	}
	return math.NaN(), 0
}

func rateColumns(t *plan.RateTable, valuationYear int) []rateColumn {
	_, heading := tableTitle(t)
	variants := []plan.RateVariant{t.For(false), t.For(true)}
	if m, f := variants[0], variants[1]; slices.Equal(m.Rates.Lines, f.Rates.Lines) && slices.CompareFunc(m.Rates.Values, f.Rates.Values, cmp.Compare) == 0 &&
		*m.Setback == *f.Setback && m.Multiplier.Value.Equal(f.Multiplier.Value) {
		variants = variants[:1]
	}
	var columns []rateColumn
	noun := "Rate"
	if t.HoldsFactors() {
		noun = "Factor"
	}
	for _, cut := range crossSections(variants[0].Rates, valuationYear) {
		group := joinGiven(", ", heading, cut.label)
		for i, v := range variants {
			col := rateColumn{RateVariant: v, table: t, sex: sexes[i], service: cut.service, year: cut.year}
			col.id, col.label = tableID(t)+cut.id, joinGiven(", ", tableLabel(t), cut.label)
			if col.heading = cmp.Or(group, noun); len(variants) > 1 {
				col.id, col.label = col.id+"."+figure.ID(col.sex), col.label+", "+col.sex
				col.group, col.heading = group, english.Label(col.sex)
			}
			columns = append(columns, col)
		}
	}
	return columns
}

// crossSection fixes what a table varies by besides its rows.
type crossSection struct {
	service, year int
	id            figure.ID
	label         string
}

// crossSections picks the bands of service or, for rates by year, this year and the tenth after.
func crossSections(rates *plan.Rates, year int) []crossSection {
	var cuts []crossSection
	switch kind := rowsOf(rates); {
	case kind == rowsByAge && rates.Service.Count > 0:
		runs := serviceRuns(rates, year)
		if len(runs) > mostServiceRuns {
			runs = []rateBand{runs[0], runs[len(runs)/2], runs[len(runs)-1]}
		}
		for _, run := range runs {
			cuts = append(cuts, crossSection{run.from, year, "." + run.id(rowsByService), "Service " + run.label(rowsByService)})
		}
	case kind != rowsByYear && rates.Year.Count > 0:
		cuts = []crossSection{{0, year, ".this_year", strconv.Itoa(year)}, {0, year + 10, ".in_ten_years", strconv.Itoa(year + 10)}}
	default:
		cuts = []crossSection{{}}
	}
	return cuts
}

func serviceRuns(rates *plan.Rates, year int) []rateBand {
	same := func(a, b int) bool {
		for age := rates.Age.First; age < rates.Age.First+rates.Age.Count; age++ {
			if cmp.Compare(rates.At(age, a, year), rates.At(age, b, year)) != 0 {
				return false
			}
		}
		return true
	}
	var runs []rateBand
	for service := rates.Service.First; service < rates.Service.First+rates.Service.Count; service++ {
		if len(runs) == 0 || !same(service-1, service) {
			runs = append(runs, rateBand{from: service})
		}
		runs[len(runs)-1].to = service
	}
	runs[len(runs)-1].openAbove = rates.Service.OpenAbove
	return runs
}

// rateRows has a row for each line of the columns' files, or for every fifth age of a long table.
func rateRows(columns []rateColumn) (rows []rateBand, sampled bool) {
	first, last := 0, 200
	if rowsOf(columns[0].Rates) == rowsByYear {
		first, last = 1700, 2400
	}
	previous := make([]int, len(columns))
	for key := first; key <= last; key++ {
		lines := make([]int, len(columns))
		for i, column := range columns {
			_, lines[i] = column.at(key)
		}
		if slices.Max(lines) > 0 {
			if !slices.Equal(lines, previous) {
				rows = append(rows, rateBand{from: key, openBelow: key == first && rowsOf(columns[0].Rates) != rowsByService})
			}
			row := &rows[len(rows)-1]
			row.to, row.openAbove = key, key == last
		}
		previous = lines
	}
	if len(rows) > 0 && rows[0].to == first {
		rows[0].openBelow = false
	}
	if len(rows) <= mostRateRows {
		return rows, false
	}
	return slices.DeleteFunc(rows, func(row rateBand) bool { return row.from == row.to && row.from%5 != 0 }), true
}

// alignedRows puts interpolated tables with different setbacks on their files' own ages. Otherwise each
// would have rows to itself, and no two could be compared.
func alignedRows(columns []rateColumn, given []rateBand) (rows []rateBand, aligned bool) {
	unshifted, staggered := make([]rateColumn, len(columns)), false
	for i, column := range columns {
		unshifted[i] = column.unshifted()
		staggered = staggered || *column.Setback != *columns[0].Setback
	}
	interpolated := slices.ContainsFunc(columns, func(column rateColumn) bool { return column.Rates.Interpolated })
	if !staggered || !interpolated || rowsOf(columns[0].Rates) != rowsByAge {
		return given, false
	}
	rows, sampled := rateRows(unshifted)
	// A band's rate would not hold throughout it once it is shifted.
	if sampled || slices.ContainsFunc(slices.Concat(rows, given), func(row rateBand) bool { return row.from != row.to }) {
		return given, false
	}
	return rows, true
}
