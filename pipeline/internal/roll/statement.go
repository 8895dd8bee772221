package main

import (
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/synth"
)

const statementFile = "statement.csv"

// accounts is a year of the fund, in whole dollars.
type accounts struct {
	member, employer, income, pensions, refunds, expenses float64
	closing                                               float64
}

// carried is what a year's accounts take from the valuation before it.
type carried struct{ assets, contribution, payroll float64 }

func (s story) accountsOf(year synth.Year, last carried) (accounts, error) {
	m, err := s.marketOf(year.Date.Year())
	if err != nil {
		return accounts{}, err
	}
	a := accounts{
		member: math.Round(year.Contributions), employer: last.contribution,
		pensions: math.Round(year.Pensions), refunds: math.Round(year.Refunds), expenses: math.Round(last.payroll * s.Expenses.Float()),
	}
	if m.Paid != nil {
		a.employer = math.Round(a.employer * m.Paid.Float())
	}
	flow := a.member + a.employer - a.pensions - a.refunds - a.expenses
	if m.Return != nil {
		a.income = math.Round(m.Return.Float() * (last.assets + float64(flow/2)))
	} else {
		a.income = m.NetAssets - last.assets - flow
	}
	a.closing = last.assets + flow + a.income
	return a, nil
}

// statement writes the accounts as the fund would. Without any cash flow, it is a balance sheet alone.
func (s story) statement(a accounts) output.File {
	var text []byte
	comment := func(words string) { text = fmt.Appendf(text, "# %s\n", words) }
	line := func(account, category string, amount float64) {
		text = fmt.Appendf(text, "%s,%s,%.0f\n", account, category, amount)
	}
	receivable, payable := math.Round(a.closing*s.Receivable.Float()), math.Round(a.closing*s.Payable.Float())
	cash := a.closing - receivable + payable
	for _, h := range s.Holdings {
		cash -= math.Round(a.closing * h.Share.Float())
	}
	comment("The fund's financial statement: any number of accounts, each with a category.")
	text = append(text, "account,category,amount\n"...)
	comment("Net assets at the valuation date: cash, investment, receivable, other_asset, payable.")
	line("Cash", "cash", cash)
	for _, h := range s.Holdings {
		line(h.Account, "investment", math.Round(a.closing*h.Share.Float()))
	}
	line("Contributions and income receivable", "receivable", receivable)
	line("Accounts payable", "payable", payable)
	comment("The total as the statement gives it, which the accounts above are checked against.")
	line("Net assets", "net_assets", a.closing)
	if a != (accounts{closing: a.closing}) {
		comment("The year's increases and decreases, all positive. They must lead from last year's assets to this year's.")
		line("Member contributions", "member", a.member)
		line("Employer contributions", "employer", a.employer)
		line("Net investment income", "investment_income", a.income)
		line("Pensions", "allowance", a.pensions)
		line("Refunds of contributions", "refund", a.refunds)
		line("Administrative expenses", "expense", a.expenses)
	}
	return output.File{Name: statementFile, Content: text}
}
