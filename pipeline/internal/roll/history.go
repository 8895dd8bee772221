package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
)

// subject is one table of the history. It takes the ids that start in one of some ways.
type subject struct {
	name, comment string
	prefixes      []string
}

var subjects = []subject{
	{"members", "The membership at each earlier valuation.", []string{"census.", "retiree_roll."}},
	{"layers", "The amortization layers as they stood last year, by source and by the year that each began.", []string{"layer.", "layers."}},
	{"accounting", "Earlier years' GASB 67 schedules, and what they deferred under GASB 68.", []string{"gasb", "allocation."}},
	{"risk", "Earlier years' measures of risk and solvency.", []string{"risk.", "maturity.", "solvency."}},
	{"funding", `Earlier valuations' results. "annuary next" adds a file for each later year.`, []string{""}},
}

// record is a figure as Next wrote it in each year, by how many years ago that was.
type record struct {
	id     figure.ID
	label  string
	values map[int]string
}

// condense turns the file that Next wrote for each year into a table for each subject, of the figures that the report
// reads. It puts them in the folder, and fails if that changes any exhibit.
func (r *roll) condense(ctx context.Context, dir string, whole *pipeline.Result) ([]output.File, error) {
	records, err := readRecords(dir)
	if err != nil {
		return nil, err
	}
	tables := make([][]record, len(subjects))
	for _, rec := range records {
		if r.trim(rec, whole.Figures); len(rec.values) > 0 {
			i := slices.IndexFunc(subjects, func(s subject) bool { return rec.startsWith(s.prefixes) })
			tables[i] = append(tables[i], rec)
		}
	}
	var files []output.File
	for i, rows := range tables {
		if len(rows) > 0 {
			files = append(files, subjects[i].file(r.years[len(r.years)-1].Date.Year(), rows))
		}
	}
	before, err := exhibitsOf(ctx, dir)
	if err := errors.Join(err, replace(dir, files, folder.HistoryDir)); err != nil {
		return nil, err
	}
	after, err := exhibitsOf(ctx, dir)
	if err != nil {
		return nil, err
	}
	for _, exhibit := range before {
		if !slices.ContainsFunc(after, func(f output.File) bool { return bytes.Equal(f.Content, exhibit.Content) }) {
			return nil, fmt.Errorf("condensing the history changes %s; add what it needs to always_kept", exhibit.Name)
		}
	}
	return files, nil
}

func exhibitsOf(ctx context.Context, dir string) ([]output.File, error) {
	result, err := pipeline.Build(ctx, dir, pipeline.Options{})
	if err != nil {
		return nil, err
	}
	if len(result.Warnings) > 0 {
		return nil, fmt.Errorf("the last year draws warnings: %q", result.Warnings)
	}
	return output.ReadAll(os.DirFS(dir), "out/exhibits")
}

func (rec record) startsWith(prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(string(rec.id), prefix) })
}

// readRecords gives the figures in the order of the latest year's file.
func readRecords(dir string) ([]record, error) {
	files, err := output.ReadAll(os.DirFS(dir), folder.HistoryDir)
	if err != nil {
		return nil, err
	}
	var records []record
	places := map[figure.ID]int{}
	for i, file := range slices.Backward(files) {
		reader := csv.NewReader(bytes.NewReader(file.Content))
		reader.Comment = '#'
		rows, err := reader.ReadAll()
		if err != nil {
			return nil, err
		}
		for _, row := range rows[1:] {
			id := figure.ID(row[0])
			if _, ok := places[id]; !ok {
				places[id], records = len(records), append(records, record{id, row[2], map[int]string{}})
			}
			records[places[id]].values[len(files)-i] = row[1]
		}
	}
	return records, nil
}

// trim drops the years before the first that the report reads. Later reports read the years after it.
func (r *roll) trim(rec record, g *figure.Graph) {
	for ago := len(r.years); ago > 0 && !slices.Contains(r.AlwaysKept, string(rec.id)); ago-- {
		if f := g.Figure(figure.InYear(ago, rec.id)); f != nil && path.Dir(f.At.File) == folder.HistoryDir {
			return
		}
		delete(rec.values, ago)
	}
}

func (s subject) file(year int, records []record) output.File {
	span := 0
	for _, rec := range records {
		for ago := range rec.values {
			span = max(span, ago)
		}
	}
	row := func(first, last string, cell func(ago int) string) []string {
		cells := []string{first}
		for ago := 1; ago <= span; ago++ {
			cells = append(cells, cell(ago))
		}
		return append(cells, last)
	}
	rows := [][]string{row("figure", "label", func(ago int) string { return strconv.Itoa(year - ago) })}
	for _, rec := range records {
		rows = append(rows, row(string(rec.id), rec.label, func(ago int) string { return rec.values[ago] }))
	}
	text := bytes.NewBufferString("# " + s.comment + "\n")
	_ = csv.NewWriter(text).WriteAll(rows) // a Buffer takes anything
	return output.File{Name: path.Join(folder.HistoryDir, s.name+".csv"), Content: text.Bytes()}
}
