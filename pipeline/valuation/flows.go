package valuation

import (
	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/vector"
)

// expect appends an annuity's expected payments for each plan year from exit.
func (w *worker) expect(on terms, flows []Payments) []Payments {
	if on.kind == lumpSum {
		return append(flows, Payments{Start: flag(!on.mid), Middle: flag(on.mid)})
	}
	t, mid := int(on.t), on.mid
	member, spouse := w.follow(cohort{on.life, w.sex, w.age}), survivor{}
	if on.kind.needsSpouse() {
		spouse = w.follow(cohort{beneficiaryLife, census.Male + census.Female - w.sex, int(on.spouseAge)})
	}
	for ; w.age+t < int(on.starts) && t < span-1; t, mid = t+1, false {
		if w.outlive(&member, t, mid); on.life == dead {
			w.outlive(&spouse, t, mid)
		}
		flows = append(flows, Payments{})
	}
	started := member.alive
	switch on.life {
	case dead:
		started = 1
	case deferredLife:
		member.life, member.rates = retiredLife, w.deaths(cohort{retiredLife, w.sex, w.age})
	default:
	}

	index := w.model.tiers[on.tier].index[on.since:]
	certain, term := float64(on.certain)/12, float64(on.term)/12
	for k := 0; w.age+t < int(on.ends) && t < span-1; k, t, mid = k+1, t+1, false {
		if member.alive == 0 && (spouse.alive == 0 || on.kind != toSurvivor) && certain <= 0 || on.term > 0 && term <= 0 {
			break
		}
		length := 1 - flag(mid)/2
		before, alive := on.kind.chance(started, member.alive, spouse.alive), member.alive
		w.outlive(&member, t, mid)
		w.outlive(&spouse, t, mid)
		after := on.kind.chance(started, member.alive, spouse.alive)
		if on.kind >= lumpSumOnDeath {
			flows = append(flows, Payments{Middle: alive - member.alive})
			continue
		}
		// In a certain period it is as if the member lived. One that ends within the year counts pro rata.
		if share := min(certain/length, 1); share > 0 {
			sure := started * flag(on.kind == toMember)
			before, after = before+share*(sure-before), after+share*(sure-after)
		}
		amount := on.portion.of(index[k] / index[0])
		if on.term > 0 {
			amount *= min(term/length, 1)
		}
		flows = append(flows, w.model.instalments(amount*before, amount*after, mid))
		certain, term = certain-length, term-length
	}
	return flows
}

// chance is the probability that a pension is being paid, from those of the member living to its
// start, and of the member and the spouse being alive.
func (k annuityKind) chance(started, member, spouse float64) float64 {
	switch k {
	case toSurvivor:
		return (started - member) * spouse
	case toWidowed:
		return member * (1 - spouse)
	default:
		return member
	}
}

func (p portion) of(index float64) float64 {
	switch p {
	case withIncreases:
		return index
	case increasesAlone:
		return index - 1
	default:
		return 1
	}
}

// instalments places a year's pension at the two ends of the year, or of its second half, given
// the yearly amounts expected there. For monthly payments the weights are 13/24 and 11/24, which
// over a lifetime is the annual annuity-due less 11/24.
func (m *model) instalments(first, last float64, mid bool) Payments {
	early := 1 / (2 * m.payments)
	if m.settings.Provisions.InArrears {
		early = -early
	}
	if mid {
		return Payments{Middle: first * (0.25 + early), End: last * (0.25 - early)}
	}
	return Payments{Start: first * (0.5 + early), End: last * (0.5 - early)}
}

// refundYears is a refund that is used up after as many years of pension as its index.
type refundYears struct {
	// Its value is refund × onRefund - pension × onPension.
	onRefund, onPension float64
	// The expected amounts that are used up then, over all members so far.
	refunds, pensions float64
}

// refundTiming gives the first year of a refund annuity's flows in which a pension is paid, and the
// years of pension that someone who dies in it has had.
func (w *worker) refundTiming(a *annuity) (first int, received float64) {
	first = min(max(int(a.starts)-w.age-int(a.t), 0), len(a.flows))
	return first, 0.5 * flag(!a.mid || first > 0)
}

func (w *worker) tabulateRefunds(a *annuity) {
	first, received := w.refundTiming(a)
	var sum refundYears
	a.refunds = append(a.refunds, sum)
	for k, p := range a.flows[first:] {
		death := w.model.discount.value(int(a.t)+first+k, p)
		sum.onRefund += death
		sum.onPension += death * (received + float64(k))
		a.refunds = append(a.refunds, sum)
	}
}

// lasts is the number of years in which a death leaves something of the refund to pay.
func (a *annuity) lasts(refund, pension, received float64) int {
	if pension == 0 {
		pension = 0 // not minus zero, which a negative amount times a false condition gives
	}
	switch years := refund/pension - received + 1; {
	case years >= float64(len(a.refunds)):
		return len(a.refunds) - 1
	case years > 0:
		return int(years)
	}
	return 0
}

// refundValue is each member's value of a refund, less the pension received by then.
func (w *worker) refundValue(a *annuity, refund, pension value) value {
	_, received := w.refundTiming(a)
	values, refunds, pensions := w.Scratch(), w.Spread(refund), w.Spread(pension)
	for i := range values {
		years := &a.refunds[a.lasts(refunds[i], pensions[i], received)]
		values[i] = refunds[i]*years.onRefund - pensions[i]*years.onPension
	}
	return value{Each: values}
}

// owe records that the batch is expected to be awarded a piece, by the given weights.
func (w *worker) owe(p *priced, chance value) {
	if p.kind != refundOnDeath {
		if chance.Each == nil {
			p.annuity.owed += chance.One * vector.Dot(w.weights, p.amount)
		} else {
			p.annuity.owed += vector.Dot(w.weights, w.Times(chance, p.amount))
		}
		return
	}
	_, received := w.refundTiming(p.annuity)
	refunds, pensions := w.Spread(p.refund), w.Spread(p.pension)
	for i, weight := range w.weights {
		years := &p.annuity.refunds[p.annuity.lasts(refunds[i], pensions[i], received)]
		years.refunds += weight * chance.At(i) * refunds[i]
		years.pensions += weight * chance.At(i) * pensions[i]
	}
}

// payOut adds what is owed on every annuity to the years in which it is expected to be paid.
func (w *worker) payOut(years *future) {
	for _, a := range w.made {
		add := func(k int, amount float64) {
			year, p := years.at(int(a.t)+k), a.flows[k]
			if a.insured {
				year.InsuredPayments += amount * p.Total()
				return
			}
			year.Payments.Start += amount * p.Start
			year.Payments.Middle += amount * p.Middle
			year.Payments.End += amount * p.End
		}
		if a.t < 0 {
			continue // an exit before the valuation date, for entry age normal
		}
		for k := 0; a.owed != 0 && k < len(a.flows); k++ {
			add(k, a.owed)
		}
		first, received := w.refundTiming(a)
		var refunds, pensions float64
		for k := len(a.refunds) - 2; k >= 0; k-- {
			refunds, pensions = refunds+a.refunds[k+1].refunds, pensions+a.refunds[k+1].pensions
			if refunds != 0 {
				add(first+k, refunds-pensions*(received+float64(k)))
			}
		}
	}
}
