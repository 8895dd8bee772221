package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
)

// axis is age or service.
type axis string

const (
	byAge     axis = "age"
	byService axis = "service"
)

func (a axis) of(c class) int {
	if a == byAge {
		return int(c.age)
	}
	return int(c.service)
}

// row is the cells that one line of an exhibit adds up.
type row struct {
	key   figure.ID
	label string
	order int
	tally
	exposureIn map[int32]float64 // in dollars, by year
}

func (r *row) take(c *cell) {
	if r.exposureIn == nil {
		r.exposureIn = map[int32]float64{}
	}
	r.add(&c.tally)
	r.exposureIn[c.year] += c.amounts.exposure
}

// heading names the row that a cell is in.
type heading struct {
	key   figure.ID
	label string
	order int
}

// tabulate adds cells up by row. The place of a class decides its heading, which is made only once.
func tabulate(cells []cell, place func(class) int, headed func(class) heading) []*row {
	var rows []*row
	byPlace := map[int]*row{}
	for i := range cells {
		c := &cells[i]
		r := byPlace[place(c.class)]
		if r == nil {
			h := headed(c.class)
			if same := slices.IndexFunc(rows, func(r *row) bool { return r.key == h.key }); same >= 0 {
				r = rows[same]
			} else {
				r = &row{key: h.key, label: h.label, order: h.order}
				rows = append(rows, r)
			}
			byPlace[place(c.class)] = r
		}
		r.take(c)
	}
	slices.SortStableFunc(rows, func(a, b *row) int { return cmp.Or(a.order-b.order, cmp.Compare(a.key, b.key)) })
	return rows
}

func sumOf(cells []cell) *row {
	all := new(row)
	for i := range cells {
		all.take(&cells[i])
	}
	return all
}

func only(cells []cell, keep func(class) bool) (kept []cell) {
	for i := range cells {
		if keep(cells[i].class) {
			kept = append(kept, cells[i])
		}
	}
	return kept
}

// band is a run of ages or years of service, from the least to the greatest that any member had.
type band struct{ from, to int }

func (b band) heading() heading {
	label := strconv.Itoa(b.from)
	if b.to > b.from {
		label += "–" + strconv.Itoa(b.to)
	}
	return heading{figure.ID(strconv.Itoa(b.from)), label, b.from}
}

// bandsOf cuts an axis as finely as the subject is usually studied, and joins bands that would show
// nothing alone. It goes by what was expected, so that the results do not choose their own bands.
func bandsOf(of subject, along axis, cells []cell) []band {
	const width, selectYears, mostNeeded, aimedFor, fewestBands, fewestLives = 5, 10, 10, 12, 6, 25
	singles := tabulate(cells, along.of, func(c class) heading { return band{along.of(c), along.of(c)}.heading() })
	expected := sumOf(cells).lives.expected // none, for pay
	needed := min(max(expected/aimedFor, min(expected/fewestBands, 1)), mostNeeded)
	var bands []band
	var open sums
	for i, r := range singles {
		if open == (sums{}) {
			bands = append(bands, band{from: r.order})
		}
		bands[len(bands)-1].to = r.order
		open.add(r.lives)
		single := along == of.axis() && (of <= dropEntry || along == byService && r.order < selectYears)
		ends := single || i+1 == len(singles) || singles[i+1].order/width != r.order/width
		if ends && open.expected >= needed && open.exposure >= fewestLives {
			open = sums{}
		}
	}
	if last := len(bands) - 1; open != (sums{}) && last > 0 {
		bands[last-1].to = bands[last].to
		bands = bands[:last]
	}
	return bands
}

func byBands(cells []cell, along axis, bands []band) []*row {
	return tabulate(cells, along.of, func(c class) heading {
		return bands[slices.IndexFunc(bands, func(b band) bool { return along.of(c) <= b.to })].heading()
	})
}

// breakdown is one way to divide a subject's experience. Its rows add up to the whole.
type breakdown struct {
	key, label string
	rows       []*row
}

// certainKey heads the members whom the assumptions give no chance of staying. They stand apart along
// the subject's own axis, since no multiple changes a rate of 1.
const certainKey = "certain"

func isUncertain(c class) bool { return !c.certain }

// breakdowns starts with the subject's own axis, whose bands it also gives, and ends with the years.
func (s *Study) breakdowns(of subject) ([]breakdown, []band) {
	cells, main := s.subjects[of].cells, of.axis()
	uncertain := only(cells, isUncertain)
	bands := bandsOf(of, main, uncertain)
	all := []breakdown{{string(main), "By " + string(main), byBands(uncertain, main, bands)}}
	if len(uncertain) < len(cells) {
		certain := sumOf(only(cells, func(c class) bool { return c.certain }))
		certain.key, certain.label = certainKey, "Assumed certain"
		all[0].rows = append(all[0].rows, certain)
	}
	if other := map[axis]axis{byAge: byService, byService: byAge}[main]; of.inService() {
		all = append(all, breakdown{string(other), "By " + string(other), byBands(cells, other, bandsOf(of, other, cells))})
	}
	all = append(all, breakdown{"sex", "By sex", tabulate(cells, func(c class) int { return int(c.sex) }, sexHeading)})
	if slices.ContainsFunc(s.groups, func(g group) bool { return len(g.settings.Provisions.Tiers) > 1 }) {
		all = append(all, breakdown{"tier", "By tier", tabulate(cells, func(c class) int { return int(c.group)<<8 | int(c.tier) }, s.tierHeading)})
	}
	if len(s.plan.CostGroups) > 0 {
		all = append(all, breakdown{"group", "By cost group", tabulate(cells, func(c class) int { return int(c.group) }, s.groupHeading)})
	}
	years := tabulate(cells, func(c class) int { return int(c.year) }, func(c class) heading {
		return heading{figure.ID(fmt.Sprint(c.year)), fmt.Sprint(c.year), int(c.year)}
	})
	return append(all, breakdown{"year", "By year ended", years}), bands
}

func sexHeading(c class) heading {
	return heading{figure.ID(c.sex.String()), [...]string{"", "Men", "Women"}[c.sex], int(c.sex)}
}

func (s *Study) groupHeading(c class) heading {
	return heading{figure.ID(s.groups[c.group].name), s.groups[c.group].label, int(c.group)}
}

// tierHeading joins the tiers of one name in different cost groups.
func (s *Study) tierHeading(c class) heading {
	tiers := s.groups[c.group].settings.Provisions.Tiers
	if len(tiers) == 0 {
		return heading{"no_tier", "No tier", -1}
	}
	return heading{figure.Key(tiers[c.tier].Name), tiers[c.tier].Title(), int(c.tier)}
}
