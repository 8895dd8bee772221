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

// Last year's 145 would be 245 on a period of one year. The fund received 90 of it.
func TestARecalculationIsNoShortfallInTheRecordOfContributions(t *testing.T) {
	const earlier = "figure,2018,2017,2016\ncontribution.gross,80,70,60\ncontribution.appropriation,80,70,60\n"
	for _, recorded := range []string{"contribution.total,145\n", "contribution.total,145\ncontribution.gross,145\n"} {
		agreeingPlan(t).withPolicy("years = 1").write("history/a.csv", lastYearsPlain+recorded).write("history/b.csv", earlier).wantValues(map[figure.ID]string{
			"prior.contribution.gross": "245", "prior.history.determined": "145", "prior.history.shortfall": "55", "history.total_due": "355",
		})
	}
}

func TestARecalculationIsNoShortfallAmongTheCauses(t *testing.T) {
	shortfall := func(recorded string) float64 {
		g := agreeingPlan(t).withPolicy("years = 1").write("history/a.csv", lastYearsPlain+"contribution.total,"+recorded+"\n").wantValues(nil)
		return g.Figure("cause.shortfall").Value.InexactFloat64()
	}
	// The contribution is recalculated as 245 in both. Where only 145 was set, the employer owed 100 less, with interest.
	if less := shortfall("245") - shortfall("145"); less < 100 || less > 106 {
		t.Errorf("the shortfall is %g less where 100 less was set", less)
	}
}
