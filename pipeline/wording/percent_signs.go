package wording

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
)

// The engine refuses a pension that is far too large, but a cap hides a percentage that has lost its
// sign, and so does a cap that has lost its own. These are found from the shape of the formulas.

const (
	largestYearlyShare = 0.5 // no plan gives or takes this much for each year
	largestShareOfPay  = 2   // nor pays this multiple of pay as a pension
	typicalYears       = 20
	mostProducts       = 64 // bounds the work on a formula with many choices
)

// bareNumber is a number without a percent sign, and where it is written.
type bareNumber struct {
	*node
	name string // of the definition that is just this number
	at   plan.Position
}

// blame ranks the numbers of a product: a named one first, and last a 1 or the months in a year.
func (b bareNumber) blame() int {
	switch {
	case b.node == nil:
		return 0
	case b.name != "":
		return 3
	case is(b.node, 1) || is(b.node, 12):
		return 1
	}
	return 2
}

func (b bareNumber) warn(warnings *diag.List) {
	const largestPercentage = 100
	if b.node == nil || b.Value.InexactFloat64() > largestPercentage {
		return
	}
	subject, written := "this formula has "+b.Text, "%s%%"
	if b.name != "" {
		subject, written = b.name+" is "+b.Text, `"%s%%"`
	}
	warnings.Add(b.at, fmt.Sprintf("%s where a percentage is expected, so it is read as %s%%", subject, b.Value.Shift(2)),
		fmt.Sprintf("Write it with its percent sign: "+written+", or "+written+" if that is meant.", b.Value, b.Value.Shift(2)))
}

// term is one product that a formula may come to, or add up: numbers, and perhaps years and pay.
type term struct {
	size                float64 // of its numbers together
	percent, years, pay bool
	bare                bareNumber
}

func (t term) times(other term) term {
	if other.bare.blame() > t.bare.blame() {
		t.bare = other.bare
	}
	return term{t.size * other.size, t.percent || other.percent, t.years || other.years, t.pay || other.pay, t.bare}
}

func (t term) isConstant() bool { return !t.years && !t.pay }

// exceeds reports whether a term without a percent sign is too large for a share, of which limit is the most.
func (t term) exceeds(limit float64) bool {
	return !t.percent && (t.years && t.size >= largestYearlyShare || t.size > limit)
}

// dwarfs reports whether the other term is a percentage, which this one would be nearer to with the sign.
func (t term) dwarfs(other term) bool {
	if other.years {
		other.size *= typicalYears
	}
	return other.percent && other.size <= 1 && !t.pay && !other.pay && t.exceeds(max(1, 10*other.size))
}

// signs reads one tier's formulas.
type signs struct {
	*usage
	defined  map[string][]term
	warnings *diag.List
}

// doubtSigns looks through a plan's settings, its further bases and last year's.
func doubtSigns(p *plan.Plan, warnings *diag.List) {
	all := []*plan.Settings{&p.Settings, &p.Prior}
	for i := range p.Bases {
		all = append(all, &p.Bases[i].Settings)
	}
	constants := map[string][]term{} // what each name is, in any tier and on any basis
	for _, settings := range all {
		words := Of(settings)
		for _, tier := range words.everyTier() {
			s := signs{words.newUsage(tier), map[string][]term{}, warnings}
			s.check()
			for name, terms := range s.defined {
				if len(terms) == 1 && terms[0].isConstant() {
					constants[name] = append(constants[name], terms[0])
				}
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(constants)) {
		compareTerms(constants[name], constants[name], warnings)
	}
}

func compareTerms(these, those []term, warnings *diag.List) {
	for _, t := range these {
		if slices.ContainsFunc(those, t.dwarfs) {
			t.bare.warn(warnings)
		}
	}
}

func (s signs) check() {
	provisions := &s.plan.settings.Provisions
	sharesOfPay := []plan.Formula{provisions.Contribution}
	for _, account := range provisions.Accounts {
		sharesOfPay = append(sharesOfPay, account.Credit)
	}
	for _, benefit := range provisions.Benefits {
		if benefit.Pays != plan.LumpSum && benefit.Pays != plan.LumpSumOnDeath {
			sharesOfPay = append(sharesOfPay, benefit.Amount)
		}
	}
	s.eachFormula(func(f plan.Formula) {
		for _, t := range s.terms(parsed(f), f.At) {
			if t.pay && t.exceeds(largestShareOfPay) && slices.Contains(sharesOfPay, f) {
				t.bare.warn(s.warnings)
			}
		}
	})
}

// terms lists the products in a formula, without those that have a factor of unknown size, such as a table.
func (s signs) terms(n *node, at plan.Position) []term {
	switch kind := builtInKinds[n.Text]; {
	case isNumber(n) && strings.HasSuffix(n.Text, "%"):
		return []term{{size: n.Value.InexactFloat64(), percent: true}}
	case isNumber(n):
		return []term{{size: n.Value.InexactFloat64(), bare: bareNumber{node: n, at: at}}}
	case n.Op == formula.Quoted:
		return nil
	case isName(n, "pay") || isName(n, "salary") || isCall(n, "final_average_pay", 1):
		return []term{{size: 1, pay: true}}
	case kind == Age || kind == Years:
		return []term{{size: 1, years: true}}
	case n.Op == formula.Name:
		return s.termsOfName(n.Text)
	}
	var args [][]term
	for _, arg := range s.deciding(n) {
		args = append(args, s.terms(arg, at))
	}
	switch {
	case n.Op == formula.Multiply:
		return products(args[0], args[1])
	case n.Op == formula.Divide && len(args[1]) == 1 && args[1][0].isConstant() && args[1][0].size > 0:
		return products(args[0], []term{{size: 1 / args[1][0].size, percent: args[1][0].percent}})
	case isCall(n, "if", 3):
		return s.alternatives(n, args[1:])
	case isComparison(n):
		s.alternatives(n, args)
		return []term{{size: 1}}
	case n.Op == formula.Add || n.Op == formula.Subtract || n.Op == formula.Call && (n.Text == "min" || n.Text == "max"):
		return s.alternatives(n, args)
	case len(args) > 0 && slices.Contains([]string{"round", "floor", "ceiling", "abs"}, n.Text):
		return args[0]
	}
	return nil
}

func (s signs) termsOfName(name string) []term {
	terms, begun := s.defined[name]
	if f := s.formulaOf(name); !begun && f.Text != "" {
		s.defined[name] = nil // in case it depends on itself
		n := parsed(f)
		if terms = s.terms(n, f.At); isNumber(n) {
			terms[0].bare.name = name
		}
		s.defined[name] = terms
	}
	return terms
}

func products(left, right []term) (all []term) {
	for _, a := range left {
		for _, b := range right {
			all = append(all, a.times(b))
		}
	}
	return all[:min(len(all), mostProducts)]
}

// alternatives compares operands that must be of one kind, and gives the terms of them all.
func (s signs) alternatives(n *node, args [][]term) []term {
	all := slices.Concat(args...)
	compareTerms(all, all, s.warnings)
	if n.Op == formula.Subtract && is(n.Args[0], 1) { // the 1 of a reduction is 100%
		for _, t := range args[1] {
			if !t.pay && t.exceeds(1) {
				t.bare.warn(s.warnings)
			}
		}
	}
	if years := (term{size: 1, years: true}); slices.Contains(all, years) { // as in min(service, 30)
		return []term{years}
	}
	// The 1990 of year - 1990, or a limit on an unknown quantity, says nothing of the result's size.
	offsets := n.Op != formula.Call || slices.ContainsFunc(args, func(terms []term) bool { return len(terms) == 0 })
	all = slices.DeleteFunc(all, func(t term) bool { return offsets && t.isConstant() && t.size > 1 })
	slices.SortStableFunc(all, func(a, b term) int { return cmp.Compare(b.size, a.size) })
	return all[:min(len(all), mostProducts)]
}
