// Package taken keeps a folder's own figures, templates and bases apart from the built-in ones that a
// later format has given the same names.
package taken

import (
	"embed"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
)

// NewestFormat is the format of valuation folder that this program writes, and the newest that it reads.
const NewestFormat = 2

//go:embed format*.txt
var lists embed.FS

// Names are those that some formats took.
type Names struct {
	Bases, Templates []string
	ids              []string // patterns, with slashes for dots
}

// Since lists the names that a folder of that format was free to use, and that are now built in.
func Since(format int) Names {
	var names Names
	for later := format + 1; later <= NewestFormat; later++ {
		text, _ := lists.ReadFile(fmt.Sprintf("format%d.txt", later)) // each format has its list
		for line := range strings.Lines(string(text)) {
			line, _, _ = strings.Cut(line, "#")
			switch stem, rest, shared := strings.Cut(line, ":"); {
			case !shared:
				names.addIDs("", line)
			case stem == "basis":
				names.Bases = append(names.Bases, strings.Fields(rest)...)
			case stem == "template":
				names.Templates = append(names.Templates, strings.Fields(rest)...)
			default:
				names.addIDs(stem+".", rest)
			}
		}
	}
	return names
}

func (n *Names) addIDs(stem, endings string) {
	for ending := range strings.FieldsSeq(endings) {
		n.ids = append(n.ids, strings.ReplaceAll(stem+ending, ".", "/"))
	}
}

// HasID reports whether an id, without the prefix of a year or a basis, is among them.
func (n Names) HasID(id figure.ID) bool {
	segments := strings.Split(string(id), ".")
	whole := path.Join(segments...)
	return slices.ContainsFunc(n.ids, func(pattern string) bool {
		name := whole
		if stem, open := strings.CutSuffix(pattern, "/**"); open {
			length := strings.Count(stem, "/") + 1
			if len(segments) <= length {
				return false
			}
			pattern, name = stem, path.Join(segments[:length]...)
		}
		matched, _ := path.Match(pattern, name) // the patterns are valid
		return matched
	})
}
