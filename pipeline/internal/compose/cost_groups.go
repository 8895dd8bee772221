package compose

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// The templates of a plan serve for each of its cost groups, by reading their ids within the group.

// book is the figures as the templates name them. Its Builder takes whole ids.
type book struct {
	*figure.Builder
	group, title string
}

func (b book) whole(id figure.ID) figure.ID { return figure.FromGroup(b.group, id) }

func (b book) Has(id figure.ID) bool              { return b.Builder.Has(b.whole(id)) }
func (b book) Figure(id figure.ID) *figure.Figure { return b.Builder.Figure(b.whole(id)) }
func (b book) List(id figure.ID) []figure.Item    { return b.Builder.List(b.whole(id)) }
func (b book) Word(id figure.ID) (string, bool)   { return b.Builder.Word(b.whole(id)) }

func (b book) Evaluate(text string) (decimal.Decimal, error) {
	return b.Builder.Evaluate(b.inWholeIDs(text))
}

// inWholeIDs leaves a formula that does not parse for its user to report.
func (b book) inWholeIDs(text string) string {
	if b.group == "" && !strings.Contains(text, figure.WholePlanName) {
		return text
	}
	parsed, err := formula.Parse(text)
	if err != nil {
		return text
	}
	return parsed.Rename(func(name string) string { return string(b.whole(figure.ID(strings.TrimPrefix(name, "top.")))) }).String()
}

// label is a figure's own, without the name of the group that is being read.
func (b book) label(f *figure.Figure) string {
	return strings.TrimPrefix(f.Label, figure.GroupLabel(b.title, ""))
}

// groupBook is the book of the cost group with that id.
func (c *composer) groupBook(id figure.ID) (book, bool) {
	for _, item := range c.b.Builder.List("cost_groups") {
		if item.ID == id {
			name, _ := figure.SplitGroup(id)
			return book{c.b.Builder, name, item.Label}, true
		}
	}
	return book{}, false
}

// nesting is the state of an @within, in whose first section any others are headings.
type nesting struct {
	suffix    string // of that section's title
	section   string // its id, once it has started
	index     int    // and its place
	shortened bool   // one of the others is omitted
}

func (c *composer) within(n *node, s scope, handle handler) {
	parts := append(fields(n.text), "")
	inner, ok := c.groupBook(c.id(n, s, parts[0]))
	if !ok {
		c.problems.Add(n.at, "@within does not name a cost group", "Write @within cost_group.NAME, or @within $g inside @for g in cost_groups.")
		return
	}
	outer, nested := c.b, c.nested
	c.b, c.nested = inner, &nesting{suffix: c.plain(n, s, parts[1])}
	c.run(n.body, s, handle)
	if c.nested.shortened {
		c.endParagraph()
		c.current = c.nested.index
		own := document.Document{Sections: c.sections[c.current : c.current+1]}
		c.open().Omitted = len(own.Exhibits()) == 0 // only its introduction is left
	}
	c.b, c.nested = outer, nested
}

// resumeAfter returns to a group's section at the end of a template that started an omitted part of it.
func (c *composer) resumeAfter(before int) {
	if c.nested != nil && c.nested.shortened && c.current != before && c.current != c.nested.index {
		c.endParagraph()
		c.current = c.nested.index
	}
}

// nest reports whether a section becomes a heading in the group's section, and otherwise titles it.
func (c *composer) nest(n *node, section *document.Section) bool {
	switch nested := c.nested; {
	case nested == nil:
	case nested.section != "" && section.Omitted && !c.sections[nested.index].Omitted:
		nested.shortened, section.Title = true, figure.GroupLabel(c.b.title, section.Title)
	case nested.section != "":
		c.current = nested.index
		c.aliases[section.ID] = nested.section
		c.add(n, &document.Heading{Level: 1, Text: section.Title})
		return true
	default:
		if nested.section, nested.index = section.ID, len(c.sections); nested.suffix != "" {
			section.Title += ": " + nested.suffix
		}
	}
	return false
}

// ownPart is the id of a section or exhibit of the group that is being read.
func (c *composer) ownPart(id string) string {
	if c.nested == nil {
		return id
	}
	return partID(figure.InGroup(c.b.group, figure.ID(id)))
}

// someGroupHas reports whether an id exists within any cost group.
func (c *composer) someGroupHas(id figure.ID) bool {
	for _, group := range c.b.List("cost_groups") {
		if c.exists(group.ID+"."+id) || c.exists(group.ID+"."+figure.InYear(1, id)) {
			return true
		}
	}
	return false
}

// comparesGroups reports whether a line of the exhibit has figures of more than one cost group.
func comparesGroups(exhibit *document.Exhibit) bool {
	return slices.ContainsFunc(exhibit.Rows, func(row document.Row) bool {
		groups := map[string]bool{}
		for _, cell := range row.Cells {
			if group, _ := figure.SplitGroup(cell.Figure); group != "" {
				groups[group] = true
			}
		}
		return len(groups) > 1
	})
}

// referAcrossGroups prints a line's formula only where it is the same in every group, and needs no other exhibit.
func referAcrossGroups(exhibit *document.Exhibit, graph *figure.Graph) {
	r := referencer{graph, map[figure.ID][]line{}}
	for _, here := range r.enter(exhibit) {
		row := &exhibit.Rows[here.row]
		var texts []string
		for _, cell := range row.Cells {
			if group, _ := figure.SplitGroup(cell.Figure); group != "" {
				text, _ := r.print(graph.Figure(cell.Figure), here)
				texts = append(texts, text)
			}
		}
		if texts = slices.Compact(texts); len(texts) == 1 {
			row.Reference = texts[0]
		}
	}
}
