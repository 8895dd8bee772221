package sections

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// shareLine is one line of the allocation: an employer, or a group of them.
type shareLine struct {
	figure.Item
	payer    figure.Item
	payrolls []figure.ID
	stateERI []figure.ID
}

// employerShares is the lines that amounts are shared among, by the payroll of their members.
type employerShares struct {
	lines   []*shareLine
	payers  []figure.Item
	largest *shareLine
}

// employerShares is nil for a plan that shares nothing among employers.
func (c *calculation) employerShares() *employerShares {
	a := c.Plan.Accounting
	if len(c.Plan.Employers) == 0 || len(a.Allocation) == 0 && a.GASB68 == nil {
		return nil
	}
	if !c.now.Has("census.payroll") {
		c.b.Refuse(c.Plan.Employers[0].At, "employers share by payroll, but there is no census", "Add this year's census, or remove this table.")
		return nil
	}
	shares := &employerShares{lines: c.shareLines()}
	shares.largest = shares.lines[0]
	var payrolls []figure.ID
	most := decimal.Zero
	for _, line := range shares.lines {
		if !slices.Contains(shares.payers, line.payer) {
			shares.payers = append(shares.payers, line.payer)
		}
		c.now.List("allocation.lines", line.Item)
		c.now.List(line.payer.ID+".lines", line.Item)
		c.now.Dollars(line.ID+".payroll", line.Label+": payroll", figure.Sum(line.payrolls...))
		payrolls = append(payrolls, line.ID+".payroll")
		if f := c.b.Figure(line.ID + ".payroll"); f != nil && f.Value.GreaterThan(most) {
			shares.largest, most = line, f.Value
		}
	}
	c.now.Word("allocation.remainder", shares.largest.Label)
	c.now.Check("allocation", "The employers' payrolls add to the plan's", figure.Dollars, "census.payroll", figure.Sum(payrolls...),
		"Give every contributing member an employer that employers.csv lists.")
	return shares
}

// allocation shares the contribution among employers.
func (c *calculation) allocation(shares *employerShares) {
	parts := c.Plan.Accounting.Allocation
	if shares == nil || len(parts) == 0 {
		return
	}
	c.now.List("allocation.payers", shares.payers...)
	if len(shares.payers) > 1 {
		c.now.Word("allocation.subtotals", "by payer")
	}
	if len(parts) > 1 {
		c.now.Word("allocation.totals", "by line")
	}
	for _, part := range parts {
		c.now.List("allocation.parts", figure.Item{ID: figure.Key(part.Name), Label: part.Label})
		if part.HoldsERI {
			c.now.Word("allocation.holds_eri", part.Label)
		}
		if part.Memo {
			c.now.Word("allocation.memo", part.Label)
		}
	}
	shares.allocate(c.now, parts)
	for _, b := range c.basesBeside() {
		shares.allocate(b.scope, b.Accounting.Allocation)
	}
}

func (c *calculation) shareLines() []*shareLine {
	now := recorded{c.now}
	var lines []*shareLine
	byID := map[figure.ID]*shareLine{}
	for _, e := range c.Plan.Employers {
		id, payer := "allocation.line."+figure.Key(e.Line()), cmp.Or(e.Payer, "Employers")
		line := byID[id]
		if line == nil {
			line = &shareLine{Item: figure.Item{ID: id, Label: e.Line()}, payer: figure.Item{ID: "allocation.payer." + figure.Key(payer), Label: payer}}
			byID[id], lines = line, append(lines, line)
		}
		key := figure.Key(e.Key)
		line.payrolls = append(line.payrolls, now.present("census.employer."+key+".payroll")...)
		for _, program := range c.Plan.Accounting.ERI {
			if program.Payer == statePayer {
				line.stateERI = append(line.stateERI, now.present(eriProgramID(program.Name)+"."+key+".payment")...)
			}
		}
	}
	return lines
}

// split rounds each line's share of an amount to the dollar. The largest line takes what is left, so
// the shares add up. The State's ERI payments, if the amount holds them, stay with those that owe them.
func (e *employerShares) split(s *figure.Scope, whole, key figure.ID, label string, holdsERI bool) {
	shared := whole
	if holdsERI {
		shared = "allocation.shared" + key
		s.Dollars(shared, label+", less the State's ERI", string(whole)+" - eri.state.payment")
	}
	var others []figure.ID
	for _, line := range e.lines {
		if line == e.largest {
			continue
		}
		share := fmt.Sprintf("round(%s * %s.payroll / census.payroll, 0)", shared, line.ID)
		if holdsERI && len(line.stateERI) > 0 {
			share += " + " + figure.Sum(line.stateERI...)
		}
		s.Dollars(line.ID+key, line.Label+": "+label, share)
		others = append(others, line.ID+key)
	}
	s.Dollars(e.largest.ID+key, e.largest.Label+": "+label, string(whole)+" - "+figure.Sum(others...))
}

func (e *employerShares) allocate(s *figure.Scope, parts []plan.AllocatedSum) {
	var payable, all []figure.ID
	for _, part := range parts {
		key := "." + figure.Key(part.Name)
		s.FormulaAt(part.Amount.At, "allocation.system"+key, part.Label+", all employers", figure.Dollars, part.Amount.Text).WholeDollars()
		e.split(s, "allocation.system"+key, key, part.Label, part.HoldsERI && s.Has("eri.state.payment"))
		if all = append(all, key); !part.Memo {
			payable = append(payable, key)
		}
	}

	total := func(stem figure.ID, label string) {
		ids := make([]figure.ID, len(payable))
		for i, key := range payable {
			ids[i] = stem + key
		}
		s.Dollars(stem+".total", label, figure.Sum(ids...))
	}
	members := map[figure.ID][]figure.ID{}
	for _, line := range e.lines {
		total(line.ID, line.Label+": total contribution")
		members[line.payer.ID] = append(members[line.payer.ID], line.ID)
	}
	for _, payer := range e.payers {
		for i, key := range all {
			s.Dollars(payer.ID+key, payer.Label+": "+parts[i].Label, figure.Sum(suffixed(members[payer.ID], key)...))
		}
		total(payer.ID, payer.Label+": total contribution")
	}
	total("allocation.system", "Total contribution, all employers")
}
