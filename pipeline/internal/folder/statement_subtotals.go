package folder

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// longestRun bounds the search for the accounts that one row adds up.
const longestRun = 1000

func (l statementLine) saysTotal() bool { return table.IsTotalsLabel(l.Name) }

func (l statementLine) statesNetAssets() bool {
	return l.Category == plan.NetAssets || l.Category == plan.OpeningNetAssets
}

// dropSubtotals leaves out each row that only adds up its neighbours. One without a category can be
// nothing else, so it must add up.
func (s *statement) dropSubtotals() {
	var kept []statementLine
	for i, line := range s.lines {
		named := line.saysTotal() || line.Name == "" || strings.HasPrefix(strings.ToLower(line.Name), "net ")
		switch {
		case line.Category != "":
			if line.statesNetAssets() || !line.saysTotal() || line.Value.IsZero() || line.addsUp(kept, s.lines[i+1:], 1) == 0 {
				kept = append(kept, line)
			}
		case named && line.addsUp(kept, s.lines[i+1:], 1) > 0:
		case line.saysTotal():
			line.row.Problem(fmt.Sprintf("%s is not the sum of the accounts just above it, or just below", table.Quote(line.Name)),
				"Look for rows that are lost or changed. If it is an account, give it a category; if it is out of date, correct or remove it.")
		default:
			line.row.Problem("category is empty", "Fill it in. If the row is a remark, start it with # and a space.")
		}
	}
	s.lines = kept
}

// addsUp counts the accounts in a run, just above the line or just below it, whose sum it is. It is 0
// when no run of at least the fewest has that sum.
func (l statementLine) addsUp(above, below []statementLine, fewest int) int {
	above = slices.Clone(above[max(len(above)-longestRun, 0):])
	slices.Reverse(above)
	for _, run := range [][]statementLine{above, below[:min(len(below), longestRun)]} {
		sums, net, related := make([]decimal.Decimal, len(l.written)), decimal.Zero, l.Category == ""
		for n, account := range run {
			if account.Category == "" {
				break
			}
			for i, amount := range account.written {
				sums[i] = sums[i].Add(amount.Value)
			}
			if account.Category == plan.Payable || slices.Contains(decreaseCategories, account.Category) {
				net = net.Sub(account.Value)
			} else {
				net = net.Add(account.Value)
			}
			related = related || account.Category == l.Category && account.Medical == l.Medical
			if related && n+1 >= fewest && l.isSum(sums, net, n) {
				return n + 1
			}
		}
	}
	return 0
}

// isSum compares the line with a run's columns, and with what the run adds to the fund. Only a row that
// says that it is a total may differ by rounding.
func (l statementLine) isSum(columns []decimal.Decimal, net decimal.Decimal, additions int) bool {
	if !l.saysTotal() {
		additions = 0
	}
	same := true
	for i, stated := range l.written {
		same = same && isNear(stated.Value, columns[i], additions)
	}
	oneAmount := len(l.written) == 1 || !l.written[0].Given() || !l.written[1].Given()
	return same || oneAmount && isNear(l.Value.Abs(), net.Abs(), additions)
}

// doubtSubtotals warns of an account that may count others twice. Stated net assets that agree
// with the accounts settle the matter for those.
func (s *statement) doubtSubtotals() {
	balances := s.balancesWith(s.total(plan.Payable))
	for i, line := range s.lines {
		if line.statesNetAssets() || line.Value.IsZero() || balances && (line.Category == plan.Payable || slices.Contains(assetCategories, line.Category)) {
			continue
		}
		const remedy = "If it is a subtotal, remove it, or empty its category and start its name with Total."
		peers := func(lines []statementLine) []statementLine {
			return slices.DeleteFunc(slices.Clone(lines), func(l statementLine) bool { return l.Category != line.Category })
		}
		above, below := peers(s.lines[max(i-longestRun, 0):i]), peers(s.lines[i+1:min(i+longestRun, len(s.lines))])
		if n := line.addsUp(withoutZeros(above), withoutZeros(below), 2); n > 0 {
			s.warnings.Add(line.At, fmt.Sprintf("%s is the sum of the %d accounts beside it, and is counted as well as them", table.Quote(line.Name), n), remedy)
		} else if line.saysTotal() && slices.ContainsFunc(slices.Concat(above, below), func(l statementLine) bool { return l.Medical == line.Medical }) {
			s.warnings.Add(line.At, table.Quote(line.Name)+" is not the sum of the accounts beside it, so it is counted as well as them", remedy+" If not, rename it.")
		}
	}
}

func withoutZeros(lines []statementLine) []statementLine {
	return slices.DeleteFunc(slices.Clone(lines), func(l statementLine) bool { return l.Value.IsZero() })
}
