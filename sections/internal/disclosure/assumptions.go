package disclosure

import (
	"cmp"
	"slices"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

func (d discloser) hasGASB() bool { return d.e.Plan.Accounting.GASB67 != nil }

func (d discloser) inflation() {
	d.expect(!d.Inflation.Given(), "inflation", "the assumed rate of price inflation")
	e := d.e
	if last := printable(e.Plan, &e.Plan.Prior).Inflation; last.Given() {
		e.Last().Input("disclosure.inflation", "Price inflation", figure.Percent, last.Number)
	}
	if !d.Inflation.Given() {
		return
	}
	d.inAppendix()
	e.Now.Input("disclosure.inflation", "Price inflation", figure.Percent, d.Inflation.Number)
	e.Now.Formula("disclosure.real_return", "Assumed return less inflation", figure.Percent, "assumption.interest - disclosure.inflation")
	if e.Now.Has("assumption.define.inflation") {
		e.WarnWhen("assumption.define.inflation != disclosure.inflation", d.Inflation.At,
			"the inflation that is disclosed is not the one under [assumptions.define], which the members are valued on", "Correct one of them.")
	}
}

func (d discloser) study() {
	d.expect(d.Study == nil, "experience_study", "the dates of the study that the assumptions rest on")
	if d.Study == nil {
		return
	}
	d.inAppendix()
	for id, date := range map[figure.ID]plan.Date{"study.from": d.Study.From, "study.to": d.Study.To, "study.issued": d.Study.Issued} {
		if date != 0 {
			d.say(id, date.Long())
		}
	}
}

func (d discloser) expectedReturn() {
	basis := oneLine(d.ExpectedReturn.Basis)
	d.expect(d.hasGASB() && basis == "", "expected_return", "how the long-term expected return was arrived at")
	d.expect(d.hasGASB() && len(d.AssetClasses) == 0, "asset_class", "each asset class's target allocation and expected real return")
	if basis == "" && len(d.AssetClasses) == 0 {
		return
	}
	d.inAppendix()
	d.sayAtLength("return.basis", d.ExpectedReturn.Basis)
	if !d.say("return.mean", d.ExpectedReturn.Mean) {
		return
	}
	s := d.e.Now
	var allocations, weighted ledger.Addends
	for _, class := range d.AssetClasses {
		id, label := "disclosure.asset_class."+figure.ID(class.Name), cmp.Or(class.Label, english.Label(class.Name))
		s.List("disclosure.asset_classes", figure.Item{ID: id, Label: label})
		s.Input(id+".allocation", label+": target allocation", figure.Percent, class.Allocation.Number)
		s.Input(id+".real_return", label+": expected real return", figure.Percent, class.RealReturn.Number)
		allocations = allocations.And(string(id + ".allocation"))
		weighted = weighted.And(string(id + ".allocation * " + id + ".real_return"))
	}
	s.Formula("disclosure.portfolio.allocation", "Total target allocation", figure.Percent, allocations.String())
	// A portfolio's geometric return is not the weighted average of its classes'.
	if d.ExpectedReturn.Mean == "arithmetic" {
		s.Formula("disclosure.portfolio.real_return", "Weighted average of the expected real returns", figure.Percent, weighted.String())
	}
}

// usual is an assumption that is asked for by name.
type usual struct {
	name, label string
	applies     bool
	inNotes     bool // GASB's notes describe it
}

func (d discloser) usualAssumptions() []usual {
	p, count := d.e.Plan, d.e.Book.Figure("census.active.count")
	active := count != nil && count.Value.IsPositive()
	disability := slices.ContainsFunc(p.Assumptions.Decrements, func(way plan.Decrement) bool { return way.Name == "disability" })
	return []usual{
		{"return", "Investment return", true, false},
		{"inflation", "Inflation", true, false},
		{"pay", "Pay increases", active, true},
		{"cola", "Cost-of-living increases", false, true},
		{"mortality", "Mortality", true, true},
		{"retirement", "Retirement", active, true},
		{"withdrawal", "Withdrawal", active, false},
		{"disability", "Disability", active && disability, false},
	}
}

func assumptionNamed(d *plan.Disclosures, name string) plan.DisclosedAssumption {
	if i := slices.IndexFunc(d.Assumptions, func(a plan.DisclosedAssumption) bool { return a.Name == name }); i >= 0 {
		return d.Assumptions[i]
	}
	return plan.DisclosedAssumption{Name: name}
}

// assumptions states the usual ones in their usual order, and then the plan's own.
func (d discloser) assumptions() {
	all := d.usualAssumptions()
	for _, a := range d.Assumptions {
		if !slices.ContainsFunc(all, func(u usual) bool { return u.name == a.Name }) {
			all = append(all, usual{name: a.Name, label: english.Label(a.Name)})
		}
	}
	for _, u := range all {
		a := assumptionNamed(d.Disclosures, u.name)
		given := a.At.File != ""
		lacks := d.lacks(a, u, given)
		d.expect(lacks != nil, "assumption."+u.name, english.Series(lacks, "and"))
		d.expectRevised(a)
		if given {
			d.assumption(a, u)
		}
	}
}

func (d discloser) lacks(a plan.DisclosedAssumption, u usual, given bool) (lacks []string) {
	asked, described := u.applies || given, u.applies
	if u.name == "cola" {
		described = given || d.e.Plan.Provisions.COLA.Rate.Text != ""
	}
	if described && u.inNotes && d.hasGASB() && oneLine(a.Summary) == "" {
		lacks = append(lacks, "a summary")
	}
	if asked && a.SetBy == "" {
		lacks = append(lacks, "who set it")
	}
	if asked && a.SetBy != plan.SetByLaw && oneLine(a.Rationale) == "" {
		lacks = append(lacks, "its rationale")
	}
	if a.SetBy == plan.SetByAnotherParty && a.Assessment == "" {
		lacks = append(lacks, "your assessment of it")
	}
	return lacks
}

func (d discloser) assumption(a plan.DisclosedAssumption, u usual) {
	id := "assumption." + figure.ID(a.Name)
	item := figure.Item{ID: "disclosure." + id, Label: cmp.Or(phrase(a.Label), u.label)}
	summarized := d.say(id+".summary", sentence(a.Summary))
	if summarized && u.inNotes {
		d.e.Now.List("disclosure.summaries", item)
	}
	attributed, explained := d.say(id+".set_by", a.SetBy), d.say(id+".rationale", sentence(a.Rationale))
	d.say(id+".source", sentence(a.Source))
	if d.reviewed() {
		d.say(id+".assessment", a.Assessment)
		d.pointOut(a.Assessment, item.Label)
	}
	if summarized || attributed || explained {
		d.inAppendix()
		d.e.Now.List("disclosure.assumptions", item)
	}
}

// reservations are the assessments that qualify the actuary's opinion, each with the list that the letter prints.
var reservations = map[string]figure.ID{"significant_conflict": "disclosure.conflicts", "unable_to_judge": "disclosure.unjudged"}

func (d discloser) pointOut(assessment, label string) {
	whole, item := d.whole(), figure.Item{Label: label}
	if list := reservations[assessment]; list != "" && !slices.Contains(whole.Book.List(list), item) {
		whole.Now.List(list, item)
	}
}
