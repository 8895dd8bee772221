package valuation

import (
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// job is one valuation to be made: a model, what is wanted from it, and then its results.
type job struct {
	*model
	members     bool
	payments    bool
	projection  bool
	accumulated bool         // only what has accrued, by unit credit
	outcomes    []outcome    // by row: what became of each member, for gain and loss
	trace       *MemberTrace // of a census of one
	lenders     []*job       // by group, if not nil: another job that values the group in the same way
	seating     *seating     // nil unless it is shared

	// Workers write the rows and the units that are theirs.
	workers     []*worker      // by core
	futures     []future       // by unit
	liabilities []census.Cents // by row, if not nil
	carried     []census.Cents // by row, with outcomes: what the member was expected to need a year on

	result   *Valuation
	ledger   ledger
	warnings diag.List
}

// ledger holds a job's sums. They are whole cents, so the order of adding does not matter.
type ledger struct {
	groups      []groupSums // by status and then tier
	accumulated Accumulated
	experience  gains // as far as last year's census tells
}

type groupSums struct {
	present bool
	lines   []Values
	Earnings
}

func (m *model) group(status census.Status, tier int) int { return int(status)*len(m.tiers) + tier }

func (j *job) newLedger() ledger {
	groups := make([]groupSums, census.StatusCount*len(j.tiers))
	for i := range groups {
		groups[i].lines = make([]Values, len(j.lines))
	}
	return ledger{groups: groups}
}

func (l *ledger) add(other *ledger) {
	for i, group := range other.groups {
		l.groups[i].present = l.groups[i].present || group.present
		l.groups[i].add(group.Earnings)
		for line, values := range group.lines {
			l.groups[i].lines[line].add(values)
		}
	}
	l.accumulated.InPay += other.accumulated.InPay
	l.accumulated.InDROP += other.accumulated.InDROP
	l.accumulated.Vested += other.accumulated.Vested
	l.accumulated.NonVested += other.accumulated.NonVested
	l.experience.expected += other.experience.expected
	l.experience.payments += other.experience.payments
	for source, gain := range other.experience.by {
		l.experience.by[source] += gain
	}
}

// begin seats the members, and makes room for the results.
func (j *job) begin(r *runner) error {
	if j.seating == nil {
		j.seating = &seating{model: j.model, payments: j.payments}
	}
	if err := j.seating.arrange(r); err != nil {
		return err
	}
	r.advance(len(j.seating.byUnit[units]))
	*j.result = Valuation{Interest: j.interest}
	if j.members {
		j.result.Members = make([]MemberValues, len(j.census.Members))
	}
	j.workers, j.futures = make([]*worker, r.cores), make([]future, units)
	return nil
}

// finish adds up what the workers found.
func (j *job) finish() {
	j.ledger = j.newLedger()
	for _, w := range j.workers {
		if w != nil {
			j.ledger.add(&w.sums)
		}
	}
	j.result.Years, j.warnings = j.years(j.futures), j.warnOfUnprovided(j.futures)
	for _, f := range j.futures {
		j.result.FutureService += f.service
	}
	j.workers, j.futures = nil, nil
}

// firstAtEachPlace keeps one example of a fault that many members meet.
func firstAtEachPlace(lists []diag.List) error {
	var kept diag.List
	for _, p := range slices.Concat(lists...) {
		if !slices.ContainsFunc(kept, func(k plan.Problem) bool { return k.At == p.At }) {
			kept.Add(p.At, p.Cause, p.Remedy)
		}
	}
	return kept.Err()
}

// report fills in the results by status, tier and line. The job's lenders must have run.
func (j *job) report() {
	for group, lender := range j.lenders {
		if lender != nil {
			j.ledger.groups[group] = lender.ledger.groups[group]
		}
	}
	v, tiers := j.result, append(j.tierNames(), "")
	held := slices.ContainsFunc(j.ledger.groups, func(g groupSums) bool { return g.lines[j.balanceLine] != Values{} })
	if v.Lines = j.lines; !held {
		v.Lines = j.lines[:j.balanceLine]
	}
	for _, status := range census.Counted() {
		for tier := range j.tiers {
			sums := j.ledger.groups[j.group(status, tier)]
			if !sums.present {
				continue
			}
			group := statusGroup{status: status, tier: tiers[tier], Earnings: sums.Earnings}
			for i, line := range v.Lines {
				v.parts = append(v.parts, Part{status, group.tier, line, sums.lines[i]})
				if !line.Insured {
					group.Values.add(sums.lines[i])
				}
			}
			v.groups = append(v.groups, group)
		}
	}
}
