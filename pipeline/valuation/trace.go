package valuation

import (
	"context"
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

// MemberTrace is how one member was valued. For each line and measure, Weight times the sum over
// all awards of Value × the measure's share, rounded to the cent, is what the valuation used.
type MemberTrace struct {
	Tier     string
	Age      int
	Weight   float64
	Method   plan.CostMethod
	Interest float64

	// CostTier is the tier whose benefits set the normal cost, under ultimate entry age.
	CostTier string

	Projections []Projection
	Lines       []Part // the lines in which the member has a value
	Total       MemberValues
}

// Projection is one pass through a member's future. A cost method may need several.
type Projection struct {
	Purpose Purpose
	Years   []TracedYear
}

// Purpose says what a projection is of.
type Purpose string

// The purposes.
const (
	Expected        Purpose = "expected benefits"
	Accrued         Purpose = "benefits accrued so far"
	AccruedNextYear Purpose = "benefits accrued in a year's time"
	FromEntry       Purpose = "benefits as seen at entry"
	OutOfService    Purpose = "benefits held out of service"
	Adjustment      Purpose = "adjustments"
)

// TracedYear is a member at the start of a plan year.
type TracedYear struct {
	Year                               int // 0 is the coming one
	Age                                int
	Service                            float64
	Salary, Pay, Balance, Contribution float64
	Survival                           float64 // in service
	Rates                              []TracedRate
	Awards                             []TracedAward
}

// TracedRate is the chance of a decrement, for a member in service when it acts.
type TracedRate struct {
	Decrement string
	Rate      float64
}

// TracedAward is one piece of a benefit at one exit.
type TracedAward struct {
	Benefit, Line string
	On            string // the decrement or the status
	Payment       string // in words, such as "pension to the spouse"
	Eligible      bool
	// Probability is of being awarded it, as seen from the projection's start. It is zero where the
	// member is not eligible or a greater benefit is paid.
	Probability float64
	Amount      float64
	Factor      float64 // the value at exit of 1 of Amount
	Time        float64 // years from the valuation date to exit
	Load        float64 // the part of Factor, above the annuity's own value, that is a load
	discount    float64
	Shares      Shares
}

// Value is the award's expected value at the valuation date.
func (a TracedAward) Value() float64 { return a.Probability * a.Amount * a.Factor * a.discount }

// Shares is how much of an award's value goes to each measure.
type Shares struct{ PresentValue, Liability, NormalCost float64 }

// Trace values the member with the given id on the plan's main basis, by the code of Run.
func Trace(p *plan.Plan, c *census.Census, id string) (*MemberTrace, error) {
	row := slices.IndexFunc(c.Members, func(m census.Member) bool { return m.ID == id && m.Status != census.Left })
	if row < 0 {
		return nil, plan.Problem{Cause: fmt.Sprintf("no member %q is valued", id), Remedy: "Give the id of a row in this year's census that is counted."}
	}
	m, err := newModel(&p.Settings, subset(c, []int{row}), Variation{}, newFormulas())
	if err != nil {
		return nil, err
	}
	t := &MemberTrace{Weight: c.Members[row].Weight, Method: m.method, Interest: m.interest}
	j := &job{model: m, trace: t, result: new(Valuation)}
	if err := (&runner{ctx: context.Background(), cores: 1}).perform(j); err != nil {
		return nil, err
	}
	j.report()
	if born := c.Members[row].Birth; born != 0 {
		t.Age = m.ageOf(born)
	}
	t.Tier, t.Total = j.result.groups[0].tier, j.result.Total()
	fromEntry := func(p Projection) bool { return p.Purpose == FromEntry }
	if tier, _ := p.Provisions.TierOf(t.Tier, 0); m.method == plan.UltimateEntryAge && t.Tier != "" && slices.ContainsFunc(t.Projections, fromEntry) {
		t.CostTier = m.tierNames()[m.tiers[tier].ultimate]
	}
	t.Lines = slices.DeleteFunc(j.result.parts, func(part Part) bool { return part.Values == Values{} })
	return t, nil
}

// The methods below do nothing without a trace, and are small enough to be inlined.

func (t *MemberTrace) begin(how walk) {
	if t != nil {
		t.Projections = append(t.Projections, Projection{Purpose: how.purpose})
	}
}

func (t *MemberTrace) year(w *worker, survival value) {
	if t != nil {
		t.addYear(w, survival.At(0))
	}
}

func (t *MemberTrace) rate(d *decrement, chance value) {
	if t != nil {
		t.now().Rates = append(t.now().Rates, TracedRate{d.name, chance.At(0)})
	}
}

func (t *MemberTrace) piece(w *worker, on string, a *award, p *priced, chance value) {
	if t != nil {
		t.addPiece(w, on, a, p, chance.At(0))
	}
}

func (t *MemberTrace) unpaid(w *worker, on string, c choice) {
	if t != nil {
		t.addUnpaid(w, on, c)
	}
}

// attribute gives the latest projection's awards their shares, by the time of exit.
func (t *MemberTrace) attribute(shares func(time float64) Shares) {
	if t == nil {
		return
	}
	for _, year := range t.Projections[len(t.Projections)-1].Years {
		for i := range year.Awards {
			year.Awards[i].Shares = shares(year.Awards[i].Time)
		}
	}
}

// adjust records an amount that is not a benefit.
func (t *MemberTrace) adjust(line string, amount float64, shares Shares) {
	if t == nil || amount == 0 {
		return
	}
	if n := len(t.Projections); n == 0 || t.Projections[n-1].Purpose != Adjustment {
		t.Projections = append(t.Projections, Projection{Adjustment, []TracedYear{{Survival: 1}}})
	}
	t.now().Awards = append(t.now().Awards, TracedAward{
		Benefit: line, Line: line, Payment: "adjustment", Eligible: true, Probability: 1, Amount: amount, Factor: 1, discount: 1, Shares: shares,
	})
}

func (t *MemberTrace) now() *TracedYear {
	years := t.Projections[len(t.Projections)-1].Years
	return &years[len(years)-1]
}

func (t *MemberTrace) addYear(w *worker, survival float64) {
	m := &w.census.Members[0]
	year := TracedYear{
		Year: w.t, Age: w.age + w.t, Service: w.exactService[0] + float64(w.t), Survival: survival,
		Salary: m.Pay.Dollars(), Pay: m.Pay.Dollars(), Balance: m.Balance.Dollars(),
	}
	if w.purpose != OutOfService {
		year.Salary, year.Pay = w.payYear(w.t).salary.At(0), w.payYear(w.t).pay.At(0)
		year.Balance, year.Contribution = w.accounts[0].balance.At(0), w.Eval(w.rules.contribution).At(0)*flag(w.t < w.frozen)
	}
	last := &t.Projections[len(t.Projections)-1]
	last.Years = append(last.Years, year)
}

func tracedAward(w *worker, on string, a *award, p *piece) TracedAward {
	payment := [...]string{
		lumpSum: "lump sum", toMember: "pension", toSurvivor: "pension to the spouse", toWidowed: "pop-up", toChild: "pension to children",
		lumpSumOnDeath: "lump sum on death", refundOnDeath: "refund on death",
	}[p.kind]
	if p.portion == increasesAlone {
		payment = "increases of the " + payment
	}
	if p.path != nil && p.path.credited && p.kind != lumpSum {
		payment += ", with the DROP account"
	}
	if p.elected() {
		payment += " (" + p.form + ")"
	}
	return TracedAward{
		Benefit: a.name, Line: w.model.lines[p.line].Name, On: on, Payment: payment, Eligible: w.Eval(a.eligible).At(0) != 0,
		Time: w.exitAt(), discount: w.model.discount.atExit(w.t, w.when),
	}
}

func (t *MemberTrace) addPiece(w *worker, on string, a *award, p *priced, chance float64) {
	traced := tracedAward(w, on, a, p.piece)
	if !traced.Eligible {
		return
	}
	traced.Probability, traced.Amount, traced.Factor = chance, p.amount.At(0), p.factor/traced.discount
	if refund := p.refund.At(0); p.kind == refundOnDeath && refund != 0 {
		traced.Amount, traced.Factor = refund, traced.Amount/refund/traced.discount
	}
	if pension := p.pension.At(0); len(p.annuity.spells) > 0 {
		traced.Amount, traced.Factor = pension, traced.Amount/pension/traced.discount
	}
	if p.weighting != nil {
		traced.Load = w.Eval(p.load).At(0) - 1
		traced.Probability, traced.Factor = chance/(1+traced.Load), traced.Factor*(1+traced.Load)
	}
	t.now().Awards = append(t.now().Awards, traced)
}

// addUnpaid lists the awards of a choice for which the member is not eligible.
func (t *MemberTrace) addUnpaid(w *worker, on string, c choice) {
	for i := range c {
		if traced := tracedAward(w, on, &c[i], &c[i].pieces[0]); !traced.Eligible {
			t.now().Awards = append(t.now().Awards, traced)
		}
	}
}
