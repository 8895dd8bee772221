package folder

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

func (r *reader) readFunding(p *plan.Plan) {
	for _, each := range p.Funded() {
		r.checkFunding(each)
		r.doubtLaterChanges(each)
		r.readLayers(each)
	}
	if p.Grouping.SmoothsAsAWhole() {
		policyCheck{problems: &r.problems}.assetMethod(p.Funding.Assets)
	}
	if name, ok := table.Find(r.fsys, "statement"); ok {
		r.problems.Merge(r.readStatement(name, p))
		for _, each := range p.Funded() {
			r.checkAppropriation(each)
		}
	} else if !r.forStudy {
		r.problems.Add(diag.Position{File: "statement.csv"}, "not found", "Add the asset statement, with the columns account, category and amount.")
	}
	if name, ok := table.Find(r.fsys, "liabilities"); ok {
		r.problems.Merge(r.readLiabilities(name))
	}
}

func (r *reader) checkAppropriation(p *plan.Plan) {
	paid := slices.IndexFunc(p.Statement, func(a plan.Account) bool { return a.Fund() == "" && a.Category == plan.AppropriationPaid })
	if paid >= 0 && len(p.Prior.Funding.Receivables) == 0 {
		r.problems.Add(p.Statement[paid].At, "an appropriation settles last year's receivable, and the funding policy counts none",
			"Give the account the category employer, or add a [funding.receivable.NAME] table.")
	}
}

func basisNames(p *plan.Plan) []string {
	var names []string
	for _, basis := range p.Bases {
		names = append(names, basis.Name)
	}
	return names
}
