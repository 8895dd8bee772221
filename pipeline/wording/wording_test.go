package wording

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
)

func formulas(pairs ...string) map[string]plan.Formula {
	all := map[string]plan.Formula{}
	for pair := range slices.Chunk(pairs, 2) {
		all[pair[0]] = plan.Formula{Text: pair[1]}
	}
	return all
}

func sample() *plan.Plan {
	p := &plan.Plan{}
	p.Provisions.Define = formulas("normal_age", "60", "cut", "5%", "least", "1800", "third", "1/3", "safety", "0", "loop", "loop + 1",
		"earned", "2% * service * final_average_pay(3)", "can_retire", "age >= normal_age", "long_career", "service >= 30", "extra_pay", "least * min(30, service)")
	p.Provisions.Tiers = []plan.Tier{{Name: "old", Label: "Tier 1"}, {Name: "new", Label: "Hired later", Define: formulas("normal_age", "if(service >= 30, 62, 65)")}}
	p.Provisions.DeferredAge = plan.Formula{Text: "normal_age"}
	p.Assumptions.Tables = []plan.RateTable{{Name: "turnover", Label: "Withdrawal"}}
	p.Labels = map[string]plan.Text{"normal_age": {Text: "Normal retirement age"}, "earned": {Text: "Earned pension, in dollars"}, "type.dro": {Text: "is paid under an order"}}
	return p
}

func TestFormulasReadAsEnglish(t *testing.T) {
	p := Of(&sample().Settings)
	for _, c := range []struct {
		kind          Kind
		formula, want string
	}{
		{Dollars, "2% * service * final_average_pay(3)", "2% of final 3-year average pay for each year of service"},
		{Dollars, "earned * (1 - cut * max(0, normal_age - age))", "the earned pension, reduced by 5% for each year that the member is under the normal retirement age"},
		{Dollars, "min(90000, max(least, earned))", "the earned pension, but no less than $1,800, and in any case no more than $90,000"},
		{Dollars, "max(earned, 30% * pay)", "the greater of the earned pension and 30% of pay"},
		{Dollars, "(1 - third) * pay + if(hired < '1996-01-01', 100, 0)", "2/3 of pay, plus $100 (only if the member was hired before January 1, 1996)"},
		{Dollars, "pay - (balance - 10)", "pay, less (the member's contribution balance less $10)"},
		{Dollars, "if(safety, 3%, 2%) * extra_pay", "2% of “extra pay”"},
		{Dollars, "pay * (1 + cut) ^ max(0, 65 - age)", "pay, compounded at 5% for each year that the member is under age 65"},
		{Dollars, "max(2/3 * pay, earned) - 10% * balance", "(the greater of 2/3 of pay and the earned pension), less 10% of the member's contribution balance"},
		{Dollars, "max(2/3 * pay, earned - 10% * balance)", "the greater of 2/3 of pay and (the earned pension, less 10% of the member's contribution balance)"},
		{Dollars, "pay + min(balance, earned) - 10", "(pay, plus the lesser of the member's contribution balance and the earned pension), less $10"},
		{Dollars, "max(pay, earned) * (1 - turnover)", "(the greater of pay and the earned pension), reduced by the “Withdrawal” rate"},
		{Dollars, "min(900, max(pay, earned))", "(the greater of pay and the earned pension), but no more than $900"},
		{Dollars, "max(earned, 2% * pay * service)", "the greater of the earned pension and (2% of pay for each year of service)"},
		{Dollars, "max(0, pay - 900) + 10", "(any excess of pay over $900), plus $10"},
		{Dollars, "min(900, pay + earned)", "pay plus the earned pension, but in total no more than $900"},
		{Dollars, "loop", "“loop”"},
		{Share, "if(age >= 70, 1, if(not can_retire, turnover, 0))", "100%, if the member has reached age 70; otherwise the “Withdrawal” rate, if the member cannot retire; otherwise zero"},
		{Share, "if(can_retire, if(sex == 'male', 0.1, 0.2), 0.3)", "10%, if the member can retire and is male; otherwise 20%, if the member can retire; otherwise 30%"},
		{Condition, "service >= 5 and (age > 55 or long_career)", "the member has at least 5 years of service and either is over age 55 or meets the condition “long career”"},
		{Condition, "not (age < 55 or type == 'dro')", "the member has reached age 55 and is not paid under an order"},
		{Condition, "tier == 'old' and year <= 2030 or tier != 'new'", "the member is in Tier 1 and the plan year begins in or before 2030, or the member is not in the tier “Hired later”"},
		{Condition, "service + 1 >= 10 or safety", "the member will have at least 10 years of service a year later"},
		{Condition, "tier != 'old' and tier != 'new'", "the member is not in Tier 1 or the tier “Hired later”"},
		{Condition, "age > 55 and (tier == 'old' or tier == 'new')", "the member is over age 55 and is in Tier 1 or the tier “Hired later”"},
		{Share, "1% * min(max(0, age - 50), 10)", "1% of (any excess of the member's age over age 50, but no more than 10)"},
		{Dollars, "pay * min(age - 20, 30)", "pay times (the member's age less 20, but in total no more than 30)"},
		{Dollars, "earned * (1 - 0.5% * 12 * max(0, 62 - age))", "the earned pension, reduced by 0.5% for each month that the member is under age 62"},
		{Share, "5/9 * 1% * 12 * max(0, 62 - age)", "5/9 of 1% for each month that the member is under age 62"},
		{Share, "max(0, 62 - age) * 12 * (1/180)", "1/180 for each month that the member is under age 62"},
		{Share, "0.5% * 12 * max(0, 30 - service)", "12 times 0.5% for each year of service short of 30"},
		{Share, "1.5% * 4 * max(0, 62 - age)", "4 times 1.5% for each year that the member is under age 62"},
		{Dollars, "12 * 50 * max(0, 62 - age)", "12 times 50 for each year that the member is under age 62"},
		{Share, "1 / 87%", "100/87"},
		{Condition, "safety and age > 1", "never"},
	} {
		if got := p.Text(plan.Formula{Text: c.formula}, c.kind); got != c.want {
			t.Errorf("%s reads\n%s, want\n%s", c.formula, got, c.want)
		}
	}
	var lines []string
	for _, c := range p.Definition("normal_age") {
		lines = append(lines, c.Heading()+" = "+c.Value)
	}
	if got, want := strings.Join(lines, "; "), "Tier 1 = 60; Hired later: if the member has at least 30 years of service = 62; Hired later: otherwise = 65"; got != want {
		t.Errorf("the tiers read %s", got)
	}
}

func TestATierUsesOnlyTheNamesThatItsFormulasReach(t *testing.T) {
	for _, c := range []struct{ amount, eligible, want string }{
		{"earned", "", "old"},
		{"pay", "", ""},
		{"if(bonus, accrual, 0)", "", "new"},
		{"if(not bonus or age > 60, accrual, 0)", "", "old new"},
		{"if(bonus * 2 > 1 and age > accrual, 1, 0)", "", "new"},
		{"if(tier == 'new', 0, accrual)", "", "old"},
		{"if(tier != 'B', 0, accrual)", "", "new"},
		{"accrual", "tier == 'old' and age > 55", "old"},
		{"loop", "", "old new"},
	} {
		var s plan.Settings
		s.Provisions.Define = formulas("accrual", "2%", "bonus", "0", "earned", "accrual * pay", "loop", "if(loop, accrual, 0)")
		s.Provisions.Tiers = []plan.Tier{{Name: "old"}, {Name: "new", Classes: []string{"B"}, Define: formulas("bonus", "1", "earned", "1% * pay")}}
		s.Provisions.Benefits = []plan.Benefit{{Amount: plan.Formula{Text: c.amount}, Eligible: plan.Formula{Text: c.eligible}}}
		var users []string
		for _, tier := range s.Provisions.Tiers {
			if Of(&s).Uses(tier, "accrual") {
				users = append(users, tier.Name)
			}
		}
		if got := strings.Join(users, " "); got != c.want {
			t.Errorf("%s, if %q: the rate is used by %q, want %q", c.amount, c.eligible, got, c.want)
		}
	}
}

func TestADefinitionIsADashInATierThatDoesNotUseIt(t *testing.T) {
	s := &sample().Settings
	s.Provisions.DeferredAge = plan.Formula{}
	s.Assumptions.Decrements = []plan.Decrement{{Rate: plan.Formula{Text: "if(tier == 'old' and can_retire, 1, 0)"}}}
	want := []Case{{Tiers: "Tier 1", Value: "60"}, {Tiers: "Hired later", Value: "–"}}
	if got := Of(s).Definition("normal_age"); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

// Words that dropped a bracket, a bound or a denial would be shared by formulas with different values.
func TestFormulasThatReadAlikeHaveOneValue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	var amount, condition func(depth int) string
	amount = func(depth int) string {
		if depth == 0 || random.IntN(4) == 0 {
			return pick("age", "service", "pay", "0", "1", "5%")
		}
		if random.IntN(7) == 0 {
			return fmt.Sprintf("if(%s, %s, %s)", condition(0), amount(depth-1), amount(depth-1))
		}
		return fmt.Sprintf(pick("(%s + %s)", "(%s - %s)", "(%s * %s)", "(%s / %s)", "min(%s, %s)", "max(%s, %s)"), amount(depth-1), amount(depth-1))
	}
	condition = func(depth int) string {
		if depth == 0 || random.IntN(4) == 0 {
			return pick("age >= 55", "age < 55", "service > 10", "pay <= 100")
		}
		return fmt.Sprintf(pick("(%s and %s)", "(%s or %s)", "(not (%s and %s))", "(not (%s or %s))"), condition(depth-1), condition(depth-1))
	}
	p, first, shared := Of(&plan.Settings{}), map[string]*node{}, 0
	for i := range 8000 {
		text, kind := amount(2+i%2), Years
		if i%5 == 0 {
			text, kind = condition(3), Condition
		}
		n, err := formula.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		words := p.Text(plan.Formula{Text: text}, kind)
		other := first[words]
		if other == nil {
			first[words] = n
			continue
		}
		if other.String() != n.String() {
			shared++
		}
		for m := range 8 {
			member := map[string]float64{"age": 41 + 20*float64(m&1), "service": 7 + 6*float64(m&2), "pay": 29 + 31*float64(m&4)}
			if a, b := value(n, member), value(other, member); math.Abs(a-b) > 1e-9*(1+math.Abs(a)) && !math.IsInf(a+b, 0) {
				t.Fatalf("%s and %s both read %q", n, other, words)
			}
		}
	}
	if shared < 30 {
		t.Errorf("only %d formulas read like another", shared)
	}
}

func value(n *node, member map[string]float64) float64 {
	var x [3]float64
	for i, arg := range n.Args {
		x[i] = value(arg, member)
	}
	a, b := x[0], x[1]
	truth := map[bool]float64{true: 1}
	switch {
	case isNumber(n):
		return n.Value.InexactFloat64()
	case n.Op == formula.Name:
		return member[n.Text]
	case n.Text == "if":
		return x[2-int(a)]
	case n.Text == "min":
		return min(a, b)
	case n.Text == "max":
		return max(a, b)
	case n.Op == formula.Divide && b == 0:
		return math.NaN()
	}
	return [...]float64{
		formula.Add: a + b, formula.Subtract: a - b, formula.Multiply: a * b, formula.Divide: a / b, formula.Not: 1 - a, formula.And: a * b, formula.Or: max(a, b),
		formula.Less: truth[a < b], formula.LessOrEqual: truth[a <= b], formula.Greater: truth[a > b], formula.GreaterOrEqual: truth[a >= b],
	}[n.Op]
}

func TestASentenceMustQuoteItsFormula(t *testing.T) {
	for sentence, want := range map[string]string{
		"${least} for each year of service, up to 30":       "",
		"$1,800 for each year of service, up to 30":         "leaves out least",
		"${least} for each year of service, up to 25":       "has the number 25",
		"${least} for each year of service":                 "leaves out the number 30",
		"${least} for each year of service up to 30, {cut}": "quotes {cut}",
	} {
		p := sample()
		p.Wording = map[string]plan.Text{"extra_pay": {Text: sentence}}
		problems, warnings := Check([]*plan.Plan{p})
		if (problems == nil) != (want == "") || !strings.Contains(fmt.Sprint(problems), want) || warnings != nil {
			t.Errorf("%s: want %q, got %v %v", sentence, want, problems, warnings)
		}
		if got := Of(&p.Settings).Definition("extra_pay")[0].Value; want == "" && got != "$1800 for each year of service, up to 30" {
			t.Errorf("the sentence reads %s", got)
		}
	}
}

func TestALabelThatNamesNothingIsQuestioned(t *testing.T) {
	p := sample()
	p.Labels["normal_aeg"] = plan.Text{Text: "Age"}
	if _, warnings := Check([]*plan.Plan{p}); len(warnings) != 1 || !strings.Contains(warnings[0].Remedy, "normal_age") {
		t.Errorf("the warnings are %v", warnings)
	}
}

func TestYearsOfChangeFollowTheValueAndNotTheText(t *testing.T) {
	p := sample()
	p.Provisions.Define["rise"] = plan.Formula{Text: "0.5% * (year - start)"}
	p.Provisions.Define["start"] = plan.Formula{Text: "2029"}
	p.Provisions.Define["rate"] = plan.Formula{Text: "5%"}
	p.Provisions.Tiers[1].Define["rate"] = plan.Formula{Text: "if(2040 < year, 6%, 5%)"}
	p.Provisions.Schedules = []plan.DatedValue{
		{Name: "steps", From: map[string]plan.Number{"2020": {Value: decimal.New(5, -2)}, "2035-10-01": {Value: decimal.New(6, -2)}}},
		{Name: "limit", From: map[string]plan.Number{"2036": {Value: decimal.New(3, 5)}}},
	}
	byYear := &plan.Rates{Age: plan.Axis{First: 40, Count: 2}, Year: plan.Axis{First: 2029, Count: 4}, Values: []float64{4, 5, 5, 5, 6, 6, 6, 7}}
	p.Assumptions.Tables = append(p.Assumptions.Tables, plan.RateTable{Name: "by_year", Female: plan.RateVariant{Rates: byYear}})
	for text, want := range map[string][]int{
		"by_year * pay":            {2032},
		"5% * pay":                 nil,
		"min(8%, 6% + rise) * pay": {2031, 2032, 2033},
		"min(6%, 6% + rise) * pay": nil,
		"min(7%, 6% + floor((year - 2030) / 4) / 100)":   {2034},
		"if(year >= 2033, 5%, 5%) * pay":                 nil,
		"if(year - 2 > 2033 and age < 50, 6%, 5%) * pay": {2036},
		"if(tier == 'new', rate, 4%) * pay":              {2041},
		"if(tier == 'old', rate, 4%) * pay":              nil,
		"steps * min(pay, limit) + loop":                 {2035},
	} {
		if got := Of(&p.Settings).YearsOfChange(plan.Formula{Text: text}, 2030); !slices.Equal(got, want) {
			t.Errorf("%s changes in %v, want %v", text, got, want)
		}
	}
	if got := Of(&plan.Settings{}).YearsOfChange(plan.Formula{Text: "if(tier == 'new', 1, 2) * (year > 2031)"}, 2030); !slices.Equal(got, []int{2032}) {
		t.Errorf("without tiers, the years are %v", got)
	}
}
