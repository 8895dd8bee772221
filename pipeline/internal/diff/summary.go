package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

const mostMoves = 10

// Verdict says in a sentence or two what was found.
func (c *Comparison) Verdict() string {
	var moved, gained, lost, redefined int
	for _, each := range c.changes {
		switch {
		case each.old == nil:
			gained++
		case each.new == nil:
			lost++
		case each.moved() && c.options.reachedBy(each):
			moved++
		}
		if each.redefined() {
			redefined++
		}
	}
	var found []string
	for _, count := range []struct {
		n          int
		noun, verb string
	}{
		{moved, "figure", "changed"}, {gained, "figure", "added"}, {lost, "figure", "removed"},
		{redefined, "formula", "or source changed"}, {len(c.settings), "setting", "changed"},
		{len(c.exhibits), "exhibit", "affected"}, {len(c.wording), "passage", "reworded"},
	} {
		if count.n > 1 {
			count.verb = strings.Replace(count.verb, "source", "sources", 1)
		}
		if count.n > 0 {
			found = append(found, counted(count.n, count.noun)+" "+count.verb)
		}
	}
	for _, fact := range c.facts {
		if fact.Name != factPlan && fact.Name != factDate || len(found) == 0 {
			found = append(found, fmt.Sprintf("%s changed from %q to %q", strings.ToLower(fact.Name), fact.Old, fact.New))
		}
	}
	verdict := "No differences"
	if c.Differs() {
		verdict = "Differences"
	}
	if c.picked != "" {
		verdict += " in the exhibit " + c.picked
	}
	if len(found) > 0 {
		verdict += ": " + strings.Join(found, "; ")
	}
	if c.hidden > 0 {
		verdict += ". The thresholds hide " + counted(c.hidden, "smaller change")
	}
	return verdict + "."
}

func (l layout) summary() []document.Block {
	blocks := []document.Block{paragraph("%s", l.Verdict())}
	for _, remark := range l.remarks() {
		blocks = append(blocks, paragraph("%s", remark))
	}
	if !l.Differs() || l.picked != "" {
		return blocks
	}
	return slices.Concat(blocks, l.headlines(), l.inputs(), l.settingsTable(), l.largestMoves())
}

func (l layout) remarks() []string {
	var remarks []string
	if l.continuity != nil {
		remarks = append(remarks, l.continuity.verdict())
	}
	for i, side := range []Side{l.old, l.new} {
		name := []string{"old", "new"}[i]
		for _, check := range side.Checks {
			if !check.Passed {
				remarks = append(remarks, fmt.Sprintf("A check fails in the %s valuation: %s [%s].", name, check.Label, check.ID))
			}
		}
		if len(side.Sections) == 0 {
			remarks = append(remarks, fmt.Sprintf("The %s file holds figures alone, so layouts, wording and settings are not compared.", name))
		}
	}
	if len(l.files) > 0 && l.sameDate() {
		var names []string
		for _, file := range l.files {
			names = append(names, file.Name+map[presence]string{added: " (added)", removed: " (removed)"}[file.presence()])
		}
		remarks = append(remarks, "Input files that differ: "+strings.Join(names, ", ")+".")
	}
	if l.brief && !l.sameDate() {
		remarks = append(remarks, "Each report's columns for earlier years are left out, and long lists are cut short. For everything: --all")
	}
	return remarks
}

func (t textChange) presence() presence {
	switch {
	case t.Old == "":
		return added
	case t.New == "":
		return removed
	}
	return onBoth
}

func (c *continuity) verdict() string {
	checked := c.agreed + len(c.restated)
	var text string
	switch {
	case checked == 0:
		text = "Continuity cannot be checked: the new report has no figure that the old one has for the same year."
	case len(c.restated) == 0:
		text = fmt.Sprintf("Continuity holds: %s checked against the old report, and none restated.", counted(checked, "earlier or opening figure"))
	default:
		text = fmt.Sprintf("Continuity is broken: %s checked against the old report, and %d restated.", counted(checked, "earlier or opening figure"), len(c.restated))
	}
	if checked > 0 && len(c.unmatched) > 0 {
		text += fmt.Sprintf(" The old report lacks %d more.", len(c.unmatched))
	}
	if c.otherPlan {
		text += " The two plans have different names."
	}
	return text
}

func (l layout) headlines() []document.Block {
	t := l.newTable("headlines", "", "Headline results")
	for _, item := range l.options.Headlines {
		if pair := l.pair(item.ID); pair.latest() != nil {
			t.addWithID(item.Label, pair)
		}
	}
	return t.blocks()
}

// inputs lists what users wrote that changed, file by file. Between two years every amount is new, so
// a brief comparison keeps to the settings files.
func (l layout) inputs() []document.Block {
	byFile := map[string][]*change{}
	var files []string
	passedOver := 0
	for _, c := range l.changes {
		f := c.latest()
		isInput := f.Kind == figure.Input && (c.onOneSide() || c.old.Kind == figure.Input && c.moved() && l.options.reachedBy(c))
		switch file := f.At.File; {
		case !isInput || !l.matters(f.ID):
		case l.brief && (!l.sameDate() && file != "" && !strings.HasSuffix(file, ".toml") || l.switched() && c.onOneSide()):
			passedOver++
		default:
			if byFile[file] == nil {
				files = append(files, file)
			}
			byFile[file] = append(byFile[file], c)
		}
	}
	t := l.newTable("inputs", "", "Inputs that changed")
	for _, file := range files {
		changes := byFile[file]
		if file != "" {
			t.Rows = append(t.Rows, document.Row{Style: document.Subheading, Label: file})
		}
		shown := largest(changes, l.room(len(changes)), func(a, b *change) int { return cmp.Or(compareTruth(a.moved(), b.moved()), bySize(a, b)) })
		for _, c := range shown {
			t.addWithID("", c).Level = min(len(file), 1)
		}
		passedOver += len(changes) - len(shown)
	}
	if passedOver > 0 {
		t.note("Not listed: %s. For all of them: --all", counted(passedOver, "further input"))
	}
	return t.blocks()
}

// switched reports that one side imports the liabilities that the other values.
func (l layout) switched() bool { return l.old.Liabilities != l.new.Liabilities }

func (l layout) settingsTable() []document.Block {
	t := &changeTable{document.Exhibit{
		ID: "settings", Title: "Assumptions, provisions and policies that changed",
		Stub: "Setting", Columns: []document.Column{{Heading: "Old"}, {Heading: "New"}},
	}}
	settings := l.settings
	if l.room(len(settings)) < len(settings) {
		// A value that changed says more than one of the many keys of a table that is new.
		settings = largest(settings, longestList, func(a, b textChange) int {
			return cmp.Or(compareTruth(!isWording(a.Name), !isWording(b.Name)), compareTruth(a.presence() == onBoth, b.presence() == onBoth))
		})
		t.note("Not listed: %s. For all of them: --all", counted(len(l.settings)-len(settings), "further setting"))
	}
	for _, s := range settings {
		old, new := l.abridged(s.Old, s.New)
		t.Rows = append(t.Rows, document.Row{Label: s.Name, Cells: []document.Cell{words(cmp.Or(old, "not set")), words(cmp.Or(new, "not set"))}})
	}
	return t.blocks()
}

func isWording(key string) bool {
	return strings.HasSuffix(key, ".label") || strings.HasSuffix(key, ".source")
}

// largestMoves ranks this year's dollar figures. Of those that moved by the same amount, such as a
// total and the one line that moved it, it shows the first.
func (l layout) largestMoves() []document.Block {
	printed := printedBy(l.new.Exhibits())
	seen := map[string]bool{}
	for _, item := range l.options.Headlines {
		if c := l.byID[item.ID]; c != nil {
			seen[c.size().String()] = true
		}
	}
	var moves []*change
	for _, c := range l.changes {
		amount, ok := c.amount()
		if !ok || amount.IsZero() || c.new.Unit != figure.Dollars || !l.options.reachedBy(c) {
			continue
		}
		if id := c.new.ID; !isEcho(id) && !isEarlier(id) && (len(printed) == 0 || printed[id]) && !seen[c.size().String()] {
			moves, seen[c.size().String()] = append(moves, c), true
		}
	}
	slices.SortStableFunc(moves, func(a, b *change) int { return bySize(b, a) })
	t := l.newTable("largest_moves", "", "Largest moves beyond the headline results")
	for _, c := range moves[:min(len(moves), mostMoves)] {
		t.addWithID("", c)
	}
	return t.blocks()
}
