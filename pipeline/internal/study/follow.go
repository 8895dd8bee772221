package study

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/plan"
)

// movement is a line of the reconciliation. Each counts members one by one, and none is a balancing item.
type movement uint8

const (
	joined movement = iota
	rejoined
	reappeared
	newSurvivors
	appeared
	retired
	enteredDROP
	leftVested
	stoppedContributing
	withdrew
	disabled
	diedInService
	diedAfterService
	pensionBegan
	resumed
	ceased
	otherChange
	takenAsWithdrawn
	takenAsDead
	noReason
	vanished
	excluded
	reweighted
	movements

	stayed = movements
)

var movementNames = [movements]struct{ id, label string }{
	{"joined", "New members"},
	{"rejoined", "Came back after leaving"},
	{"reappeared", "Came back after vanishing or a reported death"},
	{"new_survivors", "New survivors"},
	{"appeared", "Appeared out of service"},
	{"retired", "Retired"},
	{"entered_drop", "Entered DROP"},
	{"left_vested", "Left with a vested pension"},
	{"stopped_contributing", "Stopped contributing"},
	{"withdrew", "Left without a pension"},
	{"disabled", "Became disabled"},
	{"died_in_service", "Died in service"},
	{"died_after_service", "Died out of service"},
	{"pension_began", "Other pensions begun"},
	{"resumed", "Returned to service"},
	{"ceased", "Refunded, or payments ended"},
	{"other_change", "Other changes of status"},
	{"taken_as_withdrawn", "Gone without a reason, taken as withdrawn"},
	{"taken_as_dead", "Gone without a reason, taken as dead"},
	{"no_reason", "Left for no stated reason"},
	{"vanished", "Vanished"},
	{"excluded", "Excluded by the data review"},
	{"reweighted", "Changes in the weight of a row"},
}

func (m movement) lacksReason() bool { return m >= takenAsWithdrawn && m <= vanished }

// isUnknown reports whether nothing says what became of the member, who is then left out.
func (m movement) isUnknown() bool { return m >= noReason && m <= excluded }

// fate is what became of a member by the next census.
type fate struct {
	next int32 // the member's row there, or census.None
	on   plan.Date
	line movement
	exit subject
	to   census.Status
	// died says that a member who left service for another cause then died too.
	died bool
}

// follow gives the fate of each row of a census, and enters every change in the reconciliation.
func (s *Study) follow(p *period, was, now *roster, match census.Match) []fate {
	survived := s.arrivals(p, was, now, match)
	fates := make([]fate, len(was.Members))
	for row := range was.Members {
		m := &was.Members[row]
		if m.Status == census.Left {
			s.gone[spelling.LooseID(m.ID)] = goneAs(m)
			continue
		}
		f := s.fateOf(was, now, row, match, survived[row])
		fates[row] = f
		lives := was.lives(row)
		if f.line != stayed {
			s.moves[f.line][m.Status] -= lives
			s.moves[f.line][f.to] += lives
		}
		switch {
		case f.died:
			s.moves[diedAfterService][f.to] -= lives
		case f.to != census.Left:
			s.moves[reweighted][f.to] += now.lives(int(f.next)) - lives
		case f.next == census.None:
			s.gone[spelling.LooseID(m.ID)] = vanished
		}
	}
	return fates
}

// goneAs is how a member with status Left would count on coming back.
func goneAs(m *census.Member) movement {
	if m.Exit == census.Died {
		return vanished
	}
	return withdrew
}

// arrivals enters those who were not counted in the earlier census. It returns that census's rows
// which a new survivor names.
func (s *Study) arrivals(p *period, was, now *roster, match census.Match) (survived map[int]bool) {
	survived = map[int]bool{}
	for row, earlier := range match.ToPrior {
		m := &now.Members[row]
		if m.Status == census.Left || earlier != census.None && was.Members[earlier].Status != census.Left {
			continue
		}
		went, known := s.gone[spelling.LooseID(m.ID)]
		if earlier != census.None {
			went, known = goneAs(&was.Members[earlier]), true
		}
		if s.suspectReturn(p, m, now.lives(row)); !known {
			p.meet(m, now.lives(row))
		}
		line := appeared
		switch {
		case m.Status == census.Beneficiary && (!known || m.SurvivorOf != "" && m.Retired > was.Calendar().End()):
			line, survived[match.Prior.Find(m.SurvivorOf)] = newSurvivors, true
		case known && went == vanished || was.excluded[spelling.LooseID(m.ID)]:
			line = reappeared
		case known:
			line = rejoined
		case m.Status.InService():
			line = joined
		}
		s.moves[line][m.Status] += now.lives(row)
	}
	return survived
}

func (s *Study) fateOf(was, now *roster, row int, match census.Match, survived bool) fate {
	m, f := &was.Members[row], fate{next: match.ToCurrent[row], exit: noExit, to: census.Left}
	var next census.Member // as nothing is known of one who has no row
	if next.Status = census.Left; f.next != census.None {
		if f.to = now.Members[f.next].Status; f.to == m.Status {
			f.line = stayed
			return f
		}
		next = now.Members[f.next]
	} else if other := match.Current.Find(m.ID); other != census.None && diedToo(m, &now.Members[other]) {
		next = now.Members[other]
	}
	f.on = next.Exited
	switch {
	case next.Status == census.Left && next.Exit == census.ExitMissing && survived, next.Status == census.Beneficiary:
		next.Exit = census.Died
	case next.Status != census.Left:
		next.Exit = census.ExitMissing
	}
	switch {
	case m.Status == census.Active && s.leaveService(&f, was, row, &next):
	case next.Exit == census.Died:
		f.line, f.exit = diedAfterService, deathOf[m.Status]
	case next.Status != census.Left:
		f.line = changeOutOfService(m.Status, next.Status)
	case next.Exit != census.ExitMissing && m.Status != census.Active:
		f.line = ceased
	case f.next == census.None && now.excluded[spelling.LooseID(m.ID)]:
		f.line = excluded
	case m.Status == census.Active && s.choices.UnknownActive != "":
		f.line, f.exit = takenAsWithdrawn, withdrawal
	case m.Status.InPay() && s.choices.UnknownPensioner != "":
		f.line, f.exit = takenAsDead, deathOf[m.Status]
	case f.next == census.None:
		f.line = vanished
	default:
		f.line = noReason
	}
	return f
}

// diedToo reports whether a row records the death of a person who had other rows besides.
func diedToo(was, other *census.Member) bool {
	return other.Status == census.Left && other.Exit == census.Died && (other.Birth == was.Birth || other.Birth == 0)
}

// leaveService gives the cause of an active member's exit, and reports whether the census shows one.
func (s *Study) leaveService(f *fate, was *roster, row int, next *census.Member) bool {
	g := &s.groups[was.groupOf(row)]
	status := next.Status
	// As in the gain and loss, one who left service and then died counts by the way out of service.
	if status == census.Left && next.Exit == census.Died {
		named := slices.IndexFunc(g.settings.Assumptions.Decrements, func(d plan.Decrement) bool { return strings.EqualFold(d.Name, next.Type) })
		if named >= 0 {
			status = [...]census.Status{census.Retired, census.DROP, census.Deferred, census.Disabled, census.Left}[g.causes[named]]
		} else if next.Retired > was.Calendar().End() {
			status = census.Retired
		}
		f.to, f.died = status, status != census.Left
	}
	switch {
	case status == census.Retired:
		f.line, f.exit, f.on = retired, retirement, next.Retired
	case status == census.DROP:
		if f.line, f.exit, f.on = enteredDROP, dropEntry, next.DROPEntry; !slices.Contains(g.causes, dropEntry) {
			f.exit = retirement
		}
	case status == census.Disabled:
		f.line, f.exit, f.on = disabled, disability, next.Retired
	case status == census.Deferred:
		f.line, f.exit = leftVested, withdrawal
	case status == census.NonContributing:
		f.line, f.exit = stoppedContributing, withdrawal
	case next.Exit == census.Died:
		f.line, f.exit = diedInService, activeDeath
	case next.Exit == census.Withdrew:
		f.line, f.exit = withdrew, withdrawal
	default:
		return false
	}
	return true
}

func changeOutOfService(was, now census.Status) movement {
	switch {
	case now == census.Active && was != census.Beneficiary:
		return resumed
	case now.InPay() && !was.InPay():
		return pensionBegan
	}
	return otherChange
}
