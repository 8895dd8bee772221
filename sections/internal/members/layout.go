package members

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// widestTable is the most columns that are set side by side. Past it, each measure has its own exhibit.
const widestTable = 12

// layOut lists one panel's exhibits for templates/census.tmpl: their rows, columns and notes.
func (t *tabulated) layOut(panel figure.Item) {
	if len(t.show) == 1 || (len(t.columns)+1)*len(t.show) <= widestTable || t.Columns == nil {
		t.exhibit(panel, t.show, true, panel)
		return
	}
	for i, m := range t.show {
		t.exhibit(panel, []measure{m}, i == len(t.show)-1, panel, figure.Item{ID: m.name, Label: m.label})
	}
}

func (t *tabulated) exhibit(panel figure.Item, show []measure, last bool, qualifiers ...figure.Item) {
	key, title := figure.Key(t.Name), t.Title
	for _, q := range qualifiers {
		if q.ID != "" {
			key += "_" + q.ID
			title += ": " + english.MidSentence(q.Label)
		}
	}
	s, id := t.s, "census.exhibit."+key
	s.List(t.id+".exhibits", figure.Item{ID: key, Label: title})
	s.Word(id+".stub", divisionHeading(&t.Rows))
	if note := strings.TrimSpace(t.Note + " " + basisNote(&t.Rows, t.Columns)); note != "" {
		s.Word(id+".note", note)
	}
	column := func(group string, name figure.ID, label string) {
		s.List(id+".columns", figure.Item{ID: name, Label: label})
		s.Word(id+".group."+name, group)
	}
	for _, part := range t.columns {
		for _, m := range show {
			switch {
			case t.Columns == nil:
			case len(show) == 1:
				column(divisionHeading(t.Columns), part.ID+"."+m.name, strings.Replace(part.Label, " and over", "+", 1))
			default:
				column(part.Label, part.ID+"."+m.name, m.label)
			}
		}
	}
	for _, m := range show {
		switch {
		case t.Columns == nil:
			column("", m.name, m.label)
		case len(show) == 1:
			column("", m.name, "Total")
		default:
			column("Total", m.name, m.label)
		}
	}
	for _, m := range t.margin {
		if !slices.Contains(show, m) {
			column("", m.name, m.label)
		}
	}
	for _, row := range t.printedRows() {
		s.List(id+".rows", figure.Item{ID: t.part(panel, row).id, Label: row.Label})
	}
	total := t.part(panel, totalRow).id
	if !t.NoTotal {
		s.List(id+".total", figure.Item{ID: total, Label: "Total"})
	}
	for _, m := range t.averages {
		if last && (t.NoTotal || !slices.Contains(slices.Concat(t.show, t.margin), m)) && s.Has(total+"."+m.name) {
			s.List(id+".averages", figure.Item{ID: total + "." + m.name, Label: m.label})
		}
	}
}

// printedRows leaves out the empty bands at either end.
func (t *tabulated) printedRows() []figure.Item {
	empty := func(row int) bool {
		return !slices.ContainsFunc(t.table.Cells, func(panel [][]census.Totals) bool {
			return slices.ContainsFunc(panel[row], func(cell census.Totals) bool { return cell.Lives != 0 })
		})
	}
	first, end := 0, len(t.rows)
	for len(t.Rows.Bands) > 0 && first < end && empty(first) {
		first++
	}
	for len(t.Rows.Bands) > 0 && first < end && empty(end-1) {
		end--
	}
	return t.rows[first:end]
}

// layOutChart lists the table, and the series of its chart: its panels, or else its sexes, or else
// its rows' totals.
func (t *tabulated) layOutChart() {
	t.s.List("census.tables", figure.Item{ID: figure.Key(t.Name), Label: t.Title})
	if !t.Chart {
		return
	}
	whose, _, _ := strings.Cut(t.Title, " by ")
	t.s.Word(t.id+".chart.title", whose+": number by "+strings.ToLower(cmp.Or(divisionHeading(&t.Rows), "kind")))
	t.s.List(t.id+".chart.rows", t.printedRows()...)
	bySex := t.Panels == nil && t.Columns != nil && t.Columns.By.Text == "sex" && t.show[0].kind == headcount
	for _, panel := range t.panels {
		series := figure.Item{ID: t.part(panel).id, Label: cmp.Or(panel.Label, "Members")}
		if !bySex {
			t.s.List(t.id+".chart.panels", series)
		}
	}
	if bySex {
		t.s.List(t.id+".chart.columns", t.columns...)
	}
}

func divisionHeading(d *plan.Division) string {
	usual := map[string]string{"age": "Age", "service": "Years of service", "employer_group": "Group", "employer": "Employer", "tier": "Tier", "type": "Type", "form": "Form of payment"}
	return cmp.Or(d.Heading, usual[d.By.Text])
}

// basisNote says how a table makes whole years.
func basisNote(divisions ...*plan.Division) string {
	var notes []string
	for _, d := range divisions {
		switch {
		case d == nil:
		case d.By.Text == "age" && d.Basis == "nearest":
			notes = append(notes, "Age is at the nearest birthday.")
		case d.By.Text == "age":
			notes = append(notes, "Age is at the last birthday.")
		case d.By.Text == "service" && d.Basis == "nearest":
			notes = append(notes, "Service is to the nearest year.")
		case d.By.Text == "service":
			notes = append(notes, "Service is in completed years.")
		}
	}
	return strings.Join(notes, " ")
}
