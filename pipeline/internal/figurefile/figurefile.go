// Package figurefile writes and reads figures.json: a report's figures, and enough of its layout,
// words and settings to compare it with another. docs/json.md describes the format.
package figurefile

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
)

// Name is the file's name in an output folder.
const Name = "figures.json"

// Report is what the file holds. Only Plan, Date and Figures are always there.
type Report struct {
	Plan    string
	Date    plan.Date
	Figures []*Figure
	Details

	byID map[figure.ID]*Figure
}

// Details is the part of a report that a file may leave out.
type Details struct {
	Version     string               `json:"version,omitempty"`
	Liabilities plan.LiabilitySource `json:"liabilities,omitempty"`
	Status      string               `json:"status,omitempty"` // draft or final
	Notice      string               `json:"notice,omitempty"`
	Inputs      []Input              `json:"inputs,omitempty"`
	Settings    []Setting            `json:"settings,omitempty"`
	Scopes      []Scope              `json:"scopes,omitempty"`
	Steps       []Step               `json:"steps,omitempty"`
	TieOut      *TieOut              `json:"tie_out,omitempty"` // nil in a file from before it was recorded
	Checks      []Check              `json:"checks,omitempty"`
	Sections    []Section            `json:"sections,omitempty"`
}

// Figure is a figure beside its formula as text. Formula is nil when this release cannot read that.
type Figure struct {
	*figure.Figure
	Written string
	// Points is set on a percentage that the report prints as a difference.
	Points bool
}

// Input is a file that the report was built from.
type Input struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// Setting is a provision, an assumption or a policy, under its whole TOML key.
type Setting struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// Step is one of the engine's totals on either side of a change that it found by itself. The report has
// figures for the accrued liability's, but not for the normal cost's.
type Step struct {
	Change figure.ID       `json:"change"`
	Figure figure.ID       `json:"figure"`
	Before decimal.Decimal `json:"before"`
	After  decimal.Decimal `json:"after"`
}

// Check is the outcome of one of the report's checks.
type Check struct {
	ID     figure.ID `json:"id"`
	Label  string    `json:"label"`
	Passed bool      `json:"passed"`
}

// Section is a chapter's words and tables.
type Section struct {
	ID    string   `json:"id"`
	Label string   `json:"label,omitempty"`
	Title string   `json:"title"`
	Prose [][]Span `json:"prose,omitempty"` // its headings and paragraphs
	// Notes is words whose numbers cannot be told from figures: footnotes and captions.
	Notes    []string  `json:"notes,omitempty"`
	Exhibits []Exhibit `json:"exhibits,omitempty"`
}

// Span is a run of prose: words, a figure as printed, or a cross-reference.
type Span struct {
	Text   string    `json:"text"`
	Figure figure.ID `json:"figure,omitempty"`
	Link   string    `json:"link,omitempty"`
}

// Exhibit is the layout of a table, or of the table behind a chart.
type Exhibit struct {
	ID      string   `json:"id"`
	Label   string   `json:"label,omitempty"`
	Title   string   `json:"title"`
	Chart   bool     `json:"chart,omitempty"`
	Stub    string   `json:"stub,omitempty"`
	Columns []string `json:"columns,omitempty"`
	Rows    []Row    `json:"rows"`
	Notes   []string `json:"notes,omitempty"`
}

// Row is a line of an exhibit. A heading has no cells.
type Row struct {
	Number string `json:"number,omitempty"`
	Label  string `json:"label"`
	Level  int    `json:"level,omitempty"`
	Total  bool   `json:"total,omitempty"`
	// Figures and Texts run along the columns, empty where a cell is not of their kind. Either may
	// stop short.
	Figures []figure.ID `json:"figures,omitempty"`
	Texts   []string    `json:"texts,omitempty"`
	Heading bool        `json:"heading,omitempty"`
}

// Figure returns the figure with that id, or nil.
func (r *Report) Figure(id figure.ID) *Figure { return r.byID[id] }

// IDs lists the id of every figure.
func (r *Report) IDs() []figure.ID {
	ids := make([]figure.ID, len(r.Figures))
	for i, f := range r.Figures {
		ids[i] = f.ID
	}
	return ids
}

// Suggest is the remedy for an id that the report lacks.
func (r *Report) Suggest(id figure.ID) string {
	var near []string
	for _, each := range diag.Nearest(id, r.IDs(), 3) {
		near = append(near, string(each))
	}
	if near == nil {
		return "The report has no figures."
	}
	return "The nearest ids are " + strings.Join(near, ", ") + "."
}

// Exhibits lists the exhibits and charts in reading order.
func (r *Report) Exhibits() []*Exhibit {
	var exhibits []*Exhibit
	for _, section := range r.Sections {
		for i := range section.Exhibits {
			exhibits = append(exhibits, &section.Exhibits[i])
		}
	}
	return exhibits
}

// Name is how the report refers to an exhibit: "Exhibit II-A".
func (e *Exhibit) Name() string {
	kind := "Exhibit"
	if e.Chart {
		kind = "Chart"
	}
	if e.Label == "" {
		return kind
	}
	return kind + " " + e.Label
}

func (r *Report) add(f *Figure) {
	if r.byID == nil {
		r.byID = map[figure.ID]*Figure{}
	}
	r.Figures, r.byID[f.ID] = append(r.Figures, f), f
}

// OfFigures holds a calculation that has no report.
func OfFigures(figures *figure.Graph, p *plan.Plan) *Report {
	all := figures.Figures()
	r := &Report{Date: p.Valuation.Date, Figures: make([]*Figure, 0, len(all)), byID: make(map[figure.ID]*Figure, len(all))}
	r.Settings = listSettings(&p.Settings)
	r.Scopes = scopesOf(p, r.Settings)
	for _, f := range all {
		stored := &Figure{Figure: f}
		if f.Formula != nil {
			stored.Written = f.Formula.String()
		}
		r.add(stored)
	}
	return r
}

// Of takes what the file holds from a composed report.
func Of(d *document.Document, p *plan.Plan, source plan.LiabilitySource) *Report {
	r := OfFigures(d.Figures, p)
	r.Plan, r.Version, r.Liabilities, r.Status, r.Notice = d.Title, d.Version, source, "final", d.Notice
	points := d.InPoints()
	for _, f := range r.Figures {
		f.Points = points[f.ID]
	}
	if d.Draft {
		r.Status = "draft"
	}
	if len(d.Firm.Logo) > 0 {
		r.Scopes[0].Settings = append(r.Scopes[0].Settings, Setting{"firm.logo.picture", "checksum " + checksum(d.Firm.Logo)})
	}
	for _, input := range d.Inputs {
		r.Inputs = append(r.Inputs, Input(input))
	}
	for _, check := range d.Figures.Checks() {
		r.Checks = append(r.Checks, Check{check.ID, check.Label, check.Passed})
	}
	for _, section := range d.Sections {
		r.Sections = append(r.Sections, sectionOf(section))
	}
	return r
}
