package folder

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/plan"
)

func (r *reader) checkStudy(s *plan.Study) {
	if s == nil {
		return
	}
	within := func(n plan.Number, what string, low, high float64, example string) {
		if n.Given() && (n.Float() < low || n.Float() > high) {
			r.problems.Add(n.At, fmt.Sprintf("%s is %s%%, which is not from %g%% to %g%%", what, n.Value.Shift(2), 100*low, 100*high), fmt.Sprintf("Write %q, say.", example))
		}
	}
	within(s.Confidence.Number, "the confidence", 0.5, 0.999, "90%")
	within(s.Tolerance.Number, "the tolerance", 0.005, 0.5, "5%")
	for _, name := range slices.Sorted(maps.Keys(s.Scale)) {
		within(s.Scale[name], "the scale of "+name, 0.5, 2, "95%")
	}
	for _, year := range slices.Sorted(maps.Keys(s.Inflation)) {
		rate := s.Inflation[year]
		if n, err := strconv.Atoi(year); err != nil || n < 1000 || len(year) != len("2026") {
			r.problems.Add(rate.At, fmt.Sprintf("%q is not a year", year), `Name each rate by the year in which its plan year ended, as in 2026 = "2.7%".`)
		}
		within(rate.Number, "inflation in "+year, -0.2, 0.5, "2.7%")
	}
}
