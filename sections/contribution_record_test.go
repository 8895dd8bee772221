package sections_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

const fourYearsBudgeted = "figure,2019,2018,2017,2016\ncontribution.gross,100,80,70,60\ncontribution.appropriation,100,80,70,60\n"

// The statement of 2020 shows 90 from the employer.
func TestRecordOfContributionsShowsWhatTheFundReceived(t *testing.T) {
	plainPlan(t).write("history/a.csv", fourYearsBudgeted+"statement.employer,85,,,\ngasb67.employer,,50,,\n").wantValues(map[figure.ID]string{
		"prior.history.shortfall": "10", "prior2.history.shortfall": "-5", "prior3.history.shortfall": "20", "prior4.history.shortfall": "0",
		"history.total_shortfall": "25",
	})
}

func TestRecordOfContributionsFollowsTheLag(t *testing.T) {
	g := plainPlan(t).withPolicy("years = 2\n[funding.contribution]\nlag = 1\n").write("history/a.csv", fourYearsBudgeted+"statement.employer,65,,,\n").
		wantValues(map[figure.ID]string{"prior.history.shortfall": "0", "prior2.history.shortfall": "-10", "prior3.history.shortfall": "5"})
	if g.Figure("prior.history.received") != nil {
		t.Error("the contribution of a year that has not ended is taken as received")
	}
}
