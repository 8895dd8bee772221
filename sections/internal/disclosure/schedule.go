package disclosure

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/accounting"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// note is one line of the notes to the schedule of contributions. What the actuary states comes
// before what the folder shows, in words or as a figure.
type note struct {
	key, label    string
	stated, known string
	figure        figure.ID
}

// contributionNotes describes the valuation that determined the schedule's latest contribution, which
// is seldom this one.
func (d discloser) contributionNotes() {
	const key = "contribution_schedule"
	e := d.e
	if d.expect(false, key, ""); !e.Now.Has("gasb67.determined") {
		if d.Schedule != nil && !d.hasGASB() && e.Group == nil {
			e.Book.Warn(d.Schedule.At, "the report has no schedule of contributions for these notes", "Remove the table, or add [accounting.gasb67].")
		}
		return
	}
	setter, year := accounting.LatestDetermined(e)
	date, stated := setter.Calendar().Date(), plan.ContributionNotes{}
	if d.Schedule != nil {
		current := isDateOf(setter, d.Schedule.Valuation)
		if d.expect(!current, key, "bring it up to date, and set its valuation to "+date.String()); current {
			stated = *d.Schedule
			d.say("schedule.stated", "yes")
			d.elsewhere()
		}
	}
	d.say("schedule.year", year)
	d.say("schedule.date", date.Long())
	var lacks []string
	for _, n := range d.notes(setter, stated) {
		id := "schedule." + figure.ID(n.key)
		switch {
		case d.say(id, phrase(cmp.Or(oneLine(n.stated), n.known))):
			e.Now.List("disclosure.schedule.notes", figure.Item{ID: "disclosure." + id, Label: n.label})
		case n.figure != "" && setter.Has(n.figure):
			e.Now.List("disclosure.schedule.notes", figure.Item{ID: setter.ID(n.figure), Label: n.label})
		default:
			lacks = append(lacks, n.key)
		}
	}
	if lacks != nil && (d.Schedule == nil || stated.Valuation != 0) {
		d.expect(true, key, fmt.Sprintf("%s in the valuation of %s", english.Series(lacks, "and"), date))
	}
}

func (d discloser) notes(setter *ledger.Valuation, stated plan.ContributionNotes) []note {
	var method, amortization, period, assets string
	p, disclosed := d.e.Plan, &plan.Disclosures{}
	if s := settingsOf(p, setter); s != nil {
		disclosed, assets = printable(p, s), assetMethod(s.Funding.Assets)
		if s.Funding.Assets.Method == plan.SharedValue {
			assets = assetMethod(settingsOf(d.e.Whole.Plan, setter).Funding.Assets)
		}
		// A method that spreads gains has no settings in these terms, and imported liabilities need not be on the engine's.
		if s.Funding.Method == nil {
			var left *figure.Figure
			if setter.Has("amortization.years") {
				left = d.e.Book.Figure(setter.ID("amortization.years"))
			}
			if amortization, period = amortizationTerms(&s.Funding, setter.Year, left); d.e.Source == plan.Engine {
				method = costMethods[s.Assumptions.Method]
			}
		}
	}
	summary := func(name string) string { return assumptionNamed(disclosed, name).Summary }
	return []note{
		{"cost_method", "Actuarial cost method", stated.CostMethod, method, ""},
		{"amortization", "Amortization method", stated.Amortization, amortization, ""},
		{"period", "Remaining amortization period", stated.Period, period, ""},
		{"asset_method", "Asset valuation method", stated.AssetMethod, assets, ""},
		{"inflation", "Inflation", stated.Inflation, "", "disclosure.inflation"},
		{"pay", "Salary increases", stated.Pay, summary("pay"), ""},
		{"return", "Investment rate of return", stated.Return, "", "assumption.interest"},
		{"retirement", "Retirement age", stated.Retirement, summary("retirement"), ""},
		{"mortality", "Mortality", stated.Mortality, summary("mortality"), ""},
	}
}

// settingsOf is nil for a valuation before the last, whose settings the folder does not keep.
func settingsOf(p *plan.Plan, v *ledger.Valuation) *plan.Settings {
	switch {
	case v.YearsAgo == 0:
		return &p.Settings
	case v.IsLast():
		return &p.Prior
	}
	return nil
}

var costMethods = map[plan.CostMethod]string{
	plan.ProjectedUnitCredit: "Projected unit credit",
	plan.UnitCredit:          "Unit credit",
	plan.EntryAgePercent:     "Entry age normal, level percentage of pay",
	plan.EntryAgeDollar:      "Entry age normal, level dollar",
	plan.UltimateEntryAge:    "Ultimate entry age normal",
}

// amortizationTerms takes the period from that valuation's results, and from its policy only where they cannot differ.
func amortizationTerms(f *plan.Funding, year int, left *figure.Figure) (method, period string) {
	a := f.Amortization
	if !a.Years.Given() {
		return "", ""
	}
	if method = "Level dollar"; a.Method == "level_percent" {
		method = "Level percentage of payroll"
	}
	if left != nil && !left.NA {
		period = inYears(int(left.Value.Round(0).IntPart()))
	}
	full := inYears(int(a.Years.Value.IntPart()))
	switch {
	case f.Layers != nil && period != "":
		return method + inLayers, period + " for the longest layer"
	case f.Layers != nil:
		return method + inLayers, "Each layer has its own, which is usually " + full + " at its start"
	case a.ClosedFrom.Value.IntPart() > int64(year):
		return fmt.Sprintf("%s, open until the %s valuation", method, a.ClosedFrom.Value), cmp.Or(period, full)
	case a.ClosedFrom.Given():
		return method + ", closed", period
	}
	return method + ", open", cmp.Or(period, full)
}

const inLayers = ", in closed layers, except where a layer has terms of its own"

func inYears(n int) string {
	if n == 1 {
		return "1 year"
	}
	return fmt.Sprintf("%d years", n)
}

func assetMethod(a plan.AssetMethod) (text string) {
	switch a.Method {
	case "", "market":
		return "Market value"
	case "deferred", "expected_actuarial":
		text = "Market value, with gains and losses recognized over " + inYears(int(a.Years.Value.IntPart()))
	case "write_up":
		text = fmt.Sprintf("Expected value, moved each year by %s%% of its gap to market value", a.Recognition.Value.Shift(2).Round(2))
	default:
		return ""
	}
	switch {
	case a.CorridorBelow.Given() || a.CorridorAbove.Given():
		text += ", within a corridor"
	case a.Corridor.Given():
		text += fmt.Sprintf(", within a corridor of %s%%", a.Corridor.Value.Shift(2).Round(2))
	}
	return text
}

func (d discloser) trendNotes() {
	for _, year := range slices.Backward(slices.Sorted(maps.Keys(d.TrendNotes))) {
		if id := "trend_note.y" + figure.ID(year); d.say(id, sentence(d.TrendNotes[year].Text)) {
			d.e.Now.List("disclosure.trend_notes", figure.Item{ID: "disclosure." + id, Label: year})
			d.elsewhere()
		}
	}
	if len(d.TrendNotes) > 0 && !d.e.Now.Has("gasb67.position") {
		d.inAppendix()
	}
}
