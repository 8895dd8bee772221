// Package diff compares two reports, figure by figure, and lays the comparison out as a document.
package diff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// Side is one of the two reports, and what the user called it.
type Side struct {
	Path string
	*figurefile.Report
	// OnLastMethods is the same valuation on the last one's cost method, funding policy and rules. It is nil
	// where those have not changed, or only the figures are at hand.
	OnLastMethods *figurefile.Report
}

// Options narrow a comparison.
type Options struct {
	Thresholds
	Exhibit   string        // the id or the label of the only exhibit to compare
	Headlines []figure.Item // the results that open the summary
	Summary   bool          // keep to one page
	Members   *Rolls        // the members to compare, if any
}

// Comparison is everything that differs between two reports.
type Comparison struct {
	old, new Side
	options  Options
	picked   string // the id of options.Exhibit

	changes []*change // of every figure that differs and is not hidden, in the new report's order
	byID    map[figure.ID]*change
	hidden  int // by the thresholds

	facts      []textChange // the plan's name, the date and so on
	settings   []textChange
	files      []textChange
	checks     []textChange
	exhibits   []*exhibitChange
	wording    []wordingChange
	continuity *continuity
	members    *memberChanges
	earlier    *memberChanges // in the last valuation's census
	bridges    []*bridge      // of the main results, from one valuation to the next
	doubts     []doubt
	// printedAnew holds the numbers of the figures that moved, where a typed number is to be told from them.
	printedAnew map[string]bool
	// inCommonTerms gives a term one name, whatever either report calls it.
	inCommonTerms func(string) string
}

// textChange is something that is not a figure and differs. A side that lacks it is empty.
type textChange struct {
	Name string `json:"name"`
	Old  string `json:"old"`
	New  string `json:"new"`
}

// Compare finds the differences.
func Compare(old, new Side, options Options) (*Comparison, error) {
	c := &Comparison{old: old, new: new, options: options, byID: map[figure.ID]*change{}}
	if err := c.pick(); err != nil {
		return nil, err
	}
	c.compareFigures()
	c.compareExhibits()
	if c.picked == "" {
		c.compareFacts()
		c.continuity, c.doubts = checkContinuity(old, new), c.findDoubts()
		for _, id := range []figure.ID{unfundedID, "funded.actuarial", contributionID} {
			if b, err := newBridge(old, new, id); err == nil {
				c.bridges = append(c.bridges, b)
			}
		}
	}
	c.compareWording()
	if options.Members != nil {
		c.members, c.earlier = c.compareMembers(options.Members), c.compareEarlier(options.Members)
	}
	return c, nil
}

// Differs reports whether there is anything to show. An input file that changed and moved nothing,
// a source line and the program's version are no difference.
func (c *Comparison) Differs() bool {
	return len(c.changes)+len(c.facts)+len(c.settings)+len(c.checks)+len(c.exhibits)+len(c.wording)+c.members.count()+c.earlier.count() > 0
}

// sameDate tells two drafts of one valuation from two years' valuations.
func (c *Comparison) sameDate() bool { return c.old.Date == c.new.Date }

func (c *Comparison) bothLaidOut() bool { return len(c.old.Sections) > 0 && len(c.new.Sections) > 0 }

// pick prefers an id to a label, and the new report's labels to the old one's.
func (c *Comparison) pick() error {
	name := c.options.Exhibit
	if name == "" {
		return nil
	}
	exhibits := slices.Concat(c.new.Exhibits(), c.old.Exhibits())
	var ids []string
	for _, e := range exhibits {
		ids = append(ids, e.ID)
	}
	i := slices.Index(ids, name)
	if i < 0 {
		i = slices.IndexFunc(exhibits, func(e *figurefile.Exhibit) bool { return strings.EqualFold(e.Label, name) })
	}
	switch {
	case len(exhibits) == 0:
		return diag.Problem{Cause: "neither file lists its exhibits", Remedy: "Leave out --exhibit, or compare the valuation folders."}
	case i < 0:
		return diag.Problem{
			Cause:  "neither report has the exhibit " + table.Quote(name),
			Remedy: fmt.Sprintf("Give a label such as %s, or an id. The nearest ids are %s.", exhibits[0].Label, strings.Join(diag.Nearest(name, ids, 3), ", ")),
		}
	}
	c.picked = ids[i]
	return nil
}

func (c *Comparison) compareFigures() {
	ids := c.new.IDs()
	for _, id := range c.old.IDs() {
		if c.new.Figure(id) == nil {
			ids = append(ids, id)
		}
	}
	inPicked := printedBy(slices.DeleteFunc(slices.Concat(c.new.Exhibits(), c.old.Exhibits()), func(e *figurefile.Exhibit) bool { return e.ID != c.picked }))
	for _, id := range ids {
		if c.picked != "" && !inPicked[id] {
			continue
		}
		switch each := c.pair(id); {
		case each.onOneSide(), each.redefined(), c.counts(each):
			c.changes, c.byID[id] = append(c.changes, each), each
		case each.moved():
			c.hidden++
		}
	}
}

func (c *Comparison) pair(id figure.ID) *change { return &change{c.old.Figure(id), c.new.Figure(id)} }

func printedBy(exhibits []*figurefile.Exhibit) map[figure.ID]bool {
	printed := map[figure.ID]bool{}
	for _, e := range exhibits {
		for _, row := range e.Rows {
			for _, id := range row.Figures {
				printed[id] = true
			}
		}
	}
	return printed
}

// The facts that a comparison's title states.
const (
	factPlan = "Plan"
	factDate = "Valuation date"
)

// compareFacts compares a key that a file may leave out only when both have it.
func (c *Comparison) compareFacts() {
	old, new := c.old, c.new
	for _, fact := range []textChange{
		{factPlan, old.Plan, new.Plan},
		{factDate, old.Date.Long(), new.Date.Long()},
		{"Liabilities", string(old.Liabilities), string(new.Liabilities)},
		{"Status", old.Status, new.Status},
	} {
		if fact.Old != fact.New && fact.Old != "" && fact.New != "" {
			c.facts = append(c.facts, fact)
		}
	}
	if !c.bothLaidOut() {
		return
	}
	if old.Notice != new.Notice {
		c.facts = append(c.facts, textChange{"Notice", old.Notice, new.Notice})
	}
	c.files = c.compareFiles()
	c.settings = append(c.compareSettings(), c.comparePublished()...)
	c.checks = compareTexts(old.Checks, new.Checks, func(check figurefile.Check) (string, string) {
		if check.Passed {
			return string(check.ID), ""
		}
		return string(check.ID), "fails"
	})
}

func compareTexts[T any](old, new []T, split func(T) (name, text string)) []textChange {
	var all []textChange
	places := map[string]int{}
	for _, item := range new {
		name, text := split(item)
		places[name], all = len(all), append(all, textChange{Name: name, New: text})
	}
	for _, item := range old {
		name, text := split(item)
		if place, ok := places[name]; ok {
			all[place].Old = text
		} else {
			all = append(all, textChange{Name: name, Old: text})
		}
	}
	return slices.DeleteFunc(all, func(t textChange) bool { return t.Old == t.New })
}

// counts reports a value that moved by enough to be shown.
func (c *Comparison) counts(each *change) bool { return each.moved() && c.options.reachedBy(each) }

func (t textChange) presence() presence {
	switch {
	case t.Old == "":
		return added
	case t.New == "":
		return removed
	}
	return onBoth
}
