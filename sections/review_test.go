package sections_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

func TestRowsAreAccountedFor(t *testing.T) {
	const rows = "${1}a1,retired,M,1940-01-02\na2,retired,M,1940-01-02,,,,,0\na3,retired,,1940-01-02,,,,,9000,,,service,,2005-07-01,,,,,9000\na4,died\n"
	before := newExample(t, "jrs-2010").figures(pipeline.Options{})
	after := newExample(t, "jrs-2010").edit("census/2010.csv", `\A(id,.*\n)`, rows).
		edit("census.toml", `\z`, "\n[census.defaults]\nsex = \"male\"\n[census.rule.missing_benefit]\nseverity = \"exclude\"\n").figures(pipeline.Options{})
	for id, want := range map[figure.ID]int64{
		"review.rows.read": 4, "review.rows.left": 1, "review.rows.excluded": 2, "review.rows.defaulted": 1,
		"review.rows.as_given": 0, "review.rows.valued": 1, "census.members": 1,
	} {
		if got := after.Figure(id).Value.Sub(before.Figure(id).Value).IntPart(); got != want {
			t.Errorf("%s rose by %d, want %d", id, got, want)
		}
	}
	if got := after.Figure("review.finding.missing_benefit.excluded").Value.IntPart(); got != 2 {
		t.Errorf("%d rows are excluded for want of a benefit, want 2", got)
	}
}

func TestRowsSentMustBeRowsRead(t *testing.T) {
	newExample(t, "jrs-2010").write("inputs/census.csv", "figure,value\nreview.rows.sent,1\n").wantFailure("review.sent")
}
