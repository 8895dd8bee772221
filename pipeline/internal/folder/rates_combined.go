package folder

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/rates"
	"github.com/annuary/annuary/pipeline/plan"
)

// combineTables makes the tables that blend or join others, each once its ingredients are there.
func (r *reader) combineTables(tables []plan.RateTable) {
	c := combiner{tables: tables, problems: &r.problems, started: map[string]bool{}}
	for i := range tables {
		c.make(&tables[i])
	}
	// No one file gives these rates, so the report prints their ingredients.
	for _, t := range tables {
		if t.Combined() && t.Male.Rates != nil && t.Female.Rates != nil {
			clear(t.Male.Rates.Lines)
			clear(t.Female.Rates.Lines)
		}
	}
}

type combiner struct {
	tables   []plan.RateTable
	problems *diag.List
	started  map[string]bool // true until the table is made, or has failed
}

func (c combiner) make(t *plan.RateTable) {
	if _, seen := c.started[t.Name]; seen || !t.Combined() {
		return
	}
	c.started[t.Name] = true
	defer func() { c.started[t.Name] = false }()
	if !c.standsAlone(t) {
		return
	}
	var parts []*plan.RateTable
	for _, name := range t.Ingredients() {
		parts = append(parts, c.ingredient(t, name))
	}
	if slices.Contains(parts, nil) || !c.inheritImprovement(t, parts) {
		return
	}
	if t.Join != nil {
		t.Male.Rates, t.Female.Rates = c.join(t, parts, false), c.join(t, parts, true)
	} else {
		t.Male.Rates, t.Female.Rates = c.blend(t, parts, false), c.blend(t, parts, true)
	}
}

func (c combiner) refuse(t *plan.RateTable, at diag.Position, cause, remedy string) {
	c.problems.Add(at, "table "+t.Name+": "+cause, remedy)
}

func (c combiner) standsAlone(t *plan.RateTable) bool {
	readsFile := func(v plan.RateVariant) bool { return v.File.Path+v.Sheet+v.Column != "" || v.Part != 0 }
	switch {
	case t.Join != nil && t.Blend != nil:
		c.refuse(t, t.At, "it has both blend and join", "Make the blend a table of its own, and join that.")
	case readsFile(t.For(false)) || readsFile(t.For(true)) || t.Unit+t.Interpolate+t.Extend != "":
		c.refuse(t, t.At, "it is made of other tables, and reads no file", "Move file, sheet, column, part, unit, interpolate and extend to those tables.")
	default:
		return true
	}
	return false
}

// ingredient is nil for a table that has no rates, whose fault has then been reported.
func (c combiner) ingredient(t *plan.RateTable, name plan.Text) *plan.RateTable {
	var others []string
	for i := range c.tables {
		part := &c.tables[i]
		switch {
		case part.Name != name.Text:
			others = append(others, part.Name)
			continue
		case c.started[part.Name]:
			c.refuse(t, name.At, "it is made of "+part.Name+", and so of itself", "Name a table that reads a file.")
			return nil
		}
		if c.make(part); part.Male.Rates == nil || part.Female.Rates == nil {
			return nil
		}
		return part
	}
	if name.Text != "" {
		c.refuse(t, name.At, "there is no [assumptions.table."+name.Text+"]", diag.Suggest(name.Text, others))
	}
	return nil
}

// inheritImprovement gives a table the improvement that its ingredients share. Improvement goes by
// attained age, so the result is the same as if each had been improved first.
func (c combiner) inheritImprovement(t *plan.RateTable, parts []*plan.RateTable) bool {
	terms := func(t *plan.RateTable) string {
		if t.Improvement.Text == "" {
			return ""
		}
		return fmt.Sprint(t.Improvement.Text, t.For(false).BaseYear, t.For(true).BaseYear, t.ProjectedTo)
	}
	switch first := parts[0]; {
	case slices.ContainsFunc(parts, func(part *plan.RateTable) bool { return terms(part) != terms(first) }):
		c.refuse(t, t.At, "its tables are not improved alike", `Give them the same improvement and years, or combine them in a formula such as "if(age < 62, a, b)".`)
		return false
	case terms(first) == "":
	case terms(t) != terms(first) && (terms(t) != "" || t.ProjectedTo+t.For(false).BaseYear+t.For(true).BaseYear != 0):
		c.refuse(t, t.At, "its tables are improved already", "Remove its own improvement, base_year and projected_to.")
		return false
	default:
		t.Improvement, t.ProjectedTo = first.Improvement, first.ProjectedTo
		t.Male.BaseYear, t.Female.BaseYear = first.For(false).BaseYear, first.For(true).BaseYear
	}
	return true
}

func ingredientOf(t *plan.RateTable, female bool, weight func(age int) float64) rates.Ingredient {
	v := t.For(female)
	in := rates.Ingredient{Rates: v.Rates, Setback: *v.Setback, Multiplier: 1, Weight: weight}
	if v.Multiplier.Given() {
		in.Multiplier = v.Multiplier.Float()
	}
	return in
}

func quotedLabel(t *plan.RateTable) string { return "“" + cmp.Or(t.Label, t.Name) + "”" }

func (c combiner) blend(t *plan.RateTable, parts []*plan.RateTable, female bool) *plan.Rates {
	var ingredients []rates.Ingredient
	var shares []string
	total := decimal.Zero
	for _, part := range parts {
		share := (*t.Blend)[part.Name]
		if share.Value.IsNegative() {
			c.refuse(t, share.At, "the share of "+part.Name+" is negative", `Write a share such as "40%".`)
		}
		total = total.Add(share.Value)
		ingredients = append(ingredients, ingredientOf(part, female, func(int) float64 { return share.Float() }))
		shares = append(shares, share.Value.Shift(2).Round(2).String()+"% of "+quotedLabel(part))
	}
	// Three thirds, each to sixteen places, fall short in the last.
	if total = total.Round(12); !total.Equal(decimal.NewFromInt(1)) {
		c.refuse(t, t.At, "the shares of its blend add up to "+total.Shift(2).String()+"%", "Make them add up to 100%. To scale the result, give it a multiplier.")
	}
	blended := rates.Combine(ingredients)
	blended.Title = strings.Join(shares, " and ")
	return blended
}

func (c combiner) join(t *plan.RateTable, parts []*plan.RateTable, female bool) *plan.Rates {
	var from int
	weight := func(older bool) func(int) float64 {
		return func(age int) float64 {
			if age >= from == older {
				return 1
			}
			return 0
		}
	}
	younger, older := ingredientOf(parts[0], female, weight(false)), ingredientOf(parts[1], female, weight(true))
	if younger.Rates.Age.Count == 0 || older.Rates.Age.Count == 0 {
		c.refuse(t, t.At, "it joins a table that has no ages", `Combine them in a formula, such as "if(age < 62, a, b)".`)
		return nil
	}
	if from = cmp.Or(t.Join.Age, older.FirstAge()); from <= younger.FirstAge() || from > 120 {
		c.refuse(t, t.At, fmt.Sprintf("a join at age %d leaves one of its tables unused", from), "Give the first age of the older table's rates, such as age = 62.")
	}
	joined := rates.Combine([]rates.Ingredient{younger, older})
	joined.Title = fmt.Sprintf("%s below age %d, and %s from that age", quotedLabel(parts[0]), from, quotedLabel(parts[1]))
	return joined
}
