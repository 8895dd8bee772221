package valuation

import (
	"fmt"
	"math"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// oldest is the greatest age that a census may show.
const oldest = 130

// cell is what members of one sex and age must have in common to be valued side by side. It
// decides which rates and annuities they share; everything else stays each member's own.
type cell struct {
	status      census.Status
	held        bool // at the contribution balance
	tier, form  uint8
	service     uint8 // completed years
	spouseKnown bool
	spouseAge   uint8
	since       uint8  // plan years in which the pension has been paid, where increases need it
	anniversary uint8  // the months of a plan year that pass before the pension's increase
	months      uint16 // of pension paid, where the form needs it
	// Where the census dates them: one more than the plan year in which a deferred pension starts,
	// and one more than the months until a pension stops.
	startsIn  uint8
	endsIn    uint16
	dateAlone bool // a deferred row has a start and no amount
}

func (c cell) key() uint64 {
	key := uint64(c.status)<<3 | uint64(flag(c.dateAlone))<<2 | uint64(flag(c.held))<<1 | uint64(flag(c.spouseKnown))
	for _, part := range [...]uint8{c.tier, c.form | c.service, c.spouseAge, c.since | c.startsIn} {
		key = key<<8 | uint64(part)
	}
	return key<<25 | uint64(c.anniversary)<<21 | uint64(c.endsIn)<<10 | uint64(c.months)
}

func (m *model) ageOf(born plan.Date) int {
	if m.settings.Assumptions.Age == "last" {
		return born.AgeLast(m.calendar.Date())
	}
	return born.AgeNearest(m.calendar.Date())
}

// unitOf numbers a member's age and sex. A unit is one worker's task, and shares its annuities.
func unitOf(age int, sex census.Sex) int { return 2*age + int(sex-census.Male) }

const units = 2 * (oldest + 1)

// place finds a member's unit and cell, or says why the member cannot be valued. placesAlike must
// compare whatever it reads.
//
//nolint:gosec // each number is checked against its range before it is narrowed
func (m *model) place(member *census.Member) (unit int, c cell, fault *plan.Problem) {
	refuse := func(cause, remedy string) (int, cell, *plan.Problem) {
		return 0, cell{}, &plan.Problem{At: m.census.Position(member), Cause: "member " + member.ID + " " + cause, Remedy: remedy}
	}
	tier, found := m.settings.Provisions.TierOf(member.Tier, member.Hired)
	if !found && (member.Tier != "" || member.Status.InService() && !member.HeldAtBalance) {
		return refuse(fmt.Sprintf("is in no tier, by the code %q or by the date of hire", member.Tier),
			"Use one of "+strings.Join(m.tierNames(), ", ")+", or give a tier this code among its classes.")
	}
	c = cell{status: member.Status, tier: uint8(tier), held: member.HeldAtBalance}
	if c.held {
		return 0, c, nil
	}
	age := m.ageOf(member.Birth)
	if member.Birth == 0 || member.Sex == census.SexMissing || age < 0 || age > oldest {
		return refuse("has no sex, or no possible date of birth", "Correct the row, or declare a default under [census.defaults].")
	}
	unit = unitOf(age, member.Sex)
	if c.status.InService() {
		if !(member.Service >= 0 && member.Service <= float64(age)) {
			return refuse(fmt.Sprintf("has %g years of service at age %d", member.Service, age), "Correct the row.")
		}
		c.service = uint8(math.Floor(member.Service))
		return unit, c, nil
	}
	if start := member.PensionStart(m.calendar); start != 0 {
		c.startsIn, c.dateAlone = uint8(m.calendar.PlanYearNearest(start)+1), member.Benefit == 0
	}
	if end := member.PensionEnd(&m.settings.Provisions); end != 0 {
		c.endsIn = uint16(min(max(m.calendar.MonthsTo(end), 0), 12*oldest) + 1)
	}
	if c.status == census.DROP && m.settings.Provisions.DROP == nil {
		return refuse("is in DROP, and the provisions have none", `Add [provisions.drop], with interest = "3%", say.`)
	}
	if c.status == census.Deferred && c.startsIn == 0 && m.settings.Provisions.DeferredAge.Text == "" {
		return 0, c, &plan.Problem{
			At: m.settings.Provisions.At, Cause: "the census has deferred members, and the provisions do not say when their pensions start",
			Remedy: "Add deferred_age = 60, say, under [provisions].",
		}
	}
	form, found := m.formIndex(member.Form)
	if !found {
		return refuse(fmt.Sprintf("has the form %q, and there is no [provisions.form.%s]", member.Form, member.Form), diag.Suggest(member.Form, m.formNames()))
	}
	c.form = uint8(form)
	if member.SpouseBirth != 0 {
		c.spouseKnown, c.spouseAge = true, uint8(min(max(m.ageOf(member.SpouseBirth), 0), oldest))
	}
	if (c.status.InPay() || c.status == census.DROP) && !m.tiers[tier].date(&c, began(member), m.calendar) {
		return refuse("has no "+needsRetirementDate, giveRetirementDate)
	}
	return unit, c, nil
}

// timed reports whether a pension in a form has a certain period or a term.
func (r *rules) timed(status census.Status, form int) bool {
	for _, choice := range r.held[status][form] {
		for i := range choice {
			for j := range choice[i].pieces {
				if choice[i].pieces[j].certain+choice[i].pieces[j].term > 0 {
					return true
				}
			}
		}
	}
	return false
}

// date notes how long a pension has been paid, and reports whether enough is known.
//
//nolint:gosec // the numbers are capped
func (r *rules) date(c *cell, retired plan.Date, calendar plan.Calendar) bool {
	timed := r.timed(c.status, int(c.form))
	if timed && retired != 0 {
		c.months = uint16(min(max(calendar.MonthsSince(retired), 0), 12*longestYears))
	}
	// Compound increases are all alike once they have begun.
	most := oldest
	if r.cola.kind == plan.CompoundCOLA && !r.cola.countsYears || !r.cola.exist() {
		most = max(r.cola.delay-1, 0)
	}
	if r.cola.onAnniversary {
		months := max(calendar.MonthsSince(retired), 0)
		c.since, c.anniversary = uint8(min(months/12, most)), uint8((12-months%12)%12)
		return retired != 0
	}
	if end := calendar.End(); retired <= end {
		c.since = uint8(min(retired.MonthsTo(end)/12+1, most))
	}
	return retired != 0 || !timed && most < oldest
}

// placesAlike reports whether two models give every member the same unit and cell.
func (m *model) placesAlike(other *model) bool {
	if m.census != other.census || m.calendar != other.calendar || m.settings.Assumptions.Age != other.settings.Assumptions.Age ||
		!plan.SameSettings(withoutFormulas(m.settings).Provisions, withoutFormulas(other.settings).Provisions) {
		return false
	}
	for tier := range m.tiers {
		a, b := &m.tiers[tier], &other.tiers[tier]
		if a.cola != b.cola {
			return false
		}
		for _, status := range census.Counted() {
			for form := range a.held[status] {
				if a.timed(status, form) != b.timed(status, form) {
					return false
				}
			}
		}
	}
	return true
}
