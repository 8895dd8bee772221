package diff

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

const (
	mostMoves       = 10
	longestFileList = 1000 // characters
)

// Verdict says in a sentence or two what was found.
func (c *Comparison) Verdict() string {
	var moved, gained, lost, redefined int
	for _, each := range c.changes {
		switch {
		case each.old == nil:
			gained++
		case each.new == nil:
			lost++
		case c.counts(each):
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
		{c.members.count(), "member", "added, removed or changed"}, {c.earlier.count(), "member", "changed in the last valuation's census"},
		{moved, "figure", "changed"}, {gained, "figure", "added"}, {lost, "figure", "removed"},
		{redefined, "formula", "or source changed"}, {len(c.settings), "setting", "changed"},
		{len(c.exhibits), "exhibit", "affected"}, {len(c.wording), "passage", "reworded"},
	} {
		if count.n > 1 {
			count.verb = strings.Replace(count.verb, "source", "sources", 1)
		}
		if count.n > 0 {
			found = append(found, diag.Counted(count.n, count.noun)+" "+count.verb)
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
		verdict += ". The thresholds hide " + diag.Counted(c.hidden, "smaller change")
	}
	if c.Differs() {
		return verdict + "."
	}
	return strings.Join(append([]string{verdict + "."}, c.fileRemarks(longestFileList)...), " ")
}

func (l layout) summary() []document.Block {
	blocks := []document.Block{paragraph("%s", l.Verdict())}
	for _, remark := range l.remarks() {
		blocks = append(blocks, paragraph("%s", remark))
	}
	if !l.Differs() || l.picked != "" {
		return blocks
	}
	if len(l.doubts) > 0 {
		blocks = append(blocks, &document.Heading{Level: 1, Text: "Moves that deserve a second look"})
	}
	for _, d := range l.doubts[:l.room(len(l.doubts))] {
		blocks = append(blocks, bullet("", d.Text))
	}
	if more := len(l.doubts) - l.room(len(l.doubts)); more > 0 {
		blocks = append(blocks, paragraph("Not listed: %s. For all of them: --all", diag.Counted(more, "further move")))
	}
	return slices.Concat(blocks, l.headlines(), l.bridgeTable(), l.inputs(), l.settingsTable(), l.largestMoves(mostMoves, nil))
}

func (l layout) failedChecks() []string {
	var failed []string
	for i, side := range []Side{l.old, l.new} {
		for _, check := range side.Checks {
			if !check.Passed {
				failed = append(failed, fmt.Sprintf("A check fails in the %s valuation: %s [%s].", []string{"old", "new"}[i], check.Label, check.ID))
			}
		}
	}
	return failed
}

func (l layout) remarks() []string {
	var remarks []string
	if l.continuity != nil {
		remarks = append(remarks, l.continuity.verdict())
	}
	remarks = append(remarks, l.failedChecks()...)
	for i, side := range []Side{l.old, l.new} {
		switch name := []string{"old", "new"}[i]; {
		case len(side.Sections) == 0:
			remarks = append(remarks, fmt.Sprintf("The %s file holds figures alone, so layouts, wording and settings are not compared.", name))
		case len(side.Scopes) == 0:
			remarks = append(remarks, fmt.Sprintf("The %s file records only the main provisions, assumptions and policies, so no other settings are compared.", name))
		}
	}
	if tables := l.rateTables(); tables != nil {
		remarks = append(remarks, "Rate tables whose rates changed: "+strings.Join(tables, ", ")+".")
	}
	if l.Differs() { // or else the verdict names them
		remarks = append(remarks, l.fileRemarks(map[bool]int{true: longestFileList, false: math.MaxInt}[l.brief])...)
	}
	if l.betweenYears() && !l.paired {
		remarks = append(remarks, "Each report's columns for earlier years are left out, and long lists are cut short. For everything: --all")
	}
	if !l.brief && l.Differs() {
		remarks = append(remarks, "The change in a percentage is in points.")
	}
	return remarks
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

// headline is a figure's label among the headline results.
func (l layout) headline(f *figurefile.Figure) string {
	if i := slices.IndexFunc(l.options.Headlines, func(item figure.Item) bool { return item.ID == f.ID }); i >= 0 {
		return l.options.Headlines[i].Label
	}
	return f.Label
}
