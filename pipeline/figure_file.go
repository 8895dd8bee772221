package pipeline

import (
	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/valuation"
)

func (r *run) figureFile() *figurefile.Report {
	file := figurefile.Of(r.report, r.plan, r.source)
	file.Steps, file.TieOut = r.steps(file), r.publishedValues()
	return file
}

// publishedValues stand apart from the input files, since no figure rests on them.
func (r *run) publishedValues() *figurefile.TieOut {
	published := &figurefile.TieOut{}
	for _, file := range r.tieOutFiles {
		published.Files = append(published.Files, figurefile.Input(file))
	}
	for _, line := range r.tieOut {
		published.Values = append(published.Values, figurefile.Published{Figure: line.Figure, Value: line.Published, Tolerance: line.Tolerance})
	}
	return published
}

// costs are the engine's totals, beside the accrued liability, that a contribution may rest on.
var costs = []struct {
	id figure.ID
	of func(*valuation.Valuation) census.Cents
}{
	{"normal_cost.gross", func(v *valuation.Valuation) census.Cents { return v.Total().NormalCost }},
	{"normal_cost.member", func(v *valuation.Valuation) census.Cents { return v.Total().Contributions }},
	{"normal_cost.future", func(v *valuation.Valuation) census.Cents { return v.Total().FutureNormalCost() }},
	{"normal_cost.future_member", func(v *valuation.Valuation) census.Cents { return v.Total().FutureContributions }},
	{"census.future_pay", func(v *valuation.Valuation) census.Cents { return v.Total().FuturePay }},
	{"census.coming_pay_value", func(v *valuation.Valuation) census.Cents { return v.Total().Pay }},
	{"census.coming_payroll", func(v *valuation.Valuation) census.Cents { return v.Total().Payroll }},
	{"term_cost.total", func(v *valuation.Valuation) census.Cents {
		return v.Sum(func(p valuation.Part) bool { return p.Line.Insured }).TermCost
	}},
}

// steps records those totals on either side of each change that the engine found, for a later comparison.
func (r *run) steps(file *figurefile.Report) []figurefile.Step {
	var steps []figurefile.Step
	for _, f := range r.funded {
		add := func(change figure.ID, before, after *valuation.Valuation) {
			change = figure.InGroup(f.group, change)
			for _, cost := range costs {
				if id := figure.InGroup(f.group, cost.id); file.Figure(change+".before") != nil && file.Figure(id) != nil {
					steps = append(steps, figurefile.Step{Change: change, Figure: id, Before: cost.of(before).Decimal(), After: cost.of(after).Decimal()})
				}
			}
		}
		if f.engine != nil {
			add("experience.change.of_provisions", f.engine.Unchanged, f.engine.OldAssumptions)
			add("experience.change.of_assumptions", f.engine.OldAssumptions, f.engine.Main)
		}
	}
	return steps
}
