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

// Exhibit is a table of figures.
type Exhibit struct {
	ID      string // the same in every plan and year: lower case with underscores
	Label   string // "II-A"
	Title   string
	Marks   string // footnote marks on the title, such as "1" or "1,2"
	Stub    string // heading of the column of labels
	Columns []Column
	Rows    []Row
	Notes   []Note
	Listing Listing
}

// Column is a column of cells. Neighbours with the same Group share that heading above their own.
type Column struct {
	Group, Heading string
	Marks          string
}

// RowStyle is a row's part in its exhibit.
type RowStyle uint8

// The styles of row.
const (
	Line       RowStyle = iota
	Subheading          // has no cells
	Total               // has a rule above it
)

// Row is a line of an exhibit.
type Row struct {
	Style     RowStyle
	Level     int    // of indentation, from 0
	Number    string // "3." or "b."; empty in an exhibit without line numbers
	Label     string
	Marks     string
	Reference string // the formula in line numbers: "(1) + (2) − (3)"
	Cells     []Cell // one for each column
}

// Cell is a figure as printed, a piece of text, or blank.
type Cell struct {
	Text     string // "1,234", "(1,234)", "(0.5%)", "N/A", or words
	Figure   figure.ID
	Format   figure.Format // Unit is empty when the cell holds words
	Value    float64       // unscaled, for drawing and for a workbook's cached value
	Currency bool          // takes a dollar sign: a column's first amount, and its totals
	// Spans divides a Text of words that has figures in it. It is nil in any other cell.
	Spans *[]Span
}

// ChartKind is how a chart draws its table.
type ChartKind string

// The kinds of chart.
const (
	Bars      ChartKind = "bars"      // the columns side by side
	Stacked   ChartKind = "stacked"   // the columns on top of each other
	Lines     ChartKind = "lines"     // a line for each column
	Shares    ChartKind = "shares"    // the first column's rows as parts of a whole
	Waterfall ChartKind = "waterfall" // the first column's rows as steps; a Total row stands on the axis
	Fan       ChartKind = "fan"       // columns are percentiles in rising order, the middle one a line
	Intervals ChartKind = "intervals" // points, the low and high ends of their intervals, and then lines
)

// Chart draws a table: its rows are the categories and its columns the series. A cell without a
// Format.Unit, or one that is N/A, is a gap. Series in a second unit go on a second axis, as lines.
type Chart struct {
	Kind   ChartKind
	Tabled bool // prints its table beside it
	Once   bool // it is worth drawing only if no earlier chart has drawn its figures
	Exhibit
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

// NewCell shows a figure in a format.
func NewCell(f *figure.Figure, format figure.Format) Cell {
	return Cell{Text: f.Text(format), Figure: f.ID, Format: format, Value: f.Value.InexactFloat64()}
}
