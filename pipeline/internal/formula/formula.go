// Package formula parses and prints the one expression language of figures, templates and plan
// provisions. What a name or a function means is up to the package that evaluates the tree.
package formula

import (
	"slices"

	"github.com/shopspring/decimal"
)

// Op says what a node is.
type Op uint8

// The kinds of node.
const (
	Number Op = iota // Node.Value
	Name             // Node.Text, such as assets.market
	Quoted           // Node.Text, written "B" or 'B'
	Call             // Node.Text(Node.Args...)
	Negate
	Not
	Add
	Subtract
	Multiply
	Divide
	Power
	Equal
	NotEqual
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
	And
	Or
)

// Node is a formula or a part of one. Nodes are shared, so nothing changes one after parsing.
type Node struct {
	Op    Op
	Text  string // for a Number, as it was written
	Value decimal.Decimal
	Args  []*Node
}

// Names lists the names that the formula uses, each once, from left to right.
func (n *Node) Names() []string {
	var names []string
	seen := map[string]bool{}
	n.Walk(func(part *Node) {
		if part.Op == Name && !seen[part.Text] {
			seen[part.Text] = true
			names = append(names, part.Text)
		}
	})
	return names
}

// Walk visits the node and then everything below it.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, arg := range n.Args {
		arg.Walk(visit)
	}
}

// Rename gives the formula with every name replaced. Any part in which no name changes is the same node.
func (n *Node) Rename(rename func(string) string) *Node {
	if n.Op == Name {
		if name := rename(n.Text); name != n.Text {
			return &Node{Op: Name, Text: name}
		}
	}
	renamed := n
	for i, arg := range n.Args {
		if own := arg.Rename(rename); own != arg {
			if renamed == n {
				renamed = &Node{Op: n.Op, Text: n.Text, Args: slices.Clone(n.Args)}
			}
			renamed.Args[i] = own
		}
	}
	return renamed
}

// Unrounded returns the formula without its outermost rounding.
func (n *Node) Unrounded() *Node {
	if n.Op == Call && n.Text == "round" && len(n.Args) > 0 {
		return n.Args[0]
	}
	return n
}

// Binding strengths, weakest first.
const (
	bindOr = iota + 1
	bindAnd
	bindNot
	bindCompare
	bindAdd
	bindMultiply
	bindNegate
	bindPower
	bindAtom
)

var operators = [...]struct {
	symbol  string
	binding int
}{
	Number: {"", bindAtom}, Name: {"", bindAtom}, Quoted: {"", bindAtom}, Call: {"", bindAtom},
	Negate: {"-", bindNegate}, Not: {"not ", bindNot},
	Add: {"+", bindAdd}, Subtract: {"-", bindAdd},
	Multiply: {"*", bindMultiply}, Divide: {"/", bindMultiply}, Power: {"^", bindPower},
	Equal: {"==", bindCompare}, NotEqual: {"!=", bindCompare},
	Less: {"<", bindCompare}, LessOrEqual: {"<=", bindCompare},
	Greater: {">", bindCompare}, GreaterOrEqual: {">=", bindCompare},
	And: {"and", bindAnd}, Or: {"or", bindOr},
}
