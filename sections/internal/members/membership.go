package members

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Membership counts both censuses: the summary that the rest of the report stands on, the status
// reconciliation, and the plan's tabulations.
var Membership = &ledger.Part{
	Name:      "the membership",
	Applies:   hasCensus,
	Gives:     []figure.ID{"census.members", "census.payroll"},
	Headlines: []ledger.Headline{{Rank: 1, ID: "census.members", Label: "Members"}},
	Transient: []figure.ID{"census.table", "census.employer"},
	Define:    membership,
}

func membership(e *ledger.Entity) {
	now, prior, problems := e.Review.Rolls(e.Plan)
	refuseCounting(e, problems)
	if further, before := e.Review.Rows.Further, e.Review.PriorRows.Further; further+before > 0 {
		countedAgain(e.Now, further)
		if prior != nil {
			countedAgain(e.Last(), before)
		}
	}
	byTier, byEmployer, priorByTier := countPayrollBy(now, "tier"), countPayrollBy(now, "employer"), countPayrollBy(prior, "tier")
	has := standings{drop: countsDROP(e), inService: inService(e)}
	summary := memberSummary(e, e.Now, now, has)
	memberSummary(e, e.Last(), prior, has)
	for yearsAgo := e.Period() + 1; yearsAgo <= ledger.HistoryYears; yearsAgo++ {
		memberSummary(e, e.Year(yearsAgo), nil, has)
	}
	payrollBy(e, e.Now, byTier, "tier")
	payrollBy(e, e.Now, byEmployer, "employer")
	declared := tabulations(e, summary)
	tables := make([]counting, len(declared))
	for i := range declared {
		tables[i] = count(now, &declared[i])
	}
	summaryLines(e, summary, has)
	if prior != nil {
		payrollBy(e, e.Last(), priorByTier, "tier")
		statusReconciliation(e, now, prior)
	} else if e.Last().Has("census.members") {
		e.LeaveOut("The status reconciliation", "last year's census")
	}
	for i := range declared {
		tabulation(e, now, &declared[i], tables[i], summary, has)
	}
}

// standings is what the wording and the figures take from the statuses that the plan has.
type standings struct {
	drop      bool
	inService string
}

// Each benefit or job is counted in its status, so that averages are of benefits and jobs. These
// figures lead from those counts to the number of people.
const (
	again      = "census.counted_again"
	againLabel = "Further benefits and jobs of the same members"
)

func countedAgain(s *ledger.Valuation, rows int) {
	s.Counted(again, againLabel, figure.Count, decimal.NewFromInt(int64(rows)), "rows after the first of each person in several_rows")
}

// statusTotals is one census by status.
type statusTotals [census.StatusCount]*census.Totals

func statusID(status census.Status) figure.ID { return "census." + figure.ID(status.String()) }

func statusMeasures(e *ledger.Entity, status census.Status) []measure {
	if status <= census.NonContributing {
		return measuresNamed(e, texts("count", "pay", "balance", "average_pay", "average_balance", "average_age", "average_service"))
	}
	if status == census.DROP {
		return measuresNamed(e, texts("count", "pay", "benefit", "drop_balance", "average_pay", "average_benefit", "average_drop_balance", "average_age"))
	}
	return measuresNamed(e, texts("count", "benefit", "average_benefit", "average_age"))
}

func isDROP(status census.Status) bool { return status == census.DROP }

// countsDROP reports whether the summary has figures for members in DROP. In a plan that has never had
// any, a subgroup may have their name.
func countsDROP(e *ledger.Entity) bool {
	named := slices.ContainsFunc(e.Plan.Membership.Subgroups, func(s plan.Subgroup) bool { return figure.Key(s.Name) == "drop" })
	return anyWith(e, census.DROP) || !named && e.Last().Has("census.drop.count")
}

func anyWith(e *ledger.Entity, status census.Status) bool {
	for _, c := range []*census.Census{e.Review.Current, e.Review.Prior} {
		for i := 0; c != nil && i < len(c.Members); i++ {
			if c.Members[i].Status == status {
				return true
			}
		}
	}
	return false
}

// memberSummary defines one year's totals from its census or, without one, from the history.
func memberSummary(e *ledger.Entity, s *ledger.Valuation, roll *census.Roll, has standings) (summary statusTotals) {
	s = s.Required()
	members := func(id figure.ID, label string, selection plan.Selection, at plan.Position) counted {
		g := counted{scope: s, id: id, label: label, how: "counted from the census"}
		if roll != nil && roll.CanSelect(selection) {
			var problems []plan.Problem
			g.totals, problems = roll.Sum(selection, at)
			refuseCounting(e, problems)
		}
		return g
	}
	var all []figure.ID
	for status := census.Active; status < census.Left; status++ {
		g := members(statusID(status), status.Label(), census.Having(status), plan.Position{})
		g.define(statusMeasures(e, status)...)
		summary[status], all = g.totals, append(all, g.id)
	}
	counted{scope: s, id: "census.in_service", label: has.inService}.defineAsSum(all[:census.Deferred], measuresNamed(e, texts("count", "pay", "balance"))...)
	counted{scope: s, id: "census.in_pay", label: "Retirees and beneficiaries"}.defineAsSum(all[census.Retired:], measuresNamed(e, texts("count", "benefit"))...)
	everyone := "census.in_service.count + census.deferred.count + census.in_pay.count"
	drop := members(statusID(census.DROP), census.DROP.Label(), census.Having(census.DROP), plan.Position{})
	if summary[census.DROP] = drop.totals; has.drop {
		if drop.define(statusMeasures(e, census.DROP)...); s.Has("census.drop.count") {
			everyone += " + census.drop.count"
		}
	}
	if s.Can(everyone) {
		if s.Owns(again) {
			if roll == nil {
				s.Given(again, againLabel, figure.Count)
			}
			s.Formula("census.records", "Benefits and jobs", figure.Count, everyone)
			everyone = "census.records - " + again
		}
		s.Formula("census.members", "Members", figure.Count, everyone)
	} else if s.Has("census.members") {
		s.Given("census.members", "Members", figure.Count)
	}
	pensionablePayroll(e, s, roll)
	for _, sub := range e.Plan.Membership.Subgroups {
		members("census."+figure.Key(sub.Name), sub.Label, sub.Selection, sub.At).define(withOperands(subgroupMeasures(e, sub))...)
	}
	if roll != nil && e.Plan.Membership.Summary == "brief" {
		inServiceBySex(e, s, roll, has.inService)
	}
	return summary
}

// inService names the members who have no pension yet, in pay or deferred. Those who do not
// contribute may have left, with only a refund due.
func inService(e *ledger.Entity) string {
	if anyWith(e, census.NonContributing) {
		return "Active and non-contributing members"
	}
	return "Members in service"
}

func subgroupMeasures(e *ledger.Entity, sub plan.Subgroup) []measure {
	if len(sub.Show) == 0 {
		return measures[:1]
	}
	return measuresNamed(e, sub.Show)
}

func pensionablePayroll(e *ledger.Entity, s *ledger.Valuation, roll *census.Roll) {
	payroll := measuresNamed(e, texts("payroll"))[0]
	if roll == nil {
		if s.Has("census.payroll") {
			s.Given("census.payroll", payroll.label, figure.Dollars)
		}
		return
	}
	totals, problems := roll.Sum(roll.Pensionable(), e.Plan.Membership.At)
	refuseCounting(e, problems)
	s.Counted("census.payroll", payroll.label, figure.Dollars, wholeDollars(totals.Amounts[census.Payroll]),
		"counted from the census: each member's pay, within the limit of their tier")
}

func inServiceBySex(e *ledger.Entity, s *ledger.Valuation, roll *census.Roll, label string) {
	table, problems := roll.Tabulate(&plan.Tabulation{
		Selection: census.Having(census.Active, census.NonContributing), Rows: plan.Division{By: plan.Text{Text: "sex"}},
	})
	if total := e.Book.Figure(s.ID("census.in_service.pay")); !refuseCounting(e, problems) && total != nil {
		apportion(cellsOf(table), census.Pay, total.Value.IntPart())
		for i, sex := range table.Rows {
			id := "census.in_service." + figure.ID(sex.Name)
			counted{s, id, label + ": " + sex.Label, "counted from the census", &table.Cells[0][i][0]}.define(measuresNamed(e, texts("count", "pay"))...)
			s.List("census.sexes", figure.Item{ID: id, Label: sex.Label})
		}
	}
}

func countPayrollBy(roll *census.Roll, column string) counting {
	if roll == nil {
		return nil
	}
	return count(roll, &plan.Tabulation{Selection: roll.Pensionable(), Rows: plan.Division{By: plan.Text{Text: column}}})
}

// payrollBy divides the pensionable payroll by tier or by employer, where the census has any.
func payrollBy(e *ledger.Entity, s *ledger.Valuation, result counting, column string) {
	table, problems := result()
	if refuseCounting(e, problems) || len(table.Rows) == 1 && table.Rows[0] == census.NotReported {
		return
	}
	// Codes that differ only in case or punctuation are one figure.
	var items []figure.Item
	var parts []*census.Totals
	var whole census.Totals
	places := map[figure.ID]int{}
	for i, row := range table.Rows {
		key := figure.Key(row.Name)
		if _, known := places[key]; !known {
			places[key] = len(parts)
			items, parts = append(items, figure.Item{ID: key, Label: row.Label}), append(parts, new(census.Totals))
		}
		parts[places[key]].Add(&table.Cells[0][i][0])
		whole.Add(&table.Cells[0][i][0])
	}
	apportion(parts, census.Payroll, toDollars(whole.Amounts[census.Payroll]))
	shown := measuresNamed(e, texts("count", "payroll"))
	for i, item := range items {
		label := item.Label
		if column == "employer" {
			label = "Employer " + label
		}
		counted{s.Required(), figure.ID(fmt.Sprintf("census.%s.%s", column, item.ID)), label, "counted from the census by " + column, parts[i]}.define(shown...)
	}
	s.List(figure.ID("census."+column+"s"), items...)
}

// summaryLines lists, for the summary's tables, each status that has members and the lines under it.
func summaryLines(e *ledger.Entity, summary statusTotals, has standings) {
	e.Now.Word("census.in_service.label", has.inService)
	if payroll := e.Plan.Membership.Payroll; payroll != nil && summary[census.DROP].Lives > 0 && slices.ContainsFunc(census.Statuses(*payroll), isDROP) {
		e.Now.Word("census.drop_in_payroll", "yes")
	}
	e.Now.Word("census.summary", cmp.Or(e.Plan.Membership.Summary, "comparison"))
	for _, status := range census.Counted() {
		id := statusID(status)
		before := e.Book.Figure(e.Last().ID(id + ".count"))
		if summary[status].Lives == 0 && (before == nil || before.Value.IsZero()) || isDROP(status) && !has.drop {
			continue
		}
		list, names := figure.ID("census.statuses.pensioned"), texts("count", "benefit", "average_benefit")
		if status <= census.NonContributing {
			list, names = "census.statuses.in_service", texts("count", "pay", "average_pay", "payroll", "balance", "average_balance")
		} else if isDROP(status) {
			list, names = "census.statuses.drop", texts("count", "pay", "benefit", "average_benefit", "drop_balance", "average_drop_balance")
		}
		e.Now.List(list, figure.Item{ID: id, Label: status.Label()})
		for _, m := range measuresNamed(e, names) {
			line := figure.Item{ID: id + "." + m.name, Label: m.label}
			if m.name == "payroll" {
				line.ID = "census.payroll"
			}
			if m.kind == headcount || *summary[status].Amount(m.amount) != 0 && (m.name != "payroll" || status == census.Active) {
				e.Now.List(id+".lines", line)
			}
		}
		for _, sub := range e.Plan.Membership.Subgroups {
			if statuses := census.Statuses(sub.Selection); slices.Index(statuses, status) == 0 {
				for _, m := range subgroupMeasures(e, sub) {
					line, label := counted{id: "census." + figure.Key(sub.Name), label: sub.Label}.figureOf(m)
					e.Now.List(id+".lines", figure.Item{ID: line, Label: label})
				}
			}
		}
	}
}
