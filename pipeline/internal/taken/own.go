package taken

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Own is the taken names that one folder uses for things of its own. Each goes by another name, which
// is what its warning asks the user to write. A nil Own has none.
type Own struct {
	taken     Names
	word      string // that starts each other name
	bases     []string
	clashing  []string // of those bases
	templates []string
	figures   map[figure.ID]bool
	warnings  diag.List
	remarks   diag.List
}

// NewOwn starts the record for a folder of an earlier format, which has those bases.
func NewOwn(format int, bases []string) *Own {
	o := &Own{taken: Since(format), word: "own", bases: bases, figures: map[figure.ID]bool{}}
	for slices.Contains(bases, o.word) {
		o.word += "_"
	}
	return o
}

// Warnings has one for each name.
func (o *Own) Warnings() diag.List {
	if o == nil {
		return nil
	}
	return o.warnings
}

// Remarks are about names that are taken for the built-in ones.
func (o *Own) Remarks() diag.List {
	if o == nil {
		return nil
	}
	return o.remarks
}

func (o *Own) warn(at diag.Position, cause, remedy string) {
	o.warnings.Add(at, cause, fmt.Sprintf("%s When no such warning is left, write format = %d in valuation.toml.", remedy, NewestFormat))
}

// AddBasis notes one of the folder's bases.
func (o *Own) AddBasis(at diag.Position, name string) {
	if slices.Contains(o.taken.Bases, name) {
		o.clashing = append(o.clashing, name)
		o.warn(at, fmt.Sprintf("%s is now a built-in name, so your basis goes by %s", name, o.Basis(name)),
			"Rename it so in the settings, tables and templates.")
	}
}

// Basis is the name that a basis goes by.
func (o *Own) Basis(name string) string {
	if o != nil && slices.Contains(o.clashing, name) {
		return o.word + "_" + name
	}
	return name
}

// AddTemplate notes a file in the folder's templates/.
func (o *Own) AddTemplate(at diag.Position, name string) {
	if slices.Contains(o.taken.Templates, name) {
		o.templates = append(o.templates, name)
		o.warn(at, fmt.Sprintf("%s is now also a built-in template. Yours does not replace it, and is used only where your own templates include it", name),
			fmt.Sprintf("Rename the file and its @include to %s_%s, unless it is meant to replace the built-in one.", o.word, name))
	}
}

// HasTemplate reports whether the folder's template of that name stands beside the built-in one, and not in its place.
func (o *Own) HasTemplate(name string) bool { return o != nil && slices.Contains(o.templates, name) }

// AddUnnamedInput notes an input that none of the folder's templates or settings names. An earlier release had
// no use for it, so it is most likely given for the built-in figure.
func (o *Own) AddUnnamedInput(at diag.Position, id figure.ID) {
	if _, base := o.split(o.onOwnBasis(id), o.taken.HasID); base != "" {
		o.remarks.Add(at, fmt.Sprintf("%s is newer than this folder's format, and is read as the built-in figure", id),
			fmt.Sprintf("If it is left over from a figure of your own, remove it. Otherwise write format = %d in valuation.toml.", NewestFormat))
	}
}

// AddFigure notes a figure that the folder defines, asks after, or both gives and names. The id is
// then the folder's in every year, even one for which it has no value.
func (o *Own) AddFigure(at diag.Position, id figure.ID) {
	if o == nil {
		return
	}
	prefix, base := o.split(o.onOwnBasis(id), o.taken.HasID)
	if base == "" {
		return
	}
	if !o.figures[base] {
		o.figures[base] = true
		o.warn(at, fmt.Sprintf("%s is now a built-in id, so your figure goes by %s%s.%s", id, prefix, o.word, base),
			"Rename it so in your templates, tables and formulas, unless you mean the built-in one.")
	}
}

// Figure is the id that the folder means by one that it wrote.
func (o *Own) Figure(id figure.ID) figure.ID {
	if o == nil || len(o.warnings) == 0 {
		return id
	}
	id = o.onOwnBasis(id)
	prefix, base := o.split(id, func(base figure.ID) bool { return o.figures[base] })
	if base == "" {
		return id
	}
	return prefix + figure.ID(o.word) + "." + base
}

var (
	// beforeBasis is what may stand before a basis's name in an id.
	beforeBasis = regexp.MustCompile(`^((prior\d*|top|change|difference|basis|check)\.)*`)
	// scope starts the id that a figure has in another year or valuation, or in a comparison.
	scope = regexp.MustCompile(`^(prior\d*|top|change|difference|engine|imported|sensitivity\.\w+|projection(\.scenario\.\w+)?\.y\d+|projection\.scenario\.\w+)\.`)
)

func (o *Own) onOwnBasis(id figure.ID) figure.ID {
	before := beforeBasis.FindString(string(id))
	rest := string(id[len(before):])
	name, _, _ := strings.Cut(rest, ".")
	return figure.ID(before + o.Basis(name) + rest[len(name):])
}

// split takes prefixes off an id until what is left is wanted. The base is empty if nothing is.
func (o *Own) split(id figure.ID, wanted func(figure.ID) bool) (prefix, base figure.ID) {
	for base = id; !wanted(base); {
		start := scope.FindString(string(base))
		if first, _, more := strings.Cut(string(base), "."); more && slices.ContainsFunc(o.bases, func(name string) bool { return o.Basis(name) == first }) {
			start = first + "."
		}
		if start == "" {
			return "", ""
		}
		prefix, base = prefix+figure.ID(start), base[len(start):]
	}
	return prefix, base
}
