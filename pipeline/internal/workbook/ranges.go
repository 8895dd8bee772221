package workbook

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/formula"
)

// term is an argument of a sum, a minimum or a maximum: one expression, or a run of adjacent cells.
type term struct {
	nodes []*formula.Node
	cells span
}

// gather joins neighbouring arguments into runs. A range passes over the text N/A, so only a sum,
// which has a form that does not, may take a figure into a run that can be N/A.
func (t *translator) gather(args []*formula.Node, summing bool) []term {
	var terms []term
	for i, arg := range args {
		next := term{nodes: args[i : i+1]}
		if arg.Op == formula.Name && (summing || !t.mayBeText(arg)) {
			at := t.named(arg).locate(t.at)
			if n := len(terms); n > 0 && terms[n-1].cells.leadsTo(at) {
				last := &terms[n-1]
				last.nodes, last.cells.last = args[i-len(last.nodes):i+1], at
				continue
			}
			next.cells = span{at, at}
		}
		terms = append(terms, next)
	}
	return terms
}

// leadsTo reports whether a cell continues a run, down its column or along its row.
func (r span) leadsTo(next address) bool {
	if r.first.sheet != next.sheet {
		return false
	}
	down := r.first.column == r.last.column && next.column == r.last.column && next.row == r.last.row+1
	along := r.first.row == r.last.row && next.row == r.last.row && next.column == r.last.column+1
	return down || along
}

func (t *translator) aggregate(name string, terms []term) expression {
	t.mostArgs = max(t.mostArgs, len(terms))
	args := make([]string, len(terms))
	for i, term := range terms {
		switch {
		case len(term.nodes) == 1:
			args[i] = t.strict(term.nodes[0]).text
		case slices.ContainsFunc(term.nodes, t.mayBeText):
			sum := call("SUMPRODUCT", term.cells.from(t.at.sheet)+"+0")
			if len(terms) == 1 {
				return sum
			}
			args[i] = sum.text
		default:
			args[i] = term.cells.from(t.at.sheet)
		}
	}
	return call(name, args...)
}

// addition writes a + b + c + d as a sum when that gives it a range.
func (t *translator) addition(n *formula.Node) expression {
	const shortestRun = 4
	var args []*formula.Node
	for ; n.Op == formula.Add; n = n.Args[0] {
		args = append(args, n.Args[1])
	}
	args = append(args, n)
	slices.Reverse(args)
	if len(args) >= shortestRun {
		terms := t.gather(args, true)
		if slices.ContainsFunc(terms, func(term term) bool { return len(term.nodes) >= shortestRun }) {
			return t.aggregate("SUM", terms)
		}
	}
	x := t.number(args[0])
	for _, arg := range args[1:] {
		x = infix(x, "+", t.number(arg), bindAdd)
	}
	return x
}
