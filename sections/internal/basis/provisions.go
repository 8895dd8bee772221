package basis

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
	"github.com/annuary/annuary/sections/internal/ledger"
)

func provisions(e *ledger.Entity) {
	p := &e.Plan.Provisions
	definitions(e, "provision", p.Define)
	setting(e, "provision.contribution", "Member contribution", p.Contribution, wording.Dollars)
	setting(e, "provision.balance_interest", "Interest on member contributions", p.BalanceInterest, wording.Share)
	setting(e, "provision.vested", "Vesting", p.Vested, wording.Condition)
	setting(e, "provision.deferred_age", "Age at which a deferred pension starts", p.DeferredAge, wording.Age)
	for _, code := range slices.Sorted(maps.Keys(p.PensionEnds)) {
		id := listed(e, "provision.pension_ends", "provision.pension_end", code, english.Spaced(code))
		stated(e, id, "Age at which a pension ends: "+code, figure.Years, p.PensionEnds[code])
	}
	payLimits(e, "provision.pay_limits", p.PayLimits)
	if p.PaymentsPerYear.Given() {
		stated(e, "provision.payments_per_year", "Payments a year", figure.Count, p.PaymentsPerYear)
	}
	if p.InArrears {
		e.Now.Word("provision.in_arrears", "yes")
	}
	if cola := p.COLA; cola.Rate.Text != "" {
		e.Now.Word("provision.cola", string(cmp.Or(cola.Kind, plan.CompoundCOLA)))
		e.Now.Word("provision.cola.on", cmp.Or(cola.On, "plan_year"))
		setting(e, "provision.cola.rate", "Cost-of-living rate", cola.Rate, wording.Share)
		setting(e, "provision.cola.share", "Share of the cost-of-living rate", cola.Share, wording.Share)
		if words := wordsOf(e); words.DependsOnMember(cola.Rate) || words.DependsOnMember(cola.Share) {
			e.Now.Word("provision.cola.by_member", "yes")
		}
		setting(e, "provision.cola.first_dollars", "Part of a yearly pension that rises", cola.FirstDollars, wording.Dollars)
		stated(e, "provision.cola.delay", "Years to the first increase", figure.Years, ledger.WholeNumber(max(cola.Delay, 1), cmp.Or(cola.DelayAt, cola.At)))
	}
	for _, tier := range p.Tiers {
		tierTerms(e, tier)
	}
	for _, schedule := range p.Schedules {
		scheduleTerms(e, schedule)
	}
	for _, account := range p.Accounts {
		id := listed(e, "provision.accounts", "provision.account", account.Name, wordsOf(e).Label(account.Name))
		setting(e, id+".opening", "Opening balance: "+account.Name, account.Opening, wording.Dollars)
		setting(e, id+".credit", "Yearly credit: "+account.Name, account.Credit, wording.Dollars)
		setting(e, id+".interest", "Interest: "+account.Name, account.Interest, wording.Share)
	}
	for _, benefit := range p.Benefits {
		benefitTerms(e, benefit)
	}
	for _, form := range p.Forms {
		formTerms(e, form)
	}
}

// listed adds a named part of the provisions to a list, and returns the stem of its ids.
func listed(e *ledger.Entity, list, prefix figure.ID, name, label string) figure.ID {
	id := prefix + "." + figure.Key(name)
	e.Now.List(list, figure.Item{ID: id, Label: label})
	return id
}

func payLimits(e *ledger.Entity, id figure.ID, limits []plan.Text) {
	var names, nouns []string
	for _, limit := range limits {
		names, nouns = append(names, limit.Text), append(nouns, wordsOf(e).Noun(limit.Text))
	}
	if len(names) > 0 {
		e.Now.Word(id+".words", english.Series(nouns, "and"))
		e.Now.Word(id, english.Series(names, "and"))
	}
}

func scheduleLabel(s plan.DatedValue) string { return cmp.Or(s.Label, english.Label(s.Name)) }

func tierTerms(e *ledger.Entity, tier plan.Tier) {
	id := listed(e, "provision.tiers", "provision.tier", tier.Name, tier.Title())
	if tier.HiredFrom != 0 {
		e.Now.Word(id+".hired_from", tier.HiredFrom.Long())
	}
	if tier.HiredBefore != 0 {
		e.Now.Word(id+".hired_before", tier.HiredBefore.Long())
	}
	payLimits(e, id+".pay_limits", tier.PayLimits)
	var limits []string
	for _, limit := range tier.PayLimits {
		limits = append(limits, strings.TrimPrefix(wordsOf(e).Noun(limit.Text), "the "))
	}
	if limits != nil {
		e.Now.Word(id+".own_limits", english.Sentence(english.Series(limits, "and")))
	}
	for _, name := range inFileOrder(tier.Define) {
		term := id + ".define." + figure.Key(name)
		setting(e, term, wordsOf(e).Label(name)+": "+tier.Title(), tier.Define[name], wording.Unknown)
		e.Now.List(id+".terms", figure.Item{ID: term, Label: name})
	}
}

func scheduleTerms(e *ledger.Entity, schedule plan.DatedValue) {
	id := listed(e, "provision.schedules", "provision.schedule", schedule.Name, scheduleLabel(schedule))
	e.Now.Word(id+".name", schedule.Name)
	calendar := e.Now.Calendar()
	var inForce figure.ID
	var unit figure.Unit
	places := 0
	for _, n := range schedule.From {
		if unitBySize(n) == figure.Percent {
			unit = figure.Percent
		}
		places = max(places, placesNeeded(n.Value, unitBySize(n)))
	}
	for _, from := range inOrderOfDate(calendar, maps.Keys(schedule.From)) {
		step, n := id+".from_"+figure.Key(from), schedule.From[from]
		e.Now.Input(step, scheduleLabel(schedule)+", from "+dateInWords(from), cmp.Or(unit, unitBySize(n)), n).Places(places)
		e.Now.List(id+".steps", figure.Item{ID: step, Label: dateInWords(from)})
		if inForce == "" || firstDay(calendar, from) <= calendar.Start().String() {
			inForce = step
			unit = cmp.Or(unit, unitBySize(n))
		}
	}
	if inForce != "" {
		e.Now.Formula(id+".latest", scheduleLabel(schedule)+", as last set", unit, string(inForce)).Places(places).Fixed(ledger.ValuedOn)
	}
}

// firstDay is the date, as year-month-day, from which the value under a schedule's key holds.
func firstDay(calendar plan.Calendar, key string) string {
	if year, err := strconv.Atoi(key); err == nil {
		return calendar.StartOf(year).String()
	}
	return key
}

func inOrderOfDate(calendar plan.Calendar, keys iter.Seq[string]) []string {
	return slices.SortedFunc(keys, func(a, b string) int {
		return cmp.Or(cmp.Compare(firstDay(calendar, a), firstDay(calendar, b)), cmp.Compare(a, b))
	})
}

func benefitTerms(e *ledger.Entity, benefit plan.Benefit) {
	label := benefitLabel(e, benefit)
	id := listed(e, "provision.benefits", "provision.benefit", benefit.Name, label)
	var events, holders []string
	for _, on := range benefit.On {
		decrements := e.Plan.Assumptions.Decrements
		if i := slices.IndexFunc(decrements, func(d plan.Decrement) bool { return d.Name == on.Text }); i >= 0 {
			events = append(events, strings.ReplaceAll(strings.ToLower(decrementLabel(decrements[i])), "drop", "DROP"))
		} else {
			holders = append(holders, strings.ReplaceAll(on.Text, "_", "-"))
		}
	}
	for word, text := range map[figure.ID]string{
		".on": english.Series(events, "or"), ".held_by": english.Series(holders, "and"),
		".pays": string(cmp.Or(benefit.Pays, plan.Pension)), ".form": benefit.Form.Text,
		".greatest_of": benefit.GreatestOf, ".alternatives": alternatives(e, benefit), ".form.words": formNamed(e, benefit.Form.Text),
	} {
		if text != "" {
			e.Now.Word(id+word, text)
		}
	}
	for word, set := range map[figure.ID]bool{".level": benefit.Level, ".prorated": benefit.Prorate, ".insured": benefit.Insured, ".after_drop": benefit.AfterDROP} {
		if set {
			e.Now.Word(id+word, "yes")
		}
	}
	setting(e, id+".eligible", label+": eligibility", benefit.Eligible, wording.Condition)
	setting(e, id+".amount", label+": amount", benefit.Amount, wording.Dollars)
	setting(e, id+".starts", label+": first age", benefit.Starts, wording.Age)
	setting(e, id+".ends", label+": last age", benefit.Ends, wording.Age)
}

// alternatives names the benefits of which a member may have to choose one in place of this. A long
// list is given in full only at the first of them.
func alternatives(e *ledger.Entity, benefit plan.Benefit) string {
	const longestRepeated = 2
	var labels []string
	reached, listedEarlier := false, false
	for _, other := range e.Plan.Provisions.Benefits {
		reached = reached || other.Name == benefit.Name
		together := slices.ContainsFunc(other.On, func(on plan.Text) bool {
			return slices.ContainsFunc(benefit.On, func(own plan.Text) bool { return own.Text == on.Text })
		})
		if benefit.GreatestOf == "" || other.GreatestOf != benefit.GreatestOf || other.Name == benefit.Name || !together {
			continue
		}
		label := "“" + benefitLabel(e, other) + "”"
		if len(labels) == 0 {
			listedEarlier = !reached && benefitLabel(e, other) != benefitLabel(e, benefit) &&
				slices.EqualFunc(other.On, benefit.On, func(a, b plan.Text) bool { return a.Text == b.Text })
		}
		if benefitLabel(e, other) == benefitLabel(e, benefit) {
			label = "another benefit of this name"
		}
		if !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	if listedEarlier && len(labels) > longestRepeated {
		return labels[0] + " or another alternative to it"
	}
	return english.Series(labels, "or")
}

func formNamed(e *ledger.Entity, name string) string {
	for _, form := range e.Plan.Provisions.Forms {
		if strings.EqualFold(form.Name, name) {
			return formLabel(form)
		}
	}
	return ""
}

// benefitLabel is a benefit's own label, or that of the line that it is reported in.
func benefitLabel(e *ledger.Entity, benefit plan.Benefit) string {
	line := cmp.Or(benefit.ReportAs, benefit.Name)
	for _, other := range e.Plan.Provisions.Benefits {
		if cmp.Or(other.ReportAs, other.Name) == line {
			return cmp.Or(benefit.Label, other.Label, english.Label(line))
		}
	}
	return english.Label(line)
}

func formLabel(form plan.Form) string { return cmp.Or(form.Label, english.Label(form.Name)) }

func formTerms(e *ledger.Entity, form plan.Form) {
	label := formLabel(form)
	id := listed(e, "provision.forms", "provision.form", form.Name, label)
	if form.Certain != 0 {
		stated(e, id+".certain", label+": years certain", figure.Years, ledger.WholeNumber(form.Certain, form.CertainAt))
	}
	if form.Term != 0 {
		stated(e, id+".term", label+": term", figure.Years, ledger.WholeNumber(form.Term, form.TermAt))
	}
	setting(e, id+".survivor", label+": survivor's share", form.Survivor, wording.Share)
	setting(e, id+".pop_up", label+": pop-up multiple", form.PopUp, wording.Share)
	setting(e, id+".refund", label+": refund", form.Refund, wording.Dollars)
	setting(e, id+".factor", label+": factor", form.Factor, wording.Share)
}
