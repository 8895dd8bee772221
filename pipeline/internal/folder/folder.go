// Package folder reads a valuation folder into a typed plan, and lists every fault that it finds.
package folder

import (
	"io/fs"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/taken"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
)

// reader carries the folder and its problems from file to file.
type reader struct {
	fsys     fs.FS
	problems diag.List
	warnings diag.List
	whole    *plan.Plan
	groups   groupIndex
	enacting *enactment // nil for the folder as it stands
	forStudy bool
	own      *taken.Own // nil for a folder of the newest format
}

// Read reads the settings and the small tables. When the settings are faulty it still reads the
// tables, and returns what it has beside the error, so that one run lists every problem. The plan
// is nil only when there is no valuation date to go on.
func Read(fsys fs.FS) (*plan.Plan, error) { return (&reader{fsys: fsys}).read() }

// ReadForStudy is Read without the need for this year's asset statement and inputs, which a study does not use.
func ReadForStudy(fsys fs.FS) (*plan.Plan, error) {
	return (&reader{fsys: fsys, forStudy: true}).read()
}

func (r *reader) read() (*plan.Plan, error) {
	p := r.readSettings()
	if p == nil {
		return nil, r.problems.Err()
	}
	return r.readTables(p)
}

func (r *reader) readTables(p *plan.Plan) (*plan.Plan, error) {
	if recorder, ok := r.fsys.(*Recorder); ok {
		recorder.ignore(p.Files.Ignore)
	}
	r.whole, r.groups = p, indexGroups(p)
	funded := p.Funded()
	for _, each := range funded {
		r.readRates(each)
	}
	faults, doubts := wording.Check(funded)
	r.problems.Merge(diag.List(faults).Err())
	r.warnings.Merge(diag.List(doubts).Err())
	r.readEntries(p)
	r.readFunding(p)
	for _, each := range funded {
		r.readAccounting(each)
		r.checkOutlook(each)
	}
	r.checkDisclosures(p)
	r.checkStudy(p.Study)
	if len(p.CostGroups) > 0 {
		shareProvisions(p)
		divideEmployers(p)
		r.gatherWarnings(funded)
	}
	p.Warnings = append(p.Warnings, r.warnings...)
	return p, r.problems.Err()
}

// gatherWarnings gives the groups' warnings to the plan, each once.
func (r *reader) gatherWarnings(groups []*plan.Plan) {
	for _, group := range groups {
		r.warnings.Merge(diag.List(group.Warnings).Err())
		group.Warnings = nil
	}
}
