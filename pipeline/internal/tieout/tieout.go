// Package tieout sets computed figures beside the values that a publication prints. It feeds no
// calculation and fails no build.
package tieout

import (
	"bytes"
	"io/fs"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// Stem is the name of the table of published values, without its extension.
const Stem = "published"

// Outcome is how a published value compares.
type Outcome string

// The outcomes. Only Ties counts as agreement: an input or a solved term agrees by construction.
const (
	Ties     Outcome = "ties"
	Differs  Outcome = "differs"
	Absent   Outcome = "absent" // the report has no such figure
	Input    Outcome = "input"
	Solved   Outcome = "solved"
	Misprint Outcome = "misprint"
	Miss     Outcome = "miss" // differs, for a reason that the row gives
)

// Outcomes lists them in the order of a summary.
var Outcomes = []Outcome{Ties, Input, Solved, Misprint, Miss, Differs, Absent}

// Line is one published value.
type Line struct {
	Figure              figure.ID
	Exhibit, Note       string
	Published, Computed decimal.Decimal
	Tolerance           decimal.Decimal
	Outcome             Outcome
}

var spec = table.Spec{Columns: []table.Column{
	{Name: "figure", Aliases: []string{"id"}, Required: true}, {Name: "value", Aliases: []string{"published"}, Required: true},
	{Name: "tolerance"}, {Name: "exhibit"}, {Name: "role"}, {Name: "note"},
}}

// Compare reads the folder's published values, if it has any, and compares the graph with them.
func Compare(fsys fs.FS, g *figure.Graph) ([]Line, error) {
	name, ok := table.Find(fsys, Stem)
	if !ok {
		return nil, nil
	}
	t, err := table.Read(fsys, name, spec)
	if err != nil {
		return nil, err
	}
	var lines []Line
	for _, row := range t.Rows {
		value, _ := row.NumberOrPercent("value")
		line := Line{Figure: figure.ID(row.Text("figure")), Exhibit: row.Text("exhibit"), Note: row.Text("note"), Published: value.Value}
		line.Tolerance = tolerance(row, value.Value)
		role := Outcome(strings.ToLower(row.Text("role")))
		if roles := []Outcome{Input, Solved, Misprint, Miss}; role != "" && !slices.Contains(roles, role) {
			row.Problem("unknown role "+table.Quote(string(role)), diag.Suggest(role, roles))
		}
		line.judge(g.Figure(line.Figure), role)
		lines = append(lines, line)
	}
	return lines, t.Err()
}

func tolerance(row table.Row, published decimal.Decimal) decimal.Decimal {
	text, relative := strings.CutSuffix(row.Text("tolerance"), "relative")
	if text == "" {
		return decimal.Zero
	}
	value, _, err := table.ParseNumber(strings.TrimSpace(text))
	if err != nil {
		row.Problem("the tolerance is not a number", "Write 2, 0.005% or 0.2% relative.")
	}
	if relative {
		return value.Mul(published.Abs())
	}
	return value
}

func (l *Line) judge(f *figure.Figure, role Outcome) {
	if f == nil {
		l.Outcome = Absent
		return
	}
	l.Computed = f.Value
	agrees := !f.NA && f.Value.Sub(l.Published).Abs().LessThanOrEqual(l.Tolerance)
	switch {
	case role == Misprint || role == Miss && !agrees:
		l.Outcome = role
	case !agrees:
		l.Outcome = Differs
	case role == Solved:
		l.Outcome = Solved
	case role == Input || f.Kind == figure.Input:
		l.Outcome = Input
	default:
		l.Outcome = Ties
	}
}

// CSV is the comparison, line by line.
func CSV(lines []Line) ([]byte, error) {
	var out bytes.Buffer
	w := table.NewWriter(&out)
	w.Write("figure", "exhibit", "published", "computed", "difference", "tolerance", "outcome", "note")
	for _, l := range lines {
		computed, difference := l.Computed.Round(8).String(), l.Computed.Sub(l.Published).Round(8).String()
		if l.Outcome == Absent {
			computed, difference = "", ""
		}
		w.Write(string(l.Figure), l.Exhibit, l.Published.String(), computed, difference, l.Tolerance.String(), string(l.Outcome), l.Note)
	}
	err := w.Flush()
	return out.Bytes(), err
}
