package valuation_test

import (
	"errors"
	"maps"
	"math"
	"os"
	"regexp"
	"testing"

	"github.com/BurntSushi/toml"

	"github.com/annuary/annuary/pipeline/valuation"
)

var recipeBlock = regexp.MustCompile("(?s)\n##+ ([^\n]+)\n[^#`]*(?:`[^`\n]+`[^#`]*|\\([a-z_.]*#[^#`]*)*```toml\n(.*?)```")

// amended adds a recipe's settings to the plan's, in place of any that both give.
func amended(t *testing.T, plan, recipe string) string {
	t.Helper()
	var settings, changes map[string]any
	err := errors.Join(toml.Unmarshal([]byte(plan), &settings), toml.Unmarshal([]byte(recipe), &changes))
	if err != nil {
		t.Fatal(err)
	}
	overlay(settings, changes)
	text, err := toml.Marshal(settings)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func overlay(settings, changes map[string]any) {
	for key, change := range changes {
		table, had := settings[key].(map[string]any)
		if inner, ok := change.(map[string]any); ok && had {
			overlay(table, inner)
		} else {
			settings[key] = change
		}
	}
}

// cook values a member of 59 with 29 years, one of 59 with 5, and a pensioner of 62, on the page's plan and one recipe.
func cook(t *testing.T, plan, recipe string) *valuation.Results {
	t.Helper()
	p := read(t, map[string]string{
		"valuation.toml":    "valuation = { date = 2020-06-30, interest = '7%' }\nprovisions.payments_per_year = 1\nassumptions.timing = 'start'",
		"provisions.toml":   amended(t, plan, recipe),
		"rates/healthy.csv": byAge(makeham),
		"rates/factors.csv": "age,factor\n59,12.8\n60,12.5\n",
	})
	long, short, retired := worker("long", 59, 29, 50000), worker("short", 59, 5, 50000), pensioner("retired", 62, 21200, 20100101)
	long.Balance, short.Balance, retired.Hired = 80000_00, 15000_00, 19900101
	return run(t, p, censusOf(long, short, retired), valuation.Options{Members: true})
}

func TestTheRecipesInTheManual(t *testing.T) {
	page, err := os.ReadFile("../../docs/recipes.md")
	if err != nil {
		t.Fatal(err)
	}
	level := forLife(60, 1, nil)
	rising := func(atRetirement, inPay func(int, float64) float64) [3]float64 {
		return [3]float64{v(1) * forLife(60, 30000, atRetirement), v(1) * forLife(60, 6000, atRetirement), forLife(62, 21200, inPay)}
	}
	plain := rising(nil, nil)
	// actives gives each active member a value, from the pension at 60 and the census's balance.
	actives := func(value func(pension, balance float64) float64) [3]float64 {
		return [3]float64{value(30000, 80000), value(6000, 15000), plain[2]}
	}
	from := func(first int) func(int, float64) float64 {
		return func(k int, p float64) float64 { return p * (1 + when(k >= first, 0.03)) }
	}
	granted := func(year int) func(int, float64) float64 {
		return func(k int, p float64) float64 {
			return p * (1 + when(year+k >= 2024, 0.01) + when(year+k >= 2028, 0.01))
		}
	}
	capped := func(_ int, p float64) float64 { return p + 0.03*min(p, 14000) }
	account := func(balance float64) float64 { return 1.04*balance + 5000*math.Sqrt(1.04) }
	var purchase, joint, certain float64
	for k, alive := 0, 1.0; k <= 60; k++ {
		purchase, alive = purchase+alive/math.Pow(1.05, float64(k)), alive*(1-0.9*makeham(60+k))
		joint += v(float64(k)) * (1 - math.Pow(1-lives(60, k), 2))
		certain += v(float64(k)) * max(lives(60, k), when(k < 10, 1))
	}
	wanted := map[string][3]float64{
		"On the first dollars of a pension": rising(capped, capped),
		"From an age":                       rising(from(5), from(3)),
		"By retirement date":                rising(by(0.01), by(0.03)),
		"Prorated by service":               {v(1) * forLife(60, 30000, by(0.02)), plain[1], forLife(62, 21200, by(0.03))},
		"By calendar year":                  rising(granted(2021), granted(2020)),
		"A one-time increase":               plain,
		"Entering DROP": actives(func(pension, _ float64) float64 {
			return v(1) * (0.3*pension*level + 0.7*throughDROP(60, pension, 4, nil))
		}),
		"At the plan's own interest and mortality": actives(func(pension, balance float64) float64 {
			return v(1) * (pension + account(balance)/purchase) * level
		}),
		"At a table of factors": actives(func(pension, balance float64) float64 {
			return v(1) * level * (0.9*(pension+account(balance)/12.5) + 0.1*lives(59, 1)*1.04*balance/12.5)
		}),
		"Children's benefits": actives(func(pension, _ float64) float64 { return lives(59, 1)*v(1)*pension*level + makeham(59)*0.6*7500 }),
		"A mix of elected forms": actives(func(pension, _ float64) float64 {
			return v(1) * pension * (0.5*level + 0.3*0.88*joint + 0.2*0.98*certain)
		}),
		"The share who elect a refund": {0.9*plain[0] + 0.1*(0.3*80000+0.7*lives(59, 1)*v(1)*29000*level), 0.9*plain[1] + 0.1*15000, plain[2]},
		"Loads":                        {1.01 * 1.02 * plain[0], 1.01 * 1.02 * plain[1], plain[2]},
	}
	maps.Copy(wanted, everydayBenefits())
	blocks := recipeBlock.FindAllStringSubmatch(string(page), -1)
	if len(blocks) != len(wanted)+1 || len(regexp.MustCompile("```toml").FindAll(page, -1)) != len(blocks) {
		t.Fatalf("the page has %d blocks under headings, and the test knows the plan and %d recipes", len(blocks), len(wanted))
	}
	for _, block := range blocks[1:] {
		got := cook(t, blocks[0][2], block[2])
		for i, want := range wanted[block[1]] {
			near(t, block[1], got.Main.Members[i].PresentValue.Dollars(), want, 0.016)
		}
		change := got.OldAssumptions.Total().Liability - got.Unchanged.Total().Liability
		near(t, block[1]+": the plan change", change.Dollars(), when(block[1] == "A one-time increase", forLife(62, 1200, nil)), 0.011)
	}
}

// everydayBenefits gives the present values of cook's three members under the recipes that change the pension or add a way to leave.
func everydayBenefits() map[string][3]float64 {
	at := func(age int) float64 { return v(float64(age-59)) * forLife(age, 1, nil) }
	retiree, average := forLife(62, 21200, nil), 50000*(1+1/1.04+1/1.04/1.04)/3

	ruleOf80 := math.Pow(0.75, 6) * 35000 * at(65)
	for k := range 6 {
		ruleOf80 += math.Pow(0.75, float64(k)) * 0.25 * float64(29000+1000*k) * at(59+k)
	}
	vesting := func(service int, balance float64) (value float64) {
		for k := range 3 {
			deferred := when(service+k >= 10, 1000*float64(service+k)*lives(59+k, 3-k)*at(62))
			value += math.Pow(0.95, float64(k)) * 0.05 * max(deferred, balance*v(float64(k)))
			balance = 1.03*balance + 3000*math.Sqrt(1.03)
		}
		return value + 0.95*0.95*0.95*1000*float64(service+3)*at(62)
	}
	var disabled, widow float64
	for k, alive := 0, 1.0; k <= 61; k++ {
		disabled, alive = disabled+alive*v(float64(k)), alive*max(0, 1-2*makeham(59+k))
	}
	for k := range 64 {
		widow += v(float64(1+k)) * (1 - lives(60, k)) * lives(57, k)
	}
	duty, dies := 0.002*50000*2/3*disabled, makeham(59)

	return map[string][3]float64{
		"Final average pay, with a cap":           {0.8 * average * at(60), 6 * 0.0275 * average * at(60), retiree},
		"An accrual rate that rises with service": {32500 * at(60), 6000 * at(60), retiree},
		"Tiers":                              {30000 * at(60), 8 * 750 * at(62), retiree},
		"The rule of 80":                     {ruleOf80, 11000 * at(65), retiree},
		"Early retirement, with a reduction": {0.1*0.94*29000*at(59) + 0.9*30000*at(60), 6000 * at(60), retiree},
		"Vesting and refunds":                {vesting(29, 80000), vesting(5, 15000), retiree},
		"Duty and ordinary disability": {
			duty + 0.005*29000*disabled + 0.993*30000*at(60), duty + 0.005*15000 + 0.993*6000*at(60), retiree,
		},
		"A spouse's pension on death in service": {
			dies*(0.8*forLife(56, 14500, nil)+0.2*80000) + (1-dies)*30000*at(60), dies*15000 + (1-dies)*6000*at(60), retiree,
		},
		"A spouse's pension on death after retirement": {30000 * (at(60) + 0.4*widow), 6000 * (at(60) + 0.4*widow), retiree},
	}
}
