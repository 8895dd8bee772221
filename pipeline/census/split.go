package census

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/plan"
)

// Split divides the review among cost groups, by employer or by a further column of codes. It is given
// each group's codes, and returns their reviews in the same order.
//
// A member who changed group has, in the year that they were elsewhere, a row for which Transferred is
// true. A row with status Left goes with the member's other row, whatever its own code. Excluded rows,
// and findings about no row, stay with the whole plan. The problems name the members who fit no group.
func (v *Review) Split(column plan.Text, groups [][]string) ([]Review, []plan.Problem) {
	s := newSplitter(column, groups)
	now, prior := s.place(v.Current), s.place(v.Prior)
	if len(s.problems) > 0 {
		return nil, s.problems
	}
	if v.Prior != nil {
		followOtherRow(v.Current, now, v.Match.ToPrior, v.Prior, prior)
		followOtherRow(v.Prior, prior, v.Match.ToCurrent, v.Current, now)
	}
	parts := make([]Review, len(groups))
	nowParts, nowPlaces := share(v.Current, now, len(groups))
	priorParts, priorPlaces := share(v.Prior, prior, len(groups))
	for g := range parts {
		part := &parts[g]
		part.Current, part.Prior = nowParts[g], priorParts[g]
		part.Rows, part.PriorRows = countRows(part.Current, v.Rows), countRows(part.Prior, v.PriorRows)
		part.Match.ToPrior = slices.Repeat([]int32{None}, part.Rows.Read)
		part.Match.ToCurrent = slices.Repeat([]int32{None}, part.PriorRows.Read)
	}
	for i, j := range v.Match.ToPrior {
		switch {
		case j == None || now[i] == None || prior[j] == None:
		case now[i] == prior[j]:
			parts[now[i]].Match.pair(int(nowPlaces[i]), int(priorPlaces[j]))
		case v.Current.Members[i].Status != Left:
			from, to := &parts[prior[j]], &parts[now[i]]
			from.Match.ToPrior, to.Match.ToCurrent = append(from.Match.ToPrior, None), append(to.Match.ToCurrent, None)
			from.Match.pair(from.Current.addTransfer(v.Current, i), int(priorPlaces[j]))
			to.Match.pair(int(nowPlaces[i]), to.Prior.addTransfer(v.Prior, int(j)))
		}
	}
	for g := range parts {
		parts[g].Match.Current, parts[g].Match.Prior = NewIndex(parts[g].Current), NewIndex(parts[g].Prior)
	}
	v.shareFindings(parts, now, prior)
	return parts, nil
}

// followOtherRow puts each row with status Left in the group of the member's row in the other year.
func followOtherRow(c *Census, groups, toOther []int32, other *Census, otherGroups []int32) {
	for i, j := range toOther {
		if c.Members[i].Status == Left && j != None && other.Members[j].Status != Left {
			groups[i] = otherGroups[j]
		}
	}
}

// share makes each group's census, and gives each row's place in its own.
func share(c *Census, groups []int32, count int) (parts []*Census, places []int32) {
	parts, places = make([]*Census, count), make([]int32, len(groups))
	if c == nil {
		return parts, nil
	}
	sizes := make([]int, count)
	for _, g := range groups {
		if g != None {
			sizes[g]++
		}
	}
	for g, size := range sizes {
		parts[g] = &Census{Date: c.Date, Files: c.Files, Sources: c.Sources, Rows: size, Members: make([]Member, 0, size)}
		for _, extra := range c.Extra {
			// Whether Codes is nil tells a column's kind, even in a group with no members.
			parts[g].Extra = append(parts[g].Extra, Column{Name: extra.Name, Numbers: extra.Numbers[:0:0], Codes: extra.Codes[:0:0]})
		}
	}
	for i, g := range groups {
		if g != None {
			places[i] = int32(parts[g].copyRow(c, i))
		}
	}
	return parts, places
}

func (c *Census) copyRow(from *Census, i int) (place int) {
	c.Members = append(c.Members, from.Members[i])
	for x, extra := range from.Extra {
		if extra.Codes != nil {
			c.Extra[x].Codes = append(c.Extra[x].Codes, extra.Codes[i])
		} else {
			c.Extra[x].Numbers = append(c.Extra[x].Numbers, extra.Numbers[i])
		}
	}
	return len(c.Members) - 1
}

func (c *Census) addTransfer(from *Census, i int) (place int) {
	place = c.copyRow(from, i)
	c.Members[place].Status, c.Members[place].Exit = Left, Transferred
	return place
}

// countRows takes every row as given, until the findings say which had a default.
func countRows(c *Census, whole RowCounts) (rows RowCounts) {
	if c == nil {
		return rows
	}
	type person struct {
		id    string
		birth plan.Date
	}
	seen := map[person]bool{}
	for i := range c.Members {
		m := &c.Members[i]
		if rows.Read++; m.Status == Left {
			rows.Left++
			continue
		}
		if rows.AsGiven++; whole.Further > 0 && m.Weight == 1 && m.ID != "" {
			who := person{spelling.LooseID(m.ID), m.Birth}
			if seen[who] {
				rows.Further++
			}
			seen[who] = true
		}
	}
	return rows
}

// shareFindings gives each group the findings about its own rows.
func (v *Review) shareFindings(parts []Review, now, prior []int32) {
	type row struct {
		counts *RowCounts // nil once the row is counted as defaulted, and for a member who left
		part   *Review
	}
	rows := map[plan.Position]row{}
	for _, f := range v.Findings {
		rows[f.At] = row{}
	}
	locate := func(c *Census, groups []int32, counts func(*Review) *RowCounts) {
		for i, g := range groups {
			at := c.Position(&c.Members[i])
			if _, found := rows[at]; !found || g == None {
				continue
			}
			if rows[at] = (row{part: &parts[g]}); c.Members[i].Status != Left {
				rows[at] = row{counts(&parts[g]), &parts[g]}
			}
		}
	}
	locate(v.Current, now, func(part *Review) *RowCounts { return &part.Rows })
	locate(v.Prior, prior, func(part *Review) *RowCounts { return &part.PriorRows })
	for _, f := range v.Findings {
		r := rows[f.At]
		if r.part == nil {
			continue
		}
		if r.part.Findings = append(r.part.Findings, f); f.Action == Defaulted && r.counts != nil {
			r.counts.AsGiven, r.counts.Defaulted = r.counts.AsGiven-1, r.counts.Defaulted+1
			rows[f.At] = row{part: r.part}
		}
	}
	for g := range parts {
		parts[g].Tallies = v.talliesOf(parts[g].Findings)
	}
}

func (v *Review) talliesOf(findings []Finding) []Tally {
	var tallies []Tally
	for _, t := range v.Tallies {
		t.Cases, t.Severity = 0, Note
		for i := range findings {
			if findings[i].Rule == t.Rule {
				t.Cases, t.Severity = t.Cases+1, max(t.Severity, findings[i].Severity)
			}
		}
		if t.Cases > 0 {
			tallies = append(tallies, t)
		}
	}
	return tallies
}
