package diff

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// exhibitList lists the exhibits that only one report has.
func (l layout) exhibitList() []document.Block {
	t := &changeTable{document.Exhibit{ID: "exhibits_added_or_removed", Title: "Exhibits added or removed", Columns: []document.Column{{}, {Heading: idHeading}}}}
	for _, e := range l.exhibits {
		if e.presence != onBoth {
			t.Rows = append(t.Rows, document.Row{Label: e.Name() + ": " + e.Title, Cells: []document.Cell{words(string(e.presence)), words(e.ID)}})
		}
	}
	return t.blocks()
}

// exhibitTables gives each exhibit a table. Between two years, a long one in an appendix gets a line.
func (l layout) exhibitTables() []document.Block {
	appended := map[string]bool{}
	for _, section := range l.new.Sections {
		for _, e := range section.Exhibits {
			appended[e.ID] = strings.HasPrefix(section.Label, "Appendix")
		}
	}
	tally := &changeTable{document.Exhibit{
		ID: "appendices", Title: "Long tables in the appendices",
		Columns: []document.Column{{Group: "Cells", Heading: "Changed"}, {Group: "Cells", Heading: "Added"}, {Group: "Cells", Heading: "Removed"}, {Heading: idHeading}},
	}}
	tally.note("For one of them in full: --exhibit LABEL")
	var blocks []document.Block
	elsewhere := l.inSharedTables()
	for _, e := range l.exhibits {
		lines := slices.DeleteFunc(slices.Clone(e.lines), func(each line) bool { return l.brief && !l.worthALine(e, each, elsewhere) })
		if l.betweenYears() && appended[e.ID] && len(lines) > shortList {
			tally.Rows = append(tally.Rows, tallyRow(e, lines))
		} else {
			blocks = append(blocks, l.exhibitTable(e, lines).blocks()...)
		}
	}
	return append(blocks, tally.blocks()...)
}

// inSharedTables is the figures of the tables that both reports have.
func (l layout) inSharedTables() map[figure.ID]bool {
	return printedBy(slices.DeleteFunc(slices.Concat(l.old.Exhibits(), l.new.Exhibits()), func(e *figurefile.Exhibit) bool {
		return e.Chart || slices.ContainsFunc(l.exhibits, func(c *exhibitChange) bool { return c.ID == e.ID && c.presence != onBoth })
	}))
}

// worthALine chooses the lines of a brief comparison. A chart, and an exhibit that only one report has,
// keep only the changes that no other table shows.
func (l layout) worthALine(e *exhibitChange, each line, elsewhere map[figure.ID]bool) bool {
	switch {
	case each.id == "":
		return e.presence == onBoth && !e.Chart
	case !l.matters(each.id), elsewhere[each.id] && (e.Chart || e.presence != onBoth):
		return false
	case e.presence != onBoth:
		return !each.change.onOneSide() && l.byID[each.id] != nil && each.change.shows()
	}
	return each.presence != onBoth || each.change.shows() || each.change.new.Kind != figure.Formula
}

func tallyRow(e *exhibitChange, lines []line) document.Row {
	counts := map[presence]int{}
	for _, each := range lines {
		counts[each.presence]++
	}
	row := document.Row{Label: e.Label + "  " + e.Title, Cells: []document.Cell{{}, {}, {}, words(e.ID)}}
	for i, p := range []presence{onBoth, added, removed} {
		if counts[p] > 0 {
			row.Cells[i] = countCell(counts[p])
		}
	}
	return row
}

// byInterest ranks figures that both reports have first, and among them totals, then the largest changes.
func byInterest(a, b line) int {
	if a.change == nil || b.change == nil {
		return compareTruth(a.change != nil, b.change != nil)
	}
	return cmp.Or(compareTruth(a.change.moved(), b.change.moved()), compareTruth(a.row.Total, b.row.Total), bySize(a.change, b.change))
}

// scaleWords is what a title says of amounts that a comparison prints in whole dollars.
var scaleWords = regexp.MustCompile(`,? \(?(in )?(thousands|millions|billions)\)?$`)

// exhibitTable rules no total, since the lines that did not change are not there to add up.
func (l layout) exhibitTable(e *exhibitChange, lines []line) *changeTable {
	t := l.newTable("exhibit_"+e.ID, e.Label, scaleWords.ReplaceAllString(e.Title, ""))
	if t.Stub = e.Stub; e.presence != onBoth {
		t.Title += " (" + string(e.presence) + ")"
	}
	var wholeColumns []string
	lines = slices.DeleteFunc(lines, func(each line) bool {
		whole := l.brief && e.columns[each.column] != ""
		if whole && !slices.Contains(wholeColumns, each.column) {
			wholeColumns = append(wholeColumns, each.column)
		}
		return whole
	})
	if room := l.room(len(lines)); room < len(lines) {
		t.note("The totals and largest of %s. For all of them: --exhibit %s", diag.Counted(len(lines), "change"), e.ID)
		lines = largest(lines, room, byInterest)
	}
	l.addLines(t, e, lines)
	for _, heading := range wholeColumns {
		t.add("The column “"+heading+"”", nil).Cells[columnRemark].Text = string(e.columns[heading])
	}
	return t
}

func (l layout) addLines(t *changeTable, e *exhibitChange, lines []line) {
	// A column needs no naming when it is the only one, or holds every line and is headed by this year's date.
	named := slices.ContainsFunc(lines, func(each line) bool {
		dated := dates.ReplaceAllString(scaleWords.ReplaceAllString(each.column, ""), "") == "" && !isEarlier(each.id)
		only := len(e.Columns) < 2 && e.columns[each.column] == ""
		return !only && (!dated || l.sameDate() && each.column != lines[0].column)
	})
	for i, each := range lines {
		if each.heading != "" && (i == 0 || lines[i-1].heading != each.heading) {
			t.Rows = append(t.Rows, document.Row{Style: document.Subheading, Label: each.heading})
		}
		row := t.add(each.row.Label, each.change)
		if row.Level = min(len(each.heading), 1); l.brief && i > 0 && lines[i-1].row == each.row {
			row.Label = ""
		}
		if named {
			row.Cells[columnOf].Text = cmp.Or(scaleWords.ReplaceAllString(each.column, ""), each.column)
		}
		if each.id == "" {
			row.Cells[columnOld].Text, row.Cells[columnNew].Text = l.abridged(each.old, each.new)
		}
		if !l.brief {
			row.Cells[columnID].Text = string(each.id)
		}
		switch {
		case each.presence == e.presence:
		case each.change != nil && !each.change.onOneSide():
			row.Cells[columnRemark].Text = "line " + string(each.presence)
		default:
			row.Cells[columnRemark].Text = string(each.presence)
		}
	}
}

// longestWords is the most that a brief table shows of a cell of words.
const longestWords = 40

// abridged cuts two long texts to where they part.
func (l layout) abridged(old, new string) (string, string) {
	if !l.brief || max(len(old), len(new)) <= longestWords {
		return old, new
	}
	const context = 12
	same := 0
	for same < min(len(old), len(new)) && old[same] == new[same] {
		same++
	}
	if cut := strings.LastIndexByte(old[:max(0, same-context)], ' '); cut > 0 {
		old, new = "…"+old[cut+1:], "…"+new[cut+1:]
	}
	return clipped(old, longestWords), clipped(new, longestWords)
}

// unprinted shows the figures that no exhibit does. Between two years they are only the steps between
// lines already shown, and are left out.
func (l layout) unprinted() []document.Block {
	printed := printedBy(slices.Concat(l.old.Exhibits(), l.new.Exhibits()))
	if l.betweenYears() && len(printed) > 0 {
		return nil
	}
	changes := slices.DeleteFunc(slices.Clone(l.changes), func(c *change) bool {
		id := c.latest().ID
		return printed[id] || !l.matters(id) || !c.onOneSide() && !l.counts(c)
	})
	t := l.newTable("unprinted", "", "Figures that no exhibit shows")
	room := l.room(len(changes))
	if len(printed) == 0 {
		t.Title, room = "Figures", len(changes)
	}
	if room < len(changes) {
		t.note("The largest of %s. For all of them: --all", diag.Counted(len(changes), "change"))
	}
	for _, c := range largest(changes, room, func(a, b *change) int { return cmp.Or(compareTruth(a.moved(), b.moved()), bySize(a, b)) }) {
		t.addWithID("", c)
	}
	return t.blocks()
}
