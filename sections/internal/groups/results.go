package groups

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// Results works the plan's ratios and rates from its totals, and lists the lines of its exhibits.
var Results = &ledger.Part{
	Name: "the whole plan's results", Of: ledger.ThePlan, Applies: hasGroups, Needs: []figure.ID{"contribution.total"},
	Transient: []figure.ID{"cost_groups"},
	Define:    results,
}

func results(e *ledger.Entity) {
	composites(e)
	for _, v := range append(e.Years(ledger.HistoryYears+1), e.Bases...) {
		ratios(v)
	}
	if len(lacking(e, e.Last().ID("liability.unfunded"))) < len(e.Groups) {
		e.Now.Word("cost_groups.last_valued", "yes")
	}
	s := e.Now
	s.Formula("contribution.fiscal_year", "Fiscal year of the contribution", figure.Year, string(of(e.Groups[0], "contribution.fiscal_year"))).Places(0)
	s.Word("assets.method", "market")
	for _, group := range e.Groups {
		if method, _ := group.Book.Word("assets.method"); method != "market" {
			s.Word("assets.method", cmp.Or(smoothingOf(e), method))
		}
		if base, _ := group.Book.Word("percent.of"); base != "payment_year" {
			s.Word("percent.of", base)
		}
	}
	for _, list := range []figure.ID{
		"liability.in_pay_benefits", "liability.active_benefits", "normal_cost.benefits", "normal_cost.rates", "experience.changes",
		"experience.economic", "experience.demographic", "projection.years", "layers",
	} {
		s.List(list, union(e, list)...)
	}
	for _, each := range append(slices.Clip(e.Groups), e) {
		dueRate(each)
	}
	amountDue(e)
	importedSources(e)
	chooseUnit(e)
	projectedRatios(e)
	replication(e)
	for _, total := range []figure.Item{{ID: "experience.gain", Label: "The plan's gain or loss"}, {ID: "gasb67.net_liability", Label: "The plan's net pension liability"}} {
		if without := lacking(e, total.ID); len(without) > 0 && len(without) < len(e.Groups) {
			e.LeaveOut(total.Label, "that of every cost group "+figure.NameGroups(without))
		}
	}
}

// dueRate gives one name to what is paid as a share of payroll, whichever policy sets it.
func dueRate(e *ledger.Entity) {
	for _, rate := range []figure.ID{"fixed.rate", "contribution.due_rate", "contribution.rate"} {
		if e.Book.Has(rate) {
			e.Now.Formula("cost_groups.due_rate", "Contribution due, percent of payroll", figure.Percent, string(rate))
			return
		}
	}
}

// amountDue tells the report where the groups pay other than the determined contribution, and which of them never catch up.
func amountDue(e *ledger.Entity) {
	var behind []string
	for _, group := range e.Groups {
		if _, differs := group.Book.Word("contribution.due_differs"); differs || group.Book.Has("fixed.rate") {
			e.Now.Word("contribution.due_differs", "yes")
			derive(e.Now, "due.shortfall", "Shortfall (excess) against the actuarially determined contribution", figure.Dollars, "contribution.total - contribution.due")
		}
		if group.Book.Has("fixed.pays_off") {
			if never, _ := group.Book.Evaluate("if(amortization.base > 0, 1 - fixed.pays_off, 0)"); !never.IsZero() {
				behind = append(behind, group.Group.Label)
			}
		}
	}
	if len(behind) > mostSideBySide {
		behind = []string{fmt.Sprintf("%d cost groups", len(behind))}
	}
	if behind != nil {
		e.Now.Word("cost_groups.never_paid_off", english.Series(behind, "and"))
	}
}

// chooseUnit prints the groups in thousands where their dollars would not fit across a page.
func chooseUnit(e *ledger.Entity) {
	const widestInDollars = 66 // digits and commas
	total := e.Book.Figure("liability.total")
	if total != nil && len(total.Text(total.Format()))*(len(e.Book.List("cost_groups.columns"))+1) > widestInDollars {
		e.Now.Word("cost_groups.in_thousands", "yes")
	}
}

func smoothingOf(e *ledger.Entity) string {
	if e.Plan.Grouping.SmoothsAsAWhole() {
		return cmp.Or(e.Plan.Funding.Assets.Method, "market")
	}
	return ""
}

func lacking(e *ledger.Entity, id figure.ID) []string {
	var names []string
	for _, group := range e.Groups {
		if !group.Book.Has(id) {
			names = append(names, group.Group.Name)
		}
	}
	return names
}

// derive defines a figure of the plan's from others of the same valuation, if it has them all.
func derive(v *ledger.Valuation, name figure.ID, label string, unit figure.Unit, formula string, operands ...figure.ID) *figure.Definition {
	book := v.Entity.Book
	if book.Defines(v.ID(name)) || slices.ContainsFunc(operands, func(operand figure.ID) bool { return !book.Has(v.ID(operand)) }) {
		return nil
	}
	return v.Scope.Formula(name, label, unit, formula)
}

func ratio(v *ledger.Valuation, name figure.ID, label string, places int, over, under figure.ID) {
	derive(v, name, label, figure.Percent, fmt.Sprintf("%s / %s", over, under), over, under).Rounded(places)
}

func ratios(v *ledger.Valuation) {
	places, counted := funding.RatioPlaces(&v.Entity.Plan.Funding), figure.ID("assets.with_special")
	if v.Entity.Plan.Grouping.SmoothsAsAWhole() || !v.Entity.Book.Has(v.ID(counted)) {
		counted = "assets.actuarial"
	}
	derive(v, "liability.unfunded", "Unfunded actuarial accrued liability", figure.Dollars, "liability.total - assets.actuarial", "liability.total", "assets.actuarial")
	ratio(v, "funded.actuarial", "Funded ratio at actuarial value", places, counted, "liability.total")
	ratio(v, "funded.market", "Funded ratio at market value", places, "assets.market", "liability.total")
	ratio(v, "assets.ratio", "Actuarial value as a share of market value", 1, "assets.actuarial", "assets.market")
	if v.YearsAgo == 0 { // an earlier year's are as its report gave them
		ratio(v, "contribution.rate", "Pension contribution, percent of the payroll of the year of payment", 2, "contribution.total", "contribution.payroll")
		ratio(v, "contribution.due_rate", "Contribution due, percent of the payroll of the year of payment", 2, "contribution.due", "contribution.payroll")
	}
	ratio(v, "gasb67.funded", "Net position as a share of the total pension liability", 2, "gasb67.position", "gasb67.liability")
	for _, value := range []figure.ID{"market", "actuarial"} {
		if stem := "return." + value; v.IsMain() {
			ratio(v, stem, fmt.Sprintf("Estimated rate of return, %s value", value), 2, stem+".income", stem+".weighted")
		}
	}
}

// rateFamilies are the rates of pay, each with the payrolls that may weigh it.
var rateFamilies = []struct {
	ids      []string
	payrolls []figure.ID
	line     bool // a group without the rate has none of that cost
}{
	{[]string{"normal_cost.rate.", "normal_cost.expenses_rate", "normal_cost.term_rate"}, []figure.ID{"normal_cost.payroll"}, true},
	{[]string{"normal_cost.gross_rate", "normal_cost.member_rate", "normal_cost.net_rate"}, []figure.ID{"normal_cost.payroll"}, false},
	{[]string{"rates.normal"}, []figure.ID{"rates.payroll"}, false},
	{[]string{"rates.amortization"}, []figure.ID{"rates.amortization_payroll"}, false},
	{[]string{"rates.interest", "rates.other", "rates.outside", "rates.adjustment"}, []figure.ID{"contribution.payroll"}, true},
	{[]string{"percent.outside", "percent.adjustment"}, []figure.ID{"census.payroll", "contribution.payroll"}, true},
	{[]string{"percent.normal", "percent.amortization", "percent.pension", "percent.total"}, []figure.ID{"census.payroll", "contribution.payroll"}, false},
}

// composites weighs each group's rate by the payroll that it is a rate of.
func composites(e *ledger.Entity) {
	asRates := len(lacking(e, "rates.total")) == 0
	for _, family := range rateFamilies {
		if ofRates := strings.HasPrefix(family.ids[0], "rates."); ofRates && !asRates || asRates && strings.HasPrefix(family.ids[0], "percent.") {
			continue
		}
		for _, group := range e.Groups {
			entries, _ := group.Book.DefinedSince(0)
			for _, entry := range entries {
				if entry.Unit == figure.Percent && among(family.ids, entry.ID) && !e.Book.Defines(entry.ID) && (family.line || len(lacking(e, entry.ID)) == 0) {
					composite(e, entry, family.payrolls)
				}
			}
		}
	}
	if asRates {
		totalRate(e)
	}
}

// totalRate is the sum of the plan's rounded rates, as a group's is. Where a group's is held at zero
// or is last year's, the parts do not lead to it, and the totals are weighed instead.
func totalRate(e *ledger.Entity) {
	const label = "Pension contribution rate"
	s := e.Now
	parts := func(in func(figure.ID) figure.ID) string {
		sum := ledger.Add()
		for _, part := range []figure.ID{"rates.normal", "rates.amortization", "rates.interest", "rates.other", "rates.adjustment"} {
			sum = sum.If(e.Book.Has(in(part)), string(in(part)))
		}
		return sum.If(e.Book.Has(in("rates.outside")), "-"+string(in("rates.outside"))).String()
	}
	if slices.ContainsFunc(e.Groups, func(group *ledger.Entity) bool {
		apart, _ := e.Book.Evaluate(fmt.Sprintf("%s - (%s)", of(group, "rates.total"), parts(func(id figure.ID) figure.ID { return of(group, id) })))
		return !apart.IsZero()
	}) {
		composite(e, figure.Entry{ID: "rates.total", Label: label}, []figure.ID{"contribution.payroll"})
	} else {
		s.Formula("rates.total", label, figure.Percent, parts(s.ID))
	}
	for _, same := range []figure.Item{{ID: "contribution.rate", Label: label}, {ID: "percent.pension", Label: "Pension contribution, percent of payroll"}} {
		s.Formula(same.ID, same.Label, figure.Percent, "rates.total")
	}
	if due, _ := e.Book.Evaluate("contribution.due - contribution.total"); due.IsZero() {
		s.Formula("contribution.due_rate", "Contribution due, percent of payroll", figure.Percent, "rates.total")
	}
}

// amountsOfRates are the dollars that a rate was rounded from, which give the plan's more exactly.
var amountsOfRates = map[figure.ID]figure.ID{"rates.normal": "rates.normal_cost", "rates.amortization": "rates.payment"}

func composite(e *ledger.Entity, rate figure.Entry, payrolls []figure.ID) {
	var costs []string
	var weights []figure.ID
	for _, group := range e.Groups {
		payroll := payrolls[0]
		if base, _ := group.Book.Word("percent.of"); base == "payment_year" {
			payroll = payrolls[len(payrolls)-1]
		} else if payroll == "census.payroll" && group.Book.Has(liability.ValuationPayroll) {
			payroll = liability.ValuationPayroll
		}
		if !group.Book.Has(payroll) {
			return
		}
		weights = append(weights, of(group, payroll))
		if amount := amountsOfRates[rate.ID]; amount != "" && group.Book.Has(amount) && !group.Now.Ruled(rate.ID) {
			costs = append(costs, string(of(group, amount)))
		} else if group.Book.Has(rate.ID) {
			costs = append(costs, fmt.Sprintf("if(%s == 0, 0, %[1]s * %s)", of(group, payroll), of(group, rate.ID)))
		}
	}
	e.Now.Ratio(rate.ID, rate.Label, 2, fmt.Sprintf("sum(%s) / %s", strings.Join(costs, ", "), figure.Sum(weights...)))
}

// union is every group's items of a list, each once. A new item goes before the next that is already there.
func union(e *ledger.Entity, list figure.ID) []figure.Item {
	var items []figure.Item
	for _, group := range e.Groups {
		next := len(items)
		for _, item := range slices.Backward(group.Book.List(list)) {
			if known := slices.IndexFunc(items, func(known figure.Item) bool { return known.ID == item.ID }); known >= 0 {
				next = known
			} else {
				items = slices.Insert(items, next, item)
			}
		}
	}
	return items
}

// importedSources lists the sources of gain that come with the liabilities, where no group has last
// year's results to set them against.
func importedSources(e *ledger.Entity) {
	if len(lacking(e, "experience.gain")) < len(e.Groups) {
		return
	}
	entries, _ := e.Book.DefinedSince(0)
	for _, entry := range entries {
		if strings.HasPrefix(string(entry.ID), "experience.source.") {
			e.Now.List("experience.demographic", figure.Item{ID: entry.ID, Label: entry.Label})
		}
	}
}

func projectedRatios(e *ledger.Entity) {
	for _, year := range e.Book.List("projection.years") {
		stem := "projection." + year.ID + "."
		ratio(e.Now, stem+"funded.actuarial", "Funded ratio at actuarial value, "+year.Label, 1, stem+"assets.actuarial", stem+"liability.total")
	}
}

// replication compares the plan's totals from the two sources.
func replication(e *ledger.Entity) {
	if len(lacking(e, "replication.liability.total.gap")) > 0 {
		return
	}
	engine, imported := e.Groups[0].Book.List("replication.engine"), e.Groups[0].Book.List("replication.imported")
	e.Now.List("replication.engine", engine...)
	e.Now.List("replication.imported", imported...)
	for _, name := range []figure.ID{"liability.in_pay", "liability.drop", "liability.deferred", "liability.active", "liability.total", "liability.present_value", "normal_cost.gross"} {
		ours, theirs := figure.ID(strings.TrimPrefix(string(engine[0].ID+"."+name), ".")), figure.ID(strings.TrimPrefix(string(imported[0].ID+"."+name), "."))
		label, _ := e.Book.Origin(name)
		id := "replication." + name
		derive(e.Now, id+".difference", label+": engine less imported", figure.Dollars, fmt.Sprintf("%s - %s", ours, theirs), ours, theirs)
		derive(e.Now, id+".gap", label+": engine less imported, as a share", figure.Percent, fmt.Sprintf("%s.difference / %s", id, theirs), id+".difference").Places(1)
	}
}
