// Package document is the laid-out content that every renderer prints. Numbers arrive as text,
// beside the figure that they show, so that no renderer does arithmetic.
package document

import (
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// Document is a report, a comparison or a member's projection.
type Document struct {
	Title    string   // the plan's name
	Subtitle string   // what the document is: "Actuarial valuation as of June 30, 1999"
	Cover    []string // further lines for the cover
	Notice   string   // on the cover and in every footer: that the census is synthetic, say
	Date     plan.Date
	Draft    bool
	Leaflet  bool // has no cover page
	Firm     Firm
	Version  string // of the program
	Inputs   []InputFile
	Sections []Section
	// Figures holds every figure that a cell or span names. It is nil in a document without formulas.
	Figures *figure.Graph
	Guide   Guide // what part the figures play, for the workbook
}

// Colour is red, green and blue.
type Colour struct{ R, G, B uint8 }

// DefaultAccent is the accent of a firm that sets none.
var DefaultAccent = Colour{0x1F, 0x4E, 0x79}

// InputFile is a file that the document was built from.
type InputFile struct{ Name, SHA256 string }

// Section is a chapter.
type Section struct {
	ID     string
	Label  string // "Section II" or "Appendix A"; empty in front matter
	Title  string
	Front  bool // comes before the contents page, as the letter does
	Blocks []Block
	// Technical marks an appendix for those who check the valuation, which a printed report may leave out.
	Technical bool
	// Undrawn holds the charts that are left out of Blocks because they would show nothing.
	Undrawn []*Chart
	// Omitted marks a section that the report leaves out, and the workbook keeps.
	Omitted bool
}

// Block is a *Heading, *Paragraph, *Exhibit, *Chart, *Highlights, *Picture, *Signatures or *PageBreak.
type Block interface{ block() }

// Heading divides a section's prose. Level is 1 or 2.
type Heading struct {
	Level int
	Text  string
}

// Paragraph is prose. A newline in a span is a forced line break.
type Paragraph struct {
	Spans  []Span
	Bullet bool
	Number int    // of an item in a numbered list, from 1
	Inner  bool   // a bullet under such an item
	Notes  []Note // the footnotes whose marks it holds, for the foot of its page
}

// Span is a run of prose in one style.
type Span struct {
	Text         string
	Bold, Italic bool
	Mark         bool      // a footnote's mark, raised
	Figure       figure.ID // set when Text is that figure's value
	Link         string    // the id of the section, exhibit or chart that Text refers to
	URL          string    // the web address that Text leads to
}

// Text is the paragraph without its styles.
func (p *Paragraph) Text() string {
	var text strings.Builder
	for _, span := range p.Spans {
		if span.Mark {
			span.Text = "[" + span.Text + "]"
		}
		text.WriteString(span.Text)
	}
	return text.String()
}

// Note is a footnote. One without a mark applies to its whole exhibit.
type Note struct {
	Mark, Text string
	Spans      *[]Span // as in a Cell
}

// Highlights is a band of headline results: each row's label, its first cell large, and its
// second cell, if any, as a caption.
type Highlights struct{ Rows []Row }

// Picture is a PNG or JPEG image, and the words that stand for it.
type Picture struct {
	Image []byte
	Alt   string
	Width float64 // as a share of the text's; 0 for its natural size
}

// Glossary holds the place of the definitions until the report's terms are known. No renderer meets one.
type Glossary struct{}

// PageBreak starts a new page.
type PageBreak struct{}

func (*Heading) block()    {}
func (*Paragraph) block()  {}
func (*Exhibit) block()    {}
func (*Highlights) block() {}
func (*Picture) block()    {}
func (*Signatures) block() {}
func (*Glossary) block()   {}
func (*PageBreak) block()  {}

// Exhibits lists the tables, and the tables behind the charts, in reading order.
func (d *Document) Exhibits() []*Exhibit {
	var exhibits []*Exhibit
	for _, section := range d.Sections {
		for _, block := range section.Blocks {
			switch block := block.(type) {
			case *Exhibit:
				exhibits = append(exhibits, block)
			case *Chart:
				exhibits = append(exhibits, &block.Exhibit)
			}
		}
	}
	return exhibits
}
