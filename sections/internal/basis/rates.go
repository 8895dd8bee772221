package basis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// rateTables lays out the engine's own tables. Neighbours whose labels agree up to a colon, and
// whose rows are of one kind, share an exhibit.
func rateTables(e *ledger.Entity) {
	tables := slices.DeleteFunc(slices.Clone(e.Plan.Assumptions.Tables), func(t plan.RateTable) bool {
		return t.Male.Rates == nil || t.Female.Rates == nil
	})
	for len(tables) > 0 {
		title, _ := tableTitle(&tables[0])
		n := 1
		for ; n < len(tables); n++ {
			if next, _ := tableTitle(&tables[n]); next != title || rowsOf(tables[n].Male.Rates) != rowsOf(tables[0].Male.Rates) {
				break
			}
		}
		rateExhibit(e, title, tables[:n])
		tables = tables[n:]
	}
}

func tableLabel(t *plan.RateTable) string { return cmp.Or(t.Label, english.Label(t.Name)) }

func tableTitle(t *plan.RateTable) (title, heading string) {
	title, heading, _ = strings.Cut(tableLabel(t), ": ")
	return title, heading
}

func rateExhibit(e *ledger.Entity, title string, tables []plan.RateTable) {
	id := "rates." + figure.Key(tables[0].Name)
	e.Now.List("assumption.exhibits", figure.Item{ID: id, Label: title})
	var columns []rateColumn
	for i := range tables {
		columns = append(columns, rateColumns(&tables[i], e.Now.Calendar().PlanYear(0))...)
		tableTerms(e, &tables[i])
	}
	kind := rowsOf(tables[0].Male.Rates)
	given, sampled := rateRows(columns)
	rows, aligned := alignedRows(columns, given)
	// The files' rates stay figures, whether or not their ages are printed.
	inputs := slices.Concat(given, slices.DeleteFunc(slices.Clone(rows), func(row rateBand) bool { return slices.Contains(given, row) }))
	e.Now.Word(id+".stub", kind.heading())
	var names []string
	for i, t := range tables {
		names = append(names, t.Name)
		e.Now.Word(nextIn(e, "assumption.table_names", t.Name), tableLabel(&tables[i]))
	}
	remark := rateNote(e, tables, sampled && !aligned, aligned)
	if remark != "" {
		e.Now.Word(id+".remark", remark)
	}
	e.Now.Word(id+".note", joinGiven(" ", remark, "In formulas: "+strings.Join(names, ", ")+"."))
	for _, row := range rows {
		e.Now.List(id+".rows", figure.Item{ID: row.id(kind), Label: row.label(kind)})
	}
	var defined []*figure.Definition
	places := 0
	for _, column := range columns {
		e.Now.List(id+".columns", figure.Item{ID: column.id, Label: column.heading})
		if column.group != "" {
			e.Now.Word(column.id+".group", column.group)
		}
		rates, needed := rateFigures(e, column, inputs)
		defined, places = append(defined, rates...), max(places, needed)
		if aligned {
			defined = append(defined, filledFigures(e, column, rows)...)
		}
	}
	for _, d := range defined {
		d.Places(places)
	}
}

func rateUnit(t *plan.RateTable) figure.Unit {
	if t.HoldsFactors() {
		return figure.Number
	}
	return figure.Percent
}

// rateFigures defines the rates that a column's file gives, at the ages to which they apply.
func rateFigures(e *ledger.Entity, column rateColumn, rows []rateBand) (defined []*figure.Definition, places int) {
	unit := rateUnit(column.table)
	for _, row := range rows {
		rate, line := column.at(row.from)
		if line == 0 {
			continue
		}
		id, label := column.cell(row)
		n := plan.Number{Value: decimal.NewFromFloat(rate), At: plan.Position{File: column.File.Path, Line: line}}
		if column.Multiplier.Given() {
			e.Now.Input(id+".unadjusted", label+", before the multiplier", unit, n).Places(mostPlacesStated).Fixed(ledger.ValuedOn)
			defined = append(defined, e.Now.Formula(id, label, unit, fmt.Sprintf("%s.unadjusted * %s", id, column.multiplierID())).Fixed(ledger.ValuedOn))
			n.Value = n.Value.Mul(column.Multiplier.Value)
		} else {
			defined = append(defined, e.Now.Input(id, label, unit, n).Fixed(ledger.ValuedOn))
		}
		places = max(places, placesNeeded(n.Value, unit))
	}
	return defined, places
}

// filledFigures defines the interpolated rates that an aligned exhibit shows. A column stays blank at
// ages beyond those of its own file.
func filledFigures(e *ledger.Entity, column rateColumn, rows []rateBand) (defined []*figure.Definition) {
	own, _ := rateRows([]rateColumn{column.unshifted()})
	unit, how := rateUnit(column.table), "filled in from the rates of "+column.File.Path
	for _, row := range rows {
		rate, line := column.at(row.from)
		if line != 0 || math.IsNaN(rate) || len(own) == 0 || row.from < own[0].from || row.from > own[len(own)-1].to {
			continue
		}
		id, label := column.cell(row)
		if column.Multiplier.Given() {
			rate *= column.Multiplier.Value.InexactFloat64()
		}
		defined = append(defined, e.Now.Valued(id, label, unit, rate, how).Fixed(ledger.ValuedOn))
	}
	return defined
}

// tableTerms defines a table's adjustments as figures.
func tableTerms(e *ledger.Entity, t *plan.RateTable) {
	id := tableID(t)
	if t.ProjectedTo != 0 {
		stated(e, id+".projected_to", tableLabel(t)+": projected to", figure.Year, ledger.WholeNumber(t.ProjectedTo, t.ProjectedToAt))
	}
	for i, v := range []plan.RateVariant{t.For(false), t.For(true)} {
		sex := id + "." + figure.ID(sexes[i])
		label := tableLabel(t) + ", " + sexes[i]
		if *v.Setback != 0 {
			stated(e, sex+".setback", label+": setback", figure.Years, ledger.WholeNumber(*v.Setback, cmp.Or(v.SetbackAt, t.At)))
		}
		if v.Multiplier.Given() {
			stated(e, sex+".multiplier", label+": multiplier", figure.Percent, v.Multiplier)
		}
		if v.BaseYear != 0 {
			stated(e, sex+".base_year", label+": base year", figure.Year, ledger.WholeNumber(v.BaseYear, cmp.Or(v.BaseYearAt, t.At)))
		}
		// A change to a rate that is filled in, or is not printed, still moves this.
		e.Now.Valued(sex+".mean", label+": mean of all rates", rateUnit(t), meanRate(v.Rates), "every rate of "+v.File.Path+", with those filled in").Places(mostPlacesStated).Fixed(ledger.ValuedOn)
	}
}

func meanRate(rates *plan.Rates) float64 {
	sum, count := 0.0, 0.0
	for _, rate := range rates.Values {
		if !math.IsNaN(rate) {
			sum, count = sum+rate, count+1
		}
	}
	return sum / count
}
