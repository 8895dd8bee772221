package pipeline

import (
	"context"
	"fmt"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/fiscalnote"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/sections"
)

// CostOptions are the choices of Cost. Out is by default out-cost inside the valuation folder.
// Members and Findings are refused.
type CostOptions struct {
	Options
	// Sequence enacts each proposal on top of those before it. Without it, each is set against current law.
	Sequence bool
	// Final takes off the DRAFT mark. The note has it even when the valuation is final.
	Final bool
}

// Cost writes a fiscal note. Each proposal is the name of a basis, in the folder's settings or in
// proposals/NAME.toml, or else the path of a TOML file of bases. Its cost is what Build would give
// with its settings in force, less what Build gives now.
func Cost(ctx context.Context, dir string, proposals []string, options CostOptions) (_ *Result, err error) {
	defer diag.Itemize(&err)
	if options.Members || options.Findings != "" {
		return &Result{}, diag.Problem{Cause: "a fiscal note takes neither Members nor Findings", Remedy: "Use Check or Build for the findings and the members' values."}
	}
	c := newCosting(dir, proposals, options)
	err = c.through(ctx, c.checkOut, c.read, c.findProposals, c.price, c.compose, c.render, c.write)
	return c.result(), err
}

// costing is a run whose figures are those of a fiscal note.
type costing struct {
	*run
	names     []string
	sequence  bool
	proposals []folder.Proposal
	note      fiscalnote.Note
	doubts    []string // about the costing, or raised by a proposal and not by current law
}

func newCosting(dir string, proposals []string, options CostOptions) *costing {
	c := &costing{run: newRun(dir, options.Options), sequence: options.Sequence}
	files, names := withProposalFiles(dir, proposals)
	c.inputs, c.names = folder.RecordAs(files, dir), names
	c.publication = &publication{root: fiscalNoteRoot, out: "out-cost", final: options.Final}
	return c
}

func (c *costing) findProposals(context.Context) (err error) {
	if len(c.names) == 0 {
		return diag.Problem{Cause: "no proposal is named", Remedy: "Name a basis: see `annuary manual cost`."}
	}
	c.proposals, err = folder.FindProposals(c.inputs, c.names)
	for _, p := range c.proposals {
		c.doubts = append(c.doubts, textsOf(p.Warnings)...)
	}
	c.sequence = c.sequence && len(c.proposals) > 1
	return err
}

// price values the plan as it stands and with each proposal enacted, and sets the valuations side by side.
func (c *costing) price(ctx context.Context) error {
	e, source, doubts, note := &enactor{costing: c}, c.source, c.doubts, c.note
	err := c.priceWith(ctx, e)
	if err != nil && e.ruled && ctx.Err() == nil { // a rule may use a figure of the parts that were left out
		c.source, c.doubts, c.note = source, doubts, note
		err = c.priceWith(ctx, &enactor{costing: c, whole: true})
	}
	return err
}

func (c *costing) priceWith(ctx context.Context, e *enactor) (err error) {
	if err := e.chooseTerms(ctx); err != nil {
		return err
	}
	if c.note.Law, err = e.currentLaw(ctx); err != nil {
		return err
	}
	before := c.note.Law
	for i, p := range c.proposals {
		after, err := e.enact(ctx, i, before)
		if err != nil {
			return err
		}
		id := figure.ID(fiscalnote.CostsName + "." + p.Name)
		c.note.Proposals = append(c.note.Proposals, fiscalnote.Comparison{ID: id, Label: p.Label, At: p.At, Effective: p.Effective, Before: before, After: after})
		if c.sequence {
			before = after
			c.note.Together = &fiscalnote.Comparison{ID: fiscalnote.TogetherID, Label: "The proposals together", Before: c.note.Law, After: after}
		}
	}
	c.announce("comparing")
	c.publication.subtitle, c.publication.guide = c.subtitle(), c.guide()
	c.figures, err = c.note.Graph()
	return err
}

func (c *costing) subtitle() string {
	if len(c.proposals) == 1 {
		return "Actuarial fiscal note: " + c.proposals[0].Label
	}
	return fmt.Sprintf("Actuarial fiscal note on %d proposals", len(c.proposals))
}

// guide has the workbook lead with the costs, and treat each valuation's figures as it would in a report.
func (c *costing) guide() document.Guide {
	guide := guideFor(c.source)
	guide.Headlines, guide.Developed = nil, nil
	for _, p := range c.note.Proposals {
		for _, result := range costHeadlines {
			guide.Headlines = append(guide.Headlines, figure.Item{ID: p.ID + ".change." + result.ID, Label: p.Label + ": change in " + strings.ToLower(result.Label)})
		}
	}
	guide.ValuedOn = func(id figure.ID) bool { return sections.ValuedOn(fiscalnote.InValuation(id)) }
	guide.Projected = func(id figure.ID) bool { return sections.Projected(fiscalnote.InValuation(id)) }
	guide.Shaping = c.note.Shaping(sections.Shaping)
	return guide
}
