package accounting

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// moneyWeightedReturn is the one rate that carries the opening position and each month's cash flow,
// taken at the month's middle, to the closing position.
func moneyWeightedReturn(e *ledger.Entity) {
	const months = 12
	s := e.Now
	var flows []figure.ID
	for month := 1; month <= months; month++ {
		flows = append(flows, figure.ID(fmt.Sprintf("gasb67.flow.m%d", month)))
	}
	monthly := len(s.Present(flows...)) > 0
	if monthly {
		for i, id := range flows {
			s.Given(id, fmt.Sprintf("Net external cash flow in month %d", i+1), figure.Dollars)
		}
		s.Check("monthly_flows", "The months' cash flows add to the year's", figure.Dollars, figure.Sum(flows...), "gasb67.cash_flow",
			"Compare gasb67.flow.m1 to m12 in inputs/ with the statement.")
		s.Word("gasb67.flow.timing", "monthly")
	}
	grown := func(_, rate figure.ID) string {
		sum := ledger.Add(fmt.Sprintf("gasb67.opening_position * (1 + %s)", rate)).If(!monthly, fmt.Sprintf("gasb67.cash_flow * (1 + %s) ^ 0.5", rate))
		for i, id := range flows {
			sum = sum.If(monthly, fmt.Sprintf("%s * (1 + %s) ^ (%g / %d)", id, rate, float64(months-i)-0.5, months))
		}
		return fmt.Sprintf("(%s) / gasb67.position - 1", sum)
	}
	rate := solveRate(s, "gasb67.return", "Money-weighted return", "0", "0.1", grown)
	s.Formula("gasb67.return", "Money-weighted rate of return", figure.Percent, string(rate)).Rounded(2)
}
