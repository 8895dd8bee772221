package study

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
)

var statusLabels = [census.StatusCount]string{
	census.Active: "Active", census.NonContributing: "Not contributing", census.Deferred: "Deferred", census.Retired: "Retired",
	census.Disabled: "Disabled", census.Beneficiary: "Survivors", census.DROP: "In DROP",
}

// lifeTolerance allows for the rounding of shares of a life, and is far less than one.
var lifeTolerance = decimal.New(1, -3)

const reportFault = "This is a fault in the program, and not in the folder. Please report it."

// data defines the account of the censuses and of their members.
func (b *book) data() {
	var statuses []census.Status
	for _, status := range census.Counted() {
		moved := slices.ContainsFunc(b.moves[:], func(move [census.StatusCount]float64) bool { return move[status] != 0 })
		if moved || slices.ContainsFunc(b.censuses, func(c headcount) bool { return c.lives[status] > 0 }) {
			statuses = append(statuses, status)
			b.List("study.statuses", figure.Item{ID: figure.ID(status.String()), Label: statusLabels[status]})
		}
	}
	var censuses []line
	for _, c := range b.censuses {
		year := strconv.Itoa(c.calendar.Year())
		l := line{b, "study.census." + figure.ID(year), "Census of " + year}
		l.byStatus(statuses, c.lives, "counted in the census")
		l.counted("defaulted", "rows with a default", figure.Count, float64(c.rows.Defaulted), "from the data review")
		l.counted("excluded", "rows excluded", figure.Count, float64(c.rows.Excluded), "from the data review")
		b.List("study.censuses", l.item(c.calendar.Date().Long()))
		l.findings(c)
		censuses = append(censuses, l)
	}
	b.reconciliation(statuses, censuses[0], censuses[len(censuses)-1])
	b.coverage(censuses)
	for _, move := range []movement{takenAsWithdrawn, takenAsDead} {
		if taken := b.moves[move][census.Left]; taken > 0 {
			named := movementNames[move]
			line{b, "study.members", "All periods"}.counted(named.id, strings.ToLower(named.label), figure.Count, taken, "as [study] specifies")
		}
	}
}

// findings gives the data review's warnings about a census to both the report and the terminal.
func (l line) findings(c headcount) {
	if len(c.doubts) > 0 {
		l.List("study.questioned", l.item(c.calendar.Date().Long()))
	}
	for _, d := range c.doubts {
		row := l.under("finding."+figure.ID(d.Rule), d.Title)
		row.counted("cases", "cases", figure.Count, float64(d.Cases), "from the data review")
		l.List(l.name("findings"), row.item(d.Title))
		l.builder.Warn(d.First.At, d.Cause(), d.Remedy)
	}
}

func (l line) byStatus(statuses []census.Status, lives [census.StatusCount]float64, how string) {
	var parts []figure.ID
	for _, status := range statuses {
		l.counted(status.String(), statusLabels[status], figure.Count, lives[status], how)
		parts = append(parts, l.name(status.String()))
	}
	l.formula("total", "total", figure.Count, figure.Sum(parts...))
}

func (b *book) reconciliation(statuses []census.Status, first, last line) {
	lines := []line{first}
	b.List("study.opening", first.item(b.censuses[0].calendar.Date().Long()))
	for move, named := range movementNames {
		if slices.ContainsFunc(statuses, func(s census.Status) bool { return math.Abs(b.moves[move][s]) > 1e-6 }) {
			l := line{b, "study.movement." + figure.ID(named.id), named.label}
			l.byStatus(statuses, b.moves[move], "followed by id from each census to the next")
			b.List("study.movements", l.item(named.label))
			lines = append(lines, l)
		}
	}
	closing := line{b, "study.closing", "First census with all movements"}
	columns := []figure.Item{{ID: "total", Label: "total"}}
	for _, status := range statuses {
		columns = append(columns, figure.Item{ID: figure.ID(status.String()), Label: statusLabels[status]})
	}
	for _, column := range columns {
		name := string(column.ID)
		closing.formula(name, column.Label, figure.Count, sumOver(lines, name))
		b.Check("study.reconciliation."+column.ID, "The movements lead to the last census: "+column.Label, figure.Count,
			string(last.name(name)), string(closing.name(name)), reportFault).Tolerance = lifeTolerance
	}
}

func sumOver(lines []line, local string) string {
	ids := make([]figure.ID, len(lines))
	for i, l := range lines {
		ids[i] = l.name(local)
	}
	return figure.Sum(ids...)
}

// coverage says what was done with the members who began each period.
func (b *book) coverage(censuses []line) {
	var lines []line
	years := 0
	for i, p := range b.periods {
		span := fmt.Sprintf("%d to %d", p.from.Year(), p.to.Year())
		l := line{b, "study.period." + figure.ID(strconv.Itoa(p.from.Year())), span}
		l.formula("opening", "members at the start", figure.Count, string(censuses[i].name("total")))
		l.counted("unrated", "no rates apply", figure.Count, p.unrated, "not contributing, or held at the balance")
		l.counted("unknown", "fate unknown", figure.Count, p.unknown, "vanished, excluded, or left for no stated reason")
		l.counted("passed_over", "in a gap", figure.Count, p.passedOver, "the next census is missing")
		l.counted("observed", "studied", figure.Count, p.observed, "given rates by the engine")
		b.List("study.periods", l.item(span))
		lines = append(lines, l)
		switch missing := p.years > b.plan.Valuation.Calendar().Period(); {
		case !p.studied:
			b.List("study.gaps", l.item(span))
			b.builder.Warn(diag.Position{File: "census"}, "the years from "+span+" are left out, since a census between them is missing and the later one does not say what became of everyone",
				"Add the missing census, or give each member who left in those years a row with status left and the reason.")
			continue
		case missing:
			b.List("study.bridged", l.item(span))
		}
		if years += p.years; p.years > 1 {
			b.Word("study.has_long_periods", "yes")
		}
	}
	all := line{b, "study.members", "All periods"}
	for _, column := range [][2]string{{"opening", "members at the start"}, {"unrated", "no rates apply"}, {"unknown", "fate unknown"}, {"passed_over", "in a gap"}, {"observed", "studied"}} {
		all.formula(column[0], column[1], figure.Count, sumOver(lines, column[0]))
	}
	b.Check("study.coverage", "Every member is studied or accounted for", figure.Count, "study.members.opening",
		"study.members.observed + study.members.unrated + study.members.unknown + study.members.passed_over", reportFault).Tolerance = lifeTolerance
	b.Counted("study.years", "Years of experience", figure.Count, decimal.NewFromInt(int64(years)), "between the censuses")
	if unknown := all.value("unknown"); unknown > 0 {
		b.builder.Warn(diag.Position{File: "census"}, "nothing says what became of "+diag.Counted(int(math.Ceil(unknown)), "member")+", whom the study leaves out for that period",
			giveReasons)
	}
}
