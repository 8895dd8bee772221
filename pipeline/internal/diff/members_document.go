package diff

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
)

func (m *memberChanges) count() int {
	if m == nil {
		return 0
	}
	return len(m.list)
}

func (l layout) memberBlocks() []document.Block {
	m := l.members
	if m == nil {
		return nil
	}
	changed := len(m.list)+len(m.hidden) > 0
	if !changed && l.earlier.count() == 0 {
		return []document.Block{paragraph("No member was added, removed or changed.")}
	}
	blocks := []document.Block{paragraph("This part names members: keep it as you keep the census. %s", l.memberRemarks())}
	if changed {
		blocks = slices.Concat(blocks, []document.Block{l.memberTotals()}, m.byField(), l.memberList(m, "member_list", "Member by member"))
	}
	if l.earlier.count() > 0 {
		blocks = append(blocks, paragraph("The last valuation's census differs. The gain or loss and the reconciliation of members start from it. Its members' effects are not measured."))
		blocks = append(blocks, l.memberList(l.earlier, "earlier_member_list", "Changes in the last valuation's census")...)
	}
	return blocks
}

func (l layout) memberRemarks() string {
	var text string
	switch m := l.members; {
	case len(m.list)+len(m.hidden) == 0:
		return "This year's census has not changed."
	case !m.valued:
		return "No effects are shown, since the engine does not value the members of both folders."
	case m.revalued:
		text = "Each effect is on the new assumptions and provisions."
	case l.sameDate():
		text = "The old census cannot be valued on the new settings, so each effect includes any change in them."
	default:
		text = "Each effect is the whole change in the member's liability, with the time that has passed and any change in assumptions or provisions."
	}
	if l.old.Liabilities == plan.Imported || l.new.Liabilities == plan.Imported {
		return text + " The liabilities are the engine's, and not the imported ones."
	}
	return text + " The members' liabilities are the engine's, before any rule."
}

// reported is the report's accrued liability where the engine gave it, and the most that rounding its parts can have moved it.
func reported(side Side) (liability, rounding decimal.Decimal, ok bool) {
	total := side.Figure("liability.total")
	if total == nil || total.NA || side.Liabilities != plan.Engine {
		return liability, rounding, false
	}
	parts := map[figure.ID]bool{}
	side.gather(total.ID, parts)
	return total.Value.Round(0), decimal.NewFromInt(int64(len(parts))), true
}

// memberTotals runs from the old report's liability to the new one's, or else between the engine's totals.
// The members who did not change take its rounding.
func (l layout) memberTotals() *document.Exhibit {
	m := l.members
	old, oldRounding, oldOK := reported(l.old)
	new, newRounding, newOK := reported(l.new)
	whose := ""
	if !oldOK || !newOK {
		old, new, whose = m.old.Decimal(), m.new.Decimal(), ", by the engine"
	}
	e := &document.Exhibit{ID: "member_totals", Title: "Members added, removed and changed", Columns: []document.Column{{Heading: "Members"}, {Heading: "Accrued liability"}}}
	left := new.Round(0)
	add := func(label string, count document.Cell, amount decimal.Decimal) {
		row := document.Row{Label: label, Cells: []document.Cell{count, {}}}
		if amount = amount.Round(0); m.valued {
			row.Cells[1], left = dollarCell(amount), left.Sub(amount)
		}
		e.Rows = append(e.Rows, row)
	}
	if m.valued {
		add("Old"+whose, document.Cell{}, old)
	}
	if m.onNewSettings != m.old {
		add("Changes in the settings", document.Cell{}, (m.onNewSettings - m.old).Decimal())
	}
	rest := m.new - m.onNewSettings
	for _, p := range []presence{added, removed, onBoth} {
		count, effect := 0, census.Cents(0)
		for _, member := range slices.Concat(m.list, m.hidden) {
			if member.presence == p {
				count, effect = count+1, effect+member.effect()
			}
		}
		add(english.Capital(string(p)), countCell(count), effect.Decimal())
		rest -= effect
	}
	if adjustments := new.Sub(old).Sub((m.new - m.old).Decimal()); m.valued && adjustments.Abs().GreaterThan(oldRounding.Add(newRounding)) {
		add("Rules and other adjustments", document.Cell{}, adjustments)
	}
	if m.valued && !left.IsZero() {
		add(map[bool]string{true: "Rounding", false: "Members whose records did not change"}[rest == 0], document.Cell{}, left)
	}
	if m.valued {
		e.Rows = append(e.Rows, document.Row{Style: document.Total, Label: "New" + whose, Cells: []document.Cell{{}, dollarCell(new)}})
	}
	return e.Tidy()
}

func (m *memberChanges) byField() []document.Block {
	counts := map[string]int{}
	var names []string
	for _, member := range slices.Concat(m.list, m.hidden) {
		for _, f := range member.fields {
			if member.presence != onBoth {
				break
			}
			if counts[f.Name]++; counts[f.Name] == 1 {
				names = append(names, f.Name)
			}
		}
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	t := &changeTable{document.Exhibit{ID: "member_fields", Title: "Changes by field", Stub: "Field", Columns: []document.Column{{Heading: "Members"}}}}
	for _, name := range names {
		t.Rows = append(t.Rows, document.Row{Label: name, Cells: []document.Cell{countCell(counts[name])}})
	}
	return t.blocks()
}

func (l layout) memberList(m *memberChanges, id, title string) []document.Block {
	t := &changeTable{document.Exhibit{ID: id, Title: title, Stub: "Member"}}
	for _, heading := range []string{"Status", "Field", "Old", "New", "Effect", "Row"} {
		t.Columns = append(t.Columns, document.Column{Heading: heading})
	}
	shown := m.list
	if l.brief && len(shown) > 2*longestList {
		shown = shown[:longestList]
		t.note("The first of %s. For all of them: --all", diag.Counted(len(m.list), "member"))
	}
	if m.valued {
		t.Title += ", the largest effect first"
	}
	if len(m.hidden) > 0 {
		t.note("The threshold hides %s with a smaller effect.", diag.Counted(len(m.hidden), "member"))
	}
	for _, member := range shown {
		first := len(t.Rows)
		for _, f := range member.fields {
			t.Rows = append(t.Rows, document.Row{Cells: []document.Cell{{}, words(f.Name), words(cmp.Or(f.Old, "blank")), words(cmp.Or(f.New, "blank")), {}, {}}})
		}
		if member.fields == nil {
			t.Rows = append(t.Rows, document.Row{Cells: []document.Cell{{}, words(fmt.Sprintf("(%s)", member.presence)), {}, {}, {}, {}}})
		}
		row := &t.Rows[first]
		if row.Label, row.Cells[0], row.Cells[5] = member.id, words(member.status), words(member.at); m.valued {
			row.Cells[4] = dollarCell(member.effect().Decimal())
		}
	}
	return t.blocks()
}
