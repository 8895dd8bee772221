package census

import (
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/plan"
)

// selector is a selection, compiled for one roll.
type selector struct {
	roll       *Roll
	statuses   []Status
	conditions []func(i int32) bool
}

// CanSelect reports whether the roll has what a selection needs: one about the year's changes
// needs the census before it.
func (r *Roll) CanSelect(s plan.Selection) bool {
	return r.earlier != nil || !s.New && len(s.From) == 0
}

// Statuses lists the statuses that a selection draws on: all of them, if it names none.
func Statuses(s plan.Selection) []Status {
	return statusesNamed(s.Status, new(diag.List))
}

func statusesNamed(names []plan.Text, problems *diag.List) []Status {
	var known []string
	var statuses []Status
	for _, status := range Counted() {
		known = append(known, status.String())
		if len(names) == 0 || slices.ContainsFunc(names, func(name plan.Text) bool { return name.Text == status.String() }) {
			statuses = append(statuses, status)
		}
	}
	for _, name := range names {
		if !slices.Contains(known, name.Text) {
			problems.Add(name.At, fmt.Sprintf("unknown status %q", name.Text), "Use one of: "+strings.Join(known, ", ")+".")
		}
	}
	return statuses
}

func (r *Roll) compile(s plan.Selection, at plan.Position, problems *diag.List) *selector {
	sel := &selector{roll: r, statuses: statusesNamed(s.Status, problems)}
	oneOf := func(column string, values []string, wanted bool) {
		code := r.codes(column, at, problems)
		sel.conditions = append(sel.conditions, func(i int32) bool {
			own := code(i)
			return wanted == slices.ContainsFunc(values, func(value string) bool { return spelling.SameCode(value, own) })
		})
	}
	if s.Sex != "" {
		oneOf("sex", []string{s.Sex}, true)
	}
	for _, list := range []struct {
		column string
		values []string
		wanted bool
	}{{"type", s.Type, true}, {"type", s.ExceptType, false}, {"tier", s.Tier, true}, {"form", s.Form, true}} {
		if len(list.values) > 0 {
			oneOf(list.column, list.values, list.wanted)
		}
	}
	for _, column := range slices.Sorted(maps.Keys(s.Where)) {
		oneOf(column, s.Where[column], true)
	}
	from := statusesNamed(s.From, problems)
	switch {
	case !r.CanSelect(s):
		sel.statuses = nil
	case len(s.From) > 0:
		sel.conditions = append(sel.conditions, func(i int32) bool { return slices.Contains(from, r.cameFrom(i)) })
	}
	if s.New {
		sel.conditions = append(sel.conditions, r.isNew)
	}
	return sel
}

func (s *selector) meets(i int32) bool {
	for _, condition := range s.conditions {
		if !condition(i) {
			return false
		}
	}
	return true
}

func (s *selector) each(visit func(i int32)) {
	for _, status := range s.statuses {
		for i := range s.roll.fetched(s.roll.byStatus[status]) {
			if s.meets(i) {
				visit(i)
			}
		}
	}
}

// groupOf finds, of the groups that a member is in, the one with most conditions, and of those the first.
func groupOf(groups []*selector, status Status, i int32) int {
	best := None
	for g, group := range groups {
		if (best == None || len(group.conditions) > len(groups[best].conditions)) && slices.Contains(group.statuses, status) && group.meets(i) {
			best = g
		}
	}
	return best
}

func (r *Roll) compileGroups(groups []plan.Group, problems *diag.List) []*selector {
	selectors := make([]*selector, len(groups))
	for g, group := range groups {
		selectors[g] = r.compile(group.Selection, group.At, problems)
	}
	return selectors
}

// codes returns a column as text, which is empty where a row has no value.
func (r *Roll) codes(name string, at plan.Position, problems *diag.List) func(i int32) string {
	members := r.census.Members
	switch name {
	case "status":
		return func(i int32) string { return members[i].Status.String() }
	case "sex":
		return func(i int32) string { return members[i].Sex.String() }
	case "type":
		return func(i int32) string { return members[i].Type }
	case "form":
		return func(i int32) string { return members[i].Form }
	case "tier":
		return r.tier
	case "employer":
		return func(i int32) string { return members[i].Employer }
	case "employer_group":
		return func(i int32) string { return r.groups[strings.ToLower(members[i].Employer)] }
	}
	column := r.column(name)
	switch {
	case column == nil:
		known := []string{"age", "service", "status", "sex", "type", "form", "tier", "employer", "employer_group"}
		for _, extra := range r.census.Extra {
			known = append(known, extra.Name)
		}
		remedy := diag.Suggest(name, known) + " A further column must be declared under [census.extra]."
		if name == "age" || name == "service" {
			remedy = "Age and service divide a table into bands; they cannot select its members."
		}
		problems.Add(at, fmt.Sprintf("%q is not a census column of codes", name), remedy)
		return func(int32) string { return "" }
	case column.Codes != nil:
		return func(i int32) string { return column.Codes[i] }
	}
	return func(i int32) string {
		switch n := column.Numbers[i]; {
		case math.IsNaN(n):
			return ""
		case n == float64(int(n)):
			return strconv.Itoa(int(n))
		default:
			return strconv.FormatFloat(n, 'f', -1, 64)
		}
	}
}

// Sum totals the members of a selection.
func (r *Roll) Sum(s plan.Selection, at plan.Position) (*Totals, []plan.Problem) {
	var problems diag.List
	selected, pieces := r.compile(s, at, &problems), make([]Totals, runtime.GOMAXPROCS(0))
	// Totals are whole numbers, so it does not matter how the cores share the rows.
	var cores sync.WaitGroup
	for p := range pieces {
		cores.Go(func() {
			var piece Totals
			for _, status := range selected.statuses {
				rows := r.byStatus[status]
				for i := range r.fetched(rows[len(rows)*p/len(pieces) : len(rows)*(p+1)/len(pieces)]) {
					if selected.meets(i) {
						piece.addMember(r, i)
					}
				}
			}
			pieces[p] = piece
		})
	}
	cores.Wait()
	totals := new(Totals)
	for p := range pieces {
		totals.Add(&pieces[p])
	}
	return totals, problems
}
