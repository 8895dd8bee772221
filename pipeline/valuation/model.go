package valuation

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// model is one basis, checked and compiled for one census. Workers share it and never change it.
type model struct {
	settings *plan.Settings
	census   *census.Census
	calendar plan.Calendar
	year     int // in which the coming plan year begins
	vary     Variation

	method     plan.CostMethod
	costInDROP bool // the normal cost continues there
	payInDROP  bool // pay there is part of the payroll
	interest   float64
	discount   *discount // at interest
	statutory  *discount // at the valuation rate, for annuities within formulas
	payments   float64   // a year

	*formulas
	tables        []*rateTable
	schedules     [][]float64     // each from span years ago
	payHistory    int             // the most years that formulas look back
	used          map[string]bool // the definitions that formulas reach
	readsInterest bool            // a formula depends on the valuation rate

	tiers       []rules
	lines       []Line
	lineAt      []plan.Position
	balanceLine int
}

// formulas is what the models of a run are compiled into. Formulas that come to the same thing on
// two bases are then the same node.
type formulas struct {
	program *vector.Program
	codes   []code
	codeAt  []plan.Position // where each is first written

	improvements map[improvement][]func() []float64
	conversions  []conversion
	paths        []string // each as text, so that equal paths have one number
}

func newFormulas() *formulas {
	return &formulas{program: vector.NewProgram(), improvements: map[improvement][]func() []float64{}}
}

// codeIndex returns the place of a test among the codes, which it adds on first use.
func (f *formulas) codeIndex(test code, at plan.Position) int {
	if !slices.Contains(f.codes, test) {
		f.codes, f.codeAt = append(f.codes, test), append(f.codeAt, at)
	}
	return slices.Index(f.codes, test)
}

// located is a compiled formula and where it was written, for faults that show only with a member.
type located struct {
	ref
	at plan.Position
}

func newModel(s *plan.Settings, c *census.Census, vary Variation, into *formulas) (*model, error) {
	var problems diag.List
	m := &model{
		settings: s, census: c, calendar: s.Valuation.Calendar(), year: s.Valuation.Calendar().PlanYear(0), vary: vary,
		method:   cmp.Or(vary.Method, s.Assumptions.Method, plan.ProjectedUnitCredit),
		interest: s.Valuation.Interest.Float(), payments: 12,
		costInDROP: costInDROP(s, vary), payInDROP: PayrollIncludesDROP(s),
		formulas: into, used: map[string]bool{}, payHistory: 1,
	}
	m.statutory = newDiscount(m.interest)
	if m.discount = m.statutory; vary.Interest != nil {
		m.interest, m.discount = *vary.Interest, newDiscount(*vary.Interest)
	}
	if s.Provisions.PaymentsPerYear.Given() {
		m.payments = s.Provisions.PaymentsPerYear.Float()
	}
	m.checkSettings(&problems)
	checkTiers(s.Provisions.Tiers, &problems)
	m.declarations(&problems)
	m.loadRates(&problems)
	for tier := range max(len(s.Provisions.Tiers), 1) {
		m.tiers = append(m.tiers, m.compiler(tier, &problems).rules())
	}
	m.balanceLine = m.line(Line{Name: balanceLineName, Label: "Held at the contribution balance"}, s.Provisions.At, &problems)
	return m, problems.Err()
}

// settingsFor is the model's settings, at a variation's valuation rate where that matters.
func (m *model) settingsFor(vary Variation) *plan.Settings {
	if !vary.InFormulas || vary.Interest == nil || !m.readsInterest {
		return m.settings
	}
	s := *m.settings
	s.Valuation.Interest.Value = decimal.NewFromFloat(*vary.Interest)
	return &s
}

func (m *model) loadRates(problems *diag.List) {
	s := m.settings
	for _, given := range s.Assumptions.Tables {
		t, err := m.newTable(s, plan.Text{Text: given.Name})
		problems.Merge(err)
		m.tables = append(m.tables, t)
	}
	for _, given := range s.Provisions.Schedules {
		schedule, err := s.Scheduled(plan.Text{Text: given.Name})
		problems.Merge(err)
		values := make([]float64, 2*span)
		for i := 0; err == nil && i < len(values); i++ {
			values[i] = schedule(m.year + i - span)
		}
		m.schedules = append(m.schedules, values)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Assumptions.Growth)) {
		_, err := s.Scheduled(plan.Text{Text: name, At: s.Assumptions.At})
		problems.Merge(err)
	}
}

func (m *model) scheduleIndex(name string) int {
	return slices.IndexFunc(m.settings.Provisions.Schedules, func(d plan.DatedValue) bool { return d.Name == name })
}

// line returns the index of a line of results, which it adds on first use.
func (m *model) line(line Line, at plan.Position, problems *diag.List) int {
	i := slices.IndexFunc(m.lines, func(l Line) bool { return l.Name == line.Name })
	if i < 0 {
		m.lines, m.lineAt = append(m.lines, line), append(m.lineAt, at)
		return len(m.lines) - 1
	}
	if m.lines[i].Insured != line.Insured {
		problems.Add(at, "the line "+line.Name+" has both insured and other benefits", "Give them different report_as.")
	}
	return i
}

func (m *model) tierNames() []string {
	var names []string
	for _, tier := range m.settings.Provisions.Tiers {
		names = append(names, tier.Name)
	}
	return names
}

// Limits, far above real use, that let a member's cell fit in one number.
const (
	mostTiers    = 255
	mostForms    = 255
	longestYears = 60
)

func (m *model) checkSettings(problems *diag.List) {
	p, a := &m.settings.Provisions, &m.settings.Assumptions
	if !(m.interest > -0.5 && m.interest <= 1) {
		problems.Add(m.settings.Valuation.Interest.At, fmt.Sprintf("the engine cannot discount at %g%%", 100*m.interest), "Use a rate above -50% and up to 100%.")
	}
	if m.payments < 1 || m.payments != math.Trunc(m.payments) {
		problems.Add(p.PaymentsPerYear.At, "payments_per_year is not a whole number from 1 up", "Write 12 for monthly pensions.")
	}
	if len(p.Tiers) > mostTiers || len(p.Forms) > mostForms {
		problems.Add(p.At, fmt.Sprintf("there are more than %d tiers or forms", mostTiers), "Let formulas read the differences from census columns.")
	}
	for _, f := range p.Forms {
		if min(f.Certain, f.Term) < 0 || max(f.Certain, f.Term) > longestYears {
			problems.Add(f.At, fmt.Sprintf("the years of form %s are not from 0 to %d", f.Name, longestYears), "Give certain and term in years.")
		}
	}
	if p.COLA.Delay < 0 || p.COLA.Delay > longestYears {
		problems.Add(p.COLA.At, fmt.Sprintf("the delay is not from 1 to %d", longestYears), "Give it in years.")
	}
	if share := a.NonContributing.Returning.Float(); share < 0 || share > 1 {
		problems.Add(a.NonContributing.Returning.At, "the share returning is outside 0 to 1", `Write "30%", say.`)
	}
	leavers := func(b plan.Benefit) bool { return isOn(b, census.NonContributing.String()) }
	if given := a.NonContributing; (given.Others == "leave" || given.Left.Text != "") && !slices.ContainsFunc(p.Benefits, leavers) {
		problems.Add(given.At, "non-contributing members are assumed to leave, but no benefit is theirs", `Add "non_contributing" to the on of a refund or a deferred pension.`)
	}
	for _, female := range []bool{false, true} {
		if years, _ := a.HusbandOlderFor(female); years < -longestYears || years > longestYears {
			problems.Add(a.At, fmt.Sprintf("husband_older is more than %d years", longestYears), "Write 3, say.")
		}
	}
	if m.method != plan.ProjectedUnitCredit && m.method != plan.UnitCredit && !m.method.IsEntryAge() {
		problems.Add(a.At, fmt.Sprintf("the engine has no cost method %q", m.method),
			"Use projected_unit_credit, unit_credit, entry_age_percent, entry_age_dollar or ultimate_entry_age.")
	}
	m.checkPensionEnds(problems)
	m.checkDROP(problems)
	m.checkOneTime(problems)
	for _, d := range a.Decrements {
		if slices.Contains(statusNames()[:census.Left], d.Name) {
			problems.Add(d.At, "decrement "+d.Name+" has the name of a status", "Rename it, so that a benefit's on can tell them apart.")
		}
	}
}

func (m *model) checkPensionEnds(problems *diag.List) {
	ends := m.settings.Provisions.PensionEnds
	names := slices.Sorted(maps.Keys(ends))
	for i, name := range names {
		age := ends[name]
		if !age.Value.IsInteger() || age.Float() < 1 || age.Float() > lastAge {
			problems.Add(age.At, fmt.Sprintf("a pension ends at %s, which is not a whole age from 1 to %d", age.Value, lastAge), "Write 21, say.")
		}
		if name == "" || slices.ContainsFunc(names[:i], func(other string) bool { return spelling.SameCode(name, other) }) {
			problems.Add(age.At, fmt.Sprintf("the code %q is blank, or is given twice", name), "Give each type or form once.")
		}
		if form, _ := m.formIndex(name); form == 0 {
			m.codeIndex(code{"type", -1, name}, age.At) // so that a misspelling is caught
		}
	}
}

// declarations lists the names that the folder gives to formulas, and reports one given twice.
func (m *model) declarations(problems *diag.List) map[string]plan.Position {
	p, a := &m.settings.Provisions, &m.settings.Assumptions
	names := map[string]plan.Position{}
	declare := func(name string, at plan.Position) {
		if earlier, ok := names[name]; ok {
			problems.Add(at, name+" is already a name, at "+earlier.String(), "Rename one of them.")
		} else if slices.Contains(numberNames, name) || slices.Contains(codeNames, name) {
			problems.Add(at, name+" is one of the engine's own names", "Choose another.")
		}
		names[name] = at
	}
	for _, t := range a.Tables {
		declare(t.Name, t.At)
	}
	for _, schedule := range p.Schedules {
		declare(schedule.Name, schedule.At)
	}
	for _, account := range p.Accounts {
		declare(account.Name, account.At)
	}
	for _, conversion := range p.Conversions {
		declare(conversion.Name, conversion.At)
	}
	for _, definitions := range []map[string]plan.Formula{p.Define, a.Define} {
		for _, name := range slices.Sorted(maps.Keys(definitions)) {
			declare(name, definitions[name].At)
		}
	}
	for _, tier := range p.Tiers {
		for _, name := range slices.Sorted(maps.Keys(tier.Define)) {
			if _, replaces := names[name]; !replaces {
				declare(name, tier.Define[name].At)
			}
		}
	}
	return names
}

// checkTierDefinitions catches a misspelt name, which would silently leave the plan's in force.
func (m *model) checkTierDefinitions(problems *diag.List) {
	for _, tier := range m.settings.Provisions.Tiers {
		m.checkUsed(tier.Define, m.settings, problems)
	}
}

// checkUsed reports the definitions that no formula reaches and that replace none of base's.
func (m *model) checkUsed(definitions map[string]plan.Formula, base *plan.Settings, problems *diag.List) {
	for _, name := range slices.Sorted(maps.Keys(definitions)) {
		if !m.used[name] && base.Provisions.Define[name].Text == "" && base.Assumptions.Define[name].Text == "" {
			problems.Add(definitions[name].At, "no formula uses "+name, diag.Suggest(name, slices.Collect(maps.Keys(m.used))))
		}
	}
}
