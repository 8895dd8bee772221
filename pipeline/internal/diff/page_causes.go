package diff

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// isTest reports a setting that decides what passes. It moves no result, so nothing else would draw the eye to it.
func isTest(key string) bool {
	tests := []string{"census.rule.", "census.agreement.", "files.ignore", "tolerance"}
	return !figurefile.IsWording(key) && slices.ContainsFunc(tests, func(words string) bool { return strings.Contains(key, words) })
}

// testsAndSettings sets apart the first few tests. It drops the checksums of rate tables, which are named already.
func (l layout) testsAndSettings() (tests, settings []textChange) {
	for _, s := range l.byTable() {
		switch {
		case strings.Contains(s.Name, tablePrefix) && strings.HasSuffix(s.Name, ".rates"):
		case isTest(s.Name) && len(tests) < pageTests:
			tests = append(tests, s)
		default:
			settings = append(settings, s)
		}
	}
	return tests, settings
}

func byWeight(a, b textChange) int {
	return cmp.Or(
		compareTruth(a.Name == interestKey, b.Name == interestKey), compareTruth(bearsOnResults(a.Name), bearsOnResults(b.Name)),
		compareTruth(isTest(a.Name), isTest(b.Name)), compareTruth(!figurefile.IsWording(a.Name), !figurefile.IsWording(b.Name)))
}

func pageValue(text string) string {
	return clipped(cmp.Or(strings.Join(strings.Fields(text), " "), notSet), longestPageCell)
}

// pageSettings fills a number of lines, with the settings that bear on the results first, and names the rest.
func (l layout) pageSettings(rows []textChange, lines int) []document.Block {
	if lines < len(rows) {
		lines -= linesOfRest
	}
	shown := largest(rows, max(lines, 0), byWeight)
	t := newSettingsTable()
	for _, s := range shown {
		old, new := l.abridged(s.Old, s.New)
		name := []rune(s.Name)
		if cut := len(name) - longestPageName; cut > 0 {
			name = append([]rune("…"), name[cut+1:]...)
		}
		t.Rows = append(t.Rows, document.Row{Label: string(name), Cells: []document.Cell{words(pageValue(old)), words(pageValue(new))}})
	}
	rest := slices.DeleteFunc(slices.Clone(rows), func(s textChange) bool { return slices.Contains(shown, s) })
	slices.SortStableFunc(rest, func(a, b textChange) int { return byWeight(b, a) })
	switch names := each(rest, func(s textChange) string { return s.Name }); {
	case len(rest) == 0:
	case len(shown) == 0:
		return []document.Block{paragraph("%s", sentenceOf("Settings that changed: ", names, longestPageText))}
	default:
		t.note("%s", sentenceOf("Also: ", names, longestPageText))
	}
	return t.blocks()
}

// pageInputs fills a number of lines with the largest changes in inputs, under their files, and returns those too.
func (l layout) pageInputs(lines int) ([]document.Block, []*change) {
	all, _ := l.changedInputs()
	all = slices.DeleteFunc(all, func(c *change) bool {
		// A file that did not change may still supply a figure that only one report needs.
		return isRate(c.latest().ID) || l.isSetting(c) || c.onOneSide() && !l.fileDiffers(c.latest().At.File)
	})
	for n := min(lines, len(all)); n > 0; n-- {
		shown := largest(all, n, bySize)
		t := l.newTable("inputs", "", "Inputs that changed")
		files, byFile := inFiles(shown)
		for _, file := range files {
			if file != "" {
				t.Rows = append(t.Rows, document.Row{Style: document.Subheading, Label: file})
			}
			for _, c := range byFile[file] {
				t.addWithID("", c).Level = min(len(file), 1)
			}
		}
		if n < len(all) {
			t.add("And "+diag.Counted(len(all)-n, "other"), nil)
		}
		if len(t.Rows) <= lines {
			return t.blocks(), shown
		}
	}
	return nil, nil
}

// isSetting reports an input whose change is also that of a setting.
func (l layout) isSetting(c *change) bool {
	if c.onOneSide() || !strings.HasSuffix(c.new.At.File, ".toml") {
		return false
	}
	says := func(text string, f *figure.Figure) bool {
		return text == f.Value.String() || text == f.Value.Shift(2).String()+"%"
	}
	return slices.ContainsFunc(l.settings, func(s textChange) bool { return says(s.Old, c.old.Figure) && says(s.New, c.new.Figure) })
}
