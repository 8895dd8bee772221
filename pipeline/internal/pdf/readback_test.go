package pdf

import (
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// printed is a PDF as an independent reader finds it.
type printed struct {
	Result
	path  string
	pages []printedPage
}

type printedPage struct {
	Width  float64 `xml:"width,attr"`
	Height float64 `xml:"height,attr"`
	Words  []word  `xml:"word"`
}

type word struct {
	Left   float64 `xml:"xMin,attr"`
	Right  float64 `xml:"xMax,attr"`
	Top    float64 `xml:"yMin,attr"`
	Bottom float64 `xml:"yMax,attr"`
	Text   string  `xml:",chardata"`
}

func execute(t *testing.T, program string, args ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatalf("%s is needed under CI: %v", program, err)
		}
		t.Skipf("%s is not installed, so the PDF cannot be read back", program)
	}
	out, err := exec.CommandContext(t.Context(), program, args...).Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return out
}

func readBack(t *testing.T, d *document.Document) *printed {
	t.Helper()
	result, err := Render(d)
	if err != nil {
		t.Fatal(err)
	}
	p := &printed{Result: result, path: filepath.Join(t.TempDir(), "report.pdf")}
	if err := os.WriteFile(p.path, result.Bytes, 0o600); err != nil {
		t.Fatal(err)
	}
	var found struct {
		Pages []printedPage `xml:"body>doc>page"`
	}
	if err := xml.Unmarshal(execute(t, "pdftotext", "-bbox", "-enc", "UTF-8", p.path, "-"), &found); err != nil {
		t.Fatal(err)
	}
	p.pages = found.Pages
	return p
}

// text is a page's words, each with a space on either side. Pages count from 1.
func (p *printed) text(page int) string {
	var text strings.Builder
	for _, w := range p.pages[page-1].Words {
		text.WriteString(" " + w.Text)
	}
	return text.String() + " "
}

// last finds the last occurrence of a word, which is past the contents.
func (p *printed) last(t *testing.T, text string) (page int, found word) {
	t.Helper()
	for i, pg := range p.pages {
		for _, w := range pg.Words {
			if w.Text == text {
				page, found = i+1, w
			}
		}
	}
	if page == 0 {
		t.Fatalf("%q is on no page", text)
	}
	return page, found
}

// faults lists the words that leave the margins or lie on one another.
func (p *printed) faults() []string {
	const hair = 0.75
	var faults []string
	for i, pg := range p.pages {
		for n, a := range pg.Words {
			if a.Left < margin-hair || a.Right > pg.Width-margin*0.75 || a.Top < 24 || a.Bottom > pg.Height-24 {
				faults = append(faults, fmt.Sprintf("page %d: %v is outside the margins", i+1, a))
			}
			for _, b := range pg.Words[:n] {
				if min(a.Right, b.Right)-max(a.Left, b.Left) > hair && min(a.Bottom, b.Bottom)-max(a.Top, b.Top) > hair {
					faults = append(faults, fmt.Sprintf("page %d: %v overlaps %v", i+1, a, b))
				}
			}
		}
	}
	return faults
}
