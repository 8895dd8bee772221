package compose

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
)

// template is one parsed file.
type template struct {
	nodes   []*node
	notes   map[string]*node // footnotes by name
	figures []figure.ID      // that it defines, under any condition
}

// node is a line of a template, with the lines that it encloses.
type node struct {
	at        diag.Position
	file      *template
	directive string // without its @; empty for a line of text
	text      string
	indent    int
	body      []*node
	otherwise []*node // after @else
}

var (
	enclosing  = []string{"if", "for", "with", "within", "default", "at", "exhibit", "chart", "highlights"}
	directives = append([]string{
		"section", "appendix", "technical", "front", "include", "include?", "else", "end", "figure", "point", "signatures", "pagebreak",
		"item", "picture", "glossary",
		"column", "column?", "change", "difference", "numbered", "stub", "missing", "note", "contents",
	}, enclosing...)
	footnote = regexp.MustCompile(`^\[\^([\w.-]+)\]:\s*(.*)$`)
)

// deepest bounds how far directives and includes nest.
const deepest = 40

func parse(name, text string, problems *diag.List) *template {
	t := &template{notes: map[string]*node{}}
	var open []*node
	targets := []*[]*node{&t.nodes}
	for i, line := range strings.Split(text, "\n") {
		n := readLine(line)
		n.at, n.file = diag.Position{File: name, Line: i + 1}, t
		last := len(open) - 1
		note := footnote.FindStringSubmatch(n.text)
		switch {
		case n.directive == "" && strings.HasPrefix(n.text, "//"):
		case n.directive == "" && note != nil:
			n.text, t.notes[note[1]] = note[2], n
		case n.directive != "" && !slices.Contains(directives, n.directive):
			problems.Add(n.at, "unknown directive @"+n.directive, diag.Suggest(n.directive, directives)+` Write \@ to start a line with the sign.`)
		case n.directive == "else" && (last < 0 || open[last].directive != "if" || targets[last+1] == &open[last].otherwise):
			problems.Add(n.at, "@else has no @if", "Remove it, or add the @if.")
		case n.directive == "else":
			targets[last+1] = &open[last].otherwise
		case n.directive == "end" && last < 0:
			problems.Add(n.at, "@end has nothing to end", "Remove it.")
		case n.directive == "end":
			open, targets = open[:last], targets[:last+1]
		default:
			if n.directive == "figure" {
				t.figures = append(t.figures, figure.ID(fields(n.text)[0]))
			}
			*targets[last+1] = append(*targets[last+1], n)
			if slices.Contains(enclosing, n.directive) {
				open, targets = append(open, n), append(targets, &n.body)
			}
		}
	}
	for _, n := range open {
		problems.Add(n.at, fmt.Sprintf("@%s has no @end", n.directive), "Add @end after its last line.")
	}
	return t
}

func readLine(line string) *node {
	line = strings.ReplaceAll(line, "\t", "  ")
	text := strings.TrimSpace(line)
	n := &node{text: text, indent: len(line) - len(strings.TrimLeft(line, " "))}
	if rest, ok := strings.CutPrefix(text, "@"); ok && rest != "" {
		n.directive, rest, _ = strings.Cut(rest, " ")
		n.text = strings.TrimSpace(rest)
	}
	return n
}

// fields splits text at each | that is outside braces, and outside the quotes of a text cell.
func fields(text string) []string {
	var parts []string
	start, depth, quoted := 0, 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '{':
			depth++
		case c == '}':
			depth--
		case depth > 0:
		case c == '"':
			quoted = !quoted && strings.TrimSpace(text[start:i]) == ""
		case c == '|' && !quoted:
			parts, start = append(parts, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(parts, strings.TrimSpace(text[min(start, len(text)):]))
}
