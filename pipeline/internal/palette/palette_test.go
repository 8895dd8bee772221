package palette

import (
	"testing"

	"github.com/annuary/annuary/pipeline/internal/document"
)

func TestPaleAccentIsDarkenedForReading(t *testing.T) {
	if got := Legible(document.DefaultAccent); got != document.DefaultAccent {
		t.Errorf("a dark accent became %v", got)
	}
	if got := Legible(colour{R: 255, G: 255}); got.R > 125 || got.R != got.G || got.B != 0 {
		t.Errorf("yellow became %v, want a dark yellow", got)
	}
}
