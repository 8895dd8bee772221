package document

import "slices"

// WithoutOmitted is the document as its readers have it.
func (d *Document) WithoutOmitted() *Document {
	short := *d
	short.Sections = slices.DeleteFunc(slices.Clone(d.Sections), func(s Section) bool { return s.Omitted })
	return &short
}

// WithoutTechnical is the document without its technical appendices, unless the rest refers to one.
func (d *Document) WithoutTechnical() *Document {
	short := *d
	short.Sections = slices.DeleteFunc(slices.Clone(d.Sections), func(s Section) bool { return s.Technical })
	technical := map[string]bool{}
	for _, section := range d.Sections {
		if section.Technical {
			technical[section.ID] = true
			for _, exhibit := range (&Document{Sections: []Section{section}}).Exhibits() {
				technical[exhibit.ID] = true
			}
		}
	}
	for _, section := range short.WithoutOmitted().Sections {
		for _, block := range section.Blocks {
			if p, ok := block.(*Paragraph); ok && slices.ContainsFunc(p.Spans, func(span Span) bool { return technical[span.Link] }) {
				return d
			}
		}
	}
	return &short
}
