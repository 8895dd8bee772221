package study

import (
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
)

// The ends of Wilson's interval for a rate, with the correction for continuity that keeps it valid for
// small counts. N is the effective exposure, and P the actual rate.
var (
	wilson     = strings.NewReplacer("N", "@effective", "P", "@rate", "Z", "study.z")
	lowestRate = wilson.Replace("if(N * P <= 0.5, 0, (2 * N * P + Z * Z - 1 - Z * max(0, Z * Z - 2 - 1 / N + 4 * P * (N - N * P + 1)) ^ 0.5) / (2 * (N + Z * Z)))")
	utmostRate = wilson.Replace("if(N - N * P <= 0.5, 1, (2 * N * P + Z * Z + 1 + Z * max(0, Z * Z + 2 - 1 / N + 4 * P * (N - N * P - 1)) ^ 0.5) / (2 * (N + Z * Z)))")
)

// The findings, which templates compare with.
const (
	tooFew    = "Too little data"
	inDoubt   = "Data in doubt"
	above     = "Above assumed"
	below     = "Below assumed"
	asAssumed = "Within chance"
)

func (b *book) amountOf(of subject) string {
	switch {
	case of != payIncreases && b.byLiability():
		return "liability"
	case of.inService():
		return "pay"
	}
	return "pension"
}

// decrement defines all the figures of one way of leaving, or of deaths in one status.
func (b *book) decrement(of subject) {
	l, r := b.lineOf(of), &b.subjects[of]
	l.Word(l.name("events"), described[of].events)
	l.Word(l.name("part_of_life"), map[bool]string{true: "in_service", false: "after_service"}[of.inService()])
	l.Word(l.name("amount"), b.amountOf(of))
	l.counted("outside", "cases outside the assumption", figure.Count, r.outside, "the assumed rate was zero")
	l.counted("unknown", "members of unknown fate", figure.Count, r.doubts[unknownFate].members, "gone without a reason")
	l.counted("exits", "all cases", figure.Count, r.exits, "followed by id from each census to the next")
	if len(r.cells) == 0 {
		if l.totals(figure.Count, sums{}); r.exits > 0 {
			b.List("study.unassumed", l.item(l.label))
		}
	} else {
		b.List("study.decrements", l.item(l.label))
		breakdowns, bands := b.breakdowns(of)
		b.setOut(of, breakdowns, func(l line, r *row, parts []line) {
			// With next to nothing expected, the upper end of a ratio runs to thousands of percent.
			ofRatio := parts != nil || r.lives.expected >= leastForInterval
			l.experience(figure.Count, r.lives, parts).interval(ofRatio)
			if r.amounts.expected >= 1 {
				l.under("amounts", "by "+b.amountOf(of)).experience(figure.Dollars, r.amounts, nil).interval(ofRatio)
			}
		})
		all := sumOf(r.cells)
		l.Word(l.name("finding"), l.finding(r, all.lives))
		b.propose(of, breakdowns[0], bands)
	}
	if r.exits > 0 || len(r.cells) > 0 {
		b.Check(l.name("counted"), "Every case is counted once: "+l.label, figure.Count, string(l.name("exits")),
			string(l.name("actual")+" + "+l.name("outside")), reportFault).Tolerance = lifeTolerance
	}
	l.parts(r)
}

// setOut defines each row of each breakdown, and then the whole, whose parts are its years.
func (b *book) setOut(of subject, breakdowns []breakdown, define func(l line, r *row, parts []line)) {
	whole := b.lineOf(of)
	var rows []line
	for _, by := range breakdowns {
		list := whole.name(by.key)
		b.List(whole.name("breakdowns"), figure.Item{ID: list, Label: by.label})
		rows = nil
		for _, r := range by.rows {
			l := whole.rowLine(by.key, r)
			define(l, r, nil)
			b.List(list, l.item(r.label))
			rows = append(rows, l)
		}
	}
	define(whole, sumOf(b.subjects[of].cells), rows)
	b.Word(whole.name("axis"), string(of.axis()))
	b.Word(whole.name("axis_title"), map[axis]string{byAge: "Age", byService: "Service"}[of.axis()])
}

func (l line) rowLine(by string, r *row) line {
	label := r.label
	if (by == string(byAge) || by == string(byService)) && r.key != certainKey {
		label = by + " " + label
	}
	return l.under(figure.ID(by)+"."+r.key, label)
}

func (l line) totals(unit figure.Unit, s sums) {
	l.counted("exposure", "exposure", unit, s.exposure, "members at the start of each year who were open to it")
	l.counted("actual", "actual", unit, s.actual, "followed by id from each census to the next")
	d := l.Valued(l.name("expected"), l.label+": expected", unit, s.expected, "each member's assumed rate, added up")
	if unit == figure.Count {
		d.Places(1)
	}
}

// experience defines a row's sums, or adds up those of its parts, and then its rates and credibility.
func (l line) experience(unit figure.Unit, s sums, parts []line) line {
	if parts == nil {
		l.totals(unit, s)
	} else {
		l.formula("exposure", "exposure", unit, sumOver(parts, "exposure"))
		l.formula("actual", "actual", unit, sumOver(parts, "actual"))
		l.formula("expected", "expected", unit, sumOver(parts, "expected")).Places(1)
	}
	l.Valued(l.name("effective"), l.label+": effective exposure", figure.Count, s.effective(), "the number of equal lives whose rate would vary as much by chance")
	l.rates()
	l.formula("ratio", "actual to expected", figure.Percent, "@actual / @expected").Places(0)
	l.formula("credibility", "credibility", figure.Percent, "min(1, (@rate * @effective / study.standard) ^ 0.5)").Places(0)
	return l
}

func (l line) rates() {
	l.formula("rate", "actual rate", figure.Percent, "@actual / @exposure")
	l.formula("assumed_rate", "assumed rate", figure.Percent, "@expected / @exposure")
}

const leastForInterval = 0.5

func (l line) interval(ofRatio bool) {
	l.formula("rate_low", "lower end of the rate", figure.Percent, lowestRate)
	l.formula("rate_high", "upper end of the rate", figure.Percent, utmostRate)
	if !ofRatio {
		return
	}
	l.formula("low", "lower end of the ratio", figure.Percent, "@rate_low / @assumed_rate").Places(0)
	l.formula("high", "upper end of the ratio", figure.Percent, "@rate_high / @assumed_rate").Places(0)
}

// isScant reports whether too few cases happened, and too few were expected, to show anything. A
// weighted row counts once.
func isScant(lives sums) bool {
	return lives.exposure == 0 || max(lives.actual, lives.expected)*lives.effective()/lives.exposure < fewestEvents-1e-6
}

func (l line) finding(r *record, lives sums) string {
	atStake := l.doubts(r)
	if isScant(lives) {
		return tooFew
	}
	return l.conclude(r, "rate", atStake, max(lives.actual, lives.expected), lives.expected)
}

// verdict says where the assumed rate lies beside the interval of an actual one.
func (l line) verdict(actual string) string {
	switch assumed := l.value("assumed_rate"); {
	case l.value(actual+"_low") > assumed:
		return above
	case l.value(actual+"_high") < assumed:
		return below
	}
	return asAssumed
}

// parts sets out the decrements of a cause that has several. One has an actual only if the census
// assigns every case to one of them.
func (l line) parts(r *record) {
	if len(r.parts) < 2 {
		return
	}
	for _, p := range r.parts {
		part := line{l.book, "study." + figure.Key(p.name), p.label}
		if isSubjectName(figure.Key(p.name)) {
			part.id += ".alone"
		}
		l.List(l.name("parts"), part.item(p.label))
		if r.untold > 0 {
			part.counted("exposure", "exposure", figure.Count, p.exposure, "members at the start of each year who were open to it")
			l.Valued(part.name("expected"), p.label+": expected", figure.Count, p.expected, "each member's assumed rate, added up").Places(1)
			continue
		}
		part.totals(figure.Count, p.sums)
		part.formula("ratio", "actual to expected", figure.Percent, "@actual / @expected").Places(0)
	}
	l.counted("untold", "cases of no stated kind", figure.Count, r.untold, "the census's type names none of the decrements")
}
