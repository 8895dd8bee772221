package tieout

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

func TestOnlyAComputedFigureWithinToleranceTies(t *testing.T) {
	b := figure.NewBuilder()
	b.Year(0).Input("given", "Given", figure.Dollars, plan.Number{Value: decimal.NewFromInt(500), At: plan.Position{File: "f"}})
	b.Year(0).Dollars("total", "Total", "given * 2")
	b.Year(0).Formula("share", "Share", figure.Percent, "1 / 3")
	g, _ := b.Graph()
	lines, err := Compare(fstest.MapFS{"published.csv": {Data: []byte(`figure,value,tolerance,role
total,1002,2,
total,1003,2,
total,1002,0.2% relative,
total,1003,0.2% relative,
share,33.3%,0.05%,
share,33.4%,0.05%,
given,500,,
total,1000,2,solved
total,1100,2,solved
total,1100,2,miss
total,1100,2,misprint
gone,1,2,
`)}}, g)
	var got []Outcome
	for _, line := range lines {
		got = append(got, line.Outcome)
	}
	if want := "[ties differs ties differs ties differs input solved differs miss misprint absent]"; err != nil || fmt.Sprint(got) != want {
		t.Errorf("got %v (%v)\nwant %s", got, err, want)
	}
}
