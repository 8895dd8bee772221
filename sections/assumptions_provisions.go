package sections

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

func (c *calculation) provisions() {
	p := &c.Plan.Provisions
	c.definitions("provision", p.Define)
	c.setting("provision.contribution", "Member contribution", p.Contribution)
	c.setting("provision.balance_interest", "Interest on member contributions", p.BalanceInterest)
	c.setting("provision.vested", "Vesting", p.Vested)
	c.setting("provision.deferred_age", "Age at which a deferred pension starts", p.DeferredAge)
	c.payLimits("provision.pay_limits", p.PayLimits)
	if p.PaymentsPerYear.Given() {
		c.stated("provision.payments_per_year", "Payments a year", figure.Count, p.PaymentsPerYear)
	}
	if p.InArrears {
		c.now.Word("provision.in_arrears", "yes")
	}
	if cola := p.COLA; cola.Rate.Text != "" {
		c.now.Word("provision.cola", string(cmp.Or(cola.Kind, plan.CompoundCOLA)))
		c.setting("provision.cola.rate", "Cost-of-living rate", cola.Rate)
		c.setting("provision.cola.share", "Share of the cost-of-living rate", cola.Share)
		c.stated("provision.cola.delay", "Years to the first increase", figure.Years, wholeNumber(max(cola.Delay, 1), cola.At))
	}
	for _, tier := range p.Tiers {
		c.tierTerms(tier)
	}
	for _, schedule := range p.Schedules {
		c.scheduleTerms(schedule)
	}
	for _, account := range p.Accounts {
		id := c.listed("provision.accounts", "provision.account", account.Name, nameInWords(account.Name))
		c.setting(id+".opening", "Opening balance: "+account.Name, account.Opening)
		c.setting(id+".credit", "Yearly credit: "+account.Name, account.Credit)
		c.setting(id+".interest", "Interest: "+account.Name, account.Interest)
	}
	for _, benefit := range p.Benefits {
		c.benefitTerms(benefit)
	}
	for _, form := range p.Forms {
		c.formTerms(form)
	}
}

// listed adds a named part of the provisions to a list, and returns the stem of its ids.
func (c *calculation) listed(list, prefix figure.ID, name, label string) figure.ID {
	id := prefix + "." + figure.Key(name)
	c.now.List(list, figure.Item{ID: id, Label: label})
	return id
}

func (c *calculation) payLimits(id figure.ID, limits []plan.Text) {
	var names []string
	for _, limit := range limits {
		names = append(names, limit.Text)
	}
	if len(names) > 0 {
		c.now.Word(id, inSeries(names, "and"))
	}
}

// inSeries joins words as a sentence does: a, b and c.
func inSeries(words []string, conjunction string) string {
	last := max(len(words)-1, 0)
	return joinGiven(" "+conjunction+" ", strings.Join(words[:last], ", "), strings.Join(words[last:], ""))
}

func scheduleLabel(s plan.DatedValue) string { return cmp.Or(s.Label, nameInWords(s.Name)) }

func tierLabel(t plan.Tier) string { return cmp.Or(t.Label, nameInWords(t.Name)) }

func (c *calculation) tierTerms(tier plan.Tier) {
	id := c.listed("provision.tiers", "provision.tier", tier.Name, tierLabel(tier))
	if tier.HiredFrom != 0 {
		c.now.Word(id+".hired_from", tier.HiredFrom.Long())
	}
	if tier.HiredBefore != 0 {
		c.now.Word(id+".hired_before", tier.HiredBefore.Long())
	}
	c.payLimits(id+".pay_limits", tier.PayLimits)
	for _, name := range inFileOrder(tier.Define) {
		term := id + ".define." + figure.Key(name)
		c.setting(term, nameInWords(name)+": "+tierLabel(tier), tier.Define[name])
		c.now.List(id+".terms", figure.Item{ID: term, Label: name})
	}
}

func (c *calculation) scheduleTerms(schedule plan.DatedValue) {
	id := c.listed("provision.schedules", "provision.schedule", schedule.Name, scheduleLabel(schedule))
	c.now.Word(id+".name", schedule.Name)
	start := c.Plan.Valuation.Date.AddDays(1)
	var inForce figure.ID
	var unit figure.Unit
	places := 0
	for _, n := range schedule.From {
		if unitBySize(n) == figure.Percent {
			unit = figure.Percent
		}
		places = max(places, placesNeeded(n.Value, unitBySize(n)))
	}
	for _, from := range slices.Sorted(maps.Keys(schedule.From)) {
		step, n := id+".from_"+figure.Key(from), schedule.From[from]
		c.now.Input(step, scheduleLabel(schedule)+", from "+dateInWords(from), cmp.Or(unit, unitBySize(n)), n).Places(places)
		c.now.List(id+".steps", figure.Item{ID: step, Label: dateInWords(from)})
		// A year sorts before the dates within it, as it should.
		if inForce == "" || from <= start.String() {
			inForce = step
			unit = cmp.Or(unit, unitBySize(n))
		}
	}
	if inForce != "" {
		c.now.Formula(id+".latest", scheduleLabel(schedule)+", as last set", unit, string(inForce)).Places(places)
	}
}

func (c *calculation) benefitTerms(benefit plan.Benefit) {
	label := c.benefitLabel(benefit)
	id := c.listed("provision.benefits", "provision.benefit", benefit.Name, label)
	var events, holders []string
	for _, on := range benefit.On {
		decrements := c.Plan.Assumptions.Decrements
		if i := slices.IndexFunc(decrements, func(d plan.Decrement) bool { return d.Name == on.Text }); i >= 0 {
			events = append(events, strings.ToLower(decrementLabel(decrements[i])))
		} else {
			holders = append(holders, strings.ReplaceAll(on.Text, "_", "-"))
		}
	}
	for word, text := range map[figure.ID]string{
		".on": inSeries(events, "or"), ".held_by": inSeries(holders, "and"),
		".pays": string(cmp.Or(benefit.Pays, plan.Pension)), ".form": benefit.Form.Text,
		".greatest_of": benefit.GreatestOf,
	} {
		if text != "" {
			c.now.Word(id+word, text)
		}
	}
	for word, set := range map[figure.ID]bool{".level": benefit.Level, ".prorated": benefit.Prorate, ".insured": benefit.Insured} {
		if set {
			c.now.Word(id+word, "yes")
		}
	}
	c.setting(id+".eligible", label+": eligibility", benefit.Eligible)
	c.setting(id+".amount", label+": amount", benefit.Amount)
	c.setting(id+".starts", label+": first age", benefit.Starts)
	c.setting(id+".ends", label+": last age", benefit.Ends)
}

// benefitLabel is a benefit's own label, or that of the line that it is reported in.
func (c *calculation) benefitLabel(benefit plan.Benefit) string {
	line := cmp.Or(benefit.ReportAs, benefit.Name)
	for _, other := range c.Plan.Provisions.Benefits {
		if cmp.Or(other.ReportAs, other.Name) == line {
			return cmp.Or(benefit.Label, other.Label, nameInWords(line))
		}
	}
	return nameInWords(line)
}

func (c *calculation) formTerms(form plan.Form) {
	label := cmp.Or(form.Label, nameInWords(form.Name))
	id := c.listed("provision.forms", "provision.form", form.Name, label)
	if form.Certain != 0 {
		c.stated(id+".certain", label+": years certain", figure.Years, wholeNumber(form.Certain, form.At))
	}
	if form.Term != 0 {
		c.stated(id+".term", label+": term", figure.Years, wholeNumber(form.Term, form.At))
	}
	c.setting(id+".survivor", label+": survivor's share", form.Survivor)
	c.setting(id+".pop_up", label+": pop-up multiple", form.PopUp)
	c.setting(id+".refund", label+": refund", form.Refund)
}
