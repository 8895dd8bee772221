package explain

import (
	"cmp"
	"fmt"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/memberrow"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// Record is a member's row of the census, before and after the data review.
type Record struct {
	ID string // as the census writes it

	at           plan.Position
	read, valued row // valued is zero for a row that is not
	findings     []census.Finding
	left         bool
}

// row is a place in a census.
type row struct {
	census *census.Census
	index  int
}

// FindRecord finds a member's row. Of several with one id it prefers one that is valued.
func FindRecord(read *census.Census, reviewed census.Review, id string) (*Record, error) {
	index, valued := census.NewIndex(read).Find(id), -1
	if index < 0 {
		return nil, diag.Problem{Cause: "this year's census has no member " + table.Quote(id), Remedy: "Give an id as " + read.Files[0] + " writes it."}
	}
	id = read.Members[index].ID
	for i := range reviewed.Current.Members {
		if m := &reviewed.Current.Members[i]; m.ID == id && m.Status != census.Left {
			valued = i
			break
		}
	}
	r := &Record{ID: id}
	if valued >= 0 {
		at := reviewed.Current.Position(&reviewed.Current.Members[valued])
		for i := range read.Members {
			if read.Position(&read.Members[i]) == at {
				index = i
			}
		}
		r.valued = row{reviewed.Current, valued}
	}
	r.at, r.read, r.left = read.Position(&read.Members[index]), row{read, index}, read.Members[index].Status == census.Left
	for _, finding := range reviewed.Findings {
		if finding.Member == id && !finding.LastYear {
			r.findings = append(r.findings, finding)
		}
	}
	return r, nil
}

// Valued is false for a member who has left, and for a row that the review excluded.
func (r *Record) Valued() bool { return r.valued.census != nil }

func (r row) text(f memberrow.Field) string {
	switch v := f.Of(r.census, r.index); {
	case v.Usual:
		return ""
	case v.Format.Unit == figure.Dollars:
		return "$" + v.Text
	default:
		return v.Text
	}
}

func (r *Record) section(extra []plan.ExtraColumn) document.Section {
	e := &document.Exhibit{ID: "record", Title: "The row at " + r.at.String(), Columns: []document.Column{{Heading: "As read"}, {Heading: "After defaults"}}}
	for _, f := range memberrow.Fields(extra) {
		read := r.read.text(f)
		cells := []document.Cell{{Text: cmp.Or(read, "missing")}, {}}
		if r.Valued() && r.valued.text(f) != read {
			cells[1].Text = r.valued.text(f)
		}
		if read != "" || cells[1].Text != "" {
			e.Rows = append(e.Rows, document.Row{Label: f.Label, Cells: cells})
		}
	}
	blocks := []document.Block{e.Tidy()}
	if len(r.findings) == 0 {
		blocks = append(blocks, paragraph("The data review found nothing in this row, and applied no default."))
	}
	for _, finding := range r.findings {
		p := paragraph(fmt.Sprintf("%s (%s, %s).", finding.Detail, finding.Rule, cmp.Or(finding.Action.String(), finding.Severity.String())))
		p.Bullet, blocks = true, append(blocks, p)
	}
	switch {
	case r.left:
		blocks = append(blocks, paragraph("The member has left, and is neither counted nor valued."))
	case !r.Valued():
		blocks = append(blocks, paragraph("The data review excluded the row, so it is not valued."))
	}
	return document.Section{ID: "record", Title: "The record", Blocks: blocks}
}

func paragraph(text string) *document.Paragraph {
	return &document.Paragraph{Spans: []document.Span{{Text: text}}}
}
