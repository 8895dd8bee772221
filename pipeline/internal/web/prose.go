package web

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

func (p *page) section(s *document.Section) {
	p.openSection(s)
	if s.IsLetter() && p.doc.Firm.HasLetterhead() {
		p.letterhead()
	}
	p.blocks(s.Blocks)
	p.raw("</section>\n")
}

func (p *page) openSection(s *document.Section) {
	p.raw(`<section id="`, attribute(sectionAnchor(s)), `"><h2>`)
	p.element("small", s.Label)
	p.raw(" ")
	p.text(s.Title)
	p.raw("</h2>\n")
	p.place = sectionAnchor(s)
}

func (p *page) blocks(blocks []document.Block) {
	var inLists []string
	underMajor, section := false, p.place
	for _, block := range blocks {
		lists := listsOf(block)
		p.changeLists(inLists, lists)
		inLists = lists
		switch p.place = section; block := block.(type) {
		case *document.Heading:
			// A screen reader's outline must not skip a level.
			if underMajor = underMajor || block.Level == 1; block.Level == 1 || !underMajor {
				p.element("h3", block.Text)
			} else {
				p.element("h4", block.Text)
			}
		case *document.Paragraph:
			p.paragraph(block)
		case *document.Exhibit:
			p.exhibit(block)
		case *document.Chart:
			p.chart(block)
		case *document.Highlights:
			p.highlights(block)
		case *document.Picture:
			p.picture(block)
		case *document.Signatures:
			p.signatures(block)
		}
		p.raw("\n")
	}
	p.changeLists(inLists, nil)
}

// listsOf gives the elements that hold a block, outermost first, if it is an item of a list.
func listsOf(block document.Block) []string {
	switch paragraph, ok := block.(*document.Paragraph); {
	case ok && paragraph.Number > 0:
		return []string{"ol"}
	case ok && paragraph.Inner:
		return []string{"ol", "ul"}
	case ok && paragraph.Bullet:
		return []string{"ul"}
	}
	return nil
}

// changeLists goes from one block's lists to the next's. An item is left open for a list within it.
func (p *page) changeLists(from, to []string) {
	shared := 0
	for shared < min(len(from), len(to)) && from[shared] == to[shared] {
		shared++
	}
	for _, list := range slices.Backward(from[shared:]) {
		p.raw("</li></", list, ">")
	}
	if shared > 0 && shared == len(to) {
		p.raw("</li>")
	}
	for _, list := range to[shared:] {
		p.raw("<", list, ">")
	}
}

func (p *page) paragraph(paragraph *document.Paragraph) {
	opening, closing := "<p>", "</p>"
	if listsOf(paragraph) != nil {
		opening, closing = "<li>", ""
	}
	p.raw(opening)
	for _, span := range paragraph.Spans {
		p.span(span)
	}
	p.raw(closing)
	p.notes(paragraph.Notes)
}

func (p *page) span(span document.Span) {
	var closing string
	if span.Bold {
		p.raw("<strong>")
		closing = "</strong>"
	}
	if span.Italic {
		p.raw("<em>")
		closing = "</em>" + closing
	}
	switch {
	case span.Mark:
		p.marks(span.Text)
	case span.URL != "":
		p.element(`a rel="noreferrer" href="`+attribute(span.URL)+`"`, span.Text)
	case span.Link != "":
		p.link(anchor(span.Link), span.Text)
	case span.Figure != "":
		p.number(span.Figure, span.Text, false)
	default:
		p.text(span.Text)
	}
	p.raw(closing)
}

func (p *page) marks(marks string) {
	if marks != "" {
		p.raw(`<sup><span class="unseen"> note </span>`, attribute(marks), "</sup>")
	}
}

func (p *page) notes(notes []document.Note) {
	for _, note := range notes {
		p.raw(`<p class="note">`)
		if note.Mark != "" {
			p.element("sup", note.Mark)
			p.raw(" ")
		}
		p.cellText(document.Cell{Text: note.Text, Spans: note.Spans}, false)
		p.raw("</p>")
	}
}

func (p *page) highlights(h *document.Highlights) {
	p.raw(`<dl class="highlights">`)
	for _, row := range h.Rows {
		p.raw("<div>")
		p.element("dt", row.Label)
		p.raw(`<dd class="large">`)
		p.number(row.Cell(0).Figure, row.Cell(0).Text, false)
		p.raw("</dd>")
		if caption := row.Cell(1); caption.Text != "" {
			p.raw("<dd>")
			p.cellText(caption, false)
			p.raw("</dd>")
		}
		p.raw("</div>")
	}
	p.raw("</dl>")
}

func (p *page) signatures(s *document.Signatures) {
	p.raw(`<div class="signatures">`)
	for _, signer := range s.Signers {
		p.raw("<div>")
		p.image(p.doc.SignatureOf(signer), typography.Joined(" of ", "Signature", signer.Name), "", logoPixels)
		p.element("p", typography.Joined("\n", signer.Name, signer.Title))
		p.raw("</div>")
	}
	p.raw("</div>")
}
