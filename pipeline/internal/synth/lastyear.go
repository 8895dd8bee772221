package synth

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
)

// goBackAYear makes last year's census: those who stayed a year younger, those who moved as they
// were, and those who left, who are modelled on members of the same status.
func (d *draw) goBackAYear() {
	past := newPast(d)
	rows := make([]person, 0, len(d.now))
	var secondSurvivors []*person
	for _, p := range d.now {
		switch m := p.movement; {
		case m == nil && p.traits[traitFrom] == blank && p.traits[traitNew] == blank:
			rows = append(rows, *p)
			past.stayed(&rows[len(rows)-1], p)
		case m == nil:
			d.misfit.Add(d.At, "a table has more new members than the movements account for", misfitRemedy)
			return
		case m.was == 0 && m.exit() == census.Died:
			secondSurvivors = append(secondSurvivors, p)
		case m.was == 0:
		case m.exit() == census.Died:
			past.diedLeaving(p)
		default:
			past.moved(p)
		}
	}
	pensioners := slices.DeleteFunc(slices.Clone(d.left), func(row *person) bool { return row.retired != 0 })
	for i, p := range secondSurvivors {
		if len(pensioners) > 0 {
			p.survivorOf = pensioners[i%len(pensioners)]
		}
	}
	for _, m := range d.movements {
		for i := 0; i < m.count && !m.arrives; i++ {
			if was := past.leaver(m); was != nil {
				past.record(was, m)
			}
		}
	}
	d.fitLastYear()
}

// past works out last year's rows.
type past struct {
	*draw
	models       map[*movement]*models
	actives      []*person
	payLevels    []float64 // active members' pay over the scale, in order
	contribution float64
	increase     float64
	raiseSpread  float64
}

// models are the members whom a movement's leavers resemble, with their cumulative chances.
type models struct {
	people  []*person
	chances []float64
}

func newPast(d *draw) *past {
	past := &past{draw: d, models: map[*movement]*models{}, contribution: d.Assumed.Contribution.Float(), increase: d.Assumed.Increase.Float(),
		raiseSpread: d.Assumed.PaySpread.Float() / 20}
	for _, p := range d.now {
		if p.status() == census.Active {
			past.actives = append(past.actives, p)
			past.payLevels = append(past.payLevels, p.fullPay()/d.Assumed.payScale(p.service.value))
		}
	}
	slices.Sort(past.payLevels)
	return past
}

// payLevel is the level below which that share of active members are paid.
func (y *past) payLevel(share float64) float64 {
	if len(y.payLevels) == 0 {
		return usualPay
	}
	return y.payLevels[int(share*float64(len(y.payLevels)-1))]
}

func (y *past) stayed(was, now *person) {
	was.same = now
	was.age.value--
	worked := 0.0
	if now.status() == census.Active {
		worked = 1
	}
	y.takeBack(was, worked)
	if y.PensionsRose && now.inPay() {
		was.amounts[benefit] /= 1 + y.increase
	}
	y.last = append(y.last, was)
}

// takeBack removes the service, the step in pay and the contributions of the time worked.
func (y *past) takeBack(was *person, worked float64) {
	was.amounts[pay], was.excess = was.fullPay(), 0
	if worked == 0 {
		return
	}
	service := was.service.value
	was.service.value = max(0, service-worked)
	was.amounts[balance] *= (was.service.value + 0.02) / (service + 0.02)
	step := y.Assumed.payScale(was.service.value) / y.Assumed.payScale(service) * y.spread(y.raiseSpread)
	was.amounts[pay] *= step
	was.amounts[balance] *= step
}

func (y *past) moved(now *person) {
	m, was := now.movement, new(person)
	*was = *now
	was.same, was.age.value, was.employer = now, now.age.value-1, 0
	was.traits[traitStatus], was.traits[traitType] = m.was, m.wasType
	switch {
	case was.inService() && now.inService():
		y.takeBack(was, 0.5)
	case was.inService():
		// The pension says what the pay was, within what active members are paid.
		scale := y.Assumed.payScale(was.service.value)
		level := now.amounts[benefit] / (y.Assumed.Accrual.Float() * max(1, was.service.value) * scale)
		level = max(y.payLevel(0.05), min(y.payLevel(0.99), level)) * y.spread(y.raiseSpread)
		was.service.value = max(0, was.service.value-min(1, now.retiredFor.hi-now.retiredFor.value))
		was.amounts = [amountCount]float64{pay: level * scale, balance: level * scale * y.contribution * (was.service.value + 0.02)}
		was.traits[traitTier] = blank
		y.setHire(was, y.lastEnd(), y.lastEnd())
		now.traits[traitTier] = was.traits[traitTier]
	case now.inService():
		was.amounts = [amountCount]float64{benefit: now.fullPay() * y.Assumed.Accrual.Float() * max(1, now.service.value)}
		was.excess = 0
	}
	if !was.inPay() {
		was.retired, was.form, was.spouseBirth = 0, 0, 0
	}
	if was.status() == census.Active && len(y.actives) > 0 {
		was.employer = y.actives[y.random.IntN(len(y.actives))].employer
	}
	y.last = append(y.last, was)
}

// leaver draws last year's row for a member who has since left.
func (y *past) leaver(m *movement) *person {
	like := y.modelsFor(m)
	if len(like.people) == 0 {
		y.misfit.Add(m.at, "no member this year has the status that these had", "Those who left are modelled on members who remain: count at least one.")
		return nil
	}
	i, _ := slices.BinarySearch(like.chances, y.random.Float64()*like.chances[len(like.chances)-1])
	was := new(person)
	*was = *like.people[i]
	was.movement, was.survivorOf, was.otherService = m, nil, 0
	was.traits[traitFrom], was.traits[traitTier] = blank, blank
	was.age.value += y.random.Float64() - 0.5
	was.service.value *= 1 - 0.05*y.random.Float64()
	y.takeBack(was, 0)
	for _, a := range []amount{pay, balance} {
		was.amounts[a] *= y.spread(y.raiseSpread)
	}
	for t := firstExtra; t < traitCount; t++ {
		was.traits[t] = anyCode
	}
	if was.status() == census.NonContributing {
		was.traits[traitType] = m.wasType
	}
	y.redate(was)
	return was
}

// redate gives a leaver dates of their own, as at last year's valuation.
func (y *past) redate(was *person) {
	was.birth = y.birthDate(y.calendar().Prior().Date(), was.months())
	if !was.inPay() {
		was.traits[traitTier] = blank
		y.setHire(was, y.lastEnd(), y.lastEnd())
		return
	}
	retiredFor := max(0.1, min(was.retiredFor.value, was.age.value-y.Assumed.EntryAge-y.career.lo))
	was.retired = dayOfMonth(yearsBefore(y.lastEnd(), retiredFor), 0, 1)
	if was.status() == census.Beneficiary {
		was.memberRetired = was.retired
	}
	if len(y.Tiers) > 0 {
		was.traits[traitTier] = oldestTier
	}
	// Whoever dies without a beneficiary had no spouse to be paid.
	for try := 0; try == 0 || try < 50 && was.spouseBirth != 0; try++ {
		y.chooseForm(was)
	}
}

func (y *past) modelsFor(m *movement) *models {
	if like := y.models[m]; like != nil {
		return like
	}
	like, sum := &models{}, 0.0
	for _, p := range y.now {
		if p.traits[traitStatus] != m.was || p.traits[traitType]&m.wasType == 0 {
			continue
		}
		switch {
		case m.reason == reasonRetiredAndDied:
			sum += 1e-6 + math.Exp(-math.Abs(p.age.value-62)/2)*min(1, p.service.value/y.career.hi)
		case m.exit() == census.Died:
			sum += math.Exp(0.1 * (p.age.value - 70))
		case m.exit() == census.Withdrew:
			sum += math.Exp(-p.service.value / 3)
		default:
			sum++
		}
		like.people, like.chances = append(like.people, p), append(like.chances, sum)
	}
	y.models[m] = like
	return like
}

// diedLeaving makes the member whom a new beneficiary survives.
func (y *past) diedLeaving(survivor *person) {
	was := y.leaver(survivor.movement)
	if was == nil {
		return
	}
	was.traits[traitSex] = (male | female) &^ survivor.traits[traitSex]
	if was.inPay() {
		age := max(y.Assumed.EntryAge+y.career.lo+15, survivor.age.value-1+y.spouseOlderBy(survivor)+2*y.random.NormFloat64())
		was.age.value, was.retiredFor.value = min(oldestAge, age), survivor.retiredFor.value-1
		y.redate(was)
		// A small survivor's share would make an unlikely pension of a large one.
		for try := 0; try < 50 && (was.spouseBirth == 0 || y.forms[was.form-1].survivor < 0.5); try++ {
			y.chooseForm(was)
		}
		if was.spouseBirth != 0 {
			was.spouseBirth = survivor.birth
			was.amounts[benefit] = survivor.amounts[benefit] / y.forms[was.form-1].survivor
			was.amounts[initialBenefit] = survivor.amounts[initialBenefit] / y.forms[was.form-1].survivor
		}
	}
	survivor.survivorOf = y.record(was, survivor.movement)
	survivor.survivorOf.exited = survivor.retired
	if survivor.survivorOf.retired != 0 {
		survivor.survivorOf.retired = survivor.memberRetired
	}
}

// record adds a leaver to last year's census and returns their row in this year's. One who was
// removed as a correction has none.
func (y *past) record(was *person, m *movement) *person {
	y.last = append(y.last, was)
	if m.exit() == census.ExitMissing {
		return nil
	}
	row := &person{birth: was.birth, exit: m.exit(), exited: y.dayInYear()}
	for t := range row.traits {
		row.traits[t] = blank
	}
	row.traits[traitStatus], row.traits[traitSex] = statusCode(census.Left), was.traits[traitSex]
	if m.reason == reasonRetiredAndDied {
		row.retired = y.calendar().Prior().Start()
	}
	was.same, y.left = row, append(y.left, row)
	return row
}

// fitLastYear meets last year's totals. Pay that was earned moves, which sets the year's general
// raise; pensions move only if they rose. Those who left take up the rest.
func (d *draw) fitLastYear() {
	blocks := make([]block, census.Left)
	for i := range blocks {
		blocks[i].selection = everyone()
		blocks[i].traits[traitStatus] = statusCode(census.Status(i))
	}
	for _, p := range d.last {
		p.age.span, p.service.span = anyYears, anyYears // this year's bands no longer bind
		blocks[p.status()].people = append(blocks[p.status()].people, p)
	}
	for _, s := range d.lastYear {
		if s.count >= 0 {
			d.choose(blocks, s)
		}
	}
	for _, p := range d.last {
		d.settle(p)
	}
	facts := gather(blocks, d.lastYear)
	stayed := func(p *person) bool { return p.movement == nil }
	limit := 0.0
	if d.PayLimit != nil {
		limit = d.PayLimit.LastYear
	}
	d.fitPay(d.last, facts, limit, func(p *person) bool { return stayed(p) && p.status() != census.Active })
	fit(d.last, facts, balance, nil, nil)
	// A joint pension follows from the survivor's, so long as enough other leavers can give.
	var singleLessJoint [census.Left]int
	for _, p := range d.last {
		if !stayed(p) && p.spouseBirth == 0 {
			singleLessJoint[p.status()]++
		} else if !stayed(p) {
			singleLessJoint[p.status()]--
		}
	}
	fit(d.last, facts, benefit, func(p *person) bool {
		return (stayed(p) || p.spouseBirth != 0 && singleLessJoint[p.status()] > 0) && (!d.PensionsRose || !p.inPay())
	}, nil)
	for _, p := range d.last {
		p.amounts[initialBenefit] = math.Round(min(p.amounts[initialBenefit], p.amounts[benefit]))
	}
	d.verify(facts)
}
