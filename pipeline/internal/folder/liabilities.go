package folder

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

var (
	liabilitiesSpec = table.Spec{Columns: []table.Column{
		figureColumn, {Name: "amount", Aliases: []string{"value"}, Required: true, Summed: true},
		{Name: "basis"}, {Name: "from"}, {Name: "label"}, noteColumn, groupColumn,
	}}

	// importable are the ids that a valuation of the members can give.
	importable = regexp.MustCompile(`^(liability\.(total|retired|disabled|beneficiary|deferred|non_contributing|drop|interest|present_value_active|(in_pay|active|present_value)(\.[a-z0-9_]+)?|tier\.[a-z0-9_]+)` +
		`|census\.(future_pay|coming_pay_value)|normal_cost\.(gross|member|future|future_member|gross_rate|member_rate|employer|(benefit|tier|rate)\.[a-z0-9_]+)|(term_cost|accumulated|payments|experience\.source)\.[a-z0-9_]+)$`)
	// calculatedSources of gain and loss do not come from the members.
	calculatedSources = []string{"experience.source.investment", "experience.source.expenses"}
)

func (r *reader) readLiabilities(name string) error {
	t, err := table.Read(r.fsys, name, liabilitiesSpec)
	if err != nil {
		return err
	}
	basisIn := func(row table.Row, column string, p *plan.Plan) string {
		basis, bases := r.own.Basis(strings.ToLower(row.Text(column))), append(basisNames(p), plan.MainBasis)
		if basis != "" && !slices.Contains(bases, basis) {
			row.Problem("unknown basis "+table.Quote(basis), diag.Suggest(basis, bases)+" A basis is a [basis.NAME] table in valuation.toml.")
		}
		return basis
	}
	for _, row := range t.Rows {
		p, id := r.ownerOfFigure(row, idOf(row))
		if p == nil {
			continue
		}
		if len(p.CostGroups) > 0 && id != "" {
			row.Problem("the row has no cost group", "Name its group in a column cost_group. The plan's liabilities are the sums of its groups'.")
			continue
		}
		line := plan.Liability{
			Basis: basisIn(row, "basis", p), From: basisIn(row, "from", p), Figure: id,
			Label: row.Text("label"), Note: row.Text("note"),
		}
		percent := false
		if line.Number, percent = row.NumberOrPercent("amount"); importable.MatchString(line.Figure) {
			checkUnitOfLine(row, line, percent)
		}
		if line.Basis == plan.MainBasis {
			line.Basis = ""
		}
		first := slices.IndexFunc(p.Liabilities, func(l plan.Liability) bool { return l.Basis == line.Basis && l.Figure == line.Figure })
		switch {
		case line.Figure == "":
		case slices.Contains(calculatedSources, line.Figure):
			row.Problem(line.Figure+" is calculated, and cannot be imported", "Remove the row, or give the source another name.")
		case !importable.MatchString(line.Figure):
			row.Problem(table.Quote(line.Figure)+" is not a figure that can be imported", "Use an id such as liability.retired or normal_cost.benefit.retirement: `annuary manual liabilities` lists them.")
		case first >= 0:
			row.Problem(fmt.Sprintf("%s is already at %s", line.Figure, p.Liabilities[first].At), "Remove one of them, or name its basis.")
		case line.From != "" && (line.Basis == "" || line.From == line.Basis):
			row.Problem("a difference must be from another basis", "Name this row's basis in the basis column, and the one it differs from in the from column.")
		default:
			p.Liabilities = append(p.Liabilities, line)
		}
	}
	return t.Err()
}

var importedRate = regexp.MustCompile(`^(liability\.interest|normal_cost\.(gross_rate|member_rate|rate\..*))$`)

func checkUnitOfLine(row table.Row, line plan.Liability, percent bool) {
	switch rate := importedRate.MatchString(line.Figure); {
	case rate && line.From != "":
		row.Problem("a rate cannot be given as a difference", "Give the basis's own rate, and empty the from column.")
	case rate && !percent && line.Value.Abs().GreaterThan(decimal.NewFromInt(1)):
		row.Problem(fmt.Sprintf("%s is a rate, and %s would be %s%%", line.Figure, line.Value, line.Value.Shift(2)), fmt.Sprintf("Write it with its percent sign: %s%%.", line.Value))
	case !rate && percent:
		row.Problem(line.Figure+" is in dollars, and is written as a percentage", "A normal cost that is a share of payroll is normal_cost.gross_rate, normal_cost.rate.NAME or normal_cost.member_rate.")
	}
}
