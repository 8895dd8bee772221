package census

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/plan"
)

// CostGroups gives each row's place among the cost groups, as Review.Split would, without copying the
// census. A row with status Left may have None. The problems name the members who fit no group.
func (c *Census) CostGroups(column plan.Text, codes [][]string) ([]int32, []plan.Problem) {
	s := newSplitter(column, codes)
	groups := s.place(c)
	return groups, s.problems
}

// splitter finds the group of each code.
type splitter struct {
	column       plan.Text
	exact, loose map[string]int32 // a loose spelling that two groups share has None
	problems     diag.List
}

func looseCode(code string) string { return spelling.BareID(strings.ToLower(spelling.WholeCode(code))) }

func newSplitter(column plan.Text, groups [][]string) *splitter {
	s := &splitter{column: column, exact: map[string]int32{}, loose: map[string]int32{}}
	for g, codes := range groups {
		for _, code := range codes {
			if other, taken := s.exact[code]; taken && other != int32(g) {
				s.problems.Add(s.column.At, fmt.Sprintf("two cost groups have the code %q", code), "Give each code to one group.")
			}
			s.exact[code] = int32(g)
			if other, taken := s.loose[looseCode(code)]; taken && other != int32(g) {
				s.loose[looseCode(code)] = None
			} else if code != "" {
				s.loose[looseCode(code)] = int32(g)
			}
		}
	}
	return s
}

func (s *splitter) groupOf(code string) int32 {
	group, known := s.exact[code]
	if !known {
		if group, known = s.loose[looseCode(code)]; !known || code == "" {
			group = None
		}
		s.exact[code] = group
	}
	return group
}

// place gives the group of each row of a census, which may be nil.
func (s *splitter) place(c *Census) []int32 {
	if c == nil {
		return nil
	}
	code, name := func(i int) string { return c.Members[i].Employer }, s.column.Text
	if name != "employer" {
		at := slices.IndexFunc(c.Extra, func(extra Column) bool { return extra.Name == name && extra.Numbers == nil })
		if at < 0 {
			s.problems.Add(s.column.At, fmt.Sprintf("%q is not a census column of codes", name),
				fmt.Sprintf(`Use employer, or declare the column under [census.extra.%s] with kind = "code".`, name))
			return nil
		}
		code = func(i int) string { return c.Extra[at].Codes[i] }
	}
	groups := make([]int32, len(c.Members))
	var strays []string
	rows := map[string][]int{}
	for i := range groups {
		if groups[i] = s.groupOf(code(i)); groups[i] == None && c.Members[i].Status != Left {
			if rows[code(i)] = append(rows[code(i)], i); len(rows[code(i)]) == 1 {
				strays = append(strays, code(i))
			}
		}
	}
	for _, stray := range strays {
		s.refuse(c, stray, rows[stray])
	}
	return groups
}

// straysListed is how many rows with one code are named, before the rest are counted.
const straysListed = 5

func (s *splitter) refuse(c *Census, code string, rows []int) {
	fault, remedy := fmt.Sprintf("the %s %q, which is in no cost group", s.column.Text, code), "Correct it, or add it to the codes of a [cost_group.NAME]."
	if code == "" {
		fault, remedy = "no "+s.column.Text+", and so no cost group", "Fill it in. Every member needs one, in both years' censuses."
	}
	for n, i := range rows[:min(len(rows), straysListed)] {
		cause := fmt.Sprintf("member %s has %s", c.Members[i].ID, fault)
		if n == straysListed-1 && len(rows) > straysListed {
			cause += fmt.Sprintf("; the same goes for %s", diag.Counted(len(rows)-straysListed, "later row"))
		}
		s.problems.Add(c.Position(&c.Members[i]), cause, remedy)
	}
}
