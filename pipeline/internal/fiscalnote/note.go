// Package fiscalnote sets whole valuations side by side in one graph: the plan as it stands, and the
// plan with each proposal enacted. It calculates nothing but their differences. Its words for a
// changed setting also serve the valuation report.
package fiscalnote

import (
	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// Case is one whole valuation.
type Case struct {
	// Stem starts the ids of its figures in the note, and Title ends their labels. Current law has neither.
	Stem    figure.ID
	Title   string
	Plan    *plan.Plan
	Figures *figure.Graph
	// Members has an entry for each of Plan.Funded, where the engine valued the members.
	Members []Members
	// Lower and Higher are the same valuation at other interest rates. They may be nil.
	Lower, Higher *figure.Graph
}

// Members are a cost group's, or the plan's, with each one's values.
type Members struct {
	Census *census.Census
	Values []valuation.MemberValues
}

// Comparison is a proposal, or several together, and the valuations on either side of it.
type Comparison struct {
	ID            figure.ID
	Label         string
	At            plan.Position
	Effective     plan.Date
	Before, After *Case
}

// Note is what a fiscal note reports.
type Note struct {
	Law       *Case
	Proposals []Comparison
	// Together is set for a sequence, in which each proposal starts from the one before.
	Together *Comparison
	// InterestChange is what separates the cases' Lower and Higher from them.
	InterestChange plan.Rate
	// Imported is the valuation as the report has it, if the engine's values stand in for imported liabilities.
	Imported *figure.Graph
	// NoProjection and NoSensitivity say why those are left out, if they are.
	NoProjection, NoSensitivity string
	// AssumedGrowth is that of new members' pay, if the folder has no projection of its own.
	AssumedGrowth plan.Rate
}

// The first segments of the note's own ids.
const (
	// CasesName is followed by a proposal's name, and then by any id of the valuation that enacts it.
	CasesName = "proposal"
	// CostsName is followed by a proposal's name; by before, after or change; and by a result's id.
	CostsName = "cost"
	// TogetherID stands for CostsName and a proposal's name, for a whole sequence.
	TogetherID = "note.together"

	lowerName, higherName = "interest_lower", "interest_higher"
)

// writer adds the note to the graph of current law.
type writer struct {
	Note
	book   *figure.Builder
	scope  *figure.Scope
	grafts map[*figure.Graph]*graft
}

// Graph holds the figures of current law under their usual ids, and the note's beside them.
func (n Note) Graph() (*figure.Graph, error) {
	book := n.Law.Figures.Extend()
	w := &writer{Note: n, book: book, scope: book.Year(0), grafts: map[*figure.Graph]*graft{}}
	w.terms()
	for i, c := range n.Proposals {
		if err := c.checkMembers(); err != nil {
			return nil, err
		}
		w.scope.List("note.proposals", figure.Item{ID: c.ID, Label: c.Label})
		w.compare(c)
		w.describe(c)
		w.review(c)
		if n.Together != nil {
			w.warnOfReplacing(c, n.Proposals[:i])
		}
	}
	w.scope.List("note.fiscal_years", book.List(n.Proposals[0].ID+".fiscal_years")...)
	switch lead := n.Together; {
	case lead != nil:
		w.compare(*lead)
		w.describe(*lead)
		w.scope.Word("note.sequence", "yes")
		w.scope.List("note.lead", figure.Item{ID: lead.ID, Label: lead.Label})
	case len(n.Proposals) == 1:
		w.scope.List("note.lead", book.List("note.proposals")...)
	}
	return book.Graph()
}

// terms states what holds for every comparison.
func (w *writer) terms() {
	for id, text := range map[figure.ID]string{"note.no_projection": w.NoProjection, "note.no_sensitivity": w.NoSensitivity} {
		if text != "" {
			w.scope.Word(id, text)
		}
	}
	if w.NoSensitivity == "" {
		w.scope.Valued("note.interest_change", "Change in the interest rate", figure.Percent, w.InterestChange.Float(), "the members were valued again with this added, and taken off")
	}
	if w.AssumedGrowth.Given() && w.NoProjection == "" {
		w.scope.Valued("note.entrant_pay_growth", "Yearly growth of new members' pay", figure.Percent, w.AssumedGrowth.Float(), "the growth of payroll, "+w.AssumedGrowth.At.String())
	}
	for _, e := range fundedOf(w.Law.Plan) {
		if _, imported := w.book.Word(e.id("projection.imported")); imported {
			w.scope.Word("note.imported_flows", "yes")
		}
		if w.book.Has(e.id("projection.entrant_pay_growth")) {
			w.scope.Word("note.hires", "yes")
		}
	}
	if w.Imported == nil {
		return
	}
	reported := w.graftOf(w.Imported, "note.as_imported", "on imported liabilities")
	for _, id := range []figure.ID{"liability.total", "normal_cost.gross", "contribution.total"} {
		if f := w.Imported.Figure(id); f != nil {
			w.scope.Formula("note.reported."+id, f.Label+", as reported", f.Unit, string(reported.take(id)))
			w.scope.Formula("note.gap."+id, f.Label+": engine less reported, as a share", figure.Percent, string(id+" / note.reported."+id+" - 1")).Places(1)
		}
	}
}

// entity is a cost group, or the plan.
type entity struct {
	group, label string
	plan         *plan.Plan
}

// fundedOf lists the cost groups, or else the plan alone.
func fundedOf(p *plan.Plan) []entity {
	if len(p.CostGroups) == 0 {
		return []entity{{plan: p}}
	}
	var all []entity
	for _, group := range p.CostGroups {
		all = append(all, entity{group.Name, group.Label, group.Plan})
	}
	return all
}

// id is what one of the entity's figures is called in the plan's graph.
func (e entity) id(local figure.ID) figure.ID { return figure.InGroup(e.group, local) }

// titled puts a cost group's name before a label.
func (e entity) titled(label string) string {
	if e.group == "" {
		return label
	}
	return figure.GroupLabel(e.label, label)
}
