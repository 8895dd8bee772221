package study

import (
	"context"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/valuation"
)

// chances are what the assumptions expect of one member over a period, by subject.
type chances [subjectCount]float64

func (e *exposer) chancesOf(years []valuation.ExpectedYear, status census.Status) (c chances) {
	for _, year := range years {
		for d, exit := range year.Exits {
			of := deathOf[status]
			if status == census.Active {
				of = e.group.causes[d]
			}
			c[of] = min(c[of]+exit.Chance, 1)
		}
	}
	return c
}

// suspect counts the doubts about one member. A fate in doubt puts a whole case at stake, and a
// record in doubt only the cases that were expected of it.
func (e *exposer) suspect(x *valuation.Expectation, m *census.Member, f fate) {
	own, next := e.was.marks[x.Row], mark(0)
	if f.next != census.None {
		next = e.now.marks[f.next]
	}
	if f.line == stayed && own&(questioned|reportedDead) == 0 && next&(changed|repeated|reportedDead) == 0 {
		return
	}
	c := e.chancesOf(x.Years, m.Status)
	onEach := func(kind doubt, cases func(chance float64) float64) {
		for of, chance := range c {
			if chance > 0 {
				e.subjects[of].doubt(kind, e.lives, cases(chance))
			}
		}
	}
	expected, death := func(chance float64) float64 { return chance }, &e.subjects[deathOf[m.Status]]
	switch {
	case f.line.isUnknown():
		onEach(unknownFate, func(float64) float64 { return 1 })
		return
	case next&repeated != 0:
		onEach(censusRepeated, expected)
	case next&reportedDead != 0 && own&reportedDead == 0:
		death.doubt(rowQuestioned, e.lives, 1)
	case next&changed != 0 && isAnotherPerson(m, &e.now.Members[f.next]):
		death.doubt(anotherPerson, e.lives, 1)
	case next&changed != 0 && changesRates(m, &e.now.Members[f.next]):
		onEach(recordChanged, expected)
	case own&(questioned|reportedDead) != 0:
		onEach(rowQuestioned, expected)
	case next&changed != 0:
		onEach(recordChanged, func(float64) float64 { return 0 })
	}
	e.suspectExit(x, m, f, &c)
}

// oldestChild is the age by which a child's pension has ended.
const oldestChild = 26

func (e *exposer) suspectExit(x *valuation.Expectation, m *census.Member, f fate, c *chances) {
	if f.line == ceased && m.Status.InPay() && m.BenefitEnd == 0 && x.Age > oldestChild {
		e.subjects[deathOf[m.Status]].doubt(pensionCeased, e.lives, 1)
	}
	if f.exit == noExit {
		return
	}
	counted, taken := c[f.exit] > 0, f.line.lacksReason()
	if taken || f.exit.isDeath() && f.to == census.Left {
		e.presumed[spelling.LooseID(m.ID)] = presumption{f.exit, counted, e.period.from.Year(), m.Service}
	}
	if taken && counted {
		e.period.taken[f.exit] += e.lives
	}
	if f.line == takenAsWithdrawn && c[activeDeath] > 0 {
		e.subjects[activeDeath].doubt(mayHaveDied, e.lives, 1)
	}
	switch {
	case counted:
	case f.exit <= dropEntry:
		e.early = append(e.early, x.Row)
	default:
		e.subjects[f.exit].doubt(outsideRates, e.lives, 0)
		if f.exit == withdrawal && c[retirement] > 0 {
			e.subjects[retirement].doubt(couldRetire, e.lives, 1)
		}
	}
}

// changesRates reports whether two rows of one id differ by more than a slip in a day or a month.
func changesRates(was, now *census.Member) bool {
	return sexDiffers(was, now) || now.Birth != 0 && min(was.Birth, now.Birth).MonthsTo(max(was.Birth, now.Birth)) >= 12
}

func sexDiffers(was, now *census.Member) bool {
	return now.Sex != census.SexMissing && now.Sex != was.Sex
}

// isAnotherPerson reports whether a pension seems to have passed to a survivor under the same id and status.
func isAnotherPerson(was, now *census.Member) bool {
	return was.Status.InPay() && now.Status.InPay() && changesRates(was, now) &&
		(now.Benefit < was.Benefit || sexDiffers(was, now) && now.Birth != was.Birth)
}

// suspectEarly looks a year further at those who retired before any rate applied. Many members
// retire in the year in which they become eligible, and that casts no doubt.
func (e *exposer) suspectEarly(ctx context.Context) error {
	if len(e.early) == 0 {
		return nil
	}
	options := valuation.ExpectOptions{Rows: e.early, Years: e.period.years + 1}
	return valuation.Expect(ctx, e.group.settings, e.was.Census, options, func(x *valuation.Expectation) {
		c, exit, lives := e.chancesOf(x.Years, census.Active), e.fates[x.Row].exit, e.was.lives(x.Row)
		if c[retirement]+c[dropEntry] > 0 {
			e.subjects[exit].doubt(outsideRates, lives, 0)
			return
		}
		e.subjects[exit].doubt(beforeEligible, lives, 1)
		if c[withdrawal] > 0 {
			e.subjects[withdrawal].doubt(beforeEligible, lives, 1)
		}
	})
}

// presumption is a death, or an exit that a setting supplied, which a later census may contradict.
type presumption struct {
	exit    subject
	counted bool // among the actual cases
	year    int  // of the member's last census
	service float64
}

// suspectReturn takes a member who was not counted in the census before. One who was taken as
// withdrawn may have been hired again, unless their service shows no break.
func (s *Study) suspectReturn(p *period, m *census.Member, lives float64) {
	id := spelling.LooseID(m.ID)
	was, known := s.presumed[id]
	if !known {
		return
	}
	delete(s.presumed, id)
	contradicted := m.Status != census.Beneficiary || was.exit == survivorDeath
	if was.exit == withdrawal {
		contradicted = m.Status == census.Disabled || m.Status == census.Active && m.Service-was.service > float64(p.to.Year()-was.year)-0.5
		if m.Status == census.Disabled {
			s.subjects[disability].doubt(cameBack, lives, 1)
		}
	}
	if contradicted && was.counted {
		s.subjects[was.exit].doubt(cameBack, lives, 1)
	}
}

// meet counts a member who is in no earlier census, if their row says that they should have been.
func (p *period) meet(m *census.Member, lives float64) {
	began := m.Retired != 0 && m.Retired <= p.from.End()
	switch {
	case m.Status == census.Active && m.Service > float64(p.years+1):
		p.strangers[withdrawal] += lives
	case m.Status == census.Disabled && !began:
		p.strangers[disability] += lives
	case m.Status.InPay() && (began || m.Retired == 0 && m.Status != census.Beneficiary):
		p.strangers[deathOf[m.Status]] += lives
	}
}

// suspectSettings tests the exits that unknown_active and unknown_pensioner supplied in a period.
func (s *Study) suspectSettings(p *period) {
	const mostTimesExpected = 3
	for of, taken := range p.taken {
		switch {
		case taken > float64(mostTimesExpected*p.expected[of])+fewestEvents:
			s.subjects[of].doubt(tooManyGone, taken, 1)
		case subject(of) == disability:
			s.subjects[of].doubt(newIDs, min(p.taken[withdrawal], p.strangers[of]), 1)
		default:
			s.subjects[of].doubt(newIDs, min(taken, p.strangers[of]), 1)
		}
	}
}
