package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/synth"
)

// roll takes an example from its first census to its last, in a folder of work for each year.
type roll struct {
	story
	years    []synth.Year
	settings []output.File // of the last year
	others   []output.File // rate tables, templates and the like, which are the same in every year
	work     string
	log      io.Writer
}

func newRoll(storyFile, example, work string, log io.Writer) (*roll, error) {
	s, storyErr := readStory(storyFile)
	years, yearsErr := synth.Years(os.DirFS(filepath.Join(example, "tables")))
	files, filesErr := output.ReadAll(os.DirFS(example), ".")
	if err := errors.Join(storyErr, yearsErr, filesErr); err != nil {
		return nil, err
	}
	r := &roll{story: s, years: years[:len(years)-1], work: work, log: log} // the last is still to come
	for _, file := range files {
		top, _, _ := strings.Cut(file.Name, "/")
		if slices.Contains(folder.SettingsFiles, top) {
			r.settings = append(r.settings, file)
		} else if !slices.Contains([]string{folder.HistoryDir, folder.PriorDir, statementFile}, top) {
			r.others = append(r.others, file)
		}
	}
	return r, nil
}

func (r *roll) dir(i int) string { return filepath.Join(r.work, strconv.Itoa(r.years[i].Date.Year())) }

// run gives the last year's statement, history and prior settings.
func (r *roll) run(ctx context.Context) ([]output.File, error) {
	if err := replace(r.dir(0), r.others); err != nil {
		return nil, err
	}
	books, last := accounts{closing: r.OpeningAssets}, len(r.years)-1
	for i := range last {
		result, err := r.value(ctx, i, books)
		if err != nil {
			return nil, err
		}
		if _, err := pipeline.Next(ctx, r.dir(i), r.dir(i+1), pipeline.Options{}); err != nil {
			return nil, err
		}
		g := result.Figures
		if books, err = r.accountsOf(r.years[i+1], carried{books.closing, number(g, "contribution.due"), number(g, "census.payroll")}); err != nil {
			return nil, err
		}
	}
	result, err := r.value(ctx, last, books)
	if err != nil {
		return nil, err
	}
	history, err := r.condense(ctx, r.dir(last), result)
	if err != nil {
		return nil, err
	}
	prior, err := output.ReadAll(os.DirFS(r.dir(last)), folder.PriorDir)
	return slices.Concat(history, prior, []output.File{r.statement(books)}), err
}

// value supplies what the actuary would in one year, and values it.
func (r *roll) value(ctx context.Context, i int, books accounts) (_ *pipeline.Result, err error) {
	year, files := r.years[i], r.settings
	if i < len(r.years)-1 {
		if files, err = r.settingsOn(year.Date, files); err != nil {
			return nil, err
		}
	}
	if err := replace(r.dir(i), slices.Concat(files, []output.File{output.File(year.Census), r.statement(books)})); err != nil {
		return nil, err
	}
	result, err := pipeline.Check(ctx, r.dir(i), pipeline.Options{})
	if err != nil {
		return nil, fmt.Errorf("in %d: %w", year.Date.Year(), err)
	}
	fmt.Fprint(r.log, year.Date.Year())
	for _, id := range []figure.ID{"census.members", "assets.market", "return.market", "liability.total", "funded.actuarial", "contribution.total", "experience.gain"} {
		if f := result.Figures.Figure(id); f != nil {
			fmt.Fprintf(r.log, " %12s", f.Text(f.Format()))
		}
	}
	fmt.Fprintln(r.log)
	for _, warning := range result.Warnings {
		if !slices.ContainsFunc(r.Expected, func(words string) bool { return strings.Contains(warning, words) }) {
			return nil, fmt.Errorf("in %d: %s", year.Date.Year(), warning)
		}
	}
	return result, nil
}

func number(g *figure.Graph, id figure.ID) float64 { return g.Figure(id).Value.InexactFloat64() }
