package funding

import (
	"fmt"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// SpreadCost gives the aggregate and frozen initial liability methods their normal cost: whatever
// neither the assets nor a frozen unfunded liability covers is spread over future pay.
var SpreadCost = &ledger.Mechanism{
	Set: func(f *plan.Funding) bool { return f.Method != nil },
	AsOf: func(f *plan.Funding, calendar plan.Calendar) {
		if whole(f.Method.FrozenIn) > calendar.Year() {
			f.Method = nil
		}
	},
	Amends: ledger.Amendments{
		"liability.funding": func(v *ledger.Valuation, _ string) string {
			switch v.Policy.Method.Name {
			case plan.Aggregate:
				return "assets.actuarial"
			case plan.FrozenInitialLiability:
				freeze(v)
				return "assets.actuarial + frozen.unfunded"
			}
			v.Entity.Stop(v.Policy.Method.At, fmt.Sprintf("%q is not a cost method", v.Policy.Method.Name), `Write "aggregate" or "frozen_initial_liability".`)
			return "0"
		},
		"normal_cost.funding": func(v *ledger.Valuation, _ string) string {
			spread(v)
			return "spread.normal"
		},
	},
}

// unroundedPlaces are printed of a rate that the policy does not round.
const unroundedPlaces = 3

// divisor lets a closed plan's projection run on after its last member has left.
func divisor(v *ledger.Valuation, pay string) string {
	if v.IsProjected() {
		return "max(1, " + pay + ")"
	}
	return pay
}

func deductsMembersValue(f *plan.Funding) bool { return f.Method.Members == "present_value" }

// presentValuesNeeded names what the method needs of a valuation of the members.
func presentValuesNeeded(f *plan.Funding) []figure.ID {
	ids := []figure.ID{"liability.present_value", "census.future_pay"}
	if deductsMembersValue(f) {
		ids = append(ids, "normal_cost.future_member")
	}
	return ids
}

// spreadValues takes the present values from the valuation of the members. A projected year that has
// none holds them in this year's proportion to the normal cost, the payroll and members' contributions.
func spreadValues(v *ledger.Valuation) {
	benefits, pay, members := "liability.present_value", "census.future_pay", "normal_cost.future_member"
	payroll := liability.ComingPayroll(v)
	switch revalued := v.Owns("liability.total"); {
	case v.IsProjected():
		asNow := func(value *string, otherwise string) {
			if !v.Owns(figure.ID(*value)) {
				*value = otherwise
			}
		}
		asNow(&benefits, "liability.total + if(top.normal_cost.gross > 0, (top.spread.benefits - top.liability.total) * normal_cost.gross / top.normal_cost.gross, 0)")
		asNow(&members, "if(top.normal_cost.member > 0, top.normal_cost.future_member * normal_cost.member / top.normal_cost.member, 0)")
		payroll = "census.payroll * top.spread.payroll / top." + liability.ComingPayroll(v.Entity.Now)
		asNow(&pay, "spread.payroll * top.spread.future_pay / top.spread.payroll")
	case v.YearsAgo == 0 && revalued:
		for _, id := range presentValuesNeeded(v.Policy) {
			if !v.Owns(id) {
				v.Entity.Stop(v.Policy.Method.At, fmt.Sprintf("this cost method needs %s", v.ID(id)), "Add its row to liabilities.csv, as `annuary manual liabilities` describes.")
			}
		}
	}
	// The engine's future pay is discounted and allows for exits, so the coming year's must too.
	const valuedPay = "census.coming_pay_value"
	if v.Owns(valuedPay) || !v.Owns("liability.total") && v.Has(valuedPay) {
		payroll = valuedPay
	}
	if payroll == "" {
		refuseWithoutPayroll(v)
	} else {
		v.Dollars("spread.payroll", "Pay of the coming year", payroll)
	}
	v.Dollars("spread.benefits", "Present value of all benefits", benefits)
	v.Dollars("spread.future_pay", "Present value of future pay", pay)
	if deductsMembersValue(v.Policy) {
		v.Dollars("spread.future_member", "Present value of members' future contributions", members)
	}
}

func spread(v *ledger.Valuation) {
	f := v.Policy
	spreadValues(v)
	if v.IsMain() && lacksPayroll(v.Entity) {
		v.Entity.Stop(f.Method.At, "this cost method spreads the cost over future pay, and nobody is in service", "Remove [funding.method], and give the terms of [funding.amortization].")
	}
	v.Dollars("spread.future_cost", "Present value of future normal costs",
		ledger.Add("spread.benefits", "-assets.actuarial").If(!f.IsAggregate(), "-frozen.unfunded").If(deductsMembersValue(f), "-spread.future_member").String())
	rate, places := v.Formula("spread.rate", "Normal cost rate", figure.Percent, "max(0, spread.future_cost) / "+divisor(v, "spread.future_pay")), unroundedPlaces
	if f.Method.Places.Given() {
		places = whole(f.Method.Places)
		rate.Rounded(places)
	}
	rate.Places(places)
	v.Dollars("spread.cost", "Normal cost at that rate", "spread.rate * spread.payroll")
	net := liability.NetOf(f, "spread.cost")
	if deductsMembersValue(f) {
		net = strings.Replace(net, " - normal_cost.member", "", 1)
	}
	v.Dollars("spread.normal", "Employer normal cost", "max(0, "+net+")")
	if !v.IsMain() {
		return
	}
	v.Entity.WarnWhen("spread.future_pay < spread.payroll / 2", f.Method.At, "the present value of future pay is less than the coming year's pay",
		"Check census.future_pay. A plan with few members left in service needs a method that amortizes.")
	if last := v.Entity.Last(); last.Policy.Method != nil && last.Policy.Method.Name == f.Method.Name && last.Policy.Method.Members == f.Method.Members &&
		whole(f.Method.FrozenIn) != v.Year && last.Has("spread.rate") {
		v.Formula("spread.last_rate", "Normal cost rate at the last valuation", figure.Percent, last.Ref("spread.rate")).Places(places)
		v.Dollars("spread.gain", "Gain (loss) spread over future pay", "spread.last_rate * spread.future_pay - spread.future_cost")
	}
}
