package folder

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// longestRun bounds the search for the accounts that one row adds up.
const longestRun = 1000

func (l statementLine) saysTotal() bool { return table.IsTotalsLabel(l.Name) }

func (l statementLine) statesNetAssets() bool {
	return l.Category == plan.NetAssets || l.Category == plan.OpeningNetAssets
}

// statementWords are those in which a statement names its own sections, and not a holding.
var statementWords = strings.Fields(`total totals subtotal sub grand sum net all other and of in for current plan fiduciary position assets liabilities cash
	equivalents investment investments receivable receivables payable payables income contributions member employer additions increase increases
	deductions decrease decreases benefit benefits payments refunds administrative expense expenses transfers`)

func (l statementLine) words() []string {
	return strings.FieldsFunc(strings.ToLower(l.Name), func(r rune) bool { return !unicode.IsLetter(r) })
}

// namesSection tells "Total liabilities" from "Total Stock Market Index Fund".
func (l statementLine) namesSection() bool {
	return !slices.ContainsFunc(l.words(), func(word string) bool { return !slices.Contains(statementWords, word) })
}

// namesSeveralCategories is true of a total such as "Total assets", which no one account could be beside others.
func (l statementLine) namesSeveralCategories() bool {
	words := l.words()
	return len(words) == 2 && slices.Contains([]string{"assets", "additions", "increases", "deductions", "decreases"}, words[1])
}

// dropSubtotals leaves out each row that only adds up its neighbours. One without a category can be
// nothing else, so it must add up.
func (s *statement) dropSubtotals() {
	var kept []statementLine
	for i, line := range s.lines {
		parts, name := 0, table.Quote(line.Name)
		if line.saysTotal() || line.Category == "" && (line.Name == "" || strings.HasPrefix(strings.ToLower(line.Name), "net ")) {
			parts = line.addsUp(kept, s.lines[i+1:], 1)
		}
		// Two holdings may be equal.
		doubtful := parts == 1 && !line.namesSection()
		switch {
		case line.Category != "" && (parts == 0 || doubtful || line.statesNetAssets() || line.Value.IsZero()):
			kept = append(kept, line)
		case parts > 0:
			sum := "the sum of " + diag.Counted(parts, "account") + " beside it"
			line.row.LeaveOut(name + " is " + sum)
			if line.Category != "" {
				s.warnings.Add(line.At, name+" is left out as a subtotal, since it is "+sum, "If it is one, empty its category. If it is an account, take Total out of its name.")
			} else if doubtful {
				s.warnings.Add(line.At, name+" is left out as a subtotal, though it only equals one account beside it", "If it is an account, give it a category. If not, remove it.")
			}
		case line.saysTotal():
			line.row.Problem(name+" is not the sum of the accounts just above it, or just below",
				"Look for rows that are lost or changed. If it is an account, give it a category; if it is out of date, correct or remove it.")
		default:
			line.row.Problem("category is empty", "Fill it in. If the row is a remark, start it with # and a space.")
		}
	}
	s.lines = kept
}

// addsUp counts the accounts with an amount in a run, just above the line or just below it, whose sum
// it is. It is 0 when no run of at least the fewest has that sum.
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
			// A total of several categories has none of its own, so any may have been put beside it.
			related = related || (account.Category == l.Category || n > 0 && !account.Value.IsZero() && !run[0].Value.IsZero()) && account.Medical == l.Medical
			if related && n+1 >= fewest && l.isSum(sums, net, n) {
				return max(len(withoutZeros(run[:n+1])), 1)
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
		if line.statesNetAssets() || line.Value.IsZero() || balances && sideOf(line.Category) == heldSide {
			continue
		}
		const remedy = "If it is a subtotal, remove it, or empty its category and start its name with Total."
		peers := func(lines []statementLine) []statementLine {
			return slices.DeleteFunc(withoutZeros(lines), func(l statementLine) bool { return l.Category != line.Category })
		}
		above, below, name := s.lines[max(i-longestRun, 0):i], s.lines[i+1:min(i+longestRun, len(s.lines))], table.Quote(line.Name)
		overlaps := func(l statementLine) bool {
			return l.Medical == line.Medical && (l.Category == line.Category || line.namesSeveralCategories() && sideOf(l.Category) == sideOf(line.Category))
		}
		n := line.addsUp(peers(above), peers(below), 2)
		if n == 0 {
			n = line.addsUp(line.sameSide(above), line.sameSide(below), 3)
		}
		switch {
		case n > 0:
			s.warnings.Add(line.At, fmt.Sprintf("%s is the sum of the %d accounts beside it, and is counted as well as them", name, n), remedy)
		case !line.saysTotal():
		case line.addsUp(above, below, 1) == 1:
			s.warnings.Add(line.At, name+" equals the one account beside it, and both are counted", remedy+" If not, rename it.")
		case slices.ContainsFunc(slices.Concat(above, below), overlaps):
			s.warnings.Add(line.At, name+" is not the sum of the accounts beside it, so it is counted as well as them", remedy+" If not, rename it.")
		}
	}
}

// side is a part of the statement that a total may cover.
type side int

const (
	heldSide side = iota // assets and payables
	statedSide
	increaseSide
	decreaseSide
)

func sideOf(category plan.Category) side {
	switch {
	case category == plan.Payable || slices.Contains(assetCategories, category):
		return heldSide
	case category == plan.NetAssets || category == plan.OpeningNetAssets:
		return statedSide
	case slices.Contains(decreaseCategories, category):
		return decreaseSide
	}
	return increaseSide
}

func (l statementLine) sameSide(lines []statementLine) []statementLine {
	return slices.DeleteFunc(withoutZeros(lines), func(other statementLine) bool { return sideOf(other.Category) != sideOf(l.Category) })
}

func withoutZeros(lines []statementLine) []statementLine {
	return slices.DeleteFunc(slices.Clone(lines), func(l statementLine) bool { return l.Value.IsZero() })
}
