package memberrow

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

func shown(c *census.Census, extra ...plan.ExtraColumn) map[string]string {
	texts := map[string]string{}
	for _, f := range Fields(extra) {
		if v := f.Of(c, 0); v.Text != "" && !v.Usual {
			texts[f.Column] = v.Text
		}
	}
	return texts
}

func TestARowReadsAsItWasWritten(t *testing.T) {
	c := &census.Census{
		Members: []census.Member{{Birth: 19700304, Service: 12.25, Pay: 5000050, Weight: 1, Missing: census.FieldPay | census.FieldBenefit}},
		Extra: []census.Column{
			{Name: "promoted", Numbers: []float64{20190701}}, {Name: "hours", Numbers: []float64{37.5}},
			{Name: "unit", Codes: []string{"fire"}}, {Name: "bought", Numbers: []float64{math.NaN()}},
		},
	}
	got := shown(c, plan.ExtraColumn{Name: "promoted", Kind: "date"}, plan.ExtraColumn{Name: "hours"}, plan.ExtraColumn{Name: "unit"}, plan.ExtraColumn{Name: "bought"})
	want := map[string]string{
		"status": "active", "birth_date": "1970-03-04", "service": "12.25", "pay": "50,000.50", "balance": "0.00",
		"promoted": "2019-07-01", "hours": "37.5", "unit": "fire",
	}
	if !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEveryFieldOfAMemberIsListed(t *testing.T) {
	notCells := []string{"ID", "Line", "File", "Missing", "HeldAtBalance", "BirthAssumed"}
	blank := shown(&census.Census{Members: make([]census.Member, 1)})
	for f := range reflect.TypeFor[census.Member]().Fields() {
		if slices.Contains(notCells, f.Name) {
			continue
		}
		c := &census.Census{Members: make([]census.Member, 1)}
		switch v := reflect.ValueOf(&c.Members[0]).Elem().FieldByIndex(f.Index); {
		case v.CanInt():
			v.SetInt(20200101)
		case v.CanUint():
			v.SetUint(1)
		case v.CanFloat():
			v.SetFloat(2)
		default:
			v.SetString("x")
		}
		if maps.Equal(shown(c), blank) {
			t.Errorf("no field shows %s", f.Name)
		}
	}
}
