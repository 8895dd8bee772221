package study

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
)

// highestProposed is the limit in multipliedRate.
const highestProposed = 0.9

// checkSums warns if a method's decrements add to more than 1 for any class of members that was studied.
func (b *book) checkSums(method string) {
	sums := map[class]float64{}
	for of := range retiredDeath {
		factors := b.factors(of, method)
		for i := range b.subjects[of].cells {
			c := &b.subjects[of].cells[i]
			if c.certain || b.groups[c.group].settings.Assumptions.Rates == "independent" {
				continue
			}
			rate := c.lives.expected / c.lives.exposure
			sums[c.class] += min(rate*factors(c.class), max(rate, highestProposed))
		}
	}
	var ages []uint8
	for c, sum := range sums {
		if sum > 1+1e-9 {
			ages = append(ages, c.age)
		}
	}
	if ages != nil {
		b.builder.Warn(diag.Position{File: "proposed-" + method + ".toml"}, fmt.Sprintf("the proposed decrements add to more than 1 at age %d, so they cannot be valued", slices.Min(ages)),
			"Lower one of them under [study.scale].")
	}
}

// factors gives the multiple that a method proposes for each class, which is 1 where it proposes none.
func (b *book) factors(of subject, method string) func(class) float64 {
	type place struct {
		group int32
		sex   census.Sex
		along int
	}
	known := map[place]float64{}
	return func(c class) float64 {
		at := place{c.group, c.sex, of.axis().of(c)}
		if factor, found := known[at]; found {
			return factor
		}
		known[at] = 1
		for _, p := range b.proposals {
			for _, s := range p.segments {
				if p.of != of || p.group != c.group || s.sex != census.SexMissing && s.sex != c.sex {
					continue
				}
				known[at] = s.value("multiple")
				band := p.bands[slices.IndexFunc(p.bands, func(b band) bool { return at.along <= b.to })]
				if l, exposed := s.bands[band.heading().key]; exposed && method == "smoothed" {
					known[at] = l.value("smoothed")
				}
			}
		}
		return known[at]
	}
}
