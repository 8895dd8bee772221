package rates

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// The remedies for a file that is damaged, and for a whole one whose table has another shape.
const (
	downloadAgain = "Download the table again, and use it as it comes."
	copyToPlain   = "Copy the rates into a plain table, with a column for age and one for the rates: `annuary manual rates` shows how."
)

// publication is a file of the Society of Actuaries, in either of its formats.
type publication struct {
	file, title string
	parts       []part
}

// part is one table of a publication, in the publication's own words.
type part struct {
	title   string
	scaling string
	axes    []string
	entries []entry
}

// entry is a rate, and its place on each axis.
type entry struct {
	keys []string
	rate string
	line int
}

// cells reads the part asked for. Select rates and the ultimate rates after them are one table.
func (p *publication) cells(request Request) (title string, cells []cell, err error) {
	switch {
	case len(p.parts) == 0:
		return "", nil, problem(p.file, 0, "it holds no table in the form that the Society of Actuaries uses", copyToPlain)
	case request.Column+request.Sheet+request.Unit != "":
		return "", nil, diag.Problem{Cause: p.file + " is a published table, which has no named columns or sheets, and gives fractions", Remedy: "Remove column, sheet and unit, and pick a table of the file with part."}
	case request.Part >= 1 && request.Part <= len(p.parts):
		chosen := p.parts[request.Part-1]
		cells, err = chosen.cells(p.file)
		return table.Tidy(chosen.title), cells, err
	case request.Part != 0:
		return "", nil, diag.Problem{Cause: fmt.Sprintf("%s has no part %d", p.file, request.Part), Remedy: p.listParts()}
	case len(p.parts) == 1:
		cells, err = p.parts[0].cells(p.file)
	case len(p.parts) == 2 && p.parts[0].variesBy(byAge, byService) && p.parts[1].variesBy(byAge):
		cells, err = p.selectAndUltimate()
	default:
		err = diag.Problem{Cause: fmt.Sprintf("%s holds %d tables", p.file, len(p.parts)), Remedy: p.listParts()}
	}
	return table.Tidy(p.title), cells, err
}

func (p *publication) listParts() string {
	var choices []string
	for i, part := range p.parts[:min(len(p.parts), 12)] {
		choices = append(choices, fmt.Sprintf("part = %d for %s", i+1, table.Printable(table.Tidy(part.title))))
	}
	return "Write " + strings.Join(choices, "; ") + "."
}

func (p *publication) selectAndUltimate() ([]cell, error) {
	cells, err := p.parts[0].cells(p.file)
	if err != nil {
		return nil, err
	}
	ultimate, err := p.parts[1].cells(p.file)
	period := 0
	for _, c := range cells {
		period = max(period, c.bands[byService].to+1)
	}
	for _, c := range ultimate {
		c.bands[byService] = band{from: period, to: period, given: true, openAbove: true}
		cells = append(cells, c)
	}
	return cells, err
}

var axisNames = map[string]dimension{"age": byAge, "duration": byService, "year": byYear}

func (p part) dimensions() (found []dimension, known bool) {
	for _, name := range p.axes {
		d, ok := axisNames[table.Key(name)]
		if !ok || slices.Contains(found, d) {
			return nil, false
		}
		found = append(found, d)
	}
	return found, len(found) > 0
}

func (p part) variesBy(wanted ...dimension) bool {
	found, _ := p.dimensions()
	slices.Sort(found)
	return slices.Equal(found, wanted)
}

func (p part) cells(file string) ([]cell, error) {
	axes, known := p.dimensions()
	if !known {
		return nil, problem(file, 0, "its rates vary by "+table.Quote(strings.Join(p.axes, " and ")), "Use a table by age, duration or year. "+copyToPlain)
	}
	if scaling := strings.TrimSpace(p.scaling); scaling != "" && scaling != "0" {
		return nil, problem(file, 0, "its rates have the scaling factor "+table.Quote(scaling), "Save them as plain CSV, as fractions.")
	}
	var cells []cell
	var problems diag.List
	for _, e := range p.entries {
		if strings.TrimSpace(e.rate) == "" {
			continue
		}
		c, err := e.cell(file, axes)
		problems.Merge(err)
		cells = append(cells, c)
	}
	if slices.Contains(axes, byService) {
		fromIssue(cells)
	}
	return cells, problems.Err()
}

func (e entry) cell(file string, axes []dimension) (c cell, err error) {
	c.line = e.line
	if len(e.keys) != len(axes) {
		return c, problem(file, e.line, "a rate does not fit the table's axes", copyToPlain)
	}
	for i, d := range axes {
		n, err := strconv.ParseInt(strings.TrimSpace(e.keys[i]), 10, 16)
		if err != nil {
			return c, problem(file, e.line, fmt.Sprintf("%s %s is not a whole number", d, table.Quote(e.keys[i])), copyToPlain)
		}
		c.bands[d] = single(int(n))
	}
	if c.rate, err = strconv.ParseFloat(strings.TrimSpace(e.rate), 64); err != nil {
		return c, problem(file, e.line, "the rate "+table.Quote(e.rate)+" is not a number", "Correct it. If the file has been edited, download it again.")
	}
	return c, nil
}

// fromIssue turns age at issue and duration into attained age and completed service. The first
// year is duration 1, unless the table starts at 0.
func fromIssue(cells []cell) {
	first := 1
	for _, c := range cells {
		if c.bands[byService].from == 0 {
			first = 0
		}
	}
	for i := range cells {
		bands := &cells[i].bands
		bands[byService] = single(bands[byService].from - first)
		if bands[byAge].given {
			bands[byAge] = single(bands[byAge].from + bands[byService].from)
		}
	}
}
