// Package workbook renders a document as the auditors' workbook. Each figure is calculated once,
// in its home cell, by a live formula with its value cached; every other cell refers to that one.
package workbook

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

// Result is a finished workbook.
type Result struct {
	Bytes []byte
	// Cells gives each figure's home cell, such as 'II-A Market value'!D12.
	Cells map[figure.ID]string
}

// book is a workbook being laid out.
type book struct {
	doc     *document.Document
	figures []*entry
	checks  []figure.Check
	entries map[figure.ID]*entry
	names   sheetNames
	has     [fromEngine + 1]bool // by role
}

// Render lays the document out, binds its figures to cells, and writes the file.
func Render(d *document.Document) (Result, error) {
	b := newBook(d)
	if err := b.verify(); err != nil {
		return Result{}, err
	}
	data, err := write(d, b.layOut(), b.headlines())
	if err != nil {
		return Result{}, fmt.Errorf("writing the workbook: %w", err)
	}
	cells := make(map[figure.ID]string, len(b.figures))
	for _, e := range b.figures {
		cells[e.ID] = e.home.from(nil)
	}
	return Result{Bytes: data, Cells: cells}, nil
}

func newBook(d *document.Document) *book {
	b := &book{doc: d, names: newSheetNames()}
	var figures []*figure.Figure
	if d.Figures != nil {
		figures, b.checks = d.Figures.Figures(), d.Figures.Checks()
	}
	b.figures, b.entries = make([]*entry, len(figures)), make(map[figure.ID]*entry, len(figures))
	for i, f := range figures {
		b.figures[i] = b.enter(f)
	}
	for _, e := range b.figures {
		if e.Formula != nil {
			e.Formula.Walk(func(n *formula.Node) {
				if n.Op == formula.Name {
					e.uses = append(e.uses, b.named(n))
				}
			})
		}
	}
	b.assignRoles()
	return b
}

// live reports whether the document has formulas. A comparison has only values.
func (b *book) live() bool { return b.doc.Figures != nil }

func (b *book) verify() error {
	if !b.live() {
		return nil
	}
	for _, exhibit := range b.doc.Exhibits() {
		for _, row := range exhibit.Rows {
			for _, c := range row.Cells {
				if c.Figure != "" && b.entries[c.Figure] == nil {
					return fmt.Errorf("exhibit %s shows %s, which is not a figure", exhibit.ID, c.Figure)
				}
			}
		}
	}
	return nil
}

func (b *book) layOut() []*sheet {
	report := b.reportSheets()
	b.traceChecks()
	checks := b.checksSheet()
	sources := b.sourceSheets()
	workings := b.workingsSheets()
	b.bind(slices.Concat(report, []*sheet{checks, workings.valuation, workings.projected}), workings)
	audit := b.auditSheet()

	front := withRows(sources.inputs, sources.valuedOn, sources.recorded, sources.census, sources.engine, sources.projected)
	back := withRows(workings.valuation, workings.projected)
	b.addGuards(checks, sources, audit, slices.Concat(front, back))
	listed := slices.Concat(withRows(audit.sheet), front, report, back, withRows(checks))
	if text := b.textSheet(); text != nil {
		listed = append(listed, text)
	}
	sheets := []*sheet{b.aboutSheet(checks, sources.valuedOn, listed)}
	if len(listed) > 0 {
		sheets = append(append(sheets, b.contentsSheet(listed)), listed...)
	}
	return sheets
}

// reportSheets gives a sheet to each exhibit and chart, in reading order.
func (b *book) reportSheets() []*sheet {
	var sheets []*sheet
	for _, section := range b.doc.Sections {
		first := len(sheets)
		if !b.live() && hasProse(section) {
			sheets = append(sheets, b.proseSheet(section))
		}
		for _, block := range section.Blocks {
			switch block := block.(type) {
			case *document.Exhibit:
				sheets = append(sheets, b.exhibitSheet(block))
			case *document.Chart:
				sheets = append(sheets, b.chartSheet(block))
			case *document.Highlights:
				sheets = append(sheets, b.highlightsSheet(block, section))
			}
		}
		for _, s := range sheets[first:] {
			s.group = typography.Joined(": ", section.Label, section.Title)
		}
	}
	return sheets
}
