// Package assets takes the fund's statement to the market value and the actuarial value, and
// estimates the year's return.
package assets

import (
	"fmt"
	"reflect"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const (
	marketLabel    = "Market value of assets"
	actuarialLabel = "Actuarial value of assets"
)

// ReceivableID names a receivable's figure.
func ReceivableID(r plan.Receivable) figure.ID { return "assets.receivable." + figure.Key(r.Name) }

// MethodInputs collects the numbers that the asset method and the receivables give.
func MethodInputs(p *ledger.PolicyInputs, f *plan.Funding) {
	p.Add("assets.recognition", "Share of the gap to market value recognized each year", figure.Percent, 0, f.Assets.Recognition.Number)
	p.Add("assets.years", "Years over which a gain or loss is recognized", figure.Years, 0, f.Assets.Years)
	p.Add("assets.corridor", "Corridor around market value", figure.Percent, 0, f.Assets.Corridor.Number)
	p.Add("assets.corridor_below", "Corridor below market value", figure.Percent, 0, f.Assets.CorridorBelow.Number)
	p.Add("assets.corridor_above", "Corridor above market value", figure.Percent, 0, f.Assets.CorridorAbove.Number)
	for _, r := range f.Receivables {
		p.Add(ReceivableID(r)+".paid_after", r.Label+": years to payment", figure.Number, 3, r.PaidAfter)
	}
}

// Value adds the receivables to the net assets, and applies the asset method.
func Value(s *ledger.Valuation) {
	f := s.Policy
	receivables(s, f)
	market := ledger.Add("assets.net")
	for _, r := range f.Receivables {
		market = append(market, string(ReceivableID(r)))
	}
	s.Dollars("assets.market", marketLabel, market.String())
	smoothed := "assets.market"
	if s.Has("prior.assets.actuarial") || Smooths(f) && s.Has("prior.assets.market") {
		openingAssets(s, f)
		expectedAssets(s, s)
		switch f.Assets.Method {
		case "write_up":
			smoothed = withinCorridor(s, f, writeUp(s))
		case "deferred":
			smoothed = withinCorridor(s, f, deferGains(s, f))
		case expectedActuarial:
			smoothed = withinCorridor(s, f, deferBases(s, f))
		}
	}
	if s.Owns("assets.restarted") {
		s.Dollars("assets.before_restart", "Actuarial value before the restart", smoothed)
		smoothed = "assets.restarted"
	}
	s.Dollars("assets.actuarial", actuarialLabel, smoothed)
	s.Reach(ledger.AssetsValued)
}

// receivables are discounted at the rate of the year just ended, which set them.
func receivables(s *ledger.Valuation, f *plan.Funding) {
	var due, counted []figure.ID
	for _, r := range f.Receivables {
		id, label := ReceivableID(r), r.Label+", before discount"
		if r.Amount.Text == "" || s.Owns(id+".due") {
			s.Yearly(id+".due", label)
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
func openingAssets(s *ledger.Valuation, f *plan.Funding) {
	const label, flowLabel = "Actuarial value at the start of the year", "Net cash flow, without investment income"
	opening := "prior.assets.actuarial"
	if s.Owns("assets.restated") {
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

// HalfYearInterest is the interest on a dollar paid through the year just ended.
func HalfYearInterest(f *plan.Funding) string {
	if f.Assets.FlowInterest == "simple" {
		return "prior.assumption.interest / 2"
	}
	return "((1 + prior.assumption.interest) ^ 0.5 - 1)"
}

// expectedAssets rolls the opening value forward, on the terms of a valuation. The true-up falls at
// the start of the year, and a transfer between funds earns nothing.
func expectedAssets(s, terms *ledger.Valuation) {
	f := terms.Policy
	s.Dollars("assets.interest_on_opening", "Interest on the opening value", "assets.opening * prior.assumption.interest")
	onFlow := "assets.cash_flow * " + HalfYearInterest(f)
	if f.Assets.PriorReceivable != "removed" && s.Has("assets.true_up") {
		onFlow = "(assets.cash_flow - assets.true_up) * " + HalfYearInterest(f) + " + assets.true_up * prior.assumption.interest"
	}
	s.Dollars("assets.interest_on_flow", "Interest on the cash flow", onFlow)
	s.Dollars("assets.expected_income", "Expected investment income", "assets.interest_on_opening + assets.interest_on_flow")
	s.Dollars("assets.expected", "Expected actuarial value", ledger.Add("assets.opening", "assets.cash_flow").
		If(len(terms.Terms(ledger.OtherFunds)) > 0 && s.Has("statement.fund_transfer"), "statement.fund_transfer").
		And("assets.expected_income").If(len(f.Receivables) > 0, "assets.receivable").String())
}

// FromHistory completes last year's values from whichever of them the history gives.
func FromHistory(s *ledger.Valuation) {
	defer s.Reach(ledger.AssetsValued)
	f := s.Policy
	complete := func(name figure.ID, label, formula string) *figure.Definition {
		if s.Has(name) {
			return nil
		}
		return s.Dollars(name, label, formula)
	}
	const backwards = "it is worked back from what was reported"
	if !s.Has("assets.market") && !s.Has("assets.net") && !s.Has("assets.actuarial") {
		return
	}
	complete("assets.receivable", "Contributions receivable", "assets.market - assets.net").Fixed(backwards)
	if len(f.Receivables) == 0 {
		complete("assets.receivable", "Contributions receivable", "0")
	}
	complete("assets.receivable.due", "Contributions receivable, before discount", "assets.receivable").Fixed(backwards)
	complete("assets.market", marketLabel, "assets.net + assets.receivable")
	complete("assets.net", "Market value before receivables", "assets.market - assets.receivable").Fixed(backwards)
	if !Smooths(f) {
		complete("assets.actuarial", actuarialLabel, "assets.market")
	}
}

// OnBasis values the assets for a further basis. One that values them alike repeats this year's.
func OnBasis(v *ledger.Valuation) {
	main := v.Entity.Now.Policy
	if !reflect.DeepEqual(v.Policy.Assets, main.Assets) || !reflect.DeepEqual(v.Policy.Receivables, main.Receivables) {
		if RestartAdopted(v) {
			restart(v)
		}
		Value(v)
		return
	}
	v.Repeat("assets.market", marketLabel)
	v.Repeat("assets.actuarial", actuarialLabel)
	v.Reach(ledger.AssetsValued)
}
