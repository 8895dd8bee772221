package compose

import (
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/document"
)

const appendixWord = "Appendix"

// label numbers the sections and letters their exhibits. It returns what a reference calls each.
func label(sections []document.Section) map[string]string {
	names := map[string]string{}
	var numbered, appendices, unprinted int
	for i := range sections {
		section := &sections[i]
		var next func(n int) string
		switch {
		case section.Omitted:
			section.Label = "Workbook only"
			next = func(int) string { unprinted++; return "WB-" + strconv.Itoa(unprinted) }
		case section.Front:
		case section.Label == appendixWord:
			appendices++
			letter := strings.ToUpper(letters(appendices))
			section.Label = appendixWord + " " + letter
			next = func(n int) string { return letter + "-" + strconv.Itoa(n) }
		default:
			numbered++
			numeral := strings.ToUpper(roman(numbered))
			section.Label = "Section " + numeral
			next = func(n int) string { return numeral + "-" + strings.ToUpper(letters(n)) }
		}
		if names[section.ID] = section.Label; section.Omitted {
			names[section.ID] = "“" + section.Title + "”"
		} else if section.Front {
			names[section.ID] = section.Title
		}
		count := 0
		for _, block := range section.Blocks {
			exhibit, word := exhibitOf(block)
			if exhibit == nil {
				continue
			}
			if names[exhibit.ID] = exhibit.Title; next != nil {
				count++
				exhibit.Label = next(count)
				names[exhibit.ID] = word + " " + exhibit.Label
			}
		}
	}
	return names
}

// technicalLast moves the technical appendices to the end, so that leaving them out skips no letter.
// Omitted sections follow even those.
func technicalLast(sections []document.Section) []document.Section {
	rank := func(s document.Section) int {
		switch {
		case s.Omitted:
			return 2
		case s.Technical:
			return 1
		}
		return 0
	}
	slices.SortStableFunc(sections, func(a, b document.Section) int { return rank(a) - rank(b) })
	return sections
}

func exhibitOf(block document.Block) (_ *document.Exhibit, word string) {
	switch block := block.(type) {
	case *document.Exhibit:
		return block, "Exhibit"
	case *document.Chart:
		return &block.Exhibit, "Chart"
	}
	return nil, ""
}

// letters counts a, b, … z, aa, ab.
func letters(n int) string {
	if n == 0 {
		return ""
	}
	return letters((n-1)/26) + string(rune('a'+(n-1)%26))
}

func roman(n int) string {
	var text strings.Builder
	for _, step := range []struct {
		value   int
		numeral string
	}{{100, "c"}, {90, "xc"}, {50, "l"}, {40, "xl"}, {10, "x"}, {9, "ix"}, {5, "v"}, {4, "iv"}, {1, "i"}} {
		for ; n >= step.value; n -= step.value {
			text.WriteString(step.numeral)
		}
	}
	return text.String()
}

// numberLines gives rows their numbers: 1., then a., then i.
func numberLines(rows []document.Row) {
	var counts [deepestRow + 1]int
	for i := range rows {
		level := rows[i].Level
		counts[level]++
		clear(counts[level+1:])
		rows[i].Number = [...]func(int) string{strconv.Itoa, letters, roman, letters}[level](counts[level]) + "."
	}
}
