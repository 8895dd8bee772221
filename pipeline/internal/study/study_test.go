package study

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

func given(value float64) plan.Number {
	return plan.Number{Value: decimal.NewFromFloat(value), At: plan.Position{File: "valuation.toml"}}
}

func bookWith(choices plan.Study) *book {
	b := newBook(New(&plan.Plan{Settings: plan.Settings{Study: &choices}}))
	b.standards()
	return b
}

// The Teacher Retirement System of Texas's study as of August 31, 2021: terminations in the select
// period, in millions of salary, on page 52. Its proposed rates are 95% of the actual.
func TestThePublishedTerminations(t *testing.T) {
	published := []struct {
		service                                           uint8
		exposure, actual, rate, expected, ratio, proposed float64
	}{
		{1, 77190, 12471, 0.1555, 12004, 1.04, 0.1535},
		{2, 78085, 10519, 0.1250, 9758, 1.08, 0.1280},
		{10, 41442, 1708, 0.0352, 1461, 1.17, 0.0392},
	}
	b := bookWith(plan.Study{Scale: map[string]plan.Number{"withdrawal": given(0.95)}})
	// The page gives no lives. Any salary under $1 million makes each row fully credible.
	const million, salary = 1e6, 50000
	for _, p := range published {
		amounts := sums{p.exposure * million, p.actual * million, p.exposure * million * p.rate, p.exposure * million * p.rate * salary}
		lives := sums{amounts.exposure / salary, amounts.actual / salary, amounts.expected / salary, amounts.expected / salary}
		b.subjects[withdrawal].cell(class{year: 2021, age: 40, service: p.service, sex: census.Female}).add(&tally{lives: lives, amounts: amounts})
	}
	b.decrement(withdrawal)
	for _, p := range published {
		l := line{book: b, id: figure.ID("study.withdrawal.service." + strconv.Itoa(int(p.service)) + ".amounts")}
		// The page calculated with more places than it prints: four of a rate, and none of a million.
		if got := l.value("expected") / million; math.Abs(got-p.expected) > 0.00005*p.exposure+0.5 {
			t.Errorf("service %d: expected is %.0f, and %.0f is published", p.service, got, p.expected)
		}
		if ratio, proposed := l.value("ratio"), l.value("smoothed_rate"); math.Abs(ratio-p.ratio) > 0.005 || math.Abs(proposed-p.proposed) > 0.00005 {
			t.Errorf("service %d: the ratio is %.3f and the proposed rate %.5f; %.2f and %.4f are published", p.service, ratio, proposed, p.ratio, p.proposed)
		}
	}
	if got := b.lineOf(withdrawal).value("smoothed_ratio"); math.Abs(got-1.05) > 0.005 {
		t.Errorf("actual to proposed is %.3f, and 105%% is published", got)
	}
}

// The same study's deaths for full credibility, on page 19. It labels z = 0.674 as 75% confidence, which is
// 50% on the two-sided basis of its other rows; that row's count is worked out here.
func TestThePublishedStandardsOfCredibility(t *testing.T) {
	for _, p := range []struct{ confidence, tolerance, z, deaths float64 }{{0.9, 0.05, 1.645, 1082}, {0.9, 0.03, 1.645, 3007}, {0.95, 0.05, 1.96, 1537}, {0.5, 0.05, 0.674, 182}} {
		b := bookWith(plan.Study{Confidence: plan.Rate{Number: given(p.confidence)}, Tolerance: plan.Rate{Number: given(p.tolerance)}})
		if l := (line{book: b, id: "study"}); l.value("z") != p.z || l.value("standard") != p.deaths {
			t.Errorf("%v gives z = %v and %v deaths", p, l.value("z"), l.value("standard"))
		}
	}
}

func TestPartialCredibilityGoesByTheSquareRoot(t *testing.T) {
	b := bookWith(plan.Study{})
	// A quarter of the 1,082 cases, and twice those expected.
	lives := sums{10000, 270.5, 135.25, 135.25}
	b.subjects[disability].cell(class{year: 2021, age: 40, sex: census.Male}).add(&tally{lives: lives})
	b.decrement(disability)
	if l := b.lineOf(disability); math.Abs(l.value("credibility")-0.5) > 1e-9 || l.value("proposal.all.multiple") != 1.5 {
		t.Errorf("the credibility is %v, and the multiple %v", l.value("credibility"), l.value("proposal.all.multiple"))
	}
}

func binomial(n, k int, p float64) float64 {
	chance := math.Pow(1-p, float64(n-k))
	for i := range k {
		chance *= p * float64(n-i) / float64(i+1)
	}
	return chance
}

// Some members have a weight of 1 and others of 10, and every outcome is tried with its exact chance.
func TestIntervalsCoverTheTrueRateForSmallCountsAndUnequalAmounts(t *testing.T) {
	for _, size := range [][2]int{{12, 0}, {60, 0}, {30, 4}} {
		b, light, heavy := bookWith(plan.Study{}), size[0], size[1]
		exposure, squares := float64(light+10*heavy), float64(light+100*heavy)
		var intervals []line
		for actual := range int(exposure) + 1 {
			l := line{book: b, id: figure.ID("case.n" + strconv.Itoa(actual))}
			l.experience(figure.Count, sums{exposure, float64(actual), 0.1 * exposure, 0.1 * squares}, nil).interval(false)
			intervals = append(intervals, l)
		}
		for _, rate := range []float64{0.002, 0.01, 0.03, 0.1, 0.2, 0.5, 0.9} {
			covered := 0.0
			for i := range light + 1 {
				for j := range heavy + 1 {
					if l := intervals[i+10*j]; l.value("rate_low") <= rate && rate <= l.value("rate_high") {
						covered += binomial(light, i, rate) * binomial(heavy, j, rate)
					}
				}
			}
			if covered < 0.9 || rate == 0.5 && covered > 0.97 {
				t.Errorf("with members %v and a rate of %v, the 90%% interval covers it %.1f%% of the time", size, rate, 100*covered)
			}
		}
	}
}

func TestEachCheckFailsWhenAMemberIsLost(t *testing.T) {
	for want, lose := range map[figure.ID]func(*Study){
		"":                            func(*Study) {},
		"study.reconciliation.active": func(s *Study) { s.moves[withdrew][census.Active]++ },
		"study.coverage":              func(s *Study) { s.periods[0].observed-- },
		"study.withdrawal.counted":    func(s *Study) { s.subjects[withdrawal].cells[0].lives.actual-- },
	} {
		date, _ := plan.NewDate(2026, 6, 30)
		s, to := New(&plan.Plan{Settings: plan.Settings{Valuation: plan.Valuation{Date: date}}}), plan.CalendarOn(date)
		s.censuses = []headcount{{calendar: to.Prior(), lives: [census.StatusCount]float64{10}}, {calendar: to, lives: [census.StatusCount]float64{8}}}
		s.periods = []period{{from: to.Prior(), to: to, years: 1, studied: true, observed: 10}}
		s.moves[withdrew][census.Active], s.subjects[withdrawal].exits = -2, 2
		s.subjects[withdrawal].cell(class{year: 2026, sex: census.Male}).lives = sums{10, 2, 1, 1}
		lose(s)
		g, _, err := s.Results()
		if err != nil {
			t.Fatal(err)
		}
		var failed []figure.ID
		for _, check := range g.Checks() {
			if !check.Passed {
				failed = append(failed, check.ID)
			}
		}
		if want == "" && failed != nil || want != "" && !slices.Contains(failed, want) {
			t.Errorf("%q should fail, and %q do", want, failed)
		}
	}
}

func TestSmoothedBandsTogetherExpectWhatTheOneMultipleDoes(t *testing.T) {
	b := bookWith(plan.Study{})
	for service, actual := range []float64{45, 36, 30, 24} {
		b.subjects[withdrawal].cell(class{year: 2021, age: 40, service: uint8(service), sex: census.Male}).lives = sums{200, actual, 20, 20}
	}
	b.decrement(withdrawal)
	l := b.lineOf(withdrawal)
	// 135 cases against 80 expected are 35.3% credible.
	multiple, mean := 1+math.Sqrt(135.0/1082)*(135.0/80-1), 0.0
	for service := range 4 {
		mean += l.value("service."+strconv.Itoa(service)+".smoothed") / 4
	}
	if first, last := l.value("service.0.smoothed"), l.value("service.3.smoothed"); math.Abs(mean-multiple) > 1e-4 || first <= multiple || last >= multiple {
		t.Errorf("the bands run from %v to %v with a mean of %v, and the one multiple is %v", first, last, mean, multiple)
	}
}

func TestAFewDoubtfulCasesWithholdOnlyAFindingThatTheyCouldUndo(t *testing.T) {
	// Of 1,000 expected, 930 happened, and the interval ends near 980.
	for atStake, want := range map[float64]string{10: below, 40: inDoubt} {
		b := bookWith(plan.Study{})
		b.subjects[retiredDeath].cell(class{year: 2021, age: 70, sex: census.Male}).lives = sums{50000, 930, 1000, 1000}
		b.subjects[retiredDeath].doubt(pensionCeased, atStake, 1)
		b.decrement(retiredDeath)
		if got, _ := b.builder.Word("study.retired_mortality.finding"); got != want {
			t.Errorf("with %v cases at stake the finding is %q", atStake, got)
		}
	}
}
