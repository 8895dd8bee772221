package synth

import (
	"cmp"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
)

const (
	// excessOverLimit is how far, on average, the pay of those over a limit exceeds it.
	excessOverLimit = 0.12
	balanceSpread   = 0.15
	// Without a table that says so, these levels stand.
	usualPay     = 50_000
	usualBenefit = 25_000
)

// spread is a random factor about 1, kept within three standard deviations.
func (d *draw) spread(deviation float64) float64 {
	return math.Exp(deviation * max(-3, min(3, d.random.NormFloat64())))
}

func (d *draw) fitThisYearsAmounts(facts []fact) {
	paySpread := d.Assumed.PaySpread.Float()
	for _, p := range d.now {
		if p.has(pay) {
			p.amounts[pay] = usualPay * d.Assumed.payScale(p.service.value) * d.spread(paySpread)
		}
	}
	limit := 0.0
	if d.PayLimit != nil {
		limit = d.PayLimit.Amount
	}
	d.fitPay(d.now, facts, limit, nil)
	d.levelPayInDROP(facts)
	rate := d.Assumed.Contribution.Float()
	for _, p := range d.now {
		if p.inService() {
			p.amounts[balance] = p.fullPay() * rate * (p.service.value + 0.02) * d.spread(balanceSpread)
		} else if d.deferredBalances && p.status() == census.Deferred {
			p.amounts[balance] = usualPay * rate * (p.service.value + 0.02) * d.spread(balanceSpread)
		}
	}
	fit(d.now, facts, balance, nil, nil)
	d.fitBenefits(facts)
	for _, p := range d.now {
		if p.inDROP() {
			p.amounts[dropBalance] = d.accumulated(p, d.end())
		}
	}
	d.fitFurtherAmounts(d.now, facts)
}

func (p *person) fullPay() float64 { return p.amounts[pay] + p.excess }

// fitPay first settles who is paid over the limit, and by how much: the difference between a
// statement's pay and its pensionable pay.
func (d *draw) fitPay(people []*person, facts []fact, limit float64, fixed func(*person) bool) {
	if limit <= 0 {
		fit(people, facts, pay, fixed, nil)
		return
	}
	tiers := d.codesOf(traitTier, d.PayLimit.Tiers)
	limited := func(p *person) bool { return p.status() == census.Active && p.traits[traitTier]&tiers != 0 }
	for _, f := range facts {
		if len(f.totals) > 1 && f.totals[0].column == "pay" && f.totals[1].pensionable {
			d.shareExcess(slices.DeleteFunc(slices.Clone(f.people), func(p *person) bool { return !limited(p) }), f.totals[0].value-f.totals[1].value, limit)
		}
	}
	fit(people, facts, pay, func(p *person) bool { return p.excess > 0 || fixed != nil && fixed(p) }, func(p *person) float64 {
		if limited(p) {
			return limit
		}
		return math.Inf(1)
	})
}

func (d *draw) shareExcess(people []*person, excess, limit float64) {
	if excess <= 0 || len(people) == 0 {
		return
	}
	slices.SortStableFunc(people, func(a, b *person) int { return cmp.Compare(b.amounts[pay], a.amounts[pay]) })
	var shares []float64
	sum := 0.0
	for _, p := range people {
		if p.amounts[pay] > limit {
			shares, sum = append(shares, p.amounts[pay]-limit), sum+float64(p.weight()*p.amounts[pay])-float64(p.weight()*limit)
		}
	}
	if sum < excess/3 {
		shares, sum = nil, 0
		for i, wanted := 0, 1+int(excess/(excessOverLimit*limit)); i < len(people) && wanted > 0; i++ {
			shares, wanted = append(shares, d.spread(0.7)), wanted-int(people[i].lives)
			sum += float64(people[i].weight() * shares[i])
		}
	}
	given, cumulative := 0.0, 0.0
	for i, share := range shares {
		cumulative += float64(people[i].weight() * share)
		upTo := math.Round(excess * cumulative / sum)
		people[i].amounts[pay], people[i].excess, given = limit, (upTo-given)/people[i].weight(), upTo
	}
}

// startDeferredPensions gives those who were deferred last year a pension like those who still are.
func (d *draw) startDeferredPensions(facts []fact) {
	started := func(p *person) bool { return p.inPay() && p.traits[traitFrom] == statusCode(census.Deferred) }
	var deferred []float64
	for _, p := range d.now {
		if p.status() == census.Deferred {
			deferred = append(deferred, p.amounts[benefit])
		}
	}
	if len(deferred) == 0 || !slices.ContainsFunc(d.now, started) {
		return
	}
	for _, p := range d.now {
		if started(p) {
			p.amounts[benefit] = deferred[d.random.IntN(len(deferred))] * d.spread(0.02)
		}
	}
	fit(d.now, facts, benefit, started, nil)
}

// fitBenefits starts from the pensions at retirement, whose averages by type say which members
// have the larger ones, adds the increases since, and fits first the pensions and then their origins.
func (d *draw) fitBenefits(facts []fact) {
	benefitSpread, increase := d.Assumed.BenefitSpread.Float(), d.Assumed.Increase.Float()
	for _, p := range d.now {
		if p.inService() {
			continue
		}
		p.amounts[initialBenefit] = usualBenefit * d.spread(benefitSpread)
		if p.inDROP() {
			p.amounts[initialBenefit] = p.fullPay() * d.Assumed.Accrual.Float() * max(1, p.service.value) * d.spread(benefitSpread/4)
		} else if p.traits[traitNew] == isNew && p.status() == census.Retired {
			// Near enough to service times pay that last year's row can be worked back from it.
			p.amounts[initialBenefit] = usualBenefit * 2 * p.service.value / (d.career.lo + d.career.hi) * d.spread(benefitSpread/2)
		}
	}
	for _, f := range facts {
		for _, p := range f.people {
			p.amounts[initialBenefit] *= cmp.Or(f.relative, 1)
		}
	}
	fit(d.now, facts, initialBenefit, nil, nil)
	risen := func(p *person) float64 {
		return 1 + float64(increase*max(0, p.retiredFor.value-1-d.YearsSinceIncrease))
	}
	for _, p := range d.now {
		p.amounts[benefit] = p.amounts[initialBenefit] * risen(p)
	}
	fit(d.now, facts, benefit, nil, nil)
	d.startDeferredPensions(facts)

	// A pension that has had no increase is what it was at first, unless a table says otherwise.
	stated := map[*person]bool{}
	for _, f := range facts {
		if f.traits[traitNew] == isNew && slices.ContainsFunc(f.totals, func(t total) bool { return t.amount == initialBenefit }) {
			for _, p := range f.people {
				stated[p] = true
			}
		}
	}
	for _, p := range d.now {
		p.amounts[initialBenefit] = p.amounts[benefit] / risen(p)
		if p.traits[traitNew] == isNew {
			p.amounts[initialBenefit] = p.amounts[benefit]
		}
	}
	fit(d.now, facts, initialBenefit,
		func(p *person) bool { return p.traits[traitNew] == isNew && !stated[p] },
		func(p *person) float64 { return p.amounts[benefit] })
}
