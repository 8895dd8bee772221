package table

import (
	"fmt"
	"io/fs"
	"slices"

	"github.com/agnivade/levenshtein"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Table is a small table, read whole. Its rows' accessors record what is wrong in Problems and
// return a zero value, so a caller reads every row and then returns Err.
type Table struct {
	Rows     []Row
	Problems diag.List

	fsys    fs.FS
	part    Part
	sheet   *Sheet
	spec    Spec
	places  map[string]int // by wanted name, or by another column's header
	numbers map[int]*Numbers
}

// Read reads a table. Lines that start with "# " are comments. An error means that there are no
// rows to look at; faults in single rows are in the table's Problems.
func Read(fsys fs.FS, name string, spec Spec) (*Table, error) {
	sheet, err := Open(fsys, name, spec)
	if err != nil {
		return nil, err
	}
	return readSheet(fsys, name, sheet, spec)
}

// ReadSheets is Read for a table that may go on over several sheets. It gives each visible one whose
// header fits, and their positions name the sheet.
func ReadSheets(fsys fs.FS, name string, spec Spec) ([]*Table, error) {
	file, err := Load(fsys, name)
	if err != nil {
		return nil, err
	}
	var sheets []*Sheet
	for _, tab := range file.Sheets() {
		own := spec
		own.Sheet = tab
		if sheet, err := file.book.openSheet(own, file.ignores); sheet != nil && sheet.header.fits() {
			if err != nil {
				return nil, err
			}
			sheet.Name = name + "[" + tab + "]"
			sheets = append(sheets, sheet)
		}
	}
	if len(sheets) < 2 {
		only, err := file.Open(spec)
		if err != nil {
			return nil, err
		}
		sheets = []*Sheet{only}
	}
	tables := make([]*Table, len(sheets))
	for i, sheet := range sheets {
		if tables[i], err = readSheet(fsys, name, sheet, spec); err != nil {
			return nil, err
		}
	}
	return tables, nil
}

func readSheet(fsys fs.FS, name string, sheet *Sheet, spec Spec) (*Table, error) {
	t := &Table{fsys: fsys, sheet: sheet, spec: spec, numbers: map[int]*Numbers{}}
	t.placeColumns()
	t.checkSpelling()
	size := 0
	t.Problems.Merge(sheet.Scan(func(line int, cells []Cell) bool {
		t.Rows = append(t.Rows, Row{At: diag.Position{File: sheet.Name, Line: line}, table: t, cells: slices.Clone(cells)})
		size += len(cells)
		return size <= mostSmallCells
	}))
	if size > mostSmallCells {
		return nil, problem(name, 0, fmt.Sprintf("the table has more than the limit of %d cells", mostSmallCells),
			"Check that it is the right file.")
	}
	t.checkTotals()
	t.part = Part{File: name, Sheet: sheet.Tab, Use: Used, Rows: len(t.Rows), Counted: true}
	Enter(fsys, t.part)
	for _, row := range t.Rows {
		row.checkRequired()
		row.checkSplitNumber()
	}
	return t, nil
}

// ambiguous marks a header that two columns share. It is a problem only if the column is used.
const ambiguous = -2

func (t *Table) placeColumns() {
	h := t.sheet.header
	t.places = map[string]int{}
	for place, name := range h.names {
		if _, taken := t.places[name]; taken {
			t.places[name] = ambiguous
		} else if name != "" && !slices.Contains(h.position, place) {
			t.places[name] = place
		}
	}
	for i, column := range t.spec.Columns {
		t.places[column.Name] = h.position[i]
	}
}

// checkSpelling keeps an optional column from being passed over for one wrong letter in its header.
func (t *Table) checkSpelling() {
	const shortest = 5 // shorter words are one letter from too many others
	for _, column := range t.spec.Columns {
		if t.Has(column.Name) || len(column.Name) < shortest {
			continue
		}
		for _, header := range t.Others() {
			if len(header) < 2*len(column.Name) && levenshtein.ComputeDistance(Key(header), Key(column.Name)) == 1 {
				t.Problems.Add(t.HeaderAt(), "the column "+Quote(header)+" would not be read", "Did you mean "+column.Name+"? If not, rename it.")
			}
		}
	}
}

// Has reports whether the file has a column, given by its wanted name or by one of Others.
func (t *Table) Has(column string) bool {
	place, ok := t.places[column]
	return ok && place != -1
}

// Others lists the headers of the columns that the Spec does not name, in the file's order.
func (t *Table) Others() []string { return t.sheet.Others() }

// HeaderAt is where the header is.
func (t *Table) HeaderAt() diag.Position { return t.sheet.HeaderAt() }

// Err returns the problems found so far, in line order, or nil.
func (t *Table) Err() error {
	t.sheet.BlameMergedCells(&t.Problems)
	slices.SortStableFunc(t.Problems, func(a, b diag.Problem) int { return a.At.Line - b.At.Line })
	return t.Problems.Err()
}

// place is -1 for a column that the file lacks.
func (t *Table) place(column string) int {
	place, ok := t.places[column]
	if place == ambiguous {
		t.Problems.Add(t.HeaderAt(), "two columns are headed "+Quote(column), "Rename or remove one.")
	}
	if !ok || place < 0 {
		return -1
	}
	return place
}

// numbersAt settles a column's decimal mark when it is first used. Which of the other columns
// hold numbers is not known, so any that holds nothing else is taken as evidence.
func (t *Table) numbersAt(place int) *Numbers {
	if column, ok := t.numbers[place]; ok {
		return column
	}
	column, _ := t.surveyNumbers(place)
	columns := []*Numbers{column}
	for other := 0; other < len(t.sheet.header.names) && column.doubt.seen() && !column.point.seen(); other++ {
		if evidence, clean := t.surveyNumbers(other); clean && other != place && evidence.point.seen() != evidence.comma.seen() {
			evidence.doubt = witness{}
			columns = append(columns, evidence)
		}
	}
	t.sheet.SettleNumbers(columns, "", &t.Problems)
	t.numbers[place] = column
	return column
}

func (t *Table) surveyNumbers(place int) (column *Numbers, clean bool) {
	column, clean = &Numbers{Header: t.sheet.Header(place)}, true
	for _, row := range t.Rows {
		if cell := row.cells[place]; !cell.Missing() {
			_, err := column.Parse(cell, row.At.Line)
			clean = clean && err == nil
		}
	}
	return column, clean
}
