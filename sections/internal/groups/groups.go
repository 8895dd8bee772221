// Package groups joins the cost groups into one plan: it shares what they hold in common, adds up
// their results, and lists them for the report. Each group's own calculation is that of any plan.
package groups

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const (
	// mostSideBySide is how many groups fit across a page beside their total.
	mostSideBySide = 8
	// mostInReport is how many groups have their own exhibits in the plan's report, unless it says otherwise.
	mostInReport = 10
)

func hasGroups(e *ledger.Entity) bool { return len(e.Groups) > 0 }

// of names a group's figure in any book.
func of(group *ledger.Entity, name figure.ID) figure.ID {
	return figure.InGroup(group.Group.Name, name)
}

func ofEach(whole *ledger.Entity, name figure.ID) []figure.ID {
	ids := make([]figure.ID, len(whole.Groups))
	for i, group := range whole.Groups {
		ids[i] = of(group, name)
	}
	return ids
}

// Lists names the groups for the templates.
var Lists = &ledger.Part{Name: "the list of cost groups", Of: ledger.ThePlan, Applies: hasGroups, Define: lists}

func lists(e *ledger.Entity) {
	s := e.Now
	for _, group := range e.Groups {
		item := figure.Item{ID: of(group, ""), Label: group.Group.Label}
		group.Now.Word("cost_groups.own_label", item.Label)
		if hasOwnTables(group.Plan, e.Plan) {
			group.Now.Word("cost_groups.own_tables", "yes")
		}
		if s.List("cost_groups", item); len(e.Groups) <= mostSideBySide {
			s.List("cost_groups.columns", item)
		}
	}
	detail := e.Plan.Grouping.Detail
	if detail == "" {
		if detail = plan.InReport; len(e.Groups) > mostInReport {
			detail = plan.SeparateReports
		}
	}
	s.Word("cost_groups.detail", string(detail))
	s.Word("cost_groups.count", strconv.Itoa(len(e.Groups)))
	if !e.Groups[0].Plan.StatesAssets() {
		s.Word("cost_groups.one_fund", "yes")
	}
	if e.Plan.Grouping.SmoothsAsAWhole() {
		s.Word("cost_groups.smoothing", string(e.Plan.Grouping.Smoothing))
	}
	if slices.ContainsFunc(e.Groups, func(group *ledger.Entity) bool {
		return !group.Plan.Valuation.Interest.Value.Equal(e.Plan.Valuation.Interest.Value)
	}) {
		s.Word("cost_groups.several_rates", "yes")
		for _, group := range e.Groups {
			group.Now.Formula("cost_groups.interest", "Interest rate", figure.Percent, "assumption.interest")
		}
	}
	if slices.ContainsFunc(e.Groups, func(group *ledger.Entity) bool { return len(accountsOf(group, plan.TransferIn, plan.TransferOut)) > 0 }) {
		s.Word("cost_groups.transfers", "yes")
		noteTransfersWithin(e)
	}
	ListAlike(e, "cost_groups.by_assumptions", func(a, b *plan.Plan) bool {
		return a.Valuation.Interest.Value.Equal(b.Valuation.Interest.Value) && plan.SameSettings(a.Assumptions, b.Assumptions)
	})
	ListAlike(e, "cost_groups.by_provisions", func(a, b *plan.Plan) bool { return plan.SameSettings(a.Provisions, b.Provisions) })
	if len(e.Book.List("cost_groups.by_assumptions"))+len(e.Book.List("cost_groups.by_provisions")) == 2 {
		s.Word("cost_groups.one_basis", "yes")
	}
}

// hasOwnTables reports whether a group asks for its members to be shown otherwise than the plan's are.
func hasOwnTables(group, whole *plan.Plan) bool {
	own, shared := &group.Membership, &whole.Membership
	return own.Summary != shared.Summary || !plan.SameSettings(own.Subgroups, shared.Subgroups) ||
		!plan.SameSettings(own.Columns, shared.Columns) || !plan.SameSettings(group.Tabulations, whole.Tabulations)
}

// noteTransfersWithin takes the groups' transfers to be with each other, if they cancel.
func noteTransfersWithin(e *ledger.Entity) {
	var net decimal.Decimal
	for _, group := range e.Groups {
		for _, account := range group.Plan.Statement {
			switch account.Category {
			case plan.TransferIn:
				net = net.Add(account.Value)
			case plan.TransferOut:
				net = net.Sub(account.Value)
			default:
			}
		}
	}
	if net.IsZero() {
		for _, group := range e.Groups {
			group.Now.Word(ledger.TransfersWithin, "yes")
		}
	}
}

// ListAlike lists the first of each set of groups that have the same settings, under the names of all.
func ListAlike(e *ledger.Entity, list figure.ID, alike func(a, b *plan.Plan) bool) {
	var sets [][]*ledger.Entity
	for _, group := range e.Groups {
		if i := slices.IndexFunc(sets, func(set []*ledger.Entity) bool { return alike(set[0].Plan, group.Plan) }); i >= 0 {
			sets[i] = append(sets[i], group)
		} else {
			sets = append(sets, []*ledger.Entity{group})
		}
	}
	for _, set := range sets {
		var labels []string
		for _, group := range set {
			labels = append(labels, group.Group.Label)
		}
		switch {
		case len(sets) == 1:
			labels = []string{"All cost groups"}
		case len(set) > mostSideBySide:
			labels = []string{labels[0], fmt.Sprintf("%d other groups", len(set)-1)}
		}
		e.Now.List(list, figure.Item{ID: of(set[0], ""), Label: english.Series(labels, "and")})
	}
}

// Payroll takes the plan's payroll from its groups, since each may limit pay in its own way.
var Payroll = &ledger.Part{
	Name: "the cost groups' payroll", Of: ledger.ThePlan, Applies: hasGroups, Needs: []figure.ID{"census.payroll"},
	Define: func(e *ledger.Entity) {
		e.Now.Redefine("census.payroll", figure.Sum(ofEach(e, "census.payroll")...))
		if last := e.Last(); e.Review.Prior != nil {
			last.Redefine("census.payroll", figure.Sum(ofEach(e, "census.payroll")...))
		}
		e.Now.Dollars("cost_groups.benefit", "Annual benefits in pay, in all cost groups", figure.Sum(ofEach(e, "census.in_pay.benefit")...))
		for _, count := range []figure.Item{{ID: "in_service", Label: "members in service"}, {ID: "in_pay", Label: "retirees and beneficiaries"}} {
			name := "census." + count.ID + ".count"
			e.Now.Check("cost_groups."+count.ID, "The cost groups have all the plan's "+count.Label, figure.Count, string(name), figure.Sum(ofEach(e, name)...), ledger.OwnFault).
				Tolerance = decimal.NewFromInt(int64(len(e.Groups) / 2)) // weighted rows are rounded in each group
		}
	},
}

// Amounts refuses an amount in the plan's settings that each of its groups would take in full.
var Amounts = &ledger.Part{Name: "the check on the cost groups' amounts", Of: ledger.ThePlan, Applies: hasGroups, Define: refuseSharedAmounts}

// perMember are the families of settings that describe each member, or the statement's precision.
var perMember = []string{"assumption.", "provision.", "rates.", "statement.tolerance"}

func refuseSharedAmounts(e *ledger.Entity) {
	first := map[plan.Position]*ledger.Entity{}
	for _, group := range e.Groups {
		for _, f := range group.Book.SettingsUsed() {
			if f.Unit != figure.Dollars || f.Value.IsZero() || slices.ContainsFunc(perMember, func(family string) bool { return strings.Contains("."+string(f.ID), "."+family) }) {
				continue
			}
			if other := first[f.At]; other == nil {
				first[f.At] = group
			} else if other != group {
				e.Refuse(f.At, "this amount would be counted once for each cost group",
					"Give each group its own, under [cost_group.NAME]. An amount of the whole plan's belongs in a rule under [cost_groups.rules].")
			}
		}
	}
}
