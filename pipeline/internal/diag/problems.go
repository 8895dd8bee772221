package diag

import (
	"context"
	"errors"
	"slices"
	"strings"
)

// Problems is a List as a caller outside the module reads it, through errors.As.
type Problems []Problem

func (p Problems) Error() string { return List(p).Error() }

// As lets errors.As read a lone problem as a list.
func (p Problem) As(target any) bool { return List{p}.As(target) }

// As lets errors.As read the whole list, or its first problem.
func (l List) As(target any) bool {
	if len(l) == 0 {
		return false
	}
	switch target := target.(type) {
	case *Problems:
		*target = Problems(slices.Clone(l))
	case *List:
		*target = l
	case *Problem:
		*target = l[0]
	default:
		return false
	}
	return true
}

// WithProblems returns an error that prints and unwraps as err, and that errors.As reads as problems.
// It is nil when err is.
func WithProblems(err error, problems List) error {
	if err == nil {
		return nil
	}
	return itemized{err, problems}
}

type itemized struct {
	error
	problems List
}

func (e itemized) Unwrap() error      { return e.error }
func (e itemized) As(target any) bool { return e.problems.As(target) }

// Itemize lets errors.As read every part of *err as Problems. An interruption is no problem, and stays as it is.
func Itemize(err *error) {
	switch (*err).(type) { //nolint:errorlint // these read whole already, and callers may assert their type
	case nil, Problem, List:
		return
	}
	if !errors.Is(*err, context.Canceled) && !errors.Is(*err, context.DeadlineExceeded) {
		var problems List
		problems.Merge(*err)
		*err = WithProblems(*err, problems)
	}
}

// joined gives the parts of an error that says just what they say, as one from errors.Join does.
func joined(err error) []error {
	whole, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return nil
	}
	var texts []string
	for _, part := range whole.Unwrap() {
		texts = append(texts, part.Error())
	}
	if strings.Join(texts, "\n") != err.Error() {
		return nil
	}
	return whole.Unwrap()
}
