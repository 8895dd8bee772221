package pdf

import (
	"cmp"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/palette"
)

const (
	bandDepth  = 420.0
	firmTop    = 660.0
	logoWidth  = 170.0
	logoHeight = 56.0
)

// cover sets the title in white on a band of the accent, and the firm at the foot.
func (t *typesetter) cover() *page {
	s, d := &strip{}, t.doc
	titleTag, subtitleTag := t.opening.addHeading(0), t.opening.add(paragraphRole)
	paragraph := func(lines ...line) []line { return t.opening.add(paragraphRole).reads(lines...) }
	s.box(0, 0, shortSide, bandDepth, t.accent)
	s.box(0, bandDepth, shortSide, 7, t.trim)
	if d.Draft {
		draft := t.single("DRAFT", style{face: bold, size: 12, colour: palette.DraftRed})
		s.box(margin, 60, draft.width+24, 24, palette.White)
		s.put(paragraph(draft)[0], margin+12, 76.3, flushLeft)
	}

	subtitle, leading := t.fitted(d.Subtitle, style{size: 17, colour: palette.Tint(t.accent, 0.88)}, measure, 70)
	y := bandDepth - 44 - float64(float64(len(subtitle))*leading)
	s.putLines(subtitleTag.reads(subtitle...), margin, y, leading, flushLeft)
	s.rule(margin, margin+54, y-16, 2, t.trim)
	titleStyle := style{face: bold, size: 30, colour: palette.White}
	title, leading := t.fitted(d.Title, titleStyle, measure, 170)
	if even := t.wrapTitle(d.Title, titleStyle); len(even) == 2 {
		title = even
	}
	s.putLines(titleTag.reads(title...), margin, y-32-float64(float64(len(title))*leading), leading, flushLeft)

	lines, leading := t.fitted(strings.Join(d.Cover, "\n"), style{size: 12, colour: palette.Ink}, measure, 120)
	s.putLines(paragraph(lines...), margin, bandDepth+42, leading*1.12, flushLeft)
	notice, leading := t.fitted(d.Notice, style{face: italic, size: 9.5, colour: palette.Muted}, measure, 48)
	s.putLines(paragraph(notice...), margin, firmTop-12-float64(float64(len(notice))*leading), leading, flushLeft)

	logo, nameWidth := t.bitmap("the firm's logo", d.Firm.Logo, logoWidth, logoHeight), measure
	if logo != nil {
		nameWidth -= logoWidth + 20
	}
	if logo != nil || d.Firm.Name != "" || len(d.Firm.Address) > 0 {
		s.rule(margin, margin+measure, firmTop, 0.5, palette.Hairline)
	}
	name, leading := t.fitted(d.Firm.Name, style{face: bold, size: 14, colour: t.accent}, nameWidth, logoHeight)
	address, addressLeading := t.fitted(strings.Join(d.Firm.Address, "\n"), addressStyle, nameWidth, logoHeight)
	y = firmTop + 16 + float64(max(0, logoHeight-float64(float64(len(name))*leading)-float64(float64(len(address))*addressLeading))/2)
	y = s.putLines(paragraph(name...), margin, y, leading, flushLeft)
	s.putLines(paragraph(address...), margin, y+2, addressLeading, flushLeft)
	if logo != nil {
		s.show(logo, margin+measure-logo.width, firmTop+16+float64((logoHeight-logo.height)/2), t.opening.addFigure(t.ofTheFirm("Logo")))
	}
	return &page{placed: []placement{{strip: s}}}
}

var addressStyle = style{size: 8.5, colour: palette.Muted}

func (t *typesetter) ofTheFirm(what string) string {
	return what + " of " + cmp.Or(t.doc.Firm.Name, "the firm")
}

// letterhead is the firm's own picture, or else its logo opposite its name and address.
func (t *typesetter) letterhead() *strip {
	const mostDepth, gap = 110.0, 18.0
	s, f := &strip{bond: firm}, t.doc.Firm
	if banner := t.bitmap("the firm's letterhead", f.Letterhead, measure, mostDepth); banner != nil {
		s.show(banner, 0, 0, t.section.addFigure(strings.Join(append([]string{t.ofTheFirm("Letterhead")}, f.Address...), ", ")))
		s.height = banner.height + gap
		return s
	}
	x, side := 0.0, flushLeft
	if logo := t.bitmap("the firm's logo", f.Logo, logoWidth, logoHeight*0.8); logo != nil {
		s.show(logo, 0, 0, t.section.addFigure(t.ofTheFirm("Logo")))
		s.height, x, side = logo.height, measure, flushRight
	}
	name, leading := t.fitted(f.Name, style{face: bold, size: 11, colour: t.accent}, measure-logoWidth-gap, 30)
	y := s.putLines(t.section.add(paragraphRole).reads(name...), x, 0, leading, side)
	address, leading := t.fitted(strings.Join(f.Address, "\n"), addressStyle, measure-logoWidth-gap, mostDepth-30)
	y = max(s.height, s.putLines(t.section.add(paragraphRole).reads(address...), x, y, leading, side)) + 7
	s.rule(0, measure, y, 1, t.trim)
	s.height = y + gap
	return s
}

// fitted makes text smaller until it fits a box.
func (t *typesetter) fitted(text string, s style, width, height float64) (lines []line, leading float64) {
	const smallest = 6
	for ; ; s.size -= 0.5 {
		lines, leading = t.wrap(plain(text, s), width), s.size*1.25
		room := int(height / leading)
		if len(lines) <= room {
			return lines, leading
		}
		if s.size <= smallest {
			t.warn("%.40q… is too long for the cover or the letterhead, and is cut short there; shorten it", text)
			return t.abridged(text, s, width, room), leading
		}
	}
}
