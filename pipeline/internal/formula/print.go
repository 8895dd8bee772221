package formula

import "strings"

// Notation prints formulas for one kind of reader. The zero value prints what Parse reads.
type Notation struct {
	// Symbols replaces the text of operators, with any spaces around them.
	Symbols map[Op]string
	// Part, when it returns true, gives the whole text of a node. That text is never bracketed.
	Part func(*Node) (string, bool)
}

func (n *Node) String() string { return Notation{}.Print(n) }

// Print writes the formula with the brackets that it needs.
func (t Notation) Print(n *Node) string {
	text, _ := t.print(n)
	return text
}

func (t Notation) print(n *Node) (text string, binding int) {
	if t.Part != nil {
		if text, ok := t.Part(n); ok {
			return text, bindAtom
		}
	}
	binding = operators[n.Op].binding
	switch n.Op {
	case Number, Name:
		return n.Text, binding
	case Quoted:
		if strings.Contains(n.Text, `"`) {
			return "'" + n.Text + "'", binding
		}
		return `"` + n.Text + `"`, binding
	case Call:
		args := make([]string, len(n.Args))
		for i, arg := range n.Args {
			args[i] = t.Print(arg)
		}
		return n.Text + "(" + strings.Join(args, ", ") + ")", binding
	case Negate, Not:
		// Excel reads -a^2 as (-a)^2, so a negated power keeps its brackets everywhere.
		return t.symbol(n.Op, "") + t.operand(n.Args[0], bindAtom), binding
	case Power:
		return t.operand(n.Args[0], bindAtom) + t.symbol(n.Op, " ") + t.operand(n.Args[1], bindAtom), binding
	}
	left := binding
	if binding == bindCompare {
		left++
	}
	return t.operand(n.Args[0], left) + t.symbol(n.Op, " ") + t.operand(n.Args[1], binding+1), binding
}

func (t Notation) operand(n *Node, least int) string {
	text, binding := t.print(n)
	if binding < least {
		return "(" + text + ")"
	}
	return text
}

func (t Notation) symbol(op Op, pad string) string {
	if symbol, ok := t.Symbols[op]; ok {
		return symbol
	}
	return pad + operators[op].symbol + pad
}
