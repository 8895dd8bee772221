package accounting

import (
	"fmt"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// deferralSource is a kind of change that enters pension expense over several years. Its amounts are
// positive when they raise the expense.
type deferralSource struct {
	id, period             figure.ID
	caption                string // as GASB 68 words it
	label, inWords, amount string
	// estimate stands in for the amount of an earlier year that kept no accounts.
	estimate string
	netted   bool // outflows and inflows of different years are shown as one
}

var deferralSources = []deferralSource{
	{id: "gasb68.experience", period: "gasb68.service_life", label: "Experience", caption: experienceLabel, inWords: "experience gains and losses", amount: "gasb67.experience"},
	{id: "gasb68.assumptions", period: "gasb68.service_life", label: assumptionChangesLabel, caption: assumptionChangesLabel, inWords: "changes of assumptions", amount: "gasb67.assumption_changes"},
	{
		id: "gasb68.investment", period: "gasb68.investment_years", label: "Investment earnings", inWords: "investment gains and losses",
		caption: "Net difference between projected and actual earnings on pension plan investments",
		amount:  "gasb68.projected_earnings - gasb67.income", estimate: "-assets.market_gain", netted: true,
	},
}

func (source deferralSource) layer(yearsAgo int) figure.ID {
	return figure.ID(fmt.Sprintf("%s.layer%d", source.id, yearsAgo))
}

// deferralLayer names one year's amount, and the period over which it is recognized.
type deferralLayer struct {
	yearsAgo       int
	amount, period figure.ID
	empty          bool
}

func (source deferralSource) withNewLayer(earlier []deferralLayer) []deferralLayer {
	return append([]deferralLayer{{amount: source.id + ".amount", period: source.period}}, earlier...)
}

// deferrals makes a layer of each year's amount that is not yet fully recognized. A layer's balance
// follows from its amount and period alone, so history need hold nothing else.
func deferrals(s *ledger.Valuation, source deferralSource, earlier []deferralLayer) {
	var layers []figure.ID
	var outflows, inflows ledger.Addends
	future := make([]ledger.Addends, runOffYears)
	for _, layer := range source.withNewLayer(earlier) {
		yearsAgo, amount, period := layer.yearsAgo, layer.amount, layer.period
		balance := func(yearsRecognized int) string {
			if yearsRecognized == 0 {
				return string(amount)
			}
			return fmt.Sprintf("round(%s * max(%s - %d, 0) / %[2]s, 0)", amount, period, yearsRecognized)
		}
		id := source.layer(yearsAgo)
		label := fmt.Sprintf("%s of %d", source.label, accountsOf(s).FiscalYear(-yearsAgo))
		layers = append(layers, id)
		if !layer.empty {
			s.List(source.id+".layers", figure.Item{ID: id, Label: strconv.Itoa(accountsOf(s).FiscalYear(-yearsAgo))})
		}
		s.Dollars(id+".amount", label+": first amount", string(amount))
		s.Formula(id+".period", label+": period", figure.Years, string(period)).Places(2)
		s.Dollars(id+".before", label+": before this year's recognition", balance(yearsAgo))
		s.Dollars(id+".balance", label+": still deferred", balance(yearsAgo+1))
		s.Dollars(id+".recognized", label+": recognized in the year", ledger.Under(id, "@.before - @.balance"))
		outflows, inflows = append(outflows, ledger.Under(id, "max(@.balance, 0)")), append(inflows, ledger.Under(id, "max(-@.balance, 0)"))
		for i := range future {
			future[i] = append(future[i], balance(yearsAgo+i+2))
		}
	}
	line := func(suffix figure.ID, label, formula string) {
		s.Dollars(source.id+suffix, source.label+": "+label, ledger.Under(source.id, formula))
	}
	line(".opening", "deferred at the start of the year", figure.Sum(ledger.Suffixed(layers[1:], ".before")...))
	line(".recognized", "recognized in the year", figure.Sum(ledger.Suffixed(layers, ".recognized")...))
	line(".balance", "still deferred", figure.Sum(ledger.Suffixed(layers, ".balance")...))
	if source.netted {
		outflows, inflows = ledger.Add("max(@.balance, 0)"), ledger.Add("max(-@.balance, 0)")
	}
	line(".outflows", "deferred outflows", outflows.String())
	line(".inflows", "deferred inflows", inflows.String())
	before := "@.balance"
	for i, balances := range future {
		left := figure.ID(fmt.Sprintf(".left.y%d", i+1))
		line(left, fmt.Sprintf("still deferred after future year %d", i+1), balances.String())
		line(figure.ID(fmt.Sprintf(".future.y%d", i+1)), fmt.Sprintf("recognized in future year %d", i+1), before+" - @"+string(left))
		before = "@" + string(left)
	}
	line(".future.later", "recognized after that", before)
}
