package compose

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// longestReference keeps a reference beside its label. A longer formula is left to the workbook.
const longestReference = 48

// line is a numbered row of an exhibit.
type line struct {
	exhibit *document.Exhibit
	row     int
	path    []string // 2, a
}

// referencer prints formulas in line numbers.
type referencer struct {
	graph *figure.Graph
	lines map[figure.ID][]line // every numbered line that shows the figure, in reading order
}

func addReferences(sections []document.Section, graph *figure.Graph) {
	r := referencer{graph, map[figure.ID][]line{}}
	var all []line
	for _, exhibit := range (&document.Document{Sections: sections}).Exhibits() {
		if comparesGroups(exhibit) {
			referAcrossGroups(exhibit, graph)
		} else {
			all = append(all, r.enter(exhibit)...)
		}
	}
	developed := map[figure.ID]line{}
	for _, here := range all {
		row := &here.exhibit.Rows[here.row]
		f := r.subject(row)
		if f == nil {
			continue
		}
		if _, done := developed[f.ID]; !done {
			if text, local := r.print(f, here); local {
				row.Reference, developed[f.ID] = text, here
			}
		}
	}
	// A line that another exhibit develops points there.
	for _, here := range all {
		row := &here.exhibit.Rows[here.row]
		if f := r.subject(row); f != nil && row.Reference == "" {
			if home, ok := developed[f.ID]; ok {
				row.Reference = home.from(here)
			} else {
				row.Reference, _ = r.print(f, here)
			}
		}
	}
}

// enter records where an exhibit's figures stand, and lists its numbered lines.
func (r referencer) enter(exhibit *document.Exhibit) (lines []line) {
	var path []string
	for i, row := range exhibit.Rows {
		if row.Number == "" {
			continue
		}
		path = append(slices.Clone(path[:min(row.Level, len(path))]), strings.TrimSuffix(row.Number, "."))
		here := line{exhibit, i, path}
		lines = append(lines, here)
		for _, cell := range row.Cells {
			r.lines[cell.Figure] = append(r.lines[cell.Figure], here)
		}
	}
	return lines
}

// subject is the figure whose formula speaks for a row: its first.
func (r referencer) subject(row *document.Row) *figure.Figure {
	for _, cell := range row.Cells {
		if cell.Figure != "" {
			return r.graph.Figure(cell.Figure)
		}
	}
	return nil
}

// from names the line as seen from another: (a) among siblings, (2a), or III-B(2a).
func (l line) from(here line) string {
	if l.exhibit != here.exhibit {
		return l.exhibit.Label + "(" + strings.Join(l.path, "") + ")"
	}
	if last := len(l.path) - 1; len(here.path) == len(l.path) && slices.Equal(l.path[:last], here.path[:last]) {
		return "(" + l.path[last] + ")"
	}
	return "(" + strings.Join(l.path, "") + ")"
}

// find prefers the nearest line above in the same exhibit.
func (r referencer) find(id figure.ID, here line) (found line, ok bool) {
	for _, l := range r.lines[id] {
		same := l.exhibit == here.exhibit
		if same && l.row == here.row {
			continue
		}
		if !ok || same && (l.row < here.row || found.exhibit != here.exhibit) {
			found, ok = l, true
		}
	}
	return found, ok
}

// print gives a formula in line numbers, and whether it uses a line of this exhibit. It gives
// nothing when a reader could not follow it from the page.
func (r referencer) print(f *figure.Figure, here line) (text string, local bool) {
	if f.Formula == nil {
		return "", false
	}
	p := &printing{referencer: r, here: here, builtin: f.Builtin, followable: true}
	p.notation = formula.Notation{
		Symbols: map[formula.Op]string{formula.Subtract: " − ", formula.Negate: "−", formula.Multiply: " × ", formula.Divide: " ÷ ", formula.Power: "^"},
		Part:    p.part,
	}
	p.root = f.Formula.Unrounded()
	text = firstPower.ReplaceAllString(p.notation.Print(p.root), "$1")
	if !p.followable || !p.cites || utf8.RuneCountInString(text) > longestReference {
		return "", false
	}
	return text, p.local
}

// firstPower is an exponent that changes nothing, as after one year's growth.
var firstPower = regexp.MustCompile(`\^1($|[ )\]])`)

type printing struct {
	referencer
	here                     line
	builtin                  figure.ID // the figure without its rule, which no line shows
	root                     *formula.Node
	notation                 formula.Notation
	followable, cites, local bool
}

func (p *printing) part(n *formula.Node) (string, bool) {
	switch n.Op {
	case formula.Name:
		return p.name(figure.ID(n.Text)), true
	case formula.Call:
		text := p.call(n)
		if n != p.root && strings.Contains(text, " ") && n.Text != "annuity" {
			text = "[" + text + "]"
		}
		return text, true
	default:
		return "", false
	}
}

func (p *printing) name(id figure.ID) string {
	if l, ok := p.find(id, p.here); ok {
		p.cites, p.local = true, p.local || l.exhibit == p.here.exhibit
		return l.from(p.here)
	}
	f := p.graph.Figure(id)
	if id == p.builtin && f.Formula != nil && f.Formula.Op != formula.Name {
		n := f.Formula.Unrounded()
		if n.Op == formula.Call {
			return p.notation.Print(n) // a call has its own brackets
		}
		return "[" + p.notation.Print(n) + "]"
	}
	if f.Formula != nil && f.Formula.Op == formula.Name {
		return p.name(figure.ID(f.Formula.Text))
	}
	// A rate or a period can stand as its value, if that is all of it.
	for format := (figure.Format{Unit: f.Unit}); f.Unit != figure.Dollars && format.Places <= 3; format.Places++ {
		if exact := (figure.Format{Unit: f.Unit, Places: 12}); format.Printed(f.Value).Equal(exact.Printed(f.Value)) {
			return f.Text(format)
		}
	}
	p.followable = false
	return ""
}

func (p *printing) call(n *formula.Node) string {
	args := make([]string, len(n.Args))
	for i, arg := range n.Args {
		args[i] = p.notation.Print(arg)
	}
	last := len(args) - 1
	switch {
	case n.Text == "round":
		return args[0]
	case n.Text == "sum" && last > 2 && p.consecutive(n.Args):
		return "sum of " + args[0] + " to " + args[last]
	case n.Text == "sum":
		return strings.Join(args, " + ")
	case n.Text == "max" && last == 1 && slices.Contains(args, "0"):
		return args[1-slices.Index(args, "0")] + ", not below zero"
	case n.Text == "max" || n.Text == "min":
		word := map[string]string{"max": "greater", "min": "lesser"}[n.Text]
		return word + " of " + strings.Join(args[:last], ", ") + " and " + args[last]
	case n.Text == "annuity":
		if args[2] == "0" || args[2] == "0%" {
			args = args[:2]
		}
		return "ä(" + strings.Join(args, ", ") + ")"
	}
	p.followable = false
	return ""
}

func (p *printing) consecutive(args []*formula.Node) bool {
	var previous line
	for i, arg := range args {
		l, ok := p.find(figure.ID(arg.Text), p.here)
		if arg.Op != formula.Name || !ok || i > 0 && (l.exhibit != previous.exhibit || l.row != previous.row+1) {
			return false
		}
		previous = l
	}
	return true
}
