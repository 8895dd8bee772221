package figurefile

import (
	"bytes"
	"encoding/json"

	"github.com/annuary/annuary/pipeline/figure"
)

// format rises only when a key changes its meaning. New keys leave it alone.
const format = 1

// head is the keys that open the file.
type head struct {
	Format        int    `json:"format"`
	Plan          string `json:"plan"`
	ValuationDate string `json:"valuation_date"`
}

// entry is a figure as the file has it.
type entry struct {
	ID      figure.ID   `json:"id"`
	Label   string      `json:"label"`
	Unit    figure.Unit `json:"unit"`
	Value   *string     `json:"value"` // null for N/A
	Kind    figure.Kind `json:"kind"`
	Formula string      `json:"formula,omitempty"`
	Places  *int        `json:"places,omitempty"`
	Points  bool        `json:"points,omitempty"`
	Source  string      `json:"source,omitempty"`
	Note    string      `json:"note,omitempty"`
}

// usualPlaces is what a figure without the key "places" prints with. It is part of the format.
func usualPlaces(unit figure.Unit) int {
	switch unit {
	case figure.Dollars, figure.Count, figure.Year:
		return 0
	case figure.Years:
		return 1
	default:
		return 2
	}
}

func entryOf(f *Figure) entry {
	e := entry{ID: f.ID, Label: f.Label, Unit: f.Unit, Kind: f.Kind, Formula: f.Written, Points: f.Points, Source: f.At.String(), Note: f.Note}
	if !f.NA {
		e.Value = new(f.Value.String())
	}
	if f.Places != usualPlaces(f.Unit) {
		e.Places = &f.Places
	}
	return e
}

// Encode writes the file, one figure to a line, so that a text search finds a figure whole.
func (r *Report) Encode() ([]byte, error) {
	var w writer
	const usualLine = 240 // beside its formula, and with its share of the layout
	size := 0
	for _, f := range r.Figures {
		size += usualLine + len(f.Written)
	}
	w.text.Grow(size)
	w.encoder = json.NewEncoder(&w.text)
	w.encoder.SetEscapeHTML(false)

	scalars := Details{Version: r.Version, Liabilities: r.Liabilities, Status: r.Status, Notice: r.Notice, TieOut: r.TieOut}
	w.write(struct {
		head
		Details
	}{head{format, r.Plan, r.Date.String()}, scalars})
	w.text.Truncate(max(0, w.text.Len()-len("}")))
	var e entry
	w.list("figures", len(r.Figures), func(i int) {
		e = entryOf(r.Figures[i])
		w.write(&e)
	})
	writeList(&w, "checks", r.Checks)
	writeList(&w, "inputs", r.Inputs)
	writeList(&w, "settings", r.Settings)
	if len(r.Scopes) > 0 {
		writeList(&w, "scopes", r.Scopes)
	}
	if len(r.Steps) > 0 {
		writeList(&w, "steps", r.Steps)
	}
	writeList(&w, "sections", r.Sections)
	w.text.WriteString("}\n")
	return w.text.Bytes(), w.err
}

type writer struct {
	text    bytes.Buffer
	encoder *json.Encoder
	err     error
}

// write adds a value, without the encoder's line end.
func (w *writer) write(value any) {
	if err := w.encoder.Encode(value); err != nil {
		w.err = err
		return
	}
	w.text.Truncate(w.text.Len() - len("\n"))
}

func writeList[T any](w *writer, key string, list []T) {
	w.list(key, len(list), func(i int) { w.write(&list[i]) })
}

func (w *writer) list(key string, length int, item func(int)) {
	w.text.WriteString(",\n\"" + key + "\":[")
	for i := range length {
		if i > 0 {
			w.text.WriteByte(',')
		}
		w.text.WriteByte('\n')
		item(i)
	}
	w.text.WriteString("\n]")
}
