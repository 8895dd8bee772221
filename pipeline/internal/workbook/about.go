package workbook

import (
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
)

// aboutSheet says what the workbook is, how to read it and what it was built from. It describes
// only what the other sheets hold.
func (b *book) aboutSheet(verdict cell, sheets []*sheet) *sheet {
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
		s.add(plain("Prepared by"), plain(d.Firm.Name))
	}
	s.add(plain("Built with"), plain(join(" ", "Annuary", d.Version)))
	if verdict.formula != "" {
		r := s.add(cell{text: checksName, style: style{face: linkFace}}, verdict)
		s.links = append(s.links, link{s.at(r, 0), checksName})
		s.verdicts = span{s.at(r, 1), s.at(r, 1)}
	}
	if len(sheets) > 0 {
		r := s.add(cell{text: contentsName, style: style{face: linkFace}}, plain("A link to every sheet."))
		s.links = append(s.links, link{s.at(r, 0), contentsName})
	}
	if b.live() {
		b.addLegend(s, sheets)
		b.addGuide(s)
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

func (b *book) has(kind figure.Kind) bool {
	return slices.ContainsFunc(b.figures, func(f *figure.Figure) bool { return f.Kind == kind })
}

func (b *book) addLegend(s *sheet, sheets []*sheet) {
	s.addPart("Legend")
	sample := func(name string, f face, shaded bool, meaning string) {
		s.add(cell{text: name, style: style{face: f, shaded: shaded}}, plain(meaning))
	}
	if b.has(figure.Input) {
		sample("Input", inputFace, true, "A number from the input files. Change it on the Inputs sheet, and every formula that depends on it follows.")
	}
	sample("Formula", bodyFace, false, "Calculated in this cell, or a reference to the one cell that holds the figure.")
	if b.has(figure.Census) {
		sample("Census value", censusFace, true, "Tabulated from members’ records, which the workbook does not hold. Shaded on the Census sheet, and green in an exhibit.")
	}
	if b.has(figure.Engine) {
		sample("Engine value", engineFace, true, "Valued member by member. Shaded on the Engine sheet, and purple in an exhibit.")
	}
	if slices.ContainsFunc(sheets, hasFixedNumbers) {
		sample("Printed value", fixedFace, false, "Shown for information, such as a rate from a table. It is not a figure of the calculation.")
	}
}

func hasFixedNumbers(s *sheet) bool {
	return slices.ContainsFunc(s.rows, func(r row) bool {
		return slices.ContainsFunc(r.cells, func(c cell) bool { return c.style.face == fixedFace })
	})
}

func (b *book) addGuide(s *sheet) {
	s.addPart("Reading the workbook")
	fixed := "Words do not recalculate: labels, footnotes and text stay as they were printed."
	if b.has(figure.Census) || b.has(figure.Engine) {
		fixed = "Census and engine values do not recalculate. To value members on another interest rate or assumption, change the valuation folder and build again. " + fixed
	}
	s.add(plain("What does not recalculate"), plain(fixed))
	s.add(plain("One home for each figure"), plain("A figure is calculated once, in the exhibit that develops it or else among the workings. Every other cell that shows it refers to that one."))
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
		s.links = append(s.links, link{s.at(r, 0), listed.name})
	}
	return s
}
