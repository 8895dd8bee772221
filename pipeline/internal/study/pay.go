package study

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/valuation"
)

const (
	assumedInflation = "study.inflation.assumed"
	// actualInflation is a word, and is there when every year's rate is.
	actualInflation = "study.inflation.given"
)

func inflationIn(year int32) figure.ID { return figure.ID(fmt.Sprint("study.inflation.", year)) }

// pay defines the increases of members who were active at both ends of a period.
func (b *book) pay() {
	l, r := b.lineOf(payIncreases), &b.subjects[payIncreases]
	if len(r.cells) == 0 {
		return
	}
	all := sumOf(r.cells)
	b.inflation(slices.Sorted(maps.Keys(all.exposureIn)))
	b.List("study.raises", l.item(l.label))
	l.Word(l.name("amount"), "pay")
	l.counted("outside", "changes left out", figure.Count, r.outside, "pay halved or doubled, was a default, or was for part of a year")
	breakdowns, bands := b.breakdowns(payIncreases)
	b.setOut(payIncreases, breakdowns, func(l line, r *row, _ []line) { l.raises(r) })
	if atStake := l.doubts(r); !l.Has(l.name("low")) {
		l.Word(l.name("finding"), tooFew)
	} else {
		l.Word(l.name("finding"), l.conclude(r, "restated", atStake, all.lives.exposure, all.lives.exposure))
	}
	b.propose(payIncreases, breakdowns[0], bands)
}

func (b *book) inflation(years []int32) {
	assumed := b.plan.Disclosures.Inflation
	if assumed.Given() {
		b.Input(assumedInflation, "Assumed inflation", figure.Percent, assumed.Number)
	}
	if len(b.choices.Inflation) == 0 {
		return
	}
	var lacking []string
	for _, year := range years {
		if !b.choices.Inflation[fmt.Sprint(year)].Given() {
			lacking = append(lacking, fmt.Sprint(year))
		}
	}
	if lacking != nil {
		b.builder.Warn(b.choices.At, "actual inflation is not used, since it is not given for "+strings.Join(lacking, ", "), "Give it for every year of the study under [study.inflation].")
		return
	}
	for _, year := range years {
		b.Input(inflationIn(year), fmt.Sprint("Inflation in the year ended ", year), figure.Percent, b.choices.Inflation[fmt.Sprint(year)].Number)
	}
	b.Word(actualInflation, "yes")
	if assumed.Given() {
		b.Word("study.pay.is_restated", "yes")
	}
}

// raises defines one row. Its ratio is of the actual increase, put on the assumed inflation if both
// inflations are known, to the assumed one.
func (l line) raises(r *row) {
	l.counted("lives", "members", figure.Count, r.lives.exposure, "active at both ends of a year")
	l.counted("exposure", "pay at the start", figure.Dollars, r.amounts.exposure, "of members active at both ends of a year")
	l.counted("actual", "actual increases", figure.Dollars, r.amounts.actual, "from each census to the next")
	l.Valued(l.name("expected"), l.label+": assumed increases", figure.Dollars, r.amounts.expected, "each member's assumed rate, times their pay")
	l.rates()
	_, hasActual := l.builder.Word(actualInflation)
	hasAssumed, restated := l.Has(assumedInflation), ""
	if hasAssumed {
		l.formula("assumed_real", "assumed rate without inflation", figure.Percent, "@assumed_rate - "+assumedInflation)
	}
	switch {
	case hasActual:
		var terms []string
		for _, year := range slices.Sorted(maps.Keys(r.exposureIn)) {
			pay := fmt.Sprint("pay_", year)
			l.counted(pay, fmt.Sprint("pay in the year ended ", year), figure.Dollars, r.exposureIn[year], "of members active at both ends of the year")
			terms = append(terms, "@"+pay+" * "+string(inflationIn(year)))
		}
		l.formula("inflation", "actual inflation", figure.Percent, "("+strings.Join(terms, " + ")+") / @exposure")
		l.formula("real", "actual rate without inflation", figure.Percent, "@rate - @inflation")
		if hasAssumed {
			restated = " - @inflation + " + assumedInflation
		}
	case hasAssumed:
		l.formula("real", "actual rate without inflation", figure.Percent, "@rate - "+assumedInflation)
	}
	l.formula("restated", "actual rate, as compared with the assumed", figure.Percent, "@rate"+restated)
	l.formula("ratio", "actual to assumed", figure.Percent, "@restated / @assumed_rate").Places(0)
	standardError, known := r.standardError()
	if !known {
		l.formula("credibility", "credibility", figure.Percent, "0").Places(0)
		return
	}
	l.Valued(l.name("error"), l.label+": standard error", figure.Percent, standardError, "of the pay-weighted mean of members' increases beyond the assumed")
	l.formula("restated_low", "lower end of the rate", figure.Percent, "@restated - study.z * @error")
	l.formula("restated_high", "upper end of the rate", figure.Percent, "@restated + study.z * @error")
	l.formula("low", "lower end of the ratio", figure.Percent, "@restated_low / @assumed_rate").Places(0)
	l.formula("high", "upper end of the ratio", figure.Percent, "@restated_high / @assumed_rate").Places(0)
	l.formula("credibility", "credibility", figure.Percent, "if(@error == 0, 1, min(1, study.tolerance * abs(@assumed_rate) / (study.z * @error)))").Places(0)
}

// standardError is that of a weighted mean, widened for a small sample as Student's t would widen it.
func (t *tally) standardError() (float64, bool) {
	pay := t.amounts
	members := pay.exposure * pay.exposure / pay.squares
	if !(members >= fewestEvents) {
		return 0, false
	}
	mean := (pay.actual - pay.expected) / pay.exposure
	spread := max(t.excessSquared-float64(2*mean*t.excess)+float64(mean*mean*pay.squares), 0)
	return math.Sqrt(spread*members/(members-3)) / pay.exposure, true
}

// Pay that halves or doubles in a year is a change of hours or an error, and no raise.
const largestPayChange = 2

// hasPartYearPay holds for every new member once the review finds such pay, since it can tell only
// those who are far short of a year.
func (e *exposer) hasPartYearPay(m *census.Member) bool {
	if m.Service >= 1 && (m.Hired == 0 || !e.partYearPay || m.Hired.MonthsTo(e.period.from.Start()) >= 12) {
		return false
	}
	return e.partYearPay || e.group.settings.Assumptions.CensusPay == "last_year" && e.plan.Data.Defaults.NewHirePay == ""
}

// addRaises takes a member who was active in both censuses. Over several years, each has the
// assumed raise and an even share of the excess.
//
//nolint:gosec // the engine has checked the ranges
func (e *exposer) addRaises(x *valuation.Expectation, next int) {
	was, now, own, later := &e.was.Members[x.Row], &e.now.Members[next], e.was.marks[x.Row], e.now.marks[next]
	r, years := &e.subjects[payIncreases], float64(len(x.Years))
	excess := float64(now.Pay) / float64(was.Pay)
	yearly := math.Pow(excess, 1/years)
	if !(yearly > 1.0/largestPayChange && yearly < largestPayChange) || (own|later)&payUnusable != 0 || e.hasPartYearPay(was) {
		r.outside += float64(e.lives * years)
		return
	}
	switch {
	case later&repeated != 0:
		r.doubt(censusRepeated, e.lives, years)
	case e.now.payMoved:
		r.doubt(payRedefined, e.lives, years)
	case own&questioned != 0:
		r.doubt(rowQuestioned, e.lives, years)
	}
	for _, year := range x.Years {
		excess /= 1 + year.Raise
	}
	excess, e.class.certain = math.Pow(excess, 1/years), false
	pay := was.Weight * was.Pay.Dollars()
	for t, year := range x.Years {
		e.class.year, e.class.age, e.class.service = int32(e.firstYear+t), uint8(x.Age+t), uint8(year.RaiseService)
		raise, squared, sum := float64((1+year.Raise)*excess)-1, pay*pay*years, r.cell(e.class)
		sum.lives.exposure += e.lives
		sum.amounts.add(sums{pay, pay * raise, pay * year.Raise, squared})
		sum.excess += float64(squared * (raise - year.Raise))
		sum.excessSquared += float64(squared * (raise - year.Raise) * (raise - year.Raise))
		pay *= 1 + raise
	}
}
