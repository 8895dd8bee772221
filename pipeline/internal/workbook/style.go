package workbook

import (
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

const (
	fontFamily = "Arial"
	bodySize   = 10

	white     = "FFFFFF"
	grey      = "666666"
	alarmRed  = "C00000"
	inputBlue = "0000FF"
)

// face is a cell's part on its sheet.
type face uint8

const (
	bodyFace face = iota
	titleFace
	headingFace // of a column
	subheadingFace
	noteFace
	linkFace
	alarmFace
	inputFace
	valuedOnFace
	censusFace
	engineFace
	fixedFace // a number that feeds no calculation
)

func (f face) size() float64 {
	switch f {
	case titleFace:
		return 14
	case noteFace:
		return 9
	default:
		return bodySize
	}
}

// colours gives the ink of a face, and the shading of a cell where such a value is held.
func (f face) colours(accent string) (ink, shade string) {
	switch f {
	case titleFace, subheadingFace, linkFace:
		return accent, ""
	case headingFace:
		return white, accent
	case noteFace:
		return grey, ""
	case fixedFace:
		return grey, "F5F5F5"
	case valuedOnFace:
		return "8A4500", "FBEBDC"
	case alarmFace:
		return alarmRed, ""
	case inputFace:
		return inputBlue, "FFF9E5"
	case censusFace:
		return "1E6B34", "E8F3EA"
	case engineFace:
		return "6A2C91", "F1EAF7"
	default:
		return "000000", ""
	}
}

type alignment string

const (
	right  alignment = "right"
	centre alignment = "center"
)

// style is how a cell looks. The zero style is plain text on the left.
type style struct {
	face     face
	format   figure.Format
	currency bool
	suffix   string // a word after the number
	bold     bool
	shaded   bool
	ruled    bool // above, as a total is
	wrap     bool
	align    alignment
	indent   int
}

func (s style) isBold() bool {
	return s.bold || s.face == titleFace || s.face == headingFace || s.face == subheadingFace || s.face == alarmFace
}

func plain(text string) cell  { return cell{text: text, style: style{wrap: true}} }
func remark(text string) cell { return cell{text: text, style: style{face: noteFace, wrap: true}} }

// aside is a remark that stands clear of the number on its left.
func aside(text string) cell {
	return cell{text: text, style: style{face: noteFace, wrap: true, indent: 1}}
}

func asideHeading(text string) cell {
	c := heading(text, "")
	c.style.indent = 1
	return c
}

func heading(text string, align alignment) cell {
	return cell{text: text, style: style{face: headingFace, shaded: true, wrap: true, align: align}}
}

// numberFormat prints as figure.Format does. The cell keeps the whole value: each trailing comma
// leaves off three digits.
func (s style) numberFormat() string {
	f := s.format
	digits := "#,##0"
	if f.Unit == figure.Year {
		digits = "0"
	}
	if f.Places > 0 {
		digits += "." + strings.Repeat("0", f.Places)
	}
	digits += strings.Repeat(",", max(0, f.Scale/3))
	if f.Unit == figure.Percent {
		digits += "%"
	}
	// Only its sign makes Excel print a fraction as a percentage, so points keep it: 1.9% points.
	if f.Points {
		digits += `" points"`
	}
	if s.suffix != "" {
		digits += `"` + s.suffix + `"`
	}
	sign := ""
	if s.currency {
		sign = `"$"`
	}
	return fmt.Sprintf(`%s%s_);%[1]s\(%[2]s\);%[1]s%[2]s_);@_)`, sign, digits)
}

func hex(c document.Colour) string { return fmt.Sprintf("%02X%02X%02X", c.R, c.G, c.B) }

// accentOf darkens a pale accent, since titles are printed in it and headings in white on it.
func accentOf(d *document.Document) document.Colour { return palette.Legible(d.Firm.Accent) }

func solid(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

func (s style) definition(accent string) *excelize.Style {
	ink, shade := s.face.colours(accent)
	d := &excelize.Style{
		Font:      &excelize.Font{Family: fontFamily, Size: s.face.size(), Color: ink, Bold: s.isBold(), Italic: s.face == fixedFace},
		Alignment: &excelize.Alignment{Horizontal: "left", Vertical: "top", WrapText: s.wrap, Indent: s.indent},
	}
	if s.align != "" {
		d.Alignment.Horizontal = string(s.align)
	}
	switch s.face {
	case headingFace:
		d.Alignment.Vertical = "bottom"
	case linkFace:
		d.Font.Underline = "single"
	default:
	}
	if s.format.Unit != "" {
		d.CustomNumFmt = new(s.numberFormat())
		d.Alignment.Horizontal = string(right)
	}
	if s.shaded {
		d.Fill = solid(shade)
	}
	if s.ruled {
		d.Border = []excelize.Border{{Type: "top", Color: grey, Style: 1}}
	}
	return d
}
