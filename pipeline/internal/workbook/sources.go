package workbook

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// The sheets of sources and of workings list one figure to a row: its label, then its value.
const (
	valueColumn = 1
	labelWidth  = 54
	valueWidth  = 16
)

// sourceSheets holds every figure without a formula, on a sheet for each kind that there is.
func (b *book) sourceSheets() []*sheet {
	var sheets []*sheet
	for _, source := range []struct {
		kind        figure.Kind
		name, title string
	}{
		{figure.Input, inputsName, "Inputs: change a blue cell, and every formula follows"},
		{figure.Census, censusName, "Census values: tabulated from members’ records, and not recalculated here"},
		{figure.Engine, engineName, "Engine values: valued member by member, and not recalculated here"},
	} {
		var entries []*entry
		for _, f := range b.figures {
			if f.Kind == source.kind {
				entries = append(entries, b.entries[f.ID])
			}
		}
		if len(entries) == 0 {
			continue
		}
		if source.kind == figure.Input {
			entries = byFile(entries)
		}
		s := b.newSourceSheet(source.name, source.title, source.kind)
		for _, e := range entries {
			s.addSource(e)
		}
		sheets = append(sheets, s)
	}
	return sheets
}

// byFile brings each file's inputs together. The files of subfolders, with their long tables of
// history and rates, come last.
func byFile(entries []*entry) []*entry {
	var files, nested []string
	inputs := map[string][]*entry{}
	for _, e := range entries {
		file := e.At.File
		switch {
		case inputs[file] != nil:
		case strings.Contains(file, "/"):
			nested = append(nested, file)
		default:
			files = append(files, file)
		}
		inputs[file] = append(inputs[file], e)
	}
	slices.Sort(nested)
	sorted := make([]*entry, 0, len(entries))
	for _, file := range append(files, nested...) {
		sorted = append(sorted, inputs[file]...)
	}
	return sorted
}

func (b *book) newSourceSheet(name, title string, kind figure.Kind) *sheet {
	widths := []float64{labelWidth, valueWidth, idWidth, 50, 32}
	headings := []cell{heading("Figure", ""), heading("Value", right), asideHeading("Id")}
	if kind == figure.Input {
		widths = []float64{labelWidth, valueWidth, idWidth, 25, 40, 32}
		headings = append(headings, heading("File and line", ""), heading("Note", ""))
	} else {
		headings = append(headings, heading("How it was reached", ""))
	}
	s := b.newSheet(name, title, widths, len(widths)-1)
	s.group = "Sources"
	s.addHeadings(append(headings, heading("First shown in", ""))...)
	return s
}

func (s *sheet) addSource(e *entry) {
	format := fullFormat(e.Figure)
	value := e.cell(style{face: kindFace(e.Kind), shaded: true, format: format})
	cells := append(make([]cell, 0, len(s.widths)), plain(e.Label), value, aside(string(e.ID)))
	if e.Kind == figure.Input {
		cells = append(cells, remark(e.At.String()), remark(e.Note))
	} else {
		cells = append(cells, remark(e.Source()))
	}
	if e.shownIn != nil {
		cells = append(cells, remark(e.shownIn.name))
	}
	at := s.at(s.add(cells...), valueColumn)
	s.fit(valueColumn, e.Text(format))
	e.offer(at, claimFixed)
	if e.Kind == figure.Input {
		s.editable = span{s.at(s.frozenRows, valueColumn), at}
	}
}

// fullFormat shows the decimals that a value has, where the report prints fewer.
func fullFormat(f *figure.Figure) figure.Format {
	format := f.Format()
	if f.Value.Exponent() >= 0 {
		return format
	}
	_, decimals, _ := strings.Cut(f.Value.String(), ".")
	places, most := len(decimals), 6
	switch f.Unit {
	case figure.Percent:
		places -= 2
	case figure.Dollars:
		if most = 2; places > 0 {
			places = most
		}
	default:
	}
	format.Places = max(format.Places, min(places, most))
	return format
}

// workings is the home of the formulas that no exhibit shows.
type workings struct{ sheet *sheet }

func (b *book) workingsSheet() *workings {
	s := b.newSheet(workingsName, "Workings: formulas that no exhibit shows", []float64{labelWidth, valueWidth, idWidth, 66}, 4)
	s.group = backGroup
	s.addHeadings(heading("Figure", ""), heading("Value", right), asideHeading("Id"), heading("Formula, in ids", ""))
	w := &workings{s}
	for _, f := range b.figures {
		if e := b.entries[f.ID]; e.claim == 0 {
			w.add(e)
		}
	}
	return w
}

func (w *workings) add(e *entry) {
	s, format := w.sheet, fullFormat(e.Figure)
	r := s.add(plain(e.Label), e.cell(style{format: format}), aside(string(e.ID)), remark(inIDs(e.Formula)))
	s.fit(valueColumn, e.Text(format))
	e.offer(s.at(r, valueColumn), claimFixed)
}

func (w *workings) used() bool { return len(w.sheet.rows) > w.sheet.frozenRows }

func inIDs(n *formula.Node) string {
	const longest = 240
	text := n.String()
	if short := clip(text, longest); short != text {
		return short + " …"
	}
	return text
}
