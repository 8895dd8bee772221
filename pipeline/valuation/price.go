package valuation

import (
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/vector"
)

// priced is a piece of a benefit at one exit. It is worth amount × factor at the valuation date.
type priced struct {
	*piece
	award   int // of its choice
	annuity *annuity
	amount  value
	factor  float64
	// A refund on death has its whole value in amount, and is made from these.
	refund, pension value
	// So has a pension that rises in each member's own way: pension, as a part of base, with share.
	base, share value
}

// yearly is the first amount of a pension.
func (p *priced) yearly() value {
	if len(p.annuity.spells) > 0 {
		return p.pension
	}
	return p.amount
}

// exit values the benefits of those who leave by a decrement.
func (w *worker) exit(d *decrement, chance value) {
	after := retiredLife
	switch d.cause {
	case Withdrawal:
		after = deferredLife
	case Disability:
		after = disabledLife
	case ActiveDeaths:
		after = dead
	default:
	}
	w.grant(d.name, d.choices, after, chance)
	if w.t == 0 && w.share > 0 && w.job.outcomes != nil {
		w.noteExit(d, chance)
	}
	if w.share > 0 && w.job.payments {
		w.countLeavers(d, chance)
	}
	if d.drop && w.followsDROP() {
		w.stayInDROP(w.rules.drop.period, chance)
	}
}

// valueOutOfService values a share of each member by the benefits that the status holds.
func (w *worker) valueOutOfService(share float64) {
	w.walk = walk{purpose: OutOfService, frozen: never, share: share}
	w.moveTo(0, yearStart)
	discard(w.tallies)
	w.job.trace.begin(w.walk)
	w.job.trace.year(w, one(1))
	w.grant(w.cell.status.String(), w.rules.held[w.cell.status][w.cell.form], lifeOf[w.cell.status], one(1))
	w.fold(one(share), one(share), value{})
}

func (w *worker) grant(on string, choices []choice, after life, chance value) {
	for _, choice := range choices {
		w.priced = w.priced[:0]
		for i := range choice {
			if choice[i].limits != nil {
				w.checkLimits(choice[i].limits)
			}
			for j := range choice[i].pieces {
				w.price(&choice[i], i, &choice[i].pieces[j], after)
			}
		}
		elected := w.elect()
		for i := range w.priced {
			p := &w.priced[i]
			chosen := w.awarded(p, &elected, chance)
			w.job.trace.piece(w, on, &choice[p.award], p, chosen)
			if !chosen.Zero() {
				w.book(p, chosen)
				if w.t%yearsPerCheck == 0 && w.share > 0 && w.purpose != OutOfService {
					w.checkPension(&choice[p.award], p)
				}
			}
		}
		w.job.trace.unpaid(w, on, choice)
	}
}

func (w *worker) price(a *award, index int, p *piece, after life) {
	amount := w.Eval(p.amount)
	if p.kind == refundOnDeath && w.Eval(p.refund).Zero() || p.kind != refundOnDeath && amount.Zero() || p.kind.needsSpouse() && w.Eval(p.married).Zero() {
		return
	}
	var on terms
	if !w.setTerms(&on, a, p, after) {
		return
	}
	if p.path != nil {
		w.pricePath(index, p, on, amount)
		return
	}
	annuity := w.recentAnnuity(p, &on)
	w.priced = append(w.priced, priced{})
	next := &w.priced[len(w.priced)-1]
	next.piece, next.award, next.annuity, next.amount, next.factor = p, index, annuity, amount, annuity.value
	if p.kind == refundOnDeath {
		next.refund, next.pension = w.Eval(p.refund), amount
		next.amount, next.factor = w.refundValue(annuity, next.refund, amount), 1
	}
}

// recentAnnuity saves looking an annuity up, since the batch before usually had the same.
func (w *worker) recentAnnuity(p *piece, on *terms) *annuity {
	recent := &w.recent[p.line][p.kind][(span+w.t)%len(w.recent[0][0])]
	if *recent == nil || (*recent).terms != *on {
		*recent = w.annuity(*on)
	}
	return *recent
}

// setTerms fills in empty terms, which is quicker than returning them.
//
//nolint:gosec // ages, years and months are all checked to be small
func (w *worker) setTerms(on *terms, a *award, p *piece, after life) (payable bool) {
	on.t, on.when, on.kind, on.insured = int16(w.t), w.when, p.kind, w.model.lines[p.line].Insured
	if p.kind == lumpSum {
		return true
	}
	starts, ends := w.Eval(a.starts).One, w.Eval(a.ends).One
	if starts != math.Trunc(starts) || ends != math.Trunc(ends) {
		w.fail(a.at, "benefit "+a.name+" does not start and end at whole ages for "+w.who(0), "Round them with floor or ceiling.")
		return false
	}
	age := float64(w.age + w.t + w.when.wholeYears())
	// A formula such as age + 10 may rightly pass the last age.
	if (starts > lastAge && starts > age+longestYears) || (ends != never && ends > lastAge && ends > age+longestYears) {
		w.refuse(a.at, "benefit "+a.name+" starts or ends at an impossible age for "+w.who(0), "Give ages in years, up to 120.")
		return false
	}
	on.starts, on.ends, on.life = int16(min(max(starts, age), never)), int16(min(max(ends, 0), never)), after
	on.class = w.class
	var months int16
	if starts <= age {
		months = int16(w.cell.months)
	}
	if p.portion != level && (w.rules.cola.exist() || p.path != nil) {
		if on.portion, on.tier = p.portion, w.cell.tier; starts <= age {
			on.since, on.anniversary = int16(w.cell.since), w.cell.anniversary
			if w.rules.cola.onAnniversary && w.when == midYear {
				on.anniversary = 6
			}
		}
	}
	if p.kind == toChild {
		childAge := w.Eval(a.childAge)
		if !w.mustBeNumbers(childAge, w.model.settings.Assumptions.ChildAge.At) {
			return false
		}
		on.term = int16(math.Round(12 * min(max(ends-max(childAge.One, 0), 0), lastAge)))
		on.life, on.ends, on.certain = dead, never, on.term+12
		return on.term > 0
	}
	if p.kind.needsSpouse() {
		on.spouseAge = int16(w.spouseAge())
	}
	if on.certain = max(int16(12*p.certain)-months, 0); p.term > 0 {
		on.term = int16(12*p.term) - months
	}
	payable = p.term == 0 || on.term > 0
	if a.isPension && w.cell.endsIn > 0 {
		left := int16(w.cell.endsIn) - 1 - 12*(on.starts-int16(age))
		if on.term == 0 || left < on.term {
			on.term = left
		}
		payable = payable && left > 0
	}
	return payable
}

func (w *worker) spouseAge() int {
	switch older, _ := w.model.settings.Assumptions.HusbandOlderFor(w.sex == census.Female); {
	case w.cell.spouseKnown:
		return int(w.cell.spouseAge)
	case w.sex == census.Male:
		return w.age - older
	default:
		return w.age + older
	}
}

// book adds a piece, which is awarded with the given chance, to its line.
func (w *worker) book(p *priced, chance value) {
	size := len(w.members)
	t, weight := open(w.tallies, p.line, size), w.Times(chance, one(p.factor))
	switch {
	case w.t == 0:
		w.bookFirstYear(t, p, chance, w.Times(weight, p.amount))
	case !w.prorating:
		vector.AddTo(t.present[:size], weight, p.amount)
	default:
		worth := w.Times(weight, p.amount)
		vector.AddTo(t.present[:size], worth, one(1))
		vector.AddTo(t.perYear[:size], worth, w.perService())
	}
	if w.share == 0 {
		return
	}
	if w.job.payments {
		w.owe(p, w.Times(chance, one(w.share)))
	}
	if w.planning() && !p.annuity.insured {
		vector.AddTo(w.plan.at(w.t, size).exits[w.when][:size], w.Times(weight, one(w.share)), p.amount)
	}
}

// perService is one over each member's service at the exit in hand.
func (w *worker) perService() value {
	if w.perYear.Zero() {
		w.perYear = w.Do(vector.Divide, one(1), w.Do(vector.Add, value{Each: w.exactService}, one(w.exitAt())))
	}
	return w.perYear
}

// bookFirstYear also finds the term cost. Exits in this year have at most a year left to accrue.
func (w *worker) bookFirstYear(t *tally, p *priced, chance, worth value) {
	size := len(w.members)
	vector.AddTo(t.present[:size], worth, one(1))
	switch {
	case p.kind == lumpSumOnDeath:
		vector.AddTo(t.term[:size], w.Times(chance, one(p.annuity.firstYear)), p.amount)
	case w.purpose != OutOfService:
		vector.AddTo(t.term[:size], worth, one(1))
	}
	for i := 0; w.prorating && i < size; i++ {
		toAccrue := 0.0
		if passed := w.when.passed(); passed > 0 {
			toAccrue = worth.At(i) * passed / (w.exactService[i] + passed)
		}
		t.liability[i] += worth.At(i) - toAccrue
		t.normalCost[i] += toAccrue
	}
	if w.share > 0 && w.job.outcomes != nil && !p.annuity.insured {
		w.notePiece(p, chance, worth)
	}
}

// lifeOf is the mortality of a member out of service, by status.
var lifeOf = [...]life{
	census.NonContributing: deferredLife, census.Deferred: deferredLife,
	census.Retired: retiredLife, census.Disabled: disabledLife, census.Beneficiary: beneficiaryLife, census.DROP: retiredLife,
}
