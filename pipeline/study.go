package pipeline

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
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
	err = s.through(ctx, s.checkOut, s.readSettings, s.follow, s.compose, s.render, s.addBases, s.write)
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
	if err := s.checkDir(); err != nil {
		return err
	}
	var err error
	if s.plan, err = folder.ReadForStudy(s.inputs); err != nil {
		return err
	}
	var problems diag.List
	s.readFirm(&problems)
	problems.Merge(review.CheckSettings(s.plan))
	if !s.valuesEveryone() {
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
	if own := s.plan.Study; own != nil {
		s.publication.date, s.publication.final = own.Date, own.Final
	}
}

func (s *studyRun) studied() []figure.Item {
	return slices.Concat(s.figures.List("study.decrements"), s.figures.List("study.raises"))
}

func (s *studyRun) addBases(context.Context) error {
	s.files = append(s.files, s.bases...)
	return nil
}
