package censusfile

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

// manualRows gives the rows of the table under a heading of docs/census_file.md.
func manualRows(t *testing.T, heading string) (rows []string) {
	t.Helper()
	page, err := os.ReadFile("../../../docs/census_file.md")
	check(t, err)
	_, section, _ := strings.Cut(string(page), "## "+heading)
	section, _, _ = strings.Cut(section, "## ")
	for line := range strings.Lines(section) {
		if strings.HasPrefix(line, "| `") {
			rows = append(rows, strings.TrimSpace(line))
		}
	}
	slices.Sort(rows)
	return rows
}

func wantManualRows(t *testing.T, heading string, want []string) {
	t.Helper()
	if slices.Sort(want); !slices.Equal(manualRows(t, heading), want) {
		t.Errorf("%q in docs/census_file.md should have the rows\n%s", heading, strings.Join(want, "\n"))
	}
}

func TestTheManualListsEveryHeader(t *testing.T) {
	var want []string
	for _, names := range headers {
		if name, others, has := strings.Cut(names, ", "); has {
			want = append(want, fmt.Sprintf("| `%s` | %s |", name, others))
		}
	}
	wantManualRows(t, "Recognized headers", want)
}

func codeRows[T any](c column, words []meaning[T]) (rows []string) {
	for _, w := range words {
		rows = append(rows, fmt.Sprintf("| `%s` | `%s` | %s |", c, w.name, w.codes))
	}
	return rows
}

func TestTheManualListsEveryCode(t *testing.T) {
	wantManualRows(t, "Recognized codes", slices.Concat(codeRows(colStatus, statusWords), codeRows(colSex, sexWords), codeRows(colExit, exitWords)))
}
