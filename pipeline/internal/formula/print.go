package formula

import (
	"strings"
	"sync"
)

// Notation prints formulas for one kind of reader. The zero value prints what Parse reads.
type Notation struct {
	// Symbols replaces the text of operators, with any spaces around them.
	Symbols map[Op]string
	// Part, when it returns true, gives the whole text of a node. That text is never bracketed.
	Part func(*Node) (string, bool)
}

func (n *Node) String() string { return Notation{}.Print(n) }

// rooms spares each long formula several allocations.
var rooms = sync.Pool{New: func() any { return new([]byte) }}

// Print writes the formula with the brackets that it needs.
func (t Notation) Print(n *Node) string {
	room := rooms.Get().(*[]byte) //nolint:forcetypeassert // it holds nothing else
	defer rooms.Put(room)
	*room = t.append((*room)[:0], n, bindOr)
	return string(*room)
}

// append brackets a node that binds less tightly than least.
func (t Notation) append(text []byte, n *Node, least int) []byte {
	if t.Part != nil {
		if part, ok := t.Part(n); ok {
			return append(text, part...)
		}
	}
	binding := operators[n.Op].binding
	if binding < least {
		text = append(text, '(')
	}
	switch n.Op {
	case Number, Name:
		text = append(text, n.Text...)
	case Quoted:
		quote := `"`
		if strings.Contains(n.Text, quote) {
			quote = "'"
		}
		text = append(text, quote+n.Text+quote...)
	case Call:
		text = append(append(text, n.Text...), '(')
		for i, arg := range n.Args {
			if i > 0 {
				text = append(text, ", "...)
			}
			text = t.append(text, arg, bindOr)
		}
		text = append(text, ')')
	case Negate, Not:
		// Excel reads -a^2 as (-a)^2, so a negated power keeps its brackets everywhere.
		text = t.append(t.appendSymbol(text, n.Op, ""), n.Args[0], bindAtom)
	default:
		left, right := binding, binding+1
		switch binding {
		case bindPower:
			left, right = bindAtom, bindAtom
		case bindCompare:
			left++
		}
		text = t.append(text, n.Args[0], left)
		text = t.append(t.appendSymbol(text, n.Op, " "), n.Args[1], right)
	}
	if binding < least {
		text = append(text, ')')
	}
	return text
}

func (t Notation) appendSymbol(text []byte, op Op, pad string) []byte {
	if symbol, ok := t.Symbols[op]; ok {
		return append(text, symbol...)
	}
	return append(append(append(text, pad...), operators[op].symbol...), pad...)
}
