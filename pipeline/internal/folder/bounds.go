package folder

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Bounds that no real policy comes near.
const (
	longestPeriod = 100
	earliestYear  = 1900
	latestYear    = 2300
)

// policyCheck finds what a table of settings lacks or cannot mean.
type policyCheck struct {
	problems *diag.List
	bases    []string
	year     int
}

func (c policyCheck) refuse(at diag.Position, cause, remedy string) {
	if at.File == "" {
		at.File = MainFile
	}
	c.problems.Add(at, cause, remedy)
}

func (c policyCheck) within(n plan.Number, what string, least, most float64) {
	if value := n.Float(); n.Given() && (value < least || value > most) {
		c.refuse(n.At, fmt.Sprintf("%s is %s", what, n.Value), fmt.Sprintf("Write a number from %g to %g.", least, most))
	}
}

func (c policyCheck) whole(n plan.Number, what string, least, most float64) {
	if !n.Value.IsInteger() {
		c.refuse(n.At, fmt.Sprintf("%s is %s", what, n.Value), "Write a whole number.")
		return
	}
	c.within(n, what, least, most)
}

func (c policyCheck) share(r plan.Rate, what string) {
	if value := r.Float(); value < 0 || value > 1 {
		c.refuse(r.At, fmt.Sprintf("%s is %s%%", what, r.Value.Shift(2)), "Write a share from 0% to 100%.")
	}
}

func (c policyCheck) rateWithin(r plan.Rate, what string, least, most float64) {
	if percent := r.Value.Shift(2); r.Given() && (percent.InexactFloat64() < least || percent.InexactFloat64() > most) {
		c.refuse(r.At, fmt.Sprintf("%s is %s%%", what, percent), fmt.Sprintf("Write a rate from %g%% to %g%%.", least, most))
	}
}

func wholeBetween(n plan.Number, least, most int) bool {
	return n.Value.IsInteger() && n.Float() >= float64(least) && n.Float() <= float64(most)
}
