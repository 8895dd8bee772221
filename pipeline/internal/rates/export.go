package rates

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
)

// The first cells of the rows that matter in the Society's CSV export.
const (
	nameField        = "Table Name:"
	partField        = "Table #"
	descriptionField = "Table Description:"
	scalingField     = "Scaling Factor:"
	axesField        = "Row, Column (if applicable)->AxisName:"
	columnsField     = `Row\Column`
)

// export is the Society's CSV export as it is read: fields of the file, then for each part its
// fields, a row of column keys, and its rates.
type export struct {
	publication
	columns []string // nil until the part's rates begin
}

func parseExport(name, text string) (*publication, error) {
	rows := csv.NewReader(strings.NewReader(text))
	rows.FieldsPerRecord, rows.LazyQuotes = -1, true
	e := &export{publication: publication{file: name}}
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return &e.publication, nil
		}
		if err != nil {
			return nil, problem(name, 0, "the file is damaged: "+err.Error(), downloadAgain)
		}
		line, _ := rows.FieldPos(0)
		e.take(strings.TrimSpace(row[0]), row[1:], line)
	}
}

func (e *export) take(field string, rest []string, line int) {
	words := strings.TrimRight(strings.Join(rest, ","), ", ")
	if field == partField {
		e.parts, e.columns = append(e.parts, part{}), nil
		return
	}
	if len(e.parts) == 0 {
		if field == nameField {
			e.title = words
		}
		return
	}
	switch p := &e.parts[len(e.parts)-1]; {
	case e.columns != nil:
		for i, rate := range rest {
			// A rate beyond the columns is left with keys that do not fit, and so is refused.
			var keys []string
			switch {
			case len(p.axes) == 1 && i == 0:
				keys = []string{field}
			case i < len(e.columns):
				keys = []string{field, e.columns[i]}
			}
			p.entries = append(p.entries, entry{keys, rate, line})
		}
	case field == descriptionField:
		p.title = words
	case field == scalingField:
		p.scaling = words
	case field == axesField:
		p.axes = slices.DeleteFunc(rest, func(axis string) bool { return axis == "" })
	case field == columnsField:
		e.columns = rest
	}
}
