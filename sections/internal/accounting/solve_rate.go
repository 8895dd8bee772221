package accounting

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// rateTrials settles a smooth present value to far below a hundredth of a percent.
const rateTrials = 8

// solveRate finds the rate at which gap is zero, by the secant method from two first guesses. Each
// trial is a figure, so the workbook solves it again when an input changes. gap gives the formula
// for one trial, and may define figures of its own under that trial's stem.
func solveRate(s *ledger.Valuation, stem figure.ID, label, first, second string, gap func(trial, rate figure.ID) string) figure.ID {
	trial := func(n int) figure.ID { return figure.ID(fmt.Sprintf("%s.trial%d", stem, n)) }
	for n := 1; ; n++ {
		rate := first
		if n == 2 {
			rate = second
		} else if n > 2 {
			// Once the gap has closed, a further step would divide one rounding error by another.
			rate = fmt.Sprintf("if(abs(%[1]s.gap - %[2]s.gap) < 0.000000001, %[1]s.rate, %[1]s.rate - %[1]s.gap * (%[1]s.rate - %[2]s.rate) / (%[1]s.gap - %[2]s.gap))",
				trial(n-1), trial(n-2))
		}
		s.Formula(trial(n)+".rate", fmt.Sprintf("%s: trial %d", label, n), figure.Percent, rate).Places(4)
		if n == rateTrials {
			return trial(n) + ".rate"
		}
		s.Formula(trial(n)+".gap", fmt.Sprintf("%s: gap at trial %d", label, n), figure.Number, gap(trial(n), trial(n)+".rate")).Places(6)
	}
}
