package workbook

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

const sourcesGroup = "Sources"

// A sheet of values that must not change has these columns after the value.
const (
	asBuiltColumn = valueColumn + 1 + iota
	unchangedColumn
)

// sources hold every figure without a formula.
type sources struct{ inputs, valuedOn, recorded, census, engine, projected *sheet }

func (b *book) sourceSheets() sources {
	remarks := func(title string, width float64, text func(*entry) string) detail {
		return detail{heading(title, ""), width, func(e *entry, _ int) cell { return remark(text(e)) }}
	}
	file := remarks("File and line", 25, func(e *entry) string { return e.At.String() })
	note := remarks("Note", 40, func(e *entry) string {
		switch {
		case e.shapes:
			return typography.Joined("\n", e.Note, "It also decided which lines there are, so a change fails a check.")
		case e.checked && !e.moves:
			return typography.Joined("\n", "Feeds only a check: a change moves no result.", e.Note)
		}
		return e.Note
	})
	how := remarks("How it was reached", 50, func(e *entry) string { return e.Source() })
	shown := remarks("First shown in", 32, (*entry).firstShown)
	follow := remarks("What follows a change", 26, func(e *entry) string {
		if e.feeds {
			return "Some formulas, but no liability"
		}
		return "Nothing"
	})
	list := func(name, title string, unprinted int, details ...detail) *sheet {
		return b.newList(name, title, sourcesGroup, unprinted, details...)
	}
	s := sources{
		inputs:    list(inputsName, "Inputs: change a blue cell, and the formulas that use it follow", 1, idDetail, file, note, shown),
		valuedOn:  list(valuedOnName, "What the members were valued on: to change one, build again", 2, asBuilt, unchanged, idDetail, file, follow, note, shown),
		recorded:  list(recordedName, "Recorded values: history and settings that feed no calculation", 2, asBuilt, unchanged, idDetail, file, note, shown),
		census:    list(censusName, "Census values: tabulated from members’ records, and not recalculated here", 1, asBuilt, idDetail, how, shown),
		engine:    list(engineName, "Engine values: valued member by member, and not recalculated here", 1, asBuilt, idDetail, how, shown),
		projected: list(projectedEngineName, "Engine values of future years: projected or simulated, and not recalculated here", 1, asBuilt, idDetail, how, shown),
	}
	var inputs, others []*entry
	for _, e := range b.figures {
		if e.Kind == figure.Input {
			inputs = append(inputs, e)
		} else if e.Kind != figure.Formula {
			others = append(others, e)
		}
	}
	for _, e := range append(byFile(inputs), others...) {
		s.of(e).list(e, style{face: e.role.face(), shaded: true})
	}
	s.inputs.editable = s.inputs.down(valueColumn)
	for _, held := range []*sheet{s.valuedOn, s.recorded} {
		held.widths[asBuiltColumn], held.verdicts = held.widths[valueColumn], held.down(unchangedColumn)
	}
	for _, held := range s.fromMembers() {
		held.widths[asBuiltColumn], held.watched = held.widths[valueColumn], held.down(valueColumn)
	}
	return s
}

// fromMembers are too long for a formula on every row, so each is checked as a whole.
func (s sources) fromMembers() []*sheet { return withRows(s.census, s.engine, s.projected) }

func (s sources) of(e *entry) *sheet {
	switch {
	case e.role == liveInput:
		return s.inputs
	case e.role == valuedOn:
		return s.valuedOn
	case e.role == recorded:
		return s.recorded
	case e.role == fromCensus:
		return s.census
	case e.projected:
		return s.projected
	}
	return s.engine
}

func (e *entry) firstShown() string {
	if e.shownIn == nil {
		return ""
	}
	return e.shownIn.name
}

var asBuilt = detail{heading("As built", right), valueWidth, func(e *entry, _ int) cell {
	built := e.cell(style{face: noteFace, format: fullFormat(e.Figure)})
	built.shows = nil
	return built
}}

var unchanged = detail{heading("Result", centre), 12, func(e *entry, row int) cell {
	test := fmt.Sprintf(`IF(%s=%s,"%s","%s")`, e.home, e.home.sheet.at(row, asBuiltColumn), passed, changed)
	return cell{formula: test, text: passed, style: style{face: noteFace, align: centre}}
}}

// byFile brings each file's inputs together. The files of subfolders, with their long tables of
// history and rates, come last.
func byFile(entries []*entry) []*entry {
	var files, nested []string
	inputs := map[string][]*entry{}
	for _, e := range entries {
		file := e.At.File
		switch {
		case inputs[file] != nil:
		case strings.Contains(file, "/"):
			nested = append(nested, file)
		default:
			files = append(files, file)
		}
		inputs[file] = append(inputs[file], e)
	}
	slices.Sort(nested)
	sorted := make([]*entry, 0, len(entries))
	for _, file := range append(files, nested...) {
		sorted = append(sorted, inputs[file]...)
	}
	return sorted
}
