package folder

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/rates"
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
	return read
}
