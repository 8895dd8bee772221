package folder

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

// Settings that can be read, but hardly as they were meant. Each is a warning, and release 1.0.0 accepted most of them.

// doubtOverlays finds a basis, or last year's changes, that is no table and so changes nothing.
func (r *reader) doubtOverlays(tree *settings.Node) {
	doubt := func(n *settings.Node, name, heading string) {
		if n != nil && !n.IsTable() && !n.IsFalse() {
			r.warnings.Add(n.At, name+" is not a table, so it changes nothing", "Write its settings under the heading ["+heading+"], with single brackets.")
		}
	}
	doubt(tree.Get(priorKey), priorKey, priorKey)
	doubt(tree.Get(basisKey), basisKey, basisKey+".NAME")
	for _, name := range tree.Get(basisKey).Keys() {
		doubt(tree.Get(basisKey, name), basisKey+"."+name, basisKey+"."+name)
	}
}

// doubtLastDate finds settings of an older valuation, as prior/ holds when a folder is moved on by hand.
// A copy of this year's, changed to be last year's, may well keep its date.
func (r *reader) doubtLastDate(p *plan.Plan) {
	stated, calendar := p.Prior.Valuation, p.Valuation.Calendar()
	if years, _ := calendar.YearsSince(plan.CalendarOn(stated.Date)); stated.Date != 0 && years > calendar.Period() {
		r.warnings.Add(stated.DateAt, fmt.Sprintf("these settings are dated %s, and are taken for those of the last valuation, of %s", stated.Date, calendar.Prior().Date()),
			"Replace them with that valuation's, as annuary next does. If they are its own, correct the date.")
	}
}

// smallRate matches the keys of rates that are a few percent.
var smallRate = regexp.MustCompile(`^(growth|payroll_growth|increase|rise|fall|expense_rate)$`)

// doubtBareRates finds a percentage that has lost its sign. The reader of rates refuses one above 1,
// but must take 1 and 0.5 for fractions.
func (r *reader) doubtBareRates(table *settings.Node) {
	const largestLikely = 0.25
	for _, key := range table.Keys() {
		var rate plan.Rate
		switch n := table.Get(key); {
		case n.IsTable():
			r.doubtBareRates(n)
		case smallRate.MatchString(key) && n.Strings() == nil && settings.Bind(n, &rate) == nil && rate.Value.Abs().InexactFloat64() >= largestLikely:
			r.warnings.Add(n.At, fmt.Sprintf("%s is %s, which is read as %s%%", key, rate.Value, rate.Value.Shift(2)),
				fmt.Sprintf(`Write it with its percent sign: "%s%%", or "%s%%" if that is meant.`, rate.Value, rate.Value.Shift(2)))
		}
	}
}

// doubtLaterChanges finds a change that is dated by the fiscal year that it is paid in, say.
func (r *reader) doubtLaterChanges(p *plan.Plan) {
	year := p.Valuation.Calendar().Year()
	for _, change := range p.Funding.Changes {
		if change.Year > year {
			r.warnings.Add(change.At, fmt.Sprintf("the change %s is for %d, so this valuation does not show it", change.Name, change.Year),
				fmt.Sprintf("If this valuation is the first to reflect it, write year = %d. If not, declare it in the one that is.", year))
		}
	}
}

// doubtSharedRules finds a rule that every cost group follows, and that adds dollars or holds a figure to them.
func (r *reader) doubtSharedRules(groups []plan.CostGroup) {
	followers := map[plan.Position]int{}
	for _, group := range groups {
		for _, rule := range group.Plan.Rules {
			parsed, err := formula.Parse(rule.Formula.Text)
			if err != nil || !hasAmount(parsed) {
				continue
			}
			if followers[rule.Formula.At]++; followers[rule.Formula.At] == 2 {
				r.warnings.Add(rule.Formula.At, "the rule for "+rule.Name+" applies in each cost group, so its amount is counted once for each",
					"Give each group its own rule, under [cost_group.NAME.rules]. An amount of the whole plan's belongs under [cost_groups.rules].")
			}
		}
	}
}

// hasAmount reports whether a term or a bound of a formula is a number too large to be a year or a factor.
func hasAmount(n *formula.Node) bool {
	const leastAmount = 3000
	switch {
	case n.Op == formula.Number:
		return n.Value.Abs().IntPart() >= leastAmount
	case n.Op == formula.Call && n.Text == "if":
		return len(n.Args) > 0 && slices.ContainsFunc(n.Args[1:], hasAmount)
	case n.Op == formula.Add, n.Op == formula.Subtract, n.Op == formula.Negate, n.Op == formula.Call && slices.Contains([]string{"sum", "min", "max"}, n.Text):
		return slices.ContainsFunc(n.Args, hasAmount)
	}
	return false
}
