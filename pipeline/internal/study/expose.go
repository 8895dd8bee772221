package study

import (
	"context"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/valuation"
)

// expose has the engine say what it expected of each member that has rates, and adds up what happened
// to those whose fate is known.
func (s *Study) expose(ctx context.Context, p *period, was, now *roster, fates []fate) error {
	rows := make([][]int, len(s.groups))
	for row := range was.Members {
		m, f, lives := &was.Members[row], fates[row], was.lives(row)
		switch {
		case m.Status == census.Left || lives == 0:
		case m.Status == census.NonContributing || m.HeldAtBalance:
			p.unrated += lives
		default:
			rows[was.groupOf(row)] = append(rows[was.groupOf(row)], row)
			if f.line.isUnknown() {
				p.unknown += lives
			} else if f.exit != noExit {
				s.subjects[f.exit].exits += lives
			}
		}
	}
	for i := range s.groups {
		e := &exposer{Study: s, period: p, was: was, now: now, fates: fates, group: &s.groups[i], shares: make([]float64, p.years)}
		e.class.group, e.firstYear = int32(i), p.from.FiscalYear(1) //nolint:gosec // there are few groups
		for d, cause := range e.group.causes {
			e.parts = append(e.parts, s.subjects[cause].part(e.group.settings.Assumptions.Decrements[d].Name))
		}
		if len(rows[i]) == 0 {
			continue
		}
		options := valuation.ExpectOptions{Rows: rows[i], Years: p.years, Liability: s.byLiability()}
		if err := valuation.Expect(ctx, e.group.settings, was.Census, options, e.add); err != nil {
			return err
		}
		if err := e.suspectEarly(ctx); err != nil {
			return err
		}
	}
	s.suspectSettings(p)
	return nil
}

func (s *Study) byLiability() bool { return s.choices.Weight == "liability" }

// exposer adds up one group's members for one period.
type exposer struct {
	*Study
	period    *period
	firstYear int
	was, now  *roster
	fates     []fate
	group     *group
	parts     []*part // of each decrement
	early     []int   // the rows of those who retired before any rate applied

	// Of the member in hand.
	class         class
	lives, amount float64
	// A row's lives, and a person's rows, share one fate. These are what is at stake in it.
	livesAtStake, amountAtStake float64
	shares                      []float64 // of the exit, by year
}

//nolint:gosec // the engine has checked the ranges
func (e *exposer) add(x *valuation.Expectation) {
	m, f := &e.was.Members[x.Row], e.fates[x.Row]
	e.lives, e.livesAtStake, e.amount = e.was.lives(x.Row), m.Weight, m.Weight*e.was.amount(x.Row)
	if e.suspect(x, m, f); f.line.isUnknown() {
		return
	}
	if e.byLiability() {
		e.amount = m.Weight * max(x.Liability, 0)
	}
	e.amountAtStake = e.amount * e.was.multiple(x.Row)
	e.class.tier, e.class.sex = uint8(x.Tier), m.Sex
	e.period.observed += e.lives
	if years := e.yearsLate(m, f); years > 0 && x.Years[0].Exits[0].Chance > 0 {
		e.addLateDeath(x, f.exit, years)
		return
	}
	e.shareExit(x, m.Status, f)
	present := 1.0
	for t := range x.Years {
		e.class.year, e.class.age, e.class.service = int32(e.firstYear+t), uint8(x.Age+t), 0
		if m.Status == census.Active {
			e.class.service = uint8(x.Service + t)
			e.addDecrements(x.Years[t].Exits, present, f, e.shares[t])
		} else {
			e.addExit(deathOf[m.Status], x.Years[t].Exits[0], present, f, e.shares[t])
		}
		if present -= e.shares[t]; present < 1e-9 {
			break
		}
	}
	if m.Status == census.Active && f.line == stayed {
		e.addRaises(x, int(f.next))
	}
}

// shareExit says in which year of the period a member left: by the census's date, or else as the
// assumed rates make each year likely.
func (e *exposer) shareExit(x *valuation.Expectation, status census.Status, f fate) {
	clear(e.shares)
	end, years := e.period.from.End(), len(e.shares)
	switch {
	case f.line == stayed:
		return
	case years == 1:
		e.shares[0] = 1
		return
	case f.on > end && f.on <= e.period.to.Start():
		e.shares[min(end.MonthsTo(f.on.AddDays(-1))/12, years-1)] = 1
		return
	}
	staying := 1.0
	for t, year := range x.Years {
		leaving := 0.0
		for d, exit := range year.Exits {
			if leaving += exit.Chance; f.exit != noExit && (status != census.Active || e.group.causes[d] == f.exit) {
				e.shares[t] += float64(staying * exit.Chance)
			}
		}
		staying *= max(1-leaving, 0)
	}
	all := total(e.shares)
	for t := range e.shares {
		if all > 0 {
			e.shares[t] /= all
		} else {
			e.shares[t] = 1 / float64(years)
		}
	}
}

func (e *exposer) addDecrements(exits []valuation.ExpectedExit, present float64, f fate, share float64) {
	var byCause [activeDeath + 1]valuation.ExpectedExit
	for d, exit := range exits {
		if exit.Chance > 0 {
			c := &byCause[e.group.causes[d]]
			c.Chance, c.Certain = c.Chance+exit.Chance, c.Certain || exit.Certain
			e.parts[d].add(sums{exposure: present * e.lives, expected: present * e.lives * exit.Chance})
		}
	}
	for cause, exit := range byCause {
		e.addExit(subject(cause), exit, present, f, share) //nolint:gosec // there are five
	}
	if f.exit != noExit && byCause[f.exit].Chance > 0 {
		r, kind := &e.subjects[f.exit], ""
		if f.next != census.None {
			kind = e.now.Members[f.next].Type
		}
		if p := r.partNamedBy(kind); p != nil {
			p.actual += float64(share * e.lives)
		} else {
			r.untold += float64(share * e.lives)
		}
	}
}

// addExit exposes the member for a year, if the assumptions give them any chance of that exit.
func (e *exposer) addExit(of subject, exit valuation.ExpectedExit, present float64, f fate, share float64) {
	r := &e.subjects[of]
	if f.exit != of {
		share = 0
	}
	if exit.Chance == 0 {
		r.outside += float64(share * e.lives)
		return
	}
	e.class.certain = exit.Certain
	t, expected := r.cell(e.class), present*exit.Chance
	e.period.expected[of] += float64(expected * e.lives)
	t.lives.add(sums{present * e.lives, share * e.lives, expected * e.lives, expected * e.lives * e.livesAtStake})
	t.amounts.add(sums{present * e.amount, share * e.amount, expected * e.amount, expected * e.amount * e.amountAtStake})
}
