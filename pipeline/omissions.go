package pipeline

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/compose"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/folder"
)

// omissions are the sections that the valuation report leaves out.
func (r *run) omissions() (omit []compose.Omission) {
	if r.plan.Report.Omit == nil || r.publication != nil {
		return nil
	}
	for _, id := range *r.plan.Report.Omit {
		omit = append(omit, compose.Omission{ID: id.Text, At: id.At})
	}
	return omit
}

// owed are the sections that readers of a final report are entitled to.
var owed = map[string]string{
	"letter":      "the letter, which holds the actuary's certification and signature",
	"disclosures": "the disclosures that the standards of practice require",
	"plan_rules":  "the list of the figures that the plan's rules replace",
}

func (r *run) warnOfOmissions() {
	if r.report.Draft {
		return
	}
	var doubts diag.List
	for _, o := range r.omissions() {
		// A cost group's own part has the id at the end of its own.
		isOmitted := func(s document.Section) bool { return s.Omitted && strings.HasSuffix(s.ID, o.ID) }
		if what := owed[o.ID]; what != "" && slices.ContainsFunc(r.report.Sections, isOmitted) {
			doubts.Add(o.At, "the report is marked final, and leaves out "+what, "Remove "+o.ID+" from omit, unless its readers are given that in another way.")
		}
	}
	if !slices.ContainsFunc(r.report.Sections, func(s document.Section) bool { return s.ID == "letter" || s.IsSigned() }) {
		doubts.Add(diag.Position{File: folder.MainFile}, "the report is marked final, and has no letter and no place to sign", "Add the line @include letter to your own template that lists the sections.")
	}
	r.warnOf(doubts...)
}
