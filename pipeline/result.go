package pipeline

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/review"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/internal/tieout"
	"github.com/annuary/annuary/sections"
)

// Result is what a run reached.
type Result struct {
	// Figures is nil when the calculation did not finish.
	Figures  *figure.Graph
	Warnings []string
	// Summary is the headline results, checks, findings and files, for a person to read.
	Summary string
}

func (r *run) result() *Result {
	result := &Result{Warnings: slices.Concat(r.unreadWarnings(), r.readWarnings(), r.warnings, r.disclosureWarnings())}
	var parts []string
	if r.report != nil {
		result.Figures = r.report.Figures
		parts = append(parts, r.headlineSummary(), r.checkSummary()+r.tieOutSummary())
		if method, ok := result.Figures.Word("assumption.method"); ok { // the default is easily overlooked
			parts = append(parts, "Cost method: "+method+".\n")
		}
		if omissions := result.Figures.Omissions(); len(omissions) > 0 {
			parts = append(parts, "Left out of the report:\n  "+strings.Join(omissions, "\n  ")+"\n")
		}
	}
	if r.reviewed.Rows.Read > 0 {
		parts = append(parts, review.Summary(r.reviewed))
	}
	if r.written {
		parts = append(parts, r.fileSummary())
	}
	result.Summary = strings.Join(parts, "\n")
	return result
}

// readWarnings are given even when a later stage fails, since they may say why.
func (r *run) readWarnings() []string {
	if r.plan == nil {
		return nil
	}
	return textsOf(slices.Concat(r.inputs.OwnNames().Warnings(), r.inputs.OwnNames().Remarks(), r.plan.Warnings))
}

// headlineSummary keeps the built-in names whatever the report calls them, since scripts read it.
func (r *run) headlineSummary() string {
	var text strings.Builder
	status := map[bool]string{true: "draft", false: "final"}[r.report.Draft]
	fmt.Fprintf(&text, "%s, %s (%s liabilities, %s)\n", table.Printable(r.report.Title), r.plan.Valuation.Date.Long(), r.source, status)
	for _, headline := range sections.Headlines() {
		if headline.ID == "contribution.total" && r.plan.Funding.FixedRate != nil { // the employer pays another amount
			headline.Label = "Determined contribution"
		}
		if f := r.report.Figures.Figure(headline.ID); f != nil {
			fmt.Fprintf(&text, "  %-26s %18s\n", headline.Label, f.Text(f.Format()))
		}
	}
	return text.String()
}

func (r *run) checkSummary() string {
	checks, passed := r.report.Figures.Checks(), 0
	for _, check := range checks {
		if check.Passed {
			passed++
		}
	}
	return fmt.Sprintf("Checks: %d of %d passed.\n", passed, len(checks))
}

func (r *run) tieOutSummary() string {
	if r.tieOut == nil {
		return ""
	}
	const mostShown = 10
	counts := map[tieout.Outcome]int{}
	var shown []string
	for _, line := range r.tieOut {
		counts[line.Outcome]++
		// The engine is not expected to tie to another system's liabilities.
		if len(shown) == mostShown || r.source != r.plan.Valuation.Liabilities && r.options.Liabilities != "" {
			continue
		}
		if id := table.Printable(string(line.Figure)); line.Outcome == tieout.Absent {
			shown = append(shown, fmt.Sprintf("  %s: no such figure\n", id))
		} else if line.Outcome == tieout.Differs {
			shown = append(shown, fmt.Sprintf("  %s: published %s, computed %s\n", id, line.Published, line.Computed.Round(6)))
		}
	}
	var tallies []string
	for _, outcome := range tieout.Outcomes {
		if counts[outcome] > 0 {
			tallies = append(tallies, fmt.Sprintf("%s %d", outcome, counts[outcome]))
		}
	}
	return fmt.Sprintf("Tie-out to %d published values: %s.\n%s", len(r.tieOut), strings.Join(tallies, ", "), strings.Join(shown, ""))
}

func (r *run) fileSummary() string {
	var text strings.Builder
	text.WriteString("Wrote:\n")
	inDirs := map[string]int{}
	for _, file := range r.files {
		if dir, _ := path.Split(file.Name); dir != "" {
			inDirs[dir]++
		} else {
			fmt.Fprintf(&text, "  %s\n", filepath.Join(r.outDir(), file.Name))
		}
	}
	for _, dir := range []string{exhibitsDir, groupsDir, "rates/"} {
		if n := inDirs[dir]; n > 0 {
			fmt.Fprintf(&text, "  %s (%d files)\n", filepath.Join(r.outDir(), dir), n)
		}
	}
	return text.String()
}

func (r *run) warn(at diag.Position, cause, remedy string) {
	if at.File == "" {
		at.File = folder.MainFile
	}
	r.warnOf(diag.Problem{At: at, Cause: cause, Remedy: remedy})
}

func (r *run) warnOf(problems ...diag.Problem) {
	r.warnings = append(r.warnings, textsOf(problems)...)
}

func textsOf(problems []diag.Problem) (texts []string) {
	for _, problem := range problems {
		texts = append(texts, problem.Error())
	}
	return texts
}
