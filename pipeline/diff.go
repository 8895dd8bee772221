package pipeline

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/diff"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/plaintext"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/internal/web"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections"
)

// DiffOptions are the choices of a comparison. The zero value compares everything, briefly, as text.
type DiffOptions struct {
	// OldLiabilities and NewLiabilities override a valuation folder's source of liabilities.
	OldLiabilities, NewLiabilities plan.LiabilitySource
	// MinDollars and MinPercent hide smaller changes. MinPercent is 1 for 1%.
	MinDollars, MinPercent decimal.Decimal
	// Exhibit is the id or the label of the only exhibit to compare.
	Exhibit string
	// Why asks instead for one figure's change, split Depth levels down its formula (at least one).
	Why   figure.ID
	Depth int
	// All lists every change, where text and a PDF would cut a long list short.
	All bool
	// Summary keeps a comparison to one page.
	Summary bool
	// Members lists those who were added, removed or changed. Both sides must be valuation folders.
	Members bool
	// Out names files to write, each in the form of its extension: .txt, .json, .xlsx, .pdf or .html.
	Out []string
	// JSON and Colour choose the form of Answer.Text.
	JSON, Colour bool
	// Progress is as in Options.
	Progress func(stage string, done, total int)
}

// finding is a whole comparison, or one figure's change.
type finding interface {
	Differs() bool
	Verdict() string
	Document(full bool) *document.Document
	JSON() ([]byte, error)
}

// Diff compares two valuations, each a valuation folder, an output folder or a figures.json.
func Diff(ctx context.Context, oldPath, newPath string, options DiffOptions) (_ *Answer, err error) {
	defer diag.Itemize(&err)
	if err := checkOutputs(options.Out, []string{".txt", ".json", ".xlsx", ".pdf", ".html"}, oldPath, newPath); err != nil {
		return nil, err
	}
	if options.Members {
		if err := checkPrivate("this comparison", options.Out, newRun(oldPath, Options{}).outDir(), newRun(newPath, Options{}).outDir()); err != nil {
			return nil, err
		}
	}
	answer := &Answer{}
	old, oldRun, oldErr := answer.open(ctx, oldPath, Options{Liabilities: options.OldLiabilities, Progress: options.Progress})
	latest, latestRun, newErr := answer.open(ctx, newPath, Options{Liabilities: options.NewLiabilities, Progress: options.Progress})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	var problems diag.List
	problems.Merge(oldErr)
	if problems.Merge(newErr); problems != nil {
		return nil, problems
	}
	found, err := compare(ctx, opened{diff.Side{Path: oldPath, Report: old}, oldRun}, opened{diff.Side{Path: newPath, Report: latest}, latestRun}, options)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	answer.Differs = found.Differs()
	for _, name := range options.Out {
		if err := answer.write(name, found, options); err != nil {
			return nil, err
		}
	}
	switch {
	case options.JSON:
		text, err := found.JSON()
		answer.Text = string(text)
		return answer, err
	case len(options.Out) > 0:
		answer.Text = table.Printable(found.Verdict()) + "\n" + wrote(options.Out)
	default:
		answer.Text = plaintext.Document(found.Document(options.All), options.Colour)
	}
	return answer, nil
}

// opened is one side of a comparison, and its run if it is a valuation folder.
type opened struct {
	diff.Side
	run *run
}

func compare(ctx context.Context, old, latest opened, options DiffOptions) (finding, error) {
	if latest.run != nil && options.Exhibit == "" && diff.Follows(old.Side, latest.Side) {
		latest.OnLastMethods = latest.run.onLastMethods(ctx)
	}
	if options.Why != "" {
		return diff.Why(old.Side, latest.Side, options.Why, max(options.Depth, 1))
	}
	chosen := diff.Options{
		Thresholds: diff.Thresholds{Dollars: options.MinDollars, Percent: options.MinPercent},
		Exhibit:    options.Exhibit, Headlines: sections.Headlines(), Summary: options.Summary,
	}
	if options.Members {
		for _, side := range []opened{old, latest} {
			if side.run == nil {
				return nil, diag.Problem{At: diag.Position{File: side.Path}, Cause: "built figures name no member, so the members cannot be compared", Remedy: "Name the valuation folder instead."}
			}
		}
		chosen.Members = rollsOf(ctx, old.run, latest.run)
	}
	return diff.Compare(old.Side, latest.Side, chosen)
}

// write saves a finding. A workbook can be searched and filtered, so it always holds everything.
func (a *Answer) write(name string, found finding, options DiffOptions) (err error) {
	var content []byte
	comparison, isWhole := found.(*diff.Comparison)
	switch extension := strings.ToLower(filepath.Ext(name)); {
	case extension == ".json":
		content, err = found.JSON()
	case extension == ".html" && isWhole && !options.Summary:
		content, err = web.RenderComparison(comparison.SideBySide(options.All))
	default:
		d := found.Document(options.All || extension == ".xlsx")
		if extension == ".pdf" && !options.All {
			diff.DropIDs(d)
		}
		if extension == ".pdf" && isWhole && options.Summary {
			diff.AsLeaflet(d)
		}
		return a.writeDocument(name, *d)
	}
	if err != nil {
		return err
	}
	return output.Save(name, content)
}
