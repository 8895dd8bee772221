package explain

import (
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// longestFormula is where a formula of hundreds of terms is cut short, in characters.
const longestFormula = 400

// tree prints each operand, and opens a formula only where it is first met.
func (p *page) tree(f *figurefile.Figure, indent string, depth int) {
	operands := f.Operands()
	shown := operands[:p.room(len(operands))]
	for i, id := range shown {
		branch, under := "├─ ", indent+"│  "
		if i == len(operands)-1 {
			branch, under = "└─ ", indent+"   "
		}
		operand := p.Figure(id)
		if operand == nil {
			p.line("%s%s%s is not in the file", indent, branch, id)
			continue
		}
		p.line("%s%s%s  %s [%s]", indent, branch, printed(operand), operand.Label, id)
		switch {
		case operand.Kind != figure.Formula:
			p.line("%s%s", under, source(operand))
		case p.opened[id]:
			p.line("%sas above", under)
		case depth == 1:
			p.cut = p.cut || len(operand.Operands()) > 0
			p.line("%s= %s", under, p.formula(operand))
		default:
			p.opened[id] = true
			p.line("%s= %s", under, p.formula(operand))
			p.tree(operand, under, depth-1)
		}
	}
	if len(shown) < len(operands) {
		p.cut = true
		p.line("%s└─ %s", indent, more(len(operands)-len(shown)))
	}
}

// sources lists the figures without a formula that a figure rests on, the nearest first.
func (p *page) sources(f *figurefile.Figure) []*figurefile.Figure {
	var sources []*figurefile.Figure
	seen := map[figure.ID]bool{f.ID: true}
	for queue := f.Operands(); len(queue) > 0; queue = queue[1:] {
		operand := p.Figure(queue[0])
		if operand == nil || seen[operand.ID] {
			continue
		}
		if seen[operand.ID] = true; operand.Kind != figure.Formula {
			sources = append(sources, operand)
		}
		queue = append(queue, operand.Operands()...)
	}
	return sources
}

func (p *page) formula(f *figurefile.Figure) string { return p.shortened(f.Written) }

func (p *page) shortened(text string) string {
	if cut := strings.LastIndexByte(text[:min(len(text), longestFormula)], ' '); !p.All && len(text) > longestFormula && cut > 0 {
		return text[:cut] + " …"
	}
	return text
}

// inNumbers has each operand to enough decimals that the sum can be done again by hand.
func (p *page) inNumbers(f *figurefile.Figure) string {
	return p.shortened(formula.Notation{Part: func(n *formula.Node) (string, bool) {
		operand := p.Figure(figure.ID(n.Text))
		if n.Op != formula.Name || operand == nil {
			return "", false
		}
		if operand.Value.IsNegative() {
			return "(" + exact(operand) + ")", true
		}
		return exact(operand), true
	}}.Print(f.Formula))
}

// printed is a figure as a report shows it.
func printed(f *figurefile.Figure) string {
	if f.Unit == figure.Dollars && !f.NA {
		return "$" + f.Text(f.Format())
	}
	format := f.Format()
	format.Points = f.Points
	return f.Text(format)
}

func exact(f *figurefile.Figure) string {
	if f.NA {
		return figure.NotAvailable
	}
	format := f.Finest()
	if format.Points = f.Points; f.Value.IsNegative() {
		return "-" + format.Text(f.Value.Abs())
	}
	return format.Text(f.Value)
}
