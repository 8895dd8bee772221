package pdf

import (
	"math"

	"github.com/annuary/annuary/pipeline/internal/document"
)

type colour = document.Colour

var (
	ink      = colour{R: 0x1E, G: 0x22, B: 0x28}
	muted    = colour{R: 0x66, G: 0x6E, B: 0x78}
	hairline = colour{R: 0xC4, G: 0xC9, B: 0xCF}
	gridline = colour{R: 0xE3, G: 0xE6, B: 0xE9}
	white    = colour{R: 0xFF, G: 0xFF, B: 0xFF}
	draftRed = colour{R: 0xB0, G: 0x2A, B: 0x25}

	// Charts need more colours than the accent.
	ochre = colour{R: 0xD0, G: 0x8C, B: 0x30}
	slate = colour{R: 0x70, G: 0x7A, B: 0x86}
	teal  = colour{R: 0x3D, G: 0x94, B: 0x88}
	plum  = colour{R: 0x8E, G: 0x58, B: 0x80}
	sand  = colour{R: 0xE8, G: 0xCF, B: 0xA0}
)

func mix(from, to colour, share float64) colour {
	channel := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + share*(float64(b)-float64(a)))) }
	return colour{R: channel(from.R, to.R), G: channel(from.G, to.G), B: channel(from.B, to.B)}
}

func tint(c colour, share float64) colour { return mix(c, white, share) }

// legible darkens a pale accent until it can be read on white, and white on it: WCAG's 4.5 to 1.
func legible(accent colour) colour {
	if accent == (colour{}) {
		return document.DefaultAccent
	}
	for 1.05/(luminance(accent)+0.05) < 4.5 {
		accent = mix(accent, colour{}, 0.05)
	}
	return accent
}

func luminance(c colour) float64 {
	linear := func(v uint8) float64 { return math.Pow(float64(v)/255, 2.2) }
	return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B)
}

// fillColour is the colour of the nth series of bars or slices.
func (t *typesetter) fillColour(n int) colour {
	return cycle(n, t.accent, tint(t.accent, 0.55), ochre, slate, teal, sand, plum, hairline)
}

// lineColour is the colour of the nth line. Lines are too thin for the pale colours.
func (t *typesetter) lineColour(n int) colour { return cycle(n, t.accent, ochre, teal, plum, slate) }

// cycle darkens the colours each time that it runs out of them.
func cycle(n int, colours ...colour) colour {
	return mix(colours[n%len(colours)], ink, 1-math.Pow(0.6, float64(n/len(colours))))
}
