package pipeline

import "github.com/annuary/annuary/pipeline/internal/diag"

// Problems is an error as a list of [plan.Problem], each with its file, line, cause and remedy.
// errors.As finds it in every error that this package returns, except that of an ended context.
type Problems = diag.Problems
