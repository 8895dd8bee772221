//go:build !amd64

package vector

// Other processors take the plain loops.
var wide = false

func fillWide(Op, []float64, *Value, *Value) (known bool) { return false }

func addToWide([]float64, *Value, *Value) {}

func orderWide(int, *Value, *Value) (below, above, equal bool) { return false, false, false }
