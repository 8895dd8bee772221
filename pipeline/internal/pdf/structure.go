package pdf

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/typography"
)

// structure writes the tree of elements into a file, with the links and the indexes that lead back to it.
type structure struct {
	*file
	marked []*markedPage
	pages  []int  // their objects
	ids    []byte // the entries of the tree of identifiers
	notes  int
}

func (f *file) addStructure(document *element, marked []*markedPage) error {
	s := &structure{file: f, marked: marked, pages: f.starting("<</Type /Page\n")}
	if len(s.pages) != len(marked) {
		return errUnknownLayout
	}
	document.prune()
	document.rankHeadings()
	root := &element{object: f.add(nil)}
	document.parent = root
	document.walk(func(e *element) { e.object = f.add(nil) })
	parents, next := s.parents()
	document.walk(func(e *element) { f.objects[e.object] = s.element(e) })

	entries := fmt.Sprintf("/K %d 0 R/ParentTree %d 0 R/ParentTreeNextKey %d", document.object, parents, next)
	if s.notes > 0 {
		entries += fmt.Sprintf("/IDTree %d 0 R", f.add(fmt.Appendf(nil, "<</Names[%s]>>", s.ids)))
	}
	f.objects[root.object] = fmt.Appendf(nil, "<</Type/StructTreeRoot%s>>", entries)
	f.extend(f.catalog, fmt.Sprintf("/MarkInfo<</Marked true>>/StructTreeRoot %d 0 R", root.object))
	return nil
}

// parents writes the links, and the tree that gives the element of each piece of a page. Its keys
// count the pages first, and then the links.
func (s *structure) parents() (object, nextKey int) {
	var ofPages, ofLinks []byte
	nextKey = len(s.pages)
	for i, pg := range s.marked {
		owners := []byte{'['}
		for _, e := range pg.owners {
			owners = appendReference(owners, e.object)
		}
		ofPages = appendReference(appendNumber(ofPages, i), s.add(append(owners, ']')))

		var links []byte
		for _, a := range pg.annotations {
			a.object = s.add(s.link(a, pg.height, nextKey))
			links, ofLinks = appendReference(links, a.object), appendReference(appendNumber(ofLinks, nextKey), a.owner.object)
			nextKey++
		}
		entries := fmt.Sprintf("/StructParents %d/Tabs/S", i)
		if len(links) > 0 {
			entries += fmt.Sprintf("/Annots[%s]", links)
		}
		s.extend(s.pages[i], entries)
	}
	return s.add(fmt.Appendf(nil, "<</Nums[%s%s]>>", ofPages, ofLinks)), nextKey
}

func (s *structure) link(a *annotation, height float64, key int) []byte {
	leads, description := fmt.Sprintf("/A<</S/URI/URI<%X>>>", a.to.url), a.to.title
	if a.to.url == "" {
		target := max(a.to.page, 1) - 1
		leads = fmt.Sprintf("/Dest[%d 0 R/XYZ 0 %.2f null]", s.pages[target], s.marked[target].height-a.to.y+headroom)
		description = typography.Joined(", ", typography.Joined(" ", a.to.label, a.to.title), fmt.Sprint("page ", target+1))
	}
	top := height - a.at.y
	return fmt.Appendf(nil, "<</Type/Annot/Subtype/Link/Rect[%.2f %.2f %.2f %.2f]/Border[0 0 0]/F 4%s/Contents%s/StructParent %d>>",
		a.at.x, top-a.height, a.at.x+a.width, top, leads, textString(description), key)
}

func (s *structure) element(e *element) []byte {
	b := append(append(make([]byte, 0, 96), "<</Type/StructElem/S/"...), e.role...)
	b = appendReference(append(b, "/P "...), e.parent.object)
	home := 0
	if i := slices.IndexFunc(e.kids, func(k kid) bool { return k.element == nil }); i >= 0 {
		home = e.kids[i].page
		b = appendReference(append(b, "/Pg "...), s.pages[home-1])
	}
	if e.attributes != "" {
		b = append(b, "/A<<"+e.attributes+">>"...)
	}
	if e.alt != "" {
		b = append(b, "/Alt"+textString(e.alt)...)
	}
	if e.role == noteRole {
		s.notes++
		id := fmt.Sprintf("(note%06d)", s.notes) // padded, since the tree must be in the order of the bytes
		b, s.ids = append(b, "/ID"+id...), appendReference(append(s.ids, id...), e.object)
	}
	b = append(b, "/K["...)
	for _, k := range e.kids {
		switch {
		case k.element != nil:
			b = appendReference(b, k.element.object)
		case k.annotation != nil:
			b = fmt.Appendf(b, "<</Type/OBJR/Pg %d 0 R/Obj %d 0 R>>", s.pages[k.page-1], k.annotation.object)
		case k.page == home:
			b = appendNumber(b, k.mark)
		default:
			b = fmt.Appendf(b, "<</Type/MCR/Pg %d 0 R/MCID %d>>", s.pages[k.page-1], k.mark)
		}
	}
	return append(b, "]>>"...)
}
