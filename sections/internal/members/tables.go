package members

import (
	"fmt"
	"slices"
	"sync"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// tabulated is a tabulation being turned into figures. Their ids are
// census.table.NAME.PANEL.ROW.COLUMN.MEASURE, without the parts that the table lacks. The row of
// totals is called total, and a row's own totals have no column.
type tabulated struct {
	*plan.Tabulation
	table                  *census.Table
	s                      *ledger.Valuation
	id                     figure.ID
	panels, rows, columns  []figure.Item
	show, margin, averages []measure
}

// counting gives a table, once it has been counted.
type counting func() (*census.Table, []plan.Problem)

// count starts on a table beside the caller, since each is a pass over the members.
func count(roll *census.Roll, t *plan.Tabulation) counting {
	result := sync.OnceValues(func() (*census.Table, []plan.Problem) { return roll.Tabulate(t) })
	go result()
	return result
}

func tabulation(e *ledger.Entity, roll *census.Roll, declared *plan.Tabulation, result counting, summary statusTotals, has standings) {
	t := &tabulated{Tabulation: declared, s: e.Now, id: "census.table." + figure.Key(declared.Name),
		show: measuresNamed(e, declared.Show), margin: measuresNamed(e, declared.Margin), averages: measuresNamed(e, declared.Averages)}
	if len(t.show) == 0 {
		t.show = measures[:1]
	}
	table, problems := result()
	if refuseCounting(e, problems) || !roll.CanSelect(declared.Selection) {
		return
	}
	t.table, t.panels, t.rows, t.columns = table, partItems(table.Panels), partItems(table.Rows), partItems(table.Columns)
	t.roundCells(summary)
	var totals []figure.ID
	for p := range t.panels {
		total := t.definePanel(p)
		if totals = append(totals, total.id); total.totals.Lives > 0 {
			t.layOut(t.panels[p])
		}
	}
	t.layOutChart()
	t.check(totals, has.drop)
}

// partItems gives each part its segment of an id, distinct from the others' and from total.
func partItems(parts []census.Part) []figure.Item {
	items := make([]figure.Item, len(parts))
	taken := map[figure.ID]bool{"total": true}
	for i, part := range parts {
		if items[i].Label = part.Label; part.Name == "" {
			continue
		}
		items[i].ID = figure.Key(part.Name)
		for n := 2; taken[items[i].ID]; n++ {
			items[i].ID = figure.ID(fmt.Sprintf("%s_%d", figure.Key(part.Name), n))
		}
		taken[items[i].ID] = true
	}
	return items
}

func cellsOf(table *census.Table) []*census.Totals {
	var cells []*census.Totals
	for _, panel := range table.Cells {
		for _, row := range panel {
			for i := range row {
				cells = append(cells, &row[i])
			}
		}
	}
	return cells
}

// roundCells makes each cell whole dollars. A table that holds everybody it should adds to the
// summary's rounded amounts; any other adds to its own.
func (t *tabulated) roundCells(summary statusTotals) {
	cells := cellsOf(t.table)
	var whole census.Totals
	for _, cell := range cells {
		whole.Add(cell)
	}
	for amount := range census.DROPBalance + 1 {
		cents, others := *whole.Amount(amount), *t.table.Unselected.Amount(amount)
		missing, total := -cents-others, -toDollars(others)
		for _, status := range census.Statuses(t.Selection) {
			missing, total = missing+*summary[status].Amount(amount), total+toDollars(*summary[status].Amount(amount))
		}
		if missing != 0 {
			total = toDollars(cents)
		}
		apportion(cells, amount, total)
	}
}

func (t *tabulated) part(parts ...figure.Item) counted {
	g := counted{scope: t.s, id: t.id, label: t.Title, totals: new(census.Totals), how: "tabulated from the census"}
	for _, part := range parts {
		if part.ID != "" {
			g.id, g.label = g.id+"."+part.ID, g.label+", "+part.Label
		}
	}
	return g
}

var totalRow = figure.Item{ID: "total", Label: "total"}

// definePanel defines the cells that have members, and the totals as sums of them.
func (t *tabulated) definePanel(p int) counted {
	panel, inCells := t.panels[p], withOperands(t.show)
	// A row has the totals that the averages under the table are worked from.
	inRows := withOperands(slices.Concat(measures[:1], t.show, t.margin))
	inTotal := withOperands(slices.Concat(inRows, t.averages))
	inRows = withOperands(slices.Concat(inRows, slices.DeleteFunc(slices.Clone(inTotal), func(m measure) bool { return !m.adds() })))

	total := t.part(panel, totalRow)
	var rows []figure.ID
	columns := make([]counted, len(t.columns))
	down := make([][]figure.ID, len(t.columns))
	for j, column := range t.columns {
		columns[j] = t.part(panel, totalRow, column)
	}
	for i, row := range t.rows {
		whole := t.part(panel, row)
		var across []figure.ID
		for j, column := range t.columns {
			cell := t.part(panel, row, column)
			cell.totals = &t.table.Cells[p][i][j]
			whole.totals.Add(cell.totals)
			columns[j].totals.Add(cell.totals)
			if t.Columns != nil && cell.totals.Lives != 0 {
				cell.define(inCells...)
				across, down[j] = append(across, cell.id), append(down[j], cell.id)
			}
		}
		for _, m := range inRows {
			if len(across) > 0 && slices.Contains(inCells, m) {
				whole.defineAsSum(across, m)
			} else {
				whole.define(m)
			}
		}
		total.totals.Add(whole.totals)
		rows = append(rows, whole.id)
	}
	for j, column := range columns {
		if len(down[j]) > 0 {
			column.defineAsSum(down[j], inCells...)
		}
	}
	total.defineAsSum(rows, inTotal...)
	return total
}

// check compares the table with the summary, which was counted without its bands and groups.
func (t *tabulated) check(totals []figure.ID, withDROP bool) {
	statuses := census.Statuses(t.Selection)
	if !withDROP {
		statuses = slices.DeleteFunc(statuses, isDROP)
	}
	for _, m := range withOperands(slices.Concat(measures[:1], t.show, t.margin)) {
		var stated, computed []figure.ID
		for _, status := range statuses {
			stated = append(stated, statusID(status)+"."+m.name)
		}
		if !m.adds() || len(stated) == 0 || !t.s.Has(stated...) {
			continue
		}
		for _, total := range totals {
			computed = append(computed, total+"."+m.name)
		}
		compared := "the table's total equals the summary's"
		if t.table.Unselected.Lives != 0 {
			compared = "the table and the members outside it add to the summary's total"
			others := counted{t.s, t.id + ".total.others", t.Title + ", members outside the table", "counted from the census", &t.table.Unselected}
			others.define(m)
			computed = append(computed, others.id+"."+m.name)
		}
		t.s.Check("table."+figure.Key(t.Name)+"."+m.name, fmt.Sprintf("%s: %s (%s)", t.Title, compared, inPhrase(m.label)), m.unit(),
			figure.Sum(stated...), figure.Sum(computed...),
			fmt.Sprintf("Some members fit no row or column of [tabulation.%s]. Widen its bands, or add a group.", t.Name))
	}
}
