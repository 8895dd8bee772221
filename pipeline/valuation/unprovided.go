package valuation

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// A decrement's rate and its benefits' conditions are written apart. Where they disagree, members leave
// with nothing, and the liability is too low although every sum foots.

// mostUnprovided is the share of a decrement's exits that may rightly lack a benefit, as when a late
// hire reaches the age at which all retire.
const mostUnprovided = 0.02

// unprovided is whether a member who leaves by a decrement lacks what any plan would give: a pension at
// retirement, and otherwise something for a member who has contributed or is vested.
func (c *compiler) unprovided(d plan.Decrement, cause Source, choices []choice) ref {
	p := &c.model.settings.Provisions
	isRefund := func(b plan.Benefit) bool { return b.Pays == plan.LumpSum && len(b.On) > 1 }
	needsPension := cause == Retirement && slices.ContainsFunc(p.Benefits, func(b plan.Benefit) bool { return isOn(b, d.Name) && !isRefund(b) && !b.Insured })
	var provided ref
	for _, a := range slices.Concat(choices...) {
		b := p.Benefits[slices.IndexFunc(p.Benefits, func(b plan.Benefit) bool { return b.Name == a.name })]
		if !needsPension || !isRefund(b) && !b.Insured {
			provided = c.Apply(vector.Max, provided, a.eligible)
		}
	}
	year := view{stage: inYear}
	owed := c.Truth(c.name("contribution", year))
	if cause == Retirement {
		owed = c.Const(1)
	} else if cause != ActiveDeaths {
		owed = c.Apply(vector.Max, owed, c.Truth(c.formula(p.Vested, year, 0)))
	}
	return c.If(provided, 0, owed)
}

// leavers counts those expected to leave one tier by one decrement.
type leavers struct {
	decrement       *decrement
	tier            int
	all, unprovided float64
	// The largest number of the unprovided at one age and service.
	most         float64
	age, service int
}

func (f *future) leaversBy(d *decrement, tier int) *leavers {
	for i := range f.leavers {
		if f.leavers[i].decrement == d {
			return &f.leavers[i]
		}
	}
	f.leavers = append(f.leavers, leavers{decrement: d, tier: tier})
	return &f.leavers[len(f.leavers)-1]
}

func (l *leavers) add(more leavers) {
	l.all, l.unprovided = l.all+more.all, l.unprovided+more.unprovided
	if more.most > l.most {
		l.most, l.age, l.service = more.most, more.age, more.service
	}
}

func (w *worker) countLeavers(d *decrement, chance value) {
	more := leavers{all: w.share * vector.Dot(w.weights, chance), age: w.age + w.t, service: w.service + w.t}
	if lacking := w.Eval(d.unprovided); !lacking.Zero() {
		more.unprovided = w.share * vector.Dot(w.weights, w.Times(chance, lacking))
		more.most = more.unprovided
	}
	w.future.leaversBy(d, int(w.cell.tier)).add(more)
}

// warnOfUnprovided adds up the units in order, so that its words are the same on any number of cores.
func (j *job) warnOfUnprovided(futures []future) (warnings diag.List) {
	var whole future
	for _, f := range futures {
		for _, l := range f.leavers {
			whole.leaversBy(l.decrement, l.tier).add(l)
		}
	}
	for _, l := range whole.leavers {
		if l.unprovided <= mostUnprovided*l.all {
			continue
		}
		who, lack := "members", "no benefit"
		if names := j.tierNames(); len(names) > 1 {
			who += " of tier " + names[l.tier]
		}
		if l.decrement.cause == Retirement {
			lack = "no pension"
		}
		warnings.Add(l.decrement.rate.at,
			fmt.Sprintf("%.0f%% of the %s who are expected to leave by %s are eligible for %s, and none is valued for them: for instance at age %d with %d years of service",
				100*l.unprovided/l.all, who, l.decrement.name, lack, l.age, l.service),
			"Make this rate 0 where no benefit is due, or correct the benefits' on and eligible. If the plan does pay them nothing, say so with a benefit whose amount is 0.")
	}
	return warnings
}
