package pipeline

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// printedPage is a page as poppler reads it, in points from the top.
type printedPage struct {
	height float64
	words  []printedWord
}

type printedWord struct {
	top, bottom float64
	text        string
}

func printedPages(t *testing.T, path string) []printedPage {
	t.Helper()
	var pages []printedPage
	for line := range strings.Lines(runTool(t, "pdftotext", "-bbox", path, "-")) {
		parts := strings.Split(strings.TrimSpace(line), `"`)
		number := func(i int) float64 {
			value, err := strconv.ParseFloat(parts[i], 64)
			must(t, err)
			return value
		}
		switch parts[0] {
		case "<page width=":
			pages = append(pages, printedPage{height: number(3)})
		case "<word xMin=":
			pg := &pages[len(pages)-1]
			pg.words = append(pg.words, printedWord{number(3), number(7), strings.TrimSuffix(parts[8][1:], "</word>")})
		}
	}
	return pages
}

// fill is the share of a page's text area that lies outside its deepest band without words, so
// that a footnote does not make a page full. The area ends a line above the page's number.
func (pg printedPage) fill(number int) float64 {
	const top, aboveFooter = 72, 16
	words := slices.SortedFunc(slices.Values(pg.words), func(a, b printedWord) int { return cmp.Compare(a.top, b.top) })
	foot := pg.height
	for _, w := range words {
		if w.text == strconv.Itoa(number) && w.top > pg.height-top {
			foot = w.top - aboveFooter
		}
	}
	reached, deepest := float64(top), 0.0
	for _, w := range words {
		if w.top < foot {
			deepest, reached = max(deepest, w.top-reached), max(reached, w.bottom)
		}
	}
	return 1 - max(deepest, foot-reached)/(foot-top)
}

func TestAPageWithOnlyAFootnoteBelowItsMiddleIsHalfFull(t *testing.T) {
	pg := printedPage{792, []printedWord{{72, 393, "text"}, {724, 734, "note"}, {750, 760, "7"}}}
	if got := pg.fill(7); got != 0.5 {
		t.Errorf("got %v", got)
	}
}

// Only the cover is exempt. The last page counts, as do landscape pages and those that end a section.
func TestFewerThanOnePageInTenIsShortAndTheContentsTakeOne(t *testing.T) {
	for _, name := range Examples() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			pages := printedPages(t, filepath.Join(example(t, name).outDir(), reportFile))[1:]
			var short []string
			contents := 0
			for i, pg := range pages {
				if fill := pg.fill(i + 2); fill < 0.7 {
					short = append(short, fmt.Sprintf("page %d is %.0f%% full", i+2, 100*fill))
				}
				if slices.ContainsFunc(pg.words, func(w printedWord) bool { return w.text == "Contents" && w.top < 50 }) {
					contents++
				}
			}
			t.Logf("%d of %d pages are short: %q", len(short), len(pages), short)
			if 10*len(short) >= len(pages) {
				t.Error("one page in ten or more is under 70% full")
			}
			if contents != 1 {
				t.Errorf("the contents take %d pages", contents)
			}
		})
	}
}
