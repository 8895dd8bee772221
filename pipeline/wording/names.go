package wording

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/plan"
)

var builtInNouns = map[string]string{
	"age": "the member's age", "service": "years of service", "year": "the plan year", "pay": "pay", "salary": "pay before any limit",
	"balance": "the member's contribution balance", "contribution": "the member's contribution for the year",
	"benefit": "the pension in the census", "interest": "the valuation's interest rate", "elapsed": "service since the valuation date",
	"hired": "the date of hire", "born": "the date of birth", "years_paid": "the count of the pension's dates of increase",
	"pension_began": "the date on which the pension began", "year_began": "the year in which the pension began",
	"age_began": "the age at which the pension began",
}

// Label is what a table or a heading calls a name.
func (p *Plan) Label(name string) string {
	return english.Sentence(cmp.Or(p.settings.Labels[name].Text, english.Spaced(name)))
}

// IsCondition reports whether a name's label says something of a member, as "can retire" does.
func (p *Plan) IsCondition(name string) bool {
	_, ok := predicate(p.Label(name))
	return ok
}

// Noun is what a sentence calls a name.
func (p *Plan) Noun(name string) string {
	if label := p.settings.Labels[name].Text; label != "" {
		return withArticle(label)
	}
	if _, defined := p.own(name); !defined && !p.Varies(name) {
		if text, ok := p.declared(name); ok {
			return text
		}
	}
	return cmp.Or(builtInNouns[name], quoted(english.Spaced(name)))
}

// declared names a table, a schedule or an account.
func (p *Plan) declared(name string) (string, bool) {
	if t := p.table(name); t != nil {
		noun := " rate"
		if t.HoldsFactors() {
			noun = " factor"
		}
		return "the " + quoted(cmp.Or(t.Label, english.Label(name))) + noun, true
	}
	for _, s := range p.settings.Provisions.Schedules {
		if s.Name == name {
			return withArticle(cmp.Or(s.Label, english.Spaced(name))), true
		}
	}
	return "the " + quoted(english.Spaced(name)) + " balance", p.isAccount(name)
}

func (p *Plan) table(name string) *plan.RateTable {
	tables := p.settings.Assumptions.Tables
	if i := slices.IndexFunc(tables, func(t plan.RateTable) bool { return t.Name == name }); i >= 0 {
		return &tables[i]
	}
	return nil
}

func (p *Plan) isAccount(name string) bool {
	return slices.ContainsFunc(p.settings.Provisions.Accounts, func(a plan.MemberAccount) bool { return a.Name == name })
}

// withArticle puts a label into a sentence, where what follows its comma would end the phrase.
func withArticle(label string) string {
	head, rest, qualified := strings.Cut(label, ", ")
	if strings.HasPrefix(rest, "in ") || strings.HasPrefix(rest, "as ") { // a unit, which only a table needs
		label = head
	} else if qualified {
		label = head + " (" + rest + ")"
	}
	return "the " + english.MidSentence(label)
}

func quoted(text string) string { return "“" + text + "”" }
