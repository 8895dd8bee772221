package assets

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// accountGroup is a part of the statement: its list for the templates, and its categories.
type accountGroup struct {
	list       figure.ID
	categories []categoryTotal
}

type categoryTotal struct {
	plan.Category
	label string
}

var (
	assetAccounts = accountGroup{"asset_accounts", []categoryTotal{
		{plan.Cash, "Cash"},
		{plan.Investment, "Investments"},
		{plan.AccountsReceivable, "Receivables"},
		{plan.OtherAsset, "Other assets"},
	}}
	payableAccounts  = accountGroup{"payable_accounts", []categoryTotal{{plan.Payable, "Total payables"}}}
	increaseAccounts = accountGroup{"increase_accounts", []categoryTotal{
		{plan.MemberContribution, "Member contributions"},
		{plan.MemberTransfer, "Member contributions transferred in"},
		{plan.OtherContribution, "Other contributions"},
		{plan.AppropriationPaid, "Paid on last year's receivable"},
		{plan.EmployerContribution, "Employer contributions"},
		{plan.TransferIn, "Transfers from other systems"},
		{plan.FundTransfer, "Transfers between funds"},
		{plan.InvestmentIncome, "Investment income"},
	}}
	decreaseAccounts = accountGroup{"decrease_accounts", []categoryTotal{
		{plan.RefundPaid, "Refunds"},
		{plan.AllowancePaid, "Pensions"},
		{plan.COLAPaid, "Cost-of-living adjustments"},
		{plan.DeathBenefit, "Death benefits"},
		{plan.InsuredClaim, "Insured death claims"},
		{plan.TransferOut, "Transfers to other systems"},
		{plan.ExpenseCharged, "Expenses"},
	}}
)

func (g accountGroup) holds(account plan.Account) bool {
	return slices.ContainsFunc(g.categories, func(c categoryTotal) bool { return c.Category == account.Category })
}

// LineID has the category in it, because a statement may use one name on both its sides.
func LineID(a plan.Account) figure.ID {
	return figure.ID("account."+a.Category+".") + figure.Key(a.Name)
}

func accountID(a plan.Account) figure.ID {
	id := LineID(a)
	if fund := a.Fund(); fund != "" {
		return figure.ID(fund) + "." + id
	}
	return id
}

func accountsIn(e *ledger.Entity, fund string, in func(plan.Account) bool) []figure.ID {
	var ids []figure.ID
	for _, account := range e.Plan.Statement {
		if account.Fund() == fund && in(account) {
			ids = append(ids, accountID(account))
		}
	}
	return ids
}

func accountsOf(e *ledger.Entity, category plan.Category) []figure.ID {
	return accountsIn(e, "", func(a plan.Account) bool { return a.Category == category })
}

// Statement adds up the accounts, and reconciles last year's market value to this year's.
var Statement = &ledger.Part{Name: "the asset statement", Gives: []figure.ID{"assets.net", "statement.cash_flow"}, Define: statement}

func statement(e *ledger.Entity) {
	s := e.Now
	for _, account := range e.Plan.Statement {
		id := accountID(account)
		if account.Formula != "" { // a cost group's share, or the groups' total
			s.Dollars(id, account.Name, account.Formula)
			continue
		}
		if account.Value.IsInteger() {
			s.Input(id, account.Name, figure.Dollars, account.Number)
			continue
		}
		s.Input(id+".stated", account.Name+", as stated", figure.Dollars, account.Number).Places(2)
		s.Formula(id, account.Name, figure.Dollars, string(id+".stated")).Rounded(0)
	}
	for _, group := range []accountGroup{assetAccounts, payableAccounts, increaseAccounts, decreaseAccounts} {
		for _, category := range group.categories {
			s.Dollars(figure.ID("statement."+category.Category), category.label, figure.Sum(accountsOf(e, category.Category)...))
		}
		var items []figure.Item
		for _, account := range e.Plan.Statement {
			item := figure.Item{ID: LineID(account), Label: account.Name} // the funds' accounts of one name share a line
			if group.holds(account) && !slices.ContainsFunc(items, func(i figure.Item) bool { return i.ID == item.ID }) {
				if items = append(items, item); account.Category == plan.Investment && account.Fund() == "" {
					s.List("statement.investment_accounts", item)
				}
			}
		}
		s.List("statement."+group.list, items...)
	}
	flowTotals(s, accountsIn(e, "", decreaseAccounts.holds))
	netAssets(e)
	reconciliation(e)
	statedTolerance(e)
}

// flowTotals takes the totals by category to the net cash flow.
func flowTotals(s *ledger.Valuation, decreases []figure.ID) {
	s.Dollars("statement.members_and_other", "Member and other contributions", "statement.member + statement.member_transfer + statement.other_contribution")
	s.Dollars("statement.benefits", "Benefits paid to retirees and beneficiaries", "statement.allowance + statement.cola")
	s.Dollars("statement.decreases", "Total decreases", figure.Sum(decreases...))
	s.Dollars("statement.cash_flow", "Net cash flow, without investment income",
		"statement.members_and_other + statement.appropriation + statement.employer + statement.transfer_in - statement.decreases")
}

// StatementTolerance is how far apart two of the statement's totals may be.
func StatementTolerance(e *ledger.Entity) decimal.Decimal {
	return statementRounding(e).Add(e.Plan.Funding.Assets.StatementTolerance.Value)
}

// statedTolerance gives the report the tolerance to state, and questions one that could hide an account.
func statedTolerance(e *ledger.Entity) {
	tolerance := e.Plan.Funding.Assets.StatementTolerance
	if !tolerance.Given() {
		return
	}
	e.Now.Input("statement.tolerance", "Amount by which the statement may fail to add up", figure.Dollars, tolerance).Fixed("the statement's checks have already taken it")
	e.WarnWhen("statement.tolerance > max(100, 0.01% * statement.net)", tolerance.At,
		"the statement's tolerance is over 0.01% of net assets, which is more than rounding explains", "Look for the account that is missing or wrong, and lower the tolerance.")
}

// statementRounding is the most that rounding accounts to the dollar can put between two of the
// statement's totals. It is zero for a statement in whole dollars.
func statementRounding(e *ledger.Entity) decimal.Decimal {
	var moved decimal.Decimal
	for _, account := range e.Plan.Statement {
		moved = moved.Add(account.Value.Sub(account.Value.Round(0)).Abs())
	}
	if moved.IsZero() {
		return moved
	}
	// Last year's total, in history, was a sum of as many rounded accounts.
	return moved.Add(decimal.New(5*int64(len(accountsIn(e, "", assetAccounts.holds))+len(accountsOf(e, plan.Payable))), -1)).Ceil()
}

func netAssets(e *ledger.Entity) {
	s := e.Now
	stated, held := accountsOf(e, plan.NetAssets), accountsIn(e, "", assetAccounts.holds)
	s.Dollars("statement.assets", "Total assets", figure.Sum(held...))
	if len(held) == 0 {
		s.Dollars("statement.net", "Net assets", figure.Sum(stated...))
	} else {
		s.Dollars("statement.net", "Net assets", "statement.assets - statement.payable")
	}
	if len(held) > 0 && len(stated) > 0 {
		s.Check("statement", "The asset statement balances", figure.Dollars, figure.Sum(stated...), "statement.net",
			"Compare the asset and payable accounts in the statement with its net assets.").Tolerance = StatementTolerance(e)
	}
	s.Dollars("assets.net", "Market value before receivables", "statement.net")
}

// OpeningWanted is what gives a statement its opening value.
const OpeningWanted = "an opening_net_assets account in the statement, or last year's assets.market in history/"

func reconciliation(e *ledger.Entity) {
	s, f := e.Now, &e.Plan.Funding
	stated := accountsOf(e, plan.OpeningNetAssets)
	opening, otherFunds := "prior.assets.net", s.Terms(ledger.OtherFunds)
	for i, fund := range otherFunds {
		otherFunds[i].Amount = "prior." + string(fund.Key) + ".net"
	}
	switch hasPrior := s.Has("prior.assets.net") || s.Has("prior.assets.market"); {
	case hasPrior && len(stated) > 0:
		s.Check("opening", "The statement opens where last year's closed", figure.Dollars, figure.Sum(stated...),
			ledger.Add(opening).Plus(otherFunds).String(),
			"Compare the statement's opening net assets with assets.net in history/.").Tolerance = StatementTolerance(e)
	case len(stated) > 0:
		opening = ledger.Add(figure.Sum(stated...)).Less(otherFunds).String()
	case !hasPrior:
		opening = ""
	}

	increases := figure.Sum(accountsIn(e, "", increaseAccounts.holds)...)
	employers := "statement.appropriation + statement.employer"
	if f.Assets.ReconcileFrom == "market" && opening == "prior.assets.net" {
		opening = "prior.assets.market"
		s.Dollars("statement.counted", "Less receivable counted last year", "-prior.assets.receivable")
		increases += " + statement.counted"
		employers += " + statement.counted"
	}
	s.Dollars("statement.increases", "Total increases", increases)
	s.Dollars("statement.employers", "Employer contributions, with appropriations", employers)
	if opening == "" {
		if len(accountsIn(e, "", increaseAccounts.holds)) > 0 {
			e.LeaveOut("The reconciliation of market value and the rate of return", OpeningWanted)
		}
		return
	}
	s.Dollars("statement.opening", "Market value at the start of the year", opening)
	s.Dollars("statement.closing", "Market value at the end of the year, before receivables", "statement.opening + statement.increases - statement.decreases")
	s.Check("reconciliation", "The reconciliation of market value closes on the statement's net assets", figure.Dollars, "assets.net", "statement.closing",
		"Look for an account missing from the year's increases or decreases, or a wrong opening value in history/.").Tolerance = StatementTolerance(e)
}

// FundFlows is the formulas of the year's totals for another fund that shares the statement.
func FundFlows(e *ledger.Entity, fund string) (increases, decreases, transfers string) {
	total := func(in func(plan.Account) bool) string { return figure.Sum(accountsIn(e, fund, in)...) }
	return total(increaseAccounts.holds), total(decreaseAccounts.holds), total(func(a plan.Account) bool { return a.Category == plan.FundTransfer })
}
