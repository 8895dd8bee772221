package fiscalnote

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
)

// A caption says what a reader calls the settings whose keys fit a pattern. In its text, * is the
// label of the table that the pattern's * stands for.
type caption struct {
	pattern, text string
	formula       bool
	kind          wording.Kind
}

var captions = []caption{
	{pattern: "valuation.interest", text: "Interest rate"},
	{"provisions.contribution", "Member contribution", true, wording.Dollars},
	{"provisions.balance_interest", "Interest on member contributions", true, wording.Share},
	{"provisions.vested", "A member is vested if", true, wording.Condition},
	{"provisions.deferred_age", "Age at which a deferred pension starts", true, wording.Age},
	{"provisions.benefit.*.amount", "*, amount", true, wording.Dollars},
	{"provisions.benefit.*.eligible", "*, payable if", true, wording.Condition},
	{"provisions.benefit.*.starts", "*, first age", true, wording.Age},
	{"provisions.benefit.*.ends", "*, last age", true, wording.Age},
	{pattern: "provisions.benefit.*.on", text: "*, paid on"},
	{pattern: "provisions.benefit.*.pays", text: "*, paid as"},
	{pattern: "provisions.benefit.*.greatest_of", text: "*, paid only if the greatest of the benefits on"},
	{"provisions.cola.rate", "Cost-of-living increase", true, wording.Share},
	{"provisions.cola.share", "Share of the cost-of-living increase that is paid", true, wording.Share},
	{"provisions.cola.first_dollars", "Part of a yearly pension that rises", true, wording.Dollars},
	{pattern: "provisions.cola.kind", text: "Kind of cost-of-living increase"},
	{pattern: "provisions.cola.delay", text: "Years to the first cost-of-living increase"},
	{"provisions.one_time_increase.*.rate", "*, rise in pensions", true, wording.Share},
	{pattern: "provisions.tier.*.hired_from", text: "*, for members hired from"},
	{pattern: "provisions.tier.*.hired_before", text: "*, for members hired before"},
	{pattern: "assumptions.method", text: "Cost method"},
	{"assumptions.pay_increase", "Yearly increase in pay", true, wording.Share},
	{"assumptions.married", "Share of members married", true, wording.Share},
	{"assumptions.decrement.*.rate", "*, yearly rate", true, wording.Share},
	{"assumptions.mortality.*", "Yearly rate of death: *", true, wording.Share},
	{pattern: "assumptions.table.*.file", text: "*, table of rates"},
	{pattern: "funding.amortization.years", text: "Amortization period, in years"},
	{pattern: "funding.amortization.growth", text: "Yearly growth of amortization payments"},
	{pattern: "funding.layers.*.years", text: "Amortization period for *, in years"},
	{pattern: "funding.layers", text: "Amortization in layers"},
	{pattern: "funding.assets", text: "Smoothing of assets"},
	{pattern: "funding.fixed_rate", text: "Fixed contribution rate"},
	{pattern: "provisions.cola", text: "Cost-of-living increases"},
	{pattern: "provisions.benefit.*", text: "*"},
	{pattern: "funding.assets.method", text: "Asset method"},
	{pattern: "funding.assets.years", text: "Years over which investment gains are recognized"},
	{pattern: "funding.fixed_rate.rate", text: "Employer's fixed contribution rate"},
	{pattern: "funding.fixed_rate.rates.*", text: "Employer's fixed contribution rate, from fiscal *"},
	{pattern: "funding.fixed_rate.growth", text: "Yearly growth of payroll"},
}

// inWords words a change, unless another of the changes says all that a reader needs.
func inWords(c *change, all []change, before, after *plan.Settings) {
	keys := strings.Split(c.key, ".")
	last := keys[len(keys)-1]
	toldByAnother := slices.ContainsFunc(all, func(other change) bool {
		sameTable := len(keys) > 3 && strings.HasPrefix(other.key, strings.Join(keys[:3], ".")+".")
		ofRates := keys[1] == "table" && sameTable && (last == "rates" && !strings.HasSuffix(other.key, ".rates") || last != "file" && strings.HasSuffix(other.key, "file"))
		return ofRates || strings.HasPrefix(other.key, c.key+".")
	})
	switch {
	case isWording(c.key) || toldByAnother:
	case keys[0] == "rules":
		ruleInWords(c, before, after)
	case len(keys) > 2 && keys[len(keys)-2] == "define":
		definitionInWords(c, keys, before, after)
	default:
		settingInWords(c, keys, before, after)
	}
}

func settingInWords(c *change, keys []string, before, after *plan.Settings) {
	c.label, c.beforeWords, c.afterWords = keyInWords(keys, before, after), valueInWords(c.before), valueInWords(c.after)
	for _, known := range captions {
		pattern := strings.Split(known.pattern, ".")
		if fits, _ := path.Match(path.Join(pattern...), path.Join(keys...)); !fits { // the patterns are valid
			continue
		}
		if c.label = known.text; slices.Contains(pattern, "*") {
			c.label = wording.Capital(strings.Replace(known.text, "*", tableLabel(keys[:slices.Index(pattern, "*")+1], after, before), 1))
		}
		if known.formula {
			c.beforeWords, c.afterWords = formulaInWords(before, c.before, known.kind), formulaInWords(after, c.after, known.kind)
		}
		if keys[1] == "mortality" && c.before == "" {
			c.beforeWords = "not set apart"
		}
	}
}

// keyInWords serves for any setting that has no caption.
func keyInWords(keys []string, before, after *plan.Settings) string {
	var words []string
	for i := range keys[1:] {
		words = append(words, tableLabel(keys[:i+2], after, before))
	}
	if len(words) > 2 && words[1] != wording.Spaced(keys[2]) { // a table with a label needs no word for its kind
		words = words[1:]
	}
	if keys[0] == "projection" || len(words) == 1 {
		words = slices.Insert(words, 0, keys[0])
	}
	return wording.Capital(words[0]) + ": " + strings.Join(words[1:], ", ")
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
			return "Tier " + name
		}
	}
	return wording.Spaced(name)
}

func valueInWords(value string) string {
	if day, err := time.Parse(time.DateOnly, value); err == nil {
		return day.Format("January 2, 2006")
	}
	if !strings.Contains(value, "/") {
		value = wording.Spaced(value)
	}
	return cmp.Or(map[string]string{"": "none", "true": "yes"}[value], value)
}

func formulaInWords(s *plan.Settings, text string, kind wording.Kind) string {
	if text == "" {
		return "none"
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
		if tiers := before.Provisions.Tiers; len(tiers) > 0 && !slices.ContainsFunc(tiers, func(t plan.Tier) bool { return t.Name == keys[2] }) {
			// Those who join a new tier would have joined the one that is open now.
			open, _ := before.Provisions.TierOf(before.EntrantTier(), 0)
			was = cmp.Or(tiers[open].Define[name].Text, was)
		}
	} else if wording.Of(after).Varies(name) {
		var tiers []string
		for _, tier := range after.Provisions.Tiers {
			if tier.Define[name].Text == "" {
				tiers = append(tiers, tierLabel(tier))
			}
		}
		c.label = inTier(cmp.Or(strings.Join(tiers, " and "), "No tier, since each has its own"), c.label)
	}
	c.beforeWords, c.afterWords = formulaInWords(before, was, wording.Unknown), formulaInWords(after, now, wording.Unknown)
	if keys[1] == "tier" && c.beforeWords == c.afterWords {
		c.label = ""
	}
}

func inTier(tier, label string) string {
	first, size := utf8.DecodeRuneInString(label)
	if second, _ := utf8.DecodeRuneInString(label[size:]); !unicode.IsUpper(second) {
		first = unicode.ToLower(first)
	}
	return tier + ", " + string(first) + label[size:]
}

func definedIn(s *plan.Settings, name string) string {
	return cmp.Or(s.Provisions.Define[name].Text, s.Assumptions.Define[name].Text)
}

// ruleInWords gives a rule's reason, which is the only English that it has.
func ruleInWords(c *change, before, after *plan.Settings) {
	id, key := path.Ext(c.key), strings.TrimPrefix(c.key, "rules.")
	if id != ".formula" && id != ".value" {
		return
	}
	name := strings.TrimSuffix(key, id)
	find := func(s *plan.Settings) (rule plan.Rule) {
		if i := slices.IndexFunc(s.Rules, func(r plan.Rule) bool { return r.Name == name }); i >= 0 {
			rule = s.Rules[i]
		}
		return rule
	}
	was, now := find(before), find(after)
	c.label = cmp.Or(now.Label, was.Label, "Rule for "+wording.Spaced(strings.ReplaceAll(name, ".", " ")))
	c.beforeWords, c.afterWords = cmp.Or(c.before, "none"), cmp.Or(c.after, "none")
	if was.Reason != now.Reason {
		c.beforeWords, c.afterWords = cmp.Or(strings.TrimSuffix(was.Reason, "."), c.beforeWords), cmp.Or(strings.TrimSuffix(now.Reason, "."), c.afterWords)
	}
}
