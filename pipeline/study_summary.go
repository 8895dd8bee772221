package pipeline

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/table"
)

func (s *studyRun) result() *Result {
	result := &Result{Warnings: slices.Concat(s.unreadWarnings(), s.readWarnings(), s.warnings)}
	if s.report == nil {
		return result
	}
	result.Figures = s.report.Figures
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s\n  %-32s %10s %10s %7s\n", table.Printable(s.report.Title), s.report.Subtitle, "", "actual", "expected", "ratio")
	for _, studied := range s.studied() {
		cells := []string{".actual", ".expected", ".ratio"}
		if studied.ID == "study.pay" {
			cells = []string{".restated", ".assumed_rate", ".ratio"}
			if _, restated := result.Figures.Word("study.pay.is_restated"); restated {
				studied.Label = "Pay, at assumed inflation"
			}
		}
		for i, local := range cells {
			f := result.Figures.Figure(studied.ID + figure.ID(local))
			cells[i] = f.Text(f.Format())
		}
		finding, _ := result.Figures.Word(studied.ID + ".finding")
		fmt.Fprintf(&text, "  %-32s %10s %10s %7s  %s\n", studied.Label, cells[0], cells[1], cells[2], finding)
	}
	text.WriteString(doubtSummary(result.Figures) + "\n" + s.checkSummary())
	if s.written {
		text.WriteString("\n" + s.fileSummary())
		if len(s.bases) > 0 {
			fmt.Fprintf(&text, "To price a proposal: annuary cost %s %s\n", s.dir, filepath.Join(s.outDir(), s.bases[len(s.bases)-1].Name))
		}
	}
	result.Summary = text.String()
	return result
}

// doubtSummary lists what the report does of the exits that a setting supplied, and of the doubtful cases.
func doubtSummary(g *figure.Graph) string {
	var text strings.Builder
	shown := func(id figure.ID) string { return g.Figure(id).Text(g.Figure(id).Format()) }
	for _, setting := range [][2]string{{"withdrawn", "unknown_active"}, {"dead", "unknown_pensioner"}} {
		if id := figure.ID("study.members.taken_as_" + setting[0]); g.Figure(id) != nil {
			fmt.Fprintf(&text, "\nGone without a reason, and taken as %s by %s: %s\n", setting[0], setting[1], shown(id))
		}
	}
	for i, subject := range g.List("study.doubted") {
		if i == 0 {
			fmt.Fprintf(&text, "\n%-56s %8s %15s\n", "Doubts about the data", "members", "cases at stake")
		}
		fmt.Fprintf(&text, "  %s\n", subject.Label)
		for _, d := range g.List(subject.ID + ".doubts") {
			fmt.Fprintf(&text, "    %-52s %8s %15s\n", d.Label, shown(d.ID+".members"), shown(d.ID+".cases"))
		}
	}
	return text.String()
}
