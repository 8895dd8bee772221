package pdf

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/document"
)

func TestReferencesDatesAndAmountsAreNeverBrokenBetweenLines(t *testing.T) {
	setter, err := newTypesetter(report())
	if err != nil {
		t.Fatal(err)
	}
	runs := setter.runs([]document.Span{{Text: "On June 30 it held $2.6 billion, as "}, {Text: "Section VIII", Link: "data"}, {Text: " shows."}})
	for width := 60.0; width < 260; width += 5 {
		var text strings.Builder
		for _, l := range setter.wrap(runs, width) {
			for _, r := range l.runs {
				text.WriteString(strings.ReplaceAll(r.text, "\u00a0", " "))
			}
			text.WriteString("\n")
		}
		for _, want := range []string{"June 30", "$2.6 billion", "Section VIII"} {
			if !strings.Contains(text.String(), want) {
				t.Errorf("%q is broken at a measure of %v", want, width)
			}
		}
	}
}

func TestATitleOfTwoLinesBreaksAtItsColonOrEvenly(t *testing.T) {
	setter, err := newTypesetter(report())
	if err != nil {
		t.Fatal(err)
	}
	for title, want := range map[string]string{
		"Assumptions and methods: General employees": "Assumptions and methods:|General employees",
		"City of Springfield Pension Plans Fund":     "City of Springfield|Pension Plans Fund",
		"Provisions: Police":                         "Provisions: Police",
	} {
		var lines []string
		for _, l := range setter.wrapTitle(title, style{face: bold, size: 30}) {
			var text strings.Builder
			for _, r := range l.runs {
				text.WriteString(r.text)
			}
			lines = append(lines, text.String())
		}
		if got := strings.Join(lines, "|"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
