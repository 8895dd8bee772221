package basis

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// rateNote says where an exhibit's tables come from, how they are adjusted and what was filled in.
// What holds for all of them comes first, and then what holds for each.
func rateNote(e *ledger.Entity, tables []plan.RateTable, sampled, aligned bool) string {
	var notes []string
	own := make([]string, len(tables))
	for _, noteOf := range []func(*plan.RateTable) string{sourceNote, adjustmentNote, func(t *plan.RateTable) string { return improvementNote(e, t) }, fillNote, func(t *plan.RateTable) string { return serviceNote(e, t) }} {
		texts := make([]string, len(tables))
		for i := range tables {
			texts[i] = noteOf(&tables[i])
		}
		if len(slices.Compact(slices.Clone(texts))) == 1 {
			notes = append(notes, texts[0])
			continue
		}
		for i, text := range texts {
			own[i] = joinGiven(" ", own[i], text)
		}
	}
	if sampled {
		notes = append(notes, "Only every fifth row of the table is shown.")
	}
	if aligned {
		notes = append(notes, "So that the columns share their ages, some of the rates shown are filled in.")
	}
	for i, text := range own {
		if _, heading := tableTitle(&tables[i]); text != "" {
			notes = append(notes, joinGiven(": ", heading, text))
		}
	}
	return joinGiven(" ", notes...)
}

func sourceNote(t *plan.RateTable) string {
	titles := slices.Compact([]string{t.Male.Rates.Title, t.Female.Rates.Title})
	if source := cmp.Or(t.Source, joinGiven("; ", titles...)); source != "" {
		return "Source: " + strings.TrimSuffix(source, ".") + "."
	}
	return ""
}

func bySex(t *plan.RateTable, phrase func(plan.RateVariant) string) string {
	male, female := phrase(t.For(false)), phrase(t.For(true))
	if male == female {
		return male
	}
	return cmp.Or(male, "none") + " for men and " + cmp.Or(female, "none") + " for women"
}

func adjustmentNote(t *plan.RateTable) string {
	if adjustments := joinGiven(", and ", bySex(t, setbackInWords), bySex(t, multiplierInWords)); adjustments != "" {
		return "The rates include " + adjustments + "."
	}
	return ""
}

func improvementNote(e *ledger.Entity, t *plan.RateTable) string {
	tables := e.Plan.Assumptions.Tables
	i := slices.IndexFunc(tables, func(scale plan.RateTable) bool { return scale.Name == t.Improvement.Text })
	if i < 0 {
		return ""
	}
	until := "in every later year"
	if t.ProjectedTo != 0 {
		until = fmt.Sprintf("until %d", t.ProjectedTo)
	}
	base := bySex(t, func(v plan.RateVariant) string { return strconv.Itoa(v.BaseYear) })
	return fmt.Sprintf("The rates are those of %s, and improve %s by the table “%s”.", base, until, tableLabel(&tables[i]))
}

func serviceNote(e *ledger.Entity, t *plan.RateTable) string {
	rates := t.Male.Rates
	if rates.Age.Count == 0 || rates.Service.Count == 0 || len(serviceRuns(rates, e.Now.Calendar().PlanYear(0))) <= mostServiceRuns {
		return ""
	}
	return "Only the first, middle and last bands of service are shown."
}

func setbackInWords(v plan.RateVariant) string {
	switch years := *v.Setback; {
	case years > 0:
		return fmt.Sprintf("a %d-year setback", years)
	case years < 0:
		return fmt.Sprintf("a %d-year set-forward", -years)
	}
	return ""
}

func multiplierInWords(v plan.RateVariant) string {
	if !v.Multiplier.Given() {
		return ""
	}
	return "a multiplier of " + v.Multiplier.Value.Shift(2).String() + "%"
}

func fillNote(t *plan.RateTable) string {
	var sentences []string
	if t.Male.Rates.Interpolated || t.Female.Rates.Interpolated {
		sentences = append(sentences, map[string]string{
			"linear": "Rates between those given are interpolated on a straight line.",
			"log":    "Rates between those given are interpolated geometrically.",
			"step":   "A rate holds until the next one given.",
		}[t.Interpolate])
	}
	if t.Male.Rates.Extended || t.Female.Rates.Extended {
		sentences = append(sentences, map[string]string{
			"flat": "Beyond either end of the table, the nearest rate applies.",
			"log":  "The table is extended at each end by the ratio of the two nearest rates.",
			"zero": "Beyond either end of the table, the rate is zero.",
		}[t.Extend])
	}
	if year := t.Male.Rates.Year; year.OpenAbove && t.Male.Rates.Age.Count > 0 {
		sentences = append(sentences, "The table's last year repeats.")
	}
	return strings.Join(sentences, " ")
}

func joinGiven(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}
