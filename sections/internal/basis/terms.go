package basis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
	"github.com/annuary/annuary/sections/internal/ledger"
)

func wordsOf(e *ledger.Entity) *wording.Plan { return wording.Of(&e.Plan.Settings) }

// terms lays the definitions out for a reader: the constants that differ by tier, those that do not,
// and the formulas in words.
func terms(e *ledger.Entity) {
	words, p := wordsOf(e), &e.Plan.Provisions
	var seen []string
	add := func(prefix figure.ID, define map[string]plan.Formula) {
		for _, name := range inFileOrder(define) {
			if !slices.Contains(seen, name) {
				seen = append(seen, name)
				term(e, words, prefix, name)
			}
		}
	}
	add("provision", p.Define)
	add("assumption", e.Plan.Assumptions.Define)
	for _, tier := range p.Tiers {
		add("provision", tier.Define)
	}
	// Where the tiers replace every constant, the exhibit of constants still stands.
	for _, prefix := range []figure.ID{"provision", "assumption"} {
		if e.Book.List(e.Now.ID(prefix+".shared_constants")) != nil {
			continue
		}
		for _, constant := range e.Book.List(e.Now.ID(prefix + ".constants")) {
			if constant.Label = words.Label(constant.Label); words.Varies(strings.TrimPrefix(string(constant.ID), string(prefix)+".define.")) {
				constant.Label += ", unless a tier has its own"
			}
			e.Now.List(prefix+".shared_constants", constant)
		}
	}
}

func term(e *ledger.Entity, words *wording.Plan, prefix figure.ID, name string) {
	label, id := words.Label(name), prefix+".define."+figure.Key(name)
	own := cmp.Or(e.Plan.Provisions.Define[name], e.Plan.Assumptions.Define[name])
	_, _, constant := constantIn(own)
	switch {
	case words.Varies(name) && !words.IsCondition(name) && constantByTier(e, words, name, label, own):
	case !words.Varies(name) && constant:
		// A constant that stands for yes or no has already chosen the words of whatever uses it.
		if !words.IsCondition(name) {
			e.Now.List(prefix+".shared_constants", figure.Item{ID: id, Label: label})
		}
	default:
		if words.IsCondition(name) {
			label = "A member " + strings.ToLower(label[:1]) + label[1:]
		}
		statement(e, prefix+".terms", label, words.Definition(name))
	}
}

// constantByTier adds a line to the table of tiers, if the name is a plain number in each of them.
func constantByTier(e *ledger.Entity, words *wording.Plan, name, label string, own plan.Formula) bool {
	tiers := e.Plan.Provisions.Tiers
	values, units, places := make([]plan.Number, len(tiers)), make([]figure.Unit, len(tiers)), 0
	for i, tier := range tiers {
		var constant bool
		if values[i], units[i], constant = constantIn(cmp.Or(tier.Define[name], own)); !constant {
			return false
		}
	}
	for i := range tiers {
		if values[i].Value.IsZero() && slices.Contains(units, figure.Percent) {
			units[i] = figure.Percent
		}
		places = max(places, placesNeeded(values[i].Value, units[i]))
	}
	row := "in_force." + figure.Key(name)
	e.Now.List("provision.tier_constants", figure.Item{ID: row, Label: label})
	for i, tier := range tiers {
		source := "assumption.define." + figure.Key(name)
		if _, ok := tier.Define[name]; ok {
			source = tierID(tier) + ".define." + figure.Key(name)
		} else if _, ok := e.Plan.Provisions.Define[name]; ok {
			source = "provision.define." + figure.Key(name)
		}
		e.Now.Formula(tierID(tier)+"."+row, label+", in force: "+tier.Title(), units[i], string(source)).Places(places).Fixed(ledger.ValuedOn)
		if !words.Uses(tier, name) { // a table prints a word in place of the figure of that id
			e.Now.Word(tierID(tier)+"."+row, wording.NotUsed)
		}
	}
	return true
}

func tierID(tier plan.Tier) figure.ID { return "provision.tier." + figure.Key(tier.Name) }

// statement adds a line to a table of words, or a heading and a line for each of several cases.
func statement(e *ledger.Entity, list figure.ID, label string, cases []wording.Case) {
	if cases == nil {
		return
	}
	id := nextIn(e, list, label)
	if len(cases) == 1 && cases[0].Tiers == "" {
		e.Now.Word(id, english.Sentence(cases[0].Value))
		return
	}
	e.Now.Word(list+".have_cases", "yes")
	for _, c := range cases {
		e.Now.Word(nextIn(e, id+".cases", c.Heading()), english.Sentence(c.Value))
	}
}

// nextIn adds an item to a list, and returns its id.
func nextIn(e *ledger.Entity, list figure.ID, label string) figure.ID {
	id := figure.ID(fmt.Sprintf("%s.r%d", list, len(e.Book.List(e.Now.ID(list)))+1))
	e.Now.List(list, figure.Item{ID: id, Label: label})
	return id
}

// asValued lists a formula as it is written, under the key that the folder gives it.
func asValued(e *ledger.Entity, id figure.ID, f plan.Formula) {
	family, key, _ := strings.Cut(string(id), ".")
	e.Now.Word(nextIn(e, figure.ID(family)+".as_valued", key), strings.Join(strings.Fields(f.Text), " "))
}
