package table

import (
	"io/fs"
	"strings"
)

// File is a table's file, in memory. Several sheets of a workbook can be opened from one.
type File struct {
	fsys fs.FS
	name string
	text string
	book *workbook
}

// Load reads a file. Its content, not its extension, says what kind it is. Each sheet that holds
// rows is entered in the folder's Ledger, as unused until a reader says otherwise.
func Load(fsys fs.FS, name string) (*File, error) {
	raw, err := load(fsys, name)
	if err != nil {
		return nil, err
	}
	if err := refuseNamesakes(fsys, name); err != nil {
		return nil, err
	}
	f := &File{fsys: fsys, name: name}
	if !strings.HasPrefix(raw, "PK\x03\x04") {
		if err := refuseOtherFormats(name, raw); err != nil {
			return nil, err
		}
		f.text, err = decode(name, raw)
		return f, err
	}
	if f.book, err = readWorkbook(name, raw); err != nil {
		return nil, err
	}
	for _, t := range f.book.tabs {
		if len(f.book.tabs) > 1 && f.book.holdsRows(t) {
			Enter(fsys, Part{File: name, Sheet: t.name})
		}
	}
	return f, nil
}

// Sheets lists a workbook's visible sheets, less those that the folder ignores.
func (f *File) Sheets() []string {
	if f.book == nil {
		return nil
	}
	var names []string
	for _, t := range f.book.tabs {
		if !t.hidden && !f.ignores(t.name) {
			names = append(names, t.name)
		}
	}
	return names
}

func (f *File) ignores(sheet string) bool { return Ignored(f.fsys, f.name, sheet) }

// Open finds a table's header.
func (f *File) Open(spec Spec) (sheet *Sheet, err error) {
	switch {
	case f.book != nil:
		sheet, err = f.book.openSheet(spec, f.ignores)
	case len(spec.Layout) > 0:
		sheet, err = openFixedWidth(f.name, f.text, spec)
	default:
		sheet, err = openDelimited(f.name, f.text, spec)
	}
	if err != nil {
		return nil, err
	}
	sheet.noComments = spec.NoComments
	return sheet, nil
}

func refuseOtherFormats(name, raw string) error {
	start := strings.ToLower(trim(raw[:min(len(raw), 64)]))
	switch {
	case strings.HasPrefix(raw, "\xd0\xcf\x11\xe0"), strings.HasSuffix(strings.ToLower(name), ".xls"):
		return problem(name, 0, "this is an Excel 97-2003 (.xls) workbook, or one locked by a password", SaveAsRemedy)
	case strings.HasPrefix(start, "<?xml"), strings.HasPrefix(start, "<html"), strings.HasPrefix(start, "<!doctype"):
		return problem(name, 0, "this is a web page or XML, not a table", SaveAsRemedy)
	case strings.HasPrefix(raw, "%PDF"):
		return problem(name, 0, "this is a PDF, not a table", "Ask for the data as CSV or .xlsx.")
	case strings.HasPrefix(raw, "\x1f\x8b"):
		return problem(name, 0, "the file is compressed", "Unpack it first.")
	}
	return nil
}
