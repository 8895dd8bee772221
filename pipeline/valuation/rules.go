package valuation

import (
	"cmp"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// rules is one tier's provisions and assumptions, compiled.
type rules struct {
	payIncrease  located
	payLimit     []float64 // from span years ago
	contribution ref
	accounts     []accountRule // balance first
	limits       []limit       // on the accounts' interest
	vested       ref
	left         located // of non-contributing members
	minimum      ref
	minimumLine  int // -1 without a minimum liability
	balance      ref // in the census
	mortality    mortality
	cola         increases
	index        []float64 // of cola

	exits [exitTimes][]decrement
	// held is what members out of service have, by status and then by form; form 0 is life.
	held        [census.StatusCount][][]choice
	pensionLine int

	drop     dropRules
	ultimate int                           // the tier whose benefits set the normal cost
	raised   [census.StatusCount][]oneTime // the increases that the census's pensions have had
}

type accountRule struct{ opening, closing ref }

type decrement struct {
	name    string
	cause   Source
	rate    located
	choices []choice
	drop    bool // members leave into DROP
	// unprovided is true for a member who would leave without a benefit that is due.
	unprovided ref
}

var (
	causeNames = []string{"retirement", "withdrawal", "disability", "death", "drop"}
	causes     = []Source{Retirement, Withdrawal, Disability, ActiveDeaths, Retirement}
)

func (c *compiler) rules() rules {
	p, a := &c.model.settings.Provisions, &c.model.settings.Assumptions
	year := view{stage: inYear}
	c.compileMortality()
	c.cola = c.increases()
	r := rules{
		mortality:    c.mortality,
		payIncrease:  located{c.formula(a.PayIncrease, view{stage: beforePay}, 0), a.PayIncrease.At},
		payLimit:     c.payLimit(),
		contribution: c.name("contribution", year),
		vested:       c.formula(p.Vested, year, 1),
		minimum:      c.formula(a.MinimumLiability, year, 0),
		minimumLine:  -1,
		left:         located{c.formula(a.NonContributing.Left, view{stage: outOfService}, 0), a.NonContributing.Left.At},
		balance:      c.fromCensus(inCensusBalance, 0),
		cola:         c.cola,
		drop:         c.dropRules(),
		ultimate:     c.ultimateTier(),
	}
	for i := range len(p.Accounts) + 1 {
		r.accounts = append(r.accounts, accountRule{c.account(i, view{stage: outOfService}), c.accountAfter(i, false)})
		interest := c.givenAccount(i).Interest
		r.limits = append(r.limits, c.bounded(c.formula(interest, year, 0), interest, &creditedBounds)...)
	}
	r.index = r.cola.index()
	c.declareLines()
	for _, d := range a.Decrements {
		when := c.model.timeOf(d)
		r.exits[when] = append(r.exits[when], c.decrement(d))
	}
	r.pensionLine = c.model.line(Line{Name: pensionLineName, Label: "Pensions"}, p.At, c.problems)
	for _, status := range census.Counted() {
		if status != census.Active && (status != census.DROP || p.DROP != nil) {
			r.held[status], r.raised[status] = c.held(status, r.pensionLine), c.pastIncreases(status)
		}
	}
	if a.MinimumLiability.Text != "" {
		r.minimumLine = c.model.line(Line{Name: minimumLineName, Label: "Minimum liability"}, a.MinimumLiability.At, c.problems)
	}
	return r
}

func (c *compiler) payLimit() []float64 {
	p := &c.model.settings.Provisions
	names := p.PayLimits
	if c.tier < len(p.Tiers) {
		names = slices.Concat(names, p.Tiers[c.tier].PayLimits)
	}
	_, err := c.model.settings.PayLimit(c.tier)
	c.problems.Merge(err)
	limits := slices.Repeat([]float64{math.Inf(1)}, 2*span)
	for _, name := range names {
		if f, replaced := c.definition(name.Text); replaced {
			c.problems.Add(f.At, name.Text+" is a pay limit, which a definition does not change", "Give each tier a schedule of its own, in its pay_limits.")
		}
		if i := c.model.scheduleIndex(name.Text); i >= 0 {
			for t, limit := range c.model.schedules[i] {
				limits[t] = min(limits[t], limit)
			}
		}
	}
	return limits
}

func (c *compiler) decrement(d plan.Decrement) decrement {
	cause := slices.Index(causeNames, cmp.Or(d.Cause, d.Name))
	if cause < 0 {
		cause = 0
		c.problems.Add(d.At, "decrement "+d.Name+" has no cause", `Add cause = "retirement", "withdrawal", "disability", "death" or "drop".`)
	}
	rate := c.formula(d.Rate, view{stage: inYear}, 0)
	if shift := c.model.vary.Mortality; shift != 0 && causes[cause] == ActiveDeaths {
		rate = c.If(c.Apply(vector.Less, rate, c.Const(1)), c.Apply(vector.Min, c.times(rate, c.Const(shift)), c.Const(1)), rate)
	}
	how := payee{status: census.Retired, inDROP: causeNames[cause] == "drop"}
	switch {
	case causes[cause] == Disability:
		how.status = census.Disabled
	case causes[cause] == ActiveDeaths:
		how.status = census.Beneficiary
	case how.inDROP:
		how.inDROP = c.checkDROPEntry(d)
	}
	choices := c.choices(d.Name, atExit, how)
	if how.inDROP {
		rate = c.If(c.mayEnterDROP(choices), rate, 0)
	}
	return decrement{
		drop: how.inDROP,
		name: d.Name, cause: causes[cause],
		rate:    located{rate, d.Rate.At},
		choices: choices, unprovided: c.unprovided(d, causes[cause], choices),
	}
}

// givenAccount returns account i, where 0 is the contribution balance.
func (c *compiler) givenAccount(i int) plan.MemberAccount {
	p := &c.model.settings.Provisions
	if i == 0 {
		return plan.MemberAccount{Name: "balance", Interest: p.BalanceInterest}
	}
	return p.Accounts[i-1]
}

// account is an account's balance in a view.
func (c *compiler) account(i int, v view) ref {
	given := c.givenAccount(i)
	switch {
	case v.stage < inYear:
		return c.unknownYet(given.Name, v)
	case v.stage == outOfService && given.Opening.Text == "":
		return c.fromCensus(inCensusBalance, 0)
	case v.stage == outOfService:
		return c.formula(given.Opening, v, 0)
	}
	opening := c.Input(vector.Input{Kind: inAccount, N: small(i), Level: vector.Year}, 0)
	if v.stage == inYear {
		return opening
	}
	// A credit may depend on the opening balance, and that is no circle.
	underway := c.underway
	c.underway = nil
	defer func() { c.underway = underway }()
	passed := c.uniform(inPassed, 0, vector.Exit)
	return c.If(c.wholeYears(passed), c.accountAfter(i, false), c.If(passed, c.accountAfter(i, true), opening))
}

// accountAfter is an account's balance after a year, or half of one. Credits fall at mid-year.
func (c *compiler) accountAfter(i int, half bool) ref {
	given, year := c.givenAccount(i), view{stage: inYear}
	credit := c.name("contribution", year)
	if given.Credit.Text != "" {
		credit = c.formula(given.Credit, year, 0)
	}
	growth := c.plus(c.Const(1), c.formula(given.Interest, year, 0))
	halfGrowth, accruing := c.Apply(vector.Sqrt, growth, 0), c.uniform(inAccruing, 0, vector.Year)
	if half {
		return c.plus(c.times(c.account(i, year), halfGrowth), c.times(credit, c.times(accruing, c.Const(0.5))))
	}
	return c.plus(c.times(c.account(i, year), growth), c.times(credit, c.times(accruing, halfGrowth)))
}

// declareLines orders the lines as the benefits are written, and checks what each benefit is on.
func (c *compiler) declareLines() {
	s := c.model.settings
	events := holderNames()
	for _, d := range s.Assumptions.Decrements {
		events = append(events, d.Name)
	}
	for _, b := range s.Provisions.Benefits {
		c.lineOf(b)
		if name := cmp.Or(b.ReportAs, b.Name); name == minimumLineName || name == balanceLineName {
			c.problems.Add(b.At, name+" is one of the engine's own lines", "Choose another name.")
		}
		if b.AfterDROP && (s.Provisions.DROP == nil || cmp.Or(b.Pays, plan.Pension) != plan.Pension) {
			c.problems.Add(b.At, "benefit "+b.Name+" has after_drop, which is for a pension in a plan with [provisions.drop]", "Remove it.")
		}
		for _, on := range b.On {
			if !slices.Contains(events, on.Text) {
				c.problems.Add(on.At, on.Text+" is neither a decrement nor a status out of service", diag.Suggest(on.Text, events))
			}
		}
	}
	if s.Provisions.COLA.ReportAs != "" {
		c.increasesLine()
	}
}

func (c *compiler) lineOf(b plan.Benefit) int {
	name := cmp.Or(b.ReportAs, b.Name)
	return c.model.line(Line{Name: name, Label: cmp.Or(b.Label, name), Insured: b.Insured}, b.At, c.problems)
}

func (c *compiler) increasesLine() int {
	cola := c.model.settings.Provisions.COLA
	return c.model.line(Line{Name: cola.ReportAs, Label: "Cost-of-living increases"}, cola.At, c.problems)
}
