package palette

import "github.com/annuary/annuary/pipeline/internal/document"

// Trim is the colour of rules and stripes. It carries no meaning, so it may be as pale as the firm likes.
func Trim(firm document.Firm) document.Colour {
	if firm.Trim != nil {
		return *firm.Trim
	}
	return Tint(Legible(firm.Accent), 0.55)
}
