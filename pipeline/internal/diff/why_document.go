package diff

import (
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// Verdict states the change in a sentence.
func (a *Attribution) Verdict() string {
	pair := a.pair(a.root.id)
	text := func(value decimal.Decimal) string {
		if pair.new.Unit != figure.Dollars {
			return pair.format().Text(value)
		}
		return "$" + pair.format().Text(value)
	}
	if a.root.amount.IsZero() {
		return fmt.Sprintf("%s [%s] is %s in both reports.", pair.new.Label, a.root.id, text(pair.new.Value))
	}
	return fmt.Sprintf("%s [%s] went from %s to %s.", pair.new.Label, a.root.id, text(pair.old.Value), text(pair.new.Value))
}

// Document sets the attribution out. Unless it is full, the smallest parts of a long list share a line.
func (a *Attribution) Document(full bool) *document.Document {
	d := newDocument(a.old, a.new, "Change in "+string(a.root.id))
	blocks := []document.Block{paragraph("%s", a.Verdict())}
	if a.bridge != nil {
		blocks = append(blocks, a.bridge.table(a.old, a.new))
		for _, note := range a.bridge.notes {
			blocks = append(blocks, paragraph("%s", note))
		}
	}
	if a.noBridge != nil {
		blocks = append(blocks, paragraph("There is no bridge by cause between these valuations, since %v. What follows is the arithmetic of the formula: its operands are not causes.", a.noBridge))
	}
	if a.bridge == nil || full {
		blocks = append(blocks, a.operandBlocks(full)...)
	}
	d.Sections = []document.Section{{ID: "why", Title: "Why it changed", Blocks: blocks}}
	return d
}

func (a *Attribution) operandBlocks(full bool) []document.Block {
	var blocks []document.Block
	switch pair := a.pair(a.root.id); {
	case len(a.root.parts) > 0:
		blocks = append(blocks, a.treeTable(full), a.sourceTable(full))
	case pair.old.Kind == figure.Formula && pair.new.Kind == figure.Formula && pair.moved():
		blocks = append(blocks, paragraph("Its change cannot be split: the formula cannot be worked out on a mixture of old and new values."))
	case pair.new.Kind != figure.Formula || pair.old.Kind != figure.Formula:
		blocks = append(blocks, paragraph("It has no operands to split a change among.\nOld: %s\nNew: %s", source(pair.old.Figure), source(pair.new.Figure)))
	}
	if len(a.redefined) > 0 {
		blocks = append(blocks, &document.Heading{Level: 1, Text: "Where the formulas differ"})
	}
	for _, pair := range a.redefined {
		blocks = append(blocks, redefinitionBullet(pair, !full))
	}
	return blocks
}

func source(f *figure.Figure) string {
	if f.Formula != nil {
		return f.Formula.String()
	}
	return strings.TrimSuffix(string(f.Kind)+", "+f.Source(), ", ")
}

func (a *Attribution) newTable(id, title string) *changeTable {
	t := newChangeTable(id, "", title, "Old", "New")
	t.Columns[columnChange].Heading = "Effect"
	return t
}

func (a *Attribution) treeTable(full bool) *document.Exhibit {
	t := a.newTable("by_operand", "By operand")
	a.addParts(t, a.root.parts, 0, full)
	a.addTotal(t)
	t.note("Each line's effect is the sum of those indented under it. Operands take their new values one at a time, from left to right, so where they multiply, the later one takes the joint effect.")
	return t.Tidy()
}

func (a *Attribution) sourceTable(full bool) *document.Exhibit {
	t := a.newTable("by_source", "By source, at the foot of the tree")
	a.addParts(t, a.bySource, 0, full)
	a.addTotal(t)
	return t.Tidy()
}

func (a *Attribution) addTotal(t *changeTable) {
	row := a.addPart(t, a.root)
	row.Style = document.Total
}

// mostParts is the most lines that one part is shown with, before the rest share one.
const mostParts = 15

func (a *Attribution) addParts(t *changeTable, parts []part, level int, full bool) {
	shown := parts
	if !full && len(parts) > mostParts+1 {
		shown = largest(parts, mostParts, func(x, y part) int { return x.amount.Abs().Cmp(y.amount.Abs()) })
	}
	for _, p := range shown {
		if a.format.Printed(p.amount).IsZero() {
			continue
		}
		a.addPart(t, p).Level = level
		a.addParts(t, p.parts, level+1, full)
	}
	if len(shown) < len(parts) {
		row := t.add(diag.Counted(len(parts)-len(shown), "smaller part"), nil)
		row.Level, row.Cells[columnChange] = level, amountCell(total(parts).Sub(total(shown)), a.format)
	}
}

func total(parts []part) decimal.Decimal {
	var sum decimal.Decimal
	for _, p := range parts {
		sum = sum.Add(p.amount)
	}
	return sum
}

func (a *Attribution) addPart(t *changeTable, p part) *document.Row {
	var row *document.Row
	switch pair := a.pair(p.id); p.cause {
	case byRounding:
		row = t.add("Rounding", nil)
	case byFormula:
		row = t.add("Changed formula: "+pair.new.Label, nil)
		row.Cells[columnID].Text = string(p.id)
	case byAddition:
		row = t.addWithID("", &change{new: pair.new})
	case byRemoval:
		row = t.addWithID("", &change{old: pair.old})
	case byOperand:
		if row = t.addWithID("", pair); pair.old.Kind != pair.new.Kind {
			row.Cells[columnRemark].Text = string(pair.old.Kind) + " to " + string(pair.new.Kind)
		}
	}
	row.Cells[columnChange], row.Cells[columnPercent] = amountCell(p.amount, a.format), document.Cell{}
	return row
}
