package pipeline

import (
	"strings"
	"testing"
)

func TestCheckSetsTheStatementBesideTheCensus(t *testing.T) {
	dir := cityWith(t, nil)
	editFile(t, dir, "statement.csv", "member,1125400", "member,125400")
	editFile(t, dir, "statement.csv", "employer,2778000", "employer,3778000")
	result, err := Check(t.Context(), dir, Options{})
	must(t, err)
	// 3,790,200 against (3,620,969 + 3,916,300) / 2, and 125,400 against 7% of (16,690,000 + 17,280,000) / 2.
	for _, want := range []string{"100.6% of 3,768,635, within 75.0% to 125.0%", "10.5% of 1,188,950, outside 75.0% to 125.0%"} {
		if !strings.Contains(result.Summary, want) {
			t.Errorf("want %q in:\n%s", want, result.Summary)
		}
	}
}
