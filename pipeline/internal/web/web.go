// Package web renders a document as one web page that needs no network. It reads without its script,
// which adds search and lets a reader follow any number to its sources.
package web

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

var (
	//go:embed page.css
	pageStyle string
	//go:embed search.js
	searchScript string
	//go:embed trace.js
	traceScript string
)

// page is a document as it is written. Everything that a user supplied goes through text or attribute.
type page struct {
	bytes.Buffer
	doc     *document.Document
	accent  document.Colour
	traced  *tracedFigures
	place   string // the anchor of the section or exhibit that is being written
	tables  int
	failure error // the first picture that could not be read
}

func newPage(d *document.Document) *page {
	return &page{doc: d, accent: palette.Legible(d.Firm.Accent), traced: &tracedFigures{graph: d.Figures, points: d.InPoints(), index: map[figure.ID]int{}}}
}

// Render writes the document.
func Render(d *document.Document) ([]byte, error) {
	p := newPage(d.WithoutOmitted())
	return p.render(p.doc.WithProvenance(), p.section, extras{})
}

// extras are what one kind of page adds to every page's style, script and controls.
type extras struct{ style, script, controls string }

func (p *page) render(sections []document.Section, write func(*document.Section), extra extras) ([]byte, error) {
	style := fmt.Sprintf(":root{--accent:%s;--tint:%s}\n", hex(p.accent), hex(palette.Tint(p.accent, 0.92))) + pageStyle + p.firmStyle() + extra.style
	script := searchScript + extra.script
	if p.doc.Figures != nil {
		script += traceScript
	}
	p.head(style, script)
	p.cover()
	p.contents(sections, extra.controls)
	p.raw(`<main id="report">`)
	for i := range sections {
		write(&sections[i])
	}
	p.raw("</main>\n")
	if p.doc.Figures != nil {
		data, err := p.traced.encode()
		if err != nil {
			return nil, fmt.Errorf("writing the web page: %w", err)
		}
		p.raw(tracePanel, `<script type="application/octet-stream" id="figures">`, data, "</script>\n")
	}
	p.raw("<script>", script, "</script>\n</body></html>\n")
	return p.Bytes(), p.failure
}

const tracePanel = `<aside id="trace" aria-labelledby="trace-label" hidden>
<div class="bar"><button type="button" id="trace-back">Back</button><button type="button" id="trace-close">Close</button></div>
<h2 id="trace-label" tabindex="-1">Where this number comes from</h2><div id="trace-body"></div></aside>
`

// head forbids the browser any request, and any script or style but the page's own.
func (p *page) head(style, script string) {
	digest := func(text string) string {
		sum := sha256.Sum256([]byte(text))
		return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
	}
	p.raw("<!DOCTYPE html>\n", `<html lang="en-US"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">`,
		`<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; font-src data:; style-src `, digest(style), "; script-src ", digest(script), `">`, "\n")
	p.element("title", typography.Joined(": ", p.doc.Title, p.doc.Subtitle))
	p.raw(`<link rel="icon" href="data:,">`, "\n<style>", style, "</style></head>\n<body>", `<a class="skip" href="#report">Skip to the report</a>`)
}

func (p *page) cover() {
	d := p.doc
	p.raw("<header>")
	p.image(d.Firm.Logo, "", "", logoPixels)
	if d.Draft {
		p.raw(`<p class="draft">DRAFT</p>`)
	}
	p.element("h1", d.Title)
	p.element(`p class="subtitle"`, d.Subtitle)
	var dated string
	if d.Date != 0 {
		dated = d.Date.Long()
	}
	for _, line := range append(d.Cover[:len(d.Cover):len(d.Cover)], typography.Joined(", ", d.Firm.Name, dated), strings.Join(d.Firm.Address, " · "), d.Notice) {
		p.element("p", line)
	}
	if d.Figures != nil {
		p.raw(`<p id="hint" hidden>Select any number to see where it comes from. In a table, the arrow keys move between numbers.</p>`)
	}
	p.raw("</header>\n")
}

func (p *page) contents(sections []document.Section, controls string) {
	p.raw(`<nav aria-label="Contents and search">`, controls,
		`<form id="search" role="search" hidden><label for="query">Search the report</label><input id="query" type="search" autocomplete="off">`,
		`<p id="found" role="status"></p><ol id="matches"></ol></form>`, `<details id="contents" open><summary>Contents</summary><ol>`)
	for i := range sections {
		section := &sections[i]
		p.raw("<li>")
		p.link(sectionAnchor(section), typography.Joined(". ", section.Label, section.Title))
		if exhibits := (&document.Document{Sections: sections[i : i+1]}).Exhibits(); len(exhibits) > 0 && exhibits[0].ID != "" {
			p.raw("<ol>")
			for _, exhibit := range exhibits {
				p.raw("<li>")
				p.link(anchor(exhibit.ID), typography.Joined(" ", exhibit.Label, exhibit.Title))
				p.raw("</li>")
			}
			p.raw("</ol>")
		}
		p.raw("</li>\n")
	}
	p.raw("</ol></details></nav>\n")
}

// anchor keeps the document's ids apart from the page's own.
func anchor(id string) string { return "at-" + id }

func sectionAnchor(s *document.Section) string {
	if s.ID == "" {
		return "provenance"
	}
	return anchor(s.ID)
}

func (p *page) raw(markup ...string) {
	for _, each := range markup {
		p.WriteString(each)
	}
}

func (p *page) text(text string) {
	p.WriteString(strings.ReplaceAll(attribute(typography.Curled(text)), "\n", "<br>"))
}

// attribute also drops the control characters that HTML forbids.
func attribute(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' || r >= 0x7f && r < 0xa0 {
			return ' '
		}
		return r
	}, text))
}

// element writes text in a tag, which may have attributes, and nothing if there is no text.
func (p *page) element(tag, text string) {
	if text == "" {
		return
	}
	name, _, _ := strings.Cut(tag, " ")
	p.raw("<", tag, ">")
	p.text(text)
	p.raw("</", name, ">")
}

func (p *page) link(to, text string) { p.element(`a href="#`+attribute(to)+`"`, text) }

func hex(c document.Colour) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
