package census

import (
	"iter"
	"math"
	"runtime"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Roll is one year's census, ready to be counted.
type Roll struct {
	census   *Census
	settings *plan.Settings
	groups   map[string]string // of each employer, by its key in lower case

	// earlier is the year before, if there is one, and match pairs its rows with these.
	earlier *Census
	match   Match
	since   plan.Date // the last day of earlier's plan year

	byStatus [StatusCount][]int32
	months   []int32 // of age
	payroll  []Cents

	initial, memberRetired []float64
}

// Rolls prepares this year's census and, if the review has one, last year's.
func (v *Review) Rolls(p *plan.Plan) (now, prior *Roll, _ []plan.Problem) {
	groups := make(map[string]string, len(p.Employers))
	for _, e := range p.Employers {
		groups[strings.ToLower(e.Key)] = e.Group
	}
	var problems diag.List
	now = newRoll(v.Current, &p.Settings, groups, &problems)
	if v.Prior != nil {
		now.earlier, now.match, now.since = v.Prior, v.Match, v.Prior.Calendar().End()
		prior = newRoll(v.Prior, &p.Prior, groups, &problems)
	}
	return now, prior, problems
}

func newRoll(c *Census, settings *plan.Settings, groups map[string]string, problems *diag.List) *Roll {
	r := &Roll{census: c, settings: settings, groups: groups, months: make([]int32, len(c.Members)), payroll: make([]Cents, len(c.Members))}
	for i := range c.Members {
		if m := &c.Members[i]; m.Status != Left {
			r.byStatus[m.Status] = append(r.byStatus[m.Status], int32(i))
			r.months[i] = int32(m.Birth.MonthsTo(c.Date))
		}
	}
	if column := r.column(InitialBenefit); column != nil {
		r.initial = column.Numbers
	}
	if column := r.column(MemberRetirementDate); column != nil {
		r.memberRetired = column.Numbers
	}
	r.limitPay(problems)
	return r
}

// Pensionable selects the members whose pay makes up the payroll.
func (r *Roll) Pensionable() plan.Selection {
	if r.settings.Membership.Payroll != nil {
		return *r.settings.Membership.Payroll
	}
	return Having(Active)
}

// Having selects the members with any of the statuses.
func Having(statuses ...Status) plan.Selection {
	var s plan.Selection
	for _, status := range statuses {
		s.Status = append(s.Status, plan.Text{Text: status.String()})
	}
	return s
}

// limitPay holds each member's pensionable pay to the limit of their tier at the valuation date.
func (r *Roll) limitPay(problems *diag.List) {
	year := r.census.Calendar().PlanYear(0)
	limits := make([]Cents, max(1, len(r.settings.Provisions.Tiers)))
	for tier := range limits {
		limits[tier] = math.MaxInt64
		limit, err := r.settings.PayLimit(tier)
		if problems.Merge(err); err == nil && limit(year) < math.MaxInt64/200 {
			limits[tier] = Cents(math.Round(100 * limit(year)))
		}
	}
	lowest := limits[0]
	for _, limit := range limits {
		lowest = min(lowest, limit)
	}
	r.compile(r.Pensionable(), r.settings.Membership.At, problems).each(func(i int32) {
		m := &r.census.Members[i]
		if r.payroll[i] = m.Pay; m.Pay > lowest {
			tier, _ := r.settings.Provisions.TierOf(m.Tier, m.Hired)
			r.payroll[i] = min(m.Pay, limits[tier])
		}
	})
}

// counted gives every row that has not left, in the census's order, which is the quickest to read.
func (r *Roll) counted() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i := range r.census.Members {
			if r.census.Members[i].Status != Left && !yield(int32(i)) {
				return
			}
		}
	}
}

// fetched gives the rows in turn. It first glances at each few dozen, so that the processor waits for
// them all at once, which shortens a pass over a large census.
func (r *Roll) fetched(rows []int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for few := range slices.Chunk(rows, 64) {
			seen := 0
			for _, i := range few {
				m := &r.census.Members[i]
				seen += len(m.Tier) + int(m.Pay) + int(m.Line)
			}
			runtime.KeepAlive(seen)
			for _, i := range few {
				if !yield(i) {
					return
				}
			}
		}
	}
}

func (r *Roll) column(name string) *Column {
	for i := range r.census.Extra {
		if r.census.Extra[i].Name == name {
			return &r.census.Extra[i]
		}
	}
	return nil
}

// tier is the name that the provisions give a member's tier, or else the census's own code.
func (r *Roll) tier(i int32) string {
	m, provisions := &r.census.Members[i], &r.settings.Provisions
	if tier, found := provisions.TierOf(m.Tier, m.Hired); found && len(provisions.Tiers) > 0 {
		return provisions.Tiers[tier].Name
	}
	return m.Tier
}

// initialBenefit is the pension now paid, where the census has no earlier amount.
func (r *Roll) initialBenefit(i int32) Cents {
	if r.initial == nil || math.IsNaN(r.initial[i]) {
		return r.census.Members[i].Benefit
	}
	return Cents(math.Round(100 * r.initial[i]))
}

func (r *Roll) retirementDate(i int32) plan.Date {
	m := &r.census.Members[i]
	if m.Status == DROP {
		return m.DROPEntry
	}
	if m.Status == Beneficiary && r.memberRetired != nil && r.memberRetired[i] > 0 {
		return plan.Date(r.memberRetired[i])
	}
	return m.Retired
}

// service is the census's figure. For a member who retired during the year and has none, it is
// last year's and the time until they retired.
func (r *Roll) service(i int32) (years float64, known bool) {
	m := &r.census.Members[i]
	if m.Missing&FieldService == 0 {
		return m.Service, true
	}
	if r.earlier == nil || m.Retired <= r.since {
		return 0, false
	}
	was := r.lastYear(i)
	if was == nil || was.Missing&FieldService != 0 {
		return 0, false
	}
	if was.Status != Active {
		return was.Service, true
	}
	return was.Service + float64(r.since.MonthsTo(m.Retired))/12, true
}

// lastYear is the row on which a member was counted a year ago, or nil.
func (r *Roll) lastYear(i int32) *Member {
	if j := r.match.ToPrior[i]; j != None && r.earlier.Members[j].Status != Left {
		return &r.earlier.Members[j]
	}
	return nil
}

// deceased is the place in last year's census of the member whom a beneficiary survives, or None.
func (r *Roll) deceased(m *Member) int {
	if m.Status != Beneficiary || m.SurvivorOf == "" {
		return None
	}
	if j := r.match.Prior.Find(m.SurvivorOf); j != None && r.earlier.Members[j].Status != Left {
		return j
	}
	return None
}

// isNew reports whether the member came into their status during the year.
func (r *Roll) isNew(i int32) bool {
	m, was := &r.census.Members[i], r.lastYear(i)
	switch {
	case was != nil && was.Status == m.Status, m.Status.InService() && r.transferredIn(i):
		return false
	case m.Status == DROP:
		return m.DROPEntry == 0 || m.DROPEntry > r.since
	case was != nil && was.Status == DROP:
		return true // offices keep the day of entering DROP as the date of retirement
	default:
		return !m.Status.InPay() || m.Retired == 0 || m.Retired > r.since
	}
}

// transferredIn reports whether the member was in another cost group a year ago.
func (r *Roll) transferredIn(i int32) bool {
	j := r.match.ToPrior[i]
	return j != None && r.earlier.Members[j].Transferred()
}

// cameFrom is the member's status last year or, for a new beneficiary, that of the member who
// died. It is Left for somebody who had none.
func (r *Roll) cameFrom(i int32) Status {
	if was := r.lastYear(i); was != nil {
		return was.Status
	}
	if j := r.deceased(&r.census.Members[i]); j != None {
		return r.earlier.Members[j].Status
	}
	return Left
}
