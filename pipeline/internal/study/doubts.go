package study

import (
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
)

// doubt is a reason to think that the censuses misstate a subject's experience.
type doubt uint8

const (
	unknownFate doubt = iota
	mayHaveDied
	tooManyGone
	cameBack
	newIDs
	pensionCeased
	reportedLate
	anotherPerson
	recordChanged
	rowQuestioned
	censusRepeated
	payRedefined
	couldRetire
	beforeEligible
	outsideRates
	doubtCount
)

const (
	giveReasons = "Give each member who is gone a row with status left and the reason, and keep one id for each member."
	settleRows  = "Correct the rows that the data review names. If they are right, give the rule the severity note."
)

var doubtNames = [doubtCount]struct{ id, label, remedy string }{
	{"unknown", "Gone without a reason", giveReasons},
	{"may_have_died", "Taken as withdrawn, and may have died", giveReasons},
	{"too_many", "Taken as gone, in numbers far above those expected", "Check that each census is complete."},
	{"came_back", "Counted as gone, and back in a later census", "Restore their rows in the censuses between."},
	{"new_ids", "Taken as gone, while others appeared under new ids", giveReasons},
	{"ceased", "Pension for life that ceased without a death", "Give the exit reason died, or the pension's benefit_end_date in the census before."},
	{"reported_late", "Died before a census that showed them alive", "In each census, give those who had died by its date the status left."},
	{"another_person", "Pension that may have passed to a survivor", "Give a survivor the status beneficiary."},
	{"changed", "Date of birth or sex changed", settleRows},
	{"questioned", "Row that the data review questions", settleRows},
	{"repeated", "In a census that repeats the one before", "Replace that census, or add its files to ignore under [files]."},
	{"pay_moved", "In a year when average pay moved too far", "Give every census the same kind of pay. If it is right, give average_moved the severity note."},
	{"could_retire", "Could retire, and counted as withdrawn", "If their pensions were pending, give them the status retired. If not, assume withdrawal at those ages."},
	{"not_eligible", "Retired more than a year before any rate applies", "Check their status, age and service, and the ages at which retirement is assumed."},
	{"outside", "Left in this way where the assumed rate was zero", ""},
}

// doubtful is the members of one doubt, and the cases, actual or expected, that they could add or take away.
type doubtful struct{ members, cases float64 }

func (r *record) doubt(kind doubt, lives, casesEach float64) {
	r.doubts[kind].members += lives
	r.doubts[kind].cases += float64(lives * casesEach)
}

// doubts defines a subject's doubts, and returns the cases that are at stake in them all.
func (l line) doubts(r *record) (cases float64) {
	var lines []line
	for kind, named := range doubtNames {
		if d := r.doubts[kind]; d.members > 0 {
			row := l.under("doubt."+figure.ID(named.id), english.MidSentence(named.label))
			row.counted("members", "members", figure.Count, d.members, "followed by id from each census to the next")
			row.counted("cases", "cases at stake", figure.Count, d.cases, "one for a fate in doubt, and the assumed rate for a record in doubt")
			l.List(l.name("doubts"), row.item(named.label))
			lines, cases = append(lines, row), cases+d.cases
		}
	}
	if lines != nil {
		l.formula("doubtful", "cases at stake", figure.Count, sumOver(lines, "cases"))
		l.List("study.doubted", l.item(l.label))
	}
	return cases
}

// mostDoubtful is the share of its cases that may be at stake in a subject that is still concluded on.
const mostDoubtful = 0.1

// conclude gives the verdict on the actual rate, unless the cases at stake are too many of all the
// cases, or are enough to bring the ratio's interval back to 100%.
func (l line) conclude(r *record, actual string, atStake, cases, expected float64) string {
	verdict := l.verdict(actual)
	margin := max(l.value("low")-1, 1-l.value("high"))
	if atStake <= mostDoubtful*cases && (verdict == asAssumed || atStake == 0 || atStake < margin*expected) {
		return verdict
	}
	gravest := unknownFate
	for kind := range doubtCount {
		if r.doubts[kind].cases > r.doubts[gravest].cases {
			gravest = kind
		}
	}
	r.withheld = true
	why := english.MidSentence(doubtNames[gravest].label)
	l.Word(l.name("gravest_doubt"), why)
	l.List("study.withheld", l.item(l.label))
	l.builder.Warn(diag.Position{File: "census"}, fmt.Sprintf("%s: nothing is concluded or proposed, with %s in doubt; the chief cause is: %s",
		l.label, diag.Counted(int(math.Ceil(atStake)), "case"), why), doubtNames[gravest].remedy)
	return inDoubt
}
