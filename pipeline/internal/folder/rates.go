package folder

import (
	"fmt"
	"path"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/rates"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// readRates fills in the rate tables of every basis and of last year.
func (r *reader) readRates(p *plan.Plan) {
	library := rates.NewLibrary(r.fsys)
	r.readRateTables(library, p.Assumptions.Tables)
	r.readRateTables(library, p.Prior.Assumptions.Tables)
	for i := range p.Bases {
		r.readRateTables(library, p.Bases[i].Assumptions.Tables)
	}
	p.Warnings = append(p.Warnings, library.Warnings...)
}

func (r *reader) readRateTables(library *rates.Library, tables []plan.RateTable) {
	for i := range tables {
		t := &tables[i]
		if t.Combined() {
			continue
		}
		improvement := isScale(t.Name, tables, deepestScale)
		t.Male.Rates = r.readRateTable(library, t, false, improvement)
		t.Female.Rates = r.readRateTable(library, t, true, improvement)
	}
	r.combineTables(tables)
}

const deepestScale = 3

// isScale reports whether a table improves another, itself or through a few blends and joins.
func isScale(name string, tables []plan.RateTable, depth int) bool {
	return slices.ContainsFunc(tables, func(user plan.RateTable) bool {
		within := slices.ContainsFunc(user.Ingredients(), func(part plan.Text) bool { return part.Text == name })
		return user.Improvement.Text == name || within && depth > 0 && isScale(user.Name, tables, depth-1)
	})
}

func (r *reader) readRateTable(library *rates.Library, t *plan.RateTable, female, improvement bool) *plan.Rates {
	variant := t.For(female)
	if variant.File.Path == "" {
		r.problems.Add(t.At, "table "+t.Name+" needs a file for each sex", `Write file = "rates/`+t.Name+`.csv", or both male.file and female.file.`)
		return nil
	}
	read, err := library.Read(rates.Request{
		Path: variant.File.Path, Sheet: variant.Sheet, Column: variant.Column, Part: variant.Part, Female: female,
		Unit: t.Unit, Interpolate: t.Interpolate, Extend: t.Extend, Improvement: improvement,
	})
	var problems diag.List
	problems.MergeAt(variant.File.At, err)
	for _, problem := range problems {
		r.problems.Add(problem.At, "table "+t.Name+": "+problem.Cause, problem.Remedy)
	}
	if read != nil {
		checkSex(t, female, read.Title, &library.Warnings)
	}
	return read
}

// checkSex warns of a sex that is given the other's table by a setting of its own. One table with a
// setback or a multiplier for one sex is an old convention, and no slip.
func checkSex(t *plan.RateTable, female bool, title string, warnings *diag.List) {
	own, sex := t.Male, "male"
	if female {
		own, sex = t.Female, "female"
	}
	v, other := t.For(female), t.For(!female)
	shared := v.File.Path == other.File.Path && v.Sheet == other.Sheet && v.Column == other.Column && v.Part == other.Part
	if own.File.Path+own.Sheet+own.Column == "" && own.Part == 0 || shared && (*v.Setback != *other.Setback || !v.Multiplier.Value.Equal(other.Multiplier.Value)) {
		return
	}
	if name, wrong := rates.NamesOtherSex(female, v.Column, v.Sheet, title, path.Base(own.File.Path)); wrong {
		warnings.Add(v.File.At, fmt.Sprintf("table %s: %s members are given the rates of %s", t.Name, sex, table.Quote(name)),
			"Check that male and female are not swapped. To give both sexes one table, name it once, without male. or female. before the setting.")
	}
}
