package synth

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// printed is everything that the folder of tables says.
type printed struct {
	recipe
	ends                   [2]plan.Date // of the years that this census and the last one close
	traitNames             []string
	names                  [traitCount][]string // each trait's codes, by bit
	totals                 []total              // the columns of money that a table may have
	career, deferredCareer span
	// stayed is the years for which a member who is not new has had their status.
	stayed float64
	// deferredBalances says that a table gives the contribution balances of deferred members.
	deferredBalances bool
	forms            []formShares
	singleLife       codes
	retiresAt        [maxCodes]span // by type; empty where nothing is said

	cells     []*statement   // of the tables that make members
	details   [][]*statement // by table
	thisYear  []*statement   // both of those, and the employers' payrolls
	lastYear  []*statement
	movements []*movement
	employers []employer
}

type formShares struct {
	survivor float64
	share    [3]float64 // by sex
}

// statement is what one row or cell of a table says about the members that it selects.
type statement struct {
	selection
	at         diag.Position
	count      int // -1 when the row gives none
	totals     []total
	averages   []average
	typicalAge float64
	relative   float64 // these members' pensions against others of their age, before fitting
}

// total is a sum of money, or an average of it.
type total struct {
	column      string
	amount      amount
	pensionable bool
	perMember   bool
	value       float64
	tolerance   float64 // a fraction of the value
}

// average is a mean age or service, printed to one decimal.
type average struct {
	column string
	value  float64
}

var (
	totalColumns = []total{
		{column: "pay", amount: pay},
		{column: "pensionable_pay", amount: pay, pensionable: true},
		{column: "balance", amount: balance},
		{column: "benefit", amount: benefit},
		{column: "drop_balance", amount: dropBalance},
		{column: "average_drop_balance", amount: dropBalance, perMember: true},
		{column: "average_pay", amount: pay, perMember: true},
		{column: "average_benefit", amount: benefit, perMember: true},
		{column: "average_initial_benefit", amount: initialBenefit, perMember: true},
	}
	averageColumns = []string{averageAge, averageService, averageEntryAge, averageRetirementAge}
	bandColumns    = []string{"age_completed", "age_nearest", "service_completed", "service_nearest"}
)

const bandRemedy = "Write 37, 35-39, under 35 or 65+."

func read(tables fs.FS) (*printed, error) {
	r, err := readRecipe(tables)
	if err != nil {
		return nil, err
	}
	t := &printed{recipe: r}
	t.ends = [2]plan.Date{t.calendar().End(), t.lastCalendar().End()}
	var problems diag.List
	t.nameTraits(&problems)
	if t.nameNumbers(&problems); len(problems) > 0 {
		return nil, problems
	}
	for _, name := range r.Members {
		t.cells = append(t.cells, t.readStatements(tables, name, &problems)...)
	}
	t.thisYear = slices.Clone(t.cells)
	for _, name := range r.Details {
		statements := t.readStatements(tables, name, &problems)
		t.details, t.thisYear = append(t.details, statements), append(t.thisYear, statements...)
	}
	for _, name := range r.LastYear {
		t.lastYear = append(t.lastYear, t.readStatements(tables, name, &problems)...)
	}
	if r.Employers != "" {
		problems.Merge(t.readEmployers(tables))
	}
	if r.Movements != "" {
		problems.Merge(t.readMovements(tables))
	}
	t.readAssumed(&problems)
	t.checkDROP(&problems)
	t.checkLives(&problems)
	t.deferredBalances = slices.ContainsFunc(t.thisYear, func(s *statement) bool {
		return s.traits[traitStatus]&statusCode(census.Deferred) != 0 && slices.ContainsFunc(s.totals, func(t total) bool { return t.amount == balance })
	})
	if t.Movements != "" || slices.ContainsFunc(t.thisYear, func(s *statement) bool { return s.traits[traitNew]&s.traits[traitFrom] != anyCode }) {
		t.stayed = t.period()
	}
	for _, cell := range t.cells {
		if cell.count > 0 && cell.traits[traitStatus] == anyCode {
			problems.Add(cell.at, "the row makes members without a status", "Give it a status column.")
		}
	}
	if len(problems) == 0 && t.size() == 0 {
		problems.Add(r.At, "the tables under members count nobody", "Give them a count column.")
	}
	return t, problems.Err()
}

func (t *printed) size() int {
	n := 0
	for _, cell := range t.cells {
		n += max(0, cell.count)
	}
	return n
}

func (t *printed) nameTraits(problems *diag.List) {
	t.traitNames = []string{"status", "sex", "type", "tier", "group", "new", "from"}
	for _, extra := range t.Extra {
		t.traitNames = append(t.traitNames, extra.Name)
	}
	if len(t.traitNames) > int(traitCount) || len(t.Tiers) >= maxCodes {
		problems.Add(t.At, "too many extra columns or tiers", fmt.Sprintf("Use at most %d extra columns and %d tiers.", traitCount-firstExtra, maxCodes-1))
	}
	for i := range t.names {
		t.names[i] = []string{""}
	}
	t.names[traitStatus] = make([]string, 1+census.StatusCount)
	for _, s := range census.Counted() {
		t.names[traitStatus][1+s] = s.String()
	}
	t.names[traitFrom] = append(slices.Clone(t.names[traitStatus]), "entrant", "correction")
	t.names[traitSex] = []string{"", census.Male.String(), census.Female.String()}
	t.names[traitNew] = []string{"", "yes"}
	for _, tier := range t.Tiers {
		t.names[traitTier] = append(t.names[traitTier], tier.Name)
	}
	for i, extra := range t.Extra[:min(len(t.Extra), int(traitCount-firstExtra))] {
		t.names[firstExtra+trait(i)][0] = extra.Default
	}
}

func (t *printed) readAssumed(problems *diag.List) {
	band := func(text plan.Text) span {
		b, err := plan.ParseBand(text.Text)
		if err != nil || b.From == plan.OpenBelow || b.To == plan.OpenAbove {
			problems.Add(text.At, fmt.Sprintf("%q is not a band with two ends", text.Text), "Write it as 60-70.")
		}
		return spanOf(b, false)
	}
	for _, f := range t.Assumed.Forms {
		t.forms = append(t.forms, formShares{f.Survivor.Float(), [3]float64{census.Male: f.Male.Float(), census.Female: f.Female.Float()}})
	}
	t.singleLife = t.codesOf(traitType, t.Assumed.SingleLife)
	if t.career = band(t.Assumed.Career); t.Assumed.DeferredCareer.Text != "" {
		t.deferredCareer = band(t.Assumed.DeferredCareer)
	}
	for _, r := range t.RetirementAges {
		code := slices.Index(t.names[traitType], r.Type)
		if code < 0 {
			problems.Add(r.Ages.At, fmt.Sprintf("no table has the type %q", r.Type), diag.Suggest(r.Type, t.names[traitType]))
			continue
		}
		t.retiresAt[code] = band(r.Ages)
	}
}

// codesOf is the set of those names that the tables use.
func (t *printed) codesOf(of trait, names []string) codes {
	var set codes
	for code, name := range t.names[of] {
		if slices.Contains(names, name) {
			set |= 1 << code
		}
	}
	return set
}

// codesIn reads a cell such as service|early. An empty one selects everybody.
func (t *printed) codesIn(row table.Row, column string, of trait) codes {
	if row.Text(column) == "" {
		return anyCode
	}
	var set codes
	for _, name := range strings.Split(row.Text(column), "|") {
		code := slices.Index(t.names[of], name)
		open := of == traitType || of == traitGroup || of >= firstExtra
		switch {
		case code >= 0:
		case !open:
			known := slices.DeleteFunc(slices.Clone(t.names[of]), func(name string) bool { return name == "" })
			row.Problem(fmt.Sprintf("unknown %s %s", column, table.Quote(name)), "Use one of: "+strings.Join(known, ", ")+".")
			return anyCode
		case len(t.names[of]) == maxCodes:
			row.Problem(fmt.Sprintf("%s has more than %d values", column, maxCodes-1), "Combine some of them.")
			return anyCode
		default:
			code, t.names[of] = len(t.names[of]), append(t.names[of], name)
		}
		set |= 1 << code
	}
	return set
}
