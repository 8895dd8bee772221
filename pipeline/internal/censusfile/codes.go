package censusfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// meaning is a value, its name in the settings, and the other codes that it is known by. Codes that
// plans use in different senses, such as D, T or inactive, are left for the folder to map.
type meaning[T any] struct {
	value T
	name  string
	codes string
}

// standing is a status, with the reason for leaving where one code gives both.
type standing struct {
	status census.Status
	exit   census.Exit
}

var statusWords = []meaning[standing]{
	{standing{status: census.Active}, "active", "a, act, actives, contributing, active contributing"},
	{standing{status: census.NonContributing}, "non_contributing", "non contributory, active non contributing"},
	{standing{status: census.DROP}, "drop", "in drop, d.r.o.p., drop member, drop participant, active drop, drop active, deferred retirement option, deferred retirement option plan, deferred retirement option program"},
	{standing{status: census.Deferred}, "deferred", "deferred vested, terminated vested, vested terminated, term vested, tv, vt"},
	{standing{status: census.Retired}, "retired", "ret, retiree, service retiree, service retirement, pensioner"},
	{standing{status: census.Disabled}, "disabled", "dis, disability, disability retiree, disabled retiree"},
	{standing{status: census.Beneficiary}, "beneficiary", "ben, bene, survivor, surviving spouse"},
	{standing{status: census.Left}, "left", "exited"},
	{standing{census.Left, census.Died}, "died", "dead, deceased"},
	{standing{census.Left, census.Withdrew}, "withdrew", "withdrawn, refunded"},
}

var sexWords = []meaning[census.Sex]{
	{census.Male, "male", "m, man"},
	{census.Female, "female", "f, woman"},
	{census.SexMissing, "missing", "u, x"},
}

var exitWords = []meaning[census.Exit]{
	{census.Withdrew, "withdrew", "withdrawn, withdrawal, refund, refunded, terminated, termination, resigned, quit"},
	{census.Died, "died", "death, dead, deceased"},
	{census.Ceased, "ceased", "expired, ended"},
	{census.ExitMissing, "missing", "retired, retirement, disabled, disability"},
}

func namesOf[T any](words []meaning[T]) []string {
	var names []string
	for _, w := range words {
		names = append(names, w.name)
	}
	return names
}

// codeKey sets aside case, spacing, leading zeros and the .0 of a whole number. A sign or a point can be all that
// tells two codes apart, as in A+ and A-, so other punctuation stays unless it joins words.
func codeKey(code string) string {
	code = spelling.WholeCode(strings.ToLower(table.Tidy(table.PlainDashes(code))))
	code = wordJoiners.Replace(strings.TrimRight(code, "-")) + code[len(strings.TrimRight(code, "-")):]
	if bare := strings.TrimLeft(code, "0"); bare != "" || code == "" {
		return bare
	}
	return "0"
}

var wordJoiners = strings.NewReplacer(" ", "", "_", "", "-", "")

// coder turns a column's codes into values, working each spelling out once.
type coder[T any] struct {
	place int
	known map[string]T                // by codeKey
	other func(cell string) (T, bool) // for a code that is not known
	seen  map[string]coded[T]         // by the cell's own text
	// The few codes of most columns are found here sooner than in a map.
	recent [16]coded[T]
}

type coded[T any] struct {
	cell  string
	value T
	ok    bool
}

// codebook is a column's meanings, and its built-in codes by codeKey.
type codebook[T any] struct {
	words []meaning[T]
	known map[string]T
}

var statusCodes, sexCodes, exitCodes = newCodebook(statusWords), newCodebook(sexWords), newCodebook(exitWords)

func newCodebook[T any](words []meaning[T]) codebook[T] {
	book := codebook[T]{words, map[string]T{}}
	for _, w := range words {
		for code := range strings.SplitSeq(w.name+","+w.codes, ",") {
			book.known[codeKey(code)] = w.value
		}
	}
	return book
}

func newCoder[T any](place int, book codebook[T], declared map[string][]string, other func(string) (T, bool)) *coder[T] {
	c := &coder[T]{place: place, known: book.known, other: other, seen: map[string]coded[T]{}}
	if len(declared) > 0 {
		c.known = merged(book.known, nil)
	}
	for _, w := range book.words {
		for _, code := range declared[w.name] {
			c.known[codeKey(code)] = w.value
		}
	}
	return c
}

// newNameCoder is for a column of the plan's own names, such as tiers, where any code is accepted.
func newNameCoder(place int, declared map[string][]string) *coder[string] {
	c := newCoder(place, codebook[string]{}, declared, func(cell string) (string, bool) {
		// "None" and "Unknown" could be names, so only the marks of an empty cell are taken for one.
		if slices.Contains([]string{"n/a", "#n/a", "null", "-"}, strings.ToLower(cell)) {
			return "", true
		}
		return table.Tidy(cell), !table.IsSpreadsheetError(cell)
	})
	for name, codes := range declared {
		for _, code := range codes {
			c.known[codeKey(code)] = name
		}
	}
	return c
}

// orMissing accepts, as the zero value, a cell that says that there is none.
func orMissing[T census.Sex | census.Exit](cell string) (T, bool) { //nolint:unparam // a coder's fallback returns a value
	return 0, table.Cell{Text: cell}.Missing() || cell == "-"
}

// value is the zero value for an empty cell, unless the folder has given that a meaning.
func (c *coder[T]) value(cells []table.Cell) (T, bool) {
	text := ""
	if c.place >= 0 {
		text = cells[c.place].Text
	}
	recent := &c.recent[0]
	if text != "" {
		recent = &c.recent[1+(len(text)+int(text[0])+3*int(text[len(text)-1]))%(len(c.recent)-1)]
	}
	if recent.ok && recent.cell == text {
		return recent.value, true
	}
	found, ok := c.seen[text]
	if !ok {
		found.cell = strings.Clone(text)
		if found.value, found.ok = c.known[codeKey(text)]; !found.ok {
			found.value, found.ok = c.other(found.cell)
		}
		c.seen[found.cell] = found
	}
	*recent = found
	return found.value, found.ok
}

// codeRemedy gives no meaning as its example, since one that was pasted would be accepted.
func codeRemedy[T any](c column, code string, words []meaning[T]) string {
	return fmt.Sprintf("Say what it means under [census.codes.%s], as MEANING = [%s], where MEANING is one of %s.",
		c, table.Quote(code), strings.Join(namesOf(words), ", "))
}
