package synth

import (
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Year is a census, and the dollars that its members paid and drew in the year that led to it.
type Year struct {
	Date                             plan.Date
	Census                           File
	Contributions, Pensions, Refunds float64
}

// Years gives every year of the tables' experience, from their date to the year after the last census.
func Years(tables fs.FS) ([]Year, error) {
	t, err := read(tables)
	if err != nil {
		return nil, err
	}
	if t.Experience == nil {
		return nil, diag.Problem{At: t.At, Cause: "the tables do not say what befalls the members", Remedy: "Add [experience]: see `annuary manual synth`."}
	}
	return t.live(1, t.Experience.Through+1)
}

// latestCensuses gives the censuses that experience asks for, newest first.
func (t *printed) latestCensuses(scale int) ([]File, error) {
	years, err := t.live(scale, t.Experience.Through)
	if err != nil {
		return nil, err
	}
	files := make([]File, t.Experience.Censuses)
	for i := range files {
		files[i] = years[len(years)-1-i].Census
	}
	return files, nil
}

// live draws the members and takes them through each year.
func (t *printed) live(scale, through int) ([]Year, error) {
	w, nextID := newWriter(t), firstID
	years := make([]Year, through-t.Date.Year()+1)
	for i := range years {
		date := t.calendar().In(t.Date.Year() + i).Date()
		years[i] = Year{Date: date, Census: File{fmt.Sprintf("census/%d.csv", date.Year()), w.header()}}
	}
	for part := range scale {
		d, err := t.drawThatFits(part)
		if err != nil {
			return nil, err
		}
		m := newMembership(d, part, nextID)
		for i := range years {
			if i > 0 {
				m.goThrough(&years[i])
			}
			years[i].Census.Content = w.rows(years[i].Census.Content, m.rows())
		}
		nextID = int(m.nextID)
	}
	return years, nil
}

// membership is one draw's members, as the years pass.
type membership struct {
	*draw
	*experience
	members []*life
	nextID  int32
	// models are the first census's active members. New members are like its recent ones.
	models  []person
	actives float64 // the number that the employers want
	wages   float64 // the general level of pay, against that of the first census

	year       *Year
	last       plan.Date // the date of the last census
	start, end plan.Date // of the year
}

func newMembership(d *draw, part, nextID int) *membership {
	const recent = 10 // years of service
	m := &membership{draw: d, experience: d.Experience, nextID: int32(d.number(nextID)), wages: 1, last: d.Date}
	m.random = rand.New(rand.NewPCG(uint64(d.Seed), ^uint64(part)))
	var longServing []person
	for _, p := range d.now {
		m.members = append(m.members, m.newLife(*p))
		if p.status() != census.Active {
			continue
		}
		if m.actives++; p.service.value < recent {
			m.models = append(m.models, *p)
		} else {
			longServing = append(longServing, *p)
		}
	}
	if m.models == nil {
		m.models = longServing
	}
	return m
}

func (m *membership) rows() []*person {
	rows := make([]*person, len(m.members))
	for i, l := range m.members {
		rows[i] = &l.person
	}
	return rows
}

// goThrough takes everybody through a year, and hires for the places that fall vacant.
func (m *membership) goThrough(year *Year) {
	m.year, m.start, m.end = year, plan.CalendarOn(m.last).Start(), plan.CalendarOn(year.Date).End()
	everybody, staying := m.members, 0
	m.members = nil
	for _, l := range everybody {
		if l.status() != census.Left {
			l.traits[traitFrom], l.survivorOf = l.traits[traitStatus], nil
			m.members = append(m.members, l)
		}
	}
	for _, l := range m.members { // not the survivors, who are added as it goes
		switch l.status() {
		case census.Active:
			m.serve(l)
		case census.Deferred:
			m.wait(l)
		default:
			m.drawPension(l)
		}
		if l.status() == census.Active {
			staying++
		}
	}
	m.actives *= 1 + m.Growth.Float()
	for range int(math.Round(m.actives)) - staying {
		m.hire()
	}
	m.wages *= 1 + m.generalRaise()
	for _, l := range m.members {
		if l.inPay() { // a census shows the increase of the coming year's first day
			l.amounts[benefit] = math.Round(l.amounts[benefit] * (1 + m.terms(l).Increase.Float()))
		}
	}
	m.last = year.Date
}

// generalRaise is the one given at the end of this year.
func (m *membership) generalRaise() float64 {
	return m.Raises[min(m.last.Year()-m.Date.Year(), len(m.Raises)-1)].Float()
}

func (m *membership) add(p person) *life {
	p.id, p.lives = m.nextID, 1
	l := m.newLife(p)
	m.members, m.nextID = append(m.members, l), m.nextID+1
	return l
}

// hire adds a member with a model's employer, sex, age at hire and place in the range of pay.
func (m *membership) hire() {
	p := m.models[m.random.IntN(len(m.models))]
	entryAge := max(m.Assumed.EntryAge, p.age.value-p.service.value) + float64(m.random.Float64())
	p.amounts[pay] = math.Round(p.fullPay() * m.wages * m.Assumed.payScale(0) / m.Assumed.payScale(p.service.value))
	p.hired = m.start.AddDays(m.random.IntN(360))
	p.birth, p.service.value, p.amounts[balance] = yearsBefore(p.hired, entryAge), 0, 0
	for i, tier := range m.Tiers {
		if p.hired >= tier.HiredFrom {
			p.traits[traitTier] = oldestTier << i
		}
	}
	l := m.add(p)
	m.work(l, yearsBetween(p.hired, m.end))
	m.raise(l, 0)
}
