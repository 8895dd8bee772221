package fiscalnote

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/plan"
)

// HasImported reports whether the table of imported liabilities has rows for a basis.
func HasImported(p *plan.Plan, basis string) bool {
	return slices.ContainsFunc(p.Funded(), func(each *plan.Plan) bool { return hasRows(each, basis) })
}

// Import enacts a proposal that another system has valued. Its rows become the valuation's, and the
// valuation's become those of the basis before a declared change.
func Import(enacted, law *plan.Plan, basis string, at plan.Position) error {
	was := fundedOf(law)
	for i, e := range fundedOf(enacted) {
		p, before := e.plan, &was[i].plan.Settings
		refuse := func(cause string) error {
			return plan.Problem{At: at, Cause: e.titled(cause), Remedy: "To value both sides with the engine, use --liabilities engine."}
		}
		alike := sameProvisions(before, &p.Settings) && sameAssumptions(before, &p.Settings)
		switch {
		case !hasRows(p, basis) && alike:
			continue
		case !hasRows(p, basis):
			return refuse("the imported liabilities have no rows for the basis " + basis)
		case byDifference(p, basis) || slices.ContainsFunc(p.Liabilities, func(line plan.Liability) bool { return line.From != "" }):
			return refuse("liabilities that are imported as differences cannot be costed")
		case p.Funding.Enhancement != nil || p.Funding.AssumptionPhaseIn != nil:
			return refuse("the funding policy needs a further basis, which has not been imported with " + basis + " enacted")
		case !sameProvisions(before, &p.Settings) && !sameAssumptions(before, &p.Settings):
			return refuse("the rows for " + basis + " do not separate its change of provisions from its change of assumptions")
		}
		change := provisionsPart
		if !sameAssumptions(before, &p.Settings) {
			change = assumptionsPart
		}
		name := addBasis(p, plan.Basis{Name: basisStem + "law", Label: "current law", At: at, Settings: *before})
		p.Liabilities = swapped(p.Liabilities, basis, name)
		p.Funding.Changes = append(slices.Clip(p.Funding.Changes), plan.Change{
			Name: changeStem + change.name, At: at, Label: change.label, Year: p.Valuation.Calendar().Year(), Source: change.source, Basis: plan.Text{Text: name, At: at},
		})
	}
	matchBases(enacted)
	return nil
}

// inherited are the families of rows that a basis takes from the valuation, unless it has its own.
var inherited = []string{"experience.source.", "normal_cost.member", "term_cost."}

func swapped(lines []plan.Liability, proposal, before string) (all []plan.Liability) {
	for _, line := range lines {
		own := line
		switch line.Basis {
		case proposal:
			own.Basis = ""
			all = append(all, own)
		case "":
			if slices.ContainsFunc(inherited, func(family string) bool {
				return strings.HasPrefix(line.Figure, family) && !slices.ContainsFunc(lines, func(other plan.Liability) bool {
					return other.Basis == proposal && strings.HasPrefix(other.Figure, family)
				})
			}) {
				all = append(all, own)
			}
			if line.Basis = before; strings.HasPrefix(line.Figure, inherited[0]) {
				continue
			}
		}
		all = append(all, line)
	}
	return all
}
