package folder

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

// The settings that a basis or a cost group cannot have for itself.

// ofTheFolder say when the plan is valued, and describe its one report.
var ofTheFolder = [][]string{
	{"format"}, {"plan"}, {"firm"}, {"report"}, {"files"},
	{"valuation", "date"}, {"valuation", "every"}, {"valuation", "liabilities"}, {"valuation", "fiscal_year_end"},
}

// onEveryBasis also say who is valued.
var onEveryBasis = slices.Concat(ofTheFolder, [][]string{
	{"census"}, {"membership"}, {"tabulation"}, {groupingKey, "column"}, {groupingKey, "smoothing"}, {groupingKey, "detail"},
})

// inEveryGroup also hold the actuary's word on the whole valuation.
var inEveryGroup = slices.Concat(ofTheFolder, [][]string{
	{"study"}, {groupKey}, {groupingKey},
	{"disclosures", "reviewed_for"}, {"disclosures", "fictional"}, {"disclosures", "omit"},
	{"disclosures", "funded_ratio"}, {"disclosures", "reliance"}, {"disclosures", "opinion"},
})

// withinABasis takes out what a basis cannot change. It only warns, since release 1.0.0 accepted these.
func (r *reader) withinABasis(changes *settings.Node) *settings.Node {
	for _, keys := range slices.Concat(onEveryBasis, [][]string{{"study"}}) {
		if n := changes.Get(keys...); n != nil {
			r.warnings.Add(n.At, strings.Join(keys, ".")+" is the same on every basis, so this is not used", "Remove it. To value other members, or at another date, use a copy of the folder.")
			changes = changes.Without(keys...)
		}
	}
	return changes
}

// withinAGroup refuses, and takes out, what a cost group cannot change in this year or the last.
func (r *reader) withinAGroup(changes *settings.Node) *settings.Node {
	for _, year := range [][]string{nil, {priorKey}} {
		shared := slices.Clone(inEveryGroup)
		for _, key := range changes.Get(year...).Get("census").Keys() {
			if key != "agreement" {
				shared = append(shared, []string{"census", key})
			}
		}
		for _, keys := range shared {
			if n := changes.Get(year...).Get(keys...); n != nil {
				r.problems.Add(n.At, strings.Join(keys, ".")+" is the same for the whole plan", "Set it outside the cost group's table.")
				changes = changes.Without(slices.Concat(year, keys)...)
			}
		}
	}
	return changes
}

// checkGroupsAddUp refuses groups whose results would be of different dates.
func (r *reader) checkGroupsAddUp(groups []plan.CostGroup) {
	alike := func(of func(*plan.Plan) (n plan.Number, applies bool), cause, remedy string) {
		var first *plan.CostGroup
		var shared plan.Number
		for _, group := range groups {
			switch own, applies := of(group.Plan); {
			case !applies:
			case first == nil:
				first, shared = &group, own
			case !own.Value.Equal(shared.Value):
				r.problems.Add(cmp.Or(own.At, shared.At), fmt.Sprintf("the cost groups %s and %s have %s and cannot be added", first.Name, group.Name, cause), remedy)
			}
		}
	}
	alike(func(p *plan.Plan) (plan.Number, bool) { return p.Funding.Contribution.Lag, true },
		"different lags, so their contributions are for different years", "Give every group the same lag under [funding.contribution].")
	alike(func(p *plan.Plan) (plan.Number, bool) {
		return cmp.Or(p.Accounting.GASB67, &plan.GASB67{}).MonthsLater, p.Accounting.GASB67 != nil
	}, "different measurement dates, so their net pension liabilities are of different days", "Give every group the same months_later under [accounting.gasb67].")
}
