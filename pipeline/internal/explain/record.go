package explain

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// Record is a member's row of the census, before and after the data review.
type Record struct {
	ID string // as the census writes it

	at           plan.Position
	read, valued []entry // valued is nil for a row that is not
	findings     []census.Finding
	left         bool
}

// entry is one field of a row.
type entry struct{ name, text string }

// FindRecord finds a member's row. Of several with one id it prefers one that is valued.
func FindRecord(read *census.Census, reviewed census.Review, id string) (*Record, error) {
	row, valued := census.NewIndex(read).Find(id), -1
	if row < 0 {
		return nil, diag.Problem{Cause: "this year's census has no member " + table.Quote(id), Remedy: "Give an id as " + read.Files[0] + " writes it."}
	}
	id = read.Members[row].ID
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
				row = i
			}
		}
		r.valued = entriesOf(reviewed.Current, valued)
	}
	r.at, r.read, r.left = read.Position(&read.Members[row]), entriesOf(read, row), read.Members[row].Status == census.Left
	for _, finding := range reviewed.Findings {
		if finding.Member == id && !finding.LastYear {
			r.findings = append(r.findings, finding)
		}
	}
	return r, nil
}

// Valued is false for a member who has left, and for a row that the review excluded.
func (r *Record) Valued() bool { return r.valued != nil }

var cents = figure.Format{Unit: figure.Dollars, Places: 2}

func entriesOf(c *census.Census, row int) []entry {
	m := &c.Members[row]
	date := func(d plan.Date) string {
		if d == 0 {
			return ""
		}
		return d.String()
	}
	given := func(field census.Field, text string) string {
		if m.Missing&field != 0 {
			return ""
		}
		return text
	}
	money := func(amount census.Cents) string { return "$" + cents.Text(amount.Decimal()) }
	starts := "Benefit began"
	if m.Status == census.Deferred {
		starts = "Benefit starts"
	}
	account := ""
	if m.Status == census.DROP {
		account = given(census.FieldDROPBalance, money(m.DROPBalance))
	}
	entries := []entry{
		{"Status", m.Status.String()}, {"Type", m.Type}, {"Tier", m.Tier}, {"Employer", m.Employer}, {"Sex", m.Sex.String()},
		{"Born", date(m.Birth)}, {"Hired", date(m.Hired)}, {starts, date(m.Retired)}, {"Benefit ends", date(m.BenefitEnd)},
		{"Years of service", given(census.FieldService, plain(m.Service))},
		{"Pay", given(census.FieldPay, money(m.Pay))},
		{"Contribution balance", given(census.FieldBalance, money(m.Balance))},
		{"Annual benefit", given(census.FieldBenefit, money(m.Benefit))},
		{"Entered DROP", date(m.DROPEntry)}, {"Due to leave DROP", date(m.DROPExit)}, {"DROP account", account},
		{"Form of payment", m.Form}, {"Spouse born", date(m.SpouseBirth)}, {"Survivor of", m.SurvivorOf},
		{"Left on", date(m.Exited)}, {"Reason for leaving", m.Exit.String()},
		{"Lives that the row stands for", ""},
	}
	if m.Weight != 1 {
		entries[len(entries)-1].text = plain(m.Weight)
	}
	for _, column := range c.Extra {
		e := entry{name: column.Name}
		if column.Codes != nil {
			e.text = column.Codes[row]
		} else if !math.IsNaN(column.Numbers[row]) {
			e.text = plain(column.Numbers[row])
		}
		entries = append(entries, e)
	}
	return entries
}

func plain(number float64) string {
	return strconv.FormatFloat(math.Round(number*1e6)/1e6, 'f', -1, 64)
}

func (r *Record) section() document.Section {
	e := &document.Exhibit{ID: "record", Title: "The row at " + r.at.String(), Columns: []document.Column{{Heading: "As read"}, {Heading: "After defaults"}}}
	for i, read := range r.read {
		cells := []document.Cell{{Text: cmp.Or(read.text, "missing")}, {}}
		if r.Valued() && r.valued[i] != read {
			cells[1].Text = r.valued[i].text
		}
		if read.text != "" || cells[1].Text != "" {
			e.Rows = append(e.Rows, document.Row{Label: read.name, Cells: cells})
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
