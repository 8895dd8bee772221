package groups

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// added are the families of dollar figures whose sum over the groups means something. An entry that
// ends in a dot is the start of an id.
var added = []string{
	"account.", "statement.", "assets.", "return.", "liability.", "normal_cost.", "term_cost.", "accumulated.", "payments.", "resources.",
	"amortization.", "layer.", "layers.", "contribution.", "appropriation.", "outside.", "fixed.", "experience.", "movement.", "gasb67.", "gasb68.",
	"rates.payroll", "rates.amortization_payroll", "rates.payment", "rates.normal_cost", "share.net_flow", "share.moved",
	"census.payroll", "census.future_pay", "census.valuation_payroll", "census.coming_payroll",
}

// lines are those that a group may rightly lack, and which then count as zero. Any other total needs every group's figure.
var lines = []string{
	"account.", "assets.receivable.", "liability.drop", "liability.active.", "liability.in_pay.", "liability.present_value.", "liability.tier.",
	"liability.retired", "liability.disabled", "liability.beneficiary", "liability.deferred", "liability.non_contributing",
	"normal_cost.benefit.", "normal_cost.tier.", "normal_cost.expenses", "term_cost.", "layer.", "outside.", "contribution.adjustment",
	"contribution.group_life", "contribution.outside", "experience.source.", "experience.change.", "share.moved",
}

// notAdded are the settings and workings among those families.
var notAdded = []string{"statement.tolerance", "gasb67.policy.", "assets.corridor_", "gasb68.employer."}

// recorded are the totals that earlier years take from the groups' history.
var recorded = []figure.Item{
	{ID: "assets.net", Label: "Market value before receivables"}, {ID: "assets.market", Label: "Market value of assets"},
	{ID: "assets.actuarial", Label: "Actuarial value of assets"}, {ID: "liability.total", Label: "Actuarial accrued liability"},
	{ID: "normal_cost.gross", Label: "Gross normal cost"}, {ID: "contribution.total", Label: "Pension contribution"},
	{ID: "census.payroll", Label: "Pensionable payroll"}, {ID: "experience.gain", Label: "Actuarial gain (loss)"},
	{ID: "experience.source.investment", Label: "Investment return"}, {ID: "movement.contributions", Label: "Normal cost and interest, less contributions"},
	{ID: "movement.assumptions", Label: "Change in the unfunded liability from assumptions and methods"},
	{ID: "movement.provisions", Label: "Change in the unfunded liability from provisions"},
}

func among(families []string, id figure.ID) bool {
	return slices.ContainsFunc(families, func(family string) bool {
		return string(id) == family || strings.ContainsAny(family[len(family)-1:], "._") && strings.HasPrefix(string(id), family)
	})
}

// totals adds up the groups' figures as they come to be defined.
type totals struct {
	whole   *ledger.Entity
	marks   []int
	seen    map[figure.ID]bool
	waiting []addend
}

// addend is a figure that some group has. Name is its id without the prefix of a year or a basis.
type addend struct {
	figure.Entry
	name figure.ID
}

// AddUp returns the function that gives the plan the total of each figure that its groups have so far.
func AddUp(whole *ledger.Entity) func() {
	t := &totals{whole: whole, marks: make([]int, len(whole.Groups)), seen: map[figure.ID]bool{}}
	return func() {
		for i, group := range whole.Groups {
			var entries []figure.Entry
			entries, t.marks[i] = group.Book.DefinedSince(t.marks[i])
			for _, entry := range entries {
				t.consider(group, entry)
			}
		}
		t.waiting = slices.DeleteFunc(t.waiting, t.add)
	}
}

func (t *totals) consider(group *ledger.Entity, entry figure.Entry) {
	if entry.Unit != figure.Dollars || t.seen[entry.ID] {
		return
	}
	t.seen[entry.ID] = true
	names := group.Book.Unprefixed(entry.ID)
	name := names[len(names)-1]
	prefix := "." + strings.TrimSuffix(string(entry.ID), string(name))
	aside := strings.Contains(prefix, ".builtin.") || strings.Contains(prefix, ".unruled.") || strings.Contains(prefix, ".stated.") || strings.Contains(prefix, ".gasb67.")
	if among(added, name) && !among(notAdded, name) && !aside {
		t.waiting = append(t.waiting, addend{entry, name})
	}
}

// add defines one total, and reports whether there is no more to do about it.
func (t *totals) add(a addend) bool {
	v, name := valuationOf(t.whole, a.ID)
	if t.whole.Book.Defines(a.ID) || keepsOwn(v, name) {
		return true
	}
	var parts []figure.ID
	for _, group := range t.whole.Groups {
		switch {
		case group.Book.Has(a.ID):
			parts = append(parts, of(group, name))
		case v.Basis != nil && group.BasisNamed(v.Basis.Name) == nil && group.Book.Has(name): // the basis does not touch this group
			parts = append(parts, "top."+of(group, name))
		case !among(lines, a.name) || !hasLike(group, a):
			return false
		}
	}
	// A scope adds its own title.
	label := a.Label
	if at := strings.LastIndex(label, " ("); name != a.ID && at > 0 && strings.HasSuffix(label, ")") {
		label = label[:at]
	}
	v.Scope.Dollars(name, label, figure.Sum(parts...))
	return true
}

// hasLike reports whether a group has the valuation that a line belongs to, so that the line's absence means zero.
func hasLike(group *ledger.Entity, a addend) bool {
	prefix := a.ID[:len(a.ID)-len(a.name)]
	switch family, _, _ := strings.Cut(string(a.name), "."); {
	case prefix == "" && family != "liability":
		return true
	case family == "liability":
		return group.Book.Has(prefix + "liability.in_pay")
	case family == "layer":
		return group.Book.Has(prefix + "layers.balance")
	}
	return group.Book.Has(prefix + "normal_cost.gross")
}

// keepsOwn is true of the plan's record of its assets, where its groups' are only shares of them.
func keepsOwn(v *ledger.Valuation, name figure.ID) bool {
	if !v.Entity.Plan.Grouping.SmoothsAsAWhole() {
		return false
	}
	// No basis changes the plan's actuarial value, though a rule may share it otherwise there.
	return v.Basis != nil && name == "assets.actuarial" || v.YearsAgo > 0 && strings.HasPrefix(string(name), "assets.") && v.Entity.Book.Has(v.ID(name))
}

// valuationOf finds the plan's valuation that an id belongs to, and the id's name within it.
func valuationOf(whole *ledger.Entity, id figure.ID) (*ledger.Valuation, figure.ID) {
	if yearsAgo, name := figure.SplitYear(id); yearsAgo > 0 {
		return whole.Year(yearsAgo), name
	}
	first, rest, _ := strings.Cut(string(id), ".")
	if basis := whole.BasisNamed(first); basis != nil {
		return basis, figure.ID(rest)
	}
	return whole.Now, id
}

// EarlierTotals adds up the main results in the groups' history, which no part may have used.
var EarlierTotals = &ledger.Part{
	Name: "the cost groups' history", Of: ledger.ThePlan, Applies: hasGroups,
	Define: func(e *ledger.Entity) {
		t := totals{whole: e}
		for _, v := range e.Years(ledger.HistoryYears + 1)[1:] {
			for _, total := range recorded {
				if len(lacking(e, v.ID(total.ID))) == 0 { // what history lacks is not zero
					t.add(addend{figure.Entry{ID: v.ID(total.ID), Label: total.Label}, total.ID})
				}
			}
		}
	},
}
