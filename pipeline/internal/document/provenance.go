package document

import "slices"

// WithProvenance is the document's sections, and then one that says what it was built from.
func (d *Document) WithProvenance() []Section {
	if d.Version == "" && len(d.Inputs) == 0 {
		return d.Sections
	}
	text := "This document was built by Annuary."
	if d.Version != "" {
		text = "This document was built by Annuary, version " + d.Version + "."
	}
	files := &Exhibit{Stub: "Input file", Columns: []Column{{Heading: "SHA-256"}}}
	for _, input := range d.Inputs {
		files.Rows = append(files.Rows, Row{Label: input.Name, Cells: []Cell{{Text: input.SHA256}}})
	}
	var tables []Block
	if len(d.Inputs) > 0 {
		text += " The same version, given the files listed below, builds it again byte for byte."
		tables = append(tables, files)
	}
	blocks := append([]Block{&Paragraph{Spans: []Span{{Text: text}}}}, tables...)
	return append(slices.Clip(d.Sections), Section{Title: "Provenance", Blocks: blocks})
}
