package wording

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
)

// yearsAhead is how far YearsOfChange looks.
const yearsAhead = 100

// YearsOfChange lists, in order, the plan years after the given one in which a formula changes for some
// tier: by what it does with year, or by a step in a schedule of rates or a rate table that it uses.
func (p *Plan) YearsOfChange(f plan.Formula, after int) []int {
	n := parsed(f)
	var years []int
	for _, tier := range p.everyTier() {
		u := p.newUsage(tier)
		u.visit(n)
		years = slices.Concat(years, u.stepsAfter(after), u.tableStepsAfter(after))
		if !u.names["year"] {
			continue
		}
		was := p.inYear(tier, n, after)
		for year := after + 1; year <= after+yearsAhead; year++ {
			if now := p.inYear(tier, n, year); now != was {
				years, was = append(years, year), now
			}
		}
	}
	slices.Sort(years)
	return slices.Compact(years)
}

// stepsAfter leaves out amounts in dollars, since a limit on pay rises as pay does.
func (u *usage) stepsAfter(after int) (years []int) {
	for _, schedule := range u.plan.settings.Provisions.Schedules {
		for from, value := range schedule.From {
			if year, err := strconv.Atoi(from[:min(len(from), len("2000"))]); err == nil && year > after && u.names[schedule.Name] && value.Float() < 1 {
				years = append(years, year)
			}
		}
	}
	return years
}

func (u *usage) tableStepsAfter(after int) (years []int) {
	tables := u.plan.settings.Assumptions.Tables
	for i := range tables {
		for _, rates := range []*plan.Rates{tables[i].Male.Rates, tables[i].Female.Rates} {
			if !u.names[tables[i].Name] || rates == nil || rates.Year.Count == 0 {
				continue
			}
			for j, rate := range rates.Values { // the years run fastest
				year := rates.Year.First + j%rates.Year.Count
				if year > max(after, rates.Year.First) && math.Abs(rate-rates.Values[j-1]) > 0 { // a gap is no step
					years = append(years, year)
				}
			}
		}
	}
	return years
}

// inYear writes out a formula and its definitions, with all that a tier and a plan year settle worked out.
func (p *Plan) inYear(tier plan.Tier, n *node, year int) string {
	u, spelled := p.newUsage(tier), map[string]bool{}
	u.values["year"] = whole(int64(year))
	var text strings.Builder
	var write func(*node)
	write = func(n *node) {
		if value := u.constant(n); value != nil {
			text.WriteString(value.Value.String() + " ")
			return
		}
		args := u.deciding(n)
		if isCall(n, "if", 3) && len(args) < len(n.Args) {
			write(args[1])
			return
		}
		fmt.Fprintf(&text, "%d:%s(", n.Op, n.Text)
		if (n.Op == formula.Name || n.Op == formula.Call) && !spelled[n.Text] {
			spelled[n.Text] = true
			write(u.definition(n.Text))
		}
		for _, arg := range args {
			write(arg)
		}
		text.WriteString(")")
	}
	write(n)
	return text.String()
}
