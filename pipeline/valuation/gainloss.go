package valuation

import (
	"github.com/annuary/annuary/pipeline/census"
)

// outcome is what became of one of last year's members.
type outcome struct {
	source Source
	// deferred marks one who is neither contributing nor paid, but still has a benefit in the plan.
	deferred bool
}

// The sources that Experience keeps apart from its Gains.
const (
	membersInDROP = Sources + iota
	transfers
)

// gains is an Experience as it is added up.
type gains struct {
	expected, payments census.Cents
	by                 [transfers + 1]census.Cents
}

func (g *gains) experience() *Experience {
	return &Experience{g.expected, g.payments, [Sources]census.Cents(g.by[:]), g.by[membersInDROP], g.by[transfers]}
}

// firstYear is what was expected of a member in the year. Values are at its start.
type firstYear struct {
	chance, worth [ActiveDeaths + 1]float64 // of leaving, by cause
	due           float64                   // all payments in the year
	// The chance of leaving in the way that the member did, and the payments expected that way.
	outcomeChance, outcomeDue float64
	laterInDROP               float64 // the pay or time there, in later years, of those who enter in this one
	// Of the decrement in hand.
	exitWorth, exitDue float64
	exitDeferred       bool
}

func (w *worker) notePiece(p *priced, chance, worth value) {
	first, received := w.refundTiming(p.annuity)
	for i := range w.members {
		paid := p.amount.At(i) * p.annuity.firstYear
		if p.kind == refundOnDeath {
			paid = max(0, p.refund.At(i)-float64(received*p.pension.At(i))) * flag(first == 0) * p.annuity.firstYear
		} else if len(p.annuity.spells) > 0 {
			paid = p.firstYear(i)
		}
		f, due := &w.first[i], float64(w.share*chance.At(i)*paid)
		f.due, f.exitDue, f.exitWorth = f.due+due, f.exitDue+due, f.exitWorth+worth.At(i)
		f.exitDeferred = f.exitDeferred || p.kind != lumpSum && worth.At(i) > 0
	}
}

func (w *worker) noteExit(d *decrement, chance value) {
	cause := d.cause
	for i, row := range w.members {
		f := &w.first[i]
		f.chance[cause] += chance.At(i)
		f.worth[cause] += f.exitWorth
		if w.job.outcomes[row] == (outcome{cause, cause == Withdrawal && f.exitDeferred || d.drop}) {
			f.outcomeChance, f.outcomeDue = f.outcomeChance+chance.At(i), f.outcomeDue+f.exitDue
		}
		f.exitWorth, f.exitDue, f.exitDeferred = 0, 0, false
	}
}

// carryForward takes each member's liability and normal cost to the end of the year. For an active
// member they cover the expected exits and the liability of staying. Each cause is credited with
// what its expected exits would have cost beyond staying, and the member carries the cost of
// staying to whatever really happened.
func (w *worker) carryForward(totals []Values) {
	sums, interest := &w.sums.experience, 1+w.model.interest
	for i, row := range w.members {
		f, grown := &w.first[i], w.weights[i]*interest
		held := cents((totals[i].Liability + totals[i].NormalCost).Dollars() * interest)
		sums.expected += held
		paid := f.due * grown
		switch {
		case w.cell.status == census.Active && !w.cell.held:
			stay, leaving := 1.0, 0.0
			for cause, chance := range f.chance {
				stay, leaving = stay-chance, leaving+float64(f.worth[cause]*grown)
			}
			// Where leaving was certain, staying is measured against it.
			staying := leaving
			if stay > 1e-9 {
				staying = (held.Dollars() - leaving) / stay
			}
			for cause, chance := range f.chance {
				gain := cents(float64(f.worth[cause]*grown) - float64(chance*staying))
				sums.by[cause] += gain
				held -= gain
			}
			switch paid = 0; {
			case f.outcomeChance > 0:
				paid = f.outcomeDue / f.outcomeChance * grown
			case w.job.outcomes[row] == outcome{source: Withdrawal}:
				paid = w.Eval(w.rules.balance).At(i) * grown
			}
		case w.cell.status == census.NonContributing:
			// Many who are assumed to leave at once stay on the books for years, and are paid nothing.
			paid = w.Eval(w.rules.balance).At(i) * grown * flag(w.job.outcomes[row] == outcome{source: NonContributing})
		case w.cell.status == census.DROP && !w.cell.held:
			paid = w.paidFromDROP(i, w.job.outcomes[row]) * grown
		}
		sums.payments += cents(paid)
		w.job.carried[row] = held - cents(paid)
	}
}
