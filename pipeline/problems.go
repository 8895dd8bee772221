package pipeline

import (
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// Problems is an error as a list of [plan.Problem], each with its file, line, cause and remedy.
// errors.As finds it in every error that this package returns, except that of an ended context.
type Problems = diag.Problems

// Printable makes an error or a warning safe to print. Either may quote a user's file, whose control
// characters could move a terminal's cursor or reverse its line.
func Printable(text string) string { return table.Printable(text) }
