package pdf

import (
	"fmt"
	"slices"
	"strconv"
)

// role is a standard structure type of ISO 32000-1, section 14.8.4.
type role string

const (
	documentRole  role = "Document"
	sectionRole   role = "Sect"
	divisionRole  role = "Div"
	headingRole   role = "H" // takes its number in rankHeadings
	paragraphRole role = "P"
	listRole      role = "L"
	itemRole      role = "LI"
	labelRole     role = "Lbl"
	itemBodyRole  role = "LBody"
	noteRole      role = "Note"
	referenceRole role = "Reference"
	linkRole      role = "Link"
	contentsRole  role = "TOC"
	entryRole     role = "TOCI"
	captionRole   role = "Caption"
	figureRole    role = "Figure"
	tableRole     role = "Table"
	tableHeadRole role = "THead"
	tableBodyRole role = "TBody"
	rowRole       role = "TR"
	headerRole    role = "TH"
	dataRole      role = "TD"
)

// element is a node of the tree that a screen reader follows. Blocks join the tree as they are set, so
// it is in reading order however the pages break. Text joins its element when it is drawn, and
// text that has no element is an artifact, which is not read.
type element struct {
	role       role
	parent     *element
	kids       []kid
	pending    bool    // lies within a line, and joins its parent with its first text
	level      int     // of a heading: 0 for a section's title
	attributes string  // the entries of its attribute dictionary
	alt        string  // read in place of its content
	to         *anchor // where a link leads
	object     int     // its number in the file
}

// kid is an element, a link's annotation, or else a page's marked content.
type kid struct {
	element    *element
	annotation *annotation
	page, mark int
}

func (e *element) add(r role) *element {
	child := &element{role: r, parent: e}
	e.kids = append(e.kids, kid{element: child})
	return child
}

func (e *element) addHeading(level int) *element {
	h := e.add(headingRole)
	h.level = level
	return h
}

func (e *element) addFigure(description string) *element {
	f := e.add(figureRole)
	f.alt = description
	return f
}

// numbering is the attribute that says how a list's items are labelled.
type numbering string

const (
	discs    numbering = "/O/List/ListNumbering/Disc"
	decimals numbering = "/O/List/ListNumbering/Decimal"
)

// addItem continues the list that e ends with, or starts one.
func (e *element) addItem(by numbering) *element {
	if n := len(e.kids); n == 0 || e.kids[n-1].element.attributes != string(by) {
		e.add(listRole).attributes = string(by)
	}
	return e.kids[len(e.kids)-1].element.add(itemRole)
}

// lastItemBody is the body of the item that e ends with, or else e.
func (e *element) lastItemBody() *element {
	for last := e; len(last.kids) > 0; {
		if last = last.kids[len(last.kids)-1].element; last.role == itemBodyRole {
			return last
		}
		if last.role != listRole && last.role != itemRole {
			break
		}
	}
	return e
}

// scope is the direction in which a header cell applies.
type scope string

const (
	ofRow    scope = "Row"
	ofColumn scope = "Column"
)

// addHeader adds a cell that heads its row or columns. Without words it heads nothing, and is a blank.
func (e *element) addHeader(s scope, columns int, worded bool) *element {
	cell := e.add(dataRole)
	if worded {
		cell.role, cell.attributes = headerRole, "/Scope/"+string(s)
	}
	if columns > 1 {
		cell.attributes += "/ColSpan " + strconv.Itoa(columns)
	}
	if cell.attributes != "" {
		cell.attributes = "/O/Table" + cell.attributes
	}
	return cell
}

// reads makes lines the element's text, with an element within it for each link and footnote mark.
// A nil element leaves them an artifact.
func (e *element) reads(lines ...line) []line {
	if e == nil {
		return lines
	}
	owner := e
	for _, l := range lines {
		for i, r := range l.runs {
			switch {
			case r.to != nil && r.to == owner.to: // a link goes on, in another style or on another line
			case r.to != nil:
				owner = &element{role: linkRole, parent: e, pending: true, to: r.to}
			case r.style.rise > 0 && e.role != labelRole:
				owner = &element{role: referenceRole, parent: e, pending: true}
			default:
				owner = e
			}
			l.runs[i].owner = owner
		}
	}
	return lines
}

// hold records something that was drawn for the element.
func (e *element) hold(k kid) {
	if e.pending {
		e.pending = false
		e.parent.hold(kid{element: e})
	}
	e.kids = append(e.kids, k)
}

// prune drops what was never drawn, such as a layout that was only tried, and reports whether
// anything is left. A row keeps its blank cells, so that the others stay in their columns.
func (e *element) prune() bool {
	if e.role == rowRole {
		return slices.ContainsFunc(e.kids, func(cell kid) bool { return len(cell.element.kids) > 0 })
	}
	e.kids = slices.DeleteFunc(e.kids, func(k kid) bool { return k.element != nil && !k.element.prune() })
	if n := len(e.kids); e.role == tableRole && n > 0 && e.kids[n-1].element.role == tableHeadRole {
		e.kids[n-1].element.role = tableBodyRole // a table may not have a head without a body
	}
	return len(e.kids) > 0
}

// walk visits the element and all within it, in reading order.
func (e *element) walk(visit func(*element)) {
	visit(e)
	for _, k := range e.kids {
		if k.element != nil {
			k.element.walk(visit)
		}
	}
}

// rankHeadings numbers each heading by those above it, so that no rank is skipped where a template
// goes straight from a section's title to a minor heading.
func (e *element) rankHeadings() {
	var above []int
	e.walk(func(h *element) {
		if h.role == headingRole {
			above = append(slices.DeleteFunc(above, func(level int) bool { return level >= h.level }), h.level)
			h.role += role(strconv.Itoa(len(above)))
		}
	})
}

// boundingBox is the attribute that places a figure on its page, measured from the bottom left.
func boundingBox(left, bottom, right, top float64) string {
	return fmt.Sprintf("/O/Layout/Placement/Block/BBox[%.2f %.2f %.2f %.2f]", left, bottom, right, top)
}
