package valuation

import (
	"fmt"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// conversion is a plan's own basis for turning an account into a pension, for one tier.
type conversion struct {
	mortality          located
	interest, increase float64
}

func (m *model) conversionIndex(name string) int {
	return slices.IndexFunc(m.settings.Provisions.Conversions, func(c plan.Conversion) bool { return c.Name == name })
}

func (m *model) checkConversionsUsed(problems *diag.List) {
	for _, given := range m.settings.Provisions.Conversions {
		if !m.used[given.Name] {
			problems.Add(given.At, "no formula uses "+given.Name, "Divide an account by "+given.Name+"(age) in a benefit's amount, or remove it.")
		}
	}
}

// factorAt compiles a conversion or a table that is given an age, and reports whether n is one.
func (c *compiler) factorAt(n *formula.Node, v view) (ref, bool) {
	m := c.model
	i, table := m.conversionIndex(n.Text), slices.IndexFunc(m.settings.Assumptions.Tables, func(t plan.RateTable) bool { return t.Name == n.Text })
	switch _, replaced := c.definition(n.Text); {
	case i < 0 && table < 0:
		return 0, false
	case replaced:
		return c.fail(n.Text+" is a definition for this tier, and takes no age", `Choose with if: if(tier == "old", a(age), b(age)), say.`), true
	case len(n.Args) != 1:
		return c.fail(fmt.Sprintf("%s is given %d values", n.Text, len(n.Args)), "Write "+n.Text+"(age)."), true
	case v.stage == inMortality || v.paying:
		return c.unknownYet(n.Text+" at another age", v), true
	}
	age := c.node(n.Args[0], v)
	if !c.Uniform(age) {
		return c.fail("the age of a factor depends on the member's own data", "Let it depend on age, sex and tier alone, and choose with if."), true
	}
	if table >= 0 {
		if t := m.tables[table]; t != nil && t.byService() {
			return c.fail("table "+n.Text+" varies by service, so it cannot be read at another age", "Write "+n.Text+" alone."), true
		}
		earlier := c.Apply(vector.Subtract, c.uniform(inAge, 0, vector.Year), c.Apply(vector.Floor, age, 0))
		return c.Input(vector.Input{Kind: inTable, N: small(table), Level: vector.Year, Uniform: true, Shared: true}, earlier), true
	}
	m.used[n.Text] = true
	basis := c.conversion(m.settings.Provisions.Conversions[i])
	if !slices.Contains(m.conversions, basis) {
		m.conversions = append(m.conversions, basis)
	}
	return c.Input(vector.Input{Kind: inConversion, N: small(slices.Index(m.conversions, basis)), Level: vector.Year, Uniform: true, Shared: true}, age), true
}

func (c *compiler) conversion(given plan.Conversion) conversion {
	v := view{stage: inMortality}
	fixed := func(f plan.Formula, b *bounds) float64 {
		r := c.formula(f, v, 0)
		c.bounded(r, f, b)
		x, known := c.Constant(r)
		if !known || math.IsNaN(x) {
			c.problems.Add(f.At, "this is not a fixed rate", "Write a rate, or a definition that each tier gives one.")
			return 0
		}
		return x
	}
	mortality := c.Replace(c.formula(given.Mortality, v, 0), vector.Batch, func(ref) ref {
		c.problems.Add(given.Mortality.At, "the mortality of a conversion depends on the member's row", "Use tables, age, sex, year and tier.")
		return 0
	})
	return conversion{located{mortality, given.Mortality.At}, fixed(given.Interest, &creditedBounds), fixed(given.Increase, &colaBounds)}
}

// conversionFactor is the value of 1 a year for life, at the age at which it starts. It runs in a
// straight line between whole ages.
func (w *worker) conversionFactor(c conversion, age float64) float64 {
	if !(age >= 0 && age < lastAge) {
		return math.NaN()
	}
	whole := math.Floor(age)
	factor := w.wholeAgeFactor(c, int(whole))
	if age > whole {
		factor += float64((age - whole) * (w.wholeAgeFactor(c, int(whole)+1) - factor))
	}
	return factor
}

func (w *worker) wholeAgeFactor(c conversion, age int) (factor float64) {
	for worth := 1.0; worth > 0; age++ {
		q := 1.0
		if age < lastAge {
			w.person = moment{model: w.model, sex: w.sex, age: w.age, service: 2 * span, t: age - w.age}
			w.rates.Forget()
			w.rates.Tick(vector.Year, 0)
			q = w.rates.Eval(c.mortality.ref).One
		}
		if !(q >= 0 && q <= 1) {
			w.missed = w.person.missed
			return math.NaN()
		}
		next := worth * (1 - q) / (1 + c.interest)
		factor += w.model.instalments(worth, next, false).Total()
		worth = next * (1 + c.increase)
	}
	return factor
}
