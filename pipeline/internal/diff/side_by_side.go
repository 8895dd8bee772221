package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// SideBySide is the comparison with both reports' exhibits whole, in place of the lists of their changes.
func (c *Comparison) SideBySide(full bool) *document.SideBySide {
	l := layout{Comparison: c, brief: !full && c.picked == "", paired: true}
	s := &document.SideBySide{
		Document: *newDocument(c.old, c.new, "Comparison"), Paired: map[*document.Exhibit]bool{}, Moves: map[*document.Cell]document.Move{},
		MinDollars: c.options.Dollars.String(), MinPercent: c.options.Percent.String(),
	}
	exhibits := l.pairedSections(s)
	if exhibits == nil {
		exhibits = []document.Section{{ID: "exhibits", Title: "Figures", Blocks: l.unprinted()}}
	}
	s.Sections = l.sections(exhibits...)
	for _, e := range s.Exhibits() {
		if !full && !s.Paired[e] {
			dropIDs(e)
		}
	}
	return s
}

// placedExhibit is an exhibit and the section that it stands in.
type placedExhibit struct {
	*figurefile.Exhibit
	section *figurefile.Section
}

func placedExhibits(side Side) []placedExhibit {
	var placed []placedExhibit
	for s := range side.Sections {
		for e := range side.Sections[s].Exhibits {
			placed = append(placed, placedExhibit{&side.Sections[s].Exhibits[e], &side.Sections[s]})
		}
	}
	return placed
}

func (l layout) pairedSections(s *document.SideBySide) []document.Section {
	old, new := placedExhibits(l.old), placedExhibits(l.new)
	// A file without layouts borrows the other's.
	if len(l.old.Sections) == 0 {
		old = new
	} else if len(l.new.Sections) == 0 {
		new = old
	}
	var sections []document.Section
	for _, both := range merge(old, new, func(e *placedExhibit) string { return e.ID }) {
		latest := cmp.Or(both.new, both.old)
		if l.picked != "" && latest.ID != l.picked {
			continue
		}
		id := "section_" + latest.section.ID
		i := slices.IndexFunc(sections, func(section document.Section) bool { return section.ID == id })
		if i < 0 {
			i, sections = len(sections), append(sections, document.Section{ID: id, Label: latest.section.Label, Title: latest.section.Title})
		}
		none := &placedExhibit{Exhibit: &figurefile.Exhibit{}}
		p := pairing{l, cmp.Or(both.old, none).Exhibit, cmp.Or(both.new, none).Exhibit}
		e := &document.Exhibit{ID: "exhibit_" + latest.ID, Label: latest.Label, Title: scaleWords.ReplaceAllString(latest.Title, ""), Stub: latest.Stub}
		if both.presence() != onBoth {
			e.Title += " (" + string(both.presence()) + ")"
		}
		p.fill(e, s.Moves)
		s.Paired[e], sections[i].Blocks = true, append(sections[i].Blocks, e)
	}
	return sections
}

// pairing lines up an exhibit's two versions. One that a report lacks is empty.
type pairing struct {
	layout
	before, after *figurefile.Exhibit
}

// strip is a row or a column: its words, and the figures along it.
type strip struct {
	place   int
	name    string
	figures []figure.ID
	key     string
}

func rowStrips(e *figurefile.Exhibit) []strip {
	strips := make([]strip, len(e.Rows))
	for i, heading := range e.Headings() {
		strips[i] = strip{place: i, name: fmt.Sprint(e.Rows[i].Heading, heading, "\n", e.Rows[i].Label), figures: e.Rows[i].Figures}
	}
	return strips
}

func columnStrips(e *figurefile.Exhibit) []strip {
	width := len(e.Columns)
	for _, row := range e.Rows {
		width = max(width, len(row.Figures), len(row.Texts))
	}
	strips := make([]strip, width)
	for i := range strips {
		strips[i] = strip{place: i, name: e.Column(i), figures: each(e.Rows, func(row figurefile.Row) figure.ID { return at(row.Figures, i) })}
	}
	return strips
}

func shareAFigure(a, b strip) bool {
	return slices.ContainsFunc(a.figures, func(id figure.ID) bool { return id != "" && slices.Contains(b.figures, id) })
}

func sameName(a, b strip) bool { return a.name == b.name }

// alignStrips matches what passes the first test, then what is left by the second, and so on.
func alignStrips(old, new []strip, tests ...func(a, b strip) bool) []match[strip] {
	for i := range new {
		new[i].key = fmt.Sprint("new", i)
	}
	taken := make([]bool, len(new))
	for _, alike := range tests {
		for i := range old {
			for j := 0; old[i].key == "" && j < len(new); j++ {
				if !taken[j] && alike(old[i], new[j]) {
					old[i].key, taken[j] = new[j].key, true
				}
			}
		}
	}
	return merge(old, new, func(s *strip) string { return s.key })
}

func (p pairing) fill(e *document.Exhibit, moves map[*document.Cell]document.Move) {
	undated := func(a, b strip) bool { return p.undated(a.name) == p.undated(b.name) }
	// A row of a history goes with the same year's. Any other dated row, such as an opening balance, goes by its figures.
	sameYear := func(a, b strip) bool {
		return sameName(a, b) && (shareAFigure(a, b) || p.undated(p.before.Rows[a.place].Label) == "#")
	}
	rows := alignStrips(rowStrips(p.before), rowStrips(p.after), sameYear, func(a, b strip) bool { return undated(a, b) && shareAFigure(a, b) }, sameName, shareAFigure)
	columns := alignStrips(columnStrips(p.before), columnStrips(p.after), shareAFigure, sameName, undated)
	for _, column := range columns {
		e.Columns = append(e.Columns, p.headings(column)...)
	}
	for _, row := range rows {
		var old, new figurefile.Row
		if row.old != nil {
			old = p.before.Rows[row.old.place]
		}
		latest := old
		if row.new != nil {
			new = p.after.Rows[row.new.place]
			latest = new
		}
		line := document.Row{Number: new.Number, Label: latest.Label, Level: latest.Level}
		if row.presence() == onBoth && old.Label != new.Label {
			line.Label += " (was: " + old.Label + ")"
		}
		switch {
		case latest.Heading:
			line.Style = document.Subheading
		case latest.Total:
			line.Style = document.Total
		}
		line.Cells = make([]document.Cell, len(e.Columns))
		for i, column := range columns {
			was, before := cellAt(p.old, old, column.old)
			is, after := cellAt(p.new, new, column.new)
			line.Cells[2*i], line.Cells[2*i+1] = was, is
			if move, differs := p.moveOf(was, is, &change{before, after}); differs {
				moves[&line.Cells[2*i+1]] = move
			}
		}
		e.Rows = append(e.Rows, line)
	}
}

// headings names a pair of columns once where it can, and otherwise each by its own heading.
func (p pairing) headings(column match[strip]) []document.Column {
	old := scaleWords.ReplaceAllString(cmp.Or(column.old, column.new).name, "")
	new := scaleWords.ReplaceAllString(cmp.Or(column.new, column.old).name, "")
	switch {
	case old != new:
		return []document.Column{{Heading: "Old: " + old}, {Heading: "New: " + new}}
	case p.sameDate():
		return []document.Column{{Group: new, Heading: "Old"}, {Group: new, Heading: "New"}}
	}
	return []document.Column{{Group: new, Heading: fmt.Sprintf("Old (%d)", p.old.Date.Year())}, {Group: new, Heading: fmt.Sprintf("New (%d)", p.new.Date.Year())}}
}

func cellAt(side Side, row figurefile.Row, column *strip) (document.Cell, *figurefile.Figure) {
	if column == nil {
		return document.Cell{}, nil
	}
	if f := side.Figure(at(row.Figures, column.place)); f != nil {
		return document.NewCell(f.Figure, f.Format()), f
	}
	return words(at(row.Texts, column.place)), nil
}

func (p pairing) moveOf(was, is document.Cell, c *change) (document.Move, bool) {
	amount, ok := c.amount()
	switch {
	case was.Text == is.Text, c.old == nil && c.new == nil && p.undated(was.Text) == p.undated(is.Text):
		return document.Move{}, false
	case was.Text == "":
		return document.Move{Text: string(added)}, true
	case is.Text == "":
		return document.Move{Text: string(removed)}, true
	case !ok:
		return document.Move{Text: string(onBoth)}, true
	case amount.IsZero():
		return document.Move{}, false
	}
	sign := "+"
	if amount.IsNegative() {
		sign = "−"
	}
	move := document.Move{Text: sign + strings.TrimSpace(amountCell(amount.Abs(), c.format()).Text), Small: !p.options.reachedBy(c)}
	switch c.new.Unit {
	case figure.Dollars:
		move.Dollars = amount.Abs().Round(2).String()
	case figure.Percent:
		move.Percent = amount.Abs().Shift(2).Round(6).String()
	}
	if relative, ok := c.relative(); ok {
		move.Percent = relative.Abs().Shift(2).Round(6).String()
		move.Text += " · " + sign + relative.Abs().Shift(2).StringFixed(1) + "%" // brackets would mean a fall
	}
	return move, true
}
