package diff

import (
	"fmt"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// doubt is a move that is hard to believe, given the others. It is a question for the reviewer, and no finding of error.
type doubt struct {
	Figure figure.ID `json:"figure"`
	Text   string    `json:"text"`
}

// proportion is an amount that should keep in step with another.
type proportion struct {
	amount, per []figure.ID // each is a sum
	name, of    string
	// least and most bound the relative change in the proportion, between drafts or over a year.
	least, most float64
	valued      bool // the assumptions and provisions bear on it
}

var (
	pensionsInPay = []figure.ID{"census.retired.benefit", "census.disabled.benefit", "census.beneficiary.benefit"}
	pensioners    = []figure.ID{"census.retired.count", "census.disabled.count", "census.beneficiary.count"}
	proportions   = []proportion{
		{[]figure.ID{"liability.in_pay"}, pensionsInPay, "the liability for members in pay", "their pensions", -0.05, 0.05, true},
		{[]figure.ID{"liability.active"}, []figure.ID{payrollID}, "the liability for active members", "payroll", -0.10, 0.10, true},
		{[]figure.ID{"normal_cost.gross"}, []figure.ID{payrollID}, "the normal cost", "payroll", -0.07, 0.07, true},
		{[]figure.ID{payrollID}, []figure.ID{"census.active.count"}, "payroll", "the number of active members", -0.04, 0.10, false},
		{pensionsInPay, pensioners, "the total of pensions in pay", "the number of pensioners", -0.03, 0.10, false},
		{[]figure.ID{"statement.benefits"}, pensionsInPay, "the fund's payment of pensions", "the census's pensions", -0.15, 0.15, false},
	}
)

const (
	// A cut in the interest rate raises a liability or a normal cost by its duration, which lies between these.
	shortestDuration, longestDuration = 4.0, 30.0
	// largestGain is the demographic gain or loss of a year that needs no explaining, as a share of the liability.
	largestGain = 0.03
)

// findDoubts looks at each cost group, or else the plan, between two drafts or from one valuation to the next.
func (c *Comparison) findDoubts() []doubt {
	if !c.sameDate() && !Follows(c.old, c.new) || len(c.old.Scopes)+len(c.old.Settings) == 0 || len(c.new.Scopes)+len(c.new.Settings) == 0 {
		return nil
	}
	var doubts []doubt
	for _, group := range funded(c.new.Report) {
		d := doubter{Comparison: c, group: group}
		if rate, ok := c.pair(figure.InGroup(group, interestID)).amount(); ok {
			d.cut = -rate.InexactFloat64()
		}
		changed := slices.Concat(keysChanged(c.old.Report, c.new.Report, group, ofProvisions), keysChanged(c.old.Report, c.new.Report, group, ofAssumptions))
		d.revalued = slices.ContainsFunc(changed, func(key string) bool { return key != interestKey }) ||
			slices.Contains(keysChanged(c.old.Report, c.new.Report, group, ofMethods), costMethodKey)
		// Imported liabilities may have changed for reasons that the settings do not show.
		if stated, _ := d.sum(c.new.Report, "experience.effect_of_changes"); !c.sameDate() && stated != 0 && (d.cut == 0 || c.new.Liabilities != "engine") {
			d.revalued = true
		}
		d.interest()
		d.gain()
		for _, p := range proportions {
			d.proportion(p)
		}
		doubts = append(doubts, d.found...)
	}
	return doubts
}

type doubter struct {
	*Comparison
	group    string
	cut      float64 // in the interest rate
	revalued bool    // something other than that rate may have moved the liabilities
	found    []doubt
}

func (d *doubter) add(id figure.ID, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if d.group != "" {
		text = "In the cost group " + d.group + ", " + text
	} else {
		text = english.Capital(text)
	}
	d.found = append(d.found, doubt{figure.InGroup(d.group, id), text})
}

// sum is false when the report has none of the figures.
func (d *doubter) sum(r *figurefile.Report, ids ...figure.ID) (total float64, found bool) {
	for _, id := range ids {
		if f := r.Figure(figure.InGroup(d.group, id)); f != nil && !f.NA {
			total, found = total+f.Value.InexactFloat64(), true
		}
	}
	return total, found
}

// growth is a sum's relative change, and false unless it is above zero in the old report and there in the new.
func (d *doubter) growth(ids ...figure.ID) (float64, bool) {
	old, _ := d.sum(d.old.Report, ids...)
	new, ok := d.sum(d.new.Report, ids...)
	return new/old - 1, ok && old > 0
}

func moved(by float64) string {
	switch {
	case math.Abs(by) < 0.0005:
		return "did not move"
	case by > 0:
		return fmt.Sprintf("rose %.1f%%", 100*by)
	}
	return fmt.Sprintf("fell %.1f%%", -100*by)
}

func (d *doubter) rateMoved() string {
	return map[bool]string{true: "the interest rate was cut", false: "the interest rate was raised"}[d.cut > 0]
}

// interest finds a new rate that the liability does not answer to, as when an import was not renewed.
func (d *doubter) interest() {
	if d.cut == 0 || d.revalued {
		return
	}
	if d.sameDate() {
		if growth, ok := d.growth(liabilityID); ok && growth*d.cut <= 0 {
			d.add(liabilityID, "%s, yet the accrued liability %s.", d.rateMoved(), moved(growth))
		}
	} else if effect, ok := d.sum(d.new.Report, "experience.effect_of_changes"); ok && effect*d.cut <= 0 {
		d.add(liabilityID, "%s, yet the report shows no such effect on the liability.", d.rateMoved())
	}
}

func (d *doubter) gain() {
	gain, ok := d.sum(d.new.Report, "experience.gain")
	onAssets, _ := d.sum(d.new.Report, investmentSource, expenseSource)
	liability, _ := d.sum(d.new.Report, liabilityID)
	if share := (gain - onAssets) / liability; !d.sameDate() && ok && liability > 0 && math.Abs(share) > largestGain*float64(d.new.period()) {
		d.add("experience.gain", "the demographic %s is %.1f%% of the accrued liability.", map[bool]string{true: "gain", false: "loss"}[share > 0], 100*math.Abs(share))
	}
}

func (d *doubter) proportion(p proportion) {
	amount, ok := d.growth(p.amount...)
	per, known := d.growth(p.per...)
	if !ok || !known || per <= -1 || p.valued && d.revalued {
		return
	}
	years := float64(max(1, yearsBetween(d.old, d.new)))
	least, most, because := float64(p.least*years), float64(p.most*years), ""
	switch {
	case !p.valued:
	case d.cut != 0:
		short, long := math.Expm1(shortestDuration*d.cut), math.Expm1(longestDuration*d.cut)
		least, most, because = least+min(short, long), most+max(short, long), " and "+d.rateMoved()
	default:
		because = ", on the same assumptions and provisions"
	}
	if change := (1+amount)/(1+per) - 1; change < least || change > most {
		d.add(p.amount[0], "%s %s while %s %s%s.", p.name, moved(amount), p.of, moved(per), because)
	}
}
