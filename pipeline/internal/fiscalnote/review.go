package fiscalnote

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// checkMembers refuses a proposal under which the data review excludes other rows than before, as it may for
// a tier's code or a form of payment. The whole liability of those members would pass for its cost or saving.
func (c Comparison) checkMembers() error {
	for i := range min(len(c.Before.Members), len(c.After.Members)) {
		before, after := c.Before.Members[i].Census, c.After.Members[i].Census
		if slices.EqualFunc(before.Members, after.Members, func(a, b census.Member) bool { return a.File == b.File && a.Line == b.Line }) {
			continue
		}
		at, side := rowOnlyIn(before, after), "without"
		if at.File == "" {
			at, side = rowOnlyIn(after, before), "with"
		}
		return plan.Problem{
			At: c.At, Cause: fmt.Sprintf("the member at %s is valued only %s %s, because the data review otherwise excludes that row", at, side, c.name()),
			Remedy: "A cost needs the same members on both sides. Correct the census, or give the row's tier and form of payment a meaning in both the plan and the proposal.",
		}
	}
	return nil
}

// rowOnlyIn is the first row of one census that another lacks.
func rowOnlyIn(one, other *census.Census) plan.Position {
	rows := make(map[plan.Position]bool, len(other.Members))
	for i := range other.Members {
		rows[other.Position(&other.Members[i])] = true
	}
	for i := range one.Members {
		if at := one.Position(&one.Members[i]); !rows[at] {
			return at
		}
	}
	return plan.Position{}
}

// review refuses a proposal whose effect the valuation would hide, and warns of one that it may misstate.
func (w *writer) review(c Comparison) {
	w.refuseOverrides(c)
	if c.Effective != 0 && c.Effective < c.After.Plan.Valuation.Calendar().End() {
		w.scope.Word(c.ID+".past", "yes")
	}
	was := fundedOf(c.Before.Plan)
	for i, e := range fundedOf(c.After.Plan) {
		if i < len(c.After.Members) {
			w.refuseEmptyTiers(c, &was[i].plan.Settings, &e.plan.Settings, c.After.Members[i].Census)
		}
		if w.NoProjection == "" && changesLaterSchedule(&was[i].plan.Settings, &e.plan.Settings) {
			w.scope.Word(c.ID+".later_schedule", "yes")
			w.book.Warn(c.At, "the projection takes each year's new members through a schedule as if they were hired today, so it delays this proposal's later steps for them",
				"Give the change an effective date, or write it with year in a formula: see `annuary manual cost`.")
		}
	}
	if w.hasEffect(c) {
		w.warnOfMovedGain(c)
		return
	}
	w.scope.Word(c.ID+".no_effect", "yes")
	if w.book.List(c.ID+".settings") == nil {
		w.book.Warn(c.At, "the proposal "+c.Label+" changes nothing that is valued", "Its provisions, assumptions, funding policy and rules are those already in force.")
	} else {
		w.book.Warn(c.At, "the proposal "+c.Label+" changes no result", "Check that what it changes applies to some member, or in some year.")
	}
}

// warnOfMovedGain finds a part of a proposal's effect that would pass for the year's experience.
func (w *writer) warnOfMovedGain(c Comparison) {
	if !w.movesBeyondRounding(c, "experience.gain") {
		return
	}
	w.scope.Word(c.ID+".moves_gain", "yes")
	remedy := "The note says so. Check the plan's rules and its [funding.change] tables, which decide what counts as a change."
	if f := ruleBehindGain(c); f != nil {
		_, local := figure.SplitGroup(f.ID)
		remedy = fmt.Sprintf("The note says so. The rule for %s, at %s, responds to the proposal. If it is not meant to, change its formula.", local, f.At)
	}
	gain := w.book.Figure(c.ID + ".change.experience.gain")
	w.book.Warn(c.At, fmt.Sprintf("enacting %s would move the year's gain or loss by %s", c.Label, gain.Text(gain.Format())), remedy)
}

// ruleBehindGain is a line of the roll-forward that a proposal moves only because of its rule. It is nil if there is none.
func ruleBehindGain(c Comparison) *figure.Figure {
	moves := func(id figure.ID) bool {
		before, after := c.Before.Figures.Figure(id), c.After.Figures.Figure(id)
		return before != nil && after != nil && after.Value.Sub(before.Value).Abs().IntPart() > mostRounding
	}
	for _, f := range c.After.Figures.Figures() {
		if _, local := figure.SplitGroup(f.ID); f.Builtin != "" && strings.HasPrefix(string(local), "experience.") && moves(f.ID) && !moves(f.Builtin) {
			return f
		}
	}
	return nil
}

func (w *writer) hasEffect(c Comparison) bool {
	entries, _ := w.book.DefinedSince(0)
	return slices.ContainsFunc(entries, func(entry figure.Entry) bool {
		for _, name := range []string{".before.", ".after."} {
			if id, ok := strings.CutPrefix(string(entry.ID), string(c.ID)+name); ok && w.moves(c, figure.ID(id)) {
				return true
			}
		}
		return false
	})
}

// refuseOverrides finds a value that was typed for current law, and that stands in place of a figure which the proposal moves.
func (w *writer) refuseOverrides(c Comparison) {
	for _, f := range c.After.Figures.Figures() {
		was := c.Before.Figures.Figure(f.ID)
		if f.Builtin == "" || f.Formula != nil || was == nil || was.At != f.At {
			continue
		}
		before, after := c.Before.Figures.Figure(was.Builtin), c.After.Figures.Figure(f.Builtin)
		if _, local := figure.SplitGroup(f.ID); before != nil && after != nil && !before.Value.Equal(after.Value) {
			w.book.Refuse(f.At, fmt.Sprintf("this rule fixes the value of %s, which would hide the effect of %s on it", local, c.Label),
				"Write the rule as a formula of builtin, or give the proposal a value of its own for that figure.")
		}
	}
}

// refuseEmptyTiers finds a new tier that no member is in, and that the projection hires nobody into.
func (w *writer) refuseEmptyTiers(c Comparison, was, now *plan.Settings, members *census.Census) {
	p, calendar := &now.Provisions, now.Valuation.Calendar()
	filled := map[int]bool{}
	admit := func(code string, hired plan.Date) {
		if tier, found := p.TierOf(code, hired); found {
			filled[tier] = true
		}
	}
	for i := range members.Members {
		admit(members.Members[i].Tier, members.Members[i].Hired)
	}
	if hires := now.Assumptions.NewEntrants; !hires.Closed {
		admit(now.EntrantTier(), 0)
		for t := range w.book.List(c.ID + ".years") {
			if hired := calendar.StartOf(calendar.PlanYear(t + 1)); hires.ClosedFrom == 0 || hired < hires.ClosedFrom {
				admit(hires.Tier.Text, hired)
			}
		}
	}
	for i, tier := range p.Tiers {
		occupied := filled[i]
		if w.NoProjection != "" {
			occupied = slices.ContainsFunc(members.Members, func(m census.Member) bool { in, _ := p.TierOf(m.Tier, m.Hired); return in == i })
		}
		switch {
		case occupied || slices.ContainsFunc(was.Provisions.Tiers, func(old plan.Tier) bool { return old.Name == tier.Name }):
		case w.NoProjection != "":
			w.book.Refuse(tier.At, "no member is in the new tier "+tier.Name+" yet, so only a projection could show its cost. "+w.NoProjection, "Give the folder a [projection]: see `annuary manual projections`.")
		default:
			w.book.Refuse(tier.At, "no member is in the new tier "+tier.Name+", and the projection hires nobody into it",
				"Give it hired_from, and end the tier before it with hired_before. If [assumptions] names new_entrants.tier, change that too.")
		}
	}
}

// changesLaterSchedule reports whether a proposal gives a schedule a step that is still to come.
func changesLaterSchedule(was, now *plan.Settings) bool {
	start := now.Valuation.Calendar().Start().String()
	return !now.Assumptions.NewEntrants.Closed && slices.ContainsFunc(now.Provisions.Schedules, func(schedule plan.DatedValue) bool {
		if slices.ContainsFunc(was.Provisions.Schedules, func(old plan.DatedValue) bool { return plan.SameSettings(old, schedule) }) {
			return false
		}
		for from := range schedule.From {
			if from > start { // a year alone sorts before its days
				return true
			}
		}
		return false
	})
}
