package fiscalnote

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
)

// A transfer is some members, of today or yet to be hired, whom a proposal puts in another tier.
// Their terms can change without any setting that says so.
type transfer struct {
	who      string
	from, to membership
}

func transfers(before, after *plan.Settings) []transfer {
	all := transfersByDate(before, after)
	add := func(who string, from, to membership) {
		if !slices.ContainsFunc(all, func(t transfer) bool { return t.to.tier.Name == to.tier.Name }) && from.tier.Name != to.tier.Name {
			all = append(all, transfer{who, from, to})
		}
	}
	open := membershipOf(before, before.EntrantTier(), 0)
	add("New hires", open, membershipOf(after, after.EntrantTier(), 0))
	for _, tier := range after.Provisions.Tiers {
		for _, code := range append([]string{tier.Name}, tier.Classes...) {
			if _, found := before.Provisions.TierOf(code, 0); found {
				add("Members whose census code is "+code, membershipOf(before, code, 0), membership{after, tier})
			}
		}
		if !hasTier(before, tier.Name) {
			add("Members of a new tier", open, membership{after, tier})
		}
	}
	return all
}

func transfersByDate(before, after *plan.Settings) (all []transfer) {
	days := []plan.Date{0}
	for _, tier := range slices.Concat(before.Provisions.Tiers, after.Provisions.Tiers) {
		days = append(days, tier.HiredFrom, tier.HiredBefore)
	}
	slices.Sort(days)
	days = slices.Compact(days)
	for i, first := range days {
		var span []string
		day := first
		if first != 0 {
			span = append(span, "from "+first.Long())
		}
		if i+1 < len(days) {
			span, day = append(span, "before "+days[i+1].Long()), days[i+1].AddDays(-1)
		}
		_, wasIn := before.Provisions.TierOf("", day)
		_, isIn := after.Provisions.TierOf("", day)
		if from, to := membershipOf(before, "", day), membershipOf(after, "", day); wasIn && isIn && span != nil && from.tier.Name != to.tier.Name {
			all = append(all, transfer{"Members hired " + strings.Join(span, " and "), from, to})
		}
	}
	return all
}

func hasTier(s *plan.Settings, name string) bool {
	return slices.ContainsFunc(s.Provisions.Tiers, func(t plan.Tier) bool { return t.Name == name })
}

// toldByTransfer reports whether the transfers' lines say all that a setting of a tier does.
func toldByTransfer(keys []string, before *plan.Settings, moves []transfer) bool {
	if len(moves) == 0 {
		return false
	}
	return strings.Join(keys, ".") == hiresKey+".tier" ||
		len(keys) > 3 && keys[1] == "tier" && (strings.HasPrefix(keys[3], "hired_") || !hasTier(before, keys[2]) && keys[3] != "classes")
}

// transfersInWords says who moves, and gives each term that then differs for them.
func transfersInWords(moves []transfer) (lines []change) {
	for _, t := range moves {
		from, to := t.from.label(), t.to.label()
		lines = append(lines, change{label: t.who, beforeWords: from, afterWords: to})
		if hasTier(t.from.settings, t.to.tier.Name) || slices.ContainsFunc(moves, func(other transfer) bool {
			return other.to.tier.Name == t.to.tier.Name && other.from.tier.Name != t.from.tier.Name
		}) {
			to += " in place of " + from
		}
		for _, term := range t.differences() {
			if term.label = inTier(to, term.label); !slices.Contains(lines, term) {
				lines = append(lines, term)
			}
		}
	}
	return lines
}

func (t transfer) differences() (terms []change) {
	add := func(label, was, now string) {
		if was != now {
			terms = append(terms, change{label: label, beforeWords: was, afterWords: now})
		}
	}
	for _, name := range t.namesThatDiffer() {
		add(wording.Of(t.to.settings).Label(name), t.from.definitionInWords(name), t.to.definitionInWords(name))
	}
	add("Limits on pay", t.from.limitsInWords(), t.to.limitsInWords())
	// A formula may itself ask for the tier.
	for _, s := range spelled(t.to.settings) {
		keys := strings.Split(s.Key, ".")
		if asksForTier(s.Value) && subjectOf(s.Key) != "" && keys[0] != "rules" && !slices.Contains(keys, "define") && !figurefile.IsWording(s.Key) {
			c := change{before: t.from.settled(valueIn(spelled(t.from.settings), s.Key)), after: t.to.settled(s.Value)}
			settingInWords(&c, keys, t.from.settings, t.to.settings)
			add(c.label, c.beforeWords, c.afterWords)
		}
	}
	return terms
}

func asksForTier(text string) bool {
	n, err := formula.Parse(text)
	return err == nil && len(n.Args) > 0 && slices.Contains(n.Names(), "tier")
}

// namesThatDiffer leaves out a definition that every tier shares, since its change has a line of its own.
func (t transfer) namesThatDiffer() []string {
	was, now := wording.Of(t.from.settings), wording.Of(t.to.settings)
	var names []string
	for _, defined := range []map[string]plan.Formula{t.from.tier.Define, t.to.tier.Define, t.to.settings.Provisions.Define, t.to.settings.Assumptions.Define} {
		names = slices.AppendSeq(names, maps.Keys(defined))
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool {
		byTier := was.Varies(name) || now.Varies(name) || asksForTier(t.to.definition(name))
		return !byTier || !was.Uses(t.from.tier, name) && !now.Uses(t.to.tier, name) || t.from.definitionInWords(name) == t.to.definitionInWords(name)
	})
}

// dropped names the terms that a new tier takes from the plan, where the tier before it had its own.
func (t transfer) dropped() (names []string) {
	if hasTier(t.from.settings, t.to.tier.Name) {
		return nil
	}
	for _, name := range t.namesThatDiffer() {
		if t.from.tier.Define[name].Text != "" && t.to.tier.Define[name].Text == "" {
			names = append(names, name)
		}
	}
	if len(t.from.tier.PayLimits) > 0 && len(t.to.tier.PayLimits) == 0 && t.from.limitsInWords() != t.to.limitsInWords() {
		names = append(names, "pay_limits")
	}
	return names
}

// droppedTerms gives the note's sentence and the command's warning, which are empty if the tier drops nothing.
func (t transfer) droppedTerms() (sentence string, warning plan.Problem) {
	names := t.dropped()
	if names == nil {
		return "", warning
	}
	var labels []string
	for _, name := range names {
		label, _, _ := strings.Cut(wording.Of(t.to.settings).Label(name), ", ")
		labels = append(labels, english.MidSentence(label))
	}
	sentence = fmt.Sprintf("%s does not keep the %s of %s. It takes the plan's general terms instead, and the cost includes that.", t.to.label(), english.Series(labels, "and"), t.from.label())
	return sentence, plan.Problem{
		At:     t.to.tier.At,
		Cause:  fmt.Sprintf("the new tier %s takes the plan's %s, where its members would have had those of tier %s", t.to.tier.Name, english.Series(names, "and"), t.from.tier.Name),
		Remedy: "A tier does not inherit from the one before it. Give each of these in the new tier, with the value that is meant.",
	}
}
