// Package compose turns figures and templates into a document. docs/templates.md describes the
// language.
package compose

import (
	"cmp"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/taken"
)

// Source finds a template by name, and says which file it is. Its error is fs.ErrNotExist when
// there is none.
type Source func(name string) (file, text string, err error)

// Templates is where a report's templates come from.
type Templates struct {
	Find Source
	// Root names the first template. By default it is ReportRoot.
	Root string
	// Owns, if set, reports whether a point is this document's. An addition at another's draws no warning.
	Owns func(point string) bool
	// Additions names the templates that add to the others, in the order that they do.
	Additions []string
	// Standard holds the built-in templates. It may be nil.
	Standard fs.FS
	// Omit names the sections to leave out.
	Omit []Omission
	// Picture reads the file that a @picture names.
	Picture func(name string) ([]byte, error)
	// Mention, if set, is told each id that a template of the user's names.
	Mention func(figure.ID)
	// Own holds the names of the folder's own that are now also built in. It may be nil.
	Own *taken.Own
	// Separate, if set, is given the sections of each cost group that has a report of its own.
	Separate func(group figure.Item, sections []document.Section)
}

// BuiltIn starts the file name of a template that is not the user's own.
const BuiltIn = "built-in "

// ReportRoot is the first template of the valuation report.
const ReportRoot = "report"

// Report composes the root template. It returns the sections, and the graph with the
// figures that the templates define.
func Report(g *figure.Graph, templates Templates, signers []document.Signer) ([]document.Section, *figure.Graph, error) {
	c := &composer{
		b: book{Builder: g.Extend()}, source: templates.Find, mention: templates.Mention, signers: signers,
		standard: templates.Standard, omit: templates.Omit, findPicture: templates.Picture, own: templates.Own, ownParts: map[string]bool{},
		templates: map[string]*template{}, places: map[string]diag.Position{}, defined: map[figure.ID]string{}, points: map[string]bool{}, aliases: map[string]string{},
	}
	c.b.Transient("change", "difference")
	c.loadAdditions(templates.Additions)
	c.root = cmp.Or(templates.Root, ReportRoot)
	sections, whole := c.document(c.root), c.b
	var separate [][]document.Section
	c.planOmits, c.planPrints = c.omitted, map[string]bool{}
	for id := range c.names {
		c.planPrints[id] = !c.omitted[id]
	}
	if detail, _ := c.b.Word("cost_groups.detail"); detail == "separate" && c.root == ReportRoot && templates.Separate != nil {
		for _, group := range whole.List("cost_groups") {
			if c.b, _ = c.groupBook(group.ID); c.problems == nil {
				separate = append(separate, c.document("cost_group_report"))
			}
		}
		c.b = whole
	}
	c.warnOfUnusedAdditions(templates.Owns)
	c.reportImpossible()
	if c.problems == nil {
		c.checkOmissions()
	}
	graph, err := c.b.Graph()
	c.problems.Merge(err)
	if err := c.problems.Err(); err != nil {
		return nil, nil, err
	}
	addAllReferences(sections, graph)
	for i, own := range separate {
		addAllReferences(own, graph)
		templates.Separate(graph.List("cost_groups")[i], own)
	}
	return sections, graph, nil
}

// document composes one template. A reference may point forward, so a first pass finds what each part is called.
// What is then said of other parts can empty a section, so passes go on until the names hold still.
func (c *composer) document(template string) []document.Section {
	const mostPasses = 5
	c.names, c.omitted, c.linking = nil, nil, false
	clear(c.aliases)
	for range mostPasses {
		c.sections, c.steps = nil, 0
		clear(c.places)
		renamed := len(c.ownParts)
		c.include(&node{text: template}, scope{}, c.flow)
		if c.b.group == "" {
			c.addAt(c.root+endPoint, scope{}, c.flow)
		}
		if c.root == ReportRoot {
			c.include(formulas, scope{}, c.flow)
		}
		c.endParagraph()
		if len(c.ownParts) > renamed && c.problems == nil {
			c.linking = false
			continue
		}
		c.setAsideIdleCharts()
		before := c.names
		c.names = label(technicalLast(c.finishedSections()))
		c.omitted = omittedParts(c.sections)
		if c.problems != nil || c.linking && maps.Equal(before, c.names) {
			break
		}
		c.linking = true
	}
	return c.sections
}

// formulas follows every report, so that a folder's own list of sections need not name it.
var formulas = &node{directive: "include?", text: "formulas"}

type composer struct {
	b         book
	root      string
	nested    *nesting
	aliases   map[string]string // of each section that is a heading, the section that holds it
	source    Source
	mention   func(figure.ID)
	doubted   []doubt
	signers   []document.Signer
	templates map[string]*template
	defined   map[figure.ID]string // the formula of each figure that a template has defined
	additions []*node              // each @at
	points    map[string]bool      // that the report has passed
	problems  diag.List

	findPicture  func(name string) ([]byte, error)
	standard     fs.FS
	declared     map[part]bool
	ownTexts     []string // of the user's templates, until declared holds their parts
	abridged     bool     // a template of the user's replaces a built-in one
	lacksInclude bool     // and drops one of its includes

	own      *taken.Own
	ownParts map[string]bool // the ids that both a part of the user's and a built-in one have

	omit    []Omission
	started []string        // the id of every section
	omitted map[string]bool // the parts that only the workbook has
	// planPrints and planOmits are the parts of the plan's report, while a cost group's own is composed.
	planPrints, planOmits map[string]bool

	sections  []document.Section
	current   int                      // the section that takes the next block
	places    map[string]diag.Position // of each section, exhibit and chart
	cited     map[string]bool          // the ids that references name
	paragraph *prose
	noteCount int // in this section's prose
	names     map[string]string
	linking   bool // names is complete
	steps     int
	lines     int // handled so far
}

// mostSteps, in characters of the lines followed, stops templates whose loops or includes multiply
// beyond any real report.
const mostSteps = 20_000_000

// scope is the loop variables in force, and how deeply directives are nested.
type scope struct {
	variables map[string]figure.Item
	depth     int
}

func (s scope) with(name string, item figure.Item) scope {
	variables := map[string]figure.Item{}
	maps.Copy(variables, s.variables)
	variables[name] = item
	s.variables = variables
	return s
}

// handler takes each line that is left when the control directives have been followed.
type handler func(*node, scope)

func (c *composer) run(nodes []*node, s scope, handle handler) {
	s.depth++
	for _, n := range nodes {
		if c.steps > mostSteps {
			return
		}
		if c.steps += 1 + len(n.text); c.steps > mostSteps || s.depth > deepest {
			c.problems.Add(n.at, "the templates repeat or nest without end", "Check for a template that includes itself, or loops inside many loops.")
			c.steps = mostSteps + 1
			return
		}
		switch n.directive {
		case "if":
			if c.holds(n, s) {
				c.run(n.body, s, handle)
			} else {
				c.run(n.otherwise, s, handle)
			}
		case "for":
			c.repeat(n, s, handle)
		case "with":
			c.with(n, s, handle)
		case "within":
			c.within(n, s, handle)
		case "include", "include?":
			c.include(n, s, handle)
		case "figure":
			c.defineFigure(n, s)
		case "point", "default":
			if !c.addAt(n.text, s, handle) {
				c.run(n.body, s, handle)
			}
		case "at":
			c.problems.Add(n.at, "@at stands outside an addition, or inside another directive", "Move it to the top level of a file in templates/additions/.")
		default:
			if n.directive != "" || n.text != "" {
				c.lines++
			}
			handle(n, s)
		}
	}
}

var (
	forClause  = regexp.MustCompile(`^([a-z]\w*)\s+in\s+(\S+)$`)
	withClause = regexp.MustCompile(`^([a-z]\w*)\s*=\s*(\S*)$`)
)

func (c *composer) repeat(n *node, s scope, handle handler) {
	clause := forClause.FindStringSubmatch(n.text)
	if clause == nil {
		c.problems.Add(n.at, "@for is not understood", "Write: @for x in LIST")
		return
	}
	list := c.figureID(n, s, clause[2])
	c.ask(n, list)
	for _, item := range c.b.List(list) {
		c.run(n.body, s.with(clause[1], item), handle)
	}
}

func (c *composer) with(n *node, s scope, handle handler) {
	parts := append(fields(n.text), "")
	clause := withClause.FindStringSubmatch(parts[0])
	if clause == nil {
		c.problems.Add(n.at, "@with is not understood", "Write: @with x = ID | Label")
		return
	}
	c.run(n.body, s.with(clause[1], figure.Item{ID: c.id(n, s, clause[2]), Label: c.plain(n, s, parts[1])}), handle)
}

var units = []figure.Unit{figure.Dollars, figure.Count, figure.Percent, figure.Number, figure.Years, figure.Year}

func (c *composer) defineFigure(n *node, s scope) {
	parts := fields(n.text)
	if len(parts) != 4 {
		c.problems.Add(n.at, "@figure needs four fields", "Write: @figure ID | UNIT | Label | FORMULA")
		return
	}
	unit := figure.Unit(parts[1])
	if !slices.Contains(units, unit) {
		c.problems.Add(n.at, "unknown unit "+parts[1], diag.Suggest(unit, units))
		return
	}
	label := c.plain(n, s, parts[2])
	if c.b.group != "" {
		label = figure.GroupLabel(c.b.title, label)
	}
	id := c.id(n, s, parts[0])
	if n.isFolders() && strings.Contains(parts[0], "$") { // reading the folder found the others
		c.own.AddFigure(n.at, id)
	}
	c.define(n.at, c.b.whole(c.meant(n, id)), label, unit, c.b.inWholeIDs(c.formula(n, s, parts[3])))
}

// define adds a figure. Defining it again by the same formula does nothing, so that two exhibits
// can show one change.
func (c *composer) define(at diag.Position, id figure.ID, label string, unit figure.Unit, formula string) *figure.Definition {
	if known, ok := c.defined[id]; ok && known == formula {
		return nil
	}
	c.defined[id] = formula
	d := c.b.Year(0).FormulaAt(at, id, label, unit, formula)
	if unit == figure.Dollars {
		d.WholeDollars()
	}
	return d
}
