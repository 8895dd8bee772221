package settings

import (
	"errors"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// syntaxProblem words the library's error, with the remedy that the line calls for.
func syntaxProblem(name, text string, err error) diag.Problem {
	problem, line := diag.Problem{At: diag.Position{File: name}, Cause: err.Error()}, ""
	if parse, ok := errors.AsType[toml.ParseError](err); ok {
		problem.At.Line, problem.Cause = parse.Position.Line, parse.Message
		if lines := strings.Split(text, "\n"); problem.At.Line >= 1 && problem.At.Line <= len(lines) {
			line = lines[problem.At.Line-1]
		}
	}
	switch {
	case strings.Contains(problem.Cause, "already"):
		problem.Remedy = "Give each setting once, and each [heading] once, with all of its settings under it."
	case strings.Contains(problem.Cause, `\u00a0`), strings.Contains(problem.Cause, "\u00a0"):
		problem.Remedy = "The line holds a no-break space, as text copied from a web page can. Retype its spaces."
	case strings.Contains(line, `\`):
		problem.Remedy = backslashRemedy
	case strings.ContainsAny(problem.Cause, "−–—"):
		problem.Remedy = "A word processor has put a dash for the minus sign. Retype it."
	default:
		problem.Remedy = `Write name = value, with text, percentages and amounts with commas in straight quotes: interest = "7%".`
	}
	return problem
}

const backslashRemedy = `Between double quotes a backslash starts an escape. Write a path with forward slashes: "rates/table.csv".`
