package vector

import "golang.org/x/sys/cpu"

// wide says that the loops over a batch can take four members at a time, in wide_amd64.s. That about
// halves the time to value a large plan. Each gives the same bits as the plain loop that it stands in for.
var wide = cpu.X86.HasAVX

//go:noescape
func fillWide(op Op, out []float64, a, b *Value) (known bool)

//go:noescape
func addToWide(sums []float64, a, b *Value)

//go:noescape
func orderWide(size int, a, b *Value) (below, above, equal bool)
