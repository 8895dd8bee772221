package workbook

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

// aboutSheet says what the workbook is, how to read it and what it was built from. It describes
// only what the other sheets hold.
func (b *book) aboutSheet(checks, valuedOn *sheet, sheets []*sheet) *sheet {
	d := b.doc
	s := &sheet{name: aboutName, widths: []float64{32, 76}, printedColumns: 2}
	s.addAcross(d.Title, style{face: titleFace})
	s.addAcross(d.Subtitle, style{bold: true})
	s.frozenRows = len(s.rows)
	for _, line := range d.Cover {
		s.addAcross(line, style{})
	}
	if d.Draft {
		s.addAcross("DRAFT: not final, and not to be relied on", style{face: alarmFace})
	}
	if d.Notice != "" {
		s.addAcross(d.Notice, style{})
	}
	s.add()
	if d.Firm.Name != "" {
		s.add(plain("Prepared by"), plain(typography.Joined(", ", append([]string{d.Firm.Name}, d.Firm.Address...)...)))
	}
	s.add(plain("Built with"), plain(typography.Joined(" ", "Annuary", d.Version)))
	if checks.listed() > 0 {
		at := s.addLinked(checksName, top(checksName), b.verdict(checks))
		s.verdicts = span{at, at}
	}
	if valuedOn.listed() > 0 {
		s.verdicts.last = s.addLinked(valuedOnName, top(valuedOnName), valuedOnVerdict(valuedOn))
	}
	if d.Guide.Imported {
		s.add(plain("Liabilities"), plain("Imported from another valuation system, and held here as inputs. Annuary did not value the members for these results, "+
			"and no assumption or provision in this workbook moves them."))
	} else if d.Guide.ValuedOn != nil {
		s.add(plain("Liabilities"), plain("Valued by Annuary’s engine from the census, and held here as engine values."))
	}
	if slices.ContainsFunc(sheets, func(s *sheet) bool { return s.name == auditName }) {
		s.addLinked(auditName, top(auditName), plain("Start here: the main results, each developed down to its sources on one sheet."))
	}
	if len(sheets) > 0 {
		s.addLinked(contentsName, top(contentsName), plain("A link to every sheet."))
	}
	if b.live() {
		b.addHeadlines(s)
		b.addLegend(s, sheets)
		b.addGuide(s, sheets)
	} else {
		s.addPart("Reading the workbook")
		s.add(plain("Values only"), plain("This workbook holds no formulas. Each cell keeps its whole value, however it is printed."))
	}
	if len(d.Inputs) > 0 {
		s.addPart("Input files and their SHA-256")
		for _, input := range d.Inputs {
			s.add(plain(input.Name), remark(input.SHA256))
		}
	}
	return s
}

func (s *sheet) addPart(title string) {
	s.add()
	s.merge(s.add(heading(title, ""), heading("", "")), 0, 2)
}

// addLinked adds a row that starts with a link, and returns the address of its other cell.
func (s *sheet) addLinked(text, to string, beside cell) address {
	r := s.add(cell{text: text, style: style{face: linkFace}}, beside)
	s.links = append(s.links, link{s.at(r, 0), to})
	return s.at(r, 1)
}

func valuedOnVerdict(s *sheet) cell {
	const same = passed + ": nothing that the members were valued on has been changed"
	return cell{
		formula: fmt.Sprintf(`IF(%s=0,"%s","%s: the liabilities have not followed. Undo the change, or build again.")`, notPassed(s.verdicts), same, changed),
		text:    same, style: style{bold: true},
	}
}

// headline is a result whose home cell has a name.
type headline struct {
	*entry
	label, name string
}

func (b *book) headlines() []headline {
	var found []headline
	for _, item := range b.doc.Guide.Headlines {
		if e := b.entries[item.ID]; e != nil {
			found = append(found, headline{e, item.Label, strings.ReplaceAll(string(item.ID), ".", "_")})
		}
	}
	return found
}

func (b *book) addHeadlines(s *sheet) {
	for i, h := range b.headlines() {
		if i == 0 {
			s.addPart("Named cells")
		}
		s.addLinked(h.label, h.home.from(nil), plain(h.name))
	}
}

func (b *book) addLegend(s *sheet, sheets []*sheet) {
	s.addPart("Legend")
	sample := func(name string, f face, shaded bool, meaning string) {
		s.add(cell{text: name, style: style{face: f, shaded: shaded}}, plain(meaning))
	}
	if b.has[liveInput] {
		sample("Input", inputFace, true, "A number from the input files that feeds a calculation. Change it on the Inputs sheet, and every formula that depends on it follows.")
	}
	if b.has[valuedOn] {
		sample("Valued on", valuedOnFace, true, "An assumption or a provision that the members were valued on. The liabilities cannot follow a change here, so a change fails a check.")
	}
	if b.has[recorded] {
		sample("Recorded value", fixedFace, true, "A number from the input files that feeds no calculation, such as history that is only printed. A change fails a check.")
	}
	sample("Formula", bodyFace, false, "Calculated in this cell, or a reference to the one cell that holds the figure.")
	if b.has[fromCensus] {
		sample("Census value", censusFace, true, "Tabulated from members’ records, which the workbook does not hold. Shaded on the Census sheet, and green in an exhibit. A change on that sheet fails a check.")
	}
	if b.has[fromEngine] {
		sample("Engine value", engineFace, true, "Valued member by member. Shaded on the sheets of engine values, and purple in an exhibit. A change on those sheets fails a check.")
	}
	if slices.ContainsFunc(sheets, hasFixedNumbers) {
		sample("Printed value", fixedFace, false, "Shown in an exhibit for information. It feeds no calculation.")
	}
}

func hasFixedNumbers(s *sheet) bool {
	return slices.ContainsFunc(s.rows, func(r row) bool {
		return slices.ContainsFunc(r.cells, func(c cell) bool { return c.style.face == fixedFace && !c.style.shaded })
	})
}

func (b *book) addGuide(s *sheet, sheets []*sheet) {
	s.addPart("Reading the workbook")
	fixed := "Words do not recalculate: labels, footnotes and text stay as they were printed."
	if b.has[fromCensus] || b.has[fromEngine] {
		fixed = "Census and engine values do not recalculate, and neither do simulated ranges. To value members on another interest rate or assumption, change the valuation folder and build again. " + fixed
	}
	s.add(plain("What does not recalculate"), plain(fixed))
	s.add(plain("One home for each figure"), plain("A figure is calculated once, in the exhibit that develops it or else among the workings. Every other exhibit that shows it refers to that cell."))
	if slices.ContainsFunc(sheets, func(s *sheet) bool { return s.filtered.exists() }) {
		s.add(plain("Filter, but do not sort"), plain("Sorting a list moves values from under the formulas that use them, and fails a check."))
	}
	s.add(plain("Rounding"), plain("Where a line is rounded, the rounding is in its formula, and later lines use the rounded value. An inner ROUND to more places only clears binary noise, so that an exact half rounds away from zero."))
	s.add(plain(figure.NotAvailable), plain("A ratio over zero, or a figure that depends on one. Adding 0 to a cell keeps a sum or a comparison from passing over an N/A in it."))
}

func (b *book) contentsSheet(sheets []*sheet) *sheet {
	s := b.newSheet(contentsName, contentsName, []float64{36, 80}, 2)
	s.addHeadings(heading("Sheet", ""), heading("Title", ""))
	group := ""
	for _, listed := range sheets {
		if listed.group != group {
			if group != "" {
				s.add()
			}
			group = listed.group
			s.addAcross(group, style{face: subheadingFace})
		}
		r := s.add(cell{text: listed.name, style: style{face: linkFace, indent: 1}}, plain(listed.title))
		s.links = append(s.links, link{s.at(r, 0), top(listed.name)})
	}
	return s
}
