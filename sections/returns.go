package sections

import (
	"fmt"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
)

// compoundYears is how many years' returns are compounded.
const compoundYears = 5

// returns estimates the year's return on each value of assets, with cash flow at mid-year.
func (c *calculation) returns() {
	s := recorded{c.now}
	// Last year's receivable is corrected at the start of the year, so it counts in full.
	trueUp := ""
	if s.Has("assets.true_up") {
		trueUp = " + assets.true_up / 2"
	}
	if s.Has("assets.opening", "assets.cash_flow") {
		employers := "statement.employer + statement.appropriation"
		if trueUp != "" {
			employers = "statement.employer + assets.true_up"
		}
		c.rateOfReturn("actuarial", "assets.opening", employers, trueUp)
	}
	if s.Has("statement.opening") {
		timing := ""
		switch {
		case c.Plan.Accounting.Returns.AppropriationAtYearEnd:
			timing = " - statement.appropriation / 2"
		case c.Plan.Funding.Assets.ReconcileFrom == "market":
			timing = trueUp
		}
		c.rateOfReturn("market", "statement.opening", "statement.employers", timing)
	}
}

func (c *calculation) rateOfReturn(value figure.ID, opening, employers, timing string) {
	s, id, on := c.now, "return."+value, fmt.Sprintf(", %s value", value)
	line := func(suffix figure.ID, label, formula string) { s.Dollars(id+suffix, label+on, under(id, formula)) }
	line(".opening", "Assets at the start of the year", opening)
	line(".members", "Member and other contributions", "statement.members_and_other + statement.transfer_in")
	line(".employers", "Employer contributions", employers)
	line(".transfer", "Transfers between funds", "statement.fund_transfer")
	line(".payments", "Benefits and expenses", "statement.decreases")
	line(".flow", "Net cash flow", "@.members + @.employers + @.transfer - @.payments")
	counted := len(c.Plan.Funding.Receivables) > 0
	if counted {
		line(".receivable", "Contributions receivable", "assets.receivable")
	}
	line(".closing", "Assets at the end of the year", "assets."+string(value))
	line(".income", "Investment increment", addends{"@.closing - @.opening - @.flow"}.with(counted, "-@.receivable").String())
	line(".weighted", "Time-weighted assets", "@.opening + @.flow / 2"+timing)
	s.Formula(id, "Estimated rate of return"+on, figure.Percent, under(id, "@.income / @.weighted")).Rounded(2)

	growth := make([]string, compoundYears)
	for yearsAgo := range growth {
		growth[yearsAgo] = fmt.Sprintf("(1 + %s)", c.b.Year(yearsAgo).ID(id))
	}
	recorded{s}.ratio(id+".compound", fmt.Sprintf("Compound return over %d years%s", compoundYears, on), figure.Percent, 2,
		fmt.Sprintf("(%s) ^ (1 / %d) - 1", strings.Join(growth, " * "), compoundYears))
}
