package censusfile

import (
	"math"
	"testing"

	"github.com/annuary/annuary/pipeline/plan"
)

// fuzzedFormats are the settings that change how a file is split and its cells are read.
var fuzzedFormats = []plan.CensusFormat{
	{},
	{DateOrder: "day_first", DecimalMark: "comma", Units: plan.CensusUnits{Benefit: "monthly", Service: yearsAndMonths}},
	{Layout: []plan.FixedColumn{{Name: "id", From: 1, To: 3}, {Name: "status", From: 4, To: 6}, {Name: "benefit", From: 11, To: 16, Decimals: 2}}},
}

func FuzzCensus(f *testing.F) {
	f.Add(twoMembers+"Total,2,,,100.25,50\n", uint8(0))
	f.Add("id,status,service,service months,note\n1,a,2,11,\"x\n2,a,3y 4m,,\"\n", uint8(0))
	f.Add("id;status;dob;hired;service;pay;tier;exit_reason\n01;left;03.04.55;1970;1,05;1.234,50;A;died\n", uint8(1))
	f.Add("001retPena012345\n002retPeñ012345\n", uint8(2))
	f.Fuzz(func(t *testing.T, content string, format uint8) {
		c, _, err := Read(t.Context(), files("census/2017.csv", content), withFormat(fuzzedFormats[int(format)%len(fuzzedFormats)]), valuationDate)
		if err != nil {
			return
		}
		if c.Rows != len(c.Members) || c.Rows == 0 || c.Sources[0].Rows != c.Rows {
			t.Fatalf("%d rows gave %d members", c.Rows, len(c.Members))
		}
		last := int32(0)
		for _, m := range c.Members {
			if m.Line <= last || math.IsNaN(m.Service) || math.IsInf(m.Service, 0) {
				t.Fatalf("after line %d: %+v", last, m)
			}
			last = m.Line
		}
	})
}

func BenchmarkSmallCensus(b *testing.B) {
	fsys := files("census/2017.csv", twoMembers)
	b.ReportAllocs()
	for b.Loop() {
		_, _, err := Read(b.Context(), fsys, plan.Data{}, valuationDate)
		check(b, err)
	}
}
