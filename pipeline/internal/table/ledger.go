package table

import "io/fs"

// Ledger is a folder that keeps account of its tables, so that none goes unread unnoticed.
type Ledger interface {
	// Ignores reports whether the user has set aside a file, or else the one sheet of it.
	Ignores(file, sheet string) bool
	Enter(Part)
}

// Part is a text file or one sheet of a workbook, and what was done with it.
type Part struct {
	File, Sheet string
	Use         Use
	Why         string // it was Declined
	Rows        int
	Counted     bool     // Rows is known
	LeftOut     []string // rows that are not counted, in words
}

// Use is how far a reader went with a Part.
type Use int

// The uses, the least first.
const (
	Unused Use = iota
	Declined
	Used
)

// Enter tells a folder of a part, if it is a Ledger.
func Enter(fsys fs.FS, part Part) {
	if ledger, ok := fsys.(Ledger); ok {
		ledger.Enter(part)
	}
}

// Ignored reports whether a folder is a Ledger that ignores a file, or the one sheet of it.
func Ignored(fsys fs.FS, file, sheet string) bool {
	ledger, ok := fsys.(Ledger)
	return ok && ledger.Ignores(file, sheet)
}
