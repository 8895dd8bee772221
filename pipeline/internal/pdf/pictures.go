package pdf

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/picture"
)

// bitmap is a picture at the size that it is printed.
type bitmap struct {
	picture.Plain
	source        []byte
	box           point
	width, height float64
}

type placedImage struct {
	*bitmap
	at    point
	owner *element
}

func (s *strip) show(b *bitmap, x, y float64, owner *element) {
	s.images = append(s.images, placedImage{b, point{x, y}, owner})
}

// bitmap fits a picture to a box. It is nil when there is none, or once its fault is recorded.
func (t *typesetter) bitmap(name string, data []byte, width, height float64) *bitmap {
	const pixelsPerPoint = 5
	if len(data) == 0 {
		return nil
	}
	box := point{width, height}
	if i := slices.IndexFunc(t.bitmaps, func(b *bitmap) bool { return b.box == box && bytes.Equal(b.source, data) }); i >= 0 {
		return t.bitmaps[i]
	}
	read, err := picture.Read(data)
	if err != nil {
		t.failure = cmp.Or(t.failure, fmt.Errorf("%s %w; save it again as a PNG or JPEG about 1,000 pixels wide", name, err))
		return nil
	}
	across, down := read.Size()
	scale := min(width/across, height/down)
	b := &bitmap{source: data, box: box, width: across * scale, height: down * scale}
	// fpdf writes images in the order of their widths, and those of one width in any order.
	pixels := max(1, int(min(across, b.width*pixelsPerPoint)))
	for slices.ContainsFunc(t.bitmaps, func(other *bitmap) bool { return other.Pixels == pixels }) {
		pixels++
	}
	b.Plain, err = read.Plain(pixels)
	t.failure, t.bitmaps = cmp.Or(t.failure, err), append(t.bitmaps, b)
	return b
}

// picture is centred. Its natural size is the one that a browser gives it.
func (t *typesetter) picture(p *document.Picture) []*strip {
	const pointsPerPixel, mostDepth = 0.75, 480
	width := measure * p.Width
	if p.Width == 0 {
		width = measure
		if read, err := picture.Read(p.Image); err == nil { // bitmap reports any fault
			across, _ := read.Size()
			width = min(measure, across*pointsPerPixel)
		}
	}
	b := t.bitmap("a picture", p.Image, width, mostDepth)
	if b == nil {
		return nil
	}
	s := &strip{height: b.height}
	s.show(b, (measure-b.width)/2, 0, t.section.addFigure(p.Alt))
	return []*strip{s}
}
