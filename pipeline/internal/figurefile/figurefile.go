// Package figurefile writes and reads figures.json.
package figurefile

import (
	"bytes"
	"encoding/json"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
)

// Name is the file's name in an output folder.
const Name = "figures.json"

const format = 1

type file struct {
	Format        int     `json:"format"`
	Plan          string  `json:"plan"`
	ValuationDate string  `json:"valuation_date"`
	Figures       []entry `json:"figures"`
}

type entry struct {
	ID      figure.ID   `json:"id"`
	Label   string      `json:"label"`
	Unit    figure.Unit `json:"unit"`
	Value   *string     `json:"value"` // null for N/A
	Kind    figure.Kind `json:"kind"`
	Formula string      `json:"formula,omitempty"`
	Source  string      `json:"source,omitempty"`
}

// Encode writes a report's figures.
func Encode(d *document.Document, valuationDate plan.Date) ([]byte, error) {
	out := file{Format: format, Plan: d.Title, ValuationDate: valuationDate.String()}
	for _, f := range d.Figures.Figures() {
		e := entry{ID: f.ID, Label: f.Label, Unit: f.Unit, Kind: f.Kind, Source: f.Source()}
		if !f.NA {
			e.Value = new(f.Value.String())
		}
		if f.Formula != nil {
			e.Formula = f.Formula.String()
		}
		out.Figures = append(out.Figures, e)
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(out)
	return text.Bytes(), err
}
