package folder

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// dropRestatedNetAssets counts the net assets once. A printed statement gives them under its balance
// and again under the year's changes, and may list the reserves that make them up.
func (s *statement) dropRestatedNetAssets() {
	for _, category := range []plan.Category{plan.NetAssets, plan.OpeningNetAssets} {
		confirmed := func() bool { return category == plan.NetAssets && s.accountsGive(s.total(category)) }
		var dropped []statementLine
		for whole := false; !whole && !confirmed(); {
			var again *statementLine
			if again, whole = s.restated(category); again == nil {
				break
			}
			line := *again
			line.row.LeaveOut(table.Quote(line.Name) + " gives the net assets again")
			dropped = append(dropped, line)
			s.lines = slices.DeleteFunc(s.lines, func(l statementLine) bool { return l.At == line.At })
		}
		if confirmed() {
			continue
		}
		for _, line := range dropped {
			s.warnings.Add(line.At, table.Quote(line.Name)+" is left out, since it seems to give the net assets again", "If it does, remove it. If it is a part of them, add the parts together in one row.")
		}
	}
	stated := s.linesOf(plan.NetAssets)
	if i := slices.IndexFunc(stated, func(l *statementLine) bool { return s.accountsGive(l.Value) }); i >= 0 && !s.accountsGive(s.total(plan.NetAssets)) {
		for _, line := range slices.Delete(slices.Clone(stated), i, i+1) {
			s.warnings.Add(line.At, table.Quote(line.Name)+" is added to "+table.Quote(stated[i].Name)+", which is the whole of the net assets already",
				"Remove it, or find why the two differ. If it is a year earlier, give it the category opening_net_assets.")
		}
	}
}

// restated finds a line that is the sum of several others of its category, and so leaves them whole,
// or else the last of two that give the largest amount.
func (s *statement) restated(category plan.Category) (again *statementLine, whole bool) {
	lines := slices.DeleteFunc(s.linesOf(category), func(l *statementLine) bool { return l.Value.IsZero() })
	if len(lines) < 2 {
		return nil, false
	}
	total, largest := s.total(category), slices.MaxFunc(lines, func(a, b *statementLine) int { return a.Value.Cmp(b.Value) })
	for _, line := range slices.Backward(lines) {
		if isNear(line.Value, total.Sub(line.Value), len(lines)) {
			return line, true
		}
		if again == nil && line != largest && line.Value.Equal(largest.Value) {
			again = line
		}
	}
	return again, false
}

// accountsGive reports whether the assets and payables come to an amount, with either sign on the payables.
func (s *statement) accountsGive(net decimal.Decimal) bool {
	assets, payables := s.total(assetCategories...), s.total(plan.Payable)
	return len(s.linesOf(assetCategories...)) > 0 && (isNear(net, assets.Sub(payables), len(s.lines)) || isNear(net, assets.Sub(payables.Abs()), len(s.lines)))
}
