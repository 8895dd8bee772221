package pipeline

import (
	"path"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/compose"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
)

// A publication is a kind of document that a run composes from its figures and renders.
type publication struct {
	// root is its first template. Its other templates, and its points for additions, start with that name.
	root     string
	subtitle string
	out      string // the folder that it is written to by default, inside the valuation's
	guide    document.Guide
	// Each publication is dated and signed apart from the others.
	date  plan.Date
	final bool
}

// The root templates of the documents other than the valuation report.
const (
	fiscalNoteRoot = "fiscal_note"
	studyRoot      = "study"
)

// publishing is the valuation report, unless a verb has chosen another publication.
func (r *run) publishing() publication {
	if r.publication != nil {
		return *r.publication
	}
	return publication{
		root: compose.ReportRoot, subtitle: "Actuarial valuation as of " + r.plan.Valuation.Date.Long(), guide: guideFor(r.source),
		date: r.plan.Report.Date, final: r.plan.Report.Final,
	}
}

// owns reports whether a template or a point is this publication's, so that each warns only of its own.
func (p publication) owns(name string) bool {
	for _, root := range []string{fiscalNoteRoot, studyRoot} {
		if strings.HasPrefix(path.Base(name), root) {
			return p.root == root
		}
	}
	return p.root == compose.ReportRoot
}
