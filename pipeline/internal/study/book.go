package study

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/plan"
)

// book turns a study's sums into figures.
type book struct {
	*Study
	*figure.Scope
	builder   *figure.Builder
	proposals []proposal
}

func newBook(s *Study) *book {
	b := figure.NewBuilder()
	b.Foresee("study.**", "plan.name", "plan.short_name", "plan.sponsor", "plan.addressee", "firm.name", "report.date", "report.notice", "census.synthetic")
	return &book{Study: s, Scope: b.Year(0), builder: b}
}

// line defines the figures of one row. In its formulas, a name that starts with @ is the row's own.
type line struct {
	*book
	id    figure.ID
	label string
}

func (l line) name(local string) figure.ID { return l.id + "." + figure.ID(local) }

func (l line) under(key figure.ID, label string) line {
	return line{l.book, l.id + "." + key, l.label + ", " + label}
}

func (l line) item(label string) figure.Item { return figure.Item{ID: l.id, Label: label} }

func (l line) formula(local, what string, unit figure.Unit, text string) *figure.Definition {
	return l.Formula(l.name(local), l.label+": "+what, unit, strings.ReplaceAll(text, "@", string(l.id)+"."))
}

// counted keeps whole dollars, and six decimals of a life.
func (l line) counted(local, what string, unit figure.Unit, value float64, how string) {
	exact := decimal.NewFromFloat(value).Round(6)
	if unit == figure.Dollars {
		exact = exact.Round(0)
	}
	d := l.Counted(l.name(local), l.label+": "+what, unit, exact, how)
	if !exact.IsInteger() {
		d.Places(1)
	}
}

func (l line) value(local string) float64 {
	if f := l.builder.Figure(l.name(local)); f != nil {
		return f.Value.InexactFloat64()
	}
	return 0
}

func (b *book) identity() {
	p := b.plan
	for id, word := range map[figure.ID]string{
		"plan.name": p.Identity.Name, "plan.short_name": p.Identity.ShortName, "plan.sponsor": p.Identity.Sponsor,
		"firm.name": p.Firm.Name, "report.notice": p.Report.Notice,
		"date": p.Valuation.Date.Long(), "year": strconv.Itoa(p.Valuation.Calendar().Year()),
		"study.from": b.censuses[0].calendar.Date().Long(), "study.to": b.censuses[len(b.censuses)-1].calendar.Date().Long(),
		"study.weight": cmp.Or(b.choices.Weight, "amounts"), "study.age_basis": cmp.Or(b.groups[0].settings.Assumptions.Age, "nearest"),
		"study.unknown_active": b.choices.UnknownActive, "study.unknown_pensioner": b.choices.UnknownPensioner,
	} {
		if word != "" {
			b.Word(id, word)
		}
	}
	if p.Data.Synthetic {
		b.Word("census.synthetic", "synthetic")
	}
	if b.weighted {
		b.Word("study.has_weighted_rows", "yes")
	}
	if len(p.CostGroups) > 0 {
		b.Word("study.by_group", "cost group")
	}
}

// setting is an input that the [study] table may give.
func (b *book) setting(id figure.ID, label string, given plan.Number, otherwise float64) *figure.Definition {
	if given.Given() {
		return b.Input(id, label, figure.Percent, given)
	}
	at := cmp.Or(b.choices.At, diag.Position{File: folder.MainFile})
	return b.Input(id, label, figure.Percent, plan.Number{Value: decimal.NewFromFloat(otherwise), At: at}).Noted("The default, since [study] gives none.")
}

// fewestEvents is how many cases must happen, or be expected, for the study to conclude anything.
const fewestEvents = 10

// standards defines what the intervals and the credibility rest on.
func (b *book) standards() {
	wholeIfPossible := func(d *figure.Definition, given plan.Rate) {
		if d.Places(0); !given.Value.Shift(2).IsInteger() {
			d.Places(1)
		}
	}
	wholeIfPossible(b.setting("study.confidence", "Confidence", b.choices.Confidence.Number, 0.9), b.choices.Confidence)
	wholeIfPossible(b.setting("study.tolerance", "Tolerance for full credibility", b.choices.Tolerance.Number, 0.05), b.choices.Tolerance)
	// Hastings's approximation to the normal deviate is good to the three places that are kept.
	b.Formula("study.tail", "Step toward the normal deviate", figure.Number, "(-2 * ln((1 - study.confidence) / 2)) ^ 0.5").Places(4)
	b.Formula("study.z", "Normal deviate for that confidence, two-sided", figure.Number, strings.ReplaceAll(
		"T - (2.515517 + 0.802853 * T + 0.010328 * T ^ 2) / (1 + 1.432788 * T + 0.189269 * T ^ 2 + 0.001308 * T ^ 3)", "T", "study.tail")).Rounded(3)
	b.Formula("study.standard", "Cases for full credibility", figure.Count, "(study.z / study.tolerance) ^ 2").Rounded(0)
	b.Word("study.fewest", strconv.Itoa(fewestEvents))
}

func (b *book) lineOf(of subject) line {
	return line{b, "study." + b.nameOf(of), described[of].title}
}

// checkScales refuses a margin for an assumption that there is none of, and warns of one that does nothing.
func (b *book) checkScales() {
	var names []string
	for of := range subjectCount {
		names = append(names, string(b.nameOf(of)))
	}
	for _, name := range slices.Sorted(maps.Keys(b.choices.Scale)) {
		switch at := b.choices.Scale[name].At; {
		case !slices.Contains(names, name):
			b.builder.Refuse(at, "the study has no assumption "+name, diag.Suggest(name, names))
		case !b.Has("study." + figure.ID(name) + ".scale"):
			b.builder.Warn(at, "the scale of "+name+" is not used, since the study proposes no rates for it", "The report says why.")
		}
	}
}
