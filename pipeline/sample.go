package pipeline

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/plaintext"
	"github.com/annuary/annuary/pipeline/internal/sample"
	"github.com/annuary/annuary/pipeline/plan"
)

// SampleOptions are the choices of a sample.
type SampleOptions struct {
	// Size is how many rows are drawn, and Seed which ones.
	Size int
	Seed int64
	// Weighted makes each member's chance proportional to their liability.
	Weighted bool
	// Out is the file to write: an .xlsx, or a .csv, whose totals go in a second file beside it.
	Out string
	// Liabilities and Progress are as in Options.
	Liabilities plan.LiabilitySource
	Progress    func(stage string, done, total int)
}

// Sample draws members at random, by status, for an auditor to test. The file names them.
func Sample(ctx context.Context, dir string, options SampleOptions) (_ *Answer, err error) {
	defer diag.Itemize(&err)
	r := newRun(dir, Options{Liabilities: options.Liabilities, Progress: options.Progress})
	if err := errors.Join(checkOutputs([]string{options.Out}, []string{".xlsx", ".csv"}), checkPrivate("a sample", []string{options.Out}, r.outDir()), checkNewSample(options.Out)); err != nil {
		return nil, err
	}
	if err := r.through(ctx, r.read, r.review); err != nil {
		return nil, inFolder(dir, err)
	}
	s := &sample.Sample{
		Design: sample.Design{Size: options.Size, Seed: options.Seed, Weighted: options.Weighted}, Plan: r.plan, Findings: r.reviewed.Findings,
		Rows:   sample.CountRows(r.reviewed.Current),
		Valued: r.valuesEveryone(), Imported: r.source == plan.Imported,
	}
	if err := checkDesign(s, r.reviewed.Current); err != nil {
		return nil, err
	}
	r.options.Members = s.Valued
	if err := r.through(ctx, r.value, r.calculate); err != nil {
		return nil, inFolder(dir, err)
	}
	s.Report, s.Strata = r.figures, s.Draw(r.records())
	d, err := s.Document()
	if err != nil {
		return nil, err
	}
	d.Inputs = r.inputFiles(nil)
	answer := &Answer{}
	if failure := failedChecks(r.figures); failure != nil {
		answer.Warnings = append(answer.Warnings, "A check of this valuation fails, so its report may yet change: run annuary check.")
	}
	written, err := answer.writeSample(options.Out, d)
	if err != nil {
		return nil, err
	}
	answer.Text = s.Method() + "\n\n" + plaintext.Exhibit(d.Exhibits()[1]) + "\n" + wrote(written) + "The sample names members. Keep it with the census.\n"
	return answer, failedChecks(d.Figures)
}

// checkNewSample keeps an earlier sample, in which an auditor may have entered results.
func checkNewSample(name string) error {
	for _, file := range sampleFiles(name) {
		if exists(file) {
			return diag.Problem{At: diag.Position{File: file}, Cause: "this file exists, and may hold an auditor's results", Remedy: "Move it, or name another file."}
		}
	}
	return nil
}

// sampleFiles adds a file for the totals, which a CSV cannot hold beside the members.
func sampleFiles(name string) []string {
	if extension := filepath.Ext(name); strings.EqualFold(extension, ".csv") {
		return []string{name, strings.TrimSuffix(name, extension) + "-totals" + extension}
	}
	return []string{name}
}

func checkDesign(s *sample.Sample, c *census.Census) error {
	statuses := 0
	for _, status := range census.Counted() {
		if slices.ContainsFunc(c.Members, func(m census.Member) bool { return m.Status == status }) {
			statuses++
		}
	}
	switch {
	case s.Weighted && !s.Valued:
		return diag.Problem{Cause: "the folder has no provisions to value, so its members have no liabilities to weigh by", Remedy: "Draw the sample without --weighted."}
	case s.Size < statuses:
		return diag.Problem{Cause: fmt.Sprintf("a sample of %d cannot have a member of each status", s.Size), Remedy: fmt.Sprintf("Ask for at least %d.", statuses)}
	}
	return nil
}

func (r *run) records() []*sample.Record {
	var records []*sample.Record
	for _, f := range r.funded {
		c := f.reviewed.Current
		for i := range c.Members {
			record := &sample.Record{Member: &c.Members[i], Census: c, Row: i, Group: f.group}
			if r.options.Members {
				record.Liability = f.engine.Main.Members[i].Liability
			}
			records = append(records, record)
		}
	}
	return records
}

func (a *Answer) writeSample(name string, d *document.Document) (written []string, _ error) {
	if written = sampleFiles(name); len(written) == 1 {
		return written, a.writeDocument(name, *d)
	}
	for i, exhibit := range d.Exhibits() {
		content, err := sample.CSV(exhibit)
		if err == nil {
			err = output.Save(written[i], content)
		}
		if err != nil {
			return nil, err
		}
	}
	return written, nil
}
