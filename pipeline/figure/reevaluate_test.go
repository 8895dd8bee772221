package figure

import (
	"testing"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/plan"
)

func TestAgainCopiesOnlyWhatAChangeReaches(t *testing.T) {
	b := NewBuilder()
	given := func(n int64) plan.Number {
		return plan.Number{Value: decimal.NewFromInt(n), At: plan.Position{File: "a"}}
	}
	s := b.Year(0).Variant("base", "base")
	s.Input("price", "Price", Dollars, given(10))
	s.Input("units", "Units", Count, given(3))
	s.Dollars("postage", "Postage", "2 * units")
	s.Dollars("goods", "Goods", "price * units")
	s.Dollars("total", "Total", "goods + postage")
	s.Dollars("unread", "Unread", "goods / 2")
	s.Check("unread", "Unread", Dollars, "unread", "0", "")
	b.KeepOnly("base", []ID{"total"})
	b.Year(0).Input("dear.price", "Price", Dollars, given(100))
	b.Again("base", "dear", "dear", []ID{"total", "units"})

	g, err := b.Graph()
	if err != nil {
		t.Fatal(err)
	}
	for id, want := range map[ID]int64{"base.total": 36, "dear.goods": 300, "dear.total": 306, "dear.units": 3} {
		if f := g.Figure(id); f == nil || f.Value.IntPart() != want {
			t.Errorf("%s is %v, want %d", id, f, want)
		}
	}
	for _, id := range []ID{"base.unread", "dear.unread", "dear.postage"} {
		if g.Figure(id) != nil {
			t.Errorf("%s should not be a figure", id)
		}
	}
	if label := g.Figure("dear.total").Label; label != "Total (base, dear)" || len(g.Checks()) > 0 {
		t.Errorf("the label is %q, and %d checks are left", label, len(g.Checks()))
	}
}
