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
}

func (r *reader) readRateTables(library *rates.Library, tables []plan.RateTable) {
	for i := range tables {
		t := &tables[i]
		improvement := slices.ContainsFunc(tables, func(user plan.RateTable) bool { return user.Improvement.Text == t.Name })
		t.Male.Rates = r.readRateTable(library, t, false, improvement)
		t.Female.Rates = r.readRateTable(library, t, true, improvement)
	}
}

func (r *reader) readRateTable(library *rates.Library, t *plan.RateTable, female, improvement bool) *plan.Rates {
	variant := t.For(female)
	if variant.File.Path == "" {
		r.problems.Add(t.At, "table "+t.Name+" needs a file for each sex", `Write file = "rates/`+t.Name+`.csv", or both male.file and female.file.`)
		return nil
	}
	read, err := library.Read(rates.Request{
		Path: variant.File.Path, Column: variant.Column, Part: variant.Part, Female: female,
		Interpolate: t.Interpolate, Extend: t.Extend, Improvement: improvement,
	})
	var problems diag.List
	problems.MergeAt(variant.File.At, err)
	for _, problem := range problems {
		r.problems.Add(problem.At, "table "+t.Name+": "+problem.Cause, problem.Remedy)
	}
	return read
}
