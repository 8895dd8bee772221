package workbook

import (
	"strconv"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

func TestAChartsAxesSuitItsTable(t *testing.T) {
	for _, test := range []struct {
		name             string
		years            int
		first, step      float64
		fromZero, slants bool
	}{
		{"two bars of nearly one height", 2, 419, 10, true, false},
		{"a bar below zero", 2, 419, -500, false, false},
		{"thirty years of growth", 30, 100, 50, false, true},
	} {
		c := &document.Chart{Kind: document.Bars, Exhibit: document.Exhibit{Title: "Members", Columns: make([]document.Column, 1)}}
		for i := range test.years {
			value := document.Cell{Text: "0", Format: figure.Format{Unit: figure.Count}, Value: test.first + test.step*float64(i)}
			c.Rows = append(c.Rows, document.Row{Label: strconv.Itoa(2001 + i), Cells: []document.Cell{value}})
		}
		b := &book{doc: &document.Document{}, names: newSheetNames()}
		chart := b.chartSheet(c).charts[0]
		if fromZero, slants := chart.YAxis.Minimum != nil, chart.XAxis.Alignment.TextRotation != 0; fromZero != test.fromZero || slants != test.slants {
			t.Errorf("%s: held to zero %v, labels slanted %v", test.name, fromZero, slants)
		}
	}
}
