package accounting

import (
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// ComparativeBalanceSheet sets this year's balance sheet beside last year's. This year's closes on
// the unfunded liability, which proves nothing. Last year's is checked, where history gives the
// unfunded liability as it was reported.
var ComparativeBalanceSheet = &ledger.Part{Name: "the comparative balance sheet", Needs: []figure.ID{"liability.unfunded"}, Define: comparativeBalanceSheet}

func comparativeBalanceSheet(e *ledger.Entity) {
	prior := e.Now.Prior()
	reported := prior.Has("balance.unfunded")
	_, kind := e.Book.Origin(prior.ID("liability.retired"))
	if reported && (kind == figure.Engine || prior.Has("balance.liabilities") && prior.Restates("liability.unfunded")) {
		// Last year has been valued again or restated, so what it reported no longer belongs in its column.
		prior.Required().Dollars("balance.unfunded", "Unfunded actuarial accrued liability in the balance sheet", "liability.unfunded")
		reported = false
	}
	if len(e.Plan.Accounting.Funds) == 0 {
		e.Now.Completes("The comparative balance sheet", "liability.in_pay")
	}
	for _, s := range e.SummaryColumns() {
		s.Optional().Dollars("balance.unfunded", "Unfunded actuarial accrued liability in the balance sheet", "liability.unfunded")
		s.Derived().Dollars("balance.assets", "Total assets, present and prospective", "assets.actuarial + balance.unfunded")
		s.Derived().Dollars("balance.liabilities", "Total liabilities", "liability.in_pay + liability.not_in_pay")
	}
	if reported && prior.Has("balance.assets", "balance.liabilities") {
		e.Now.Check("prior_balance_sheet", "Last year's balance sheet balances", figure.Dollars, "prior.balance.assets", "prior.balance.liabilities",
			"Compare last year's assets, liabilities and balance.unfunded in history/ with last year's report.")
	}
}

// FundBalanceSheet divides the actuarial value among the statutory funds, and brings each to what it
// must hold by a transfer from the balancing fund.
var FundBalanceSheet = &ledger.Part{
	Name:    "the balance sheet by fund",
	Applies: func(e *ledger.Entity) bool { return len(e.Plan.Accounting.Funds) > 0 },
	Needs:   []figure.ID{"liability.unfunded"},
	Define:  fundBalanceSheet,
}

func fundBalanceSheet(e *ledger.Entity) {
	s := e.Now
	var balancing *plan.Fund
	var funds, others, paying []figure.ID
	for _, fund := range e.Plan.Accounting.Funds {
		id := "fund." + figure.Key(fund.Name)
		item := figure.Item{ID: id, Label: fund.Label}
		s.List("funds", item)
		if funds = append(funds, id); fund.Balancing {
			balancing = &fund
			continue
		}
		others = append(others, id)
		if reserveFund(s, id, fund) {
			paying = append(paying, id+".liability")
			s.List("funds.paying", item)
		} else if s.Has(id + ".transfer") {
			s.List("funds.reserves", item)
		}
	}
	if balancing == nil {
		return
	}
	id := "fund." + figure.Key(balancing.Name)
	s.Word("funds.balancing", balancing.Label)
	s.Dollars(id+".credited", balancing.Label+": before transfers", "assets.actuarial - "+figure.Sum(ledger.Suffixed(others, ".credited")...))
	s.Dollars(id+".transfer", balancing.Label+": transfers", "-"+figure.Sum(s.Present(ledger.Suffixed(others, ".transfer")...)...))
	s.Dollars(id+".adjusted", balancing.Label+": after transfers", ledger.Under(id, "@.credited + @.transfer"))
	s.Dollars("funds.balancing_actuarial", balancing.Label+" on the actuarial value", ledger.Under(id, "@.adjusted"))
	s.Dollars("funds.balancing_market", balancing.Label+" on the market value", ledger.Under(id, "@.adjusted + assets.market - assets.actuarial"))

	otherFunds, special := ledger.IDs(s.Terms(ledger.OtherFunds)), s.Terms(ledger.SpecialAssets)
	s.Dollars("funds.present", "Actuarial value of all funds", figure.Sum(append(ledger.Suffixed(funds, ".adjusted"), otherFunds...)...))
	s.Dollars("funds.prospective", "Present value of future contributions for past service", ledger.Add("liability.unfunded").Less(special).String())
	s.Dollars("funds.assets", "Total assets of the funds", figure.Sum(slices.Concat([]figure.ID{"funds.present"}, ledger.IDs(special), []figure.ID{"funds.prospective"})...))
	s.Dollars("funds.liabilities", "Total liabilities of the funds", figure.Sum(append(append(paying, "liability.not_in_pay"), otherFunds...)...))
	s.Check("balance_sheet", "The balance sheet by fund balances", figure.Dollars, "funds.assets", "funds.liabilities",
		"The funds' liabilities in accounting.toml must add to the liability for members in pay.")
}

// reserveFund defines one fund's balance and transfer, and reports whether it pays benefits.
func reserveFund(s *ledger.Valuation, id figure.ID, fund plan.Fund) (pays bool) {
	if label := fund.Label + ": before transfers"; fund.Members {
		s.Dollars(id+".credited", label, "assets.member_savings")
	} else {
		s.Given(id+".credited", label, figure.Dollars)
	}
	rule := func(suffix figure.ID, label string, f plan.Formula) {
		s.FormulaAt(f.At, id+suffix, fund.Label+": "+label, figure.Dollars, f.Text).WholeDollars()
	}
	transfer := ""
	switch {
	case fund.Liability.Text != "":
		rule(".liability", "liability", fund.Liability)
		transfer, pays = "@.liability - @.credited", true
	case s.Has(id + ".liability"):
		s.Given(id+".liability", fund.Label+": liability", figure.Dollars)
		transfer, pays = "@.liability - @.credited", true
	case fund.Target.Text != "":
		rule(".target", "required balance", fund.Target)
		transfer = "@.target - @.credited"
	case fund.Limit.Text != "":
		rule(".limit", "limit", fund.Limit)
		transfer = "min(@.limit - @.credited, 0)"
	}
	adjusted := "@.credited"
	if transfer != "" {
		s.Dollars(id+".transfer", fund.Label+": transfer", ledger.Under(id, transfer))
		adjusted += " + @.transfer"
	}
	s.Dollars(id+".adjusted", fund.Label+": after transfers", ledger.Under(id, adjusted))
	return pays
}
