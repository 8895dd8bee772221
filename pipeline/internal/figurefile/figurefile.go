// Package figurefile writes and reads figures.json: a report's figures, and enough of its layout,
// words and settings to compare it with another. docs/review.md describes the format.
package figurefile

import (
	"strings"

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
	Checks      []Check              `json:"checks,omitempty"`
	Sections    []Section            `json:"sections,omitempty"`
}

// Figure is a figure beside its formula as text. Formula is nil when this release cannot read that.
type Figure struct {
	*figure.Figure
	Written string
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

// Of takes what the file holds from a composed report.
func Of(d *document.Document, settings *plan.Settings, source plan.LiabilitySource) *Report {
	r := &Report{Plan: d.Title, Date: settings.Valuation.Date}
	r.Details = Details{Version: d.Version, Liabilities: source, Status: "final", Notice: d.Notice, Settings: listSettings(settings)}
	if d.Draft {
		r.Status = "draft"
	}
	for _, input := range d.Inputs {
		r.Inputs = append(r.Inputs, Input(input))
	}
	for _, f := range d.Figures.Figures() {
		stored := &Figure{Figure: f}
		if f.Formula != nil {
			stored.Written = f.Formula.String()
		}
		r.add(stored)
	}
	for _, check := range d.Figures.Checks() {
		r.Checks = append(r.Checks, Check{check.ID, check.Label, check.Passed})
	}
	for _, section := range d.Sections {
		r.Sections = append(r.Sections, sectionOf(section))
	}
	return r
}
