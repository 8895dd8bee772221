package wording

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// clause is a condition in words. One that is about the member leaves out its subject, which a run of them shares.
type clause struct {
	text     string
	ofMember bool
}

func (c clause) String() string {
	if c.ofMember {
		return "the member " + c.text
	}
	return c.text
}

func (p *Plan) clause(n *node) clause { return p.asserted(n, true) }

// asserted words a condition, or its opposite.
func (p *Plan) asserted(n *node, holds bool) clause {
	either := func(yes, no string) string {
		if holds {
			return yes
		}
		return no
	}
	switch {
	case n.Op == formula.Not:
		return p.asserted(n.Args[0], !holds)
	case n.Op == formula.And || n.Op == formula.Or:
		return p.joined(n, holds)
	case isComparison(n) && holds:
		return p.comparison(n.Op, n.Args[0], n.Args[1])
	case isComparison(n):
		return p.comparison(opposites[n.Op], n.Args[0], n.Args[1])
	case isNumber(n) && n.Value.IsZero():
		return clause{text: either("never", "always")}
	case isNumber(n):
		return clause{text: either("always", "never")}
	case isName(n, "in_drop"):
		return said("is in DROP", holds)
	case n.Op == formula.Name && (p.IsCondition(n.Text) || p.kindOf(n) == Condition):
		return said(p.Label(n.Text), holds)
	case isCall(n, "given", 1):
		return clause{text: "the census " + either("gives ", "does not give ") + strings.TrimSuffix(p.phrase(n.Args[0], Unknown).within(single), " in the census")}
	case isCall(n, "first_year", 1):
		inner := p.clause(n.Args[0]).String()
		if op := n.Args[0].Op; op == formula.And || op == formula.Or || op == formula.Not {
			inner = "(" + inner + ")"
		}
		return clause{text: "it is " + either("", "not ") + "the first year in which " + inner}
	case builtInKinds[n.Text] == Condition: // with arguments that the engine refuses
		return said(english.Spaced(n.Text), holds)
	}
	return clause{text: p.phrase(n, Years).within(product) + either(" is not zero", " is zero")}
}

var denials = map[string]string{"is": "is not", "was": "was not", "can": "cannot", "may": "may not", "will": "will not", "has": "does not have"}

// predicate gives the opposite of a label that starts with a verb.
func predicate(label string) (denial string, ok bool) {
	verb, rest, _ := strings.Cut(label, " ")
	denial, ok = denials[strings.ToLower(verb)]
	return denial + " " + rest, ok && rest != ""
}

func said(label string, holds bool) clause {
	denial, isPredicate := predicate(label)
	switch {
	case isPredicate && holds:
		return clause{strings.ToLower(label[:1]) + label[1:], true}
	case isPredicate:
		return clause{denial, true}
	case holds:
		return clause{"meets the condition " + quoted(english.MidSentence(label)), true}
	}
	return clause{"does not meet the condition " + quoted(english.MidSentence(label)), true}
}

type operand struct {
	*node
	holds bool
}

// conjunction is the word that joins an operand's own parts, once any denial is carried into them.
func (o operand) conjunction() (operand, string) {
	for o.Op == formula.Not {
		o = operand{o.Args[0], !o.holds}
	}
	switch {
	case o.Op != formula.And && o.Op != formula.Or:
		return o, ""
	case (o.Op == formula.And) == o.holds:
		return o, "and"
	}
	return o, "or"
}

func (o operand) parts(word string) []operand {
	o, own := o.conjunction()
	if own != word {
		return []operand{o}
	}
	return append(operand{o.Args[0], o.holds}.parts(word), operand{o.Args[1], o.holds}.parts(word)...)
}

// joined words "a and b, or c" and "a and either b or c". Anything deeper takes brackets.
func (p *Plan) joined(n *node, holds bool) clause {
	all, word := operand{n, holds}.conjunction()
	parts := all.parts(word)
	if c, ok := p.amongTiers(parts, word); ok {
		return c
	}
	isCompound := func(o operand) bool {
		o, own := o.conjunction()
		if own == "" {
			return false
		}
		_, isOneClause := p.amongTiers(o.parts(own), own)
		return !isOneClause
	}
	separator := " " + word + " "
	if word == "or" && slices.ContainsFunc(parts, isCompound) {
		separator = ", or "
	}
	var result clause
	sharesSubject := false
	for i, part := range parts {
		c := p.asserted(part.node, part.holds)
		if word == "and" && isCompound(part) {
			if p.allOfMember(part) && i == len(parts)-1 && !slices.ContainsFunc(part.parts("or"), isCompound) {
				c.text = "either " + c.text
			} else {
				c = clause{text: "(" + c.String() + ")"}
			}
		}
		switch {
		case i == 0:
			result = c
		case sharesSubject && c.ofMember:
			result.text += separator + c.text
		default:
			result.text += separator + c.String()
		}
		sharesSubject = c.ofMember && p.allOfMember(part)
	}
	return result
}

// amongTiers words "is in Class F or Class G" and its denial, which would otherwise repeat the verb.
func (p *Plan) amongTiers(parts []operand, word string) (clause, bool) {
	verb := "is in "
	if word == "and" {
		verb = "is not in "
	}
	var tiers []string
	for _, part := range parts {
		if !isComparison(part.node) || !isName(part.Args[0], "tier") {
			return clause{}, false
		}
		tier, ok := strings.CutPrefix(p.asserted(part.node, part.holds).text, verb)
		if !ok {
			return clause{}, false
		}
		tiers = append(tiers, tier)
	}
	return clause{verb + english.Series(tiers, "or"), true}, true
}

func (p *Plan) allOfMember(o operand) bool {
	o, word := o.conjunction()
	if word == "" {
		return p.asserted(o.node, o.holds).ofMember
	}
	return !slices.ContainsFunc(o.parts(word), func(part operand) bool { return !p.allOfMember(part) })
}

// relation is how each comparison reads.
type relation struct{ size, age, date string }

var (
	relations = map[formula.Op]relation{
		formula.Equal: {"exactly", "at", "on"}, formula.NotEqual: {"other than", "not at", "not on"},
		formula.Less: {"less than", "under", "before"}, formula.LessOrEqual: {"no more than", "not over", "on or before"},
		formula.Greater: {"more than", "over", "after"}, formula.GreaterOrEqual: {"at least", "at least", "on or after"},
	}
	opposites = map[formula.Op]formula.Op{
		formula.Equal: formula.NotEqual, formula.NotEqual: formula.Equal, formula.Less: formula.GreaterOrEqual,
		formula.GreaterOrEqual: formula.Less, formula.Greater: formula.LessOrEqual, formula.LessOrEqual: formula.Greater,
	}
)

func (p *Plan) comparison(op formula.Op, left, right *node) clause {
	is, has, later, subject := "is ", "has ", "", left
	if left.Op == formula.Add && isNumber(left.Args[1]) && left.Args[1].Text == "1" {
		is, has, later, subject = "will be ", "will have ", " a year later", left.Args[0]
	}
	words, tests := relations[op], op == formula.Equal || op == formula.NotEqual
	switch {
	case isName(subject, "age") && op == formula.GreaterOrEqual:
		return clause{has + "reached " + p.phrase(right, Age).within(single) + later, true}
	case isName(subject, "age"):
		return clause{is + words.age + " " + p.phrase(right, Age).within(single) + later, true}
	case isName(subject, "service") && isNumber(right):
		years := " years"
		if right.Text == "1" {
			years = " year"
		}
		return clause{has + words.size + " " + right.Text + years + " of service" + later, true}
	case isName(subject, "service") && right.Op == formula.Name && strings.HasPrefix(p.Noun(right.Text), "the service "):
		return clause{has + words.size + " " + p.Noun(right.Text) + later, true}
	case isName(subject, "service"):
		return clause{has + "service of " + words.size + " " + p.phrase(right, Years).within(single) + later, true}
	case (isName(left, "hired") || isName(left, "born")) && right.Op == formula.Quoted:
		return clause{"was " + left.Text + " " + words.date + " " + dateOrCode(right.Text), true}
	case right.Op == formula.Quoted && isDate(right.Text):
		return clause{text: p.phrase(left, Unknown).within(product) + " is " + words.date + " " + dateOrCode(right.Text)}
	case tests && left.Op == formula.Name && right.Op == formula.Quoted:
		return said(p.code(left.Text, right.Text), op == formula.Equal)
	case tests && left.Op == formula.Name && right.Text == "1" && p.IsCondition(left.Text):
		return said(p.Label(left.Text), op == formula.Equal)
	case isName(left, "year"):
		when := strings.NewReplacer("on or ", "in or ", "not on", "not in", "on", "in").Replace(words.date)
		return clause{text: "the plan year begins " + when + " " + p.phrase(right, Years).within(single)}
	}
	kind := cmp.Or(p.kindOf(left), p.kindOf(right))
	if kind == Age && left.Op != formula.Name {
		kind = Years
	}
	return clause{text: p.phrase(left, kind).within(sum) + " is " + words.size + " " + p.phrase(right, kind).within(product)}
}

// code says that a member has a code in a column of the census.
func (p *Plan) code(column, code string) string {
	if label := p.settings.Labels[column+"."+code].Text; label != "" {
		return label
	}
	switch column {
	case "sex":
		return "is " + code
	case "status":
		return "is " + cmp.Or(map[string]string{"beneficiary": "a beneficiary", "drop": "in DROP"}[code], strings.ReplaceAll(code, "_", "-"))
	case "tier":
		if i, found := p.settings.Provisions.TierOf(code, 0); found && i < len(p.settings.Provisions.Tiers) {
			label := p.settings.Provisions.Tiers[i].Title()
			if first, _, _ := strings.Cut(label, " "); slices.Contains([]string{"Tier", "Class", "Classes", "Part", "Plan", "Group"}, first) {
				return "is in " + label
			}
			return "is in the tier " + quoted(label)
		}
	}
	return "has the " + english.MidSentence(p.Label(column)) + " " + quoted(english.Spaced(code)) + " in the census"
}

func isDate(text string) bool {
	_, err := time.Parse(time.DateOnly, text)
	return err == nil
}

func dateOrCode(text string) string {
	if day, err := time.Parse(time.DateOnly, text); err == nil {
		return day.Format("January 2, 2006")
	}
	return quoted(english.Spaced(text))
}
