package folder

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// Headings and subtotals leave cells empty, so the statement checks its own rows.
var statementSpec = table.Spec{Columns: []table.Column{
	{Name: "account", Aliases: []string{"name", "description", "line"}, Required: true, Sparse: true},
	{Name: "category", Aliases: []string{"type"}, Required: true, Sparse: true},
	{Name: "amount", Aliases: []string{"value", "balance"}},
	{Name: "fund"},
	groupColumn,
}}

// statement is the asset statement as it is read, or one sheet of it.
type statement struct {
	*table.Table
	amounts  []string // the header of the amounts, or those of the debits and the credits
	power    int32    // of ten, that the amounts are in
	lines    []statementLine
	headings []table.Title // rows with neither a category nor an amount
	warnings diag.List
}

// statementLine is an account, or a row that may add up others. Its Value is in the statement's unit.
type statementLine struct {
	plan.Account
	row     table.Row
	written []plan.Number // under each of amounts
}

func (r *reader) readStatement(name string, p *plan.Plan) error {
	sheets, err := table.ReadSheets(r.fsys, name, statementSpec)
	if err != nil {
		return err
	}
	faults := func() error {
		var problems diag.List
		for _, t := range sheets {
			problems.Merge(t.Err())
		}
		return problems.Err()
	}
	rows := make([]map[*plan.Plan][]table.Row, len(sheets))
	for i, t := range sheets {
		rows[i] = r.rowsByOwner(t)
	}
	// A cost group's accounts are read as a statement by themselves, and so are the whole plan's.
	for _, owner := range slices.Compact(append([]*plan.Plan{p}, p.Funded()...)) {
		s := readStatementSheet(sheets[0], rows[0][owner], owner)
		for i, t := range sheets[1:] {
			s.join(readStatementSheet(t, rows[i+1][owner], owner))
		}
		if s.amounts == nil || len(sheets) > 1 && faults() != nil {
			return faults()
		}
		s.finish(owner, faults)
	}
	if faults() == nil {
		checkAssetsStated(p, sheets[0])
	}
	return faults()
}

func (s *statement) finish(p *plan.Plan, faults func() error) {
	s.dropRestatedNetAssets()
	s.checkNames()
	if faults() == nil {
		s.settleSigns()
		s.doubtSubtotals()
	}
	for _, line := range s.lines {
		if line.Scale = s.power; s.power > 0 {
			line.Value = line.Value.Shift(s.power)
		}
		p.Statement = append(p.Statement, line.Account)
	}
	p.Warnings = append(p.Warnings, s.warnings...)
}

func readStatementSheet(t *table.Table, rows []table.Row, p *plan.Plan) *statement {
	s := &statement{Table: t}
	if s.findAmounts(); s.amounts == nil {
		return s
	}
	for _, row := range rows {
		s.readLine(row, p)
	}
	if t.Err() == nil {
		s.dropSubtotals()
	}
	s.power = s.scale()
	return s
}

// join adds a further sheet. One that has an earlier sheet's kind of account may be another year's,
// or another fund's, so it is not taken to go on from there.
func (s *statement) join(next *statement) {
	if s.amounts == nil || next.amounts == nil {
		return
	}
	if next.power != s.power || len(next.amounts) != len(s.amounts) {
		next.Problems.Add(next.HeaderAt(), "the amounts are not headed as in "+s.HeaderAt().File, "Give each sheet the same unit, and the same columns of amounts.")
	}
	for _, line := range next.lines {
		i := slices.IndexFunc(s.lines, func(l statementLine) bool { return l.Category == line.Category && l.Medical == line.Medical })
		if i >= 0 && line.Category != "" && !line.statesNetAssets() {
			line.row.Problem(fmt.Sprintf("%s has %s accounts too, so the sheets may not be parts of one statement", s.lines[i].At.File, line.Category),
				"If they are, put each category's accounts on one sheet. If not, add the sheet that is not meant to ignore under [files].")
			break
		}
	}
	s.lines, s.warnings = append(s.lines, next.lines...), append(s.warnings, next.warnings...)
}

// findAmounts allows a unit after a header, as in "Amount ($000)".
func (s *statement) findAmounts() {
	headed := func(names ...string) []string {
		return slices.DeleteFunc(s.Others(), func(header string) bool { return !slices.Contains(names, table.Key(withoutUnit(header))) })
	}
	amounts, debits, credits := headed("amount", "amounts", "value", "balance"), headed("debit", "debits", "dr"), headed("credit", "credits", "cr")
	switch {
	case s.Has("amount"):
		s.amounts = []string{"amount"}
	case len(debits) == 1 && len(credits) == 1:
		s.amounts = []string{debits[0], credits[0]}
	case len(amounts) == 1:
		s.amounts = amounts
	default:
		headers := slices.DeleteFunc(s.Headers(), func(header string) bool { return header == "" })
		s.Problems.Add(s.HeaderAt(), `there is no column "amount" among `+table.Printable(strings.Join(headers[:min(len(headers), 30)], ", ")),
			"Head this year's column amount, or give two columns, debit and credit.")
	}
}

func (s *statement) readLine(row table.Row, p *plan.Plan) {
	line := statementLine{Account: plan.Account{Name: row.Text("account")}, row: row}
	empty := true
	for _, header := range s.amounts {
		line.written = append(line.written, row.Number(header))
		empty = empty && row.Missing(header)
	}
	switch category := row.Text("category"); {
	case empty && category == "":
		s.headings = append(s.headings, table.Title{At: row.At, Cells: []string{line.Name}})
		return
	case empty:
		row.Problem("the account has no amount", "Fill it in, with 0 for none. If the row is a heading, empty its category.")
	case table.IsTotalsLabel(category):
		line.Name = cmp.Or(line.Name, category)
	default:
		line.Category = categoryOf(row)
	}
	for _, header := range append(s.Others(), "fund") {
		if line.Name == "" && table.IsTotalsLabel(row.Text(header)) {
			line.Name = row.Text(header)
		}
	}
	if line.Category != "" {
		line.Medical = inMedicalFund(row, line.Category, p)
	}
	line.Number = plan.Number{Value: line.written[0].Value, At: row.At}
	if len(line.written) == 2 {
		if line.Value = line.Value.Sub(line.written[1].Value); !isDebit(line.Category) {
			line.Value = line.Value.Neg()
		}
	}
	s.lines = append(s.lines, line)
}

func (s *statement) checkNames() {
	type account struct {
		category plan.Category
		medical  bool
		name     figure.ID
	}
	first := map[account]diag.Position{}
	for _, line := range s.lines {
		key := account{line.Category, line.Medical, figure.Key(line.Name)}
		switch at, seen := first[key]; {
		case line.Category == "":
		case line.Name == "":
			line.row.Problem("account is empty", "Fill it in. If the row is a subtotal, empty its category.")
		case seen:
			line.row.Problem(fmt.Sprintf("the account %s is already at %s", table.Quote(line.Name), at), "Rename one of them, or add them together.")
		default:
			first[key] = line.At
		}
	}
}

func (s *statement) linesOf(categories ...plan.Category) []*statementLine {
	var lines []*statementLine
	for i := range s.lines {
		if slices.Contains(categories, s.lines[i].Category) {
			lines = append(lines, &s.lines[i])
		}
	}
	return lines
}

func (s *statement) total(categories ...plan.Category) (sum decimal.Decimal) {
	for _, line := range s.linesOf(categories...) {
		sum = sum.Add(line.Value)
	}
	return sum
}

func categoryOf(row table.Row) plan.Category {
	text := row.Text("category")
	for _, category := range plan.Categories() {
		if table.Key(string(category)) == table.Key(text) {
			return category
		}
	}
	if text != "" {
		row.Problem("unknown category "+table.Quote(text), diag.Suggest(plan.Category(strings.ToLower(text)), plan.Categories())+" `annuary manual assets` explains the categories.")
	}
	return ""
}

func inMedicalFund(row table.Row, category plan.Category, p *plan.Plan) bool {
	fund := table.Key(row.Text("fund"))
	all := plan.Categories()
	switch {
	case category == plan.FundTransfer && p.Funding.Medical == nil:
		row.Problem("a fund transfer needs a second fund", "Add a [funding.medical] table, or use the category transfer_in or transfer_out.")
	case fund == "" || fund == "pension":
	case fund != "medical":
		row.Problem("unknown fund "+table.Quote(row.Text("fund")), "Write pension or medical, or leave it empty.")
	case p.Funding.Medical == nil:
		row.Problem("the plan has no medical fund", "Add a [funding.medical] table to valuation.toml, or empty the fund column.")
	case category != "" && slices.Index(all, category) < slices.Index(all, plan.MemberContribution):
		row.Problem("assets and payables are stated for both funds together", "Empty the fund column in this row.")
	default:
		return true
	}
	return false
}
