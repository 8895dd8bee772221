package sections

import (
	"reflect"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// funding runs the funding policy on earlier years, this year and each further basis, in that
// order, and then analyses the year's experience. It returns false when an input that all of it needs
// is missing.
func (c *calculation) funding() bool {
	f := &c.Plan.Funding
	lines := c.liabilityLines(0, "")
	if !c.requireLiabilities(lines) {
		return false
	}
	c.earlierFunding()
	if !c.requirePriorLiability(f) {
		return false
	}

	definePolicy(c.now, f, nil)
	c.statement()
	defineLiabilities(c.now, lines, nil, c.Source)
	c.openAssets(c.now, f)
	c.openEnhancement(c.now, f)
	c.openLayers()
	fundingPolicy(c.now, f)
	c.fundingBases(lines)
	percentOfPayroll(c.now, f, true)
	c.checkDeferredGains()

	c.compareFundedRatios()
	c.experience()
	c.fundingWords()
	return true
}

func (c *calculation) valuationYear() int { return c.Plan.Valuation.Date.Year() }

// earlierFunding derives what it can of earlier years: last year on last year's settings, and
// before that only sums and ratios.
func (c *calculation) earlierFunding() {
	oldest := 1
	for _, entry := range c.Plan.Entries {
		oldest = max(oldest, entry.YearsAgo)
	}
	for yearsAgo := oldest; yearsAgo > 1; yearsAgo-- {
		recordedYear(c.b.Year(yearsAgo), &c.Plan.Funding)
	}

	s, f := c.now.Prior(), inForce(c.Plan.Prior.Funding, c.valuationYear()-1)
	if !s.Has("valuation.year") {
		s.Formula("valuation.year", "Valuation year", figure.Year, "top.valuation.year - 1")
	}
	c.offerPriorPolicy(f)
	defineLiabilities(s, c.liabilityLines(1, ""), nil, c.Source)
	if e := f.Enhancement; e != nil {
		if lines := c.liabilityLines(1, e.Base.Text); len(lines) > 0 {
			base := s.Variant(figure.ID(e.Base.Text), e.BaseLabel)
			defineLiabilities(base, lines, nil, c.Source)
			netNormalCost(base, f)
		}
	}
	priorAssets(s, f)
	specialAsset(s, f)
	fundedStatus(s, f)
	netNormalCost(s, f)
	contribution(s, f, true)
	percentOfPayroll(s, f, true)
}

// offerPriorPolicy lets last year's settings become figures only where a formula uses them.
func (c *calculation) offerPriorPolicy(f *plan.Funding) {
	s, current := c.now.Prior(), inputsOfPolicy(&c.Plan.Funding)
	for _, in := range inputsOfPolicy(f) {
		switch {
		case s.Has(in.name):
		case slices.ContainsFunc(current, func(now policyInput) bool { return now.name == in.name }):
			c.b.Offer(1, in.name, figure.Offer{Value: in.Value, Unit: in.unit, At: in.At})
		default:
			s.Input(in.name, in.label, in.unit, in.Number).Places(in.places)
		}
	}
}

// recordedYear adds up a year from whichever parts its history holds.
func recordedYear(s *figure.Scope, current *plan.Funding) {
	f := &plan.Funding{Ratios: plan.FundedRatios{Places: current.Ratios.Places}}
	if s.Has("assets.special") {
		f.Lottery = &plan.Lottery{}
	}
	if s.Has("medical.balance") {
		f.Medical = &plan.MedicalFund{}
	}
	defineLiabilities(s, nil, nil, plan.Imported)
	fundedStatus(s, f)
	totalContribution(s, contributionParts{
		additional: s.Has("contribution.additional"), offset: s.Has("lottery.offset"),
		groupLife: s.Has("contribution.group_life"), medical: s.Has("medical.contribution"), eri: s.Has("contribution.eri"),
	})
	appropriationCoverage(s, s.Has("lottery.offset"))
}

// fundingBases runs the same calculation on each further basis. Liabilities come first, because
// one basis's contribution can use another's normal cost.
func (c *calculation) fundingBases(main []plan.Liability) {
	inherited := inputsOfPolicy(&c.Plan.Funding)
	costed := map[string]bool{"": true}
	var valued []basis
	for _, b := range c.bases {
		lines := c.liabilityLines(0, b.Name)
		if len(lines) == 0 && !c.sameMembersValue(b) {
			c.refuseUnvalued(b)
			continue
		}
		valued = append(valued, b)
		definePolicy(b.scope, &b.Funding, inherited)
		defineLiabilities(b.scope, lines, main, c.Source)
		if costed[b.Name] = len(lines) == 0 || slices.ContainsFunc(lines, isNormalCost); costed[b.Name] {
			netNormalCost(b.scope, &b.Funding)
		}
	}
	for _, b := range valued {
		f := &b.Funding
		if c.isBaseFormula(b.Name) {
			continue
		}
		if reflect.DeepEqual(f.Assets, c.Plan.Funding.Assets) && reflect.DeepEqual(f.Receivables, c.Plan.Funding.Receivables) {
			shareAssets(b.scope)
			specialAsset(b.scope, f)
		} else {
			c.openAssets(b.scope, f)
			valueAssets(b.scope, f)
		}
		fundedStatus(b.scope, f)
		known := costed[b.Name] && (f.Enhancement == nil || costed[f.Enhancement.Base.Text])
		if known {
			c.openEnhancement(b.scope, f)
		}
		if known || owns(b.scope, "contribution.normal") {
			contribution(b.scope, f, known)
			percentOfPayroll(b.scope, f, known)
		}
	}
}

// sameMembersValue reports whether a basis changes nothing that the liabilities depend on.
func (c *calculation) sameMembersValue(b basis) bool {
	return c.sameAssumptions(b) && reflect.DeepEqual(b.Provisions, c.Plan.Provisions) && !c.isBaseFormula(b.Name)
}

func (c *calculation) sameAssumptions(b basis) bool {
	return b.Valuation.Interest.Value.Equal(c.Plan.Valuation.Interest.Value) && reflect.DeepEqual(b.Assumptions, c.Plan.Assumptions)
}

// isBaseFormula reports whether a basis serves only to value an enhancement fund's base formula.
func (c *calculation) isBaseFormula(name string) bool {
	names := func(f *plan.Funding) bool { return f.Enhancement != nil && f.Enhancement.Base.Text == name }
	return names(&c.Plan.Funding) || slices.ContainsFunc(c.bases, func(b basis) bool { return names(&b.Funding) })
}

// refuseUnvalued objects to a basis without liabilities, if this year's report needs it.
func (c *calculation) refuseUnvalued(b basis) {
	f := &c.Plan.Funding
	needed := f.Enhancement != nil && f.Enhancement.Base.Text == b.Name ||
		f.AssumptionPhaseIn != nil && f.AssumptionPhaseIn.Basis.Text == b.Name ||
		slices.ContainsFunc(c.changes(), func(change plan.Change) bool { return change.Basis.Text == b.Name })
	if needed {
		c.b.Refuse(b.At, "the basis "+b.Name+" has no liabilities", "Add rows for it to liabilities.csv, with its name in the basis column.")
	}
}

func (c *calculation) basisNamed(name string) (basis, bool) {
	for _, b := range c.bases {
		if b.Name == name {
			return b, true
		}
	}
	return basis{}, false
}
