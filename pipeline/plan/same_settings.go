package plan

import (
	"math"
	"reflect"
)

// SameSettings compares two Settings, or the same part of each, by what they say and not by where it
// is written. A rate table counts by the rates that were read, and no file counts by its name.
func SameSettings[T any](a, b T) bool { return sameValue(reflect.ValueOf(a), reflect.ValueOf(b)) }

func sameValue(a, b reflect.Value) bool {
	switch a.Type() {
	case reflect.TypeFor[Position](), reflect.TypeFor[File]():
		return true
	case reflect.TypeFor[Number]():
		x, _ := reflect.TypeAssert[Number](a)
		y, _ := reflect.TypeAssert[Number](b)
		return x.Given() == y.Given() && x.Value.Equal(y.Value)
	}
	switch a.Kind() {
	case reflect.Pointer:
		return a.Pointer() == b.Pointer() || !a.IsNil() && !b.IsNil() && sameValue(a.Elem(), b.Elem())
	case reflect.Struct:
		return holdsForAll(a.NumField(), func(i int) bool { return sameValue(a.Field(i), b.Field(i)) })
	case reflect.Slice:
		return a.Len() == b.Len() && holdsForAll(a.Len(), func(i int) bool { return sameValue(a.Index(i), b.Index(i)) })
	case reflect.Map:
		keys := a.MapKeys()
		return a.Len() == b.Len() && holdsForAll(len(keys), func(i int) bool {
			return b.MapIndex(keys[i]).IsValid() && sameValue(a.MapIndex(keys[i]), b.MapIndex(keys[i]))
		})
	case reflect.Float64:
		return math.Float64bits(a.Float()) == math.Float64bits(b.Float())
	default:
		return a.Equal(b)
	}
}

func holdsForAll(n int, holds func(int) bool) bool {
	for i := range n {
		if !holds(i) {
			return false
		}
	}
	return true
}
