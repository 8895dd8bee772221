package synth

import (
	"fmt"
	"io/fs"
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// NextYear gives the census of the members that Generate makes, a year later. Without experience, the
// year repeats the last one: the same general raise, and for each member who moved or joined, a like one who does so.
func NextYear(tables fs.FS) (File, error) {
	t, err := read(tables)
	if err != nil {
		return File{}, err
	}
	if t.Experience != nil {
		years, err := t.live(1, t.Experience.Through+1)
		if err != nil {
			return File{}, err
		}
		return years[len(years)-1].Census, nil
	}
	if t.Movements == "" {
		return File{}, diag.Problem{At: t.At, Cause: "the tables do not say how members move in a year", Remedy: `Add a table of movements, and name it: movements = "movements.csv".`}
	}
	d, err := t.drawThatFits(0)
	if err != nil {
		return File{}, err
	}
	f := &future{draw: d, nextID: int32(d.number(firstID)), unmoved: map[census.Status][]*person{}}
	f.goOnAYear()
	w := newWriter(t)
	return File{fmt.Sprintf("census/%d.csv", t.Date.Year()+int(t.period())), w.rows(w.header(), f.rows)}, nil
}

// future works out next year's rows.
type future struct {
	*draw
	rows    []*person
	unmoved map[census.Status][]*person
	nextID  int32
	raise   float64 // beyond the step on the pay scale
}

func (f *future) goOnAYear() {
	f.raise = f.generalRaise()
	known, survivors := map[*person]bool{}, map[*person]*person{}
	for _, p := range f.now {
		if survivors[p.survivorOf] = p; p.status() != census.Left {
			row := *p
			row.same, row.survivorOf, row.traits[traitFrom] = p, nil, blank
			f.rows, f.unmoved[p.status()] = append(f.rows, &row), append(f.unmoved[p.status()], &row)
		}
	}
	for _, was := range f.last {
		if known[was.same] = true; was.same != nil && was.same.status() != was.status() && !finishedDROP(was) {
			for wanted := was.lives; wanted > 0; {
				p := f.takeOneLike(was, wanted)
				if p == nil {
					break
				}
				f.move(p, was, survivors[was.same])
				wanted -= p.lives
			}
		}
	}
	for status, people := range f.unmoved {
		for _, p := range people {
			switch {
			case status == census.Active:
				f.work(p, f.period())
			case status == census.DROP:
				f.stayInDROP(p)
			case f.PensionsRose && p.inPay():
				p.amounts[benefit] *= math.Pow(1+f.Assumed.Increase.Float(), f.period())
			}
		}
	}
	for _, p := range f.now {
		if !known[p] && p.inService() {
			f.add(p).amounts[pay] *= f.raise
		}
	}
	f.carryNumbers(f.rows)
}

func (f *future) generalRaise() float64 {
	before, after := 0.0, 0.0
	for _, was := range f.last {
		if now := was.same; now != nil && now.status() == census.Active && was.status() == census.Active {
			before += was.weight() * was.fullPay() / f.Assumed.payScale(was.service.value)
			after += now.weight() * now.fullPay() / f.Assumed.payScale(now.service.value)
		}
	}
	if before == 0 {
		return 1
	}
	return after / before
}

// takeOneLike picks the member nearest in age and service to one of last year's, among a sample.
// A weighted row cannot be split, as this year's file is written. One with more lives than are wanted
// is taken only by the chance that gives that many on average.
func (f *future) takeOneLike(was *person, wanted int32) *person {
	const sample, otherForm = 200, 100
	people := f.unmoved[was.status()]
	if len(people) == 0 {
		return nil
	}
	best, least := 0, math.Inf(1)
	for range sample {
		i := f.random.IntN(len(people))
		distance := math.Abs(people[i].age.value-was.age.value) + math.Abs(people[i].service.value-was.service.value)
		if people[i].form != was.form {
			distance += otherForm
		}
		if distance < least {
			best, least = i, distance
		}
	}
	chosen := people[best]
	if chosen.lives > wanted && f.random.Int32N(chosen.lives) >= wanted {
		return nil
	}
	people[best] = people[len(people)-1]
	f.unmoved[was.status()] = people[:len(people)-1]
	return chosen
}

func (f *future) work(p *person, years float64) {
	step := f.Assumed.payScale(p.service.value+years) / f.Assumed.payScale(p.service.value)
	p.amounts[balance] += float64(p.fullPay() * f.Assumed.Contribution.Float() * years)
	p.amounts[pay], p.excess = p.fullPay()*step*math.Pow(f.raise, years/f.period()), 0
	p.service.value += years
}

// later is the same day in the next period, or none.
func (f *future) later(d plan.Date) plan.Date {
	if d == 0 {
		return 0
	}
	return d.AddYears(int(f.period()))
}

// move does to a member what the last year did to another.
func (f *future) move(p, was, survivor *person) {
	now := was.same
	if p.status() == census.Active {
		f.work(p, f.period()/2)
	}
	earned := p.amounts[benefit]
	if p.inService() {
		earned = p.fullPay() * f.Assumed.Accrual.Float() * p.service.value
	}
	if survivor != nil && p.spouseBirth != 0 && p.form > 0 {
		spouse := f.add(survivor)
		spouse.lives = p.lives
		spouse.birth, spouse.survivorOf, spouse.memberRetired = p.spouseBirth, p, p.retired
		spouse.traits[traitSex], spouse.traits[traitTier] = (male|female)&^p.traits[traitSex], p.traits[traitTier]
		spouse.amounts[benefit] = earned * f.Assumed.Forms[p.form-1].Survivor.Float()
		spouse.amounts[initialBenefit] = spouse.amounts[benefit]
	}
	if now.inService() && !p.inService() {
		p.amounts, p.service = now.amounts, now.service
	} else if !now.inService() {
		p.amounts[benefit], p.amounts[initialBenefit] = earned, earned
	}
	p.traits[traitFrom], p.traits[traitStatus], p.traits[traitType] = p.traits[traitStatus], now.traits[traitStatus], now.traits[traitType]
	p.retired, p.exit, p.exited = f.later(now.retired), now.exit, f.later(now.exited)
	if p.form, p.spouseBirth = now.form, 0; now.spouseBirth != 0 {
		p.spouseBirth = p.birth.AddYears(now.spouseBirth.Year() - now.birth.Year())
	}
	if p.inDROP() {
		p.amounts[dropBalance] = f.accumulated(p, f.later(f.end()))
	}
}

// add gives a new member who is like one of this year's, a year later.
func (f *future) add(like *person) *person {
	p := *like
	p.same = like
	p.id, p.birth, p.hired, p.retired = f.nextID, f.later(p.birth), f.later(p.hired), f.later(p.retired)
	f.rows, f.nextID = append(f.rows, &p), f.nextID+1
	return &p
}
