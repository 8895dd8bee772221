package outlook

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPercentilesAreTheNearestRanksOfTheSortedValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 1; n <= 300; n++ {
		values := make([]float64, n)
		for i := range values {
			values[i] = float64(random.IntN(1 + n%7*n/3)) // from all alike to few alike
		}
		values[random.IntN(n)] = math.Inf(1)
		sorted := slices.Sorted(slices.Values(values))
		var want []float64
		for _, p := range percentiles {
			want = append(want, sorted[int(math.Ceil(float64(p*n)/100))-1])
		}
		if got := percentilesOf(values); !slices.Equal(got, want) {
			t.Fatalf("of %d values: got %v, want %v", n, got, want)
		}
	}
	if got := percentilesOf([]float64{1, math.NaN(), 2}); got != nil {
		t.Errorf("a ratio that is N/A on one path has the percentiles %v", got)
	}
}
