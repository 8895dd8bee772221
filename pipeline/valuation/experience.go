package valuation

import (
	"math"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
)

// outcome is what became of one of last year's members.
type outcome struct {
	source Source
	// deferred marks a withdrawal that left a benefit in the plan.
	deferred bool
}

// firstYear is what was expected of a member in the year. Values are at its start.
type firstYear struct {
	chance, worth [ActiveDeaths + 1]float64 // of leaving, by cause
	due           float64                   // all payments in the year
	// The chance of leaving in the way that the member did, and the payments expected that way.
	outcomeChance, outcomeDue float64
	// Of the decrement in hand.
	exitWorth, exitDue float64
	exitDeferred       bool
}

func (w *worker) notePiece(p *priced, chance, worth value) {
	first, received := w.refundTiming(p.annuity)
	for i := range w.members {
		amount := p.amount.At(i)
		if p.kind == refundOnDeath {
			amount = max(0, p.refund.At(i)-received*p.pension.At(i)) * flag(first == 0)
		}
		f, due := &w.first[i], w.share*chance.At(i)*amount*p.annuity.firstYear
		f.due, f.exitDue, f.exitWorth = f.due+due, f.exitDue+due, f.exitWorth+worth.At(i)
		f.exitDeferred = f.exitDeferred || p.kind != lumpSum && worth.At(i) > 0
	}
}

func (w *worker) noteExit(cause Source, chance value) {
	for i, row := range w.members {
		f := &w.first[i]
		f.chance[cause] += chance.At(i)
		f.worth[cause] += f.exitWorth
		if w.job.outcomes[row] == (outcome{cause, cause == Withdrawal && f.exitDeferred}) {
			f.outcomeChance, f.outcomeDue = f.outcomeChance+chance.At(i), f.outcomeDue+f.exitDue
		}
		f.exitWorth, f.exitDue, f.exitDeferred = 0, 0, false
	}
}

// carryForward takes each member's liability and normal cost to the end of the year. For an active
// member they cover the expected exits and the liability of staying. Each cause is credited with
// what its expected exits would have cost beyond staying, and the member carries the cost of
// staying to whatever really happened.
func (w *worker) carryForward(totals []Values) {
	sums, interest := &w.sums.experience, 1+w.model.interest
	for i, row := range w.members {
		f, grown := &w.first[i], w.weights[i]*interest
		held := cents((totals[i].Liability + totals[i].NormalCost).Dollars() * interest)
		sums.Expected += held
		paid := f.due * grown
		if w.cell.status == census.Active && !w.cell.held {
			stay, leaving := 1.0, 0.0
			for cause, chance := range f.chance {
				stay, leaving = stay-chance, leaving+f.worth[cause]*grown
			}
			// Where leaving was certain, staying is measured against it.
			staying := leaving
			if stay > 1e-9 {
				staying = (held.Dollars() - leaving) / stay
			}
			for cause, chance := range f.chance {
				gain := cents(f.worth[cause]*grown - chance*staying)
				sums.Gains[cause] += gain
				held -= gain
			}
			switch paid = 0; {
			case f.outcomeChance > 0:
				paid = f.outcomeDue / f.outcomeChance * grown
			case w.job.outcomes[row] == outcome{source: Withdrawal}:
				paid = w.Eval(w.rules.balance).At(i) * grown
			}
		}
		sums.Payments += cents(paid)
		w.job.carried[row] = held - cents(paid)
	}
}

// comparison sets last year's valuation against this year's census on the same basis.
type comparison struct {
	match            census.Match
	prior, unchanged *job
}

func (c comparison) run(r *runner) (*Experience, error) {
	before, now := c.prior.census.Members, c.unchanged.census.Members
	c.prior.outcomes, c.prior.carried = make([]outcome, len(before)), make([]census.Cents, len(before))
	c.unchanged.liabilities = make([]census.Cents, len(now))
	for row := range before {
		if c.prior.outcomes[row].source = DataChanges; c.match.ToCurrent[row] != census.None {
			c.prior.outcomes[row] = c.outcome(&before[row], &now[c.match.ToCurrent[row]])
		}
	}
	for _, j := range []*job{c.prior, c.unchanged} {
		if err := j.run(r); err != nil {
			return nil, err
		}
	}
	e := c.prior.ledger.experience
	for row, carried := range c.prior.carried {
		e.Gains[c.prior.outcomes[row].source] += carried
	}
	for row, liability := range c.unchanged.liabilities {
		e.Gains[c.sourceOf(row)] -= liability
	}
	return &e, c.separateData(r, &e)
}

func (c comparison) outcome(before, now *census.Member) outcome {
	switch {
	case before.Status == census.Left:
	case before.Status == census.NonContributing || before.Status == census.Deferred:
		return outcome{source: NonContributing}
	case before.HeldAtBalance || now.HeldAtBalance && now.Status == census.Active:
	case before.Status == census.Active:
		return c.activeOutcome(now)
	case inPay(now.Status) || now.Status == census.Left:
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
	case now.Retired > c.prior.date:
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
	switch m := &c.unchanged.census.Members[row]; {
	case inService(m.Status):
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
func (c comparison) separateData(r *runner, e *Experience) error {
	var rows []int
	var sources []Source
	for row := range c.unchanged.census.Members {
		if _, source, differs := c.foretold(row); differs {
			rows, sources = append(rows, row), append(sources, source)
		}
	}
	m := *c.unchanged.model
	m.census = subset(m.census, rows)
	for i, row := range rows {
		m.census.Members[i], _, _ = c.foretold(row)
	}
	again := &job{model: &m, liabilities: make([]census.Cents, len(rows)), result: new(Valuation)}
	if err := again.run(r.quiet()); err != nil {
		return err
	}
	for i, row := range rows {
		gain := again.liabilities[i] - c.unchanged.liabilities[row]
		e.Gains[sources[i]] += gain
		e.Gains[c.sourceOf(row)] -= gain
	}
	return nil
}

// foretold is a continuing member's row as last year's implied it, but for pay and balance.
func (c comparison) foretold(row int) (m census.Member, source Source, differs bool) {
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
		if math.Abs(before.Service+1-now.Service) > 1e-9 {
			m.Service = before.Service + 1
		}
		return m, DataChanges, m != *now
	}
	m.Retired = before.Retired
	corrected := m != *now
	// A change of form is the spouse's death, which is the experience of retirees.
	if m.Form != before.Form || m.HeldAtBalance {
		return m, DataChanges, corrected
	}
	rise := 1.0
	if c.prior.settings.Provisions.COLA.Rate.Text != "" {
		_, cell, _ := c.prior.place(before)
		index := c.prior.tiers[cell.tier].index[cell.since:]
		rise = index[1] / index[0]
	}
	if m.Benefit = cents(before.Benefit.Dollars() * rise); corrected || rise == 1 {
		return m, DataChanges, m != *now
	}
	return m, COLA, m != *now
}
