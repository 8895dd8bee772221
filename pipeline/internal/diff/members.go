package diff

import (
	"cmp"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

// Roll is the members of one valuation.
type Roll struct {
	// Census is as it was read, before the data review's defaults and exclusions.
	Census *census.Census
	// Extra declares the further columns of Census and of Earlier.
	Extra []plan.ExtraColumn
	// Liabilities is the engine's, by id, for the members that it valued. It is nil where it valued none.
	Liabilities map[string]census.Cents
	// Earlier is this side's census of the valuation before the new one, if it has that.
	Earlier *census.Census
}

// Rolls is the members on both sides.
type Rolls struct {
	Old, New Roll
	// Revalued is the old members' liabilities on the new settings, between two drafts where it could be had.
	Revalued map[string]census.Cents
}

// memberChange is a member who was added, was removed, or whose record or treatment changed.
type memberChange struct {
	id, status string
	presence   presence
	at         string // the file and line
	fields     []textChange
	old, new   census.Cents
}

func (m memberChange) effect() census.Cents { return m.new - m.old }

// memberChanges accounts for the whole change in the engine's liability.
type memberChanges struct {
	list     []memberChange // the largest effect first
	hidden   []memberChange // by the threshold in dollars
	valued   bool
	revalued bool
	// The liability of all the members: old, old on the new settings, and new.
	old, onNewSettings, new census.Cents
}

func (c *Comparison) compareMembers(rolls *Rolls) *memberChanges {
	return c.compareRolls(rolls, c.sameDate())
}

// compareEarlier compares two copies of the census that the gain or loss starts from.
func (c *Comparison) compareEarlier(rolls *Rolls) *memberChanges {
	if rolls.Old.Earlier == nil || rolls.New.Earlier == nil {
		return nil
	}
	return c.compareRolls(&Rolls{Old: Roll{Census: rolls.Old.Earlier, Extra: rolls.Old.Extra}, New: Roll{Census: rolls.New.Earlier, Extra: rolls.New.Extra}}, true)
}

func (c *Comparison) compareRolls(rolls *Rolls, sameDate bool) *memberChanges {
	years := 0
	if !sameDate {
		years = yearsBetween(c.old, c.new)
	}
	m := &memberChanges{valued: rolls.Old.Liabilities != nil && rolls.New.Liabilities != nil, revalued: rolls.Revalued != nil}
	var was, is map[string]census.Cents
	if m.valued {
		if was, is = rolls.Old.Liabilities, rolls.New.Liabilities; m.revalued {
			was = rolls.Revalued
		}
		m.old, m.onNewSettings, m.new = totalOf(rolls.Old.Liabilities), totalOf(was), totalOf(is)
	}
	old, new := recordsOf(rolls.Old), recordsOf(rolls.New)
	consider := func(id string) {
		before, after := old[id], new[id]
		member := memberChange{id: id, presence: onBoth, old: was[id], new: is[id]}
		latest := after
		switch {
		case before.rows == nil:
			member.presence = added
		case after.rows == nil && before.hasLeft() && !sameDate:
			return
		case after.rows == nil:
			member.presence, latest = removed, before
		case after.hasLeft() && !before.hasLeft():
			member.presence = removed
			member.fields = slices.DeleteFunc(changedFields(before, after, 0), func(f textChange) bool { return f.New == "" || f.Name == "service" })
		default:
			member.fields = changedFields(before, after, years)
			if member.fields == nil && m.revalued && member.effect() != 0 {
				member.fields = []textChange{treatment(id, was, is)}
			} else if member.fields == nil {
				return
			}
		}
		first := latest.member(0)
		member.status, member.at = first.Status.String(), latest.census.Position(first).String()
		if m.valued && member.effect().Decimal().Abs().LessThan(c.options.Dollars) {
			m.hidden = append(m.hidden, member)
		} else {
			m.list = append(m.list, member)
		}
	}
	for id := range new {
		consider(id)
	}
	for id := range old {
		if new[id].rows == nil {
			consider(id)
		}
	}
	slices.SortFunc(m.list, func(a, b memberChange) int {
		return cmp.Or(cmp.Compare(max(b.effect(), -b.effect()), max(a.effect(), -a.effect())), cmp.Compare(a.id, b.id))
	})
	return m
}

// treatment says why a member's liability moved on the same settings, when their record did not.
func treatment(id string, was, is map[string]census.Cents) textChange {
	_, before := was[id]
	_, after := is[id]
	if before == after {
		return textChange{"data review", "one default", "another"}
	}
	words := map[bool]string{true: "valued", false: "excluded"}
	return textChange{"data review", words[before], words[after]}
}

func totalOf(liabilities map[string]census.Cents) (total census.Cents) {
	for _, amount := range liabilities {
		total += amount
	}
	return total
}
