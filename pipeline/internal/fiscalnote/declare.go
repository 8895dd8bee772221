package fiscalnote

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// The engine finds for itself what differs from last year's provisions and assumptions, so most
// proposals need only be typed in. The others would pass for the year's gain or loss, unless they were
// declared as changes. This file declares them, as the actuary would.

// A part is some of the settings, which one declared change measures.
type part struct {
	name, label string
	source      plan.LayerSource
	restore     func(to, from *plan.Settings)
}

var (
	provisionsPart = part{"provisions", "Proposed change of provisions", plan.ProvisionsLayer, func(to, from *plan.Settings) {
		to.Provisions = from.Provisions
	}}
	assumptionsPart = part{"assumptions", "Proposed change of assumptions", plan.AssumptionsLayer, func(to, from *plan.Settings) {
		to.Assumptions, to.Valuation.Interest = from.Assumptions, from.Valuation.Interest
	}}
	methodsPart = part{"methods", "Proposed change of methods", plan.AssumptionsLayer, func(to, from *plan.Settings) {
		to.Funding.Assets, to.Funding.Receivables, to.Rules = from.Funding.Assets, from.Funding.Receivables, from.Rules
	}}
)

// The names of what is declared start with these.
const (
	changeStem = "proposed_"
	basisStem  = "current_"
)

func sameProvisions(a, b *plan.Settings) bool { return plan.SameSettings(a.Provisions, b.Provisions) }

func sameAssumptions(a, b *plan.Settings) bool {
	return plan.SameSettings(a.Assumptions, b.Assumptions) && a.Valuation.Interest.Value.Equal(b.Valuation.Interest.Value)
}

// sameAssetMethod leaves out a restart, which the valuation measures for itself.
func sameAssetMethod(a, b plan.AssetMethod) bool {
	a.Restart = b.Restart
	return plan.SameSettings(a, b)
}

// sameMethods compares what else the unfunded liability rests on.
func sameMethods(a, b *plan.Settings) bool {
	measuring := func(s *plan.Settings) []plan.Rule {
		return slices.DeleteFunc(slices.Clone(s.Rules), func(r plan.Rule) bool {
			return !strings.HasPrefix(r.Name, "liability.") && !strings.HasPrefix(r.Name, "assets.")
		})
	}
	return sameAssetMethod(a.Funding.Assets, b.Funding.Assets) && plan.SameSettings(a.Funding.Receivables, b.Funding.Receivables) &&
		plan.SameSettings(measuring(a), measuring(b))
}

// ValuesAlike reports whether the members are worth the same under two plans' settings.
func ValuesAlike(a, b *plan.Plan) bool {
	return slices.EqualFunc(a.Funded(), b.Funded(), func(a, b *plan.Plan) bool {
		return sameProvisions(&a.Settings, &b.Settings) && sameAssumptions(&a.Settings, &b.Settings)
	})
}

// Declare adds to an enacted plan the changes that it needs. They follow any that the year already has,
// whose effects stay as they were.
func Declare(enacted *plan.Plan, law *Case) error {
	if was := law.Plan.Funding.Assets; law.Plan.Grouping.SmoothsAsAWhole() && !plan.SameSettings(was, enacted.Funding.Assets) {
		return plan.Problem{At: cmp.Or(enacted.Funding.Assets.At, was.At), Cause: "a proposal cannot change the asset method where the plan smooths its assets as a whole", Remedy: "Remove it from the proposal."}
	}
	was := fundedOf(law.Plan)
	for i, e := range fundedOf(enacted) {
		if len(e.plan.Funding.Changes) > len(was[i].plan.Funding.Changes) {
			continue // the proposal declares its own
		}
		provisions, assumptions := measuredByDeclaration(was[i], law.Figures)
		before, after := &was[i].plan.Settings, &e.plan.Settings
		var parts []part
		if provisions && !sameProvisions(before, after) {
			parts = append(parts, provisionsPart)
		}
		if assumptions && !sameAssumptions(before, after) {
			parts = append(parts, assumptionsPart)
		}
		if !sameMethods(before, after) {
			parts = append(parts, methodsPart)
		}
		declare(e.plan, was[i].plan, parts)
	}
	matchBases(enacted)
	return nil
}

// matchBases gives a plan each basis of its cost groups, since their rules may use its totals there.
func matchBases(whole *plan.Plan) {
	for _, group := range whole.CostGroups {
		for _, b := range group.Plan.Bases {
			if basisNamed(whole, b.Name) == nil {
				whole.Bases = append(whole.Bases, plan.Basis{Name: b.Name, Label: b.Label, At: b.At, Settings: whole.Settings})
			}
		}
	}
}

// measuredByDeclaration says which kinds of change the engine cannot find beside those that the year declares.
func measuredByDeclaration(e entity, figures *figure.Graph) (provisions, assumptions bool) {
	for _, change := range thisYears(e.plan) {
		id := "experience.change." + figure.Key(change.Name)
		listed := slices.ContainsFunc(figures.List(e.id("experience.changes")), func(item figure.Item) bool { return item.ID == id })
		if !listed && figures.Figure(e.id("experience.gain")) != nil {
			continue
		}
		b := basisNamed(e.plan, change.Basis.Text)
		if b == nil || byDifference(e.plan, b.Name) {
			provisions, assumptions = provisions || change.Source != plan.AssumptionsLayer, assumptions || change.Source != plan.ProvisionsLayer
			continue
		}
		provisions = provisions || change.Source == plan.ProvisionsLayer || change.Source == "" && !sameProvisions(&b.Settings, &e.plan.Settings)
		assumptions = assumptions || !sameAssumptions(&b.Settings, &e.plan.Settings)
	}
	// The engine measures provisions on last year's assumptions, and the changes start from their first basis's.
	if changes := thisYears(e.plan); assumptions && figures.Figure(e.id("experience.change.of_provisions")) == nil {
		if first := basisNamed(e.plan, changes[0].Basis.Text); first != nil && !sameAssumptions(&first.Settings, &e.plan.Prior) {
			provisions = true
		}
	}
	return provisions, assumptions
}

func declare(enacted, law *plan.Plan, parts []part) {
	if parts == nil {
		return
	}
	without := func(s plan.Settings, from *plan.Settings, parts []part) plan.Settings {
		for _, each := range parts {
			each.restore(&s, from)
		}
		return s
	}
	year := enacted.Valuation.Calendar().Year()
	changes := slices.Clone(enacted.Funding.Changes)
	for i, change := range changes {
		b := basisNamed(enacted, change.Basis.Text)
		if change.Year != year || b == nil {
			continue
		}
		if kept := without(b.Settings, &basisNamed(law, b.Name).Settings, parts); isImported(enacted, b.Name) {
			b.Settings = kept // its rows go by its name
		} else {
			// The change gets a copy, since a mechanism that shares its basis must have the proposal too.
			changes[i].Basis.Text, changes[i].Beside = addBasis(enacted, plan.Basis{Name: basisStem + b.Name, Label: b.Label, At: b.At, Settings: kept}), ""
		}
	}
	for i, each := range parts {
		at := enacted.Valuation.At
		name := addBasis(enacted, plan.Basis{Name: basisStem + each.name, Label: "before the proposed " + each.name, At: at, Settings: without(enacted.Settings, &law.Settings, parts[i:])})
		changes = append(changes, plan.Change{Name: changeStem + each.name, At: at, Label: each.label, Year: year, Source: each.source, Basis: plan.Text{Text: name, At: at}})
	}
	enacted.Funding.Changes = changes
}

// addBasis gives the name under which the plan has the basis.
func addBasis(p *plan.Plan, b plan.Basis) string {
	for basisNamed(p, b.Name) != nil {
		b.Name = basisStem + b.Name
	}
	p.Bases = append(p.Bases, b)
	return b.Name
}

func thisYears(p *plan.Plan) []plan.Change {
	return slices.DeleteFunc(slices.Clone(p.Funding.Changes), func(c plan.Change) bool { return c.Year != p.Valuation.Calendar().Year() })
}

func basisNamed(p *plan.Plan, name string) *plan.Basis {
	if i := slices.IndexFunc(p.Bases, func(b plan.Basis) bool { return b.Name == name }); i >= 0 {
		return &p.Bases[i]
	}
	return nil
}

func byDifference(p *plan.Plan, basis string) bool {
	return slices.ContainsFunc(p.Liabilities, func(line plan.Liability) bool { return line.Basis == basis && line.From != "" })
}

// isImported reports whether the valuation takes a basis's liabilities from the table, whatever its settings.
func isImported(p *plan.Plan, basis string) bool {
	return byDifference(p, basis) || p.Valuation.Liabilities == plan.Imported && hasRows(p, basis)
}

func hasRows(p *plan.Plan, basis string) bool {
	return slices.ContainsFunc(p.Liabilities, func(line plan.Liability) bool { return line.Basis == basis })
}
