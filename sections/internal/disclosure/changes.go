package disclosure

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// expectRevised asks again for words that were written for last year's assumption.
func (d discloser) expectRevised(a plan.DisclosedAssumption) {
	p := d.e.Plan
	was := assumptionNamed(printable(p, &p.Prior), a.Name)
	// Without words of its own, the last valuation has this one's, which may well be new.
	changed := was.At != a.At && !plan.SameSettings(contentOf(&p.Settings, a.Name), contentOf(&p.Prior, a.Name))
	for _, words := range []struct{ key, now, was string }{{"summary", a.Summary, was.Summary}, {"rationale", a.Rationale, was.Rationale}} {
		stale := changed && oneLine(words.now) != "" && sentence(words.now) == sentence(words.was)
		d.expect(stale, "assumption."+a.Name+"."+words.key, "the assumption has changed since the last valuation, and these words have not; revise them")
	}
}

var trendNoteKey = regexp.MustCompile(`^trend_notes\.\d{4}$`)

// expectTrendNote asks what lies behind a change of assumptions or benefit terms in GASB 67's latest year.
func (d discloser) expectTrendNote(omit []plan.Text) {
	d.expect(false, "trend_notes", "")
	for _, name := range omit { // an earlier year's may stay there
		if trendNoteKey.MatchString(name.Text) {
			d.expect(false, name.Text, "")
		}
	}
	years := d.e.Book.List("gasb67.years.changes")
	latest := slices.IndexFunc(years, func(year figure.Item) bool { return year.ID == d.e.Now.ID("") })
	if latest < 0 {
		return
	}
	var changes []string
	for _, line := range []figure.Item{{ID: "gasb67.assumption_changes", Label: "assumptions"}, {ID: "gasb67.benefit_changes", Label: "benefit terms"}} {
		if d.e.Now.Has(line.ID) {
			if f := d.e.Book.Figure(line.ID); f != nil && !f.Value.IsZero() {
				changes = append(changes, line.Label)
			}
		}
	}
	year := years[latest].Label
	d.expect(changes != nil && oneLine(d.TrendNotes[year].Text) == "", "trend_notes."+year, "what changed in the "+strings.Join(changes, " and the "))
}

// content is what one assumption comes to, without its labels or anything that it does not read.
type content struct {
	Texts     []string
	Rates     []plan.Rate
	Tables    []plan.RateTable
	Schedules []map[string]plan.Number
	Growth    []map[string]plan.Rate
}

// gatherer follows an assumption's formulas to the definitions and tables that they name.
type gatherer struct {
	content
	s    *plan.Settings
	seen map[string]bool
	// inProvisions is false for rates that only consult the provisions, as those of retirement do.
	inProvisions bool
}

func contentOf(s *plan.Settings, name string) content {
	g, a := &gatherer{s: s, seen: map[string]bool{}}, &s.Assumptions
	switch name {
	case "return":
		g.Rates = append(g.Rates, s.Valuation.Interest)
	case "inflation":
		g.Rates = append(g.Rates, s.Disclosures.Inflation)
	case "pay":
		g.formulas(a.PayIncrease)
	case "cola":
		cola := s.Provisions.COLA
		g.inProvisions, g.Texts = true, append(g.Texts, string(cmp.Or(cola.Kind, plan.CompoundCOLA)))
		g.formulas(cola.Rate, cola.Share, cola.FirstDollars)
	case "mortality":
		g.formulas(a.Mortality.Retired, a.Mortality.Disabled, a.Mortality.Beneficiary, a.Mortality.Spouse, a.Mortality.Deferred)
		g.decrements("death")
	case "retirement", "withdrawal", "disability":
		g.decrements(name)
	case "cost_method":
		g.Texts = append(g.Texts, string(cmp.Or(a.Method, plan.ProjectedUnitCredit)))
	case "asset_method":
		g.Texts = append(g.Texts, assetMethod(s.Funding.Assets))
	default:
		g.decrements(name)
		g.follow(name)
	}
	return g.content
}

func (g *gatherer) decrements(name string) {
	for _, way := range g.s.Assumptions.Decrements {
		if way.Name == name || way.Cause == name {
			g.formulas(way.Rate)
		}
	}
}

var nameInFormula = regexp.MustCompile(`[A-Za-z_]\w*`)

func (g *gatherer) formulas(all ...plan.Formula) {
	for _, f := range all {
		g.Texts = append(g.Texts, strings.Join(strings.Fields(f.Text), ""))
		for _, name := range nameInFormula.FindAllString(f.Text, -1) {
			g.follow(name)
		}
	}
}

func (g *gatherer) follow(name string) {
	if g.seen[name] {
		return
	}
	g.seen[name] = true
	a := &g.s.Assumptions
	g.formulas(a.Define[name])
	g.Growth = append(g.Growth, a.Growth[name])
	for _, table := range a.Tables {
		if table.Name != name {
			continue
		}
		table.Label, table.Source = "", ""
		g.Tables = append(g.Tables, table)
		for _, other := range append(table.Ingredients(), table.Improvement) {
			g.follow(other.Text)
		}
	}
	if g.inProvisions {
		g.provision(name)
	}
}

func (g *gatherer) provision(name string) {
	p := &g.s.Provisions
	g.formulas(p.Define[name])
	for _, tier := range p.Tiers {
		if f, own := tier.Define[name]; own {
			g.Texts = append(g.Texts, tier.Name)
			g.formulas(f)
		}
	}
	for _, schedule := range p.Schedules {
		if schedule.Name == name {
			g.Schedules = append(g.Schedules, schedule.From)
		}
	}
}
