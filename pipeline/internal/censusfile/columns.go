package censusfile

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// column is one of the census's own columns.
type column int

const (
	colID column = iota
	colStatus
	colSex
	colBirth
	colHired
	colService
	colPay
	colBalance
	colBenefit
	colDROPBalance
	colTier
	colEmployer
	colType
	colForm
	colRetired
	colBenefitEnd
	colSpouseBirth
	colSurvivorOf
	colExit
	colExited
	colDROPEntry
	colDROPExit
	colWeight
	columnCount
)

// headers gives each column's name, and then the other headers that it is known by.
var headers = [columnCount]string{
	colID: "id, member id, member number, member no, employee id, employee number, employee no, emp id, emp no, " +
		"participant id, participant number, person id, id number, record id, membership number",
	colStatus: "status, member status, status code, participant status, membership status, valuation status",
	colSex:    "sex, gender, sex code, gender code, member sex, member gender",
	colBirth:  "birth_date, date of birth, dob, born, birth, birthday, birth dt, member dob, birth year, year of birth, yob",
	colHired: "hire_date, date of hire, doh, hired, hire dt, date hired, entry date, date of entry, enrollment date, " +
		"membership date, employment date",
	colService: "service, credited service, years of service, service years, service credit, total service, yos, svc, " +
		"benefit service, months of service, service months",
	colPay: "pay, salary, annual pay, annual salary, compensation, annual compensation, pensionable pay, pensionable salary, " +
		"pensionable earnings, earnings, wages, base salary, monthly pay, monthly salary",
	colBalance: "balance, contribution balance, account balance, accumulated contributions, member contributions, " +
		"employee contributions, contributions with interest, accumulated deductions, annuity savings fund, asf",
	colBenefit: "benefit, annual benefit, benefit amount, pension, annual pension, allowance, annual allowance, " +
		"retirement allowance, monthly benefit, monthly pension, monthly allowance",
	colTier:     "tier, tier code, benefit tier, plan tier, membership tier",
	colEmployer: "employer, employer id, employer code, employer number, location, location code, location number",
	colType:     "type, retirement type, benefit type, type of retirement",
	colForm:     "form, form of payment, payment form, option, payment option, benefit option, option code",
	colRetired: "retirement_date, date of retirement, dor, date retired, benefit start date, commencement date, " +
		"benefit commencement date",
	colBenefitEnd: "benefit_end_date, benefit stop date, payment end date, payment stop date, pension end date",
	colSpouseBirth: "spouse_birth_date, spouse dob, spouse date of birth, beneficiary birth date, beneficiary dob, " +
		"beneficiary date of birth, joint annuitant dob",
	colSurvivorOf: "survivor_of, beneficiary of, deceased member id, original member id",
	colExit:       "exit_reason, termination reason, term reason, separation reason, reason for leaving",
	colExited:     "exit_date, termination date, term date, date of termination, separation date",
	colWeight:     "weight",

	colDROPBalance: "drop_balance, drop account, drop account balance, drop acct balance, drop bal, drop accumulation, accumulated drop balance",
	colDROPEntry: "drop_entry_date, drop entry, drop entry dt, drop start, drop start date, drop begin date, drop effective date, " +
		"date entered drop, date of drop entry",
	colDROPExit: "drop_exit_date, drop exit, drop exit dt, drop end, drop end date, drop termination date, drop term date, date of drop exit",
}

// headerKeys are the same, as they are compared.
var headerKeys = func() (keys [columnCount][]string) {
	for c, names := range headers {
		for name := range strings.SplitSeq(names, ",") {
			keys[c] = append(keys[c], table.Key(name))
		}
	}
	return keys
}()

func (c column) String() string {
	name, _, _ := strings.Cut(headers[c], ",")
	return name
}

// columnNames lists the census's own columns, and then the declared ones.
func columnNames(extras []plan.ExtraColumn) []string {
	names := make([]string, 0, int(columnCount)+len(extras)+1)
	for c := range columnCount {
		names = append(names, c.String())
	}
	for _, extra := range extras {
		names = append(names, extra.Name)
	}
	return names
}

// serviceMonths is the column of months beside whole years of service. It comes after the declared
// columns, since one of those may have its name.
const serviceMonths = "service_months"

func addsMonths(extras []plan.ExtraColumn) bool {
	return !slices.ContainsFunc(extras, func(e plan.ExtraColumn) bool { return table.Key(e.Name) == table.Key(serviceMonths) })
}

// yielding are the columns that a folder of the first release could declare as its own, and still may.
var yielding = []column{colBenefitEnd, colDROPBalance, colDROPEntry, colDROPExit}

// yieldsTo reports whether a folder reads the column as one of its own, for its formulas.
func (c column) yieldsTo(extras []plan.ExtraColumn) bool {
	return slices.Contains(yielding, c) &&
		slices.ContainsFunc(extras, func(e plan.ExtraColumn) bool { return slices.Contains(headerKeys[c], table.Key(e.Name)) })
}

func (f file) spec(extras []plan.ExtraColumn) table.Spec {
	spec := table.Spec{
		Columns:    make([]table.Column, 0, int(columnCount)+len(extras)+1),
		Sheet:      f.format.Sheet,
		NoComments: true,
		Widths:     f.format.Widths,
		Skip:       f.format.SkipLines,
		HeaderHint: headerHint,
		SheetHint:  `Set sheet = "NAME" under [census]. To read several sheets, give each its status under [census.sheets], as in Police = "active".`,
	}
	for i, name := range columnNames(extras) {
		wanted := table.Column{Name: name, Header: f.format.Columns[name].Text}
		if c := column(i); c < columnCount {
			wanted.Aliases = headerKeys[c][1:]
			wanted.Required = c == colID || (c == colStatus && f.status == "")
		}
		if column(i).yieldsTo(extras) {
			wanted = table.Column{Name: name + " of the census's own"} // no header has this name
		}
		spec.Columns = append(spec.Columns, wanted)
	}
	if addsMonths(extras) {
		spec.Columns = append(spec.Columns, table.Column{Name: serviceMonths, Aliases: []string{"months of service", "svc months", "svc mos", "service mos"},
			Header: f.format.Columns[serviceMonths].Text})
	}
	for _, c := range f.format.Layout {
		spec.Layout = append(spec.Layout, table.Span{Name: c.Name, From: c.From, To: c.To})
	}
	if len(spec.Layout) > 0 {
		// A layout names our columns directly.
		for i := range spec.Columns {
			spec.Columns[i].Header = ""
		}
	}
	return spec
}

func headerHint(column string) string {
	return `To say which header is which, set it under [census.columns], as in ` + column + ` = "HEADER". A file with no header needs a [census.layout].`
}
