package settings

import "github.com/annuary/annuary/pipeline/internal/diag"

// Text is a value in quotes, as if it were written at that position.
func Text(at diag.Position, text string) *Node { return &Node{At: at, value: text} }

// Table is an empty table at that position.
func Table(at diag.Position) *Node { return &Node{At: at, fields: map[string]*Node{}} }

// IsTable reports whether the node is a table, even an empty one. The node may be nil.
func (n *Node) IsTable() bool { return n.isTable() }
