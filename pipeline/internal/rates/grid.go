package rates

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/plan"
)

// dimension is something that rates vary by.
type dimension int

const (
	byAge dimension = iota
	byService
	byYear
	dimensions
)

func (d dimension) String() string { return [...]string{"age", "service", "year"}[d] }

// limits are the least and the greatest value that a table may list.
func (d dimension) limits() (least, greatest int) {
	if d == byYear {
		return 1800, 2300
	}
	return 0, 150
}

func (d dimension) axis(rates *plan.Rates) *plan.Axis {
	return [...]*plan.Axis{&rates.Age, &rates.Service, &rates.Year}[d]
}

// leading is the dimension along which gaps are filled: age or, in a table without ages, service.
func leading(rates *plan.Rates) dimension {
	d := byAge
	for d < byYear && d.axis(rates).Count == 0 {
		d++
	}
	return d
}

// cell is one rate as a file gives it. The cells of a table vary by the same dimensions.
type cell struct {
	bands [dimensions]band
	rate  float64
	line  int
}

const (
	mostCells = 1 << 20
	oldestAge = 120
)

// arrange lays cells out on a grid, with room for what the request extends.
func arrange(request Request, cells []cell) (*plan.Rates, error) {
	if len(cells) == 0 {
		return nil, problem(request.Path, 0, "it holds no rates", "Fill it in, or name another file or column.")
	}
	rates := &plan.Rates{}
	size, extend := 1, request.Extend
	for d := range dimensions {
		if !cells[0].bands[d].given {
			continue
		}
		axis, err := measure(request.Path, d, cells, extend)
		if err != nil {
			return nil, err
		}
		*d.axis(rates), size, extend = axis, size*axis.Count, ""
	}
	if size > mostCells {
		return nil, problem(request.Path, 0, fmt.Sprintf("it spans more than the limit of %d rates", mostCells), "Split it into several tables.")
	}
	if request.Improvement && rates.Year.Count > 0 {
		rates.Year.OpenAbove = true
	}
	rates.Values, rates.Lines = slices.Repeat([]float64{math.NaN()}, size), make([]int32, size)
	for _, c := range cells {
		if err := place(request.Path, rates, c); err != nil {
			return nil, err
		}
	}
	return rates, nil
}

// measure finds an axis that holds the cells. An open end gets one more place, which only the
// open bands and the extension reach.
func measure(file string, d dimension, cells []cell, extend string) (plan.Axis, error) {
	least, greatest := d.limits()
	first, last := greatest, least
	axis := plan.Axis{OpenBelow: extend != "", OpenAbove: extend != ""}
	for _, c := range cells {
		b := c.bands[d]
		if b.from < least || b.to > greatest {
			return axis, problem(file, c.line, fmt.Sprintf("the %s is outside %d to %d", d, least, greatest), "Correct it.")
		}
		first, last = min(first, b.from), max(last, b.to)
		axis.OpenBelow, axis.OpenAbove = axis.OpenBelow || b.openBelow, axis.OpenAbove || b.openAbove
	}
	if axis.OpenBelow {
		first = max(first-1, 0)
	}
	if axis.OpenAbove {
		last++
	}
	switch {
	case extend == "log" && d == byYear:
		first, last = least, max(last, greatest)
	case extend == "log":
		first, last = 0, max(last, oldestAge)
	}
	axis.First, axis.Count = first, last-first+1
	return axis, nil
}

func place(file string, rates *plan.Rates, c cell) error {
	bands := c.bands
	for d := range dimensions {
		axis := d.axis(rates)
		if bands[d].openBelow {
			bands[d].from = axis.First
		}
		if bands[d].openAbove {
			bands[d].to = axis.First + axis.Count - 1
		}
	}
	for age := bands[byAge].from; age <= bands[byAge].to; age++ {
		for service := bands[byService].from; service <= bands[byService].to; service++ {
			for year := bands[byYear].from; year <= bands[byYear].to; year++ {
				i, _ := rates.Index(age, service, year)
				if !math.IsNaN(rates.Values[i]) {
					return problem(file, c.line, fmt.Sprintf("%s already has a rate, on line %d", describe(c, age, service, year), rates.Lines[i]), "Remove one of them.")
				}
				rates.Values[i], rates.Lines[i] = c.rate, int32(c.line)
			}
		}
	}
	return nil
}

func describe(c cell, keys ...int) string {
	var parts []string
	for d := range dimensions {
		if c.bands[d].given {
			parts = append(parts, fmt.Sprintf("%s %d", d, keys[d]))
		}
	}
	return strings.Join(parts, ", ")
}
