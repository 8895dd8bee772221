package valuation

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/plan"
)

// checkGroups catches a misspelt greatest_of, which would pay a benefit on top of its alternatives.
func checkGroups(p *plan.Plan, problems *diag.List) {
	checkShared(p.Provisions.Benefits, nil, problems)
	// A basis may remove a benefit's alternatives, and leave it alone with one of the plan's words.
	var words []string
	for _, b := range p.Provisions.Benefits {
		words = append(words, b.GreatestOf)
	}
	checkShared(p.Prior.Provisions.Benefits, words, problems)
	for i := range p.Bases {
		checkShared(p.Bases[i].Provisions.Benefits, words, problems)
	}
}

func checkShared(benefits []plan.Benefit, allowed []string, problems *diag.List) {
	for i, b := range benefits {
		others := slices.Clone(allowed)
		for j := range benefits {
			if j != i && benefits[j].GreatestOf != "" {
				others = append(others, benefits[j].GreatestOf)
			}
		}
		if b.GreatestOf == "" || slices.Contains(others, b.GreatestOf) {
			continue
		}
		remedy := "Give its alternatives the same word, or remove it."
		if meant, ok := diag.Misspelt(b.GreatestOf, others); ok {
			remedy = "Did you mean " + meant + "?"
		}
		problems.Add(b.At, fmt.Sprintf("only benefit %s has greatest_of = %q", b.Name, b.GreatestOf), remedy)
	}
}

// checkTiers refuses tiers that would both take a member, who would silently join the first.
func checkTiers(tiers []plan.Tier, problems *diag.List) {
	dated := func(t plan.Tier) bool { return t.HiredFrom != 0 || t.HiredBefore != 0 }
	opensBeforeEnd := func(a, b plan.Tier) bool { return b.HiredBefore == 0 || a.HiredFrom < b.HiredBefore }
	for i, tier := range tiers {
		if !opensBeforeEnd(tier, tier) {
			problems.Add(tier.At, "no date of hire is in tier "+tier.Name, "Make hired_from earlier than hired_before.")
			continue
		}
		for _, earlier := range tiers[:i] {
			if dated(tier) && dated(earlier) && opensBeforeEnd(tier, earlier) && opensBeforeEnd(earlier, tier) {
				problems.Add(tier.At, fmt.Sprintf("the dates of hire of tiers %s and %s overlap", earlier.Name, tier.Name),
					"Let one's hired_before be the next one's hired_from. A tier that only the census's code chooses needs no dates.")
			}
			alone := plan.Provisions{Tiers: []plan.Tier{earlier}}
			for _, class := range slices.Concat([]string{tier.Name}, tier.Classes) {
				if _, taken := alone.TierOf(class, 0); taken && class != "" {
					problems.Add(tier.At, fmt.Sprintf("tiers %s and %s both have the code %q", earlier.Name, tier.Name, class), "Keep it in one of them.")
				}
			}
		}
	}
}

// checkPrior catches a misspelt definition under [prior], which would lose the change. Those kept
// in last year's own files, in their folder, were last year's to check.
func (m *model) checkPrior(current *plan.Settings, problems *diag.List) {
	for _, definitions := range []map[string]plan.Formula{m.settings.Provisions.Define, m.settings.Assumptions.Define} {
		stated := maps.Clone(definitions)
		maps.DeleteFunc(stated, func(_ string, f plan.Formula) bool { return path.Dir(f.At.File) != "." })
		m.checkUsed(stated, current, problems)
	}
}

// checkCodes refuses a word that is a slip for a known code, and so would silently never match.
func (m *model) checkCodes(employers []plan.Employer, review census.Review, problems *diag.List) {
	for i, test := range m.codes {
		known := map[string]bool{}
		switch test.name {
		case "form":
			for _, name := range m.formNames() {
				known[name] = true
			}
		case "employer":
			for _, employer := range employers {
				known[employer.Key] = true
			}
		}
		if test.occursIn(review.Current, known) || test.occursIn(review.Prior, known) {
			continue
		}
		words := slices.Sorted(maps.Keys(known))
		if slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(word, test.word) }) {
			continue
		}
		if meant := slices.IndexFunc(words, func(word string) bool { return isSlip(test.word, word) }); meant >= 0 {
			problems.Add(m.codeAt[i], fmt.Sprintf("no member's %s is %q", test.name, test.word),
				fmt.Sprintf("Did you mean %q? If not, leave the comparison out until a member has the code.", words[meant]))
		}
	}
}

// occursIn reports whether a member has the code, and notes the others that it meets.
func (test code) occursIn(c *census.Census, others map[string]bool) bool {
	if c == nil {
		return false
	}
	if test.column >= 0 {
		// The two years may order their columns differently.
		test.column = slices.IndexFunc(c.Extra, func(column census.Column) bool { return column.Name == test.name && column.Codes != nil })
		if test.column < 0 {
			return false
		}
	}
	last := ""
	for row := range c.Members {
		if given := test.given(c, row); given != last {
			if spelling.SameCode(given, test.word) {
				return true
			}
			others[given], last = true, given
		}
	}
	return false
}

// isSlip tells a misspelling from a sister code: js and jt, plan_a and plan_b, vested and
// unvested, north and south.
func isSlip(word, known string) bool {
	const shortest, longEnoughForTwo = 4, 8
	word, known = strings.ToLower(word), strings.ToLower(known)
	if _, near := diag.Misspelt(word, []string{known}); !near || min(len(word), len(known)) < shortest {
		return false
	}
	// The stem is without a closing letter, or two after a separator.
	stem := func(code string) string {
		if i := strings.LastIndexAny(code, "_- "); i >= 0 && len(code)-i <= 3 {
			return code[:i]
		}
		return code[:len(code)-1]
	}
	if stem(word) == stem(known) || word[2:] == known || known[2:] == word {
		return false
	}
	a, b := word, known
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return max(len(a), len(b)) == 1 || swapped || len(known) >= longEnoughForTwo
}
