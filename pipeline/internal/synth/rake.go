package synth

import (
	"math"
	"slices"
)

// target is a sum that some of the free members' amounts must reach.
type target struct {
	total
	sum   float64
	atoms []int
}

// atom is the free members who are in just the same targets, so that they are scaled together.
type atom struct {
	people []*person
	sum    float64
}

const (
	rakingWork = 3_000_000 // bounds the passes over targets that contradict each other slightly
	maxPasses  = 20_000
	// nearCeiling is the dollars within which a member is put at the ceiling, so that settling
	// the last dollars cannot push them over it.
	nearCeiling = 25
)

// fit scales one amount, cell by cell and in turn, until the statements' totals are met (raking),
// and then rounds it to dollars that meet them exactly. Fixed members keep their amounts, and
// nobody passes a ceiling. Either function may be nil.
func fit(people []*person, facts []fact, which amount, fixed func(*person) bool, ceiling func(*person) float64) {
	for _, p := range people {
		p.scratch = 0
		if p.amounts[which] == 0 || fixed != nil && fixed(p) {
			p.amounts[which], p.scratch = math.Round(p.amounts[which]), held
		}
	}
	for {
		targets, atoms := divide(people, facts, which)
		rake(targets, atoms, which)
		if ceiling == nil || !holdAtCeiling(people, which, ceiling) {
			roundToDollars(people, atoms, which)
			settleDollars(targets, atoms, which)
			return
		}
	}
}

// roundToDollars keeps the sum of an atom with weighted rows, whose rounding would not even out.
func roundToDollars(people []*person, atoms []atom, which amount) {
	raked := make([]float64, len(atoms))
	for i, a := range atoms {
		raked[i] = sumOf(a.people, which)
	}
	for _, p := range people {
		p.amounts[which] = math.Round(p.amounts[which])
	}
	for i, a := range atoms {
		if livesOf(a.people) > float64(len(a.people)) {
			shareDollars(a.people, which, int64(math.Round(raked[i]-sumOf(a.people, which))))
		}
	}
}

func sumOf(people []*person, which amount) (sum float64) {
	for _, p := range people {
		sum += float64(p.weight() * p.amounts[which])
	}
	return sum
}

// shareDollars adds whole dollars to each life. What the last row's lives cannot share evenly is left
// as a fraction, for splitOddDollars.
func shareDollars(people []*person, which amount, dollars int64) {
	lives := int64(livesOf(people))
	for _, p := range people[:len(people)-1] {
		share := dollars / lives
		p.amounts[which] += float64(share)
		dollars, lives = dollars-share*int64(p.lives), lives-int64(p.lives)
	}
	people[len(people)-1].amounts[which] += float64(dollars) / float64(lives)
}

// held marks, in a person's scratch, an amount that may not move. A free person's is their atom.
const held = -1

func holdAtCeiling(people []*person, which amount, ceiling func(*person) float64) bool {
	found := false
	for _, p := range people {
		if p.scratch != held && p.amounts[which] > ceiling(p) {
			found = true
		}
	}
	for _, p := range people {
		if p.scratch != held && p.amounts[which] > ceiling(p)-nearCeiling && (found || which == pay) {
			p.amounts[which], p.scratch, found = ceiling(p), held, true
		}
	}
	return found
}

// divide lists the targets, exact ones last, and splits the free members into atoms.
func divide(people []*person, facts []fact, which amount) ([]target, []atom) {
	for _, p := range people {
		p.scratch = min(p.scratch, 0)
	}
	var targets []target
	within := [][]int{nil} // by atom, the targets that it is in
	for _, exact := range []bool{false, true} {
		for _, f := range facts {
			for _, t := range f.totals {
				if t.amount != which || t.exact() != exact {
					continue
				}
				goal := target{total: t, sum: t.value}
				if t.perMember {
					goal.sum *= livesOf(f.people)
				}
				split := make([]int32, len(within))
				for _, p := range f.people {
					if which == pay && !t.pensionable {
						goal.sum -= float64(p.weight() * p.excess)
					}
					if p.scratch == held {
						goal.sum -= float64(p.weight() * p.amounts[which])
						continue
					}
					if split[p.scratch] == 0 {
						split[p.scratch] = int32(len(within))
						within = append(within, append(slices.Clone(within[p.scratch]), len(targets)))
					}
					p.scratch = split[p.scratch]
				}
				targets = append(targets, goal)
			}
		}
	}
	atoms := make([]atom, len(within))
	for _, p := range people {
		if p.scratch > 0 {
			atoms[p.scratch].people = append(atoms[p.scratch].people, p)
			atoms[p.scratch].sum += float64(p.weight() * p.amounts[which])
		}
	}
	kept := atoms[:0]
	for i, a := range atoms {
		if len(a.people) > 0 {
			for _, t := range within[i] {
				targets[t].atoms = append(targets[t].atoms, len(kept))
			}
			kept = append(kept, a)
		}
	}
	return targets, kept
}

func (t total) exact() bool { return !t.perMember && t.tolerance == 0 }

func rake(targets []target, atoms []atom, which amount) {
	sums := make([]float64, len(atoms))
	for i, a := range atoms {
		sums[i] = a.sum
	}
	work, firstExact := 1, len(targets)
	for i, t := range targets {
		if work += len(t.atoms); t.exact() {
			firstExact = min(firstExact, i)
		}
	}
	for _, list := range [][]target{targets, targets[firstExact:]} {
		for pass, worst := 0, 1.0; worst > 0.01 && pass < min(maxPasses, 50+rakingWork/work); pass++ {
			worst = 0
			for _, t := range list {
				sum := 0.0
				for _, a := range t.atoms {
					sum += sums[a]
				}
				if sum <= 0 || t.sum <= 0 {
					continue // out of reach: verification reports it
				}
				worst = max(worst, math.Abs(sum-t.sum))
				for _, a := range t.atoms {
					sums[a] *= t.sum / sum
				}
			}
		}
	}
	for i, a := range atoms {
		for _, p := range a.people {
			p.amounts[which] *= sums[i] / a.sum
		}
	}
}

// settleDollars finds whole dollars to add to atoms that remove what rounding left of each total,
// by elimination in integers. Totals with a tolerance join in when they are already nearly met.
func settleDollars(targets []target, atoms []atom, which amount) {
	type equation struct {
		terms []int64 // by atom, and last the dollars still wanted
		pivot int
	}
	var solved []equation
	eliminate := func(from []int64, by equation) {
		if times := from[by.pivot] * by.terms[by.pivot]; times != 0 {
			for i, term := range by.terms {
				from[i] -= times * term
			}
		}
	}
	for _, t := range slices.Backward(targets) {
		e := equation{terms: make([]int64, len(atoms)+1), pivot: -1}
		short := t.sum
		for _, a := range t.atoms {
			e.terms[a] = 1
			short -= sumOf(atoms[a].people, which)
		}
		if t.perMember || math.Abs(short) > 10+float64(t.sum*1e-4) {
			continue
		}
		e.terms[len(atoms)] = int64(math.Round(short))
		for _, earlier := range solved {
			eliminate(e.terms, earlier)
		}
		for a, term := range e.terms[:len(atoms)] {
			if term*term == 1 && (e.pivot < 0 || len(atoms[a].people) > len(atoms[e.pivot].people)) {
				e.pivot = a
			}
		}
		if e.pivot < 0 {
			continue // it follows from the others
		}
		for _, earlier := range solved {
			eliminate(earlier.terms, e)
		}
		solved = append(solved, e)
	}
	for _, e := range solved {
		shareDollars(atoms[e.pivot].people, which, e.terms[len(atoms)]*e.terms[e.pivot])
	}
}
