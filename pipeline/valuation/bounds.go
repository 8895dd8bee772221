package valuation

import (
	"fmt"
	"strings"

	"github.com/annuary/annuary/pipeline/plan"
)

// bounds is the range outside which a setting is a slip, and no plan's choice.
type bounds struct {
	what      string
	low, high float64
	example   string
}

var (
	survivorBounds = bounds{"the survivor's share", 0, 1, `"50%"`}
	popUpBounds    = bounds{"the pop-up multiple", 1, 3, `"110%" for a rise of a tenth`}
	marriedBounds  = bounds{"the share married", 0, 1, `"80%"`}
	creditedBounds = bounds{"the interest credited", -0.5, 0.5, `"3%"`}
	colaBounds     = bounds{"the cost-of-living rate", 0, 0.25, `"2%"`}
	colaShare      = bounds{"the share of the cost-of-living rate", 0, 1, `"60%"`}
	ageBounds      = bounds{"the age", 0, lastAge, "60"}
	shareBounds    = bounds{"the share of members", 0, 1, `"30%"`}
	formsBounds    = bounds{"the sum of the shares of the forms", 1 - 1e-9, 1 + 1e-9, `forms = { life = "40%", joint = "60%" }`}
	factorBounds   = bounds{"the form's factor", 0.1, 2, `"90%"`}
	loadBounds     = bounds{"the load", -0.5, 0.5, `"2%" to add a fiftieth`}
	dropBounds     = bounds{"the number of years in DROP", 0.5, 15, "5"}
	oneTimeBounds  = bounds{"the rate of the increase", 0, 0.99, `"3%"`}
	dollarBounds   = bounds{"the yearly amount", 0, mostDollars, "12000"}
)

// excludes is false for what is no number, which has a message of its own.
func (b *bounds) excludes(x float64) bool { return x < b.low || x > b.high }

func (b *bounds) fault(x float64) (cause, remedy string) {
	return fmt.Sprintf("%s is outside %g to %g: it is %.6g", b.what, b.low, b.high, x), "Write " + b.example + ", say."
}

// limit is a bounded setting whose value is known only with a member. Few plans have any.
type limit struct {
	located
	*bounds
}

// bounded checks x, the value of f, now if it is a constant. Otherwise it returns the check to make later.
func (c *compiler) bounded(x ref, f plan.Formula, b *bounds) []limit {
	constant, known := c.Constant(x)
	if !known {
		return []limit{{located{x, c.origin(f)}, b}}
	}
	if f.Text != "" && b.excludes(constant) {
		cause, remedy := b.fault(constant)
		c.problems.Add(c.origin(f), cause, remedy)
	}
	return nil
}

// origin is where a formula's value is written: at the definition, if it only names one.
func (c *compiler) origin(f plan.Formula) plan.Position {
	if defined, ok := c.definition(strings.TrimSpace(f.Text)); ok {
		return defined.At
	}
	return f.At
}

// shareLimits bounds the shares in a benefit, for the members who are eligible.
func (c *compiler) shareLimits(form plan.Form, eligible ref, withSpouse bool, at stage) []limit {
	v, married := view{stage: at}, c.model.settings.Assumptions.Married
	limits := c.bounded(c.formula(form.Survivor, v, 0), form.Survivor, &survivorBounds)
	limits = append(limits, c.bounded(c.formula(form.PopUp, v, 1), form.PopUp, &popUpBounds)...)
	if withSpouse {
		limits = append(limits, c.bounded(c.formula(married, v, 1), married, &marriedBounds)...)
	}
	return c.among(eligible, limits)
}

// among confines checks to the members who meet a condition.
func (c *compiler) among(condition ref, limits []limit) []limit {
	for i := range limits {
		limits[i].ref = c.If(condition, limits[i].ref, c.Const(limits[i].low))
	}
	return limits
}

func (w *worker) checkLimits(limits []limit) {
	for _, l := range limits {
		v := w.Eval(l.ref)
		for i := range max(len(v.Each), 1) {
			if l.excludes(v.At(i)) {
				cause, remedy := l.fault(v.At(i))
				w.refuse(l.at, cause+" for "+w.who(i), remedy)
				return
			}
		}
	}
}

// refuse is fail for a value that is a number, so that no missing rate can be its cause.
func (w *worker) refuse(at plan.Position, cause, remedy string) {
	w.missed = lookup{}
	w.fail(at, cause, remedy)
}

// A percentage written bare is a hundred times too large, which shows against pay. The floors in
// dollars let flat amounts stand for members with little or no pay.
const (
	mostTimesPay      = 5
	pensionFloor      = 500_000
	contributionFloor = 100_000 // of the value of all future years'
	yearsPerCheck     = 10      // checking every year's pensions would slow the innermost loop

	barePercentage = `Look in the formula and its definitions for a percentage without its sign: write "2%", not 2.`
)

// checkPension refuses a pension from service that is several times the member's salary.
func (w *worker) checkPension(a *award, p *priced) {
	if p.kind != toMember && p.kind != toSurvivor {
		return
	}
	salaries := w.payYear(w.t).salary
	for i := range w.members {
		if pension, salary := p.yearly().At(i), salaries.At(i); pension > pensionFloor && pension > mostTimesPay*salary && pension < mostDollars {
			w.refuse(a.at, fmt.Sprintf("benefit %s is a pension of %.0f a year, on pay of %.0f, for %s at age %d",
				a.name, pension, salary, w.who(i), w.age+w.t), barePercentage)
			return
		}
	}
}
