package valuation

import (
	"math"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
)

// comparison sets last year's valuation against this year's census on the same basis.
type comparison struct {
	match            census.Match
	prior, unchanged *job
}

// compare asks the two jobs for what the comparison will need, so it must come before they are performed.
func compare(match census.Match, prior, unchanged *job) *comparison {
	c := &comparison{match, prior, unchanged}
	before, now := c.prior.census.Members, c.unchanged.census.Members
	c.prior.outcomes, c.prior.carried = make([]outcome, len(before)), make([]census.Cents, len(before))
	c.unchanged.liabilities = make([]census.Cents, len(now))
	for row := range before {
		if c.prior.outcomes[row].source = DataChanges; c.match.ToCurrent[row] != census.None {
			c.prior.outcomes[row] = c.outcome(&before[row], &now[c.match.ToCurrent[row]])
		}
	}
	return c
}

func (c comparison) experience(r *runner) (*Experience, error) {
	e := &c.prior.ledger.experience
	for row, carried := range c.prior.carried {
		e.by[c.prior.outcomes[row].source] += carried
	}
	for row, liability := range c.unchanged.liabilities {
		e.by[c.sourceOf(row)] -= liability
	}
	err := c.separateData(r, e)
	return e.experience(), err
}

func (c comparison) outcome(before, now *census.Member) outcome {
	switch {
	case before.Status == census.Left:
	case now.Transferred():
		return outcome{source: transfers}
	case before.Status == census.DROP:
		return outcome{source: membersInDROP, deferred: now.Status == census.DROP}
	case before.Status == census.NonContributing || before.Status == census.Deferred:
		return outcome{source: NonContributing, deferred: now.Status != census.Left}
	case before.HeldAtBalance || now.HeldAtBalance && now.Status == census.Active:
	case before.Status == census.Active:
		return c.activeOutcome(now)
	case now.Status.InPay() || now.Status == census.Left:
		return outcome{source: RetireeDeaths}
	}
	return outcome{source: DataChanges}
}

func (c comparison) activeOutcome(now *census.Member) outcome {
	switch now.Status {
	case census.Active:
		return outcome{source: Pay}
	case census.NonContributing, census.Deferred:
		return outcome{source: Withdrawal, deferred: true}
	case census.Retired:
		return outcome{source: Retirement}
	case census.DROP:
		return outcome{source: Retirement, deferred: true}
	case census.Disabled:
		return outcome{source: Disability}
	case census.Beneficiary:
		return outcome{source: ActiveDeaths}
	default:
	}
	// One who left service and then died within the year counts by the way out of service.
	for _, exits := range c.prior.tiers[0].exits {
		for _, d := range exits {
			if now.Exit == census.Died && strings.EqualFold(d.name, now.Type) {
				return outcome{source: d.cause, deferred: d.cause == Withdrawal}
			}
		}
	}
	switch {
	case now.Retired > c.prior.calendar.End():
		return outcome{source: Retirement}
	case now.Exit == census.Died:
		return outcome{source: ActiveDeaths}
	case now.Exit == census.Withdrew:
		return outcome{source: Withdrawal}
	}
	return outcome{source: DataChanges}
}

// earlier is a row's place in last year's census, if the member was counted there.
func (c comparison) earlier(row int) (int, bool) {
	was := c.match.ToPrior[row]
	return int(was), was != census.None && c.prior.census.Members[was].Status != census.Left
}

// sourceOf is the source that bears a row's liability. A new beneficiary follows the member.
func (c comparison) sourceOf(row int) Source {
	if was, ok := c.earlier(row); ok {
		return c.prior.outcomes[was].source
	}
	switch m, was := &c.unchanged.census.Members[row], c.match.ToPrior[row]; {
	case was != census.None && c.prior.census.Members[was].Transferred():
		return transfers
	case m.Status.InService():
		return NewEntrants
	case m.Status != census.Beneficiary:
		return DataChanges
	case m.SurvivorOf != "":
		if was := c.match.Prior.Find(m.SurvivorOf); was != census.None && c.prior.census.Members[was].Status != census.Left {
			if source := c.prior.outcomes[was].source; source != Pay {
				return source
			}
			return DataChanges
		}
	}
	return RetireeDeaths
}

// separateData values again, as last year's data foretold them, the members who carried on with
// other data or another pension. The difference moves to data changes or cost-of-living increases.
func (c comparison) separateData(r *runner, e *gains) error {
	var rows []int
	var sources []Source
	var foretold []census.Member
	w := c.prior.newWorker()
	for row := range c.unchanged.census.Members {
		if m, source, differs := c.foretold(w, row); differs {
			rows, sources, foretold = append(rows, row), append(sources, source), append(foretold, m)
		}
	}
	m := *c.unchanged.model
	m.census = subset(m.census, rows)
	m.census.Members = foretold
	again := &job{model: &m, liabilities: make([]census.Cents, len(rows)), result: new(Valuation)}
	if err := r.quiet().perform(again); err != nil {
		return err
	}
	for i, row := range rows {
		gain := again.liabilities[i] - c.unchanged.liabilities[row]
		e.by[sources[i]] += gain
		e.by[c.sourceOf(row)] -= gain
	}
	return nil
}

// foretold is a continuing member's row as last year's implied it, but for pay and balance.
func (c comparison) foretold(w *worker, row int) (m census.Member, source Source, differs bool) {
	was, ok := c.earlier(row)
	if !ok {
		return m, 0, false
	}
	before, now := &c.prior.census.Members[was], &c.unchanged.census.Members[row]
	source = c.prior.outcomes[was].source
	if source != Pay && (source != RetireeDeaths || before.Status != now.Status) {
		return m, 0, false
	}
	m = *now
	m.Birth, m.Sex, m.Tier, m.Hired = before.Birth, before.Sex, before.Tier, before.Hired
	if source == Pay {
		if service := before.Service + float64(c.unchanged.calendar.Period()); math.Abs(service-now.Service) > 1e-9 {
			m.Service = service
		}
		return m, DataChanges, m != *now
	}
	m.Retired, m.BenefitEnd = before.Retired, before.BenefitEnd
	corrected := m != *now
	// A change of form is the spouse's death, which is the experience of retirees.
	if m.Form != before.Form || m.HeldAtBalance {
		return m, DataChanges, corrected
	}
	pension := before.Benefit.Dollars()
	if p := &c.prior.settings.Provisions; p.COLA.Rate.Text != "" || len(p.OneTimeIncreases) > 0 {
		pension = w.pensionAfter(was, c.unchanged.calendar.Period())
	}
	if m.Benefit = cents(pension); corrected || pension == before.Benefit.Dollars() {
		return m, DataChanges, m != *now
	}
	return m, COLA, m != *now
}
