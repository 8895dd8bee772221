package table

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

// workbook is an .xlsx file. It is read here, not by excelize, whose row reader does not say
// whether a cell is a number, a date or text, and ends a damaged sheet without an error.
type workbook struct {
	name     string
	parts    map[string]*zip.File
	tabs     []tab
	strings  []string
	formats  []format // by style
	from1904 bool
}

// tab is one sheet of a workbook.
type tab struct {
	name, part string
	hidden     bool
}

const (
	mostIndexBytes  = 64 << 20 // of the parts that list sheets and styles
	mostStrings     = 20_000_000
	mostStringBytes = 256 << 20
)

func openWorkbook(name, raw string, spec Spec) (*Sheet, error) {
	book, err := readWorkbook(name, raw)
	if err != nil {
		return nil, err
	}
	if spec.Sheet == "" {
		return book.fittingSheet(spec)
	}
	var names []string
	for _, t := range book.tabs {
		if names = append(names, Quote(t.name)); strings.EqualFold(Tidy(t.name), Tidy(spec.Sheet)) {
			sheet, err := book.open(t, spec)
			if err != nil {
				return nil, err
			}
			return sheet, sheet.header.problems(name, spec)
		}
	}
	return nil, problem(name, 0, fmt.Sprintf("there is no sheet %s among %s", Quote(spec.Sheet), strings.Join(names, ", ")), spec.SheetHint)
}

func (b *workbook) open(t tab, spec Spec) (*Sheet, error) {
	rows := worksheet{b, t}
	h, err := findHeader(rows, spec.Columns)
	return &Sheet{Name: b.name, Date1904: b.from1904, rows: rows, header: h, tab: t.name}, err
}

// fittingSheet is the one sheet whose header fits. Taking the first of two could lose the retirees.
func (b *workbook) fittingSheet(spec Spec) (*Sheet, error) {
	best := &Sheet{}
	var visible, hidden []*Sheet
	for _, t := range b.tabs {
		sheet, err := b.open(t, spec)
		if err != nil {
			return nil, err
		}
		if sheet.header.beats(best.header) {
			best = sheet
		}
		switch {
		case !sheet.header.fits():
		case t.hidden:
			hidden = append(hidden, sheet)
		default:
			visible = append(visible, sheet)
		}
	}
	for _, sheets := range [][]*Sheet{visible, hidden} {
		if len(sheets) == 1 {
			return sheets[0], sheets[0].header.problems(b.name, spec)
		}
		if len(sheets) > 1 {
			var names []string
			for _, sheet := range sheets {
				names = append(names, Quote(sheet.tab))
			}
			return nil, problem(b.name, 0, "the sheets "+strings.Join(names, " and ")+" could each be the table",
				strings.TrimSpace("Hide or remove the sheets that are not meant. "+spec.SheetHint))
		}
	}
	return best, best.header.problems(b.name, spec)
}

func (b *workbook) damaged(why string) error {
	return problem(b.name, 0, "the workbook is damaged or cut short: "+why,
		"Copy or export it again. If Excel opens it, check that its last rows are there, and save it again.")
}

func readWorkbook(name, raw string) (*workbook, error) {
	b := &workbook{name: name, parts: map[string]*zip.File{}}
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, b.damaged("its list of contents is missing")
	}
	// archive/zip holds each part to its declared size.
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, mostUnzippedBytes+1); size > mostUnzippedBytes {
			return nil, problem(name, 0, fmt.Sprintf("the workbook unpacks to more than the limit of %d GB", mostUnzippedBytes>>30),
				"Save the sheet as CSV UTF-8.")
		}
		b.parts[partKey(part.Name)] = part
	}
	if b.parts["xl/workbook.xml"] == nil {
		return nil, problem(name, 0, "this is a zip archive or another program's document, not an .xlsx workbook",
			"Unpack it, or open it and save it as Excel Workbook (.xlsx) or CSV UTF-8.")
	}
	return b, b.readIndex()
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(path.Clean(strings.ReplaceAll(name, `\`, "/")), "/"))
}

func (b *workbook) readIndex() error {
	var index struct {
		Properties struct {
			Date1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	type link struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	}
	var related struct {
		Links []link `xml:"Relationship"`
	}
	if err := decodePart(b, "xl/workbook.xml", &index); err != nil {
		return err
	}
	if err := decodePart(b, "xl/_rels/workbook.xml.rels", &related); err != nil {
		return err
	}
	b.from1904 = index.Properties.Date1904 == "1" || index.Properties.Date1904 == "true"
	partOf := func(l link) string {
		if strings.HasPrefix(l.Target, "/") {
			return partKey(l.Target)
		}
		return partKey("xl/" + l.Target)
	}
	for _, sheet := range index.Sheets {
		i := slices.IndexFunc(related.Links, func(l link) bool { return l.ID == sheet.Link })
		if i < 0 {
			return b.damaged("the sheet " + Quote(sheet.Name) + " is missing")
		}
		if path.Base(related.Links[i].Type) == "worksheet" {
			b.tabs = append(b.tabs, tab{sheet.Name, partOf(related.Links[i]), sheet.State != "" && sheet.State != "visible"})
		}
	}
	for _, l := range related.Links {
		var err error
		switch path.Base(l.Type) {
		case "styles":
			err = b.readFormats(partOf(l))
		case "sharedStrings":
			err = b.readStrings(partOf(l))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *workbook) openPart(name string) (io.ReadCloser, error) {
	if part := b.parts[name]; part != nil {
		if content, err := part.Open(); err == nil {
			return content, nil
		}
	}
	return nil, b.damaged("its part " + Quote(name) + " is missing")
}

func decodePart[T any](b *workbook, name string, into *T) error {
	content, err := b.openPart(name)
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	if xml.NewDecoder(io.LimitReader(content, mostIndexBytes)).Decode(into) != nil {
		return b.damaged("its part " + Quote(name) + " cannot be read")
	}
	return nil
}

func (b *workbook) readStrings(part string) error {
	// Some programs link to a table of strings that they do not write. A cell that needs it will say so.
	if b.parts[part] == nil {
		return nil
	}
	content, err := b.openPart(part)
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	size := 0
	tags := newTagReader(content)
	for tags.next() {
		if !tags.opens("si") {
			continue
		}
		text := tags.richText("si")
		if size += len(text); len(b.strings) == mostStrings || size > mostStringBytes {
			return problem(b.name, 0, fmt.Sprintf("the workbook holds more than the limit of %d MB of text", mostStringBytes>>20),
				"Save the sheet as CSV UTF-8.")
		}
		b.strings = append(b.strings, text)
	}
	if !tags.whole() {
		return b.damaged("its table of text is not whole")
	}
	return nil
}
