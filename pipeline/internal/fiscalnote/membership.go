package fiscalnote

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
)

// membership is the plan's terms as they hold for the members of one tier. The tier is empty in a plan without any.
type membership struct {
	settings *plan.Settings
	tier     plan.Tier
}

func membershipOf(s *plan.Settings, code string, hired plan.Date) membership {
	if i, _ := s.Provisions.TierOf(code, hired); i < len(s.Provisions.Tiers) {
		return membership{s, s.Provisions.Tiers[i]}
	}
	return membership{settings: s}
}

func (m membership) label() string {
	if m.tier.Name == "" {
		return "the plan's only terms"
	}
	return m.tier.Title()
}

func (m membership) definition(name string) string {
	return cmp.Or(m.tier.Define[name].Text, definedIn(m.settings, name))
}

func (m membership) definitionInWords(name string) string {
	return formulaInWords(m.settings, m.settled(m.definition(name)), wording.Unknown)
}

func (m membership) limits() []plan.DatedValue {
	named := slices.Concat(m.settings.Provisions.PayLimits, m.tier.PayLimits)
	return slices.DeleteFunc(slices.Clone(m.settings.Provisions.Schedules), func(s plan.DatedValue) bool {
		return !slices.ContainsFunc(named, func(name plan.Text) bool { return name.Text == s.Name })
	})
}

func (m membership) limitsInWords() string {
	var labels []string
	for _, limit := range m.limits() {
		labels = append(labels, "“"+cmp.Or(limit.Label, english.Spaced(limit.Name))+"”")
	}
	return cmp.Or(english.Series(labels, "and"), none)
}

// settled answers each of a formula's tests of the tier.
func (m membership) settled(text string) string {
	n, err := formula.Parse(text)
	if err != nil {
		return text
	}
	return formula.Notation{Part: func(n *formula.Node) (string, bool) {
		if n.Op != formula.Equal && n.Op != formula.NotEqual || !slices.Equal(n.Names(), []string{"tier"}) {
			return "", false
		}
		named := slices.ContainsFunc(n.Args, func(arg *formula.Node) bool {
			_, found := m.settings.Provisions.TierOf(arg.Text, 0)
			return arg.Op == formula.Quoted && found && membershipOf(m.settings, arg.Text, 0).tier.Name == m.tier.Name
		})
		if named == (n.Op == formula.Equal) {
			return "1", true
		}
		return "0", true
	}}.Print(n)
}

// expanded is a formula with each definition put in the place of its name. The engine has refused any circle.
func (m membership) expanded(text string) *formula.Node {
	n, err := formula.Parse(m.settled(text))
	if err != nil {
		return &formula.Node{Op: formula.Number, Text: "0"}
	}
	var expand func(*formula.Node) *formula.Node
	expand = func(n *formula.Node) *formula.Node {
		if n.Op == formula.Name && m.definition(n.Text) != "" {
			return m.expanded(m.definition(n.Text))
		}
		whole := &formula.Node{Op: n.Op, Text: n.Text, Value: n.Value}
		for _, arg := range n.Args {
			whole.Args = append(whole.Args, expand(arg))
		}
		return whole
	}
	return expand(n)
}

// contributionTerms spells all that sets a member's contribution, apart from the member's own record.
func (m membership) contributionTerms() string {
	formulas := []plan.Formula{m.settings.Provisions.Contribution}
	if drop := m.settings.Provisions.DROP; drop != nil && drop.Contribution.Text != "" {
		formulas = append(formulas, drop.Contribution)
	}
	var terms, names []string
	for _, f := range formulas {
		n := m.expanded(f.Text)
		terms, names = append(terms, n.String()), append(names, n.Names()...)
	}
	for _, s := range spelled(m.settings) {
		if keys := strings.Split(s.Key, "."); len(keys) > 3 && (keys[1] == "schedule" || keys[1] == "table") && slices.Contains(names, keys[2]) && !figurefile.IsWording(s.Key) {
			terms = append(terms, s.Key+s.Value)
		}
	}
	return strings.Join(terms, "\n")
}

// accrualRates lists the rates by which the pensions multiply a measure of service: "service" or "elapsed".
func (m membership) accrualRates(measure string) (rates []string) {
	for _, benefit := range m.settings.Provisions.Benefits {
		m.expanded(benefit.Amount.Text).Walk(func(n *formula.Node) {
			factors := factorsOf(n)
			if !slices.ContainsFunc(factors, func(f *formula.Node) bool { return counts(f, measure) }) {
				return
			}
			for _, f := range factors {
				if f.Op == formula.Number || f.Op == formula.Call && f.Text == "if" {
					rates = append(rates, f.String())
				}
			}
		})
	}
	slices.Sort(rates)
	return slices.Compact(rates)
}

func factorsOf(n *formula.Node) []*formula.Node {
	if n.Op != formula.Multiply {
		return []*formula.Node{n}
	}
	return append(factorsOf(n.Args[0]), factorsOf(n.Args[1])...)
}

// counts is true of the measure and of a part of it, such as min(30, service). It is false of years short of it.
func counts(n *formula.Node, measure string) bool {
	switch {
	case n.Op == formula.Subtract:
		return counts(n.Args[0], measure) && n.Args[1].Op == formula.Number
	case n.Op == formula.Call && slices.Contains([]string{"min", "max", "floor"}, n.Text):
		return slices.ContainsFunc(n.Args, func(arg *formula.Node) bool { return counts(arg, measure) })
	}
	return n.Op == formula.Name && n.Text == measure
}
