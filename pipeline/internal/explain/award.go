package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// award is a benefit that the member may be given in one year.
type award struct {
	valuation.TracedAward
	label     string
	year, age int
	inService bool
	untraced  string // why the engine passed over the benefit in that year
}

// labelOf makes a label of a name that the plan gives none. The engine then repeats the name.
func labelOf(name, label string) string {
	if label == "" || label == name {
		return english.Capital(spaced(name))
	}
	return label
}

// benefitLabel is the plan's label for a benefit, unless another has it too and could be taken for it.
func (l *ledger) benefitLabel(name string) string {
	i := slices.IndexFunc(l.benefits, func(b plan.Benefit) bool { return b.Name == name })
	if i < 0 || slices.ContainsFunc(l.benefits, func(b plan.Benefit) bool { return b.Name != name && b.Label == l.benefits[i].Label }) {
		return labelOf(name, "")
	}
	return labelOf(name, l.benefits[i].Label)
}

func (a award) title() string {
	title := a.label
	if a.On != "" && a.Payment != spaced(a.Benefit) {
		title += ": " + a.Payment
	}
	if a.inService {
		title += ", on " + spaced(a.On)
	}
	return title
}

func (a award) counts() bool { return a.Value() != 0 }

// whyNothing says why an award has no value.
func (a award) whyNothing() string {
	switch {
	case a.untraced != "":
		return a.untraced
	case !a.Eligible:
		return "not eligible"
	case a.Probability == 0:
		return "eligible, never awarded"
	}
	return "eligible, of no value"
}

// everyYear adds the years in which the engine had no cause to value a benefit.
func everyYear(awards []award, years []valuation.TracedYear, firstYear int) []award {
	first := awards[0]
	for _, y := range years {
		if !first.inService || slices.ContainsFunc(awards, func(a award) bool { return a.year == firstYear+y.Year }) {
			continue
		}
		gap := award{TracedAward: first.TracedAward, label: first.label, year: firstYear + y.Year, age: y.Age, inService: true, untraced: "no " + spaced(first.On) + " is assumed"}
		if slices.ContainsFunc(y.Rates, func(r valuation.TracedRate) bool { return r.Decrement == first.On && r.Rate > 0 }) {
			gap.untraced = "of no value"
		}
		gap.Probability = 0
		awards = append(awards, gap)
	}
	slices.SortStableFunc(awards, func(a, b award) int { return cmp.Compare(a.year, b.year) })
	return awards
}

// benefitTable has a line for each year in which a benefit has a value, and one for each run of others.
func (l *ledger) benefitTable(id figure.ID, awards []award) *document.Exhibit {
	t := l.newSchedule(id, awards)
	if awards[0].inService {
		t.Stub = "Year and age"
	}
	for i := 0; i < len(awards); i++ {
		a := awards[i]
		label := fmt.Sprintf("%d, age %d", a.year, a.age)
		if !a.inService {
			label = "At the valuation date"
		}
		if a.counts() {
			t.add(label, a)
			continue
		}
		for i+1 < len(awards) && !awards[i+1].counts() && awards[i+1].whyNothing() == a.whyNothing() {
			i++
			label = fmt.Sprintf("Ages %d to %d", a.age, awards[i].age)
		}
		t.Rows = append(t.Rows, document.Row{Label: label + ": " + a.whyNothing(), Cells: make([]document.Cell, len(t.Columns))})
	}
	t.addTotal(awards[0].Line)
	if slices.ContainsFunc(awards, func(a award) bool { return a.Load != 0 }) {
		t.Notes[0].Text += " The factor includes the assumed load."
	}
	return t.Tidy()
}
