package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/memberrow"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// Member sets out how one member was valued. The discounting and the totals are figures with
// formulas, worked out afresh and checked against the engine's. The trace is nil for a row that is not
// valued.
func Member(p *plan.Plan, source plan.LiabilitySource, record *Record, trace *valuation.MemberTrace) (*document.Document, error) {
	d := &document.Document{
		Title: p.Identity.Name, Subtitle: fmt.Sprintf("Member %s, as of %s", record.ID, p.Valuation.Date.Long()),
		Cover: []string{"This document names a member. Keep it with the census."}, Notice: p.Report.Notice,
		Firm: document.Firm{Accent: document.DefaultAccent}, Sections: []document.Section{record.section(p.Data.Extra)},
	}
	if trace == nil {
		return d, nil
	}
	l := newLedger(p, trace)
	var projections []document.Section
	for i, projection := range trace.Projections {
		projections = append(projections, l.projection(i+1, projection, p.Valuation.Calendar().PlanYear(0)))
	}
	results := l.results()
	var err error
	if d.Figures, err = l.b.Graph(); err != nil {
		return nil, err
	}
	blocks := []document.Block{paragraph(basis(trace)), results, paragraph(verdict(d.Figures))}
	if source == plan.Imported {
		blocks = append(blocks, paragraph("The report imports its liabilities. These values enter only the engine's results, which it shows beside them."))
	}
	d.Sections = slices.Concat(d.Sections, []document.Section{{ID: "results", Title: "What the valuation used", Blocks: blocks}}, projections)
	return d, nil
}

func basis(t *valuation.MemberTrace) string {
	text := fmt.Sprintf("Valued at %s%% interest, by the %s method", decimal.NewFromFloat(t.Interest).Shift(2), spaced(string(t.Method)))
	if t.Age > 0 {
		text += fmt.Sprintf(", at age %d", t.Age)
	}
	if t.Tier != "" {
		text += ", in the tier " + t.Tier
	}
	if t.Weight != 1 {
		text += ", for " + memberrow.Plain(t.Weight) + " lives"
	}
	if t.CostTier != "" {
		text += ". The normal cost is that of the tier " + t.CostTier
	}
	return text + "."
}

func verdict(g *figure.Graph) string {
	var failed []string
	for _, check := range g.Checks() {
		if !check.Passed {
			failed = append(failed, check.Label)
		}
	}
	if failed != nil {
		return "These do not hold: " + strings.Join(failed, "; ") + "."
	}
	return "Each amount is the sum of the tables that follow, rounded to the cent, and equals what the valuation used."
}

func spaced(name string) string {
	words := strings.Split(name, "_")
	if i := slices.Index(words, "drop"); i >= 0 {
		words[i] = "DROP"
	}
	return strings.Join(words, " ")
}

// uses says what a further pass through the member's future is for.
var uses = map[valuation.Purpose]string{
	valuation.FromEntry: "The career is projected from entry, to find the normal cost. The liability is the value of the expected " +
		"benefits less that of future normal costs, so these shares of it are negative. Years to exit count from the valuation date.",
	valuation.Accrued:         "Benefits are worked out on the service earned by the valuation date. Their value is the liability.",
	valuation.AccruedNextYear: "Benefits are worked out on one more year of service. The normal cost is the value that this year adds.",
}

// projection sets out one pass through the member's future. Its number keeps its ids apart.
func (l *ledger) projection(number int, p valuation.Projection, firstYear int) document.Section {
	section := document.Section{ID: "projection_" + strconv.Itoa(number), Title: english.Capital(string(p.Purpose))}
	inService := p.Purpose != valuation.OutOfService && p.Purpose != valuation.Adjustment
	if use, ok := uses[p.Purpose]; ok {
		section.Blocks = append(section.Blocks, paragraph(use))
	}
	if p.Purpose == valuation.FromEntry && l.trace.CostTier != l.trace.Tier && l.trace.CostTier != "" {
		section.Blocks = append(section.Blocks, paragraph("The benefits and rates here are those of the tier "+l.trace.CostTier+", and not the member's own."))
	}
	// The passes for accrued benefits share the first one's pay and decrements.
	if inService && (number == 1 || p.Purpose == valuation.FromEntry) {
		e := yearTable(p.Years, firstYear)
		e.ID, e.Label = section.ID+"_years", strconv.Itoa(number)
		section.Blocks = append(section.Blocks, e)
	}
	var benefits [][]award
	for _, year := range p.Years {
		for _, traced := range year.Awards {
			a := award{TracedAward: traced, label: l.benefitLabel(traced.Benefit), year: firstYear + year.Year, age: year.Age, inService: inService}
			if i := slices.IndexFunc(benefits, func(others []award) bool {
				return others[0].Benefit == a.Benefit && others[0].title() == a.title() && others[0].Line == a.Line
			}); i >= 0 {
				benefits[i] = append(benefits[i], a)
			} else {
				benefits = append(benefits, []award{a})
			}
		}
	}
	var never []string
	place := 0
	for _, awards := range benefits {
		if !slices.ContainsFunc(awards, award.counts) {
			never = append(never, awards[0].title())
			continue
		}
		place++
		e := l.benefitTable(figure.ID(fmt.Sprintf("projection%d.benefit%d", number, place)), everyYear(awards, p.Years, firstYear))
		e.ID, e.Label = fmt.Sprintf("%s_benefit_%d", section.ID, place), fmt.Sprintf("%d.%d", number, place)
		section.Blocks = append(section.Blocks, e)
	}
	if never != nil {
		section.Blocks = append(section.Blocks, paragraph("Of no value to this member: "+strings.Join(never, "; ")+"."))
	}
	return section
}

var (
	chance = figure.Format{Unit: figure.Number, Places: 6}
	cents  = figure.Format{Unit: figure.Dollars, Places: 2}
)

func numberCell(value float64, format figure.Format) document.Cell {
	return document.NumberCell(decimal.NewFromFloat(value), format)
}

// yearTable is the member at the start of each plan year.
func yearTable(years []valuation.TracedYear, firstYear int) *document.Exhibit {
	e := &document.Exhibit{Title: "Pay, decrements and survival", Stub: "Year"}
	for _, heading := range []string{"Age", "Service", "Salary", "Pay", "Contribution", "Balance", "Survival"} {
		e.Columns = append(e.Columns, document.Column{Heading: heading})
	}
	var decrements []string
	for _, year := range years {
		for _, rate := range year.Rates {
			if !slices.Contains(decrements, rate.Decrement) {
				decrements = append(decrements, rate.Decrement)
				e.Columns = append(e.Columns, document.Column{Group: "Rate of decrement", Heading: english.Capital(spaced(rate.Decrement))})
			}
		}
	}
	limited := slices.ContainsFunc(years, func(y valuation.TracedYear) bool { return y.Salary != y.Pay })
	whole := figure.Format{Unit: figure.Dollars}
	for _, y := range years {
		var salary document.Cell
		if limited {
			salary = numberCell(y.Salary, whole)
		}
		cells := []document.Cell{
			numberCell(float64(y.Age), figure.Format{Unit: figure.Years}), numberCell(y.Service, figure.Format{Unit: figure.Years, Places: 2}),
			salary, numberCell(y.Pay, whole), numberCell(y.Contribution, whole), numberCell(y.Balance, whole), numberCell(y.Survival, chance),
		}
		rates := make([]document.Cell, len(decrements))
		for _, rate := range y.Rates {
			rates[slices.Index(decrements, rate.Decrement)] = numberCell(rate.Rate, chance)
		}
		e.Rows = append(e.Rows, document.Row{Label: strconv.Itoa(firstYear + y.Year), Cells: append(cells, rates...)})
	}
	note := "Each line is the start of the plan year that begins in that year. Survival is the chance of being in service then."
	if limited {
		note += " Pay is salary after the plan's limits."
	}
	e.Notes = []document.Note{{Text: note}}
	return e.Tidy()
}
