package synth

import (
	"cmp"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
)

// leaver draws last year's row for a member who has since left.
func (y *past) leaver(m *movement, lives int32) *person {
	like := y.modelsFor(m)
	if len(like.people) == 0 {
		y.misfit.Add(m.at, "no member this year has the status that these had", "Those who left are modelled on members who remain: count at least one.")
		return nil
	}
	i, _ := slices.BinarySearch(like.chances, y.random.Float64()*like.chances[len(like.chances)-1])
	was := new(person)
	*was = *like.people[i]
	was.movement, was.survivorOf, was.otherService, was.lives = m, nil, 0, lives
	y.modelOf[was] = like.people[i]
	was.traits[traitFrom], was.traits[traitTier] = blank, blank
	was.age.value += float64(y.random.Float64()) - 0.5
	was.service.value *= 1 - float64(0.05*y.random.Float64())
	y.takeBack(was, 0)
	for _, a := range []amount{pay, balance} {
		was.amounts[a] *= y.spread(y.raiseSpread)
	}
	for t := firstExtra; t < traitCount; t++ {
		was.traits[t] = m.traits[t]
	}
	if was.status() == census.NonContributing {
		was.traits[traitType] = m.wasType
	}
	y.redate(was)
	return was
}

// redate gives a leaver dates of their own, as at last year's valuation.
func (y *past) redate(was *person) {
	was.birth = y.birthDate(y.lastCalendar().Date(), was.months())
	if !was.inPay() && !was.inDROP() {
		was.traits[traitTier] = blank
		y.setHire(was, y.lastEnd(), y.lastEnd())
		return
	}
	retiredFor := max(0.1, min(was.retiredFor.value, was.age.value-y.Assumed.EntryAge-y.career.lo))
	was.retired = dayOfMonth(yearsBefore(y.lastEnd(), retiredFor), 0, 1)
	if was.status() == census.Beneficiary {
		was.memberRetired = was.retired
	}
	y.setCareer(was)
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
		if p.traits[traitStatus] != m.was || p.traits[traitType]&m.wasType == 0 || !m.allowsExtras(p) {
			continue
		}
		chance := 1.0
		switch {
		case m.reason == reasonRetiredAndDied:
			chance = 1e-6 + float64(math.Exp(-math.Abs(p.age.value-62)/2)*min(1, p.service.value/y.career.hi))
		case m.exit() == census.Died:
			chance = math.Exp(0.1 * (p.age.value - 70))
		case m.exit() == census.Withdrew:
			chance = math.Exp(-p.service.value / 3)
		}
		sum += float64(p.weight() * chance)
		like.people, like.chances = append(like.people, p), append(like.chances, sum)
	}
	y.models[m] = like
	return like
}

// diedLeaving makes the member whom a new beneficiary survives.
func (y *past) diedLeaving(survivor *person) {
	was := y.leaver(survivor.movement, survivor.lives)
	if was == nil {
		return
	}
	for _, of := range y.neverBlank() {
		was.traits[of] = survivor.traits[of]
	}
	was.traits[traitSex] = (male | female) &^ survivor.traits[traitSex]
	if was.inPay() {
		age := max(y.Assumed.EntryAge+y.career.lo+15, survivor.age.value-y.period()+y.spouseOlderBy(survivor)+2*y.random.NormFloat64())
		was.age.value, was.retiredFor.value = min(oldestAge, age), survivor.retiredFor.value-y.period()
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
	row := &person{lives: was.lives, birth: was.birth, exit: m.exit(), exited: y.dayInYear()}
	for t := range row.traits {
		row.traits[t] = blank
	}
	row.traits[traitStatus], row.traits[traitSex] = statusCode(census.Left), was.traits[traitSex]
	if m.reason == reasonRetiredAndDied {
		row.retired = y.lastCalendar().Start()
	}
	was.same, y.left = row, append(y.left, row)
	return row
}

func (m *movement) allowsExtras(p *person) bool {
	for t := firstExtra; t < traitCount; t++ {
		if p.traits[t]&m.traits[t] == 0 {
			return false
		}
	}
	return true
}

// neverBlank lists the further columns that have no default, such as a cost group.
func (t *printed) neverBlank() (traits []trait) {
	for i, extra := range t.Extra {
		if extra.Default == "" {
			traits = append(traits, firstExtra+trait(i))
		}
	}
	return traits
}

// settleLeaver gives a leaver, in such columns, the code of their model if last year's tables allow it.
func (y *past) settleLeaver(was *person) {
	model := y.modelOf[was]
	if model == nil {
		return
	}
	for _, of := range y.neverBlank() {
		named := codes(1<<len(y.names[of])-1) &^ blank
		possible := cmp.Or(was.traits[of]&model.traits[of], was.traits[of]&named, blank)
		if was.traits[of] = possible & -possible; was.same != nil {
			was.same.traits[of] = was.traits[of]
		}
	}
}
