package compose

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// gap is a cross-reference to a part that the report does not print.
type gap struct {
	node      *node
	target    string
	elsewhere string // where else a reader can find it; empty if nowhere
}

func (p *prose) addGap(g gap) {
	if p.gaps == nil {
		p.gaps = map[int]gap{}
	}
	p.gaps[len(p.Spans)] = g
	p.add(document.Span{Text: g.target, Link: g.target})
}

// These stand for whole spans in the outline of a paragraph.
const (
	gapSign   = "\uFFF9"
	markSign  = "\uFFFA"
	valueSign = "\uFFFB"
)

var (
	// aside is a reference that its sentence can do without.
	aside = regexp.MustCompile(` ?\((?:[Ss]ee |in )?` + gapSign + `\)|, (?:as|which) (?:` + gapSign + `(?: \pL+){1,2}|(?:\pL+ ){1,3}in ` + gapSign + `)(?:,|([.;:]))`)
	// signpost opens a sentence whose purpose is to point.
	signpost     = regexp.MustCompile(`^\s*(?:See (?:also )?)?` + gapSign)
	continuation = regexp.MustCompile(`^\s*Its? `)
	sentenceEnd  = regexp.MustCompile(`[.?!]["”’)]*` + markSign + `*\s+([\p{Lu}\d"“(` + gapSign + valueSign + `])`)
	abbreviation = regexp.MustCompile(`(?:^|[\s.(])(?:\pL|St|Mr|Ms|Mrs|Dr|Nos?|Sec|Art|Ch|Stat|Inc|Co|vs)$`)
)

// outline is prose as one string, from which parts are cut.
type outline struct {
	text  string
	spans []int // that each byte belongs to
	cut   []bool
}

func outlineOf(p *prose) *outline {
	o := &outline{}
	for i, span := range p.Spans {
		text := strings.NewReplacer(gapSign, "???", markSign, "???", valueSign, "???").Replace(span.Text)
		switch _, isGap := p.gaps[i]; {
		case isGap:
			text = gapSign
		case span.Mark:
			text = markSign
		case !isWords(span):
			text = valueSign
		}
		o.text, o.spans = o.text+text, append(o.spans, slices.Repeat([]int{i}, len(text))...)
	}
	o.cut = make([]bool, len(o.text))
	return o
}

func isWords(span document.Span) bool {
	return !span.Mark && span.Figure == "" && span.Link == "" && span.URL == ""
}

func (o *outline) remove(from, to int) {
	for i := from; i < to; i++ {
		o.cut[i] = true
	}
}

// sentences gives where each starts and ends, with the space after it.
func (o *outline) sentences() (bounds [][2]int) {
	from := 0
	for _, end := range sentenceEnd.FindAllStringSubmatchIndex(o.text, -1) {
		if !abbreviation.MatchString(o.text[from:end[0]]) {
			bounds, from = append(bounds, [2]int{from, end[2]}), end[2]
		}
	}
	return append(bounds, [2]int{from, len(o.text)})
}

// mend makes prose read well without the parts that it referred to. An aside or a signpost goes.
// Any other sentence says something of its own, so it stays if it can point elsewhere.
func (c *composer) mend(p *prose) {
	if len(p.gaps) == 0 {
		return
	}
	o := outlineOf(p)
	for _, found := range aside.FindAllStringSubmatchIndex(o.text, -1) {
		if stop := found[2]; stop >= 0 {
			found[1] = stop
		}
		o.remove(found[0], found[1])
	}
	dropped := false
	for _, bounds := range o.sentences() {
		sentence := o.text[bounds[0]:bounds[1]]
		dropped = signpost.MatchString(sentence) || dropped && continuation.MatchString(sentence)
		for i := bounds[0]; i < bounds[1] && !dropped; i++ {
			if g, isGap := p.gaps[o.spans[i]]; isGap && !o.cut[i] && g.elsewhere == "" {
				dropped = true
				c.b.Warn(g.node.at, "a sentence is left out, since it refers to "+g.target+", which this report does not have",
					"If that is meant, put the sentence between @if report.has."+g.target+" and @end. To keep it, restore the section and name it in omit, under [report].")
			}
		}
		if dropped {
			o.remove(bounds[0], bounds[1])
		}
	}
	p.Spans, p.gaps = o.remains(p), nil
	p.dropUncitedNotes()
}

// remains gives the spans without what was cut.
func (o *outline) remains(p *prose) (spans []document.Span) {
	for i, span := range p.Spans {
		start := slices.Index(o.spans, i)
		if g, isGap := p.gaps[i]; isGap {
			span.Text, span.Link = g.elsewhere, ""
		}
		if isWords(p.Spans[i]) {
			var kept []byte
			for j := range len(span.Text) {
				if !o.cut[start+j] {
					kept = append(kept, span.Text[j])
				}
			}
			span.Text = string(kept)
		} else if o.cut[start] {
			continue
		}
		if span.Text != "" {
			spans = append(spans, span)
		}
	}
	for last := len(spans) - 1; last >= 0 && isWords(spans[last]); last-- {
		if spans[last].Text = strings.TrimRight(spans[last].Text, " \n"); spans[last].Text != "" {
			break
		}
		spans = spans[:last]
	}
	return spans
}

// dropUncitedNotes renumbers a paragraph's notes. Those of an exhibit are shared among its lines, and stay.
func (p *prose) dropUncitedNotes() {
	if !p.ownsNotes {
		return
	}
	all := p.notes.notes
	p.notes.notes = nil
	for i, span := range p.Spans {
		if span.Mark {
			number, _ := strconv.Atoi(span.Text) // mark wrote it
			p.Spans[i].Text = p.notes.mark(all[number-p.notes.before-1])
		}
	}
}

// withoutEmptied drops the paragraphs and notes that mending has emptied, and what led into a list of them.
func withoutEmptied(blocks []document.Block) (kept []document.Block) {
	isItem := func(block document.Block) bool {
		p, ok := block.(*document.Paragraph)
		return ok && (p.Bullet || p.Number > 0)
	}
	emptyOrphans(blocks)
	for i, block := range blocks {
		if exhibit, _ := exhibitOf(block); exhibit != nil {
			exhibit.Notes = slices.DeleteFunc(exhibit.Notes, func(note document.Note) bool { return note.Text == "" })
		}
		if p, ok := block.(*document.Paragraph); !ok || len(p.Spans) > 0 {
			kept = append(kept, block)
		} else if endsList := isItem(p) && (i+1 == len(blocks) || !isItem(blocks[i+1])); endsList && len(kept) > 0 {
			if lead, ok := kept[len(kept)-1].(*document.Paragraph); ok && !isItem(lead) && strings.HasSuffix(lead.Text(), ":") {
				kept = kept[:len(kept)-1]
			}
		}
	}
	return kept
}

// emptyOrphans empties the bullets under an emptied item, which would seem to belong to the item before.
func emptyOrphans(blocks []document.Block) {
	orphaned := false
	for _, block := range blocks {
		p, ok := block.(*document.Paragraph)
		if !ok || !p.Inner {
			orphaned = ok && p.Number > 0 && len(p.Spans) == 0
		} else if orphaned {
			p.Spans = nil
		}
	}
}
