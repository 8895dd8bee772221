package pipeline

import (
	"bytes"
	"encoding/csv"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// funded is what is valued on its own: a cost group, or else the plan.
type funded struct {
	group    string
	plan     *plan.Plan
	reviewed census.Review
	engine   *valuation.Results
}

// divide gives each cost group its members.
func (r *run) divide() error {
	groups := r.plan.CostGroups
	if len(groups) == 0 {
		r.fund([]census.Review{r.reviewed})
		return nil
	}
	codes := make([][]string, len(groups))
	for i, group := range groups {
		codes[i] = group.Codes
	}
	parts, problems := r.reviewed.Split(r.plan.Grouping.Column, codes)
	r.fund(parts)
	return diag.List(problems).Err()
}

// fund puts the members of each cost group, or of the plan, beside its settings.
func (r *run) fund(parts []census.Review) {
	r.funded = make([]funded, len(parts))
	for i, part := range parts {
		r.funded[i] = funded{plan: r.plan, reviewed: part}
		if groups := r.plan.CostGroups; len(groups) > 0 {
			r.funded[i].group, r.funded[i].plan = groups[i].Name, groups[i].Plan
		}
	}
}

// hasProvisions reports whether the engine has anything to value.
func (r *run) hasProvisions() bool {
	return slices.ContainsFunc(r.plan.Funded(), (*plan.Plan).HasProvisions)
}

// valuesEveryone reports whether it has provisions for every cost group.
func (r *run) valuesEveryone() bool {
	return !slices.ContainsFunc(r.plan.Funded(), func(p *plan.Plan) bool { return !p.HasProvisions() })
}

// fundedWith finds the cost group, or the plan, that a member of this year's census is valued in.
func (r *run) fundedWith(id string) funded {
	for _, f := range r.funded {
		if slices.ContainsFunc(f.reviewed.Current.Members, func(m census.Member) bool { return m.ID == id && m.Status != census.Left }) {
			return f
		}
	}
	return r.funded[0]
}

// groupReport is the short report of one cost group.
type groupReport struct {
	group    figure.Item
	sections []document.Section
}

// document dresses it as the plan's own report is, which lists the input files for all of them.
func (g groupReport) document(d document.Document) *document.Document {
	d.Cover = append([]string{"A cost group of the " + d.Title}, d.Cover...)
	d.Title, d.Sections, d.Inputs = g.group.Label, g.sections, nil
	return &d
}

// membersCSV lists every group's members, with the group in a last column.
func (r *run) membersCSV() ([]byte, error) {
	var out bytes.Buffer
	for _, f := range r.funded {
		var part bytes.Buffer
		if err := valuation.WriteMembers(&part, f.reviewed.Current, f.engine.Main); err != nil || f.group == "" {
			return part.Bytes(), err
		}
		rows, err := csv.NewReader(&part).ReadAll()
		if err != nil {
			return nil, err
		}
		w := csv.NewWriter(&out)
		if out.Len() == 0 {
			_ = w.Write(append(rows[0], figure.GroupsName)) // Error reports it
		}
		for _, row := range rows[1:] {
			_ = w.Write(append(row, f.group))
		}
		if w.Flush(); w.Error() != nil {
			return nil, w.Error()
		}
	}
	return out.Bytes(), nil
}
