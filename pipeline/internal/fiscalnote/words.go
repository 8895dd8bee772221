package fiscalnote

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
)

// inWords words a change, unless another of the changes says all that a reader needs.
func inWords(c *change, all []change, before, after *plan.Settings, find finder) {
	keys := strings.Split(c.key, ".")
	last := keys[len(keys)-1]
	toldByAnother := slices.ContainsFunc(all, func(other change) bool {
		sameTable := len(keys) > 3 && strings.HasPrefix(other.key, strings.Join(keys[:3], ".")+".")
		ofRates := keys[1] == "table" && sameTable && (last == "rates" && !strings.HasSuffix(other.key, ".rates") || last != "file" && strings.HasSuffix(other.key, "file"))
		return ofRates || strings.HasPrefix(other.key, c.key+".")
	})
	switch {
	case figurefile.IsWording(c.key) || toldByAnother:
	case keys[0] == "rules":
		ruleInWords(c, before, after, find)
	case subjectOf(c.key) == "hiring" && hiringInWords(before) != hiringInWords(after):
		c.label, c.beforeWords, c.afterWords = "Membership", hiringInWords(before), hiringInWords(after)
	case len(keys) > 2 && keys[len(keys)-2] == "define":
		definitionInWords(c, keys, before, after)
	default:
		settingInWords(c, keys, before, after)
	}
}

func hiringInWords(s *plan.Settings) string {
	switch from := closedFrom(s); {
	case s.Assumptions.NewEntrants.Closed:
		return "closed to new hires"
	case from != "":
		return "closed to those hired from " + valueInWords(from)
	}
	return "open to new hires"
}

// closedFrom is the first day on which nobody is hired, in a form that sorts. It is empty if there is none.
func closedFrom(s *plan.Settings) string {
	if s.Assumptions.NewEntrants.Closed {
		return s.Valuation.Calendar().Start().String()
	}
	if from := s.Assumptions.NewEntrants.ClosedFrom; from != 0 {
		return from.String()
	}
	return ""
}

// putOff takes apart a formula that keeps its value until a plan year, and gives the words for that year.
func putOff(was, now string) (later, when string) {
	n, err := formula.Parse(now)
	earlier, errEarlier := formula.Parse(was)
	if err != nil || errEarlier != nil || n.Op != formula.Call || n.Text != "if" || len(n.Args) != 3 || n.Args[2].String() != earlier.String() {
		return now, ""
	}
	if test := n.Args[0]; test.Op == formula.GreaterOrEqual && test.Args[0].String() == "year" && test.Args[1].Op == formula.Number && n.Args[1].Op == formula.Number {
		return n.Args[1].String(), " from the plan year that begins in " + test.Args[1].Text
	}
	return now, ""
}

func settingInWords(c *change, keys []string, before, after *plan.Settings) {
	c.label, c.beforeWords, c.afterWords = keyInWords(keys, before, after), valueInWords(c.before), valueInWords(c.after)
	for _, known := range captions {
		pattern := strings.Split(known.pattern, ".")
		if !fits(known.pattern, strings.Join(keys, ".")) {
			continue
		}
		if c.label = known.text; slices.Contains(pattern, "*") {
			c.label = english.Sentence(strings.Replace(known.text, "*", tableLabel(keys[:slices.Index(pattern, "*")+1], after, before), 1))
		}
		now, when := putOff(c.before, c.after)
		c.beforeWords, c.afterWords = known.inWords(before, c.before), known.inWords(after, now)+when
	}
	if len(keys) == 5 && keys[1] == "schedule" && keys[3] == "from" {
		c.label = english.Sentence(tableLabel(keys[:3], after, before)) + ", from " + valueInWords(keys[4])
	}
}

func (known caption) inWords(s *plan.Settings, value string) string {
	switch {
	case value == "":
		return cmp.Or(known.unset, notSet)
	case known.kind != wording.Unknown:
		return formulaInWords(s, value, known.kind)
	}
	return valueInWords(value)
}

// fits reports whether a key has a pattern, in which * stands for one name.
func fits(pattern, key string) bool {
	matched, _ := path.Match(strings.ReplaceAll(pattern, ".", "/"), strings.ReplaceAll(key, ".", "/")) // the patterns are valid
	return matched
}

// keyInWords serves for any setting that has no caption.
func keyInWords(keys []string, before, after *plan.Settings) string {
	var words []string
	for i := range keys[1:] {
		words = append(words, tableLabel(keys[:i+2], after, before))
	}
	if len(words) > 2 && words[1] != english.Spaced(keys[2]) { // a table with a label needs no word for its kind
		words = words[1:]
	}
	if keys[0] == "projection" || len(words) == 1 {
		words = slices.Insert(words, 0, keys[0])
	}
	return english.Sentence(words[0]) + ": " + strings.Join(words[1:], ", ")
}

// tableLabel is the label of a named table, in the first settings that give it one, or else its name.
func tableLabel(keys []string, settings ...*plan.Settings) string {
	name := keys[len(keys)-1]
	if len(keys) == 3 {
		for _, s := range settings {
			for _, setting := range spelled(s) {
				if setting.Key == strings.Join(keys, ".")+".label" {
					return setting.Value
				}
			}
		}
		if keys[1] == "tier" {
			return plan.Tier{Name: name}.Title()
		}
	}
	return english.Spaced(name)
}

// longNumber is too long to be a year.
var longNumber = regexp.MustCompile(`^\d{5,}(\.\d+)?$`)

func valueInWords(value string) string {
	if day, err := time.Parse(time.DateOnly, value); err == nil {
		return day.Format("January 2, 2006")
	}
	if longNumber.MatchString(value) {
		return diag.Grouped(value)
	}
	if !strings.Contains(value, "/") {
		value = english.Spaced(value)
	}
	return cmp.Or(map[string]string{"": notSet, "true": "yes"}[value], value)
}

func formulaInWords(s *plan.Settings, text string, kind wording.Kind) string {
	if text == "" {
		return none
	}
	return wording.Of(s).Text(plan.Formula{Text: text}, kind)
}

// definitionInWords also says which tiers a definition holds in, since a tier's own prevails over the plan's.
func definitionInWords(c *change, keys []string, before, after *plan.Settings) {
	name := keys[len(keys)-1]
	c.label = wording.Of(after).Label(name)
	was, now := c.before, c.after
	if keys[1] == "tier" {
		c.label = inTier(tableLabel(keys[:3], after, before), c.label)
		was, now = cmp.Or(was, definedIn(before, name)), cmp.Or(now, definedIn(after, name))
	} else if wording.Of(after).Varies(name) {
		var tiers, added []string
		for _, tier := range after.Provisions.Tiers {
			switch {
			case tier.Define[name].Text != "":
			case hasTier(before, tier.Name):
				tiers = append(tiers, tier.Title())
			default:
				added = append(added, tier.Name)
			}
		}
		if tiers == nil && added != nil { // a new tier has lines of its own
			c.label = ""
			return
		}
		c.label = inTier(cmp.Or(english.Series(tiers, "and"), "No tier, since each has its own"), c.label)
	}
	now, when := putOff(was, now)
	c.beforeWords, c.afterWords = formulaInWords(before, was, wording.Unknown), formulaInWords(after, now, wording.Unknown)+when
	if keys[1] == "tier" && c.beforeWords == c.afterWords {
		c.label = ""
	}
}

func inTier(tier, label string) string { return tier + ", " + english.MidSentence(label) }

func definedIn(s *plan.Settings, name string) string {
	return cmp.Or(s.Provisions.Define[name].Text, s.Assumptions.Define[name].Text)
}
