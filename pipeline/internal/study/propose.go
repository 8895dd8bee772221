package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
)

// proposal is the multiples of the present rates that are proposed for one subject in one group.
type proposal struct {
	of       subject
	group    int32
	bands    []band
	segments []segment // one, or one for each sex
}

// segment is the members who are given one multiple.
type segment struct {
	line
	sex   census.Sex         // or missing, for both
	bands map[figure.ID]line // those in which it has any exposure, by key
}

// methods are the two ways to propose rates, by their words in ids and in the names of files.
var methods = []string{"multiple", "smoothed"}

// weighing is what a subject's proposed rates rest on.
type weighing struct {
	*book
	of      subject
	inLives bool
}

func (w weighing) lineOf(l line) line {
	if w.inLives || w.of == payIncreases {
		return l
	}
	return l.under("amounts", "by "+w.amountOf(w.of))
}

func (w weighing) sumsOf(r *row) sums {
	if w.inLives {
		return r.lives
	}
	return r.amounts
}

func (w weighing) define(l line, r *row) {
	switch {
	case l.Has(l.name("exposure")):
	case w.of == payIncreases:
		l.raises(r)
	case w.inLives:
		l.experience(figure.Count, r.lives, nil)
	default:
		l.experience(figure.Dollars, r.amounts, nil)
	}
}

func (w weighing) hasEnough(cells []cell) bool {
	all := sumOf(cells)
	if w.of == payIncreases {
		_, known := all.standardError()
		return known && all.amounts.expected >= 1
	}
	return !isScant(all.lives) && w.sumsOf(all).expected >= 1
}

// propose defines the rows of a subject's chart and, where the data allow, both proposals for each
// cost group and, for deaths, each sex.
func (b *book) propose(of subject, main breakdown, bands []band) {
	whole, r := b.lineOf(of), &b.subjects[of]
	rows := slices.DeleteFunc(slices.Clone(main.rows), func(r *row) bool { return r.key == certainKey })
	// A deferred member's pension is often not in the census, and a band may have no dollars to weigh.
	lacksAmounts := of == deferredDeath || slices.ContainsFunc(main.rows, func(r *row) bool { return r.amounts.expected < 1 })
	w := weighing{b, of, of != payIncreases && (b.choices.Weight == "lives" || lacksAmounts)}
	b.Word(whole.name("weighted_by"), map[bool]string{true: "lives", false: b.amountOf(of)}[w.inLives])
	for _, row := range rows {
		b.List(whole.name("chart"), w.lineOf(whole.rowLine(main.key, row)).item(row.label))
	}
	if r.withheld {
		return
	}
	uncertain := only(r.cells, isUncertain)
	var segments []segment
	var unchanged []string
	for _, inGroup := range b.cellsByGroup(uncertain) {
		if p := w.proposeFor(inGroup, bands); len(p.segments) > 0 {
			b.proposals, segments = append(b.proposals, p), append(segments, p.segments...)
		} else if g := b.groups[p.group]; g.name != "" {
			unchanged = append(unchanged, g.label)
		}
	}
	if unchanged != nil {
		b.Word(whole.name("unchanged"), strings.Join(unchanged, "; "))
	}
	if segments == nil {
		return
	}
	b.List("study.proposed", whole.item(whole.label))
	for _, method := range methods {
		var changes []string
		for _, row := range rows {
			changes = append(changes, w.proposedRate(w.lineOf(whole.rowLine(main.key, row)), row.key, segments, method))
		}
		all := w.lineOf(whole)
		whole.formula(method+"_ratio", "actual to proposed, "+method, figure.Percent,
			fmt.Sprintf("%s * %s / (%[2]s + sum(%s))", all.name("ratio"), all.name("expected"), strings.Join(changes, ", "))).Places(0)
	}
	whole.formula("present_ratio", "actual to expected, as weighted for the proposals", figure.Percent, string(w.lineOf(whole).name("ratio"))).Places(0)
}

func (b *book) cellsByGroup(cells []cell) [][]cell {
	byGroup := make([][]cell, len(b.groups))
	for _, c := range cells {
		byGroup[c.group] = append(byGroup[c.group], c)
	}
	return slices.DeleteFunc(byGroup, func(cells []cell) bool { return cells == nil })
}

// proposedRate gives a band of the whole plan its rate under one method, and returns the formula of
// the change in what is expected there.
func (w weighing) proposedRate(l line, key figure.ID, segments []segment, method string) string {
	terms := []string{}
	for _, s := range segments {
		if in, exposed := s.bands[key]; exposed {
			factor := map[string]figure.ID{"multiple": s.name("multiple"), "smoothed": in.name("smoothed")}[method]
			terms = append(terms, fmt.Sprintf("%s * (%s - 1)", in.name("expected"), factor))
		}
	}
	if len(terms) == 0 {
		terms = append(terms, "0")
	}
	l.formula(method+"_change", "change in expected, "+method, figure.Number, strings.Join(terms, " + "))
	if !l.Has(l.name(method + "_rate")) {
		l.formula(method+"_rate", "proposed rate, "+method, figure.Percent, "(@expected + @"+method+"_change) / @exposure")
	}
	return string(l.name(method + "_change"))
}

// proposeFor parts the sexes for deaths, if each has enough.
func (w weighing) proposeFor(cells []cell, bands []band) proposal {
	p := proposal{of: w.of, group: cells[0].group, bands: bands}
	men, women := only(cells, func(c class) bool { return c.sex == census.Male }), only(cells, func(c class) bool { return c.sex == census.Female })
	switch {
	case w.of.isDeath() && w.hasEnough(men) && w.hasEnough(women):
		p.segments = []segment{w.segment(men, census.Male, bands), w.segment(women, census.Female, bands)}
	case w.hasEnough(cells):
		p.segments = []segment{w.segment(cells, census.SexMissing, bands)}
	}
	return p
}

func (w weighing) segment(cells []cell, sex census.Sex, bands []band) segment {
	whole := w.book.lineOf(w.of)
	var keys, labels []string
	if g := w.groupHeading(cells[0].class); g.key != "" {
		keys, labels = append(keys, string(g.key)), append(labels, g.label)
	}
	if sex != census.SexMissing {
		h := sexHeading(cells[0].class)
		keys, labels = append(keys, string(h.key)), append(labels, h.label)
	}
	isWhole := keys == nil
	if isWhole {
		keys, labels = []string{"all"}, []string{"All members"}
	}
	label := strings.Join(labels, ": ")
	s := segment{whole.under("proposal."+figure.ID(strings.Join(keys, ".")), label), sex, map[figure.ID]line{}}
	w.List(whole.name("segments"), s.item(label))
	scale := whole.name("scale")
	if !w.Has(scale) {
		w.setting(scale, whole.label+": scale of the proposed rates", w.choices.Scale[string(w.nameOf(w.of))], 1).Places(1)
	}
	w.define(s.line, sumOf(cells))
	s.formula("indicated", "credibility-weighted ratio", figure.Number, "max(0, 1 + @credibility * (@ratio - 1))").Places(3)
	s.formula("multiple", "multiple of the present rates", figure.Number, "@indicated * "+string(scale)).Rounded(4)

	var lines []line
	var keysInOrder []figure.ID
	for _, r := range byBands(cells, w.of.axis(), bands) {
		l := s.rowLine(string(w.of.axis()), r)
		if isWhole {
			l = w.lineOf(whole.rowLine(string(w.of.axis()), r))
		}
		if expected := w.sumsOf(r).expected; expected == 0 || expected < 1 && !w.inLives {
			continue // too little to have a ratio, so the band takes the multiple
		}
		w.define(l, r)
		l.formula("blend", "ratio blended with the whole", figure.Number, "@credibility * @ratio + (1 - @credibility) * "+string(s.name("ratio"))).Places(3)
		w.List(s.name("bands"), l.item(r.label))
		lines, keysInOrder = append(lines, l), append(keysInOrder, r.key)
	}
	s.smooth(lines, scale)
	for i, l := range lines {
		s.bands[keysInOrder[i]] = l
	}
	return s
}

// smooth lets the bands say only how the one multiple is spread: together they expect the same cases as it does.
func (s segment) smooth(bands []line, scale figure.ID) {
	if len(bands) == 0 {
		return
	}
	neighbour := func(j int) figure.ID {
		if j < 0 || j == len(bands) {
			return s.name("ratio")
		}
		return bands[j].name("blend")
	}
	var shaped []string
	for i, l := range bands {
		l.formula("shape", "ratio blended with its neighbours", figure.Number,
			fmt.Sprintf("max(0, @credibility * @ratio + (1 - @credibility) * (%s + %s) / 2)", neighbour(i-1), neighbour(i+1))).Places(3)
		shaped = append(shaped, fmt.Sprintf("%s * %s", l.name("expected"), l.name("shape")))
	}
	s.formula("mean_shape", "mean of the bands' blended ratios", figure.Number, "("+strings.Join(shaped, " + ")+") / ("+sumOver(bands, "expected")+")").Places(3)
	for _, l := range bands {
		l.formula("smoothed", "smoothed multiple", figure.Number,
			fmt.Sprintf("%s * %s * if(%[3]s == 0, 1, @shape / %[3]s)", scale, s.name("indicated"), s.name("mean_shape"))).Rounded(4)
		l.formula("multiple_rate", "proposed rate, multiple", figure.Percent, "@assumed_rate * "+string(s.name("multiple")))
		l.formula("smoothed_rate", "proposed rate, smoothed", figure.Percent, "@assumed_rate * @smoothed")
	}
}
