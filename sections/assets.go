package sections

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

const (
	marketLabel    = "Market value of assets"
	actuarialLabel = "Actuarial value of assets"
)

func receivableID(r plan.Receivable) figure.ID { return "assets.receivable." + figure.Key(r.Name) }

// valueAssets adds the receivables to the net assets, and applies the asset method.
func valueAssets(s *figure.Scope, f *plan.Funding) {
	receivables(s, f)
	market := addends{"assets.net"}
	for _, r := range f.Receivables {
		market = append(market, string(receivableID(r)))
	}
	s.Dollars("assets.market", marketLabel, market.String())
	smoothed := "assets.market"
	if s.Has("prior.assets.actuarial") || smooths(f) && s.Has("prior.assets.market") {
		openingAssets(s, f)
		expectedAssets(s, f)
		switch f.Assets.Method {
		case "write_up":
			smoothed = withinCorridor(s, f, writeUp(s))
		case "deferred":
			smoothed = withinCorridor(s, f, deferGains(s, f))
		}
	}
	if owns(s, "assets.restarted") {
		s.Dollars("assets.before_restart", "Actuarial value before the restart", smoothed)
		smoothed = "assets.restarted"
	}
	s.Dollars("assets.actuarial", actuarialLabel, smoothed)
	specialAsset(s, f)
}

// receivables are discounted at the rate of the year just ended, which set them.
func receivables(s *figure.Scope, f *plan.Funding) {
	var due, counted []figure.ID
	for _, r := range f.Receivables {
		id, label := receivableID(r), r.Label+", before discount"
		if r.Amount.Text == "" || owns(s, id+".due") {
			givenYearly(s, id+".due", label)
		} else {
			s.FormulaAt(r.Amount.At, id+".due", label, figure.Dollars, r.Amount.Text).WholeDollars()
		}
		value := string(id + ".due")
		if r.PaidAfter.Given() {
			value += fmt.Sprintf(" / (1 + prior.assumption.interest) ^ %s.paid_after", id)
		}
		s.Dollars(id, r.Label, value)
		s.List("assets.receivables", figure.Item{ID: id, Label: r.Label})
		due, counted = append(due, id+".due"), append(counted, id)
	}
	s.Dollars("assets.receivable.due", "Contributions receivable, before discount", figure.Sum(due...))
	s.Dollars("assets.receivable", "Contributions receivable", figure.Sum(counted...))
}

// openingAssets settles last year's receivable: it is either taken out of the opening value, or
// left in and corrected to what was paid.
func openingAssets(s *figure.Scope, f *plan.Funding) {
	const label, flowLabel = "Actuarial value at the start of the year", "Net cash flow, without investment income"
	opening := "prior.assets.actuarial"
	if owns(s, "assets.restated") {
		opening = "assets.restated"
	}
	if f.Assets.PriorReceivable == "removed" {
		s.Dollars("assets.opening", label, opening+" - prior.assets.receivable")
		s.Dollars("assets.true_up", "Correction of last year's receivable", "0")
		s.Dollars("assets.cash_flow", flowLabel, "statement.cash_flow")
		return
	}
	s.Dollars("assets.opening", label, opening)
	s.Dollars("assets.true_up", "Paid beyond last year's receivable", "statement.appropriation - prior.assets.receivable.due")
	s.Dollars("assets.cash_flow", flowLabel, "statement.cash_flow - prior.assets.receivable.due")
}

// halfYearInterest is the interest on a dollar paid through the year just ended.
func halfYearInterest(f *plan.Funding) string {
	if f.Assets.FlowInterest == "simple" {
		return "prior.assumption.interest / 2"
	}
	return "((1 + prior.assumption.interest) ^ 0.5 - 1)"
}

// expectedAssets rolls the opening value forward. The true-up falls at the start of the year, and
// a transfer between funds earns nothing.
func expectedAssets(s *figure.Scope, f *plan.Funding) {
	s.Dollars("assets.interest_on_opening", "Interest on the opening value", "assets.opening * prior.assumption.interest")
	onFlow := "assets.cash_flow * " + halfYearInterest(f)
	if f.Assets.PriorReceivable != "removed" && s.Has("assets.true_up") {
		onFlow = "(assets.cash_flow - assets.true_up) * " + halfYearInterest(f) + " + assets.true_up * prior.assumption.interest"
	}
	s.Dollars("assets.interest_on_flow", "Interest on the cash flow", onFlow)
	s.Dollars("assets.expected_income", "Expected investment income", "assets.interest_on_opening + assets.interest_on_flow")
	s.Dollars("assets.expected", "Expected actuarial value", addends{"assets.opening", "assets.cash_flow"}.
		with(f.Medical != nil && s.Has("statement.fund_transfer"), "statement.fund_transfer").
		with(true, "assets.expected_income").with(len(f.Receivables) > 0, "assets.receivable").String())
}

// openAssets applies a restart, in the valuation that adopts it. One as of an earlier year develops
// each year since then again, from history.
func (c *calculation) openAssets(s *figure.Scope, f *plan.Funding) {
	if !restartAdopted(f, c.valuationYear()) {
		return
	}
	back := c.valuationYear() - f.Assets.Restart.AsOf
	if back == 0 {
		s.Dollars("assets.restarted", "Actuarial value, restarted at market", "assets.market")
		return
	}
	start := c.b.Year(back)
	value := "top." + string(start.ID("assets.market"))
	if s == c.now && start.Has("assets.actuarial") {
		s.Dollars("restart.write_up", "Write-up to market value", fmt.Sprintf("%s - %s", value, start.ID("assets.actuarial")))
		s.List("restart.start", figure.Item{ID: start.ID("")})
	}
	for yearsAgo := back - 1; yearsAgo > 0; yearsAgo-- {
		y := c.b.Year(yearsAgo)
		again := y.Variant(s.ID("restart"), "developed again")
		again.Formula("assets.recognition", "Share recognized", figure.Percent, "top.assets.recognition").Places(0)
		again.Dollars("assets.opening", "Actuarial value at the start of the year", value)
		expectedAssets(again, f)
		again.Dollars("assets.actuarial", actuarialLabel, writeUp(again))
		value = "top." + string(again.ID("assets.actuarial"))
		s.List("restart.years", figure.Item{ID: y.ID("")})
	}
	s.Dollars("assets.restated", "Last year's actuarial value, restated", value)
}

// priorAssets completes last year's values from whichever of them the history gives.
func priorAssets(s *figure.Scope, f *plan.Funding) {
	complete := func(name figure.ID, label, formula string) {
		if !s.Has(name) {
			deriveDollars(s, name, label, formula)
		}
	}
	if !s.Has("assets.market") && !s.Has("assets.net") {
		return
	}
	complete("assets.receivable", "Contributions receivable", "assets.market - assets.net")
	if len(f.Receivables) == 0 {
		complete("assets.receivable", "Contributions receivable", "0")
	}
	complete("assets.receivable.due", "Contributions receivable, before discount", "assets.receivable")
	complete("assets.market", marketLabel, "assets.net + assets.receivable")
	complete("assets.net", "Market value before receivables", "assets.market - assets.receivable")
	if !smooths(f) {
		complete("assets.actuarial", actuarialLabel, "assets.market")
	}
}

// shareAssets repeats this year's assets under a basis that values them alike, for its column.
func shareAssets(s *figure.Scope) {
	s.Dollars("assets.market", marketLabel, "top.assets.market")
	s.Dollars("assets.actuarial", actuarialLabel, "top.assets.actuarial")
}
