package pipeline

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/browser"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/web"
	"github.com/annuary/annuary/pipeline/plan"
)

func pageOf(t *testing.T, d *document.Document) []byte {
	t.Helper()
	page, err := web.Render(d)
	must(t, err)
	return page
}

const tracedFigures = `new Response(new Blob([Uint8Array.from(atob(document.getElementById("figures").textContent), (c) => c.charCodeAt(0))])
	.stream().pipeThrough(new DecompressionStream("gzip"))).json()`

func TestTheWebPage(t *testing.T) {
	t.Parallel()
	r := example(t, "city")
	page, p := pageOf(t, r.report), browser.Start(t)
	p.Open(page)
	p.Photograph("top")
	showing := func(id string) { p.Await(fmt.Sprintf(`trace.dataset.id == %q && !trace.hidden`, id)) }

	// From the contribution in the letter, down to a line of the statement.
	p.Click("#at-letter strong [data-f]")
	showing("contribution.due")
	for _, id := range []string{
		"contribution.total", "contribution.amortization", "layers.payment", "layer.experience.y2026.payment", "layer.experience.y2026.balance",
	} {
		p.Click(fmt.Sprintf(`#trace [data-id=%q]`, id))
		showing(id)
	}
	for _, id := range pathTo(r, "layer.experience.y2026.balance", "account.investment.bonds") {
		p.Click(fmt.Sprintf(`#trace [data-id=%q]`, id))
		showing(string(id))
	}
	if source := browser.Value[string](p, `trace.querySelector(".source").textContent`); source != "An input at statement.csv:6" {
		t.Errorf("the bonds come from %q", source)
	}
	p.Photograph("source")
	p.Click("#trace-back")
	p.Await(`trace.dataset.id != "account.investment.bonds"`)
	p.Press(kb.Escape)
	p.Await(`trace.hidden && document.activeElement.matches("#at-letter strong [data-f]")`)

	// By keyboard: search, then move down a table and open a number.
	browser.Value[bool](p, `query.focus(), true`)
	p.Press("-1527136")
	p.Await(`matches.textContent.includes("($1,527,136)")`)
	browser.Value[bool](p, `query.select(), true`)
	p.Press("net assets 71177000\r")
	p.Await(`document.activeElement.closest("#at-market_value, #at-assets")`)
	browser.Value[bool](p, `document.querySelector("#at-market_value [data-f][tabindex='0']").focus(), true`)
	p.Press(kb.ArrowDown + kb.Enter)
	showing("account.investment.stocks")
	p.Press(kb.Escape)

	p.Click("#at-contribution .total:last-child [data-f]")
	showing("contribution.total")
	p.Photograph("trace")
	wantNumbersOfFigureFile(t, r, p)

	p.Resize(390, 800)
	p.Open(page)
	p.Photograph("phone-top")
	p.Click("#at-contribution .total:last-child [data-f]")
	showing("contribution.total")
	p.Photograph("phone-trace")
	if browser.Value[bool](p, `document.documentElement.scrollWidth > innerWidth`) {
		t.Error("on a phone, the page is wider than the screen")
	}

	p.AllowScripts(false)
	p.Open(page)
	text := browser.Value[string](p, `document.body.innerText`)
	for _, exhibit := range r.report.Exhibits() {
		if !strings.Contains(strings.ReplaceAll(text, "’", "'"), exhibit.Title) {
			t.Errorf("without its script, the page lacks %s", exhibit.ID)
		}
	}
	if browser.Value[bool](p, `Boolean(document.querySelector("[role=button]")) || !search.hidden`) {
		t.Error("without its script, the page offers controls that cannot work")
	}
}

// wantNumbersOfFigureFile reads each number off the page, and holds it to figures.json within its last digit.
func wantNumbersOfFigureFile(t *testing.T, r *run, p *browser.Page) {
	t.Helper()
	encoded, err := r.figureFile().Encode()
	must(t, err)
	var file struct {
		Figures []struct {
			ID    string
			Value json.Number
		}
	}
	must(t, json.Unmarshal(encoded, &file))
	values := map[string]string{}
	for _, f := range file.Figures {
		values[f.ID] = f.Value.String()
	}
	shown := browser.Value[[][2]string](p, tracedFigures+`.then((all) =>
		[...document.querySelectorAll("[data-f]")].map((e) => [all[e.dataset.f].id, e.textContent]).concat(all.map((f) => [f.id, f.text])))`)
	if len(shown) < 5000 {
		t.Errorf("the page has only %d numbers", len(shown))
	}
	for _, number := range shown {
		id, text := number[0], number[1]
		if text == "N/A" {
			continue
		}
		printed, err := decimal.NewFromString(strings.Map(func(r rune) rune {
			if r == '.' || r >= '0' && r <= '9' {
				return r
			}
			return -1
		}, text))
		value, absent := decimal.NewFromString(values[id])
		agrees := func(scale int32) bool {
			return printed.Sub(value.Abs().Shift(-scale)).Abs().LessThanOrEqual(decimal.New(5, printed.Exponent()-1))
		}
		scales := []int32{0, 3, 6, 9}
		if strings.Contains(text, "%") || strings.Contains(text, "point") || strings.Contains(text, "pts") {
			scales = []int32{-2}
		}
		if err != nil || absent != nil || !slices.ContainsFunc(scales, agrees) || strings.ContainsAny(text, "(−") && value.IsPositive() {
			t.Errorf("the page shows %s for %s, which is %s", text, id, value)
		}
	}
}

// pathTo lists the operands that lead from one figure down to another, by the fewest steps.
func pathTo(r *run, from, to figure.ID) []figure.ID {
	paths := map[figure.ID][]figure.ID{from: {}}
	for queue := []figure.ID{from}; len(queue) > 0; queue = queue[1:] {
		for _, operand := range r.report.Figures.Figure(queue[0]).Operands() {
			if paths[operand] == nil {
				paths[operand], queue = append(slices.Clone(paths[queue[0]]), operand), append(queue, operand)
			}
		}
	}
	return paths[to]
}

func TestTheWebPageIsAccessible(t *testing.T) {
	t.Parallel()
	d := *example(t, "city").report
	d.Firm.Accent = document.Colour{R: 0xFF, G: 0xE0, B: 0x66}
	// These have every kind of block, and the check is slow on the long tables of the rest.
	d.Sections = slices.DeleteFunc(slices.Clone(d.Sections), func(s document.Section) bool {
		return !slices.Contains([]string{"letter", "trustees", "summary", "experience", "provisions"}, s.ID)
	})
	p := browser.Start(t)
	p.Open(pageOf(t, &d))
	p.Click("#at-letter strong [data-f]")
	p.Await(`!trace.hidden`)
	for _, violation := range p.Violations() {
		t.Error(violation)
	}
	browser.Value[bool](p, `document.querySelector("main").append(document.createElement("img")), true`)
	if len(p.Violations()) == 0 {
		t.Error("the check passes a picture without a description")
	}
}

func TestTheWebPageKeepsUsersTextAsText(t *testing.T) {
	t.Parallel()
	const markup = `<i id=planted>"'</script><img src=x>`
	book := figure.NewBuilder()
	book.Year(0).Input("amount", markup, figure.Dollars, plan.Number{At: plan.Position{File: markup}}).Noted(markup)
	g, err := book.Graph()
	must(t, err)
	row := document.Row{Label: markup + "1", Marks: markup, Reference: markup, Cells: []document.Cell{document.NewCell(g.Figure("amount"), figure.Format{Unit: figure.Dollars}), {Text: markup}}}
	exhibit := document.Exhibit{ID: "table", Title: markup, Stub: markup, Columns: []document.Column{{Group: markup, Heading: markup}, {}}, Rows: []document.Row{row}, Notes: []document.Note{{Text: markup}}}
	drawn := document.Chart{Kind: document.Lines, Exhibit: exhibit}
	drawn.ID = "chart"
	p := browser.Start(t)
	p.Open(pageOf(t, &document.Document{Title: markup, Notice: markup, Figures: g, Sections: []document.Section{{ID: "one", Title: markup, Blocks: []document.Block{
		&document.Heading{Level: 1, Text: markup}, &document.Paragraph{Spans: []document.Span{{Text: markup, Link: markup}}}, &exhibit, &drawn,
	}}}}))
	p.Click("#at-table [data-f]")
	p.Await(`trace.textContent.includes("<i id=planted>")`)
	browser.Value[bool](p, `query.focus(), true`)
	p.Press("planted")
	p.Await(`matches.children.length > 0`)
	if browser.Value[bool](p, `Boolean(document.querySelector("#planted, img"))`) {
		t.Error("a user's text became markup")
	}
}

func TestTheLargestWebPageIsSmallAndNamesNobody(t *testing.T) {
	t.Parallel()
	r := example(t, "tpaf-2017")
	page := string(pageOf(t, r.report))
	if len(page) > 5_000_000 {
		t.Errorf("the page has %d bytes", len(page))
	}
	for _, m := range r.current.Members[:50] {
		if strings.Contains(page, ">"+m.ID+"<") || strings.Contains(page, " "+m.ID+" ") {
			t.Errorf("the page names the member %s", m.ID)
		}
	}
	if strings.Contains(page, "http:") || strings.Contains(page, "https:") {
		t.Error("the page has an address on the network")
	}
}
