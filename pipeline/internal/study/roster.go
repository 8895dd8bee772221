package study

import (
	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/review"
	"github.com/annuary/annuary/pipeline/plan"
)

// roster is a reviewed census, with what the study needs to know of its rows.
type roster struct {
	*census.Census
	checked *review.Checked
	groups  []int32 // by row; nil without cost groups
	// fellows lists, for each row of a person who has several in one status, all of those.
	fellows  map[int][]int
	excluded map[string]bool // by loose id
	marks    []mark          // by row
	// What the review found of the census as a whole.
	hasPartYearPay, payMoved bool
}

func (s *Study) rosterOf(checked *review.Checked) (*roster, error) {
	r := &roster{Census: checked.Census, checked: checked, excluded: map[string]bool{}, marks: make([]mark, len(checked.Census.Members))}
	r.take(checked.Findings)
	r.findFellows(checked.Repeats())
	if len(s.plan.CostGroups) == 0 {
		return r, nil
	}
	var codes [][]string
	for _, g := range s.plan.CostGroups {
		codes = append(codes, g.Codes)
	}
	var problems diag.List
	r.groups, problems = r.CostGroups(s.plan.Grouping.Column, codes)
	return r, problems.Err()
}

func (r *roster) findFellows(repeats []census.Repeat) {
	type person struct {
		first  int // the first row of the id
		birth  plan.Date
		status census.Status
	}
	people, seen := map[person][]int{}, map[int]bool{}
	for _, repeat := range repeats {
		for _, row := range []int{repeat.First, repeat.Again} {
			if m := &r.Members[row]; !seen[row] && m.Weight == 1 {
				who := person{repeat.First, m.Birth, m.Status}
				people[who], seen[row] = append(people[who], row), true
			}
		}
	}
	r.fellows = map[int][]int{}
	for _, rows := range people {
		for _, row := range rows {
			if len(rows) > 1 {
				r.fellows[row] = rows
			}
		}
	}
}

// lives is what a row counts for. A person's several jobs, or pensions of one kind, share one life.
func (r *roster) lives(row int) float64 {
	if len(r.fellows) > 0 && r.fellows[row] != nil {
		return 1 / float64(len(r.fellows[row]))
	}
	return r.Members[row].Weight
}

// amount is a row's pay in service, or its pension after that.
func (r *roster) amount(row int) float64 {
	if m := &r.Members[row]; m.Status == census.Active {
		return m.Pay.Dollars()
	}
	return r.Members[row].Benefit.Dollars()
}

// multiple is how many times the row's own amount is at stake in the same event.
func (r *roster) multiple(row int) float64 {
	if len(r.fellows) == 0 || r.fellows[row] == nil || r.amount(row) == 0 {
		return 1
	}
	var all float64
	for _, fellow := range r.fellows[row] {
		all += r.amount(fellow)
	}
	return all / r.amount(row)
}

func (r *roster) groupOf(row int) int32 {
	if r.groups == nil {
		return 0
	}
	return r.groups[row]
}
