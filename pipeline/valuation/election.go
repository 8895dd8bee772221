package valuation

import (
	"math"

	"github.com/annuary/annuary/pipeline/internal/vector"
)

// election is which award of a choice each member takes. A member with a spouse may choose
// otherwise than one without.
type election struct {
	contested       bool
	married, single value // the index of the award
	shareMarried    value // zero where no award depends on a spouse
}

// elect chooses among the awards that have been priced.
func (w *worker) elect() election {
	if len(w.priced) == 0 || w.priced[0].award == w.priced[len(w.priced)-1].award {
		return election{}
	}
	e := election{contested: true, married: w.greatest(true)}
	for i := range w.priced {
		if p := &w.priced[i]; p.ifMarried() {
			e.shareMarried = w.Do(vector.Max, e.shareMarried, w.Eval(p.married))
		}
	}
	if e.single = e.married; !e.shareMarried.Zero() {
		e.single = w.greatest(false)
	}
	return e
}

// greatest finds each member's most valuable award. Of equals the first is taken.
func (w *worker) greatest(married bool) (best value) {
	if index, known := w.greatestForAll(married); known {
		return one(float64(index))
	}
	var most, worth value
	for i := range w.priced {
		p := &w.priced[i]
		if married || !p.ifMarried() {
			part := w.Times(p.amount, one(p.factor))
			if p.elected() {
				part = w.Times(part, w.Eval(p.formShare))
			}
			worth = w.Do(vector.Add, worth, part)
		}
		if i+1 < len(w.priced) && w.priced[i+1].award == p.award {
			continue
		}
		better := one(1)
		if p.award != w.priced[0].award {
			better = w.Do(vector.Less, most, worth)
		}
		best = vector.Choose(w.Scratch(), better, one(float64(p.award)), best)
		if i+1 < len(w.priced) {
			most = vector.Choose(w.Scratch(), better, worth, most)
		}
		worth = value{}
	}
	return best
}

// greatestForAll is greatest in plain numbers, for a batch whose members' amounts are all the same.
func (w *worker) greatestForAll(married bool) (best int, known bool) {
	var most, worth float64
	for i := range w.priced {
		p := &w.priced[i]
		if p.amount.Each != nil || p.elected() {
			return 0, false
		}
		if married || !p.ifMarried() {
			worth += float64(p.amount.One * p.factor)
		}
		if i+1 < len(w.priced) && w.priced[i+1].award == p.award {
			continue
		}
		if p.award == w.priced[0].award || most < worth {
			best, most = p.award, worth
		}
		if math.IsNaN(worth) {
			return 0, false
		}
		worth = 0
	}
	return best, true
}

// awarded is the chance of a piece, given that of the exit. It includes any load.
func (w *worker) awarded(p *priced, e *election, chance value) value {
	if p.kind.needsSpouse() {
		chance = w.Times(chance, w.Eval(p.married))
	}
	if p.weighting != nil {
		chance = w.Times(chance, w.Eval(p.weight))
	}
	if !e.contested {
		return chance
	}
	takes := w.Do(vector.Equal, e.married, one(float64(p.award)))
	if !p.ifMarried() && !e.shareMarried.Zero() {
		single := w.Do(vector.Equal, e.single, one(float64(p.award)))
		takes = w.Do(vector.Add, single, w.Times(e.shareMarried, w.Do(vector.Subtract, takes, single)))
	}
	return w.Times(chance, takes)
}
