package review

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/plan"
)

// severalRows are the people who may have a row for each benefit or job, by loose id.
type severalRows map[string]bool

const everybody = "ALL"

func newSeveralRows(ids []string) severalRows {
	several := severalRows{}
	for _, id := range ids {
		several[spelling.LooseID(id)] = true
	}
	return several
}

func (s severalRows) allows(id string) bool { return s[everybody] || s[spelling.LooseID(id)] }

// furtherRows counts the rows to be valued that belong to a person who has an earlier one. It goes by
// the date of birth too, since a survivor who is paid under the member's id is another person.
func (y *year) furtherRows() (further int) {
	if len(y.several) == 0 {
		return 0
	}
	type person struct {
		id    string
		birth plan.Date
	}
	seen := map[person]bool{}
	for i := range y.given.Members {
		m := &y.given.Members[i]
		if m.Status == census.Left || y.actions[i] == census.Excluded || m.Weight != 1 || m.ID == "" || !y.several.allows(m.ID) {
			continue
		}
		if m.Birth == 0 && m.Status == census.Beneficiary {
			continue
		}
		who := person{spelling.LooseID(m.ID), m.Birth}
		if seen[who] {
			further++
		}
		seen[who] = true
	}
	return further
}

func (y *year) checkIDs() {
	earlier := map[int][]int{} // the rows so far of each id that is repeated, by its first
	for _, r := range y.index.Repeats() {
		if earlier[r.First] == nil {
			earlier[r.First] = []int{r.First}
		}
		y.checkRepeat(earlier[r.First], r.Again)
		// Nobody has this many jobs, and a column of one id must not take quadratic time.
		if len(earlier[r.First]) < 20 {
			earlier[r.First] = append(earlier[r.First], r.Again)
		}
	}
	y.checkSpellings()
}

// checkRepeat tells a second benefit or job from a row that was sent twice, and from two people with one id.
func (y *year) checkRepeat(earlier []int, i int) {
	members := y.given.Members
	first, again := &members[earlier[0]], &members[i]
	same := slices.IndexFunc(earlier, func(j int) bool { return sameRecord(&members[j], again) })
	if same >= 0 {
		first = &members[earlier[same]]
	}
	detail := fmt.Sprintf("%s has the id %s too", y.given.Position(first), first.ID)
	switch {
	case same >= 0:
		y.find(duplicateID, i, detail+", and the same status and amounts")
	// A survivor may be paid under the member's id.
	case first.Birth != again.Birth && first.Birth != 0 && again.Birth != 0 && first.Status != census.Beneficiary && again.Status != census.Beneficiary:
		y.find(duplicateID, i, detail+", and another date of birth, so each needs an id of its own")
	case y.several.allows(again.ID):
		y.find(furtherRow, i, detail)
	default:
		y.find(duplicateID, i, detail+", with another status or other amounts")
	}
}

func sameRecord(a, b *census.Member) bool {
	return a.Status == b.Status && a.Pay == b.Pay && a.Benefit == b.Benefit && a.Service == b.Service &&
		a.Employer == b.Employer && a.Type == b.Type && a.SurvivorOf == b.SurvivorOf && a.Retired == b.Retired
}

// checkSpellings finds one member under two spellings of an id. 12-3 and 1-23 may well be two people,
// so the rows must share a date of birth as well as the id's digits.
func (y *year) checkSpellings() {
	members := y.given.Members
	notDigit := func(r rune) bool { return r < '0' || r > '9' }
	if !slices.ContainsFunc(members, func(m census.Member) bool { return strings.ContainsFunc(m.ID, notDigit) }) {
		return
	}
	type key struct {
		number string
		birth  plan.Date
	}
	seen := make(map[key]int32, len(members))
	for i := range members {
		m := &members[i]
		if m.ID == "" || m.Birth == 0 {
			continue
		}
		number := strings.TrimFunc(m.ID, notDigit)
		if strings.ContainsFunc(number, notDigit) {
			number = strings.Join(strings.FieldsFunc(number, notDigit), "")
		}
		if number = strings.TrimLeft(number, "0"); number == "" {
			number = spelling.LooseID(m.ID)
		}
		k := key{number, m.Birth}
		j, found := seen[k]
		if !found {
			seen[k] = int32(i)
			continue
		}
		switch first := &members[j]; {
		case y.index.Find(m.ID) != i: // it is a plain repeat
		case spelling.LooseID(first.ID) == spelling.LooseID(m.ID) && sameRecord(first, m):
			y.checkRepeat([]int{int(j)}, i)
		case y.several.allows(m.ID):
		case spelling.LooseID(first.ID) == spelling.LooseID(m.ID), sameRecord(first, m):
			y.find(similarID, i, fmt.Sprintf("%s has the id %s, and the same date of birth", y.given.Position(first), first.ID))
		}
	}
}
