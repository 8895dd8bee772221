package assets

import (
	"fmt"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// compoundYears is how many years' returns are compounded.
const compoundYears = 5

// Returns estimates the year's return on each value of assets, with cash flow at mid-year.
var Returns = &ledger.Part{Name: "the rates of return", Needs: []figure.ID{"assets.actuarial", "statement.cash_flow"}, Define: returns}

func returns(e *ledger.Entity) {
	s := e.Now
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
		rateOfReturn(e, "actuarial", "assets.opening", employers, trueUp)
	}
	if s.Has("statement.opening") {
		timing := ""
		switch {
		case e.Plan.Accounting.Returns.AppropriationAtYearEnd:
			timing = " - statement.appropriation / 2"
		case e.Plan.Funding.Assets.ReconcileFrom == "market":
			timing = trueUp
		}
		rateOfReturn(e, "market", "statement.opening", "statement.employers", timing)
	}
}

func rateOfReturn(e *ledger.Entity, value figure.ID, opening, employers, timing string) {
	s, id, on := e.Now, "return."+value, fmt.Sprintf(", %s value", value)
	line := func(suffix figure.ID, label, formula string) {
		s.Dollars(id+suffix, label+on, ledger.Under(id, formula))
	}
	line(".opening", "Assets at the start of the year", opening)
	line(".members", "Member and other contributions", "statement.members_and_other + statement.transfer_in")
	line(".employers", "Employer contributions", employers)
	line(".transfer", "Transfers between funds", "statement.fund_transfer")
	line(".payments", "Benefits and expenses", "statement.decreases")
	line(".flow", "Net cash flow", "@.members + @.employers + @.transfer - @.payments")
	counted := len(e.Plan.Funding.Receivables) > 0
	if counted {
		line(".receivable", "Contributions receivable", "assets.receivable")
	}
	line(".closing", "Assets at the end of the year", "assets."+string(value))
	line(".income", "Investment increment", ledger.Add("@.closing - @.opening - @.flow").If(counted, "-@.receivable").String())
	line(".weighted", "Time-weighted assets", "@.opening + @.flow / 2"+timing)
	s.Formula(id, "Estimated rate of return"+on, figure.Percent, ledger.Under(id, "@.income / @.weighted")).Rounded(2)

	growth := make([]string, compoundYears)
	for yearsAgo := range growth {
		growth[yearsAgo] = fmt.Sprintf("(1 + %s)", e.Year(yearsAgo).ID(id))
	}
	s.Optional().Ratio(id+".compound", fmt.Sprintf("Compound return over %d years%s", compoundYears, on), 2,
		fmt.Sprintf("(%s) ^ (1 / %d) - 1", strings.Join(growth, " * "), compoundYears))
}
