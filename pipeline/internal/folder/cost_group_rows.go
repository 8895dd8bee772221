package folder

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// groupColumn says whose a row of a small table is.
var groupColumn = table.Column{Name: "cost_group", Aliases: []string{"cost group", "cost_groups"}, Sparse: true}

// groupIndex finds a cost group's plan by its name, its label or one of its codes.
type groupIndex map[string]*plan.CostGroup

func indexGroups(p *plan.Plan) groupIndex {
	index := groupIndex{}
	for i := range p.CostGroups {
		group := &p.CostGroups[i]
		for _, name := range slices.Concat(group.Codes, []string{group.Label}) {
			index[string(figure.Key(name))] = group
		}
	}
	for i := range p.CostGroups {
		index[p.CostGroups[i].Name] = &p.CostGroups[i]
	}
	return index
}

// ownerOf is the plan of the cost group that a row names, or else the whole plan. It is nil for a
// group that does not exist.
func (r *reader) ownerOf(row table.Row) *plan.Plan {
	return r.groupNamed(row, row.Code(groupColumn.Name))
}

func (r *reader) groupNamed(row table.Row, name string) *plan.Plan {
	if name == "" {
		return r.whole
	}
	if group := r.groups[string(figure.Key(name))]; group != nil {
		return group.Plan
	}
	row.Problem("unknown cost group "+table.Quote(name), unknownGroup(strings.ToLower(name), r.whole))
	return nil
}

// ownerOfFigure is ownerOf for a row that may name its group in its id. It gives the id without that.
func (r *reader) ownerOfFigure(row table.Row, whole figure.ID) (*plan.Plan, string) {
	group, id := figure.SplitGroup(whole)
	owner := r.ownerOf(row)
	if group == "" {
		return owner, string(id)
	}
	named := r.groupNamed(row, group)
	if owner != nil && named != nil && owner != r.whole && owner != named {
		row.Problem("the id is of one cost group, and the cost_group column names another", "Correct one of them.")
		return nil, ""
	}
	return named, string(id)
}

// isFor reports whether a row of a table that each funded entity reads for itself is that of p. In a
// plan with cost groups, every row must name one.
func (r *reader) isFor(row table.Row, p *plan.Plan) bool {
	owner := r.ownerOf(row)
	if owner == r.whole && len(r.groups) > 0 {
		row.Problem("the row has no cost group", "Name its group in a column cost_group.")
	}
	return owner == p
}

// shareRates gives each group those of the plan's inputs that are percentages, unless it has its own.
// An amount is never shared.
func shareRates(p *plan.Plan) {
	for _, entry := range p.Entries {
		if entry.YearsAgo > 0 || !entry.Percent {
			continue
		}
		for _, group := range p.CostGroups {
			if !slices.ContainsFunc(group.Plan.Entries, func(own plan.Entry) bool { return own.YearsAgo == 0 && own.Figure == entry.Figure }) {
				group.Plan.Entries = append(group.Plan.Entries, entry)
			}
		}
	}
}

func (r *reader) rowsByOwner(t *table.Table) map[*plan.Plan][]table.Row {
	rows := map[*plan.Plan][]table.Row{}
	for _, row := range t.Rows {
		owner := r.ownerOf(row)
		rows[owner] = append(rows[owner], row)
	}
	return rows
}

// checkAssetsStated requires the net assets of the plan, or those of every cost group.
func checkAssetsStated(p *plan.Plan, t *table.Table) {
	const remedy = "Add accounts of the category cash or investment, or one of net_assets."
	var without []string
	for _, group := range p.CostGroups {
		if !group.Plan.StatesAssets() {
			without = append(without, group.Name)
		}
		if medical := group.Plan.Funding.Medical; medical != nil && !group.Plan.StatesAssets() {
			t.Problems.Add(group.At, "a cost group with a medical fund needs a statement of its own", remedy)
		}
	}
	switch own := len(p.CostGroups) - len(without); {
	case own == 0 && !p.StatesAssets():
		t.Problems.Add(t.HeaderAt(), "the statement holds no assets", remedy)
	case own > 0 && len(without) > 0:
		t.Problems.Add(t.HeaderAt(), "the statement gives the assets of some cost groups, and not of others "+figure.NameGroups(without),
			"Give every group its net assets, with 0 for none. To share the earnings of one fund, give them for the plan alone.")
	case own > 0 && len(p.Statement) > 0 && !p.StatesAssets():
		t.Problems.Add(p.Statement[0].At, "this account has no cost group, though each group has a statement of its own",
			"Name its group in the column cost_group.")
	case own > 0 && p.Grouping.Smoothing == plan.PlanSmoothsEarnings:
		t.Problems.Add(p.Grouping.At, "the groups' market values are to follow their actuarial values, but the statement gives them",
			`Set smoothing = "plan", or give the net assets for the plan alone.`)
	}
}

// divideEmployers leaves each group of an agent plan its own employers. One by itself has nothing to share.
func divideEmployers(p *plan.Plan) {
	if p.Employers = p.CostGroups[0].Plan.Employers; p.Grouping.Column.Text != "employer" {
		return
	}
	for _, group := range p.CostGroups {
		own := slices.DeleteFunc(slices.Clone(p.Employers), func(e plan.Employer) bool {
			return !slices.ContainsFunc(group.Codes, func(code string) bool { return namesEmployer(code, e) })
		})
		a := &group.Plan.Accounting
		switch shared := len(a.Allocation)+len(a.ERI) > 0; {
		case a.GASB68 != nil && a.GASB68.Employers != nil: // its table of contributions may name any of them
		case len(own) > 1 || shared:
			group.Plan.Employers = own
		default:
			group.Plan.Employers = nil
		}
	}
}

// namesEmployer compares keys as employers.csv does, apart from leading zeros.
func namesEmployer(code string, e plan.Employer) bool {
	return strings.TrimLeft(string(figure.Key(code)), "0") == strings.TrimLeft(string(figure.Key(e.Key)), "0")
}
