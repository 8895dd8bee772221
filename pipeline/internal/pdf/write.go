package pdf

import (
	"bytes"
	"cmp"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-pdf/fpdf"

	"github.com/annuary/annuary/pipeline/internal/typography"
)

// writer draws finished pages. This is the only file that calls fpdf.
type writer struct {
	*typesetter
	out    *fpdf.Fpdf
	loaded map[*metrics]bool
	font   *metrics // in force on the page
	style  style    // in force on the page
	height float64
	marker marker
	drawn  repertoire
	path   []byte
}

func (t *typesetter) write(pages []*page) ([]byte, error) {
	w := &writer{typesetter: t, out: fpdf.New("P", "pt", "Letter", ""), loaded: map[*metrics]bool{}}
	w.marker.emit = w.out.RawWriteStr
	w.out.SetCatalogSort(true)
	w.out.SetCompression(false) // it would make a megabyte of tables for each page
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
		w.use(proseStyle, w.fonts[regular]) // a bookmark is encoded rightly only while a UTF-8 font is current
		if i == 0 && !t.doc.Leaflet {
			w.out.Bookmark("Cover", 0, lastHeight-w.height)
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
	if err := f.compressPages(); err != nil {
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

func (w *writer) image(i placedImage, origin point) {
	name, options := strconv.Itoa(i.Pixels), fpdf.ImageOptions{ImageType: string(i.Format)}
	w.out.RegisterImageOptionsReader(name, options, bytes.NewReader(i.Data))
	x, y := origin.x+i.at.x, origin.y+i.at.y
	i.owner.attributes = boundingBox(x, w.height-y-i.height, x+i.width, w.height-y)
	w.marker.mark(i.owner, decoration)
	w.out.ImageOptions(name, x, y, i.width, i.height, false, options, 0, "")
}

func (w *writer) strip(p placement) {
	unread := cmp.Or(p.artifact, decoration)
	if p.repeated {
		unread = repetition
	}
	for _, i := range p.images {
		w.image(i, p.at)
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
		// A no-break space has done its work, and would defeat a search.
		text := strings.ReplaceAll(l.text, "\u00a0", " ")
		for _, r := range text {
			w.drawn[r] = true
		}
		w.text(text, l.style, p.at.x+l.at.x, p.at.y+l.at.y)
	}
	for _, l := range p.links {
		w.marker.annotate(l, p.at)
	}
}

// text changes font for any character that is borrowed from the built-in one.
func (w *writer) text(text string, s style, x, y float64) {
	for own := w.fonts[s.face]; text != ""; {
		first, _ := utf8.DecodeRuneInString(text)
		font, end := own.holder(first), len(text)
		if other := strings.IndexFunc(text, func(r rune) bool { return own.holder(r) != font }); other > 0 {
			end = other
		}
		if font != own {
			own.borrowed[first] = true
			end = utf8.RuneLen(first)
		}
		w.use(s, font)
		w.out.Text(x, y, text[:end])
		x, text = x+w.advance(text[:end], s), text[end:]
	}
}

// tryFont has fpdf embed every character of a font, which it may panic over.
func tryFont(m *metrics) (ok bool) {
	defer func() { ok = recover() == nil && ok }()
	out := fpdf.New("P", "pt", "Letter", "")
	out.SetCompression(false)
	out.AddPage()
	out.AddUTF8FontFromBytes(m.name, "", bytes.Clone(m.file))
	out.SetFont(m.name, "", 10)
	for r := ' '; r < 0x2300; r++ {
		if m.lookUp(r) != lacking {
			out.Text(0, 0, string(r))
		}
	}
	return out.Output(io.Discard) == nil
}

// use makes a style current. A face is parsed and embedded only if some text is set in it.
func (w *writer) use(s style, font *metrics) {
	name := [...]string{"", "B", "I", "BI"}[s.face]
	if !w.loaded[font] {
		w.loaded[font] = true
		w.out.AddUTF8FontFromBytes(font.name, name, bytes.Clone(font.file)) // fpdf writes into it
	}
	if font != w.font || s.size != w.style.size {
		w.out.SetFont(font.name, name, s.size)
	}
	if s.colour != w.style.colour || w.style.size == 0 {
		// With the two colours alike, fpdf does not repeat the colour for each piece of text.
		w.out.SetTextColor(int(s.colour.R), int(s.colour.G), int(s.colour.B))
		w.out.SetFillColor(int(s.colour.R), int(s.colour.G), int(s.colour.B))
	}
	w.style, w.font = s, font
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
