package censusfile

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// reader adds the rows of one file to a census.
type reader struct {
	file     file
	sheet    *table.Sheet
	census   *census.Census
	defaults plan.DataDefaults

	places  [columnCount]int
	numbers [columnCount]*numberColumn
	dates   [columnCount]*dateColumn
	names   [columnCount]*coder[string]
	extras  []extraColumn
	status  *coder[standing]
	sex     *coder[census.Sex]
	exit    *coder[census.Exit]

	months         *numberColumn // beside whole years of service
	benefitPerYear [census.StatusCount]int64
	undeclared     []undeclaredUnit

	allNumbers []*table.Numbers
	allDates   []*table.Dates
	ids        strings.Builder // holds many ids in each allocation, and lets the file's text go

	pass
}

// pass is what one scan of the file has found. A scan is repeated if it assumed a wrong convention.
type pass struct {
	line     int
	cells    []table.Cell
	member   *census.Member
	rows     int
	held     []heldRow
	totals   totals
	findings []census.Finding
	problems diag.List
	faults   []fault
	service  serviceSurvey
	formulas [columnCount]formulaCount
}

// fault counts the cells of one column that cannot be read, so that a few stand for all.
type fault struct {
	header string
	cells  int
}

type extraColumn struct {
	place  int
	number *numberColumn
	date   *dateColumn
	code   *coder[string]
}

func newReader(sheet *table.Sheet, f file, settings plan.Data, c *census.Census) *reader {
	sheet.Name = f.label
	c.Files, c.Sources = append(c.Files, f.label), append(c.Sources, census.Source{Path: f.path, Sheet: sheet.Tab})
	r := &reader{file: f, sheet: sheet, census: c, defaults: settings.Defaults}
	for col := range columnCount {
		r.places[col] = sheet.Place(int(col))
	}
	r.placeMonths(settings.Extra)
	for _, col := range []column{colService, colPay, colBalance, colBenefit, colDROPBalance, colWeight} {
		r.numbers[col] = r.newNumberColumn(col.String(), r.places[col], slices.Contains(moneyColumns[:], col))
	}
	for _, col := range []column{colBirth, colHired, colRetired, colBenefitEnd, colSpouseBirth, colExited, colDROPEntry, colDROPExit} {
		r.dates[col] = r.newDateColumn(r.places[col])
	}
	for _, col := range []column{colTier, colEmployer, colType, colForm} {
		r.names[col] = newNameCoder(r.places[col], f.format.Codes[col.String()])
	}
	r.sex = newCoder(r.places[colSex], sexCodes, f.format.Codes["sex"], orMissing)
	r.exit = newCoder(r.places[colExit], exitCodes, f.format.Codes["exit_reason"], orMissing)
	r.status = newCoder(r.places[colStatus], statusCodes, f.format.Codes["status"], func(cell string) (standing, bool) {
		i := slices.Index(namesOf(statusWords), f.status)
		return statusWords[max(i, 0)].value, cell == "" && i >= 0
	})
	for i, declared := range settings.Extra {
		extra := extraColumn{place: sheet.Place(int(columnCount) + i)}
		switch declared.Kind {
		case "number":
			extra.number = r.newNumberColumn(declared.Name, extra.place, false)
		case "date":
			extra.date = r.newDateColumn(extra.place)
		default:
			extra.code = newNameCoder(extra.place, f.format.Codes[declared.Name])
		}
		r.extras = append(r.extras, extra)
	}
	r.setUnits()
	return r
}

// sampleRows nearly always settle a file's conventions, so that the whole is scanned once.
const sampleRows = 500

func (r *reader) read(ctx context.Context) error {
	first := len(r.census.Members)
	expected := r.sheet.MostRows()
	if first+expected > mostMembers+sampleRows {
		return r.tooMany()
	}
	r.reserve(expected)
	var problems, warnings diag.List
	for limit, again := sampleRows, true; again; limit = mostMembers + 1 - first {
		r.truncate(first)
		err := r.scan(ctx, limit)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		problems, warnings = nil, nil
		problems.Merge(err)
		again = r.sheet.SettleNumbers(r.allNumbers, `Set decimal_mark = "point" or "comma" under [census].`, &problems)
		again = r.sheet.SettleDates(r.allDates, `To state the order, set date_order = "month_first" or "day_first" under [census].`,
			&problems, &warnings) || again || (limit == sampleRows && r.rows >= limit)
	}
	if first+r.rows > mostMembers {
		return r.tooMany()
	}
	r.census.Rows += r.rows
	for _, w := range warnings {
		r.remark(census.DateOrder, w.At.Line, w.Cause)
	}
	r.settleService(r.census.Members[first:])
	r.checkHeaders(r.census.Members[first:], &problems)
	r.checkSheet()
	r.describe(&r.census.Sources[len(r.census.Sources)-1])
	problems.Merge(r.problems.Err())
	r.sheet.BlameMergedCells(&problems)
	slices.SortStableFunc(problems, func(a, b diag.Problem) int { return cmp.Compare(a.At.Line, b.At.Line) })
	for _, f := range r.faults {
		if f.cells > faultsListed {
			problems.Add(r.at(0), fmt.Sprintf("%d more cells of %s cannot be read", f.cells-faultsListed, f.header), "")
		}
	}
	return problems.Err()
}

func (r *reader) scan(ctx context.Context, limit int) error {
	r.pass = pass{}
	err := r.sheet.Scan(func(line int, cells []table.Cell) bool {
		r.line, r.cells = line, cells
		switch person := r.describesPerson(); {
		case !person && r.setAside():
			return true
		case r.isTotalsRow():
			r.checkTotalsRow()
			return true
		case !person && r.refuseSecondHeader():
			return false
		}
		for _, row := range r.held {
			r.readRow(row.line, row.cells)
		}
		r.held = nil
		r.readRow(line, cells)
		return r.rows < limit && (r.rows%4096 != 0 || ctx.Err() == nil)
	})
	for _, row := range r.held {
		r.noteFooter(row.line, filled(row.cells)[0])
	}
	return err
}

func (r *reader) readRow(line int, cells []table.Cell) {
	r.line, r.cells = line, cells
	r.rows++
	r.readMember()
}

func (r *reader) reserve(rows int) {
	c := r.census
	c.Members = slices.Grow(c.Members, rows)
	touch(c.Members[len(c.Members):][:rows])
	for i, extra := range r.extras {
		if extra.code != nil {
			c.Extra[i].Codes = slices.Grow(c.Extra[i].Codes, rows)
		} else {
			c.Extra[i].Numbers = slices.Grow(c.Extra[i].Numbers, rows)
		}
	}
}

// touch writes to each page of new rows, on every core. If it were first read, as by append, a page
// would cost the system two faults.
func touch(rows []census.Member) {
	const inPage, leastShare = 16, 1 << 14
	var cores sync.WaitGroup
	for share := range slices.Chunk(rows, max(leastShare, len(rows)/runtime.GOMAXPROCS(0)+1)) {
		cores.Go(func() {
			for i := 0; i < len(share); i += inPage {
				share[i].Line = 0
			}
		})
	}
	cores.Wait()
}

func (r *reader) truncate(rows int) {
	c := r.census
	c.Members = c.Members[:rows]
	for i, extra := range r.extras {
		if extra.code != nil {
			c.Extra[i].Codes = c.Extra[i].Codes[:rows]
		} else {
			c.Extra[i].Numbers = c.Extra[i].Numbers[:rows]
		}
	}
}

// withdraw takes the file back out of the census.
func (r *reader) withdraw(first int) {
	c := r.census
	r.truncate(first)
	c.Rows, c.Files, c.Sources = first, c.Files[:len(c.Files)-1], c.Sources[:len(c.Sources)-1]
}

func (r *reader) tooMany() error {
	return diag.Problem{At: r.at(0), Cause: fmt.Sprintf("the census has more than the limit of %d million rows", mostMembers/1_000_000),
		Remedy: "Check that it has one row for each member, not one for each pay period."}
}

func (r *reader) at(line int) diag.Position { return diag.Position{File: r.file.label, Line: line} }

const faultsListed = 5

// refuse records that the current row's cell at a place cannot be read.
func (r *reader) refuse(place int, why, remedy string) {
	header := r.sheet.Header(place)
	i := slices.IndexFunc(r.faults, func(f fault) bool { return f.header == header })
	if i < 0 {
		i, r.faults = len(r.faults), append(r.faults, fault{header: header})
	}
	if r.faults[i].cells++; r.faults[i].cells <= faultsListed {
		r.problems.Add(r.at(r.line), fmt.Sprintf("%s %s %s", header, table.Quote(r.cells[place].Text), why), remedy)
	}
}

func (r *reader) find(rule census.Rule, action census.Action, detail string) {
	r.findings = append(r.findings, census.Finding{Rule: rule, At: r.at(r.line), Member: r.member.ID, Detail: detail, Action: action})
}

// remark records a finding about the file, or a line of it, and not about a member.
func (r *reader) remark(rule census.Rule, line int, detail string) {
	r.findings = append(r.findings, census.Finding{Rule: rule, At: r.at(line), Detail: detail})
}
