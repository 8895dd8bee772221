package pdf

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
)

func expect(t *testing.T, got any, want string) {
	t.Helper()
	if got := fmt.Sprint(got); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func withLogo(t *testing.T, d *document.Document) *document.Document {
	t.Helper()
	var logo bytes.Buffer
	if err := png.Encode(&logo, image.NewGray(image.Rect(0, 0, 4, 4))); err != nil {
		t.Fatal(err)
	}
	d.Firm.Logo = logo.Bytes()
	return d
}

func TestProseIsReadInOrderWithItsListsLinksAndNotes(t *testing.T) {
	bullet := func(text string) *document.Paragraph {
		return &document.Paragraph{Bullet: true, Spans: []document.Span{{Text: text}}}
	}
	noted := bullet("First")
	noted.Spans, noted.Notes = append(noted.Spans, document.Span{Text: "1", Mark: true}), []document.Note{{Mark: "1", Text: "At the foot."}}
	r := readTags(t, report(
		&document.Heading{Level: 2, Text: "Minor"}, &document.Heading{Level: 2, Text: "Its peer"},
		&document.Heading{Level: 1, Text: "Major"}, &document.Heading{Level: 2, Text: "Under it"}, &document.Heading{Level: 1},
		&document.Paragraph{Spans: []document.Span{{Text: "See "}, {Text: "Section I", Link: "body"}, {Text: " again.", Bold: true}}},
		noted, bullet("Second"), prose("Between."), bullet("Apart"),
		&document.Highlights{Rows: []document.Row{{Label: "Assets", Cells: []document.Cell{number(figure.Dollars, 5), {Text: "up"}}}, {Label: "Debts"}}},
		&document.Signatures{Signers: []document.Signer{{Name: "One", Title: "Fellow"}, {Name: "Two"}}},
	))
	expect(t, r.root.kids[0], "Sect[H1[Example Retirement System]P[Actuarial valuation as of June 30, 2017]]")
	expect(t, r.body(), "Sect[H1[Section I Results]H2[Minor]H2[Its peer]H2[Major]H3[Under it]P[See Link[Section I] again.]"+
		"L[LI[Lbl[•]LBody[P[FirstReference[1]]Note[Lbl[1]P[At the foot.]]]]LI[Lbl[•]LBody[P[Second]]]]P[Between.]L[LI[Lbl[•]LBody[P[Apart]]]]"+
		"P[Assets $5 up]P[Debts]P[One Fellow]P[Two]]")
	expect(t, textEntry(r.body().all("OBJR")[0].dictionary, "Contents"), "Section I Results, page 3")
}

func TestAParagraphIsOneTextAcrossLinesAndPages(t *testing.T) {
	text := strings.Repeat("The well-funded plan pays cost-of-living increases. ", 130) + strings.Repeat("W", 120) + " end "
	p := readTags(t, report(prose(text))).body().all("P")
	if len(p) != 1 || len(p[0].pages) != 2 || p[0].text != text {
		t.Errorf("got %v, on pages %v", p, p[0].pages)
	}
}

func TestTableCellsHaveTheirHeaders(t *testing.T) {
	first := number(figure.Dollars, 12)
	first.Currency = true
	r := readTags(t, report(&document.Exhibit{
		Label: "I-A", Title: "Costs", Notes: []document.Note{{Text: "Made up."}},
		Columns: []document.Column{{Heading: "Basis"}, {Group: "Year", Heading: "Last"}, {Group: "Year", Heading: "This", Marks: "1"}},
		Rows: []document.Row{
			{Style: document.Subheading, Label: "Actives"}, {},
			{Number: "1.", Label: longLabel, Cells: []document.Cell{{Text: "Level"}, first, {}}},
			{Cells: []document.Cell{{}, {}, number(figure.Dollars, -3)}},
		},
	}))
	expect(t, r.body(), "Sect[H1[Section I Results]Table[Caption[Exhibit I-A Costs]"+
		"THead[TR[TD[]TD[]TH[Year]]TR[TD[]TH[Basis]TH[Last]TH[ThisReference[1]]]]"+
		"TBody[TR[TH[Actives]]TR[TH[1. "+longLabel+"]TD[Level]TD[$12]TD[]]TR[TD[]TD[]TD[]TD[(3)]]]]Note[P[Made up.]]]")
	var attributes []string
	for _, cell := range r.root.all("TH") {
		attributes = append(attributes, find(`/A<</O/Table/Scope/(.*?)>>`, cell.dictionary))
	}
	expect(t, attributes, "[Column/ColSpan 2 Column Column Column Row/ColSpan 4 Row]")
	expect(t, readTags(t, report(&document.Exhibit{Stub: "No rows"})).root.all("Table"), "[Table[TBody[TR[TH[No rows]]]]]")
}

func TestATableThatRunsOverPagesIsOneTableAndItsRepeatsAreNotRead(t *testing.T) {
	r := readTags(t, report(ledger("ledger", 130, 2, 1e6)))
	tables := r.root.all("Table")
	if len(tables) != 1 || len(tables[0].pages) != len(r.pages)-2 || len(tables[0].all("TR")) != 132 {
		t.Fatalf("want one table of 132 rows on every page after the contents, got %.200v", tables)
	}
	if text := tables[0].text; strings.Count(text, "Account") != 1 || strings.Contains(text, "continued") {
		t.Errorf("what is repeated on each page is read again: %s", text)
	}
	artifacts := r.pages[3].artifacts
	for kind, want := range map[string]string{"": "(continued)Tier 1 Account", "/Subtype/Header": "Example Retirement System", "/Subtype/Footer": "4Actuarial"} {
		if got := artifacts["/Artifact<</Type/Pagination"+kind+">>BDC"]; !strings.Contains(got, want) {
			t.Errorf("page 4's artifact %q is %q, want %q in it", kind, got, want)
		}
	}
}

func TestContentsAndPicturesAreTagged(t *testing.T) {
	d := withLogo(t, report(drawing(document.Lines, years(2), figure.Count)))
	d.Firm.Name = "Peña & Co."
	r := readTags(t, d)
	expect(t, r.root.kids[1], "Sect[H1[Contents]TOC[TOCI[Reference[Link[Section I Results 3]]]TOC[TOCI[Reference[Link[III-A Chart lines_2_1 3]]]]]]")
	figures := r.root.all("Figure")
	expect(t, textEntry(figures[0].dictionary, "Alt"), "Logo of Peña & Co.")
	expect(t, textEntry(figures[1].dictionary, "Alt"), "Line chart: Chart lines_2_1. Series 1: 2018, 400; 2019, 452.")
	expect(t, r.root.all("Div")[0].kids[0], "Caption[Chart III-A Chart lines_2_1]")
	if !strings.Contains(figures[1].dictionary, "/BBox[66.00 ") || !strings.Contains(figures[1].text, "2019") {
		t.Errorf("the chart lacks its bounds or its own labels: %s %v", figures[1].dictionary, figures[1])
	}
}

func TestWithoutACoverTheFirstHeadAndFootAreRead(t *testing.T) {
	d := report(prose("One."), &document.PageBreak{}, prose("Two."))
	d.Leaflet, d.Sections[0].Front, d.Draft, d.Notice = true, true, true, "Synthetic."
	expect(t, readTags(t, d).root, "Document[Sect[P[Example Retirement System]P[DRAFT]P[Actuarial valuation as of June 30, 2017]P[Synthetic.]]"+
		"Sect[H1[Section I Results]P[One.]P[Two.]]]")

	d.Sections[0].Blocks = []document.Block{&document.Paragraph{Spans: []document.Span{{Text: "Above", Link: "body"}}}}
	expect(t, textEntry(readTags(t, d).root.all("OBJR")[0].dictionary, "Contents"), "Section I Results, page 1")
}

func TestEverythingDrawnIsInTheTreeOrAnArtifact(t *testing.T) {
	for _, d := range []*document.Document{withLogo(t, sample()), awkward(1), {}} {
		r := readTags(t, d)
		tree := r.objects[entry(r.catalog, "StructTreeRoot")]
		parents := map[int]int{}
		for fields := strings.Fields(find(`/Nums\[(.*)\]`, r.objects[entry(tree, "ParentTree")])); len(fields) > 0; fields = fields[4:] {
			parents[digits([]byte(fields[0]))] = digits([]byte(fields[1]))
		}
		links := 0
		for i, pg := range r.pages {
			owners := references(strings.Trim(r.objects[parents[entry(r.objects[pg.object], "StructParents")]], "[]"))
			if pg.unmarked > 0 || !slices.Equal(owners, pg.claims) {
				t.Errorf("page %d has %d things unmarked; its content leads to %v and is held by %v", i+1, pg.unmarked, owners, pg.claims)
			}
			for _, n := range references(find(`/Annots\[(.*?)\]`, r.objects[pg.object])) {
				owner := r.objects[parents[entry(r.objects[n], "StructParent")]]
				if links++; !strings.Contains(owner, "/S/Link/") || !strings.Contains(owner, fmt.Sprintf("/Pg %d 0 R/Obj %d 0 R", pg.object, n)) {
					t.Errorf("a link on page %d leads back to %s", i+1, owner)
				}
			}
		}
		if held := len(r.root.all("OBJR")); held != links {
			t.Errorf("the pages have %d links and the tree %d", links, held)
		}
		for _, table := range r.root.all("Table") {
			widths := map[int]bool{}
			for _, row := range table.all("TR") {
				width := 0
				for _, cell := range row.kids {
					width += max(entry(cell.dictionary+">", "ColSpan"), 1)
				}
				widths[width] = true
			}
			if len(widths) > 1 {
				t.Errorf("a table has rows of widths %v: %v", widths, table)
			}
		}
		ids := map[string]bool{"": true}
		for _, note := range r.root.all("Note") {
			id := find(`/ID(\(\w+\))`, note.dictionary)
			if ids[id] || !strings.Contains(r.objects[entry(tree, "IDTree")], id) {
				t.Errorf("a note's identifier %q is missing, repeated or not indexed", id)
			}
			ids[id] = true
		}
	}
}

func TestPropertiesAreTheDocumentsAndAnUndatedOneHasNoDate(t *testing.T) {
	d := report(prose("Words."))
	d.Title, d.Subtitle, d.Firm.Name = "Police & Fire <Plan>", "", "Peña"
	for _, want := range []string{"", "2017-06-30T00:00:00"} {
		r := readTags(t, d)
		var xmp struct {
			Title   string `xml:"RDF>Description>title>Alt>li"`
			Author  string `xml:"RDF>Description>creator>Seq>li"`
			Created string `xml:"RDF>Description>CreateDate"`
		}
		if err := xml.Unmarshal([]byte(r.contents(r.objects[entry(r.catalog, "Metadata")])), &xmp); err != nil {
			t.Fatal(err)
		}
		expect(t, xmp, "{Police & Fire <Plan> Peña "+want+"}")
		expect(t, textEntry(r.objects[entry(r.trailer, "Info")], "Title"), d.Title)
		if r.holds("Date (D:") != (want != "") {
			t.Errorf("dated %q, the file has the properties %s", want, r.objects[entry(r.trailer, "Info")])
		}
		for _, setting := range []string{"/Lang(en-US)", "/Marked true", "/DisplayDocTitle true"} {
			if !strings.Contains(r.catalog, setting) {
				t.Errorf("the catalog lacks %s", setting)
			}
		}
		d.Date, _ = plan.NewDate(2017, 6, 30)
	}
}

func TestEveryCharacterDrawnIsMappedToUnicode(t *testing.T) {
	var letters []rune
	for r := 'À'; r < 'ž'; r++ {
		letters = append(letters, r)
	}
	r, fonts := readTags(t, report(prose(string(letters)+" ễ − ≥"))), 0
	for _, object := range r.objects {
		if !strings.HasPrefix(object, "<</Type /Font\n/Subtype /Type0") {
			continue
		}
		fonts++
		cmap := r.contents(r.objects[entry(object, "ToUnicode")])
		if strings.Contains(cmap, "bfrange") || !strings.Contains(cmap, "\n100 beginbfchar\n") {
			t.Errorf("want single characters, in blocks of at most 100:\n%s", cmap)
		}
		for _, c := range r.root.text {
			if !strings.Contains(cmap, fmt.Sprintf("<%04X> <%04[1]X>\n", c)) {
				t.Fatalf("%q is not mapped", c)
			}
		}
	}
	expect(t, fonts, "2")
}

func TestOutputOfAnotherLayoutIsRefused(t *testing.T) {
	const whole = "%PDF-1.3\n1 0 obj\n<<>>\nendobj\nxref\n0 2\n0000000000 65535 f \n0000000009 00000 n \n" +
		"trailer\n<<\n/Size 2\n/Root 1 0 R\n/Info 1 0 R\n>>\nstartxref\n29\n%%EOF\n"
	if f, err := takeApart([]byte(whole)); err != nil || string(f.objects[1]) != "<<>>" {
		t.Fatalf("got %v, %v", f, err)
	}
	for _, change := range [][2]string{{"%%EOF", ""}, {"\n29\n", "\n999\n"}, {"009 ", "010 "}, {"0000000009", "0000009999"}, {"/Root 1", "/Root 7"}} {
		if _, err := takeApart([]byte(strings.Replace(whole, change[0], change[1], 1))); !errors.Is(err, errUnknownLayout) {
			t.Errorf("with %q for %q, got %v", change[1], change[0], err)
		}
	}
}

// The validator takes too long to start for every run of the tests. .ci/validate-pdfs names it.
func TestVeraPDFAcceptsEveryShapeOfDocument(t *testing.T) {
	validator := os.Getenv("ANNUARY_VERAPDF")
	if validator == "" {
		t.Skip("ANNUARY_VERAPDF does not name the validator")
	}
	leaflet := sample()
	leaflet.Leaflet, leaflet.Sections = true, leaflet.Sections[:1]
	documents, dir := []*document.Document{withLogo(t, sample()), firmsLetter(t), leaflet, {}}, t.TempDir()
	for seed := range uint64(8) {
		documents = append(documents, awkward(seed))
	}
	for i, d := range documents {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".pdf")), readTags(t, d).data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	verdicts := execute(t, validator, "--flavour", "ua1", "--format", "text", "--verbose", dir)
	if bytes.Count(verdicts, []byte("PASS ")) != len(documents) {
		t.Errorf("want %d documents to pass:\n%s", len(documents), verdicts)
	}
}
