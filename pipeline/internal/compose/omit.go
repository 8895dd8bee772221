package compose

import (
	"fmt"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// An omitted section is composed like any other, so that it still defines its figures and reaches the workbook.

// Omission names a section to leave out.
type Omission struct {
	ID string
	At diag.Position
}

// omits notes a section, and reports whether it is left out. In a cost group it answers to the
// plan's id as well as its own.
func (c *composer) omits(own, general string) bool {
	for _, id := range []string{general, own} {
		if !slices.Contains(c.started, id) {
			c.started = append(c.started, id)
		}
	}
	return slices.ContainsFunc(c.omit, func(o Omission) bool { return o.ID == own || o.ID == general })
}

func (c *composer) checkOmissions() {
	choices := slices.DeleteFunc(slices.Clone(c.started), func(id string) bool {
		return strings.HasPrefix(id, figure.GroupsName+"_") && !strings.HasSuffix(id, "_group")
	})
	for _, o := range c.omit {
		switch {
		case slices.Contains(c.started, o.ID):
		case !c.declares(sectionPart, o.ID):
			remedy := "Choose from: " + strings.Join(choices, ", ") + "."
			if meant, near := diag.Misspelt(o.ID, choices); near {
				remedy = "Did you mean " + meant + "? " + remedy
			}
			c.problems.Add(o.At, fmt.Sprintf("%q is not the id of a section", o.ID), remedy)
		case !diag.InFirm(o.At):
			c.b.Warn(o.At, "this report has no section "+o.ID+" to leave out", "Remove it from omit. The sections are: "+strings.Join(choices, ", ")+".")
		}
	}
}

// omittedParts holds the id of each omitted section, and of every exhibit in one.
func omittedParts(sections []document.Section) map[string]bool {
	parts := map[string]bool{}
	for i, section := range sections {
		if section.Omitted {
			parts[section.ID] = true
			for _, exhibit := range (&document.Document{Sections: sections[i : i+1]}).Exhibits() {
				parts[exhibit.ID] = true
			}
		}
	}
	return parts
}

// hasPrefix starts a condition that asks whether the report prints a section or an exhibit.
const hasPrefix = "report.has."

// prints answers that condition. Until the first pass is over, everything is taken to be there.
func (c *composer) prints(n *node, id string) bool {
	if !c.linking {
		return true
	}
	target := c.resolve(id)
	if c.names[target] == "" && c.b.group == "" {
		if own := c.groupsParts(id); own != nil {
			return !slices.ContainsFunc(own, func(part string) bool { return c.omitted[part] })
		}
	}
	if c.names[target] == "" && !c.declares(sectionPart, id) && !c.declares(exhibitPart, id) {
		c.b.Warn(n.at, "no template has a section or exhibit "+id+", so what depends on it is always left out", diag.Suggest(id, slices.Collect(maps.Keys(c.names))))
	}
	return c.names[target] != "" && !c.omitted[target] || c.names[target] == "" && c.planPrints[id]
}

// groupsParts lists the parts that the cost groups have in place of the plan's.
func (c *composer) groupsParts(id string) (parts []string) {
	for _, group := range c.b.List("cost_groups") {
		if own := partID(group.ID) + "_" + id; c.names[own] != "" {
			parts = append(parts, own)
		}
	}
	return parts
}

// addAllReferences keeps the report's own exhibits from citing the lines of omitted ones.
func addAllReferences(sections []document.Section, graph *figure.Graph) {
	addReferences(sections, graph)
	printed := (&document.Document{Sections: sections}).WithoutOmitted()
	if len(printed.Sections) == len(sections) {
		return
	}
	for _, exhibit := range printed.Exhibits() {
		for i := range exhibit.Rows {
			exhibit.Rows[i].Reference = ""
		}
	}
	addReferences(printed.Sections, graph)
}

// partKind is what a directive gives a name to.
type partKind uint8

const (
	sectionPart partKind = iota
	exhibitPart
	pointPart
)

type part struct {
	kind partKind
	id   string
}

var (
	declaration = regexp.MustCompile(`^\s*@(section|appendix|technical|front|exhibit|chart|point|default) +([\w.]+)\s*(\||$)`)
	inclusion   = regexp.MustCompile(`(?m)^\s*@include\?? +([\w-]+)`)
	partKinds   = map[string]partKind{"exhibit": exhibitPart, "chart": exhibitPart, "point": pointPart, "default": pointPart}
)

// declares reports whether a built-in template, or one that has been read, names a part under any
// condition. That tells a part which this plan lacks from a misspelling.
func (c *composer) declares(kind partKind, id string) bool {
	if c.declared == nil {
		c.declared = map[part]bool{}
		if c.standard != nil {
			_ = fs.WalkDir(c.standard, ".", func(name string, _ fs.DirEntry, _ error) error { // they are embedded
				text, _ := fs.ReadFile(c.standard, name)
				c.noteDeclarations(string(text))
				return nil
			})
		}
	}
	for _, text := range c.ownTexts {
		c.noteDeclarations(text)
	}
	c.ownTexts = nil
	return c.declared[part{kind, id}]
}

func (c *composer) noteDeclarations(text string) {
	for line := range strings.Lines(text) {
		if found := declaration.FindStringSubmatch(line); found != nil {
			c.declared[part{partKinds[found[1]], found[2]}] = true
		}
	}
}

// noteOwn records a template of the user's. One that replaces a built-in template may have dropped
// what the others refer to.
func (c *composer) noteOwn(name, file, text string) {
	if strings.HasPrefix(file, BuiltIn) {
		return
	}
	c.ownTexts = append(c.ownTexts, text)
	if c.standard != nil {
		standard, err := fs.ReadFile(c.standard, name+path.Ext(file))
		c.abridged = c.abridged || err == nil
		c.lacksInclude = c.lacksInclude || slices.ContainsFunc(inclusion.FindAllStringSubmatch(string(standard), -1), func(include []string) bool {
			return !slices.ContainsFunc(inclusion.FindAllStringSubmatch(text, -1), func(own []string) bool { return own[1] == include[1] })
		})
	}
}
