package nextyear

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

const (
	// carriedPlaces keeps a rate or a ratio within the digits that a spreadsheet holds.
	carriedPlaces = 12
	groupColumn   = "cost_group"
)

// historyRow is one figure of the plan, or of a cost group, in one year.
type historyRow struct {
	group        string
	id           figure.ID
	value, label string
}

// history gives this year's figures. A plan that is valued every second year also hands on what was
// calculated for the year between, and gets a form for the next such year.
func (y Year) history(dropped []string) ([]output.File, error) {
	type column struct {
		year    int
		comment string
		rows    []historyRow
	}
	calendar := y.Plan.Valuation.Calendar()
	year := calendar.Year()
	columns := []column{{year, fmt.Sprintf("The figures of the %d valuation. To restate one, change it here.", year), y.carried(0, dropped)}}
	if calendar.Period() > 1 {
		columns = append(columns,
			column{year - 1, fmt.Sprintf("What the %d valuation calculated for the year before it.", year), y.carried(1, dropped)},
			column{year + 1, fmt.Sprintf("Enter the totals of the statement for %d, which has no valuation. Decreases are positive.", year+1), y.statementForm()})
	}
	var files []output.File
	for _, c := range columns {
		if len(c.rows) == 0 {
			continue
		}
		file, err := y.historyFile(strconv.Itoa(c.year), c.comment, c.rows)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

// carried lists the figures of one year that history does not already hold.
func (y Year) carried(yearsAgo int, dropped []string) []historyRow {
	recorded := map[figure.ID]bool{}
	for _, group := range y.owners() {
		for _, entry := range group.Plan.Entries {
			if yearsAgo > 0 && entry.YearsAgo == yearsAgo {
				recorded[figure.InGroup(group.Name, figure.ID(entry.Figure))] = true
			}
		}
	}
	var rows []historyRow
	for _, f := range y.Figures.Figures() {
		ago, id := figure.SplitYear(f.ID)
		group, local := figure.SplitGroup(id)
		if ago != yearsAgo || f.NA || recorded[id] || y.onBasis(id, dropped) || !y.Figures.Carried(id) {
			continue
		}
		value := f.Value.Round(int32(min(carriedPlaces, 15-len(f.Value.Abs().Truncate(0).String()))))
		text := value.String()
		if f.Unit == figure.Percent {
			text = value.Shift(2).String() + "%"
		}
		rows = append(rows, historyRow{group, local, text, f.Label})
	}
	return rows
}

// statementForm has a blank row for each total that this year's statement has.
func (y Year) statementForm() []historyRow {
	flows := []plan.Category{
		plan.MemberContribution, plan.MemberTransfer, plan.OtherContribution, plan.AppropriationPaid, plan.EmployerContribution, plan.TransferIn,
		plan.InvestmentIncome, plan.RefundPaid, plan.AllowancePaid, plan.COLAPaid, plan.DeathBenefit, plan.InsuredClaim, plan.TransferOut, plan.ExpenseCharged,
	}
	var rows []historyRow
	for _, group := range y.owners() {
		if len(group.Plan.CostGroups) > 0 { // the plan's totals are its groups'
			continue
		}
		rows = append(rows, historyRow{group: group.Name, id: "assets.net", label: "Net assets at the end of the year"})
		for _, category := range flows {
			id := figure.ID("statement." + category)
			if f := y.Figures.Figure(figure.InGroup(group.Name, id)); f != nil && (!f.Value.IsZero() || category == plan.InvestmentIncome) {
				rows = append(rows, historyRow{group: group.Name, id: id, label: f.Label})
			}
		}
	}
	return rows
}

func (y Year) historyFile(year, comment string, rows []historyRow) (output.File, error) {
	var out bytes.Buffer
	if y.KeepsFormat {
		fmt.Fprintln(&out, folder.FormatLine)
	}
	fmt.Fprintf(&out, "# %s\n", comment)
	w := table.NewWriter(&out)
	w.Write(y.withGroup(groupColumn, "figure", year, "label")...)
	for _, row := range rows {
		w.Write(y.withGroup(row.group, string(row.id), row.value, row.label)...)
	}
	err := w.Flush()
	name := path.Join(folder.HistoryDir, year+".csv")
	for slices.Contains(y.Inputs, name) {
		name = strings.TrimSuffix(name, ".csv") + "-carried.csv"
	}
	return output.File{Name: name, Content: out.Bytes()}, err
}

// withGroup starts a row with its cost group, in a plan that has them.
func (y Year) withGroup(group string, cells ...string) []string {
	if len(y.Plan.CostGroups) == 0 {
		return cells
	}
	return append([]string{group}, cells...)
}

// owners is the plan, without a name, and then its cost groups.
func (y Year) owners() []plan.CostGroup {
	return append([]plan.CostGroup{{Plan: y.Plan}}, y.Plan.CostGroups...)
}
