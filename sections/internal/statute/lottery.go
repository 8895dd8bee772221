package statute

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// lotteryAsset counts the plan's share of an enterprise that was contributed to it for a term.
var lotteryAsset = &ledger.Mechanism{
	Set:      hasLottery,
	Recorded: "assets.special",
	AsOf: func(f *plan.Funding, calendar plan.Calendar) {
		if ledger.ScheduleYears(f.Lottery.Appraisals)[0] > calendar.FiscalYear(1) {
			f.Lottery = nil
		}
	},
	Inputs: lotteryInputs,
	At:     ledger.Steps{ledger.AssetsValued: specialAsset, ledger.FundedStatusKnown: statusWithoutLottery},
	Terms:  ledger.Terms{ledger.SpecialAssets: ledger.Always(ledger.Term{Amount: "assets.special"})},
}

// lotteryOffset takes the enterprise's revenue off the contribution.
var lotteryOffset = &ledger.Mechanism{
	Set:      hasLottery,
	Recorded: "lottery.offset",
	At:       ledger.Steps{ledger.Amortized: offsetByLottery},
	Terms:    ledger.Terms{ledger.Offsets: ledger.Always(ledger.Term{Key: "lottery", Label: "Lottery revenue", Amount: "lottery.offset"})},
}

// lotteryRevenue counts that revenue as paid in the record of contributions, whatever today's policy.
var lotteryRevenue = &ledger.Mechanism{
	Set:      func(*plan.Funding) bool { return true },
	Recorded: "contribution.gross",
	Amends: ledger.Amendments{"history.paid": func(v *ledger.Valuation, builtin string) string {
		if revenue := v.Present("lottery.revenue", "lottery.offset"); len(revenue) > 0 {
			v.Dollars("history.lottery", "Lottery revenue", string(revenue[0]))
		}
		return figure.Sum(v.Present(figure.ID(builtin), "history.lottery")...)
	}},
}

// LotterySchedule shows the plan's share of each statutory adjustment.
var LotterySchedule = &ledger.Part{
	Name:    "the lottery's statutory adjustments",
	Applies: func(e *ledger.Entity) bool { return hasLottery(e.Now.Policy) },
	Define:  func(e *ledger.Entity) { lotterySchedule(e.Now) },
}

func hasLottery(f *plan.Funding) bool { return f.Lottery != nil }

func lotteryInputs(p *ledger.PolicyInputs, f *plan.Funding) {
	l := f.Lottery
	p.Rate("lottery.share", "Plan's share of the lottery", l.Share)
	p.Add("lottery.last_year", "Last fiscal year of lottery revenue", figure.Year, 0, l.LastYear)
	p.Rate("lottery.initial_interest", "Interest rate at the lottery's first valuation", l.InitialInterest)
	p.Rate("lottery.full_percentage", "Adjustment percentage", l.Adjustment)
	p.Add("lottery.threshold", "Funded ratio below which the adjustment is cut", figure.Percent, 0, l.Threshold.Number)
	p.Add("lottery.cut", "Cut for each point below that funded ratio", figure.Number, 0, l.Cut)
	p.Schedule("lottery.appraisal", "Appraised value of the lottery at June 30", figure.Dollars, l.Appraisals)
	p.Schedule("lottery.statutory", "Statutory adjustment for the fiscal year", figure.Dollars, l.Statutory)
}

// specialAsset values the plan's share of the lottery. The latest appraisal runs down in a straight
// line to the end of the term, and is discounted from the end of the valuation year.
func specialAsset(s *ledger.Valuation) {
	yearEnd := s.Entity.FiscalYearFormula(1)
	appraisals := s.Policy.Lottery.Appraisals
	s.Dollars("lottery.appraised", "Appraised value of the lottery", ledger.ScheduleFormula("lottery.appraisal", appraisals, yearEnd, ""))
	s.Formula("lottery.appraised_in", "Year of the appraisal", figure.Year, ledger.ScheduleFormula("lottery.appraisal", appraisals, yearEnd, ".year")).Places(0)
	s.Formula("lottery.years", "Years of lottery revenue left", figure.Years, "max(0, lottery.last_year - "+s.Entity.FiscalYearFormula(0)+" - 1)").Places(0)
	s.Dollars("lottery.depreciated", "Depreciated value at the end of the valuation year",
		"lottery.appraised * lottery.years / max(1, lottery.last_year - lottery.appraised_in)")
	s.Dollars("lottery.discounted", "Value at the valuation date", "lottery.depreciated / (1 + assumption.interest)")
	s.Dollars("assets.special", "Special asset value", "lottery.discounted * lottery.share")
}

func statusWithoutLottery(s *ledger.Valuation) {
	s.Dollars("liability.unfunded_special", "Unfunded actuarial accrued liability after the special asset", "liability.total - assets.with_special")
	s.Ratio("funded.without_special", "Funded ratio without the special asset", funding.RatioPlaces(s.Policy), "assets.actuarial / liability.total")
}

// offsetByLottery is a statutory amount in the first years. After them it amortizes the special
// asset, up to a cap, and is cut while the plan is poorly funded.
func offsetByLottery(s *ledger.Valuation) {
	l := s.Policy.Lottery
	first := ledger.ScheduleEntry("lottery.appraisal", ledger.ScheduleYears(l.Appraisals)[0])
	s.Dollars("lottery.amortized", "Level amortization of the special asset",
		"if(lottery.years > 0, assets.special / annuity(lottery.years, assumption.interest, 0) * (1 + assumption.interest), 0)")
	s.Dollars("lottery.initial", "Initial special asset value", fmt.Sprintf("round(%s / (1 + lottery.initial_interest), 0) * lottery.share", first))
	s.Formula("lottery.term", "Term of the lottery contribution", figure.Years, fmt.Sprintf("lottery.last_year - %s.year", first)).Places(0)
	s.Dollars("lottery.cap", "Maximum special asset adjustment",
		"lottery.initial / annuity(lottery.term, lottery.initial_interest, 0) * (1 + lottery.initial_interest)")
	s.Dollars("lottery.adjustment", "Special asset adjustment", "min(lottery.amortized, lottery.cap)")
	s.Formula("lottery.percentage", "Applicable adjustment percentage", figure.Percent,
		"max(0, lottery.full_percentage - lottery.cut * max(0, lottery.threshold - funded.actuarial))").Places(2)
	s.Dollars("lottery.offset_by_formula", "Offset by formula", "lottery.adjustment * lottery.percentage")

	offset := "lottery.offset_by_formula"
	if years := ledger.ScheduleYears(l.Statutory); len(years) > 0 {
		s.Formula("lottery.statutory_until", "Last fiscal year with a statutory adjustment", figure.Year,
			string(ledger.ScheduleEntry("lottery.statutory", years[len(years)-1])+".year")).Places(0)
		s.Dollars("lottery.statutory", "Statutory adjustment for the fiscal year",
			ledger.ScheduleFormula("lottery.statutory", l.Statutory, "contribution.fiscal_year", ""))
		s.Dollars("lottery.offset_by_statute", "Offset by statute", "lottery.statutory * lottery.share")
		offset = "if(contribution.fiscal_year <= lottery.statutory_until, lottery.offset_by_statute, lottery.offset_by_formula)"
	}
	s.Dollars("lottery.offset", "Lottery offset", offset)
}

func lotterySchedule(s *ledger.Valuation) {
	for _, year := range ledger.ScheduleYears(s.Policy.Lottery.Statutory) {
		entry := ledger.ScheduleEntry("lottery.statutory", year)
		s.Dollars(entry+".share", fmt.Sprintf("Plan's share of the adjustment for fiscal %d", year), string(entry)+" * lottery.share")
		s.List("lottery.statutory_years", figure.Item{ID: entry, Label: fmt.Sprint(year)})
	}
}
