package diag

import (
	"fmt"
	"strings"
)

// GroupProblems collects the problems of several cost groups.
type GroupProblems struct {
	order  []Problem
	groups map[Problem][]string
}

// Add records a group's problems.
func (r *GroupProblems) Add(group string, problems ...Problem) {
	if r.groups == nil {
		r.groups = map[Problem][]string{}
	}
	for _, problem := range problems {
		if r.groups[problem] == nil {
			r.order = append(r.order, problem)
		}
		r.groups[problem] = append(r.groups[problem], group)
	}
}

// List gives each problem once, with the groups that have it.
func (r *GroupProblems) List() List {
	var list List
	for _, remark := range r.order {
		list.Add(remark.At, remark.Cause+" "+NameGroups(r.groups[remark]), remark.Remedy)
	}
	return list
}

// NameGroups is the parenthesis that says which cost groups a remark is about.
func NameGroups(names []string) string {
	const mostNamed = 4
	switch {
	case len(names) == 1:
		return "(cost group " + names[0] + ")"
	case len(names) > mostNamed:
		return fmt.Sprintf("(cost groups %s and %d more)", strings.Join(names[:mostNamed-1], ", "), len(names)-mostNamed+1)
	}
	return "(cost groups " + strings.Join(names, ", ") + ")"
}
