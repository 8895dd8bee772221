package funding

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// A level rate reaches the target if its present value is that of the unfunded liability and of the
// normal costs until then, less the part of the liability that may stay unfunded. Benefits drop out,
// since they lower assets and liability alike. The projection gives the path of payroll, normal cost
// and liability, as target.yYEAR, and each valuation moves that path to start from its own amounts.

func pathYear(year int) figure.ID { return figure.ID(fmt.Sprintf("target.y%d", year)) }

// valuePath works back from the target to each year's present values, at the valuation's interest.
func valuePath(v *ledger.Valuation) {
	last := whole(v.Policy.Target.Year) - 1
	for year := last; year >= v.Year; year-- {
		for _, part := range []struct {
			amount, value figure.ID
			label         string
		}{{".payroll", ".future_pay", "payroll"}, {".normal_cost", ".future_cost", "the employer's normal cost"}} {
			value := ledger.Add(string(pathYear(year)+part.amount)).If(year < last, string(pathYear(year+1)+part.value)+" / (1 + assumption.interest)")
			v.Dollars(pathYear(year)+part.value, fmt.Sprintf("Value in %d of %s until the target", year, part.label), value.String())
		}
	}
}

// levelRate is the share of payroll that reaches the target, if all goes as assumed from here on.
func levelRate(v *ledger.Valuation) rateOfPay {
	f, due := v.Policy, rateOfPay{"target.rate * target.payroll", "target.rate", "target.payroll"}
	if v.YearsAgo > 0 { // its path is not kept
		return due
	}
	if !v.IsProjected() {
		if main := v.Entity.Now.Policy.Target; main == nil || whole(main.Year) < whole(f.Target.Year) {
			v.Entity.Stop(f.Target.At, "a basis can have a target only within the years of the valuation's own", "Value it in a copy of the folder.")
			return due
		}
		valuePath(v)
	}
	coming, lag := liability.ComingPayroll(v), ledger.Lag(f)
	now, paid, end := pathYear(v.Year), pathYear(v.Year+lag), pathYear(whole(f.Target.Year))
	v.Formula("target.scale", "Payroll over that of the projection", figure.Number, fmt.Sprintf("if(%s.payroll > 0, %s / %[1]s.payroll, 1)", now, coming)).Places(4)
	v.Dollars("target.payroll", paymentPayrollLabel, string(paid)+".payroll * target.scale")
	v.Dollars("target.liability", "Actuarial accrued liability projected for the target's year", fmt.Sprintf("%s.liability * liability.funding / %s.liability", end, now))
	v.Dollars("target.allowed", "Present value of the liability that may then be unfunded",
		"(1 - target.ratio) * target.liability / (1 + assumption.interest) ^ (target.year - valuation.year)")
	cost := ledger.Add("contribution.normal").Plus(v.Terms(ledger.Additions))
	v.Dollars("target.coming_cost", "Employer normal cost of the coming year", "("+cost.String()+") / contribution.interest")
	v.Dollars("target.future_cost", "Present value of the employer's normal costs until then", ledger.Under(now,
		"@.future_cost * target.scale + if(@.payroll > 0, (target.coming_cost - @.normal_cost * target.scale) * @.future_pay / @.payroll, 0)"))
	needed := ledger.Add("amortization.base", "target.future_cost", "-target.allowed")
	if outside := outsideUntilTarget(v); outside != "" {
		v.Dollars("target.outside", "Present value of contributions from other sources until then", outside)
		needed = needed.And("-target.outside")
	}
	if set := paidInLag(v); set != "" {
		needed = needed.And("-" + set)
	}
	v.Dollars("target.needed", "Present value of the contributions needed", needed.String())
	v.Dollars("target.future_pay", "Present value of the payroll that the rate is paid on",
		fmt.Sprintf("%s.future_pay * target.scale / (1 + assumption.interest) ^ %s", paid, InterestYears(f)))
	v.Ratio("target.rate", "Level rate that reaches the target", ratePlaces(f), "max(0, target.needed) / "+divisor(v, "target.future_pay"))
	return due
}
