package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/censusfile"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/review"
	"github.com/annuary/annuary/pipeline/internal/study"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// Study compares what happened to the members, over every census in the folder, with what the
// assumptions expect. It writes a report, by default to out-study inside the folder, and beside it
// the rates that it proposes, as bases that Cost can price. Of the options it takes Out and Progress.
func Study(ctx context.Context, dir string, options Options) (_ *Result, err error) {
	defer diag.Itemize(&err)
	s := newStudyRun(dir, options)
	if options.Members || options.Findings != "" || options.Liabilities != "" {
		return &Result{}, diag.Problem{Cause: "a study takes no option but Out and Progress", Remedy: "Use Check or Build for the findings and the members' values."}
	}
	err = s.through(ctx, s.checkOut, s.readSettings, s.follow, s.compose, s.issue, s.render, s.addBases, s.write)
	return s.result(), err
}

// studyRun reads the censuses one after another, and values nobody.
type studyRun struct {
	*run
	years []int // of the censuses
	bases []output.File
}

func newStudyRun(dir string, options Options) *studyRun {
	r := newRun(dir, options)
	r.source, r.publication = plan.Engine, &publication{root: studyRoot, out: "out-study"}
	return &studyRun{run: r}
}

func (s *studyRun) readSettings(context.Context) error {
	s.announce("reading")
	if info, err := os.Stat(s.dir); err != nil || !info.IsDir() {
		return diag.Problem{At: diag.Position{File: s.dir}, Cause: "there is no such folder", Remedy: "Name a valuation folder, or start one with: annuary init DIR"}
	}
	var err error
	if s.plan, err = folder.ReadForStudy(s.inputs); err != nil {
		return err
	}
	var problems diag.List
	s.readFirm(&problems)
	problems.Merge(review.CheckSettings(s.plan))
	if slices.ContainsFunc(s.plan.Funded(), func(p *plan.Plan) bool { return !p.HasProvisions() }) {
		problems.Add(diag.Position{File: "assumptions.toml"}, "a study takes what was expected from the engine, which lacks the provisions and assumptions for some or all of the members",
			"Describe the plan's benefits and assumptions: see `annuary manual engine`.")
	}
	years := censusfile.Years(os.DirFS(s.dir), s.plan.Data, s.plan.Prior.Data)
	maps.DeleteFunc(years, func(file string, _ int) bool { return s.inputs.Ignores(file, "") })
	if s.years = slices.Compact(slices.Sorted(maps.Values(years))); len(s.years) < 2 {
		problems.Add(diag.Position{File: "census"}, fmt.Sprintf("a study needs the censuses of two years or more, and the folder has %d", len(s.years)),
			"Add each earlier census as census/YEAR.csv, with the same ids.")
	}
	return problems.Err()
}

// censusesAhead is how many censuses are read while one is studied, which bounds the memory.
const censusesAhead = 2

func (s *studyRun) follow(ctx context.Context) error {
	const stage = "following members"
	type loaded struct {
		census *review.Checked
		err    error
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var ahead []chan loaded
	var problems diag.List
	whole := study.New(s.plan)
	for i := range s.years {
		s.progress(stage, i, len(s.years))
		for len(ahead) < min(i+censusesAhead, len(s.years)) {
			year, done := s.years[len(ahead)], make(chan loaded, 1)
			ahead = append(ahead, done)
			go func() {
				checked, err := s.readCensus(ctx, year)
				done <- loaded{checked, err}
			}()
		}
		next := <-ahead[i]
		if next.err == nil && len(problems) == 0 { // after a fault the rest are only read, so that one run lists every problem
			next.err = whole.Add(ctx, next.census)
		}
		if problems.Merge(next.err); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if len(problems) > 0 {
		return problems
	}
	s.inventory = s.inputs.Inventory(s.ownFiles()...)
	s.announce("calculating")
	var err error
	if s.figures, s.bases, err = whole.Results(); err == nil {
		s.describe()
	}
	return err
}

// readCensus reads an earlier census as last year's settings describe it.
func (s *studyRun) readCensus(ctx context.Context, year int) (*review.Checked, error) {
	calendar, settings := s.plan.Valuation.Calendar(), &s.plan.Settings
	if year < calendar.Year() {
		settings = &s.plan.Prior
	}
	c, findings, err := censusfile.Read(ctx, s.inputs, settings.Data, calendar.In(year).Date())
	var checked *review.Checked
	if err == nil {
		checked, err = review.Check(c, settings, s.plan.Employers, findings)
	}
	if err == nil || errors.Is(err, context.Canceled) || year >= calendar.Year() {
		return checked, err
	}
	var problems diag.List
	problems.Merge(err)
	last := &problems[len(problems)-1]
	last.Remedy = strings.TrimSpace(last.Remedy + fmt.Sprintf(" But last year's settings, in prior/ if the folder has that, serve every earlier census. If only that of %d differs, "+
		`rename it, as to census/old-%[1]d.csv, and give it a [census.file.NAME] there, with path = "census/old-{year}.csv", optional = true and its own columns. To leave it out, add its files to ignore under [files].`, year))
	return nil, problems
}

func (s *studyRun) describe() {
	from, _ := s.figures.Word("study.from")
	to, _ := s.figures.Word("study.to")
	s.publication.subtitle = "Experience study, " + from + " to " + to
	var headlines []figure.Item
	for _, studied := range s.studied() {
		headlines = append(headlines, figure.Item{ID: studied.ID + ".ratio", Label: studied.Label + ", actual to expected"})
	}
	s.publication.guide = document.Guide{Headlines: headlines}
}

func (s *studyRun) studied() []figure.Item {
	return slices.Concat(s.figures.List("study.decrements"), s.figures.List("study.raises"))
}

// issue gives the study its own date and status, since it is signed apart from the valuation.
func (s *studyRun) issue(context.Context) error {
	choices := cmp.Or(s.plan.Study, &plan.Study{})
	s.report.Date, s.report.Draft = choices.Date, !choices.Final
	return nil
}

func (s *studyRun) addBases(context.Context) error {
	s.files = append(s.files, s.bases...)
	return nil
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
