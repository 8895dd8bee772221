package folder

import (
	"fmt"
	"io/fs"
	"path"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/internal/taken"
	"github.com/annuary/annuary/pipeline/plan"
)

// The folders of figures by id: this year's given amounts, and earlier years' results.
const (
	InputsDir  = "inputs"
	HistoryDir = "history"
)

// oldestHistory is how many years back a column of history may be.
const oldestHistory = 200

var (
	figureColumn = table.Column{Name: "figure", Aliases: []string{"id", "figure id"}, Required: true}
	labelColumn  = table.Column{Name: "label"}
	unitColumn   = table.Column{Name: "unit"}
	noteColumn   = table.Column{Name: "note", Aliases: []string{"notes", "source", "reason"}}
)

// InputsSpec is the layout of a table in inputs/.
var InputsSpec = table.Spec{Columns: []table.Column{
	figureColumn, {Name: "value", Aliases: []string{"amount"}, Required: true, Sparse: true}, noteColumn, groupColumn, labelColumn, unitColumn,
}}

// tablesIn lists the tables in one folder, by name.
func tablesIn(fsys fs.FS, dir string) []string {
	files, _ := fs.ReadDir(fsys, dir) // a missing folder has none
	var names []string
	for _, file := range files {
		name := path.Join(dir, file.Name())
		if table.IsOtherSpreadsheet(name) {
			if saved, _ := table.Find(fsys, strings.TrimSuffix(name, path.Ext(name))); saved != name {
				continue // it has been saved in a format that can be read
			}
		}
		if !file.IsDir() && table.IsTable(name) && !table.Ignored(fsys, name, "") {
			names = append(names, name)
		}
	}
	return names
}

func (r *reader) readEntries(p *plan.Plan) {
	for _, name := range tablesIn(r.fsys, InputsDir) {
		r.problems.Merge(r.readInputs(name))
	}
	for _, name := range tablesIn(r.fsys, HistoryDir) {
		r.problems.Merge(r.readHistory(name))
	}
	shareRates(p)
	for _, each := range p.Funded() {
		r.checkLastYear(each)
		r.checkYearBetween(each)
	}
}

// checkLastYear tells a history that has lost last year from a first valuation, which it would pass for.
func (r *reader) checkLastYear(p *plan.Plan) {
	var latest *plan.Entry
	calendar := p.Valuation.Calendar()
	for i, entry := range p.Entries {
		opens := strings.HasPrefix(entry.Figure, "assets.") || entry.Figure == "liability.total"
		if opens && entry.YearsAgo >= calendar.Period() && (latest == nil || entry.YearsAgo < latest.YearsAgo) {
			latest = &p.Entries[i]
		}
	}
	if latest == nil || latest.YearsAgo == calendar.Period() {
		return
	}
	year, last := calendar.Year(), calendar.Prior().Year()
	r.warnings.Add(latest.At, fmt.Sprintf("history has results for %d and none for %d, so there is no gain or loss, and any smoothing and amortization layers start afresh", year-latest.YearsAgo, last),
		fmt.Sprintf("Check valuation.date and valuation.every, or add a column for %d with that year's results.", last))
}

// addEntry gives a cell's value, if it has one, to the plan or the cost group that its row is of.
func (r *reader) addEntry(row table.Row, column string, yearsAgo int, own *taken.Own) {
	owner, id := r.ownerOfFigure(row, own.Figure(idOf(row)))
	entry := plan.Entry{Figure: id, YearsAgo: yearsAgo, Note: row.Text("note"), Label: row.Text(labelColumn.Name)}
	// A percentage is known by its sign, so that a bare 7 is still questioned.
	switch unit := figure.Unit(strings.ToLower(row.Text(unitColumn.Name))); unit {
	case figure.Count, figure.Number, figure.Years, figure.Year:
		entry.Unit = string(unit)
	case "", figure.Dollars, figure.Percent:
	default:
		r.warnings.Add(row.At, "the unit "+table.Quote(string(unit))+" is not known, and the value is read as it stands", "Write dollars, count, percent, number, years or year, and give the value in whole units.")
	}
	if entry.Number, entry.Percent = row.NumberOrPercent(column); owner != nil && entry.Given() {
		owner.Entries = append(owner.Entries, entry)
	}
}

func (r *reader) readInputs(name string) error {
	t, err := table.Read(r.fsys, name, InputsSpec)
	if err != nil {
		return err
	}
	for _, row := range t.Rows {
		if row.Missing("value") && !r.forStudy {
			cause := row.Text("figure") + " has no value"
			if group := row.Text(groupColumn.Name); group != "" {
				cause += " " + figure.NameGroups([]string{group})
			}
			row.Problem(cause, "Enter this year's value, or remove the row.")
			continue
		}
		r.addEntry(row, "value", 0, r.own)
	}
	return t.Err()
}

func (r *reader) readHistory(name string) error {
	t, err := table.Read(r.fsys, name, table.Spec{Columns: []table.Column{figureColumn, noteColumn, groupColumn, labelColumn, unitColumn}})
	if err != nil {
		return err
	}
	own := r.own
	if own != nil && hasFormatLine(r.fsys, name) {
		own = nil
	}
	thisYear, years := r.whole.Valuation.Calendar().Year(), 0
	for _, header := range t.Others() {
		if !strings.ContainsAny(header, "0123456789") {
			continue // a label, say
		}
		years++
		year, err := strconv.Atoi(strings.TrimSuffix(strings.TrimSpace(header), ".0"))
		if err != nil || year >= thisYear || year < thisYear-oldestHistory {
			t.Problems.Add(t.HeaderAt(), fmt.Sprintf("the column %s is not an earlier valuation's year", table.Quote(header)),
				fmt.Sprintf("Head each column with a year before %d. This year's amounts go in %s/.", thisYear, InputsDir))
			continue
		}
		for _, row := range t.Rows {
			r.addEntry(row, header, thisYear-year, own)
		}
	}
	if years == 0 {
		t.Problems.Add(t.HeaderAt(), "no column is headed with a year", fmt.Sprintf("Start the table with: figure,%d,%d", thisYear-1, thisYear-2))
	}
	return t.Err()
}
