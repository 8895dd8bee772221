package sections

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// specialAsset values the plan's share of the lottery. The latest appraisal runs down in a straight
// line to the end of the term, and is discounted from the end of the valuation year.
func specialAsset(s *figure.Scope, f *plan.Funding) {
	if f.Lottery == nil {
		return
	}
	const yearEnd = "valuation.year + 1"
	appraisals := f.Lottery.Appraisals
	deriveDollars(s, "lottery.appraised", "Appraised value of the lottery", scheduleFormula("lottery.appraisal", appraisals, yearEnd, ""))
	deriveExact(s, "lottery.appraised_in", "Year of the appraisal", figure.Year, 0, scheduleFormula("lottery.appraisal", appraisals, yearEnd, ".year"))
	deriveExact(s, "lottery.years", "Years of lottery revenue left", figure.Years, 0, "max(0, lottery.last_year - valuation.year - 1)")
	deriveDollars(s, "lottery.depreciated", "Depreciated value at the end of the valuation year",
		"lottery.appraised * lottery.years / max(1, lottery.last_year - lottery.appraised_in)")
	deriveDollars(s, "lottery.discounted", "Value at the valuation date", "lottery.depreciated / (1 + assumption.interest)")
	deriveDollars(s, "assets.special", "Special asset value", "lottery.discounted * lottery.share")
}

// lotteryOffset is a statutory amount in the first years. After them it amortizes the special
// asset, up to a cap, and is cut while the plan is poorly funded.
func lotteryOffset(s *figure.Scope, l *plan.Lottery) {
	first := scheduleEntry("lottery.appraisal", yearsOfSchedule(l.Appraisals)[0])
	deriveDollars(s, "lottery.amortized", "Level amortization of the special asset",
		"if(lottery.years > 0, assets.special / annuity(lottery.years, assumption.interest, 0) * (1 + assumption.interest), 0)")
	deriveDollars(s, "lottery.initial", "Initial special asset value", fmt.Sprintf("round(%s / (1 + lottery.initial_interest), 0) * lottery.share", first))
	deriveExact(s, "lottery.term", "Term of the lottery contribution", figure.Years, 0, fmt.Sprintf("lottery.last_year - %s.year", first))
	deriveDollars(s, "lottery.cap", "Maximum special asset adjustment",
		"lottery.initial / annuity(lottery.term, lottery.initial_interest, 0) * (1 + lottery.initial_interest)")
	deriveDollars(s, "lottery.adjustment", "Special asset adjustment", "min(lottery.amortized, lottery.cap)")
	deriveExact(s, "lottery.percentage", "Applicable adjustment percentage", figure.Percent, 2,
		"max(0, lottery.full_percentage - lottery.cut * max(0, lottery.threshold - funded.actuarial))")
	deriveDollars(s, "lottery.offset_by_formula", "Offset by formula", "lottery.adjustment * lottery.percentage")

	offset := "lottery.offset_by_formula"
	if years := yearsOfSchedule(l.Statutory); len(years) > 0 {
		deriveExact(s, "lottery.statutory_until", "Last fiscal year with a statutory adjustment", figure.Year, 0,
			string(scheduleEntry("lottery.statutory", years[len(years)-1])+".year"))
		deriveDollars(s, "lottery.statutory", "Statutory adjustment for the fiscal year",
			scheduleFormula("lottery.statutory", l.Statutory, "contribution.fiscal_year", ""))
		deriveDollars(s, "lottery.offset_by_statute", "Offset by statute", "lottery.statutory * lottery.share")
		offset = "if(contribution.fiscal_year <= lottery.statutory_until, lottery.offset_by_statute, lottery.offset_by_formula)"
	}
	deriveDollars(s, "lottery.offset", "Lottery offset", offset)
}

// lotterySchedule shows the plan's share of each statutory adjustment.
func lotterySchedule(s *figure.Scope, l *plan.Lottery) {
	for _, year := range yearsOfSchedule(l.Statutory) {
		entry := scheduleEntry("lottery.statutory", year)
		s.Dollars(entry+".share", fmt.Sprintf("Plan's share of the adjustment for fiscal %d", year), string(entry)+" * lottery.share")
		s.List("lottery.statutory_years", figure.Item{ID: entry, Label: fmt.Sprint(year)})
	}
}
