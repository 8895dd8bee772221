package workbook

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// entry is a figure and its place in the workbook.
type entry struct {
	*figure.Figure
	number  float64
	uses    []*entry // each that its formula names, in order
	home    address
	claim   int    // how well the home suits it
	shownIn *sheet // the first exhibit that prints it
	traits  *traits

	role      role
	feeds     bool // some calculation
	checked   bool // some check depends on it
	moves     bool // it feeds a calculation that is printed, or that is more than a step of a check
	shapes    bool // it also decided which formulas there are
	projected bool
}

// What makes a cell a good home for a formula. The claims add up, and the first of equals wins.
const (
	claimShown       = 1 << iota
	claimAllOperands // its exhibit shows everything that the formula uses
	claimNumbered    // its line has a number
	claimDeveloped   // its exhibit shows something that the formula uses
	claimTable       // it is not in a chart or a band of highlights
	claimFixed       // it is on a sheet of sources or of checks
)

func (b *book) enter(f *figure.Figure) *entry {
	e := &entry{Figure: f, number: toFloat(f.Value)}
	b.entries[f.ID] = e
	return e
}

func (e *entry) offer(at address, claim int) {
	if claim > e.claim {
		e.home, e.claim = at, claim
	}
}

// cell shows the figure. Its formula comes later, when every figure has a home.
func (e *entry) cell(st style) cell {
	if e.NA {
		return cell{text: figure.NotAvailable, style: st, shows: e}
	}
	return cell{number: e.number, isNumber: true, style: st, shows: e}
}

// show records that a cell shows a figure, so that formulas on its sheet can refer to it there.
func (s *sheet) show(e *entry, at address) {
	if s.shown == nil {
		s.shown = map[figure.ID][]address{}
	}
	s.shown[e.ID] = append(s.shown[e.ID], at)
}

// offerHomes offers each formula that a table shows its cell there.
func (t *table) offerHomes(claim int) {
	for i, line := range t.exhibit.Rows {
		for column, c := range t.sheet.rows[t.firstRow+i].cells {
			if c.shows == nil {
				continue
			}
			if c.shows.shownIn == nil {
				c.shows.shownIn = t.sheet
			}
			if c.shows.Kind == figure.Formula {
				c.shows.offer(t.sheet.at(t.firstRow+i, column), claim+t.claim(c.shows, line))
			}
		}
	}
}

func (t *table) claim(e *entry, line document.Row) int {
	claim := claimShown
	if line.Number != "" {
		claim += claimNumbered
	}
	operands, shown := e.Operands(), 0
	for _, id := range operands {
		if len(t.sheet.shown[id]) > 0 {
			shown++
		}
	}
	if shown > 0 {
		claim += claimDeveloped
	}
	if shown == len(operands) {
		claim += claimAllOperands
	}
	return claim
}

// locate finds the cell by which a formula refers to a figure: the line of its own exhibit that
// shows it, as a reader of the page would expect, or else the figure's home.
func (e *entry) locate(from address) address {
	shown := from.sheet.shown[e.ID]
	for _, at := range shown {
		if at.column == from.column || at.row == from.row {
			return at
		}
	}
	if len(shown) > 0 && e.home.sheet != from.sheet {
		return shown[0]
	}
	return e.home
}

// bind gives each home cell its formula, and every other cell of a figure a reference to its home.
func (b *book) bind(sheets []*sheet, w *workings) {
	for _, s := range sheets {
		// Splitting a long formula adds rows to the workings, which come last.
		for r := 0; r < len(s.rows); r++ {
			for column, c := range s.rows[r].cells {
				switch at := s.at(r, column); {
				case c.shows == nil:
				case c.shows.home != at:
					at.cell().formula = c.shows.home.from(s)
				default:
					formula := b.homeFormula(c.shows, w)
					at.cell().formula = formula
				}
			}
		}
	}
}
