package sections

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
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
		{plan.AllowancePaid, "Allowances"},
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

// accountID has the category in it, because a statement may use one name on both its sides.
func accountID(a plan.Account) figure.ID {
	id := figure.ID("account."+a.Category+".") + figure.Key(a.Name)
	if a.Medical {
		return "medical." + id
	}
	return id
}

func (c *calculation) accountsIn(medical bool, in func(plan.Account) bool) []figure.ID {
	var ids []figure.ID
	for _, account := range c.Plan.Statement {
		if account.Medical == medical && in(account) {
			ids = append(ids, accountID(account))
		}
	}
	return ids
}

func (c *calculation) accountsOf(category plan.Category) []figure.ID {
	return c.accountsIn(false, func(a plan.Account) bool { return a.Category == category })
}

// statement adds up the accounts, and reconciles last year's market value to this year's.
func (c *calculation) statement() {
	s := c.now
	for _, account := range c.Plan.Statement {
		id := accountID(account)
		if account.Value.IsInteger() {
			s.Input(id, account.Name, figure.Dollars, account.Number)
			continue
		}
		s.Input(id+".stated", account.Name+", as stated", figure.Dollars, account.Number).Places(2)
		s.Formula(id, account.Name, figure.Dollars, string(id+".stated")).Rounded(0)
	}
	for _, group := range []accountGroup{assetAccounts, payableAccounts, increaseAccounts, decreaseAccounts} {
		for _, category := range group.categories {
			s.Dollars(figure.ID("statement."+category.Category), category.label, figure.Sum(c.accountsOf(category.Category)...))
		}
		var items []figure.Item
		for _, account := range c.Plan.Statement {
			account.Medical = false // the two funds' accounts of one name share a line
			item := figure.Item{ID: accountID(account), Label: account.Name}
			if group.holds(account) && !slices.ContainsFunc(items, func(i figure.Item) bool { return i.ID == item.ID }) {
				items = append(items, item)
			}
		}
		s.List("statement."+group.list, items...)
	}
	s.Dollars("statement.members_and_other", "Member and other contributions", "statement.member + statement.member_transfer + statement.other_contribution")
	s.Dollars("statement.benefits", "Benefits paid to retirees and beneficiaries", "statement.allowance + statement.cola")
	s.Dollars("statement.decreases", "Total decreases", figure.Sum(c.accountsIn(false, decreaseAccounts.holds)...))
	s.Dollars("statement.cash_flow", "Net cash flow, without investment income",
		"statement.members_and_other + statement.appropriation + statement.employer + statement.transfer_in - statement.decreases")
	c.netAssets()
	c.reconciliation()
}

// statementRounding is the most that rounding accounts to the dollar can put between two of the
// statement's totals. It is zero for a statement in whole dollars.
func (c *calculation) statementRounding() decimal.Decimal {
	var moved decimal.Decimal
	for _, account := range c.Plan.Statement {
		moved = moved.Add(account.Value.Sub(account.Value.Round(0)).Abs())
	}
	if moved.IsZero() {
		return moved
	}
	// Last year's total, in history, was a sum of as many rounded accounts.
	return moved.Add(decimal.New(5*int64(len(c.accountsIn(false, assetAccounts.holds))+len(c.accountsOf(plan.Payable))), -1)).Ceil()
}

func (c *calculation) netAssets() {
	s := c.now
	stated, held := c.accountsOf(plan.NetAssets), c.accountsIn(false, assetAccounts.holds)
	s.Dollars("statement.assets", "Total assets", figure.Sum(held...))
	if len(held) == 0 {
		s.Dollars("statement.net", "Net assets", figure.Sum(stated...))
	} else {
		s.Dollars("statement.net", "Net assets", "statement.assets - statement.payable")
	}
	if len(held) > 0 && len(stated) > 0 {
		s.Check("statement", "The asset statement balances", figure.Dollars, figure.Sum(stated...), "statement.net",
			"Compare the asset and payable accounts in the statement with its net assets.").Tolerance = c.statementRounding()
	}
	if c.Plan.Funding.Medical == nil {
		s.Dollars("assets.net", "Market value before receivables", "statement.net")
		return
	}
	c.medicalFund()
	s.Dollars("assets.net", "Market value before receivables", "statement.net - medical.statement.closing")
}

func (c *calculation) reconciliation() {
	s, f := c.now, &c.Plan.Funding
	if paid := c.accountsOf(plan.AppropriationPaid); len(paid) > 0 && len(c.Plan.Prior.Funding.Receivables) == 0 {
		c.b.Refuse(c.b.Figure(paid[0]).At, "an appropriation settles last year's receivable, and the funding policy counts none",
			"Give the account the category employer, or add a [funding.receivable.NAME] table.")
	}
	stated := c.accountsOf(plan.OpeningNetAssets)
	opening := "prior.assets.net"
	switch hasPrior := s.Has("prior.assets.net") || s.Has("prior.assets.market"); {
	case hasPrior && len(stated) > 0:
		s.Check("opening", "The statement opens where last year's closed", figure.Dollars, figure.Sum(stated...),
			addends{opening}.with(f.Medical != nil, "prior.medical.net").String(),
			"Compare the statement's opening net assets with assets.net in history/.").Tolerance = c.statementRounding()
	case len(stated) > 0:
		opening = addends{figure.Sum(stated...)}.with(f.Medical != nil, "-prior.medical.net").String()
	case !hasPrior:
		opening = ""
	}

	increases := figure.Sum(c.accountsIn(false, increaseAccounts.holds)...)
	employers := "statement.appropriation + statement.employer"
	if f.Assets.ReconcileFrom == "market" && opening == "prior.assets.net" {
		opening = "prior.assets.market"
		s.Dollars("statement.counted", "Less receivable counted last year", "-prior.assets.receivable")
		increases += " + statement.counted"
		employers += " + statement.counted"
	}
	s.Dollars("statement.increases", "Total increases", increases)
	s.Dollars("statement.employers", "State and employer contributions", employers)
	if opening == "" {
		return
	}
	s.Dollars("statement.opening", "Market value at the start of the year", opening)
	s.Dollars("statement.closing", "Market value at the end of the year, before receivables", "statement.opening + statement.increases - statement.decreases")
	s.Check("reconciliation", "The reconciliation closes on the statement", figure.Dollars, "assets.net", "statement.closing",
		"Look for an account missing from the year's increases or decreases, or a wrong opening value in history/.").Tolerance = c.statementRounding()
}

// medicalFund rolls the fund forward. It has no statement of its own: the pension fund is what
// remains of the net assets, and must agree with its own reconciliation.
func (c *calculation) medicalFund() {
	s, prior := c.now, c.now.Prior()
	if !prior.Has("medical.net") {
		prior.Dollars("medical.net", "Medical fund before its receivable", addends{"medical.balance"}.with(prior.Has("medical.receivable"), "-medical.receivable").String())
	}
	s.Dollars("medical.statement.opening", "Medical fund at the start of the year", "prior.medical.net")
	s.Dollars("medical.statement.increases", "Medical fund: total increases", figure.Sum(c.accountsIn(true, increaseAccounts.holds)...))
	s.Dollars("medical.statement.decreases", "Medical fund: total decreases", figure.Sum(c.accountsIn(true, decreaseAccounts.holds)...))
	s.Dollars("medical.statement.closing", "Medical fund at the end of the year",
		"medical.statement.opening + medical.statement.increases - medical.statement.decreases")
	s.Dollars("medical.net", "Medical fund before its receivable", "medical.statement.closing")
	contributes := c.Plan.Prior.Funding.Medical != nil && c.Plan.Prior.Funding.Medical.PayrollShare.Given()
	recallDollars(s, "medical.receivable", "Medical contribution receivable", addends{}.with(contributes, "prior.medical.contribution").String())
	s.Dollars("medical.balance", "Medical fund", "medical.net + medical.receivable")

	transfers := func(a plan.Account) bool { return a.Category == plan.FundTransfer }
	s.Check("fund_transfers", "Transfers between the funds cancel", figure.Dollars, figure.Sum(c.accountsIn(true, transfers)...), "-statement.fund_transfer",
		"Enter each transfer in both funds, negative in the one that pays.")
}
