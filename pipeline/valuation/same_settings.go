package valuation

import (
	"math"
	"reflect"

	"github.com/annuary/annuary/pipeline/plan"
)

// sameBasis reports whether two settings agree in all that the engine uses.
func sameBasis(a, b *plan.Settings) bool {
	return a.Valuation.Date == b.Valuation.Date && same(a.Valuation.Interest, b.Valuation.Interest) &&
		same(a.Provisions, b.Provisions) && same(a.Assumptions, b.Assumptions)
}

// same compares settings by what they say, and not by where it is written.
func same[T any](a, b T) bool { return sameValue(reflect.ValueOf(a), reflect.ValueOf(b)) }

func sameValue(a, b reflect.Value) bool {
	switch a.Type() {
	case reflect.TypeFor[plan.Position](), reflect.TypeFor[plan.File]():
		return true
	case reflect.TypeFor[plan.Number]():
		x, _ := reflect.TypeAssert[plan.Number](a)
		y, _ := reflect.TypeAssert[plan.Number](b)
		return x.Given() == y.Given() && x.Value.Equal(y.Value)
	}
	switch a.Kind() {
	case reflect.Pointer:
		return a.Pointer() == b.Pointer() || !a.IsNil() && !b.IsNil() && sameValue(a.Elem(), b.Elem())
	case reflect.Struct:
		return all(a.NumField(), func(i int) bool { return sameValue(a.Field(i), b.Field(i)) })
	case reflect.Slice:
		return a.Len() == b.Len() && all(a.Len(), func(i int) bool { return sameValue(a.Index(i), b.Index(i)) })
	case reflect.Map:
		keys := a.MapKeys()
		return a.Len() == b.Len() && all(len(keys), func(i int) bool {
			return b.MapIndex(keys[i]).IsValid() && sameValue(a.MapIndex(keys[i]), b.MapIndex(keys[i]))
		})
	case reflect.Float64:
		return math.Float64bits(a.Float()) == math.Float64bits(b.Float())
	default:
		return a.Equal(b)
	}
}

func all(n int, holds func(int) bool) bool {
	for i := range n {
		if !holds(i) {
			return false
		}
	}
	return true
}
