// Package diag says what is wrong with a user's input, where, and what to do about it.
package diag

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Position is a place in the valuation folder. File is relative to the folder, with forward
// slashes. Line counts from 1, and is 0 when the whole file is meant.
type Position struct {
	File string
	Line int
}

func (p Position) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// Problem is one fault in the input.
type Problem struct {
	At     Position
	Cause  string
	Remedy string
}

func (p Problem) Error() string {
	text := p.Cause
	if p.At.File != "" {
		text = p.At.String() + ": " + text
	}
	if p.Remedy != "" {
		text += "\n    " + p.Remedy
	}
	return text
}

// List collects problems, so that a user sees all of them in one run.
type List []Problem

// mostListed bounds the memory and the screen that one badly wrong file can take.
const mostListed = 200

// Add records a problem, once.
func (l *List) Add(at Position, cause, remedy string) {
	problem := Problem{at, cause, remedy}
	if len(*l) <= mostListed && !slices.Contains(*l, problem) {
		*l = append(*l, problem)
	}
}

// Merge records the problems in err, which may be nil.
func (l *List) Merge(err error) { l.MergeAt(Position{}, err) }

// MergeAt is Merge, and places at the given position each problem that has none.
func (l *List) MergeAt(at Position, err error) {
	if parts := joined(err); parts != nil {
		for _, part := range parts {
			l.MergeAt(at, part)
		}
		return
	}
	var list List
	switch {
	case err == nil:
	case errors.As(err, &list):
	default:
		list = List{{Cause: err.Error()}}
	}
	for _, p := range list {
		if p.At.File == "" {
			p.At = at
		}
		l.Add(p.At, p.Cause, p.Remedy)
	}
}

// Err returns the list as an error, or nil when it is empty.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	return l
}

func (l List) Error() string {
	var lines []string
	for _, p := range l[:min(len(l), mostListed)] {
		lines = append(lines, p.Error())
	}
	if len(l) > mostListed {
		lines = append(lines, fmt.Sprintf("Only the first %d problems are listed.", mostListed))
	}
	return strings.Join(lines, "\n")
}
