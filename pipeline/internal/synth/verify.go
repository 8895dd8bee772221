package synth

import (
	"fmt"
	"math"
	"slices"
)

const misfitRemedy = "Check the row against the other tables that cover the same members: they must agree."

// fact is a statement and the members that it turned out to be about.
type fact struct {
	*statement
	people []*person
}

func gather(blocks []block, statements []*statement) []fact {
	facts := make([]fact, len(statements))
	for i, s := range statements {
		facts[i].statement = s
		for j := range blocks {
			if !blocks[j].touches(&s.selection) {
				continue
			}
			for _, p := range blocks[j].people {
				if s.holds(p) {
					facts[i].people = append(facts[i].people, p)
				}
			}
		}
	}
	return facts
}

// verify records each statement that the finished members do not meet.
func (d *draw) verify(facts []fact) {
	for _, f := range facts {
		miss := func(column string, stated, reached float64, places int) {
			d.misfit.Add(f.at, fmt.Sprintf("%s is %.*f, but the members give %.*f", column, places, stated, places, reached), misfitRemedy)
		}
		members := livesOf(f.people)
		if f.count >= 0 && f.count != int(members) {
			miss("count", float64(f.count), members, 0)
			continue
		}
		for _, t := range f.totals {
			if slices.ContainsFunc(f.people, func(p *person) bool { return !(p.amounts[t.amount] > 0) }) {
				d.misfit.Add(f.at, "some of these members are left with no "+t.column, misfitRemedy)
			}
			sum := 0.0
			for _, p := range f.people {
				if sum += float64(p.weight() * p.amounts[t.amount]); t.amount == pay && !t.pensionable {
					sum += float64(p.weight() * p.excess)
				}
			}
			if t.perMember {
				sum = math.Round(sum / max(1, members))
			}
			if !(math.Abs(sum-t.value) <= t.tolerance*t.value) {
				miss(t.column, t.value, sum, 0)
			}
		}
		for _, a := range f.averages {
			if reached := a.of(f.people); !(math.Abs(reached-a.value) < 0.05) {
				miss(a.column, a.value, reached, 2)
			}
		}
	}
}
