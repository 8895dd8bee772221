package pdf

import "math"

// isGlossary reports whether a table is labels beside one column of words, and too wide for each row to be one line.
func (tb *table) isGlossary() bool {
	return len(tb.columns) == 1 && !tb.columns[0].numeric && tb.stub.whole+tb.columns[0].whole > tb.width
}

// balance divides a glossary's width so that it takes the fewest lines, and one long label does not
// crowd every meaning.
func (tb *table) balance() {
	const step, raggedness = 6, 1.08
	words := &tb.columns[0]
	type extents struct{ indent, label, words float64 }
	var rows []extents
	for _, row := range tb.exhibit.Rows {
		if !tb.spans(row) {
			_, label := tb.extent(tb.labelRuns(row))
			_, cell := tb.extent(plain(row.Cell(words.index).Text, tb.rowStyle(row)))
			rows = append(rows, extents{tb.labelX(row), label, cell})
		}
	}
	lines := func(text, width float64) float64 {
		if text <= width {
			return 1
		}
		return math.Ceil(text * raggedness / width)
	}
	fewest, padding := math.Inf(1), float64(1.5*tb.gutter())+tb.hang()
	for width := tb.stub.least; width <= tb.width-words.least; width += step {
		total := 0.0
		for _, row := range rows {
			label, cell := lines(row.label, width-row.indent), lines(row.words, tb.width-width-padding)
			total += max(label, cell) + float64((label-1)/2) // a turned label is harder to find
		}
		if total < fewest {
			fewest, tb.stub.width, words.width = total, width, tb.width-width
		}
	}
}
