package valuation

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

const dropAccountName = "drop_account"

// dropRules is what a tier's DROP needs besides the paths of its pensions.
type dropRules struct {
	period, left ref // in months: of a member who enters, and of one who is in DROP now
	interest     ref // of the latter
	contribution ref
}

// costInDROP reports whether a valuation spreads the cost over the years in DROP too.
func costInDROP(s *plan.Settings, vary Variation) bool {
	return s.Assumptions.DROP.Continues() && s.Provisions.DROP != nil && vary.Method == ""
}

// PayrollIncludesDROP reports whether the payroll takes in the pay of members while they are in DROP.
func PayrollIncludesDROP(s *plan.Settings) bool {
	payroll := s.Membership.Payroll
	return s.Provisions.DROP != nil && payroll != nil && slices.Contains(census.Statuses(*payroll), census.DROP)
}

func (m *model) checkDROP(problems *diag.List) {
	p, a := m.settings.Provisions.DROP, &m.settings.Assumptions
	switch {
	case p != nil && p.Contribution.Text != "" && !a.DROP.Continues():
		problems.Add(p.Contribution.At, "contributions in DROP are valued only where the normal cost continues",
			`Under [assumptions.drop], write normal_cost = "continues", or remove this.`)
	case !m.costInDROP:
	case !m.method.IsEntryAge():
		problems.Add(a.DROP.At, "the normal cost can continue in DROP only under an entry age method", `Write normal_cost = "stops": under unit credit a frozen pension accrues nothing.`)
	case a.MinimumLiability.Text != "":
		problems.Add(a.DROP.At, "a minimum liability cannot be valued with a normal cost that continues in DROP", "Remove one of them.")
	}
}

// checkDROPEntry reports whether a decrement into DROP has all that it needs.
func (c *compiler) checkDROPEntry(d plan.Decrement) bool {
	s := c.model.settings
	pension := func(b plan.Benefit) bool {
		return isOn(b, d.Name) && !b.AfterDROP && (b.Pays == "" || b.Pays == plan.Pension)
	}
	switch {
	case s.Provisions.DROP == nil:
		c.problems.Add(d.At, "members enter DROP, and the provisions have none", `Add [provisions.drop], with interest = "3%", say.`)
	case s.Assumptions.DROP.Years.Text == "":
		c.problems.Add(d.At, "members enter DROP, and the assumptions do not say for how long", "Under [assumptions.drop], write years = 5, say.")
	case d.Rate.Text != "0" && !slices.ContainsFunc(s.Provisions.Benefits, pension):
		c.problems.Add(d.At, "members enter DROP, and no pension is on "+d.Name, `Add "`+d.Name+`" to the on of the retirement pension.`)
	default:
		return true
	}
	return false
}

// mayEnterDROP is the condition that a member has a pension to credit. Nobody else can enter.
func (c *compiler) mayEnterDROP(choices []choice) (eligible ref) {
	credited := func(p piece) bool { return p.path != nil && p.path.credited }
	for _, a := range slices.Concat(choices...) {
		if slices.ContainsFunc(a.pieces, credited) {
			eligible = c.Apply(vector.Max, eligible, a.eligible)
		}
	}
	return eligible
}

func (c *compiler) dropRules() dropRules {
	given := c.model.settings.Provisions.DROP
	if given == nil {
		return dropRules{}
	}
	var entering, now pensionPath
	if slices.ContainsFunc(c.model.settings.Assumptions.Decrements, entersDROP) {
		c.throughDROP(&entering, atExit)
	}
	c.throughDROP(&now, outOfService)
	return dropRules{entering.dropMonths, now.dropMonths, now.dropInterest, c.formula(given.Contribution, view{stage: inYear}, 0)}
}

func entersDROP(d plan.Decrement) bool { return d.Cause == "drop" || d.Cause == "" && d.Name == "drop" }

// throughDROP gives a path its months in DROP and its interest, and returns the checks to make at exit.
func (c *compiler) throughDROP(p *pensionPath, at stage) []limit {
	interest, years := c.model.settings.Provisions.DROP.Interest, c.model.settings.Assumptions.DROP.Years
	v := view{stage: at, paying: true, payee: payee{status: census.Retired, inDROP: true, begun: at == outOfService}}
	p.dropInterest = c.settled(interest, v, 0)
	if at == atExit {
		v = view{stage: inYear, wholeAge: true}
	} else {
		v = view{stage: at}
	}
	period := c.formula(years, v, math.NaN())
	limits := slices.Concat(c.bounded(p.dropInterest, interest, &creditedBounds), c.bounded(period, years, &dropBounds))
	p.dropMonths = c.Apply(vector.Round, c.times(period, c.Const(12)), 0)
	if at == outOfService {
		exit, assumed := c.fromCensus(inDROPExit, 0), c.Apply(vector.Subtract, p.dropMonths, c.fromCensus(inMonthsPaid, 0))
		p.dropMonths = c.Apply(vector.Max, c.If(c.Apply(vector.Given, exit, 0), exit, assumed), 0)
	}
	return limits
}

// settled compiles a formula that may read what increases do, but must not change from year to year.
func (c *compiler) settled(f plan.Formula, v view, otherwise float64) ref {
	r := c.formula(f, v, otherwise)
	if c.Level(r) == vector.Payment {
		c.problems.Add(f.At, "this is settled once for each member, and cannot change with the age or the year", "Use the member's own data, such as pension_began or age_began.")
		return 0
	}
	return r
}

// dropAccount is the balance of a member who is in DROP now.
func (c *compiler) dropAccount(line int) award {
	p := &pensionPath{}
	a := award{name: dropAccountName, at: c.model.settings.Provisions.DROP.At, eligible: c.Const(1), limits: c.throughDROP(p, outOfService)}
	a.pieces = []piece{{line: line, amount: c.fromCensus(inDROPBalance, 0), kind: lumpSum, path: c.finish(p)}}
	c.load(&a, plan.Formula{}, outOfService)
	return a
}

// dropAccount holds payments until a member leaves DROP.
type dropAccount struct {
	ends   int // in months from the valuation date
	growth float64
	paid   Payments // 1 at that time, in its plan year
}

// accountOn is the account of the course in hand.
func (w *worker) accountOn(on terms) dropAccount {
	p := w.following
	if p.dropMonths == 0 {
		return dropAccount{ends: math.MinInt}
	}
	months := w.monthsInDROP(w.rates.Eval(p.dropMonths).One, w.leader)
	a := dropAccount{ends: 12*int(on.t) + 6*int(on.when) + months, growth: 1 + w.onCourse(p.dropInterest, &w.model.settings.Provisions.DROP.Interest, nil)}
	// It is shared between the half-years on either side, so that both its sum and its value are kept.
	month := (a.ends%12 + 12) % 12
	later := float64(month%6) / 6
	if v := 1 / (1 + w.model.interest); v != 1 {
		later = (1 - math.Pow(v, later/2)) / (1 - math.Sqrt(v))
	}
	if a.paid = (Payments{Start: 1 - later, Middle: later}); month >= 6 {
		a.paid = Payments{Middle: 1 - later, End: later}
	}
	return a
}

func (w *worker) monthsInDROP(months float64, member int) int {
	if months >= 0 && months <= 12*dropBounds.high {
		return int(months)
	}
	at := w.model.settings.Provisions.DROP.At
	if math.IsNaN(months) {
		w.fail(at, "nothing says when "+w.who(member)+" leaves DROP", "Give the row a DROP exit date, or an entry date and years under [assumptions.drop].")
	} else {
		w.refuse(at, w.who(member)+" has more than 15 years left in DROP", "Correct the row's DROP dates.")
	}
	return 0
}

// hold moves a spell's payments, with their interest, to the end of DROP.
func (a dropAccount) hold(s spell) spell {
	years := float64(a.ends)/12 - float64(s.year)
	balance := math.Pow(a.growth, years) * (s.paid.Start + s.paid.Middle/math.Sqrt(a.growth) + s.paid.End/a.growth)
	s.year, s.paid = int(math.Floor(float64(a.ends)/12)), Payments{}
	s.paid.add(a.paid, balance)
	return s
}

// paidFromDROP is the value, at the start of the year, of what a member in DROP is taken to have been paid in it.
func (w *worker) paidFromDROP(i int, became outcome) float64 {
	switch due := w.Eval(w.rules.drop.left).At(i) < 12; {
	case became.deferred:
		return 0
	case due || became.source != membersInDROP:
		return w.first[i].due
	}
	// One who left early did so at mid-year, with half a year's pension in the account and half paid.
	m := &w.census.Members[w.members[i]]
	balance := float64(m.DROPBalance.Dollars() * math.Sqrt(1+w.Eval(w.rules.drop.interest).At(i)))
	return (balance + m.Benefit.Dollars()) * w.model.discount.at(0, true)
}
