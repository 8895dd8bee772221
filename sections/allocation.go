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

// allocation shares the contribution among employers by the payroll of their members in the census.
func (c *calculation) allocation() {
	if len(c.Plan.Accounting.Allocation) == 0 || len(c.Plan.Employers) == 0 {
		return
	}
	if !c.now.Has("census.payroll") {
		c.b.Refuse(c.Plan.Accounting.Allocation[0].At, "the contribution is to be allocated by payroll, but there is no census", "Add this year's census, or remove the allocation.")
		return
	}
	lines := c.shareLines()
	var payers []figure.Item
	var payrolls []figure.ID
	largest, most := 0, decimal.Zero
	for i, line := range lines {
		if !slices.ContainsFunc(payers, func(p figure.Item) bool { return p.ID == line.payer.ID }) {
			payers = append(payers, line.payer)
		}
		c.now.List(line.payer.ID+".lines", line.Item)
		c.now.Dollars(line.ID+".payroll", line.Label+": payroll", figure.Sum(line.payrolls...))
		payrolls = append(payrolls, line.ID+".payroll")
		if f := c.b.Figure(line.ID + ".payroll"); f != nil && f.Value.GreaterThan(most) {
			largest, most = i, f.Value
		}
	}
	c.now.List("allocation.payers", payers...)
	c.now.Word("allocation.remainder", lines[largest].Label)
	if len(payers) > 1 {
		c.now.Word("allocation.subtotals", "by payer")
	}
	for _, part := range c.Plan.Accounting.Allocation {
		c.now.List("allocation.parts", figure.Item{ID: figure.Key(part.Name), Label: part.Label})
		if part.HoldsERI {
			c.now.Word("allocation.holds_eri", part.Label)
		}
		if part.Memo {
			c.now.Word("allocation.memo", part.Label)
		}
	}
	c.now.Check("allocation", "The employers' payrolls add to the plan's", figure.Dollars, "census.payroll", figure.Sum(payrolls...),
		"Give every contributing member an employer that employers.csv lists.")

	allocate(c.now, c.Plan.Accounting.Allocation, lines, payers, largest)
	for _, b := range c.basesBeside() {
		allocate(b.scope, b.Accounting.Allocation, lines, payers, largest)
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

// allocate rounds each share to the dollar. The largest takes what is left, so the shares add up.
func allocate(s *figure.Scope, parts []plan.AllocatedSum, lines []*shareLine, payers []figure.Item, largest int) {
	var payable, all []figure.ID
	for _, part := range parts {
		key := "." + figure.Key(part.Name)
		whole := "allocation.system" + key
		s.FormulaAt(part.Amount.At, whole, part.Label+", all employers", figure.Dollars, part.Amount.Text).WholeDollars()
		shared, holdsERI := whole, part.HoldsERI && s.Has("eri.state.payment")
		if holdsERI {
			shared = "allocation.shared" + key
			s.Dollars(shared, part.Label+", less the State's ERI", string(whole)+" - eri.state.payment")
		}
		var others []figure.ID
		for i, line := range lines {
			if i == largest {
				continue
			}
			share := fmt.Sprintf("round(%s * %s.payroll / census.payroll, 0)", shared, line.ID)
			if holdsERI && len(line.stateERI) > 0 {
				share += " + " + figure.Sum(line.stateERI...)
			}
			s.Dollars(line.ID+key, line.Label+": "+part.Label, share)
			others = append(others, line.ID+key)
		}
		s.Dollars(lines[largest].ID+key, lines[largest].Label+": "+part.Label, string(whole)+" - "+figure.Sum(others...))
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
	for _, line := range lines {
		total(line.ID, line.Label+": total contribution")
		members[line.payer.ID] = append(members[line.payer.ID], line.ID)
	}
	for _, payer := range payers {
		for i, key := range all {
			s.Dollars(payer.ID+key, payer.Label+": "+parts[i].Label, figure.Sum(suffixed(members[payer.ID], key)...))
		}
		total(payer.ID, payer.Label+": total contribution")
	}
	total("allocation.system", "Total contribution, all employers")
}
