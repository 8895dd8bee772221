package pdf

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// shortContents is the most exhibits that a document can have and still list them all.
const shortContents = 20

// listed picks the exhibits for the contents: the main ones, or every numbered one if they are few
// or none is main.
func listed(d *document.Document) func(*document.Exhibit) bool {
	numbered := slices.DeleteFunc(d.Exhibits(), func(e *document.Exhibit) bool { return e.Label == "" })
	all := len(numbered) <= shortContents || !slices.ContainsFunc(numbered, func(e *document.Exhibit) bool { return e.Listing == document.Listed })
	return func(e *document.Exhibit) bool {
		return e.Listing == document.Listed || all && e.Label != "" && e.Listing != document.Unlisted
	}
}

// contents lists the sections and their main exhibits. It is set a little tighter if that saves a page.
func (t *typesetter) contents(self *anchor, chapters []chapter) []*strip {
	t.section = t.tree.add(sectionRole)
	var entries []*anchor
	isListed := listed(t.doc)
	for _, c := range chapters {
		entries = append(entries, c.anchor)
		for _, e := range (&document.Document{Sections: []document.Section{c.Section}}).Exhibits() {
			if a := t.anchors[e]; a != nil && isListed(e) {
				entries = append(entries, a)
			}
		}
	}
	depth := (&paginator{footer: t.footerHeight()}).depth(false)
	const lostAtBreak = 24 // a section's line moves to the next page with its first exhibit
	pages := func(strips []*strip) float64 {
		return math.Ceil((heightOf(strips) - lostAtBreak) / (depth - lostAtBreak))
	}
	loose := t.entries(self, entries, 14)
	if pages(loose) > 1 {
		for _, leading := range []float64{13, 12, 11.2, 10.6} {
			if strips := t.entries(self, entries, leading); pages(strips) < pages(loose) {
				return strips
			}
		}
	}
	return loose
}

func (t *typesetter) entries(self *anchor, entries []*anchor, leading float64) []*strip {
	styles := [...]style{{face: bold, size: 9.5, colour: t.accent}, {size: 9, colour: palette.Ink}}
	indent := 0.0
	for _, a := range entries {
		if a.label != "" {
			indent = max(indent, min(t.single(a.label, styles[a.level]).width+12, measure/4))
		}
	}
	strips := t.sectionTitle(self)
	list := t.section.add(contentsRole)
	inner := list
	for i, a := range entries {
		if a.title == "" && a.label == "" {
			continue
		}
		s := styles[a.level]
		labelStyle := s
		if a.level > 0 {
			labelStyle.colour = palette.Muted
		}
		var entry *element
		if a.level == 0 {
			entry, inner = list.add(entryRole), list.add(contentsRole)
		} else {
			entry = inner.add(entryRole)
		}
		tag := entry.add(referenceRole).add(linkRole)
		title := tag.reads(t.wrap(plain(a.title, s), measure-indent-folioWidth)...)
		lines := sideBySide(tag.reads(t.wrap(plain(a.label, labelStyle), indent-6)...), title, indent, leading)
		if len(lines) == 0 {
			continue
		}
		last, end := lines[max(len(title)-1, 0)], indent
		if len(title) > 0 {
			end += title[len(title)-1].width
		}
		last.leader(end+6, measure-22, baseline(leading))
		last.labels = append(last.labels, label{at: point{measure, baseline(leading)}, style: s, owner: tag, pageOf: a})
		for _, l := range lines {
			l.links = append(l.links, link{width: measure, height: leading, to: a, owner: tag})
		}
		bind(lines[:len(lines)-1], firm)
		if a.level == 0 {
			spaced(leading*0.5, lines)
			if i+1 < len(entries) && entries[i+1].level > 0 {
				bind(lines, firm)
			}
		}
		strips = append(strips, lines...)
	}
	return strips
}
