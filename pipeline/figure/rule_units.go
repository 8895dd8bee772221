package figure

import (
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/formula"
)

// largestRatio is more than any percentage is plainly written as: 3 is 300%.
var largestRatio = decimal.NewFromInt(3)

// reviewUnits warns where a rule sets a number beside a figure of another unit, as in
// max(builtin, 18%) for an amount, or funded.actuarial < 80.
func (b *Builder) reviewUnits(f *Figure) {
	if f.Formula == nil {
		return
	}
	b.warnOfMisfit(f, f, f.Formula.Unrounded())
	f.Formula.Walk(func(n *formula.Node) {
		if !joinsLikeUnits(n) {
			return
		}
		for _, named := range n.Args {
			if d := b.byID[ID(named.Text)]; named.Op == formula.Name && d != nil {
				for _, number := range n.Args {
					b.warnOfMisfit(f, d.figure, number)
				}
			}
		}
	})
}

func joinsLikeUnits(n *formula.Node) bool {
	switch n.Op {
	case formula.Add, formula.Subtract, formula.Less, formula.LessOrEqual, formula.Greater, formula.GreaterOrEqual, formula.Equal, formula.NotEqual:
		return true
	default:
		return n.Op == formula.Call && arities[n.Text][1] == many
	}
}

func (b *Builder) warnOfMisfit(ruled, beside *Figure, number *formula.Node) {
	switch percent := strings.HasSuffix(number.Text, "%"); {
	case number.Op != formula.Number || number.Value.IsZero():
	case percent && beside.Unit == Dollars:
		b.Warn(ruled.At, fmt.Sprintf("the rule for %s takes %s as an amount in dollars", ruled.ID, number.Text), fmt.Sprintf("Say what it is a share of, as in %s * census.payroll.", number.Text))
	case !percent && beside.Unit == Percent && number.Value.GreaterThan(largestRatio):
		b.Warn(ruled.At, fmt.Sprintf("the rule for %s takes %s as %s%%", ruled.ID, number.Text, number.Value.Shift(2)), fmt.Sprintf("Write it with its percent sign: %s%%.", number.Text))
	}
}
