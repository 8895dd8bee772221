package folder

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

var (
	assetCategories    = []plan.Category{plan.Cash, plan.Investment, plan.AccountsReceivable, plan.OtherAsset}
	decreaseCategories = plan.Categories()[slices.Index(plan.Categories(), plan.RefundPaid):]
)

// isDebit reports whether a category's accounts grow by a debit.
func isDebit(category plan.Category) bool {
	return slices.Contains(assetCategories, category) || slices.Contains(decreaseCategories, category)
}

// balancesWith reports whether the stated net assets are the assets less the given payables.
func (s *statement) balancesWith(payables decimal.Decimal) bool {
	return len(s.linesOf(plan.NetAssets)) > 0 && isNear(s.total(plan.NetAssets), s.total(assetCategories...).Sub(payables), len(s.lines))
}

// statesNet is balancesWith, or the same of any one row of net assets.
func (s *statement) statesNet(payables decimal.Decimal) bool {
	net := s.total(assetCategories...).Sub(payables)
	return s.balancesWith(payables) || slices.ContainsFunc(s.linesOf(plan.NetAssets), func(l *statementLine) bool { return isNear(l.Value, net, len(s.lines)) })
}

// isNear allows for as many amounts that are each rounded to a unit.
func isNear(stated, sum decimal.Decimal, amounts int) bool {
	return stated.Sub(sum).Abs().LessThanOrEqual(decimal.New(5*int64(amounts), -1))
}

// settleSigns makes payables and decreases positive, where the statement shows that it prints them
// as deductions, and warns of any other sign that looks wrong.
func (s *statement) settleSigns() {
	negate := func(categories ...plan.Category) {
		for _, line := range s.linesOf(categories...) {
			line.Value = line.Value.Neg()
		}
	}
	// No plan is paid its own pensions.
	deducts := len(s.amounts) == 1 && s.total(plan.AllowancePaid, plan.COLAPaid).IsNegative()
	if deducts {
		negate(decreaseCategories...)
	}
	if payables := s.total(plan.Payable); len(s.amounts) == 1 && payables.IsNegative() && !s.balancesWith(payables) && (deducts || s.statesNet(payables.Neg())) {
		negate(plan.Payable)
	}

	remedy := "Write it without the minus sign or the parentheses, unless it is a reversal."
	switch {
	case len(s.amounts) == 2:
		remedy = "Move it to the other column, unless it is a reversal."
	case deducts:
		remedy = "The pensions are written as deductions. Give this amount the other sign, unless it is a reversal."
	}
	doubt := func(line *statementLine, effect string) {
		s.warnings.Add(line.At, fmt.Sprintf("the %s account %s %s", line.Category, table.Quote(line.Name), effect), remedy)
	}
	for _, line := range s.linesOf(plan.Payable) {
		if line.Value.IsNegative() && !s.balancesWith(s.total(plan.Payable)) {
			doubt(line, "adds to the net assets, by its sign")
		}
	}
	for _, line := range s.linesOf(decreaseCategories...) {
		if line.Value.IsNegative() && s.total(line.Category).IsNegative() {
			doubt(line, "is money received, by its sign")
		}
	}
	for _, line := range s.linesOf(plan.MemberContribution, plan.EmployerContribution, plan.Investment, plan.NetAssets, plan.OpeningNetAssets) {
		if line.Value.IsNegative() && s.total(line.Category).IsNegative() {
			doubt(line, "is negative, and so is its category's total")
		}
	}
}
