package explain

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// found is the figures that answer a query, the likeliest first.
type found struct {
	figures []*figurefile.Figure
	settled bool // the first of them is the one meant
}

var idLike = regexp.MustCompile(`^[a-z][a-z0-9]*[._][a-z0-9._]*$`)

// find reads a query as an id, else as a number, else as words of a label.
func (r *Report) find(query string) (found, error) {
	query = strings.TrimSpace(query)
	id := figure.ID(strings.ToLower(query))
	if f := r.Figure(id); f != nil {
		return found{[]*figurefile.Figure{f}, true}, nil
	}
	if number, ok := readPrinted(query); ok {
		matches := r.byNumber(number)
		if matches == nil {
			return found{}, diag.Problem{Cause: "no figure prints as " + table.Quote(query), Remedy: "Write it as the report does, or give words of its label."}
		}
		// Figures of one value are mostly one figure and its copies.
		return found{matches, !slices.ContainsFunc(matches, func(f *figurefile.Figure) bool { return !f.Value.Abs().Equal(matches[0].Value.Abs()) }) && len(matches) <= mostListed}, nil
	}
	if idLike.MatchString(string(id)) {
		return r.byPrefix(id)
	}
	matches := r.byWords(wordsOf(query))
	if matches.figures == nil {
		return found{}, diag.Problem{Cause: "no figure has that id, or the words " + table.Quote(query) + " in its label", Remedy: r.Suggest(figure.ID(strings.Join(wordsOf(query), ".")))}
	}
	return matches, nil
}

// byPrefix lists the figures under the first parts of an id, such as liability.active.
func (r *Report) byPrefix(id figure.ID) (found, error) {
	prefix := strings.TrimSuffix(string(id), ".") + "."
	matches := r.ranked(func(f *figurefile.Figure) bool { return strings.HasPrefix(string(f.ID), prefix) })
	if matches == nil {
		return found{}, diag.Problem{Cause: "there is no figure " + table.Quote(string(id)), Remedy: r.Suggest(id)}
	}
	return found{figures: matches}, nil
}

// ranked puts first what a reader is likeliest to have seen: a printed figure, of this year, that is
// no copy of another, with a short id.
func (r *Report) ranked(keep func(*figurefile.Figure) bool) []*figurefile.Figure {
	var matches []*figurefile.Figure
	obscurity := map[figure.ID]int{}
	for _, f := range r.Figures {
		if !keep(f) {
			continue
		}
		matches, obscurity[f.ID] = append(matches, f), strings.Count(string(f.ID), ".")
		if yearsAgo, _ := figure.SplitYear(f.ID); yearsAgo > 0 {
			obscurity[f.ID] += 10
		}
		if len(r.places[f.ID]) == 0 {
			obscurity[f.ID] += 100
		}
	}
	isCopy := func(f *figurefile.Figure) int {
		if slices.ContainsFunc(f.Operands(), func(id figure.ID) bool { _, ok := obscurity[id]; return ok && r.Figure(id).Value.Equal(f.Value) }) {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(matches, func(a, b *figurefile.Figure) int {
		return cmp.Or(cmp.Compare(obscurity[a.ID], obscurity[b.ID]), cmp.Compare(isCopy(a), isCopy(b)))
	})
	return matches
}

// printedNumber is a number as a reader copied it from the page.
type printedNumber struct {
	value            decimal.Decimal
	places           int
	scale            int // as its word says: 6 for million
	percent, dollars bool
}

var (
	printedForm = regexp.MustCompile(`^([-−(]?)(\$?)\s*([-−(]?)(\d[\d,]{0,30}|)(?:\.(\d{1,24}))?\s*(%|points?|thousand|million|billion|trillion|)\)?$`)
	scales      = map[string]int{"thousand": 3, "million": 6, "billion": 9, "trillion": 12}
)

func readPrinted(text string) (printedNumber, bool) {
	parts := printedForm.FindStringSubmatch(strings.ToLower(text))
	if parts == nil || parts[4]+parts[5] == "" {
		return printedNumber{}, false
	}
	n := printedNumber{places: len(parts[5]), scale: scales[parts[6]]}
	n.percent, n.dollars = n.scale == 0 && parts[6] != "", parts[2] != ""
	n.value = decimal.RequireFromString("0" + strings.ReplaceAll(parts[4], ",", "") + "." + parts[5] + "0") // digits alone
	if parts[1]+parts[3] != "" {
		n.value = n.value.Neg()
	}
	return n, true
}

// byNumber looks first for a figure printed just so. Then it allows other decimals, the other sign,
// which prose leaves to a word, and the thousands or millions of a table's heading.
func (r *Report) byNumber(n printedNumber) []*figurefile.Figure {
	prints := func(f *figurefile.Figure, scale int, value decimal.Decimal) bool {
		if f.NA || n.percent != (f.Unit == figure.Percent) || (n.dollars || scale > 0) && f.Unit != figure.Dollars {
			return false
		}
		return figure.Format{Unit: f.Unit, Places: n.places, Scale: scale}.Printed(f.Value).Equal(value)
	}
	eitherSign := func(f *figurefile.Figure, scale int) bool {
		return prints(f, scale, n.value) || prints(f, scale, n.value.Neg())
	}
	for _, test := range []func(*figurefile.Figure) bool{
		func(f *figurefile.Figure) bool { return f.Places == n.places && prints(f, n.scale, n.value) },
		func(f *figurefile.Figure) bool { return prints(f, n.scale, n.value) },
		func(f *figurefile.Figure) bool { return eitherSign(f, n.scale) },
		func(f *figurefile.Figure) bool {
			return n.scale == 0 && (eitherSign(f, 3) || eitherSign(f, 6) || n.places > 0 && eitherSign(f, 9))
		},
	} {
		if matches := r.ranked(test); matches != nil {
			return matches
		}
	}
	return nil
}

func wordsOf(text string) []string {
	if strings.TrimSpace(text) == "" {
		return nil
	}
	return strings.Split(string(figure.Key(text)), "_")
}

// byWords wants each word to start a word of the figure's label, its id or a line that prints it. A
// label that is the query word for word comes first, and settles it when no other figure has that label.
func (r *Report) byWords(query []string) found {
	exact := map[figure.ID]bool{}
	matches := r.ranked(func(f *figurefile.Figure) bool {
		words := wordsOf(f.Label)
		if slices.Equal(words, query) {
			exact[f.ID] = true
		}
		words = append(words, wordsOf(string(f.ID))...)
		for _, p := range r.places[f.ID] {
			words = append(words, wordsOf(p.label)...)
		}
		return len(query) > 0 && !slices.ContainsFunc(query, func(wanted string) bool {
			return !slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, wanted) })
		})
	})
	slices.SortStableFunc(matches, func(a, b *figurefile.Figure) int {
		rank := map[bool]int{true: -1}
		return cmp.Compare(rank[exact[a.ID]], rank[exact[b.ID]])
	})
	return found{matches, len(matches) == 1 || len(exact) == 1}
}
