package folder

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

// effectiveKey dates a basis. Each formula that it changes then keeps its old value until that day.
const effectiveKey = "effective"

// How each setting is put off, by the pattern of its key.
var (
	// datedFormulas are read afresh in each plan year.
	datedFormulas = []string{
		"*/define/*", "provisions/tier/*/define/*", "provisions/contribution", "provisions/balance_interest",
		"provisions/benefit/*/amount", "provisions/benefit/*/eligible", "provisions/cola/rate", "provisions/cola/share",
		"provisions/account/*/credit", "provisions/account/*/interest", "assumptions/decrement/*/rate",
	}
	// undated say nothing that is valued, or have dates of their own.
	undated = []string{
		"labels", "wording", "*/*/*/label", "provisions/tier/*/hired_*", "provisions/schedule", "provisions/one_time_increase", "rules/*/reason",
		"assumptions/new_entrants/closed_from",
	}
	// idleUntilUsed count for nothing while they are new and no formula in force names them.
	idleUntilUsed = []string{"provisions/tier/*", "provisions/form/*", "provisions/conversion/*", "assumptions/table/*"}
	// ofADROP count for nothing in a plan that has had none, until the dated decrement lets members enter it.
	ofADROP = []string{"provisions/drop", "assumptions/drop"}
	// absentIs holds the value of a formula that the settings leave out.
	absentIs = map[string]string{"contribution": "0", "balance_interest": "0", "eligible": "1", "rate": "0", "share": "1"}
)

func matchesAny(patterns, keys []string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		matched, _ := path.Match(pattern, strings.Join(keys, "/")) // the patterns are valid
		return matched
	})
}

// delay puts off a basis's changes until a later plan year.
type delay struct {
	*reader
	base, effective         *settings.Node
	planYear, valuationYear int
}

// dated gives the changes that a basis makes to base, with any effective date written into their formulas.
func (r *reader) dated(base, changes *settings.Node) *settings.Node {
	effective := changes.Get(effectiveKey)
	if effective == nil {
		return changes
	}
	changes = changes.With(effectiveKey, nil)
	var day, valued plan.Date
	if r.problems.Merge(settings.Bind(effective, &day)); day == 0 || base.Get("valuation", "date") == nil || settings.Bind(base.Get("valuation", "date"), &valued) != nil {
		return changes
	}
	calendar := plan.CalendarOn(valued)
	planYear := calendar.PlanYear(calendar.PlanYearNearest(day))
	switch start := calendar.StartOf(planYear); {
	case day < calendar.End():
		r.warnings.Add(effective.At, fmt.Sprintf("%s is before the valuation date, and the change is valued as if it took effect on %s: it leaves out back payments, and members who left service in between", day.Long(), calendar.Start().Long()),
			"If it reaches back, raise their pensions with a [provisions.one_time_increase.NAME] that tests pension_began: see `annuary manual cost`. Then, or if it does not, remove effective.")
		return changes
	case day <= calendar.Start():
		return changes
	case day != start && day != start.AddDays(-1):
		r.problems.Add(effective.At, day.Long()+" is not the first day of a plan year, and members are valued a plan year at a time",
			fmt.Sprintf("Write effective = %s, or leave it out and give a rate its date in a [provisions.schedule.NAME].", start))
		return changes
	case slices.ContainsFunc(changes.Get("assumptions").Keys(), func(key string) bool { return key != "new_entrants" }) && changes.Get("provisions") == nil:
		r.problems.Add(effective.At, "an assumption is adopted at a valuation, and cannot be put off by itself",
			"Remove effective. For rates that differ in later years, use year in the formula.")
		return changes
	}
	return delay{r, base, effective, planYear, calendar.Year() + planYear - calendar.PlanYear(0)}.put(nil, changes)
}

func (d delay) put(keys []string, now *settings.Node) *settings.Node {
	was := d.base.Get(keys...)
	switch {
	case matchesAny(undated, keys), was == nil && matchesAny(idleUntilUsed, keys):
		return now
	case matchesAny(ofADROP, keys) && d.base.Get("provisions", "drop") == nil:
		return now
	case matchesAny([]string{"assumptions/new_entrants"}, keys) && closes(now) && !closes(was):
		return d.put(keys, now.With("closed", nil).With("closed_from", d.effective))
	case now.IsTable() && len(keys) == 2 && keys[0] == rulesKey:
		return d.rule(keys, now)
	case now.IsTable() && matchesAny([]string{"provisions/benefit/*"}, keys):
		if d.refuseHeld(keys, cmp.Or(now.Get("on"), was.Get("on"))); was == nil {
			return now.With("eligible", d.fromThen(now))
		}
	case now.IsTable() && was == nil && matchesAny([]string{"provisions/cola", "assumptions/decrement/*"}, keys) && now.Get("rate") != nil:
		return now.With("rate", d.choose("year", d.planYear, now.Get("rate"), settings.Text(now.At, "0")))
	case now.IsTable():
	case matchesAny(datedFormulas, keys):
		return d.formula(keys, now)
	default:
		d.refuse(keys, now)
	}
	for _, key := range now.Keys() {
		now = now.With(key, d.put(append(slices.Clip(keys), key), now.Get(key)))
	}
	return now
}

func closes(newEntrants *settings.Node) (closed bool) {
	n := newEntrants.Get("closed")
	return n != nil && settings.Bind(n, &closed) == nil && closed
}

func (d delay) refuse(keys []string, now *settings.Node) {
	remedy := "Remove effective, or move this to a proposal of its own and cost both with --sequence."
	switch keys[0] {
	case "funding":
		remedy += " A later change of the contribution can be a rule, or a schedule of rates: see `annuary manual cost`."
	case "provisions":
		remedy += " New terms for later hires can be a tier with hired_from, or a formula of hired: see `annuary manual cost`."
	}
	d.problems.Add(now.At, strings.Join(keys, ".")+" holds for every year, so it cannot take effect at a later date", remedy)
}

// refuseHeld objects to a benefit of members who have left service, since that is valued as it stands today.
func (d delay) refuseHeld(keys []string, on *settings.Node) {
	for _, status := range census.Counted() {
		if status != census.DROP && slices.Contains(on.Strings(), status.String()) {
			d.problems.Add(on.At, strings.Join(keys, ".")+" is held by members who have left service, so it cannot take effect at a later date",
				"Remove effective. For a later rise in pensions, use [provisions.one_time_increase.NAME].")
		}
	}
}

func (d delay) formula(keys []string, now *settings.Node) *settings.Node {
	last, was := keys[len(keys)-1], d.base.Get(keys...)
	if keys[len(keys)-2] == "define" {
		if was = cmp.Or(was, d.base.Get("provisions", "define", last), d.base.Get("assumptions", "define", last)); was == nil {
			if d.base.Get("assumptions", "table", last) != nil || d.base.Get("provisions", "schedule", last) != nil {
				d.problems.Add(now.At, strings.Join(keys, ".")+" takes the place of a table or a schedule in every year, so it cannot take effect at a later date",
					"Change the formula that uses "+last+" instead, and test the tier in it.")
			}
			return now // a new name, which only the new formulas use
		}
	} else if usual, known := absentIs[last]; was == nil && known {
		was = settings.Text(now.At, usual)
	} else if was == nil {
		d.refuse(keys, now)
		return now
	}
	return d.choose("year", d.planYear, now, was)
}

func (d delay) rule(keys []string, now *settings.Node) *settings.Node {
	was := d.base.Get(keys...)
	switch {
	case now.Get("formula") == nil:
		d.refuse(keys, now)
		return now
	case was == nil && now.Get("unit") != nil: // a figure of the proposal's own
		return now
	}
	earlier := cmp.Or(was.Get("formula"), was.Get("value"), settings.Text(now.At, "builtin"))
	return now.With("formula", d.choose("valuation.year", d.valuationYear, now.Get("formula"), earlier))
}

// fromThen is the condition for a new benefit.
func (d delay) fromThen(benefit *settings.Node) *settings.Node {
	started, own := fmt.Sprintf("year >= %d", d.planYear), benefit.Get("eligible")
	var eligible plan.Formula
	switch {
	case own == nil:
		return settings.Text(benefit.At, started)
	case settings.Bind(own, &eligible) != nil:
		return own // reading it reports the fault
	}
	return settings.Text(own.At, started+" and ("+eligible.Text+")")
}

// choose is the formula that is now from a year on, and was before it.
func (d delay) choose(name string, from int, now, was *settings.Node) *settings.Node {
	var later, earlier plan.Formula
	if settings.Bind(now, &later) != nil || settings.Bind(was, &earlier) != nil {
		return now // reading it reports the fault
	}
	if earlier.Text = until(name, from, earlier.Text); later.Text == earlier.Text {
		return now
	}
	return settings.Text(now.At, fmt.Sprintf("if(%s >= %d, %s, %s)", name, from, later.Text, earlier.Text))
}

var datedChoice = regexp.MustCompile(`(?s)^if\(([a-z.]+) >= (\d{4}),(.*)\)$`)

// until takes off a formula the dated changes that would come in a year or after it.
func until(name string, year int, formula string) string {
	parts := datedChoice.FindStringSubmatch(formula)
	if parts == nil || parts[1] != name || parts[2] < strconv.Itoa(year) {
		return formula
	}
	depth, earlier := 0, formula
	for i, r := range parts[3] {
		switch {
		case r == '(':
			depth++
		case r == ')' && depth == 0: // the choice is only the first term
			return formula
		case r == ')':
			depth--
		case r == ',' && depth == 0:
			earlier = until(name, year, strings.TrimSpace(parts[3][i+1:]))
		}
	}
	return earlier
}
