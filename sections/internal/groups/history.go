package groups

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// History finds what the whole plan's history carries forward and its groups' does not. A group reads
// only its own rows, so after a split or a merger it would start those things afresh.
func History(more ...Carried) *ledger.Part {
	check := func(e *ledger.Entity) { checkHistory(e, slices.Concat(carriedForward, more)) }
	return &ledger.Part{Name: "the check on the cost groups' history", Of: ledger.ThePlan, Applies: hasGroups, Define: check}
}

// Carried is something that a calculation takes up from earlier years, and can go without. What it
// cannot go without is asked for by the part that needs it.
type Carried struct {
	what string
	ids  *regexp.Regexp
	// years is how far back a group reads it, and 0 if its policy does not.
	years func(group *ledger.Entity) int
	// funds is set where it moves the contribution, so that a build may not go on without it.
	funds bool
	// reported is set where the group's own calculation names the years that it lacks.
	reported bool
	// orElse is a way out, beside giving the rows or removing them.
	orElse string
}

// LastYears is last year's figures of some ids, which set the contribution of a plan that meets the condition.
func LastYears(what, pattern string, condition func(*plan.Plan) bool) Carried {
	return Carried{what: what, ids: ids(pattern), years: valuationsIf(1, condition), funds: true}
}

func ids(pattern string) *regexp.Regexp { return regexp.MustCompile("^(" + pattern + ")$") }

// valuationsIf is that many valuations, in years, for a group that meets the condition.
func valuationsIf(n int, condition func(p *plan.Plan) bool) func(*ledger.Entity) int {
	return func(group *ledger.Entity) int {
		if condition(group.Plan) {
			return n * group.Period()
		}
		return 0
	}
}

func rollsLayers(p *plan.Plan) bool {
	l, year := p.Funding.Layers, int64(p.Valuation.Calendar().Year())
	return l != nil && l.AsOf.Value.IntPart() != year && l.FreshStartIn.Value.IntPart() != year
}

func smoothsItself(p *plan.Plan) bool {
	return assets.Smooths(&p.Funding) && p.Funding.Assets.Method != plan.SharedValue
}

func yearsOfGains(group *ledger.Entity) int {
	if method := group.Plan.Funding.Assets; method.Method == "deferred" {
		return int(method.Years.Value.IntPart()) - 2 // this year's gain is one, and the oldest is now recognized
	}
	return 0
}

const (
	recordOfPayment = 4  // earlier years that the depletion test judges the employer by
	oldestDeferral  = 40 // beyond any average remaining service life
)

var carriedForward = []Carried{
	{what: "amortization layers", ids: ids(`layer\..*\.(balance|years|first)`), years: valuationsIf(1, rollsLayers), funds: true,
		orElse: " To replace the layers with one, set fresh_start_in under [funding.layers]."},
	{what: "payments already set for the lag", ids: ids(`layer\..*\.(due|payment\.y\d+)`), funds: true,
		years: valuationsIf(1, func(p *plan.Plan) bool { return rollsLayers(p) && p.Funding.LayerLag() > 0 })},
	{what: "investment gains that are still deferred", ids: ids(`assets\.market_gain`), years: yearsOfGains, funds: true},
	{what: "bases of deferred investment gains", ids: ids(`assets\.deferred\.y\d+`), funds: true,
		years: valuationsIf(1, func(p *plan.Plan) bool { return p.Funding.Assets.Method == "expected_actuarial" })},
	{what: "restart of the actuarial value", ids: ids(`assets\.restarted`), years: valuationsIf(1, smoothsItself), funds: true},
	{what: "contributions receivable", ids: ids(`assets\.receivable(\.due)?`), funds: true,
		years: valuationsIf(1, func(p *plan.Plan) bool { return len(p.Prior.Funding.Receivables) > 0 })},
	// Last year's payment and schedule are worked out again from the year before's.
	{what: "amortization payment that sets the period", ids: ids(`contribution\.amortization`), funds: true,
		years: valuationsIf(2, func(p *plan.Plan) bool {
			return p.Funding.Amortization.ClosedFrom.Given() && p.Funding.Amortization.Longest.Given()
		})},
	{what: "end of the schedule of payments", ids: ids(`schedule\.ended`), funds: true,
		years: valuationsIf(2, func(p *plan.Plan) bool { return p.Funding.Schedule != nil })},
	{what: "rate that the limits start from", ids: ids(`contribution\.due_rate|fixed\.rate`), funds: true,
		years: valuationsIf(1, func(p *plan.Plan) bool {
			l := p.Funding.RateLimits
			return l != nil && (l.Rise.Given() || l.Fall.Given())
		})},
	{what: "amount left unappropriated", ids: ids(`appropriation\.unpaid`),
		years: valuationsIf(1, func(p *plan.Plan) bool { return p.Funding.Appropriation != nil })},
	{what: "last GASB 67 results", ids: ids(`gasb67\.(liability|discount_rate|payroll)`), years: valuationsIf(1, hasGASB67)},
	{what: "record of contributions that the depletion test reads", ids: ids(`gasb67\.(employer|determined)`),
		years: func(group *ledger.Entity) int {
			return min(recordOfPayment, valuationsIf(recordOfPayment, hasGASB67)(group))
		}},
	{what: "GASB 68 deferrals", ids: ids(`gasb68\.(experience|assumptions|investment)\.amount`), reported: true,
		years: valuationsIf(oldestDeferral, func(p *plan.Plan) bool { return p.Accounting.GASB68 != nil })},
}

func hasGASB67(p *plan.Plan) bool { return p.Accounting.GASB67 != nil }

func checkHistory(e *ledger.Entity, all []Carried) {
	for _, c := range all {
		reach := 0
		for _, group := range e.Groups {
			reach = max(reach, c.years(group))
		}
		var left, unequal []plan.Entry
		for _, row := range e.Plan.Entries {
			id := figure.ID(row.Figure)
			if row.YearsAgo == 0 || row.YearsAgo > reach || !c.ids.MatchString(row.Figure) || e.Year(row.YearsAgo).Ruled(id) {
				continue
			}
			switch held := heldByGroups(e, row); {
			case held.agrees(row), c.reported && len(held.values) == 0:
			case held.recorded:
				unequal = append(unequal, row)
			default:
				left = append(left, row)
			}
		}
		if len(left) > 0 {
			report := e.Book.Warn
			if c.funds {
				report = e.Refuse
			}
			report(left[0].At, fmt.Sprintf("the cost groups go without the plan's %s, since history gives no group %s", c.what, nameRows(e, left)),
				"Give each group its own rows, in a table with a column cost_group: its share of an amount, and the same period or rate. If the plan's rows no longer apply, remove them."+c.orElse)
		}
		if len(unequal) > 0 {
			first := unequal[0]
			e.Book.Warn(first.At, fmt.Sprintf("the cost groups' history does not add up to the plan's %s, and theirs is used: %s", c.what, nameRows(e, unequal)),
				fmt.Sprintf("On this line the plan has %s, and the groups have %s. Give every group its share. If a group was restated or has left the plan, correct or remove the plan's rows.",
					first.Value.Round(0), heldByGroups(e, first).total().Round(0)))
		}
	}
}

// holdings are the groups' values of one of the plan's rows: from their history, or else as calculated.
type holdings struct {
	values            []decimal.Decimal
	recorded, dollars bool
}

// notAmounts are those of the carried figures that do not add up over groups.
var notAmounts = ids(`.*\.(years|first|ended|rate|due_rate|discount_rate)`)

func heldByGroups(e *ledger.Entity, row plan.Entry) holdings {
	h := holdings{dollars: !notAmounts.MatchString(row.Figure)}
	name := figure.ID(row.Figure)
	for _, group := range e.Groups {
		if own, id := ledger.RecordedIn(group.Plan, row.YearsAgo, name), figure.InYear(row.YearsAgo, name); own.Given() {
			h.values, h.recorded = append(h.values, own.Value), true
		} else if group.Book.Defines(id) {
			if f := group.Book.Figure(id); f != nil {
				h.values = append(h.values, f.Value)
			}
		}
	}
	return h
}

func (h holdings) total() decimal.Decimal { return decimal.Sum(decimal.Zero, h.values...) }

// agrees allows each share of an amount to have been rounded, and a group to record a period or a rate of its own.
func (h holdings) agrees(row plan.Entry) bool {
	if h.dollars {
		return h.total().Sub(row.Value).Abs().LessThanOrEqual(decimal.Max(decimal.NewFromInt(int64(len(h.values))), row.Value.Abs().Shift(-4)))
	}
	differs := func(value decimal.Decimal) bool { return !value.Equal(row.Value) }
	return h.recorded || (len(h.values) > 0 || row.Value.IsZero()) && !slices.ContainsFunc(h.values, differs)
}

// nameRows lists ids with their years: assets.market_gain for 2024 to 2026.
func nameRows(e *ledger.Entity, rows []plan.Entry) string {
	const mostNamed = 4
	var names []string
	years := map[string][]int{}
	for _, row := range rows {
		if years[row.Figure] == nil {
			names = append(names, row.Figure)
		}
		years[row.Figure] = append(years[row.Figure], e.Now.Year-row.YearsAgo)
	}
	for i, name := range names {
		names[i] += " for " + ledger.InRuns(years[name])
	}
	if more := len(names) - mostNamed + 1; more > 1 {
		names = append(names[:mostNamed-1], fmt.Sprintf("%d more ids", more))
	}
	return english.Series(names, "and")
}
