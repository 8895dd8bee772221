package web

import (
	"strconv"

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
	inList, underMajor, section := "", false, p.place
	for _, block := range blocks {
		if list := listOf(block); list != inList {
			p.endList(inList)
			if inList = list; list != "" {
				p.raw("<", list, ">")
			}
		}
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
	p.endList(inList)
}

// listOf is the element that holds a block, if it is an item of a list.
func listOf(block document.Block) string {
	switch paragraph, ok := block.(*document.Paragraph); {
	case ok && paragraph.Number > 0:
		return "ol"
	case ok && paragraph.Bullet:
		return "ul"
	}
	return ""
}

func (p *page) endList(list string) {
	if list != "" {
		p.raw("</", list, ">")
	}
}

func (p *page) paragraph(paragraph *document.Paragraph) {
	tag := "p"
	if paragraph.Number > 0 {
		tag = `li value="` + strconv.Itoa(paragraph.Number) + `"`
	} else if paragraph.Bullet {
		tag = "li"
	}
	p.raw("<", tag, ">")
	for _, span := range paragraph.Spans {
		p.span(span)
	}
	if listOf(paragraph) != "" { // a list holds nothing but its items
		p.notes(paragraph.Notes)
		p.raw("</li>")
		return
	}
	p.raw("</p>")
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
