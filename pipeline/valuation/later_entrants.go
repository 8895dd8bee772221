package valuation

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/plan"
)

// Provisions may change on a later date, or for those hired after one. Each year's new members until
// then are valued apart: as if hired today, with those dates that many years nearer.

const mostYearsAhead = 60

var (
	yearName    = regexp.MustCompile(`\byear\b`)
	readsDate   = regexp.MustCompile(`\b(year|hired)\b`)
	yearLiteral = regexp.MustCompile(`\b\d{4}\b`)
)

// laterEntrants has a job for those hired one year from now, two years, and so on while the terms differ.
func (a *agenda) laterEntrants(main, today *job) []*job {
	s, calendar := main.settings, main.settings.Valuation.Calendar()
	named, last := laterYearsNamed(s), 0
	if named != nil {
		last = slices.Max(named) - calendar.PlanYear(0) + 1
	}
	for _, tier := range s.Provisions.Tiers {
		if tier.HiredFrom > calendar.Start() {
			last = max(last, min(tier.HiredFrom.Year()-calendar.PlanYear(0)+1, mostYearsAhead))
		}
	}
	var jobs []*job
	for t := 1; t <= last && today.census != nil && len(a.problems) == 0; t++ {
		hires, hired := *today.census, calendar.StartOf(calendar.PlanYear(t))
		hires.Members = slices.Clone(hires.Members)
		tier, open := s.Provisions.TierOf("", hired)
		for i := range hires.Members {
			if hires.Members[i].Hired = hired; open && len(s.Provisions.Tiers) > 0 && s.Assumptions.NewEntrants.Tier.Text == "" {
				hires.Members[i].Tier = s.Provisions.Tiers[tier].Name
			}
		}
		m, err := newModel(yearsOn(s, t, named), main.census, Variation{}, a.formulas)
		if a.problems.Merge(err); err == nil {
			m.census = &hires
			jobs = append(jobs, a.add(&job{model: m, payments: true, projection: true}))
		}
	}
	return jobs
}

// laterYearsNamed lists the years from this one on that the provisions hold, if they read the year or the date of hire.
func laterYearsNamed(s *plan.Settings) (years []int) {
	var all strings.Builder
	rewritten(s.Provisions, func(text string) string {
		all.WriteString(text + "\n")
		return text
	})
	if !readsDate.MatchString(all.String()) {
		return nil
	}
	first := s.Valuation.Calendar().PlanYear(0)
	for _, digits := range yearLiteral.FindAllString(all.String(), -1) {
		if year, _ := strconv.Atoi(digits); year >= first && year < first+mostYearsAhead {
			years = append(years, year)
		}
	}
	return years
}

// yearsOn moves the provisions t years on, with the assumptions that turn on one of their years.
func yearsOn(s *plan.Settings, t int, named []int) *plan.Settings {
	if named == nil {
		return s
	}
	move := func(text string) string { return yearName.ReplaceAllString(text, fmt.Sprintf("(year + %d)", t)) }
	moveIfNamed := func(text string) string {
		if slices.ContainsFunc(named, func(year int) bool { return strings.Contains(text, strconv.Itoa(year)) }) {
			return move(text)
		}
		return text
	}
	later := *s
	later.Provisions = rewritten(s.Provisions, move)
	later.Assumptions.Define = rewritten(s.Assumptions.Define, moveIfNamed)
	later.Assumptions.Decrements = rewritten(s.Assumptions.Decrements, moveIfNamed)
	return &later
}

// rewritten is a copy of some settings with each formula changed.
func rewritten[T any](settings T, change func(string) string) T {
	rewrite(reflect.ValueOf(&settings).Elem(), change)
	return settings
}

// rewrite copies whatever v shares with the original before it changes that.
func rewrite(v reflect.Value, change func(string) string) {
	changedCopy := func(of reflect.Value) reflect.Value {
		own := reflect.New(of.Type()).Elem()
		own.Set(of)
		rewrite(own, change)
		return own
	}
	switch kind := v.Kind(); {
	case !v.CanSet() || v.IsZero():
	case v.Type() == reflect.TypeFor[plan.Formula]():
		text := v.FieldByName("Text")
		text.SetString(change(text.String()))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			rewrite(v.Field(i), change)
		}
	case kind == reflect.Pointer:
		v.Set(changedCopy(v.Elem()).Addr())
	case kind == reflect.Slice:
		own := reflect.MakeSlice(v.Type(), v.Len(), v.Len())
		for i := range v.Len() {
			own.Index(i).Set(changedCopy(v.Index(i)))
		}
		v.Set(own)
	case kind == reflect.Map:
		own := reflect.MakeMap(v.Type())
		for key, value := range v.Seq2() {
			own.SetMapIndex(key, changedCopy(value))
		}
		v.Set(own)
	}
}
