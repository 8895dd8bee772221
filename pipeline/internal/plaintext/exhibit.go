// Package plaintext prints a document as aligned text, for terminals and for line-by-line comparison.
package plaintext

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/document"
)

const gutter = "  "

// Exhibit prints a table with one line for each row, so that a changed figure is a changed line.
func Exhibit(e *document.Exhibit) string { return exhibit(e, false) }

func exhibit(e *document.Exhibit, p palette) string {
	g := newGrid(e)
	lines := []string{p.bold(caption(e)), ""}
	if groups := g.groupLine(); groups != "" {
		lines = append(lines, p.bold(groups))
	}
	if headings := g.line(g.headings); headings != "" {
		lines = append(lines, p.bold(headings))
	}
	lines = append(lines, p.faint(strings.Repeat("-", g.span(0, len(g.widths)))))
	for i, row := range e.Rows {
		text := g.line(g.rows[i])
		if rule := g.ruleAbove(g.rows[i]); row.Style == document.Total && i > 0 && rule != "" {
			lines = append(lines, p.faint(rule))
		}
		if row.Style != document.Line {
			text = p.bold(text)
		}
		lines = append(lines, text)
	}
	if len(e.Notes) > 0 {
		lines = append(append(lines, ""), noteLines(e.Notes)...)
	}
	return strings.Join(lines, "\n") + "\n"
}

func caption(e *document.Exhibit) string {
	return strings.TrimSpace(harmless(e.Label + gutter + marked(e.Title, e.Marks)))
}

func marked(text, marks string) string {
	if marks == "" {
		return text
	}
	return text + " [" + marks + "]"
}

func noteLines(notes []document.Note) []string {
	var lines []string
	for _, note := range notes {
		lead := ""
		if note.Mark != "" {
			lead = "[" + harmless(note.Mark) + "] "
		}
		lines = append(lines, wrap(note.Text, lead)...)
	}
	return lines
}

// grid is an exhibit's text by column. Column 0 holds the labels.
type grid struct {
	groups, headings []string
	rows             [][]string
	widths           []int
	words            []bool // the column holds no number, so it is set flush left
}

func newGrid(e *document.Exhibit) *grid {
	g := &grid{groups: []string{""}, headings: []string{harmless(e.Stub)}, words: []bool{true}}
	for c, column := range e.Columns {
		words := !slices.ContainsFunc(e.Rows, func(row document.Row) bool {
			return c < len(row.Cells) && row.Cells[c].Format.Unit != ""
		})
		heading := harmless(marked(column.Heading, column.Marks))
		if !words {
			heading += " "
		}
		g.groups = append(g.groups, harmless(column.Group))
		g.headings = append(g.headings, heading)
		g.words = append(g.words, words)
	}
	numberWidth := map[int]int{}
	for _, row := range e.Rows {
		numberWidth[row.Level] = max(numberWidth[row.Level], width(harmless(row.Number)))
	}
	for _, row := range e.Rows {
		texts := make([]string, len(g.headings))
		texts[0] = rowLabel(row, numberWidth[row.Level])
		for c, cell := range row.Cells[:min(len(row.Cells), len(e.Columns))] {
			texts[c+1] = cellText(cell, g.words[c+1])
		}
		g.rows = append(g.rows, texts)
	}
	g.measure()
	return g
}

func rowLabel(row document.Row, numberWidth int) string {
	label := strings.Repeat("    ", max(row.Level, 0))
	if row.Number != "" {
		label += padRight(harmless(row.Number), numberWidth) + " "
	}
	label += harmless(marked(row.Label, row.Marks))
	if row.Reference != "" {
		label += " = " + harmless(row.Reference)
	}
	return label
}

// cellText leaves room after a number for a closing parenthesis, so that digits line up.
func cellText(cell document.Cell, words bool) string {
	text := harmless(cell.Text)
	if text == "" || words {
		return text
	}
	if !strings.HasSuffix(text, ")") {
		text += " "
	}
	if cell.TakesDollarSign() {
		text = "$" + text
	}
	return text
}

func (g *grid) measure() {
	g.widths = make([]int, len(g.headings))
	for c, heading := range g.headings {
		g.widths[c] = width(heading)
		for _, row := range g.rows {
			g.widths[c] = max(g.widths[c], width(row[c]))
		}
	}
	for from := 1; from < len(g.groups); from = g.groupEnd(from) {
		for i := 0; g.span(from, g.groupEnd(from)) < width(g.groups[from]); i++ {
			g.widths[from+i%(g.groupEnd(from)-from)]++
		}
	}
}

func (g *grid) groupEnd(from int) int {
	to := from + 1
	for to < len(g.groups) && g.groups[to] == g.groups[from] {
		to++
	}
	return to
}

func (g *grid) span(from, to int) int {
	total := (to - from - 1) * len(gutter)
	for _, w := range g.widths[from:to] {
		total += w
	}
	return total
}

func (g *grid) groupLine() string {
	line := strings.Repeat(" ", g.widths[0])
	for from := 1; from < len(g.groups); from = g.groupEnd(from) {
		name, room := g.groups[from], g.span(from, g.groupEnd(from))
		fill := " "
		if name != "" && room >= width(name)+4 {
			name, fill = " "+name+" ", "-"
		}
		spare := room - width(name)
		line += gutter + strings.Repeat(fill, spare/2) + name + strings.Repeat(fill, spare-spare/2)
	}
	return strings.TrimRight(line, " ")
}

func (g *grid) line(texts []string) string {
	padded := make([]string, len(texts))
	for c, text := range texts {
		if g.words[c] {
			padded[c] = padRight(text, g.widths[c])
		} else {
			padded[c] = strings.Repeat(" ", g.widths[c]-width(text)) + text
		}
	}
	return strings.TrimRight(strings.Join(padded, gutter), " ")
}

func (g *grid) ruleAbove(texts []string) string {
	rules := make([]string, len(texts))
	for c, text := range texts {
		if text != "" && !g.words[c] {
			rules[c] = strings.Repeat("-", g.widths[c])
		}
	}
	return g.line(rules)
}
