package sections_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// rowsStillUsed is one of last year's tables without the rows of bases that next has dropped.
func rowsStillUsed(t *testing.T, last, next example, file string) string {
	t.Helper()
	settings, err := os.ReadFile(filepath.Join(next.dir, "valuation.toml"))
	if err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(filepath.Join(last.dir, file)) // not every example has inputs
	var kept []string
	for _, row := range strings.Split(string(text), "\n") {
		basis, _, _ := strings.Cut(strings.ReplaceAll(row, ".", ","), ",")
		spent := (strings.HasPrefix(basis, "old_") || basis == "before" || basis == "original") && !strings.Contains(string(settings), "[basis."+basis+"]")
		if !spent && !strings.Contains(row, "experience.") && !strings.HasPrefix(row, "cause.") {
			kept = append(kept, row)
		}
	}
	return strings.Join(kept, "\n")
}

// Each mechanism must hand on all that the next valuation needs, and that valuation's column for
// last year, which it calculates again, must be what was published.
func TestEveryMechanismCarriesOn(t *testing.T) {
	for _, name := range []string{"jrs-2010", "tpaf-2001", "tpaf-2007", "tpaf-2010", "tpaf-2017"} {
		t.Run(name, func(t *testing.T) {
			year, _ := strconv.Atoi(name[len(name)-4:])
			last := fundingOf(t, name, strconv.Itoa(year))
			before := last.figures(pipeline.Options{})
			for range 2 {
				year++
				next := example{t, t.TempDir()}
				if _, err := pipeline.Next(t.Context(), last.dir, next.dir, pipeline.Options{}); err != nil {
					t.Fatal(err)
				}
				paid := before.Figure("assets.receivable.due").Value
				next.write(fmt.Sprintf("census/%d.csv", year), oneMember).
					write("statement.csv", fmt.Sprintf("account,category,amount\nFund,investment,%s\nState,appropriation,%s\n", before.Figure("statement.net").Value.Add(paid), paid)).
					write("liabilities.csv", rowsStillUsed(t, last, next, "liabilities.csv"))
				if inputs := rowsStillUsed(t, last, next, "inputs/funding.csv"); inputs != "" {
					next.write("inputs/funding.csv", inputs)
				}
				after := next.wantValues(nil)
				for _, f := range after.Figures() {
					if yearsAgo, id := figure.SplitYear(f.ID); yearsAgo == 1 {
						if was := before.Figure(id); was != nil && !was.Value.Round(8).Equal(f.Value.Round(8)) {
							t.Errorf("%d: %s is %s, and was %s", year, f.ID, f.Value, was.Value)
						}
					}
				}
				if after.Figure("experience.gain") == nil || after.Figure("cause.total") == nil {
					t.Errorf("%d has no analysis of experience", year)
				}
				last, before = next, after
			}
		})
	}
}
