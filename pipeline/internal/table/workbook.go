package table

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"io"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"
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
	// calculateOnOpening says that the values saved with its formulas are not to be trusted.
	calculateOnOpening bool

	spelled strings.Builder // holds the text of many dates and numbers in each allocation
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

func (b *workbook) openSheet(spec Spec, ignored func(sheet string) bool) (*Sheet, error) {
	if spec.Sheet == "" {
		return b.fittingSheet(spec, ignored)
	}
	var names []string
	for _, t := range b.tabs {
		if names = append(names, Quote(t.name)); SameName(t.name, spec.Sheet) {
			sheet, err := b.open(t, spec)
			if err != nil {
				return nil, err
			}
			return sheet, sheet.headerProblems(spec)
		}
	}
	return nil, problem(b.name, 0, fmt.Sprintf("there is no sheet %s among %s", Quote(spec.Sheet), strings.Join(names, ", ")), spec.SheetHint)
}

func (b *workbook) open(t tab, spec Spec) (*Sheet, error) {
	rows := &worksheet{book: b, tab: t}
	h, err := findHeader(rows, newVocabulary(spec.Columns), spec.Columns)
	return &Sheet{Name: b.name, Tab: t.name, Date1904: b.from1904, rows: rows, header: h}, err
}

// fittingSheet is the one sheet whose header fits. Taking the first of two could lose the retirees.
func (b *workbook) fittingSheet(spec Spec, ignored func(sheet string) bool) (*Sheet, error) {
	best := &Sheet{Name: b.name}
	var visible, hidden []*Sheet
	for _, t := range b.tabs {
		if ignored(t.name) {
			continue
		}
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
			return sheets[0], sheets[0].headerProblems(spec)
		}
		if len(sheets) > 1 {
			var names []string
			for _, sheet := range sheets {
				names = append(names, Quote(sheet.Tab))
			}
			return nil, problem(b.name, 0, "the sheets "+strings.Join(names, " and ")+" could each be the table",
				strings.TrimSpace("If they are parts of one table, put their rows on one sheet. Hide or remove the sheets that are not meant. "+spec.SheetHint))
		}
	}
	return best, best.headerProblems(spec)
}

// holdsRows tells a sheet of data from an empty one, and from one with a title alone. A sheet that
// cannot be read is taken to hold some.
func (b *workbook) holdsRows(t tab) bool {
	rows, widest := 0, 0
	err := (&worksheet{book: b, tab: t}).scan(func(_ int, cells []Cell) bool {
		if filled := len(strings.ReplaceAll(patternOf(cells), " ", "")); filled > 0 {
			rows, widest = rows+1, filled
		}
		return rows < 2
	})
	return err != nil || rows > 1 || widest > 2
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
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	switch index := b.indexPart(); {
	case b.parts["content.xml"] != nil && b.parts[index] == nil:
		return nil, problem(name, 0, "this is an OpenDocument (.ods) spreadsheet, which cannot be read", SaveAsRemedy)
	case strings.HasSuffix(index, ".bin"):
		return nil, problem(name, 0, "this is an Excel binary (.xlsb) workbook, which cannot be read", SaveAsRemedy)
	case b.parts[index] == nil || strings.HasPrefix(index, "word/") || strings.HasPrefix(index, "ppt/"):
		return nil, problem(name, 0, "this is a zip archive or another program's document, not an .xlsx workbook",
			"Unpack it, or open it and save it as Excel Workbook (.xlsx) or CSV UTF-8.")
	default:
		return b, b.readIndex(index)
	}
}

// link leads from one part of the archive to another.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// linksOf lists the links of a part, or of the archive for "", with each target as a key of parts.
func (b *workbook) linksOf(part string) ([]link, error) {
	var related struct {
		Links []link `xml:"Relationship"`
	}
	dir, file := path.Split(part)
	err := decodePart(b, dir+"_rels/"+file+".rels", &related)
	for i, l := range related.Links {
		if !strings.HasPrefix(l.Target, "/") {
			l.Target = dir + l.Target
		}
		if plain, err := url.PathUnescape(l.Target); err == nil && b.parts[partKey(l.Target)] == nil {
			l.Target = plain
		}
		related.Links[i].Target = partKey(l.Target)
	}
	return related.Links, err
}

// indexPart is the part that lists the sheets: where the archive says, or else where Excel puts it.
func (b *workbook) indexPart() string {
	links, _ := b.linksOf("")
	for _, l := range links {
		if path.Base(l.Type) == "officeDocument" && b.parts[l.Target] != nil {
			return l.Target
		}
	}
	return "xl/workbook.xml"
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(path.Clean(strings.ReplaceAll(name, `\`, "/")), "/"))
}

func (b *workbook) readIndex(part string) error {
	var index struct {
		Properties struct {
			Date1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnOpening string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := decodePart(b, part, &index); err != nil {
		return err
	}
	links, err := b.linksOf(part)
	if err != nil {
		return err
	}
	isTrue := func(value string) bool { return value == "1" || value == "true" }
	b.from1904, b.calculateOnOpening = isTrue(index.Properties.Date1904), isTrue(index.Calculation.OnOpening)
	for _, sheet := range index.Sheets {
		i := slices.IndexFunc(links, func(l link) bool { return l.ID == sheet.Link })
		if i < 0 {
			return b.damaged("the sheet " + Quote(sheet.Name) + " is missing")
		}
		if path.Base(links[i].Type) == "worksheet" {
			b.tabs = append(b.tabs, tab{sheet.Name, links[i].Target, sheet.State != "" && sheet.State != "visible"})
		}
	}
	for _, l := range links {
		var err error
		switch path.Base(l.Type) {
		case "styles":
			err = b.readFormats(l.Target)
		case "sharedStrings":
			err = b.readStrings(l.Target)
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

func (b *workbook) openTags(name string) (*tagReader, error) {
	content, err := b.openPart(name)
	if err != nil {
		return nil, err
	}
	return &tagReader{unpacker: newUnpacker(content, b.parts[name].UncompressedSize64)}, nil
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
	tags, err := b.openTags(part)
	if err != nil {
		return err
	}
	defer tags.close()
	size := 0
	for tags.next() {
		if !tags.opens("si") {
			continue
		}
		text := tags.richText("si")
		if size += len(text); len(b.strings) == mostStrings || size > mostStringBytes {
			return problem(b.name, 0, fmt.Sprintf("the workbook holds more than the limit of %d MB of text", mostStringBytes>>20),
				"Save the sheet as CSV UTF-8.")
		}
		b.strings = append(b.strings, strings.Clone(text))
	}
	if !tags.whole() {
		return b.damaged("its table of text is not whole")
	}
	return nil
}
