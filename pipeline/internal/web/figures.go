package web

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/klauspost/compress/gzip"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

// tracedFigures are those that the page shows, and all that they rest on. The script has no
// arithmetic: every value reaches it as text.
type tracedFigures struct {
	graph  *figure.Graph
	points map[figure.ID]bool
	index  map[figure.ID]int
	list   []*tracedFigure
}

type tracedFigure struct {
	ID    figure.ID `json:"id"`
	Label string    `json:"label"`
	Text  string    `json:"text"`
	// Exact is the value with all its decimals, where the text has fewer.
	Exact string `json:"exact,omitempty"`
	// Formula names each operand as # and its place in the list.
	Formula string      `json:"formula,omitempty"`
	Kind    figure.Kind `json:"kind,omitempty"`
	At      string      `json:"at,omitempty"`
	Note    string      `json:"note,omitempty"`
	// Shown is the anchor of the first exhibit that prints it.
	Shown string `json:"shown,omitempty"`
}

// number writes a figure as printed, for the script to make a button of. Without a figure it is plain text.
func (p *page) number(id figure.ID, text string, inTable bool) {
	if id == "" || p.doc.Figures == nil || p.doc.Figures.Figure(id) == nil {
		p.text(text)
		return
	}
	n := p.traced.place(id)
	if f := p.traced.list[n]; inTable && f.Shown == "" {
		f.Shown = p.place
	}
	p.element(`span data-f="`+strconv.Itoa(n)+`"`, text)
}

func (t *tracedFigures) place(id figure.ID) int {
	n, known := t.index[id]
	if !known {
		n = len(t.list)
		t.index[id], t.list = n, append(t.list, &tracedFigure{ID: id})
	}
	return n
}

var symbols = map[formula.Op]string{
	formula.Subtract: " − ", formula.Negate: "−", formula.Multiply: " × ", formula.Divide: " ÷ ",
	formula.LessOrEqual: " ≤ ", formula.GreaterOrEqual: " ≥ ", formula.Equal: " = ", formula.NotEqual: " ≠ ",
}

// encode gives the list as JSON, compressed and in base64.
func (t *tracedFigures) encode() (string, error) {
	notation := formula.Notation{Symbols: symbols, Part: func(n *formula.Node) (string, bool) {
		if n.Op != formula.Name {
			return "", false
		}
		return "#" + strconv.Itoa(t.place(figure.ID(n.Text))), true
	}}
	for i := 0; i < len(t.list); i++ { // printing a formula adds its operands
		f := t.graph.Figure(t.list[i].ID)
		traced, format, finest := t.list[i], f.Format(), f.Finest()
		format.Points, finest.Points = t.points[f.ID], t.points[f.ID]
		traced.Label, traced.At, traced.Note = typography.Curled(f.Label), f.At.String(), f.Note
		if traced.Text = withSign(f, format); f.Formula != nil {
			traced.Formula = notation.Print(f.Formula)
		} else {
			traced.Kind = f.Kind
		}
		if exact := withSign(f, finest); exact != traced.Text {
			traced.Exact = exact
		}
	}
	var out bytes.Buffer
	text := base64.NewEncoder(base64.StdEncoding, &out)
	packed := gzip.NewWriter(text)
	err := errors.Join(json.NewEncoder(packed).Encode(t.list), packed.Close(), text.Close())
	return out.String(), err
}

// withSign writes a negative value with a minus sign, since brackets mean something else in a formula.
func withSign(f *figure.Figure, format figure.Format) string {
	if f.NA {
		return figure.NotAvailable
	}
	text := format.Text(f.Value.Abs())
	if f.Unit == figure.Dollars {
		text = "$" + text
	}
	if format.Printed(f.Value).IsNegative() {
		return "−" + text
	}
	return text
}
