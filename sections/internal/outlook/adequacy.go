package outlook

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const (
	lowDefaultVariation = "low_default_risk"
	reasonableVariation = "reasonable_contribution"
)

// lowDefaultRisk is the accrued liability at the yield of safe bonds, by the funding valuation's
// method. Beside imported liabilities, inputs/ may give the same system's value.
func lowDefaultRisk(e *ledger.Entity, r *plan.Risk) {
	const label = "Low-default-risk obligation measure"
	s := e.Now
	if !r.LowDefaultRate.Given() {
		if given := ledger.Recorded(s, "ldrom.liability"); given.Given() {
			e.Refuse(given.At, "the low-default-risk obligation measure is given, but not the rate that it was valued at",
				"Set low_default_rate and low_default_source under [risk], or remove this row.")
		}
		return
	}
	s.Input("ldrom.interest", "Low-default-risk discount rate", figure.Percent, r.LowDefaultRate.Number)
	s.Word("ldrom.source", r.LowDefaultSource)
	if e.Engine == nil || e.Source == plan.Imported && s.Has("ldrom.liability") {
		s.Given("ldrom.liability", label, figure.Dollars)
	} else {
		s.Valued("ldrom.liability", label, figure.Dollars, e.Engine.Variations[lowDefaultVariation].Total().Liability.Dollars(),
			"sum over members, discounted at the low-default-risk rate").Measures(s.Scope, "liability.total")
		if e.Source == plan.Imported {
			s.Word("ldrom.by_engine", "yes")
		}
	}
	s.Dollars("ldrom.excess", label+" less the actuarial accrued liability", "ldrom.liability - liability.total")
	s.Dollars("ldrom.unfunded", label+" less market value", "ldrom.liability - assets.market")
	s.Formula("ldrom.funded", "Market value over the low-default-risk obligation measure", figure.Percent, "assets.market / ldrom.liability").
		Rounded(funding.RatioPlaces(&e.Plan.Funding))
}

// reasonableContribution is the whole normal cost and a closed payment on the whole unfunded
// liability, with none of the statute's phase-ins, offsets or reserves.
func reasonableContribution(e *ledger.Entity, terms *plan.ReasonableContribution) {
	if terms == nil {
		return
	}
	const liabilityLabel, costLabel = "Actuarial accrued liability for the reasonable contribution", "Employer normal cost for the reasonable contribution"
	s := e.Now
	if terms.Method == "" || e.Engine == nil {
		s.Dollars("reasonable.liability", liabilityLabel, "liability.total")
		s.Dollars("reasonable.normal_cost", costLabel, "normal_cost.net")
	} else {
		const how = "sum over members, by the cost method of the reasonable contribution"
		total := e.Engine.Variations[reasonableVariation].Total()
		s.Valued("reasonable.liability", liabilityLabel, figure.Dollars, total.Liability.Dollars(), how).Measures(s.Scope, "liability.total")
		s.Valued("reasonable.gross_cost", "Gross normal cost for the reasonable contribution", figure.Dollars, total.NormalCost.Dollars(), how).Measures(s.Scope, "normal_cost.gross")
		s.Dollars("reasonable.normal_cost", costLabel, "normal_cost.net - normal_cost.gross + reasonable.gross_cost")
		s.Word("reasonable.method", string(terms.Method))
	}
	s.Input("reasonable.years", "Amortization period of the reasonable contribution", figure.Years, terms.Years).Places(0)
	growth := "0"
	if terms.Growth.Given() {
		s.Input("reasonable.growth", "Yearly increase in its amortization payments", figure.Percent, terms.Growth.Number)
		growth = "reasonable.growth"
	}
	s.Dollars("reasonable.unfunded", "Unfunded actuarial accrued liability for the reasonable contribution", "reasonable.liability - assets.actuarial")
	s.Formula("reasonable.factor", "Amortization factor of the reasonable contribution", figure.Number,
		fmt.Sprintf("annuity(reasonable.years, assumption.interest, %s)", growth)).Places(4)
	s.Dollars("reasonable.amortization", "Amortization in the reasonable contribution", "max(0, reasonable.unfunded) / reasonable.factor")
	s.Dollars("reasonable.contribution", "Reasonable actuarially determined contribution",
		"max(0, reasonable.normal_cost + reasonable.amortization) * contribution.interest")
	s.Dollars("reasonable.shortfall", "Reasonable contribution less that expected to be paid", "reasonable.contribution - adequacy.expected")
	questionTerms(e, terms)
}

// longestReasonable is the period beyond which model funding policies for public plans recommend none.
const longestReasonable = 25

// questionTerms holds the actuary's terms to ASOP 4, under which a payment retires the unfunded
// liability in a reasonable time, or reduces it by a reasonable amount.
func questionTerms(e *ledger.Entity, terms *plan.ReasonableContribution) {
	const remedy = "Shorten years or lower growth under [risk.reasonable_contribution], or be ready to explain these terms under ASOP 4."
	e.WarnWhen("reasonable.factor * assumption.interest > 1 + assumption.interest", terms.Years.At,
		"the reasonable contribution's payment does not cover interest, and on terms that start afresh each year it never will", remedy)
	e.WarnWhen(fmt.Sprintf("reasonable.years > %d", longestReasonable), terms.Years.At,
		fmt.Sprintf("the reasonable contribution's period of %s years is longer than %d", terms.Years.Value, longestReasonable), remedy)
}

// treadWater sets what the fund expects to receive against what would hold the unfunded liability level.
func treadWater(s *ledger.Valuation) {
	s.Dollars("adequacy.expected", "Contribution expected to be paid", ledger.Add("contribution.appropriation").Plus(s.Terms(ledger.Offsets)).String())
	s.Dollars("adequacy.normal_cost", "Employer normal cost, at the date of payment", "normal_cost.net * contribution.interest")
	s.Dollars("adequacy.interest", "A year's interest on the unfunded liability, at the date of payment",
		"max(0, liability.unfunded) * assumption.interest / (1 + assumption.interest) * contribution.interest")
	s.Dollars("adequacy.needed", "Contribution that holds the unfunded liability level", "adequacy.normal_cost + adequacy.interest")
	s.Dollars("adequacy.margin", "Contribution beyond normal cost and interest", "adequacy.expected - adequacy.needed")
}

// adequacy also asks how long this year's payment would take, if it went on.
func adequacy(e *ledger.Entity) {
	s, f := e.Now, &e.Plan.Funding
	treadWater(s)
	s.Dollars("adequacy.unrecognized", "Investment losses (gains) that the unfunded liability does not yet hold", "assets.actuarial - assets.market")
	growth := funding.AmortizationGrowth(f)
	if f.FixedRate != nil {
		growth = "fixed.growth"
	}
	s.Formula("adequacy.growth", "Yearly increase in the payment on the unfunded liability", figure.Percent, growth)
	s.Dollars("adequacy.payment", "Payment on the unfunded liability, at the valuation date", "(adequacy.expected - adequacy.normal_cost) / contribution.interest")
	s.Formula("adequacy.ratio", "Present value of each such payment over the one before", figure.Number, "(1 + adequacy.growth) / (1 + assumption.interest)").Places(4)
	unfunded := "amortization.base"
	if f.Method != nil { // the normal cost above is the accrued liability's, and so must this be
		unfunded = "liability.unfunded"
	}
	s.Formula("adequacy.pays_off", "Whether that payment ever pays off the unfunded liability (1 if so)", figure.Count,
		fmt.Sprintf("if(%s <= 0 or adequacy.payment > max(0, %[1]s * (1 - adequacy.ratio)), 1, 0)", unfunded))
	s.Formula("adequacy.years", "Years that payment takes to pay off the unfunded liability", figure.Years,
		"if("+unfunded+" <= 0, 0, "+funding.PeriodFormula(unfunded, "max(0, adequacy.payment)", "adequacy.ratio")+")")
}
