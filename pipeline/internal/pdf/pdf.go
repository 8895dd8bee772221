// Package pdf sets a document as a US Letter report.
//
// Each block is measured once into strips (text.go, prose.go, table.go, chart.go). The strips are
// dealt onto pages (pages.go), and only then is anything drawn (write.go), so every page number is
// known when it is printed. Lengths are in points, from the top left.
//
// Each block also adds itself to the tree that a screen reader follows (tags.go). Drawing ties the
// text to that tree (marks.go), which is then added to the file (structure.go, objects.go).
package pdf

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// Result is a finished PDF.
type Result struct {
	Bytes []byte
	// Pages gives the first page of each section, exhibit and chart, by id. The cover is page 1, so
	// the printed numbers are those of a viewer. An exhibit prevails over a section with its id.
	Pages map[string]int
	// Figures gives the pages on which each figure is printed or drawn.
	Figures  map[figure.ID][]int
	Warnings []string
}

// Render sets a document. The same document always gives the same bytes.
func Render(d *document.Document) (Result, error) {
	t, err := newTypesetter(d.WithoutOmitted())
	if err != nil {
		return Result{}, err
	}
	pages := t.pages()
	if t.failure != nil {
		return Result{}, t.failure
	}
	data, err := t.write(pages)
	if err != nil {
		return Result{}, fmt.Errorf("cannot write the PDF: %w", err)
	}
	t.warnOfBorrowed()
	numbers := make(map[string]int, len(t.targets))
	for id, target := range t.targets {
		numbers[id] = target.page
	}
	return Result{Bytes: data, Pages: numbers, Figures: figurePages(pages), Warnings: t.warnings}, nil
}

// typesetter holds what the blocks of one document share.
type typesetter struct {
	doc      *document.Document
	fonts    [faceCount]*metrics
	accent   colour
	trim     colour
	bitmaps  []*bitmap
	failure  error // the first picture that could not be read
	anchors  map[*document.Exhibit]*anchor
	targets  map[string]*anchor
	lacking  map[rune]bool
	warnings []string

	tree    *element
	opening *element // what is read first: the cover
	section *element // that is being set
}

// anchor is a place that the contents, a bookmark or a cross-reference leads to.
type anchor struct {
	label, title string
	level        int // 0 for a section, 1 for what is in it
	page         int // set when its strip is placed
	y            float64
	url          string // set instead for a place on the web
}

func newTypesetter(d *document.Document) (*typesetter, error) {
	t := &typesetter{
		doc: d, accent: palette.Legible(d.Firm.Accent),
		anchors: map[*document.Exhibit]*anchor{}, targets: map[string]*anchor{}, lacking: map[rune]bool{},
	}
	t.trim = palette.Trim(d.Firm)
	t.tree = &element{role: documentRole}
	t.opening = t.tree.add(sectionRole)
	t.section = t.opening
	for f := range faceCount {
		var err error
		if t.fonts[f], err = metricsOf(f, d.Firm.Typeface); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (t *typesetter) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(t.warnings, warning) {
		t.warnings = append(t.warnings, warning)
	}
}

// pages lays out the cover, the front sections, the contents and then the rest.
func (t *typesetter) pages() []*page {
	var front, body []chapter
	for _, section := range t.doc.WithProvenance() {
		c := chapter{section, &anchor{label: section.Label, title: section.Title}}
		t.name(section.ID, c.anchor)
		if section.Front {
			front = append(front, c)
		} else {
			body = append(body, c)
		}
	}
	for _, e := range t.doc.Exhibits() {
		t.anchors[e] = &anchor{label: e.Label, title: e.Title, level: 1}
		t.name(e.ID, t.anchors[e])
	}

	p := &paginator{footer: t.footerHeight(), pages: []*page{t.cover()}}
	covers := 1
	if t.doc.Leaflet {
		covers = 0
	}
	for i, c := range front {
		p.chapter(c.anchor, t.chapter(c), i > 1) // the letter has its pages to itself
	}
	if len(body) > 0 {
		contents := &anchor{title: "Contents"}
		p.chapter(contents, t.contents(contents, slices.Concat(front, body)), false)
	}
	for i, c := range body {
		p.chapter(c.anchor, t.chapter(c), i > 0)
	}
	p.deal()
	for i, pg := range p.pages[1:] {
		pg.tighten(p.depth(pg.landscape))
		t.furnish(pg, covers+i+1)
		for _, placed := range pg.placed {
			if placed.anchor != nil {
				placed.anchor.page = covers + i + 1 // the paginator counts a cover
			}
		}
	}
	return p.pages[1-covers:]
}

func (t *typesetter) name(id string, a *anchor) {
	if id != "" {
		t.targets[id] = a
	}
}
