package census

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/plan"
)

// Part is a row, a column or a panel of a table. Name is for ids and Label for readers.
type Part struct{ Name, Label string }

// NotReported is the part for members whose row lacks what the table is divided by.
var NotReported = Part{"not_reported", "Not reported"}

// divider sorts members into parts. The declared ones come first; others are added as they are met.
type divider struct {
	parts    []Part
	declared int
	byName   map[string]int
	// place is a member's part, or None for one who belongs in no part.
	place func(i int32) int
}

func (r *Roll) divide(d *plan.Division, problems *diag.List) *divider {
	div := &divider{byName: map[string]int{}}
	switch {
	case d == nil:
		div.parts, div.place = []Part{{}}, func(int32) int { return 0 }
	case (d.By.Text == "") == (len(d.Groups) == 0):
		problems.Add(d.At, "the table is not divided in one way", "Give either by, such as by = \"age\", or named groups.")
		div.place = func(int32) int { return None }
	case len(d.Groups) > 0:
		groups := r.compileGroups(d.Groups, problems)
		for _, group := range d.Groups {
			div.parts = append(div.parts, Part{group.Name, group.Label})
		}
		div.place = func(i int32) int { return groupOf(groups, r.census.Members[i].Status, i) }
	case d.By.Text == "age" || d.By.Text == "service":
		r.divideByYears(div, d, problems)
	default:
		r.divideByCodes(div, d, problems)
	}
	div.declared = len(div.parts)
	return div
}

func (div *divider) add(part Part) int {
	place, known := div.byName[part.Name]
	if !known {
		place = len(div.parts)
		div.byName[part.Name], div.parts = place, append(div.parts, part)
	}
	return place
}

func (r *Roll) divideByYears(div *divider, d *plan.Division, problems *diag.List) {
	var bands []plan.Band
	for _, text := range d.Bands {
		band, err := plan.ParseBand(text.Text)
		if err != nil {
			problems.Add(text.At, err.Error(), "Write 37, 35-39, under 35 or 65+.")
			continue
		}
		if len(bands) > 0 && band.From <= bands[len(bands)-1].To {
			problems.Add(text.At, fmt.Sprintf("the band %q does not start after the one before it", text.Text), "List the bands in rising order, without overlap.")
			continue
		}
		bands = append(bands, band)
		div.add(bandPart(band))
	}
	half := 0.0
	if d.Basis == "nearest" {
		half = 0.5
	}
	byAge, single := d.By.Text == "age", map[int]int{} // the place of each year, where there are no bands
	div.place = func(i int32) int {
		exact, known := float64(r.months[i])/12, r.census.Members[i].ageKnown()
		if !byAge {
			exact, known = r.service(i)
		}
		years := int(math.Floor(exact + half))
		switch {
		case !known:
			return div.add(NotReported)
		case len(d.Bands) == 0:
			if _, met := single[years]; !met {
				single[years] = div.add(bandPart(plan.Band{From: years, To: years}))
			}
			return single[years]
		}
		for place, band := range bands {
			if years >= band.From && years <= band.To {
				return place
			}
		}
		return None
	}
}

func bandPart(b plan.Band) Part {
	label := b.String()
	return Part{strings.NewReplacer(" and over", "_up", "Under ", "under_", "–", "_").Replace(label), label}
}

func (r *Roll) divideByCodes(div *divider, d *plan.Division, problems *diag.List) {
	if len(d.Bands) > 0 || d.Basis != "" {
		problems.Add(d.At, "only age and service have bands and a basis", "Remove them, or divide by age or service.")
	}
	labels := map[string]string{"": NotReported.Label}
	order := d.Order
	switch d.By.Text {
	case "sex":
		labels[Male.String()], labels[Female.String()] = "Men", "Women"
		order = slices.Concat(order, []string{Male.String(), Female.String()})
	case "status":
		for _, status := range Counted() {
			labels[status.String()] = status.Label()
		}
	case "tier":
		for _, tier := range r.settings.Provisions.Tiers {
			labels[tier.Name] = tier.Title()
			order = append(slices.Clip(order), tier.Name)
		}
	}
	part := func(code string) Part {
		return Part{cmp.Or(code, NotReported.Name), cmp.Or(labels[code], code)}
	}
	for _, code := range order {
		div.add(part(code))
	}
	code := r.codes(d.By.Text, d.By.At, problems)
	div.place = func(i int32) int {
		name := code(i)
		if place, known := div.byName[name]; known {
			return place
		}
		if place, known := div.byName[spelling.WholeCode(name)]; known {
			return place
		}
		return div.add(part(name))
	}
}

// Label is the status as a heading for its members.
func (s Status) Label() string {
	return [...]string{"Active members", "Non-contributing members", "Deferred vested members",
		"Service retirees", "Disabled retirees", "Beneficiaries", "Former members", "Members in DROP"}[s]
}

// inOrder lists the places as they print: the declared parts, then the others by status, number or
// name, whatever the order of the census.
func (div *divider) inOrder() []int {
	places := make([]int, len(div.parts))
	for i := range places {
		places[i] = i
	}
	rank := func(p Part) int {
		for place, status := range Counted() {
			if p.Label == status.Label() {
				return place
			}
		}
		if n, err := strconv.Atoi(p.Name); err == nil {
			return n
		}
		if p == NotReported {
			return math.MaxInt
		}
		return math.MaxInt - 1
	}
	slices.SortFunc(places[div.declared:], func(a, b int) int {
		return cmp.Or(cmp.Compare(rank(div.parts[a]), rank(div.parts[b])), cmp.Compare(div.parts[a].Name, div.parts[b].Name))
	})
	return places
}
