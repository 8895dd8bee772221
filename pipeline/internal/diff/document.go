package diff

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// In a brief comparison, a list of more than longestList items is cut to shortList of them.
const (
	longestList = 20
	shortList   = 8
)

// layout is a comparison being set out. A brief one leaves out what a reviewer would pass over.
type layout struct {
	*Comparison
	brief bool
}

// Document sets the comparison out: in full, or briefly, with long lists cut to their largest changes.
func (c *Comparison) Document(full bool) *document.Document {
	l := layout{c, !full && c.picked == ""}
	d := newDocument(c.old, c.new, "Comparison")
	d.Sections = []document.Section{{ID: "summary", Title: "Summary", Blocks: l.summary()}}
	for _, section := range []document.Section{
		{ID: "continuity", Title: "Continuity", Blocks: l.continuityBlocks()},
		{ID: "exhibits", Title: "Exhibit by exhibit", Blocks: slices.Concat(l.exhibitList(), l.exhibitTables(), l.unprinted())},
		{ID: "formulas", Title: "Formulas and sources", Blocks: l.formulas()},
		{ID: "wording", Title: "Wording", Blocks: l.wordingBlocks()},
	} {
		if len(section.Blocks) > 0 {
			d.Sections = append(d.Sections, section)
		}
	}
	return d
}

func newDocument(old, new Side, subject string) *document.Document {
	d := &document.Document{
		Title: new.Plan, Subtitle: fmt.Sprintf("%s: %s to %s", subject, old.Date.Long(), new.Date.Long()),
		Cover:  []string{"Old: " + old.describe(), "New: " + new.describe()},
		Notice: cmp.Or(new.Notice, old.Notice), Firm: document.Firm{Accent: document.DefaultAccent},
	}
	if old.Plan != new.Plan {
		d.Title = old.Plan + " and " + new.Plan
	}
	if old.Date == new.Date {
		d.Subtitle = subject + ": two valuations as of " + new.Date.Long()
	}
	return d
}

func (s Side) describe() string {
	facts := []string{s.Date.Long()}
	if s.Liabilities != "" {
		facts = append(facts, string(s.Liabilities)+" liabilities")
	}
	if s.Status != "" {
		facts = append(facts, s.Status)
	}
	return s.Path + " (" + strings.Join(facts, "; ") + ")"
}

func (l layout) newTable(id, label, title string) *changeTable {
	if old, new := l.old.Date.Year(), l.new.Date.Year(); old != new {
		return newChangeTable(id, label, title, fmt.Sprintf("Old (%d)", old), fmt.Sprintf("New (%d)", new))
	}
	return newChangeTable(id, label, title, "Old", "New")
}

// matters is false, in a brief comparison, for a figure that only repeats others, and for an earlier
// year's figure when the two reports mean different years by it.
func (l layout) matters(id figure.ID) bool {
	return !l.brief || !isEcho(id) && (l.sameDate() || !isEarlier(id))
}

// room is how many items of a list are shown.
func (l layout) room(items int) int {
	if l.brief && items > longestList {
		return shortList
	}
	return items
}

func (t *changeTable) note(format string, args ...any) {
	t.Notes = append(t.Notes, document.Note{Text: fmt.Sprintf(format, args...)})
}

// exhibitList lists the exhibits that only one report has.
func (l layout) exhibitList() []document.Block {
	list := &document.Exhibit{ID: "exhibits_added_or_removed", Title: "Exhibits added or removed", Columns: []document.Column{{}, {Heading: "Id"}}}
	for _, e := range l.exhibits {
		if e.presence != onBoth {
			list.Rows = append(list.Rows, document.Row{Label: e.Name() + ": " + e.Title, Cells: []document.Cell{words(string(e.presence)), words(e.ID)}})
		}
	}
	if len(list.Rows) == 0 {
		return nil
	}
	return []document.Block{list}
}

func (l layout) exhibitTables() []document.Block {
	var blocks []document.Block
	inTables := printedBy(slices.DeleteFunc(slices.Concat(l.old.Exhibits(), l.new.Exhibits()), func(e *figurefile.Exhibit) bool { return e.Chart }))
	for _, e := range l.exhibits {
		lines := slices.DeleteFunc(slices.Clone(e.lines), func(each line) bool {
			switch {
			case !l.brief:
				return false
			case each.id == "":
				return e.presence != onBoth || e.Chart
			case e.Chart && inTables[each.id], !l.matters(each.id):
				return true
			case e.presence != onBoth:
				return each.change.onOneSide() || l.byID[each.id] == nil || !each.change.shows()
			}
			return each.presence == onBoth && !each.change.shows() && each.change.new.Kind == figure.Formula
		})
		blocks = append(blocks, l.exhibitTable(e, lines).blocks()...)
	}
	return blocks
}

// byInterest ranks an exhibit's totals first, then its largest changes.
func byInterest(a, b line) int {
	if a.change == nil || b.change == nil {
		return compareTruth(a.change != nil, b.change != nil)
	}
	return cmp.Or(compareTruth(a.row.Total, b.row.Total), bySize(a.change, b.change))
}

// scaleWords is what a title says of amounts that a comparison prints in whole dollars.
var scaleWords = regexp.MustCompile(`,? \(?in (thousands|millions|billions)\)?`)

// exhibitTable rules no total, since the lines that did not change are not there to add up.
func (l layout) exhibitTable(e *exhibitChange, all []line) *changeTable {
	t := l.newTable("exhibit_"+e.ID, e.Label, scaleWords.ReplaceAllString(e.Title, ""))
	if e.presence != onBoth {
		t.Title += " (" + string(e.presence) + ")"
	}
	lines := largest(all, l.room(len(all)), byInterest)
	if len(lines) < len(all) {
		t.note("The totals and largest of %s. For all of them: --exhibit %s", counted(len(all), "change"), e.ID)
	}
	columns := slices.ContainsFunc(lines, func(each line) bool { return l.undated(each.column) != l.undated(lines[0].column) })
	if len(lines) > 0 && !columns && len(e.Columns) > 1 && l.undated(lines[0].column) != "#" {
		t.Stub = lines[0].column
	}
	for i, each := range lines {
		follows := i > 0 && lines[i-1].heading == each.heading
		if each.heading != "" && !follows {
			t.Rows = append(t.Rows, document.Row{Style: document.Subheading, Label: each.heading})
		}
		row := t.add(each.row.Label, each.change)
		if each.heading != "" {
			row.Level = 1
		}
		if i > 0 && lines[i-1].row == each.row && l.brief {
			row.Label = ""
		}
		l.finishLine(row, each, columns, each.presence != e.presence)
	}
	return t
}

// longestWords is the most that a brief table shows of a cell of words.
const longestWords = 40

func (l layout) finishLine(row *document.Row, each line, column, remark bool) {
	if column {
		row.Cells[columnOf].Text = each.column
	}
	if remark {
		row.Cells[columnRemark].Text = string(each.presence)
	}
	if each.id == "" {
		row.Cells[columnOld].Text, row.Cells[columnNew].Text = l.abridged(each.old, each.new)
	}
	if !l.brief {
		row.Cells[columnID].Text = string(each.id)
	}
}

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

// unprinted shows the figures that no exhibit does. Between two years, a brief comparison passes over
// them: they are the steps between lines that it has shown.
func (l layout) unprinted() []document.Block {
	printed := printedBy(slices.Concat(l.old.Exhibits(), l.new.Exhibits()))
	laidOut := len(printed) > 0
	changes := slices.DeleteFunc(slices.Clone(l.changes), func(c *change) bool {
		id := c.latest().ID
		return printed[id] || !l.matters(id) || !c.onOneSide() && !(c.moved() && l.options.reachedBy(c))
	})
	t := l.newTable("unprinted", "", "Figures that no exhibit shows")
	room := l.room(len(changes))
	if !laidOut {
		t.Title, room = "Figures", len(changes)
	}
	if room < len(changes) {
		t.note("The largest of %s. For all of them: --all", counted(len(changes), "change"))
	}
	for _, c := range largest(changes, room, func(a, b *change) int { return cmp.Or(compareTruth(!a.onOneSide(), !b.onOneSide()), bySize(a, b)) }) {
		t.addWithID("", c)
	}
	return t.blocks()
}

func (l layout) continuityBlocks() []document.Block {
	c := l.continuity
	if c == nil || len(c.restated) == 0 {
		return nil
	}
	t := newChangeTable("restated", "", "Restated figures", "Old report", "New report")
	restated := c.restated
	if room := l.room(len(restated)); room < len(restated) {
		restated = restated[:longestList]
		t.note("The first of %s, sources before formulas. For all of them: --all", counted(len(c.restated), "restatement"))
	}
	for _, pair := range restated {
		if row := t.addWithID("", pair); pair.new.Kind != figure.Formula {
			row.Cells[columnRemark].Text = cmp.Or(pair.new.At.String(), string(pair.new.Kind))
		} else {
			row.Cells[columnRemark].Text = "by formula"
		}
	}
	t.Columns[columnRemark].Heading = "Source"
	return t.blocks()
}
