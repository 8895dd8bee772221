package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

func (c *Comparison) bothRecordTieOut() bool { return c.old.TieOut != nil && c.new.TieOut != nil }

func (c *Comparison) compareFiles() []textChange {
	old, new := c.old.Inputs, c.new.Inputs
	if c.bothRecordTieOut() {
		old, new = slices.Concat(old, c.old.TieOut.Files), slices.Concat(new, c.new.TieOut.Files)
	}
	return compareTexts(old, new, func(i figurefile.Input) (string, string) { return i.Name, i.SHA256 })
}

const publishedPrefix = "published."

// comparePublished lists published values and their tolerances as settings. Two years publish different ones.
func (c *Comparison) comparePublished() []textChange {
	if !c.bothRecordTieOut() || !c.sameDate() {
		return nil
	}
	asSettings := func(values []figurefile.Published) (settings []textChange) {
		times := map[figure.ID]int{}
		for _, p := range values {
			name := publishedPrefix + string(p.Figure)
			if times[p.Figure]++; times[p.Figure] > 1 {
				name += fmt.Sprint(".", times[p.Figure])
			}
			settings = append(settings, textChange{Name: name + ".value", New: p.Value.String()}, textChange{Name: name + ".tolerance", New: p.Tolerance.String()})
		}
		return settings
	}
	changes := compareTexts(asSettings(c.old.TieOut.Values), asSettings(c.new.TieOut.Values), func(t textChange) (string, string) { return t.Name, t.New })
	// A line that was added or removed is listed once.
	return slices.DeleteFunc(changes, func(t textChange) bool { return t.presence() != onBoth && strings.HasSuffix(t.Name, ".tolerance") })
}

// fileRemarks names the input files that differ, in about as many characters as are given.
func (c *Comparison) fileRemarks(length int) (remarks []string) {
	files := slices.Clone(c.files)
	if !c.sameDate() { // each year adds a census, drops one, and renews prior/
		routine := func(file textChange) bool { return file.presence() != onBoth || strings.HasPrefix(file.Name, "prior/") }
		slices.SortStableFunc(files, func(a, b textChange) int { return compareTruth(routine(a), routine(b)) })
	}
	if len(files) > 0 {
		remarks = append(remarks, sentenceOf("Input files that differ: ", each(files, func(file textChange) string {
			return file.Name + map[presence]string{added: " (added)", removed: " (removed)"}[file.presence()]
		}), length))
	}
	if recorded := cmp.Or(c.old.TieOut, c.new.TieOut); c.picked == "" && c.bothLaidOut() && !c.bothRecordTieOut() && recorded != nil && len(recorded.Files) > 0 {
		remarks = append(remarks, "One side's file does not record published values, so "+recorded.Files[0].Name+" is not compared.")
	}
	return remarks
}
