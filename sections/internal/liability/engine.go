package liability

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const (
	yearsOfPayments = 10
	// SourcePrefix starts the id of each source of gain or loss.
	SourcePrefix = "experience.source."
	// OtherSources is what the named sources leave.
	OtherSources = SourcePrefix + "other"
)

// engineLiabilities is a valuation as the lines that a table of imported liabilities would hold.
// It is nil for a year or a basis that the engine has not valued.
func engineLiabilities(e *ledger.Entity, yearsAgo int, basis string) []plan.Liability {
	v, provisions := valuationOn(e, yearsAgo, basis)
	if v == nil {
		return nil
	}
	t := &engineTable{v: v, main: e.Engine.Main, provisions: provisions, basis: basis}
	t.outOfService()
	t.byBenefit()
	t.byTier()
	total := v.Total()
	t.add("normal_cost.member", "Expected member contributions", total.Contributions, "contributions of the coming year, at the valuation date")
	t.add("normal_cost.future", "Present value of future normal costs", total.FutureNormalCost(), "present value of benefits less accrued liability")
	t.add("normal_cost.future_member", Label("normal_cost.future_member"), total.FutureContributions, "sum over members in service")
	t.add("census.future_pay", Label("census.future_pay"), total.FuturePay, "sum over members in service")
	t.add("census.coming_pay_value", Label("census.coming_pay_value"), total.Pay, "sum over members in service")
	t.presentValues()
	if yearsAgo == 0 && basis == "" {
		t.payments()
		t.accumulated(e.Engine.Accumulated)
		t.sources(e.Engine.Experience)
	}
	if !slices.ContainsFunc(t.lines, IsNormalCost) {
		t.add("normal_cost.gross", "", 0, "no member is earning a benefit")
	}
	return t.lines
}

func valuationOn(e *ledger.Entity, yearsAgo int, basis string) (*valuation.Valuation, *plan.Provisions) {
	switch i := slices.IndexFunc(e.Plan.Bases, func(b plan.Basis) bool { return b.Name == basis }); {
	case e.Engine == nil:
	case yearsAgo == 0 && basis == "":
		return e.Engine.Main, &e.Plan.Provisions
	case yearsAgo == 0 && i >= 0:
		return e.Engine.Bases[basis], &e.Plan.Bases[i].Provisions
	case yearsAgo == e.Period() && basis == "":
		return e.Engine.Prior, &e.Plan.Prior.Provisions
	}
	return nil, nil
}

// engineTable collects one valuation's lines.
type engineTable struct {
	v, main    *valuation.Valuation
	provisions *plan.Provisions
	basis      string
	lines      []plan.Liability
}

func (t *engineTable) add(id figure.ID, label string, amount census.Cents, how string) {
	t.lines = append(t.lines, plan.Liability{
		Basis: t.basis, Figure: string(id), Label: label, Note: how,
		Number: plan.Number{Value: amount.Decimal().Round(0)},
	})
}

// addIfUsed leaves out a line that is zero, unless the main valuation has it and would stand in.
func (t *engineTable) addIfUsed(id figure.ID, label string, keep func(valuation.Part) bool, amount func(valuation.Values) census.Cents, how string) {
	if values := t.v.Sum(keep); values != (valuation.Values{}) || t.main.Sum(keep) != (valuation.Values{}) {
		t.add(id, label, amount(values), how)
	}
}

// Of picks the accrued liability from the engine's values.
func Of(v valuation.Values) census.Cents { return v.Liability }

// NormalCostOf picks the normal cost.
func NormalCostOf(v valuation.Values) census.Cents { return v.NormalCost }

func termCostOf(v valuation.Values) census.Cents { return v.TermCost }

// lineLabel puts in words the name of a line that has no label of its own.
func lineLabel(line valuation.Line) string {
	switch {
	case line.Label != line.Name:
		return line.Label
	case line.Name == "drop":
		return "DROP"
	}
	return english.Label(line.Name)
}

// outOfService gives each status one line. Lump sums on pensioners' deaths stand apart.
func (t *engineTable) outOfService() {
	for _, group := range []struct {
		status census.Status
		label  string
	}{
		{census.Retired, "Service retirees"}, {census.Disabled, "Disabled retirees"}, {census.Beneficiary, "Beneficiaries"},
		{census.Deferred, "Deferred vested members"}, {census.NonContributing, "Non-contributing members"},
	} {
		values := t.v.Sum(func(p valuation.Part) bool { return p.Status == group.status && !p.Line.Insured && !t.lumpSumInPay(p) })
		t.add("liability."+figure.ID(group.status.String()), group.label, values.Liability, "sum over members with the status "+group.status.String())
	}
	t.addIfUsed("liability.drop", Label("liability.drop"), func(p valuation.Part) bool { return p.Status == census.DROP && !p.Line.Insured }, Of, "sum over members with the status drop")
	for _, line := range t.v.Lines {
		t.addIfUsed("liability.in_pay."+figure.Key(line.Name), lineLabel(line),
			func(p valuation.Part) bool { return p.Line.Name == line.Name && !p.Line.Insured && t.lumpSumInPay(p) },
			Of, "sum over members in pay")
	}
}

func (t *engineTable) lumpSumInPay(p valuation.Part) bool {
	found := false
	for _, benefit := range t.provisions.Benefits {
		if benefit.ReportAs == p.Line.Name || benefit.ReportAs == "" && benefit.Name == p.Line.Name {
			if found = true; benefit.Pays != plan.LumpSumOnDeath {
				return false
			}
		}
	}
	return found && p.Status.InPay()
}

func (t *engineTable) byBenefit() {
	for _, line := range t.v.Lines {
		key := figure.Key(line.Name)
		own := func(p valuation.Part) bool { return p.Line.Name == line.Name && p.Line.Insured == line.Insured }
		if line.Insured {
			t.addIfUsed("term_cost."+key, lineLabel(line), own, termCostOf, "claims expected in the coming year")
			continue
		}
		active := func(p valuation.Part) bool { return own(p) && p.Status == census.Active }
		accruing := func(p valuation.Part) bool { return active(p) || own(p) && p.NormalCost != 0 }
		t.addIfUsed("liability.active."+key, lineLabel(line), active, Of, "sum over contributing members")
		t.addIfUsed("normal_cost.benefit."+key, lineLabel(line), accruing, NormalCostOf, "sum over members in service")
	}
}

// presentValues gives each benefit its liability for contributing members and all its future normal cost.
func (t *engineTable) presentValues() {
	for _, line := range t.v.Lines {
		own := func(p valuation.Part) bool { return p.Line == line && !line.Insured }
		active := t.v.Sum(func(p valuation.Part) bool { return own(p) && p.Status == census.Active })
		value := func(all valuation.Values) census.Cents { return active.Liability + all.FutureNormalCost() }
		t.addIfUsed("liability.present_value."+figure.Key(line.Name), lineLabel(line),
			func(p valuation.Part) bool { return own(p) && (p.Status == census.Active || p.FutureNormalCost() != 0) }, value, "sum over members in service")
	}
	t.foot("liability.present_value.", func(id string) bool { return strings.HasPrefix(id, "liability.active.") || id == "normal_cost.future" })
}

func (t *engineTable) byTier() {
	for _, tier := range t.provisions.Tiers {
		own := func(p valuation.Part) bool { return p.Tier == tier.Name && !p.Line.Insured }
		active := t.v.Sum(func(p valuation.Part) bool { return own(p) && p.Status == census.Active })
		t.add("liability.tier."+figure.Key(tier.Name), tier.Title(), active.Liability, "sum over the tier's contributing members")
		t.add("normal_cost.tier."+figure.Key(tier.Name), tier.Title(), t.v.Sum(own).NormalCost, "sum over the tier's members in service")
	}
	t.foot("liability.tier.", func(id string) bool { return strings.HasPrefix(id, "liability.active.") })
	t.foot("normal_cost.tier.", func(id string) bool { return strings.HasPrefix(id, "normal_cost.benefit.") })
}

// foot gives the largest line of a split the dollars that rounding leaves between it and the first
// split of the same total.
func (t *engineTable) foot(split string, inFirst func(id string) bool) {
	var left decimal.Decimal
	var largest *plan.Liability
	for i := range t.lines {
		switch line := &t.lines[i]; {
		case inFirst(line.Figure):
			left = left.Add(line.Value)
		case strings.HasPrefix(line.Figure, split):
			if left = left.Sub(line.Value); largest == nil || line.Value.GreaterThan(largest.Value) {
				largest = line
			}
		}
	}
	if largest != nil {
		largest.Value = largest.Value.Add(left)
	}
}

func (t *engineTable) payments() {
	for i, year := range t.v.Years[:min(len(t.v.Years), yearsOfPayments)] {
		t.add(figure.ID(fmt.Sprintf("payments.y%d", i+1)), fmt.Sprintf("Benefits expected in year %d", i+1),
			census.Cents(100*year.Payments.Total()), "sum over today's members")
	}
}

func (t *engineTable) accumulated(a *valuation.Accumulated) {
	if a != nil {
		t.add("accumulated.vested", "Vested benefits of members not in pay", a.Vested, "unit credit, without pay increases")
		t.add("accumulated.non_vested", "Benefits not yet vested", a.NonVested, "unit credit, without pay increases")
	}
}

var sourceLabels = [valuation.Sources]string{
	valuation.Pay: "Pay increases", valuation.Retirement: "Retirement", valuation.Withdrawal: "Withdrawal",
	valuation.Disability: "Disability", valuation.ActiveDeaths: "Deaths in service", valuation.RetireeDeaths: "Deaths after retirement",
	valuation.NewEntrants: "New entrants", valuation.NonContributing: "Inactive members",
	valuation.COLA: "Cost-of-living increases", valuation.DataChanges: "Data changes",
}

func (t *engineTable) sources(e *valuation.Experience) {
	if e == nil {
		return
	}
	const how = "the two censuses, compared member by member"
	for source := range valuation.Sources {
		t.add(SourcePrefix+figure.ID(source.String()), sourceLabels[source], e.Gains[source], how)
	}
	if e.InDROP != 0 {
		t.add(SourcePrefix+"drop", "Members in DROP", e.InDROP, how)
	}
	if e.Transfers != 0 {
		t.add(SourcePrefix+"transfers", "Transfers between cost groups", e.Transfers, how)
	}
}
