package pipeline

import (
	"cmp"
	"context"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/fiscalnote"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/plan"
)

// The terms on which every valuation of a fiscal note is made: the source of its liabilities, its projection
// and its other interest rates.

const projectedYears = 30

// chooseTerms keeps imported liabilities wherever they can show what the proposals do.
func (e *enactor) chooseTerms(ctx context.Context) error {
	law, err := e.readWith(nil)
	if err != nil {
		return err
	}
	read := map[string]*plan.Plan{"": law}
	defer func() { e.spare = read }()
	var unvalued *folder.Proposal // one that only the engine can value
	for i, p := range e.proposals {
		enacted, err := e.readWith(e.inForce(i))
		if err != nil {
			return err
		}
		read[p.Name] = enacted
		imported := e.source == plan.Imported && fiscalnote.HasImported(e.plan, p.Name)
		if e.imports = e.imports || imported; imported && e.sequence || !imported && !fiscalnote.ValuesAlike(law, enacted) {
			unvalued = cmp.Or(unvalued, &e.proposals[i])
		}
	}
	if e.source == plan.Imported && unvalued != nil {
		if err := e.turnToEngine(ctx, *unvalued); err != nil {
			return err
		}
	}
	e.note.InterestChange = plan.Rate{Number: plan.Number{Value: decimal.New(1, -2)}}
	if risk := law.Funded()[0].Risk; risk != nil && risk.InterestChange.Given() {
		e.note.InterestChange = risk.InterestChange
	}
	if e.source == plan.Imported {
		e.note.NoSensitivity = "The liabilities were imported, at one interest rate."
	}
	if e.imports {
		e.note.NoProjection = "The liabilities of the proposal were imported, without the cash flows of later years."
	}
	for _, p := range law.Funded() {
		e.note.NoProjection = cmp.Or(e.note.NoProjection, e.whyNotProjected(p))
	}
	return nil
}

// inForce lists the proposals that the valuation of one of them enacts.
func (c *costing) inForce(i int) []folder.Proposal {
	if c.sequence {
		return c.proposals[:i+1]
	}
	return c.proposals[i : i+1]
}

// turnToEngine values both sides with the engine. No share of its effect is laid on the imported liabilities.
func (e *enactor) turnToEngine(ctx context.Context, p folder.Proposal) error {
	const remedy = "Have the other system value it, and add its rows to liabilities.csv with its name in the basis column. Such a proposal is costed without --sequence."
	cause := "the imported liabilities do not value " + p.Name
	if e.options.Liabilities == plan.Imported {
		return diag.Problem{At: p.At, Cause: cause, Remedy: "Leave out --liabilities, and the engine values both sides. Or else: " + remedy}
	}
	if !e.valuesEveryone() {
		return diag.Problem{At: p.At, Cause: cause + ", and there are no provisions for the engine to value", Remedy: remedy}
	}
	reported, err := e.readWith(nil)
	if err != nil {
		return err
	}
	e.withoutExtras(reported, false)
	valued, err := e.value(ctx, reported, "as reported", false)
	if err != nil {
		return err
	}
	e.note.Imported, e.source, e.imports = valued.figures, plan.Engine, false
	e.doubts = append(e.doubts, diag.Problem{
		At: p.At, Cause: cause + ", so the engine values both sides, and current law differs from the report",
		Remedy: "The note shows by how much. To choose this yourself, use --liabilities engine.",
	}.Error())
	return nil
}

// whyNotProjected is empty if the plan has a projection, or all that one needs.
func (c *costing) whyNotProjected(p *plan.Plan) string {
	switch growth := payrollGrowth(p); {
	case p.Projection != nil:
	case !p.HasProvisions():
		return "The valuation has neither a projection of its own nor provisions for the engine to project."
	case p.Assumptions.NewEntrants.Closed:
	case !growth.Given():
		return "The valuation has no projection, and its funding policy does not say how payroll grows."
	default:
		c.note.AssumedGrowth = cmp.Or(c.note.AssumedGrowth, growth)
	}
	return ""
}

func payrollGrowth(p *plan.Plan) plan.Rate {
	switch f := &p.Funding; {
	case f.FixedRate != nil:
		return f.FixedRate.Growth
	case f.Contribution.PayrollGrowth.Given():
		return f.Contribution.PayrollGrowth
	case f.Amortization.Method == "level_percent":
		return f.Amortization.Growth
	}
	return plan.Rate{}
}

// withoutExtras takes out what no result of the note rests on, and gives the plan a projection of
// thirty years or none.
func (e *enactor) withoutExtras(whole *plan.Plan, projected bool) {
	for i, p := range whole.Funded() {
		if !e.whole {
			p.Accounting, p.Risk = plan.Accounting{}, nil
		}
		switch {
		case p.Projection != nil && (projected || p.Funding.Target != nil):
		case projected:
			// It is that of current law, since a proposal that changes the policy does not change pay.
			p.Projection = &plan.Projection{At: p.Valuation.At, EntrantPayGrowth: payrollGrowth(e.plan.Funded()[i])}
		default:
			p.Projection = nil
			continue
		}
		p.Projection.Scenarios, p.Projection.Simulation = nil, nil
		if p.Projection.Length() < projectedYears && (e.source == plan.Engine || !p.CashFlows.Projects()) {
			p.Projection.Years = plan.Number{}
		}
	}
}

// shiftInterest changes the interest rate, in each basis too that takes the valuation's.
func shiftInterest(whole *plan.Plan, by decimal.Decimal) {
	plans := whole.Funded()
	if len(whole.CostGroups) > 0 {
		plans = append(plans, whole)
	}
	for _, p := range plans {
		was := p.Valuation.Interest
		// No line holds this rate.
		p.Valuation.Interest.Number = plan.Number{Value: was.Value.Add(by), At: plan.Position{File: was.At.File}}
		for i := range p.Bases {
			if rate := &p.Bases[i].Valuation.Interest; rate.At == was.At {
				*rate = p.Valuation.Interest
			}
		}
	}
}
