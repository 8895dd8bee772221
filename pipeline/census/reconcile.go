package census

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Movement is a line of the status reconciliation.
type Movement int

// The movements. The values before movementCount are released, with the length of Reconciliation.Movements.
const (
	newMembers Movement = iota
	toContributing
	toNonContributing
	terminatedVested
	withdrew
	retired
	disabled
	diedWithBeneficiary
	died
	paymentsBegan
	paymentsCeased
	otherChanges
	corrections
	enteredDROP
	transferredIn
	transferredOut
	lineCount

	movementCount = corrections + 1
)

// Movements lists the movements in the order that they print.
func Movements() []Movement {
	return []Movement{
		newMembers, transferredIn, transferredOut, toContributing, toNonContributing, terminatedVested, withdrew, enteredDROP, retired, disabled,
		diedWithBeneficiary, died, paymentsBegan, paymentsCeased, otherChanges, corrections,
	}
}

// Part names the line.
func (m Movement) Part() Part {
	return [lineCount]Part{
		{"new_members", "New members and rehires"},
		{"to_contributing", "Resumed contributing"},
		{"to_non_contributing", "Stopped contributing"},
		{"terminated_vested", "Left with a vested pension"},
		{"withdrew", "Left without a pension"},
		{"retired", "Retired"},
		{"disabled", "Became disabled"},
		{"died_with_beneficiary", "Died, leaving a beneficiary"},
		{"died", "Died, leaving no beneficiary"},
		{"payments_began", "Other payments begun"},
		{"payments_ceased", "Other payments ended"},
		{"other_changes", "Other changes of status"},
		{"corrections", "Data corrections"},
		{"entered_drop", "Entered DROP"},
		{"transferred_in", "Transferred from other groups"},
		{"transferred_out", "Transferred to other groups"},
	}[m]
}

// Reconciliation follows each member from last year's census to this year's. Every line, data
// corrections included, counts members one by one: none is a balancing item.
type Reconciliation struct {
	Columns []plan.Group
	// Opening and Closing are each census counted on its own, by column.
	Opening, Closing []Lives
	// Movements lacks the lines for DROP and for transfers. Line gives any line.
	Movements [movementCount][]Lives

	lines [lineCount][]Lives
}

// Line is one movement, by column.
func (r *Reconciliation) Line(m Movement) []Lives { return r.lines[m] }

type reconciler struct {
	*Reconciliation
	now, prior               *Roll
	nowColumns, priorColumns []*selector
}

// Reconcile matches this year's roll with last year's.
func (r *Roll) Reconcile(prior *Roll) (*Reconciliation, []plan.Problem) {
	columns := r.settings.Membership.Columns
	if len(columns) == 0 {
		labels := [StatusCount]string{"Active", "Not contributing", "Deferred vested", "Retired", "Disabled", "Beneficiaries", DROP: "In DROP"}
		for _, status := range Counted() {
			if len(r.byStatus[status])+len(prior.byStatus[status]) > 0 {
				columns = append(columns, plan.Group{Name: status.String(), Label: labels[status], Selection: Having(status)})
			}
		}
	}
	var problems diag.List
	for _, column := range columns {
		if !prior.CanSelect(column.Selection) {
			problems.Add(column.At, "a column of the reconciliation cannot depend on new or from", "Select its members by what they are, in either year.")
		}
	}
	rec := &reconciler{&Reconciliation{Columns: columns}, r, prior, r.compileGroups(columns, &problems), prior.compileGroups(columns, &problems)}
	if len(problems) > 0 {
		return nil, problems
	}
	rec.Opening, rec.Closing = make([]Lives, len(columns)), make([]Lives, len(columns))
	for m := range rec.lines {
		rec.lines[m] = make([]Lives, len(columns))
	}
	copy(rec.Movements[:], rec.lines[:])
	survived := rec.arrivals()
	for j := range prior.counted() {
		rec.follow(j, survived[int(j)])
	}
	return rec.Reconciliation, nil
}

// count adds to a column. A member in no column is counted nowhere, which the total's check finds.
func count(line []Lives, column int, lives Lives) {
	if column != None {
		line[column] += lives
	}
}

// arrivals counts this year's members, and says where those who were not counted last year came
// from. It returns the members of last year who died leaving a beneficiary.
func (rec *reconciler) arrivals() (survived map[int]bool) {
	r, since := rec.now, rec.prior.census.Calendar().End()
	survived = map[int]bool{}
	for i := range r.counted() {
		m := &r.census.Members[i]
		column := groupOf(rec.nowColumns, m.Status, i)
		if count(rec.Closing, column, m.lives()); r.lastYear(i) != nil {
			continue
		}
		how := corrections
		switch deceased := r.deceased(m); {
		case r.transferredIn(i):
			how = transferredIn
		case deceased != None && rec.diedThisYear(deceased):
			how, survived[deceased] = diedWithBeneficiary, true
		case m.Status.InPay() && r.isNew(i):
			how = paymentsBegan
		// Enrolment can lag hire, but somebody hired over a year before the last census belonged in it.
		case m.Status <= NonContributing && (m.Hired == 0 || m.Hired > since.AddYears(-1) || r.match.ToPrior[i] != None):
			how = newMembers
		}
		count(rec.lines[how], column, m.lives())
	}
	return survived
}

func (rec *reconciler) diedThisYear(j int) bool {
	i := rec.now.match.ToCurrent[j]
	return i != None && rec.now.census.Members[i].Status == Left && rec.now.census.Members[i].Exit == Died
}

// follow counts one of last year's members, and what became of them.
func (rec *reconciler) follow(j int32, survived bool) {
	was := &rec.prior.census.Members[j]
	from := groupOf(rec.priorColumns, was.Status, j)
	count(rec.Opening, from, was.lives())
	i := rec.now.match.ToCurrent[j]
	if i == None {
		count(rec.lines[corrections], from, -was.lives())
		return
	}
	m := &rec.now.census.Members[i]
	count(rec.lines[corrections], from, m.lives()-was.lives())
	move := func(how Movement, to int) {
		count(rec.lines[how], from, -m.lives())
		count(rec.lines[how], to, m.lives())
		from = to
	}
	if m.Status != Left {
		move(change(was.Status, m.Status), groupOf(rec.nowColumns, m.Status, i))
		return
	}
	// One who retired and then died within the year is on both lines.
	retirees := slices.IndexFunc(rec.nowColumns, func(s *selector) bool { return len(s.conditions) == 0 && slices.Contains(s.statuses, Retired) })
	if m.Exit == Died && !was.Status.InPay() && m.Retired > rec.prior.census.Calendar().End() && retirees >= 0 {
		move(retired, retirees)
	}
	how := [...]Movement{ExitMissing: corrections, Withdrew: withdrew, Died: died, Ceased: paymentsCeased, Transferred: transferredOut}[m.Exit]
	if survived {
		how = diedWithBeneficiary
	}
	move(how, None)
}

func change(was, now Status) Movement {
	switch {
	case was == now || was == Beneficiary:
		return otherChanges
	case now == Beneficiary:
		return diedWithBeneficiary // the survivor is paid under the member's id
	case now == Disabled:
		return disabled
	case was == DROP && now != Retired:
		return otherChanges
	case now == Active && was == NonContributing:
		return toContributing
	case now == Active:
		return newMembers
	case was.InPay():
		return otherChanges
	case now == DROP:
		return enteredDROP
	case now == Retired:
		return retired
	case now == Deferred:
		return terminatedVested
	case was == Active:
		return toNonContributing
	}
	return otherChanges
}
