package web

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
	"github.com/annuary/annuary/pipeline/internal/picture"
)

// These widths keep the page small enough to send by mail.
const (
	logoPixels    = 600
	picturePixels = 1500
)

// textPixels is the width of the page's prose.
const textPixels = 736

// firmStyle gives the page the firm's second colour and its typeface.
func (p *page) firmStyle() string {
	firm := p.doc.Firm
	style := ":root{--trim:" + hex(palette.Trim(firm)) + "}\n"
	if firm.Trim != nil {
		style += "main h2{border-bottom-color:var(--trim)}\n"
	}
	typeface := firm.Typeface
	if typeface == nil {
		return style
	}
	family := "Firm"
	if typeface.PDFOnly {
		family = strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) || r == ' ' || r == '-' {
				return r
			}
			return -1
		}, typeface.Family)
	}
	for i, file := range typeface.Files {
		// A browser slants or thickens a file that serves for another style.
		repeated := slices.ContainsFunc(typeface.Files[:i], func(other []byte) bool { return bytes.Equal(other, file) })
		if !typeface.PDFOnly && !repeated {
			style += fmt.Sprintf("@font-face{font-family:Firm;font-weight:%d;font-style:%s;src:url(data:font/ttf;base64,%s)}\n",
				[...]int{400, 700}[i%2], [...]string{"normal", "italic"}[i/2], base64.StdEncoding.EncodeToString(file))
		}
	}
	return style + `body{font-family:"` + family + `",system-ui,"Liberation Sans",Arial,sans-serif}` + "\n"
}

// image embeds a picture, if there is one, at no more than a width in pixels.
func (p *page) image(data []byte, description, attributes string, most float64) {
	if len(data) == 0 {
		return
	}
	read, err := picture.Read(data)
	if err != nil {
		p.failure = cmp.Or(p.failure, fmt.Errorf("a picture %w", err))
		return
	}
	across, down := read.Size()
	plain, err := read.Plain(max(1, int(min(across, most, most*across/down))))
	p.failure = cmp.Or(p.failure, err)
	p.raw(`<img alt="`, attribute(description), `"`, attributes, ` src="data:image/`, string(plain.Format), ";base64,", base64.StdEncoding.EncodeToString(plain.Data), `">`)
}

func (p *page) picture(shown *document.Picture) {
	var width string
	if shown.Width > 0 {
		width = fmt.Sprintf(` width="%.0f"`, math.Round(shown.Width*textPixels))
	}
	p.raw(`<div class="picture">`)
	p.image(shown.Image, shown.Alt, width, picturePixels)
	p.raw("</div>")
}

func (p *page) letterhead() {
	firm := p.doc.Firm
	if len(firm.Letterhead) > 0 {
		words := append([]string{"Letterhead of " + cmp.Or(firm.Name, "the firm")}, firm.Address...)
		p.picture(&document.Picture{Image: firm.Letterhead, Alt: strings.Join(words, ", "), Width: 1})
		return
	}
	p.raw(`<div class="letterhead">`)
	p.image(firm.Logo, "", "", logoPixels)
	p.raw("<p>")
	p.element("b", firm.Name)
	p.text(strings.Join(firm.Address, "\n"))
	p.raw("</p></div>")
}
