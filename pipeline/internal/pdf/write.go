package pdf

import (
	"bytes"
	"cmp"
	"strconv"
	"strings"

	"github.com/go-pdf/fpdf"

	"github.com/annuary/annuary/pipeline/internal/typography"
)

// writer draws finished pages. This is the only file that calls fpdf.
type writer struct {
	*typesetter
	out    *fpdf.Fpdf
	loaded [faceCount]bool
	style  style // in force on the page
	height float64
	marker marker
	drawn  repertoire
	path   []byte
}

func (t *typesetter) write(pages []*page, logo *logo) ([]byte, error) {
	w := &writer{typesetter: t, out: fpdf.New("P", "pt", "Letter", "")}
	w.marker.emit = w.out.RawWriteStr
	w.out.SetCatalogSort(true)
	w.out.SetAutoPageBreak(false, 0)
	w.out.SetLineJoinStyle("round")
	_, lastHeight := pages[len(pages)-1].size()
	for i, pg := range pages {
		orientation := "P"
		if pg.landscape {
			orientation = "L"
		}
		w.out.AddPageFormat(orientation, fpdf.SizeType{Wd: shortSide, Ht: longSide})
		_, w.height = pg.size()
		w.marker.startPage(w.height)
		w.style = style{}
		w.use(proseStyle) // a bookmark is encoded rightly only while a UTF-8 font is current
		if i == 0 && !t.doc.Leaflet {
			w.out.Bookmark("Cover", 0, lastHeight-w.height)
			w.logo(logo)
		}
		for _, p := range pg.placed {
			w.strip(p)
			if a := p.anchor; a != nil && (a.label != "" || a.title != "") {
				// fpdf measures every bookmark from the top of the last page.
				w.out.Bookmark(t.oneLine(typography.Joined("  ", a.label, a.title)), a.level, a.y-headroom+lastHeight-w.height)
			}
		}
		w.marker.end()
	}
	frameFigures(pages)
	return w.finish()
}

// finish adds to the drawn pages what fpdf cannot write.
func (w *writer) finish() ([]byte, error) {
	var data bytes.Buffer
	if err := w.out.Output(&data); err != nil {
		return nil, err
	}
	f, err := takeApart(data.Bytes())
	if err != nil {
		return nil, err
	}
	if err := f.mapToUnicode(&w.drawn); err != nil {
		return nil, err
	}
	if err := f.addStructure(w.tree, w.marker.pages); err != nil {
		return nil, err
	}
	w.describe(f)
	return f.assemble(), nil
}

// headroom is what a viewer shows above the place that it jumps to.
const headroom = 12

func (t *typesetter) oneLine(text string) string {
	return strings.ReplaceAll(t.printable(text, regular), "\n", " ")
}

func (w *writer) logo(l *logo) {
	if l == nil {
		return
	}
	options := fpdf.ImageOptions{ImageType: "png"}
	w.out.RegisterImageOptionsReader("logo", options, bytes.NewReader(l.png))
	x, y := margin+measure-l.width, firmTop+16+(logoHeight-l.height)/2
	tag := w.opening.add(figureRole)
	tag.alt = "Logo of " + cmp.Or(w.doc.Firm.Name, "the firm")
	tag.attributes = boundingBox(x, w.height-y-l.height, x+l.width, w.height-y)
	w.marker.mark(tag, decoration)
	w.out.ImageOptions("logo", x, y, l.width, l.height, false, options, 0, "")
}

func (w *writer) strip(p placement) {
	unread := cmp.Or(p.artifact, decoration)
	if p.repeated {
		unread = repetition
	}
	for _, s := range p.shapes {
		w.marker.mark(p.picture, unread)
		w.shape(s, p.at)
	}
	for _, l := range p.labels {
		if l.pageOf != nil {
			l.text = strconv.Itoa(l.pageOf.page)
			l.at.x -= w.advance(l.text, l.style)
		}
		if p.repeated {
			l.owner = nil
		}
		w.marker.mark(cmp.Or(p.picture, l.owner), unread)
		w.use(l.style)
		// A no-break space has done its work, and would defeat a search.
		text := strings.ReplaceAll(l.text, "\u00a0", " ")
		for _, r := range text {
			w.drawn[r] = true
		}
		w.out.Text(p.at.x+l.at.x, p.at.y+l.at.y, text)
	}
	for _, l := range p.links {
		w.marker.annotate(l, p.at)
	}
}

// use makes a style current. A face is parsed and embedded only if some text is set in it.
func (w *writer) use(s style) {
	name := [...]string{"", "B", "I", "BI"}[s.face]
	if !w.loaded[s.face] {
		w.loaded[s.face] = true
		w.out.AddUTF8FontFromBytes("LiberationSans", name, bytes.Clone(s.face.file())) // fpdf writes into it
	}
	if s.face != w.style.face || s.size != w.style.size {
		w.out.SetFont("LiberationSans", name, s.size)
	}
	if s.colour != w.style.colour || w.style.size == 0 {
		// With the two colours alike, fpdf does not repeat the colour for each piece of text.
		w.out.SetTextColor(int(s.colour.R), int(s.colour.G), int(s.colour.B))
		w.out.SetFillColor(int(s.colour.R), int(s.colour.G), int(s.colour.B))
	}
	w.style = s
}

// shape writes a path in a graphics state of its own, so that the text's state is left alone.
func (w *writer) shape(s shape, origin point) {
	w.path = append(w.path[:0], "q "...)
	operate := func(operator string, places int, operands ...float64) {
		for _, operand := range operands {
			w.path = append(strconv.AppendFloat(w.path, operand, 'f', places, 64), ' ')
		}
		w.path = append(w.path, operator...)
	}
	setColour, finish := "rg ", "f Q"
	if s.weight > 0 {
		setColour, finish = "RG ", "S Q"
		operate("w "+string(s.dash), 2, s.weight)
	}
	operate(setColour, 3, float64(s.colour.R)/255, float64(s.colour.G)/255, float64(s.colour.B)/255)
	operator := "m "
	for _, p := range s.points {
		operate(operator, 2, origin.x+p.x, w.height-origin.y-p.y)
		operator = "l "
	}
	w.out.RawWriteStr(string(append(w.path, finish...)))
}
