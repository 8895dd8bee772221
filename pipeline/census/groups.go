package census

import "github.com/annuary/annuary/pipeline/plan"

// Groups gives each row's place among the cost groups, as Review.Split would, without copying the
// census. A row with status Left may have None. The problems name the members who fit no group.
func (c *Census) Groups(column plan.Text, codes [][]string) ([]int32, []plan.Problem) {
	s := splitter{column: column, exact: map[string]int32{}, loose: map[string]int32{}}
	s.learn(codes)
	groups := s.place(c)
	return groups, s.problems
}
