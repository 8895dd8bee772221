// Package liability turns a valuation of the members, imported or from the engine, into accrued
// liabilities and normal costs.
package liability

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Accrued defines this year's liabilities and gross normal cost.
var Accrued = &ledger.Part{
	Name:      "the accrued liability",
	Gives:     []figure.ID{"liability.total", "normal_cost.gross", "normal_cost.member"},
	Headlines: []ledger.Headline{{Rank: 4, ID: "liability.total", Label: "Accrued liability"}},
	Define: func(e *ledger.Entity) {
		if !e.Now.Supplied(ValuationPayroll, "Valuation payroll") && e.Now.Ruled(ValuationPayroll) {
			ComingPayroll(e.Now)
		}
		Define(e.Now, Lines(e, 0, ""), nil, e.Source)
	},
}

// liabilityTotal is a figure that adds up lines. Imported liabilities may state it in place of
// its lines, or beside them, when the two must agree.
type liabilityTotal struct {
	name   figure.ID
	label  string
	parts  []figure.ID
	prefix string    // of further parts
	list   figure.ID // names those for the templates
}

var liabilityTotals = []liabilityTotal{
	{
		"liability.in_pay", "Liability for retirees and beneficiaries",
		[]figure.ID{"liability.retired", "liability.disabled", "liability.beneficiary"},
		"liability.in_pay.", "liability.in_pay_benefits",
	},
	{"liability.active", "Liability for contributing members", nil, "liability.active.", "liability.active_benefits"},
	{activeValue, "Present value of benefits of contributing members", nil, "liability.present_value.", "liability.present_value_benefits"},
	{grossRate, "Gross normal cost, percent of payroll", nil, benefitRates, "normal_cost.rates"},
	{"normal_cost.gross", "Gross normal cost", nil, "normal_cost.benefit.", "normal_cost.benefits"},
	{"term_cost.total", "One-year term cost of insured benefits", nil, "term_cost.", "term_cost.benefits"},
}

var liabilityLabels = map[figure.ID]string{
	"liability.retired":          "Service retirees",
	"liability.disabled":         "Disabled retirees",
	"liability.beneficiary":      "Beneficiaries",
	"liability.deferred":         "Deferred vested members",
	"liability.non_contributing": "Non-contributing members",
	"liability.drop":             "Members in DROP",
	"liability.present_value":    "Present value of future benefits",
	"census.coming_pay_value":    "Present value of the coming year's pay",
	"census.future_pay":          "Present value of future pay",
	"normal_cost.future_member":  "Present value of future member contributions",
	"normal_cost.member_rate":    "Member contributions, percent of payroll",
	"liability.total":            "Actuarial accrued liability",
	"liability.interest":         "Interest rate that the liabilities were valued at",
	"normal_cost.member":         "Expected member contributions",
	"normal_cost.employer":       "Employer normal cost",
	"normal_cost.future":         "Present value of future normal costs",
}

// LabelOf is the line's own label, or else a standard one, or else the end of its id in words.
func LabelOf(line plan.Liability) string {
	for _, total := range liabilityTotals {
		if string(total.name) == line.Figure {
			return cmp.Or(line.Label, total.label)
		}
	}
	return cmp.Or(line.Label, liabilityLabels[figure.ID(line.Figure)], ledger.KeyInWords(line.Figure))
}

// Define defines one valuation's lines and their totals. For a further basis, main is
// the main basis's lines: a benefit that the basis lacks is then zero, not inherited.
func Define(v *ledger.Valuation, lines, main []plan.Liability, source plan.LiabilitySource) {
	s := v.Required()
	has := func(name figure.ID) bool {
		return slices.ContainsFunc(lines, func(line plan.Liability) bool { return line.Figure == string(name) })
	}
	lines, main = withCostsOfRates(lines), withCostsOfRates(main)
	stated := map[figure.ID]bool{}
	for _, total := range liabilityTotals {
		parts := total.partsIn(lines)
		if len(parts) == 0 {
			continue
		}
		stated[total.name] = has(total.name)
		for _, line := range slices.Concat(standardLines(total.parts), main) {
			if name := figure.ID(line.Figure); total.includes(line) && !has(name) && !slices.Contains(parts, name) {
				defineAmount(s, name, LabelOf(line), "0")
				parts = append(parts, name)
			}
		}
		defineAmount(s, total.name, total.label, figure.Sum(parts...))
		listParts(s, total, lines, main)
	}
	given := func(name figure.ID) bool {
		_, added := stated[name]
		return added || has(name)
	}
	activeImported, activeIsRemainder := source == plan.Imported && given("liability.active"), false
	if !given("liability.active") && has("normal_cost.future") && (given(activeValue) || has("liability.present_value") && !has("liability.total")) {
		activeIsRemainder = activeLiabilityFromValues(s, given)
		stated["liability.active"] = false
	}
	if given("liability.active") || has("liability.retired") {
		stated["liability.total"] = has("liability.total")
		var groups []figure.ID
		for _, name := range []figure.ID{"liability.in_pay", "liability.drop", "liability.deferred", "liability.non_contributing", "liability.active"} {
			if given(name) {
				groups = append(groups, name)
			} else if name != "liability.drop" || s.Has(name) {
				s.Dollars(name, Label(name), "0")
			}
		}
		s.Dollars("liability.total", liabilityLabels["liability.total"], figure.Sum(groups...))
		s.Dollars("liability.all_active", "Liability for active members, contributing or not", "liability.active + liability.non_contributing")
	}
	if has("liability.present_value") && has("normal_cost.future") && !activeIsRemainder {
		stated["liability.present_value"] = true
	}
	for _, line := range lines {
		defineLine(s, line, source, stated[figure.ID(line.Figure)])
	}
	if len(lines) > 0 {
		presentValues(s, given, stated["liability.present_value"], activeImported)
	}
	if s.Owns("liability.total") && s.Owns("liability.in_pay") {
		v.Dollars("liability.not_in_pay", "Liability for members not yet in pay", "liability.total - liability.in_pay")
	}
	if s.IsMain() {
		liabilityByTier(s, lines, source)
	}
}

func standardLines(names []figure.ID) []plan.Liability {
	lines := make([]plan.Liability, len(names))
	for i, name := range names {
		lines[i].Figure = string(name)
	}
	return lines
}

func (t liabilityTotal) includes(line plan.Liability) bool {
	name := figure.ID(line.Figure)
	return slices.Contains(t.parts, name) || strings.HasPrefix(line.Figure, t.prefix) && name != t.name
}

func (t liabilityTotal) partsIn(lines []plan.Liability) []figure.ID {
	var parts []figure.ID
	for _, line := range lines {
		if t.includes(line) {
			parts = append(parts, figure.ID(line.Figure))
		}
	}
	return parts
}

// listParts adds a total's benefits to its list, unless the main basis has already.
func listParts(s *ledger.Valuation, total liabilityTotal, lines, main []plan.Liability) {
	for _, line := range lines {
		known := slices.ContainsFunc(main, func(other plan.Liability) bool { return other.Figure == line.Figure })
		if total.includes(line) && strings.HasPrefix(line.Figure, total.prefix) && !known {
			s.List(total.list, figure.Item{ID: figure.ID(line.Figure), Label: LabelOf(line)})
		}
	}
}

// defineLine defines one line. A total that is stated beside its lines becomes a check on them.
func defineLine(s *ledger.Valuation, line plan.Liability, source plan.LiabilitySource, statedTotal bool) {
	name, label, unit := figure.ID(line.Figure), LabelOf(line), figure.Dollars
	if isRate(name) {
		unit = figure.Percent
	}
	if name == OtherSources {
		name, label = "stated."+name, "Gain (loss) from all other sources, as stated"
	}
	if statedTotal {
		name, label = "stated."+name, label+", as stated"
		s.Check("total."+figure.ID(line.Figure), LabelOf(line)+" is the sum of its lines", unit, string(name), "unruled."+line.Figure,
			"Compare the total in liabilities.csv with its lines.")
	}
	switch {
	case line.From == noActives:
		s.Dollars(name, label, "0")
	case line.From == fromRate:
		s.Dollars(name, label, costOfRate(s, figure.ID(line.Figure)))
	case line.From != "":
		from := s.Entity.Now
		if line.From != plan.MainBasis {
			from = s.Entity.BasisNamed(line.From)
		}
		s.Input("imported_difference."+name, label+": imported difference", unit, line.Number).Noted(line.Note)
		s.Scope.Formula(name, label, unit, "builtin."+from.Ref(figure.ID(line.Figure))+" + imported_difference."+string(name)).WholeDollars() // an imported amount is not amended
	case source == plan.Engine:
		s.Valued(name, label, unit, line.Float(), line.Note)
	default:
		if d := s.Input(name, label, unit, line.Number).Noted(line.Note); name == "liability.interest" {
			d.Fixed(ledger.ValuedOn)
		}
	}
}

// liabilityByTier lists the tiers. Imported ones are a second split of the same totals, and so a check.
func liabilityByTier(s *ledger.Valuation, lines []plan.Liability, source plan.LiabilitySource) {
	var liabilities, costs []figure.ID
	for _, line := range lines {
		if key, ok := strings.CutPrefix(line.Figure, "liability.tier."); ok {
			s.List("liability.tiers", figure.Item{ID: figure.ID(key), Label: LabelOf(line)})
			liabilities = append(liabilities, "unruled."+figure.ID(line.Figure))
		}
		if strings.HasPrefix(line.Figure, "normal_cost.tier.") {
			costs = append(costs, "unruled."+figure.ID(line.Figure))
		}
	}
	if source == plan.Engine {
		return
	}
	const remedy = "Compare the rows by tier in liabilities.csv with those by benefit."
	if len(liabilities) > 0 {
		s.Check("tier_liability", "The tiers' liabilities add up to the contributing members'", figure.Dollars, "unruled.liability.active", figure.Sum(liabilities...), remedy)
	}
	if len(costs) > 0 {
		s.Check("tier_normal_cost", "The tiers' normal costs add up to the gross normal cost", figure.Dollars, "unruled.normal_cost.gross", figure.Sum(costs...), remedy)
	}
}

// Label is the usual label of a line.
func Label(name figure.ID) string { return LabelOf(plan.Liability{Figure: string(name)}) }
