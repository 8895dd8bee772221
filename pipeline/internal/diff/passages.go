package diff

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// What a brief comparison shows of a long formula or passage, and of a section's passages.
const (
	longestPassage = 280
	mostPassages   = 4
)

// definition is a figure's formula, or the kind of its source.
func definition(f *figurefile.Figure) string {
	switch f.Kind {
	case figure.Input:
		if f.At.File == "" {
			return "an input"
		}
		return "an input, in " + f.At.File
	case figure.Census:
		return "tabulated from the census"
	case figure.Engine:
		return "valued by the engine"
	default:
		return cmp.Or(f.Written, "a formula")
	}
}

// redefinition says how a figure's formula or source changed. Of two long sums it names the terms.
func redefinition(c *change, brief bool) string {
	old, new := definition(c.old), definition(c.new)
	if only := oneSidedTerms(c); len(old)+len(new) > longestPassage/2 && len(only.old)+len(only.new) > 0 && only.oldRest.String() == only.newRest.String() {
		var parts []string
		if len(only.new) > 0 {
			parts = append(parts, "Now also: "+shortened(termList(only.new), brief))
		}
		if len(only.old) > 0 {
			parts = append(parts, "No longer: "+shortened(termList(only.old), brief))
		}
		return strings.Join(parts, "\n")
	}
	return "Was: " + shortened(old, brief) + "\nNow: " + shortened(new, brief)
}

func shortened(text string, brief bool) string {
	if brief {
		return clipped(text, longestPassage)
	}
	return text
}

func redefinitionBullet(c *change, brief bool) *document.Paragraph {
	return bullet(c.new.Label, " ["+string(c.new.ID)+"]\n"+redefinition(c, brief))
}

// formulas shows each changed formula. Figures that only changed their kind of source are a table.
func (l layout) formulas() []document.Block {
	var formulas, sources []*change
	for _, c := range l.changes {
		switch {
		case !c.redefined() || !l.matters(c.new.ID):
		case c.old.Kind == figure.Formula || c.new.Kind == figure.Formula:
			formulas = append(formulas, c)
		default:
			sources = append(sources, c)
		}
	}
	var blocks []document.Block
	shown := formulas
	if l.room(len(formulas)) < len(formulas) {
		shown = largest(formulas, longestList, func(a, b *change) int {
			return -cmp.Compare(strings.Count(string(a.new.ID), "."), strings.Count(string(b.new.ID), "."))
		})
	}
	for _, c := range shown {
		blocks = append(blocks, redefinitionBullet(c, l.brief))
	}
	if len(shown) < len(formulas) {
		blocks = append(blocks, paragraph("Not listed: %s. For all of them: --all", diag.Counted(len(formulas)-len(shown), "further formula")))
	}
	t := l.newTable("sources", "", "Figures with another kind of source")
	for _, c := range largest(sources, l.room(len(sources)), bySize) {
		t.addWithID("", c).Cells[columnRemark].Text = string(c.old.Kind) + " to " + string(c.new.Kind)
	}
	if len(t.Rows) < len(sources) {
		t.note("The largest of %d. For all of them: --all", len(sources))
	}
	return append(blocks, t.blocks()...)
}

// wordingBlocks shows the passages under where they stand. Between two drafts it shows them all.
func (l layout) wordingBlocks() []document.Block {
	blocks, rest := l.foldRenamed()
	for len(rest) > 0 {
		n := slices.IndexFunc(rest, func(w wordingChange) bool { return w.Where != rest[0].Where })
		if n < 0 {
			n = len(rest)
		}
		blocks = append(blocks, &document.Heading{Level: 2, Text: rest[0].Where})
		shown := n
		if l.betweenYears() && n > mostPassages+1 {
			shown = mostPassages
		}
		for _, w := range rest[:shown] {
			blocks = append(blocks, l.passage(w))
		}
		if shown < n {
			blocks = append(blocks, paragraph("Not listed: %s. For all of them: --all", diag.Counted(n-shown, "further passage")))
		}
		rest = rest[n:]
	}
	return blocks
}

func (l layout) passage(w wordingChange) *document.Paragraph {
	brief := l.betweenYears()
	switch {
	case w.whole:
		return bullet("", "The whole section is "+string(w.Presence)+".")
	case w.Presence == added:
		return bullet("Added: ", shortened(w.New, brief))
	case w.Presence == removed:
		return bullet("Removed: ", shortened(w.Old, brief))
	}
	old, new := shortened(w.Old, brief), shortened(w.New, brief)
	spans := slices.Concat([]document.Span{{Text: "Was: ", Bold: true}}, l.marked(old, new), []document.Span{{Text: "\nNow: ", Bold: true}}, l.marked(new, old))
	return &document.Paragraph{Bullet: true, Spans: spans}
}

// marked sets in italics the words of text that the other version lacks.
func (l layout) marked(text, other string) []document.Span {
	own := l.loosely(strings.Fields(text)...)
	kept := map[int]bool{}
	for _, same := range common(own, l.loosely(strings.Fields(other)...)) {
		kept[same[0]] = true
	}
	var spans []document.Span
	for i, word := range own {
		if i < len(own)-1 {
			word.text += " "
		}
		if last := len(spans) - 1; last >= 0 && spans[last].Italic != kept[i] {
			spans[last].Text += word.text
		} else {
			spans = append(spans, document.Span{Text: word.text, Italic: !kept[i]})
		}
	}
	return spans
}
