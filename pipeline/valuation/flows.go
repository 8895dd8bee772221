package valuation

import (
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/vector"
)

// couple is the chances that the lives of an annuity are alive.
type couple struct {
	member survivor
	spouse survivor // given that the member is
	widow  survivor // the spouse is, and the member is not
}

func (w *worker) coupleOf(on terms) couple {
	c := couple{member: w.follow(on.life, w.sex, w.age, 1)}
	sex, age := census.Male+census.Female-w.sex, int(on.spouseAge)
	if on.kind.needsSpouse() && on.life != dead {
		c.spouse = w.follow(spouseLife, sex, age, 1)
	}
	if on.kind == toSurvivor {
		c.widow = w.follow(beneficiaryLife, sex, age, flag(on.life == dead))
	}
	return c
}

// passYear takes a couple to the end of plan year t. A spouse who is widowed in it changes tables then.
func (w *worker) passYear(c *couple, kind annuityKind, t int, mid bool) {
	alive := c.member.alive
	w.outlive(&c.widow, t, mid)
	if alive > 0 {
		w.outlive(&c.member, t, mid)
		w.outlive(&c.spouse, t, mid)
	}
	if kind == toSurvivor {
		c.widow.alive += float64((alive - c.member.alive) * c.spouse.alive)
	}
}

// paid is the chance that a pension is being paid.
func (c *couple) paid(kind annuityKind) float64 {
	switch kind {
	case toSurvivor:
		return c.widow.alive
	case toWidowed:
		return c.member.alive * (1 - c.spouse.alive)
	default:
		return c.member.alive
	}
}

// expect appends an annuity's expected payments for each plan year from exit. For a pension with a
// path it leaves them empty, and notes the chances of payment for followPath.
func (w *worker) expect(on terms, flows []Payments) []Payments {
	if w.paidYears = w.paidYears[:0]; on.kind == lumpSum {
		return append(flows, Payments{Start: flag(on.when == yearStart), Middle: flag(on.when == midYear), End: flag(on.when == yearEnd)})
	}
	t, mid, c := int(on.t), on.when == midYear, w.coupleOf(on)
	if on.when == yearEnd {
		t, flows = t+1, append(flows, Payments{})
	}
	for ; w.age+t < int(on.starts) && t < span-1; t, mid = t+1, false {
		w.outlive(&c.member, t, mid)
		w.outlive(&c.widow, t, mid)
		flows = append(flows, Payments{})
	}
	started := c.member.alive
	if on.kind == toChild {
		started = 1
	}
	if on.life == deferredLife {
		c.member = w.follow(retiredLife, w.sex, w.age, started)
	}

	index, raised := w.model.tiers[on.tier].index[on.since:], 0
	certain, term := float64(on.certain)/12, math.Inf(1)
	if on.term > 0 {
		term = float64(on.term) / 12
	}
	for ; w.age+t < int(on.ends) && t < span-1 && term > 0 && (c.member.alive > 0 || c.widow.alive > 0 || certain > 0); t, mid = t+1, false {
		if !mid && certain <= 0 && on.term == 0 && on.anniversary == 0 && on.course == 0 && on.kind < lumpSumOnDeath {
			return w.lifelong(on, &c, t, index, raised, flows)
		}
		length, before := 1-float64(flag(mid)/2), c.paid(on.kind)
		w.passYear(&c, on.kind, t, mid)
		after := c.paid(on.kind)
		if on.kind >= lumpSumOnDeath {
			flows, term = append(flows, Payments{Middle: (before - after) * min(term/length, 1)}), term-length
			continue
		}
		// In a certain period it is as if the member lived. One that ends within the year counts pro rata.
		if share := min(certain/length, 1); share > 0 {
			sure := float64(started * flag(on.kind == toMember || on.kind == toChild))
			before, after = before+float64(share*(sure-before)), after+float64(share*(sure-after))
		}
		if on.course != 0 {
			w.paidYears = append(w.paidYears, paidYear{t, before, after, term, mid})
			flows, certain, term = append(flows, Payments{}), certain-length, term-length
			continue
		}
		amount := on.portion.of(index[raised] / index[0])
		paid := paidYear{t, amount * before, amount * after, term, mid}.from(0, w.model)
		if on.anniversary > 0 && !mid {
			rise := (index[raised+1] - index[raised]) / index[0]
			paid.add(paidYear{t, rise * before, rise * after, term, mid}.from(int(on.anniversary), w.model), 1)
		}
		if on.anniversary == 0 || !mid {
			raised++
		}
		flows, certain, term = append(flows, paid), certain-length, term-length
	}
	return flows
}

// lifelong is the rest of expect for the plain whole years that are nearly all of its work.
func (w *worker) lifelong(on terms, c *couple, t int, index []float64, raised int, flows []Payments) []Payments {
	shares, before := w.model.instalments(1, 1, false), c.paid(on.kind)
	for ends := min(int(on.ends)-w.age, span-1); t < ends && (c.member.alive > 0 || c.widow.alive > 0); t, raised = t+1, raised+1 {
		if q := c.member.rate(t); on.kind == toMember && q >= 0 {
			c.member.alive *= 1 - q
		} else {
			w.passYear(c, on.kind, t, false)
		}
		amount, after := on.portion.of(index[raised]/index[0]), c.paid(on.kind)
		flows = append(flows, Payments{})
		paid := &flows[len(flows)-1]
		paid.Start, paid.End, before = amount*before*shares.Start, amount*after*shares.End, after
	}
	return flows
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
	early := m.earliness()
	if mid {
		return Payments{Middle: first * (0.25 + early), End: last * (0.25 - early)}
	}
	return Payments{Start: first * (0.5 + early), End: last * (0.5 - early)}
}

// lastMonths places a pension that is paid only for the rest of a year. Its expected value runs in
// a straight line between the year's two ends, as in instalments.
func (m *model) lastMonths(first, last, rest float64) Payments {
	atFirstPayment := float64(rest/2) + m.earliness()
	return Payments{Start: first * atFirstPayment * rest, End: last * (rest - float64(atFirstPayment*rest))}
}

// firstMonths does the same for one that is paid only for the first part of a year, or of its
// second half. A part that is shorter than the period of payment has one smaller instalment.
func (m *model) firstMonths(first, last, part float64, mid bool) Payments {
	half := float64(part / 2)
	atEnd := float64(part * (half - min(max(m.earliness(), -half), half)))
	if mid {
		return Payments{Middle: first * (part - float64(2*atEnd)), End: last * 2 * atEnd}
	}
	return Payments{Start: first * (part - atEnd), End: last * atEnd}
}

// earliness is the years by which instalments come before the middle of their periods.
func (m *model) earliness() float64 {
	if m.settings.Provisions.InArrears {
		return -1 / (2 * m.payments)
	}
	return 1 / (2 * m.payments)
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
	return first, float64(0.5 * flag(a.when != midYear || first > 0))
}

func (w *worker) tabulateRefunds(a *annuity) {
	first, received := w.refundTiming(a)
	var sum refundYears
	a.refunds = append(a.refunds, sum)
	for k, p := range a.flows[first:] {
		death := w.model.discount.value(int(a.t)+first+k, p)
		sum.onRefund += death
		sum.onPension += float64(death * (received + float64(k)))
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
		values[i] = float64(refunds[i]*years.onRefund) - float64(pensions[i]*years.onPension)
	}
	return value{Each: values}
}

// owe records that the batch is expected to be awarded a piece, by the given weights.
func (w *worker) owe(p *priced, chance value) {
	if len(p.annuity.spells) > 0 {
		w.oweSpells(p, chance)
		return
	}
	if p.kind != refundOnDeath {
		if chance.Each == nil {
			p.annuity.owed += float64(chance.One * vector.Dot(w.weights, p.amount))
		} else {
			p.annuity.owed += vector.Dot(w.weights, w.Times(chance, p.amount))
		}
		return
	}
	_, received := w.refundTiming(p.annuity)
	refunds, pensions := w.Spread(p.refund), w.Spread(p.pension)
	for i, weight := range w.weights {
		years := &p.annuity.refunds[p.annuity.lasts(refunds[i], pensions[i], received)]
		years.refunds += float64(weight * chance.At(i) * refunds[i])
		years.pensions += float64(weight * chance.At(i) * pensions[i])
	}
}

// payOut adds what is owed on every annuity to the years in which it is expected to be paid.
func (w *worker) payOut(years *future) {
	for _, a := range w.made {
		add := func(k int, p Payments, amount float64) {
			year := years.at(int(a.t) + k)
			if a.insured {
				year.InsuredPayments += float64(amount * p.Total())
				return
			}
			year.Payments.Start += float64(amount * p.Start)
			year.Payments.Middle += float64(amount * p.Middle)
			year.Payments.End += float64(amount * p.End)
		}
		if a.t < 0 {
			continue // an exit before the valuation date, for entry age normal
		}
		for k := 0; a.owed != 0 && k < len(a.flows); k++ {
			add(k, a.flows[k], a.owed)
		}
		for i := range a.spells {
			if s := &a.spells[i]; s.owed != 0 {
				add(s.year-int(a.t), s.paid, s.owed)
			}
		}
		first, received := w.refundTiming(a)
		var refunds, pensions float64
		for k := len(a.refunds) - 2; k >= 0; k-- {
			refunds, pensions = refunds+a.refunds[k+1].refunds, pensions+a.refunds[k+1].pensions
			if refunds != 0 {
				add(first+k, a.flows[first+k], refunds-float64(pensions*(received+float64(k))))
			}
		}
	}
}
