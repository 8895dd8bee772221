package members

import (
	"slices"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
)

func TestALostRowFailsACheck(t *testing.T) {
	for _, c := range []struct {
		rows    census.RowCounts
		members int
		failed  []figure.ID
	}{
		{census.RowCounts{Read: 4, Excluded: 1, AsGiven: 2, Defaulted: 1}, 3, nil},
		{census.RowCounts{Read: 4, Excluded: 1, AsGiven: 2}, 2, []figure.ID{"review.rows", "review.passed_on"}},
		{census.RowCounts{Read: 4, Excluded: 1, AsGiven: 3}, 2, []figure.ID{"review.passed_on"}},
	} {
		b := figure.NewBuilder()
		censusRows(b.Year(0), c.rows, &census.Census{Members: make([]census.Member, c.members)})
		graph, err := b.Graph()
		if err != nil {
			t.Fatal(err)
		}
		var failed []figure.ID
		for _, check := range graph.Checks() {
			if !check.Passed {
				failed = append(failed, check.ID)
			}
		}
		if !slices.Equal(failed, c.failed) {
			t.Errorf("%+v with %d members fails %v, want %v", c.rows, c.members, failed, c.failed)
		}
	}
}
