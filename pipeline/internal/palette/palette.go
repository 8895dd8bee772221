// Package palette is the colours of a report, worked out from the firm's one accent.
package palette

import (
	"math"

	"github.com/annuary/annuary/pipeline/internal/document"
)

type colour = document.Colour

// The fixed colours.
var (
	Ink      = colour{R: 0x1E, G: 0x22, B: 0x28}
	Muted    = colour{R: 0x66, G: 0x6E, B: 0x78}
	Hairline = colour{R: 0xC4, G: 0xC9, B: 0xCF}
	Gridline = colour{R: 0xE3, G: 0xE6, B: 0xE9}
	White    = colour{R: 0xFF, G: 0xFF, B: 0xFF}
	DraftRed = colour{R: 0xB0, G: 0x2A, B: 0x25}

	// Charts need more colours than the accent.
	Ochre = colour{R: 0xD0, G: 0x8C, B: 0x30}
	Slate = colour{R: 0x70, G: 0x7A, B: 0x86}
	Teal  = colour{R: 0x3D, G: 0x94, B: 0x88}
	Plum  = colour{R: 0x8E, G: 0x58, B: 0x80}
)

// Mix goes a share of the way from one colour to another.
func Mix(from, to colour, share float64) colour {
	channel := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + float64(share*(float64(b)-float64(a))))) }
	return colour{R: channel(from.R, to.R), G: channel(from.G, to.G), B: channel(from.B, to.B)}
}

// Tint goes a share of the way to white.
func Tint(c colour, share float64) colour { return Mix(c, White, share) }

// Legible darkens a pale accent until it can be read on white, and white on it: WCAG's 4.5 to 1.
func Legible(accent colour) colour {
	if accent == (colour{}) {
		return document.DefaultAccent
	}
	for 1.05/(luminance(accent)+0.05) < 4.5 {
		accent = Mix(accent, colour{}, 0.05)
	}
	return accent
}

func luminance(c colour) float64 {
	linear := func(v uint8) float64 { return math.Pow(float64(v)/255, 2.2) }
	return float64(0.2126*linear(c.R)) + float64(0.7152*linear(c.G)) + float64(0.0722*linear(c.B))
}
