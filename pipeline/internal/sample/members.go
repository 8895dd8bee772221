package sample

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/memberrow"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// field is a column of the list of members.
type field struct {
	heading string
	cell    func(*Record) document.Cell
}

func words(text string) document.Cell { return document.Cell{Text: text} }

func number(value float64, unit figure.Unit, places int) document.Cell {
	format := figure.Format{Unit: unit, Places: places}
	return document.Cell{Text: format.Text(decimal.NewFromFloat(value)), Format: format, Value: value}
}

func censusField(f memberrow.Field) field {
	return field{f.Label, func(r *Record) document.Cell {
		switch v := f.Of(r.Census, r.Row); {
		case v.Usual:
			return document.Cell{}
		case v.Format.Unit == "":
			return words(v.Text)
		default:
			return number(v.Number, v.Format.Unit, v.Format.Places)
		}
	}}
}

// whereabouts follow the status.
var whereabouts = []field{
	{"Cost group", func(r *Record) document.Cell { return words(r.Group) }},
	{"File", func(r *Record) document.Cell { return words(r.Census.Position(r.Member).File) }},
	{"Line", func(r *Record) document.Cell { return number(float64(r.Line), figure.Year, 0) }},
}

// forTheAuditor are left blank.
var forTheAuditor = []string{"Agrees with the records?", "Exceptions", "Document seen", "Tested by", "Date tested"}

func (s *Sample) fields() []field {
	var fields []field
	for _, f := range memberrow.Fields(slices.DeleteFunc(slices.Clone(s.Plan.Data.Extra), s.namesTheGroup)) {
		fields = append(fields, censusField(f))
	}
	fields = slices.Insert(fields, 1, whereabouts...)
	found := map[plan.Position][]string{}
	for _, finding := range s.Findings {
		if finding.Member != "" {
			found[finding.At] = append(found[finding.At], finding.Detail)
		}
	}
	fields = append(fields, field{"Defaults and findings", func(r *Record) document.Cell {
		return words(strings.Join(found[r.Census.Position(r.Member)], "; "))
	}})
	if s.Valued {
		fields = append(fields, field{"Accrued liability", func(r *Record) document.Cell { return number(r.Liability.Dollars(), figure.Dollars, 2) }})
	}
	return append(fields, field{"Chance of selection", func(r *Record) document.Cell { return number(math.Round(r.Chance*1e9)/1e9, figure.Percent, 4) }})
}

func (s *Sample) namesTheGroup(column plan.ExtraColumn) bool {
	return s.Plan.Grouping != nil && column.Name == s.Plan.Grouping.Column.Text
}

// members lists the sample, without the fields that nobody in the census has.
func (s *Sample) members() *document.Exhibit {
	e := &document.Exhibit{ID: "sample", Title: "Members drawn", Stub: "Id"}
	fields := slices.DeleteFunc(s.fields(), func(f field) bool {
		return !slices.ContainsFunc(s.Strata, func(stratum *Stratum) bool {
			return slices.ContainsFunc(stratum.All, func(r *Record) bool { return f.cell(r).Text != "" })
		})
	})
	for _, f := range fields {
		e.Columns = append(e.Columns, document.Column{Heading: f.heading})
	}
	for _, heading := range forTheAuditor {
		e.Columns = append(e.Columns, document.Column{Heading: heading})
	}
	for _, stratum := range s.Strata {
		for _, r := range stratum.Drawn {
			row := document.Row{Label: r.ID, Cells: make([]document.Cell, len(e.Columns))}
			for i, f := range fields {
				row.Cells[i] = f.cell(r)
			}
			e.Rows = append(e.Rows, row)
		}
	}
	return e
}

// CSV writes an exhibit for a program to read: numbers have no commas, and a percentage is a fraction.
func CSV(e *document.Exhibit) ([]byte, error) {
	var out bytes.Buffer
	w, line := table.NewWriter(&out), []string{e.Stub}
	for _, column := range e.Columns {
		line = append(line, strings.TrimPrefix(column.Group+": "+column.Heading, ": "))
	}
	w.Write(line...)
	for _, row := range e.Rows {
		line = []string{row.Label}
		for _, cell := range row.Cells {
			if cell.Format.Unit != "" && cell.Text != figure.NotAvailable {
				cell.Text = strconv.FormatFloat(cell.Value, 'f', -1, 64)
			}
			line = append(line, cell.Text)
		}
		w.Write(line...)
	}
	err := w.Flush()
	return out.Bytes(), err
}
