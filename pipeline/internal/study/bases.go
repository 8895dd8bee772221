package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/plan"
)

// A proposed rate is the present formula times a table of multiples, so that it keeps the plan's own
// eligibility, tiers and mortality improvement. A rate of 1 stays, and no other is raised past 90%.
const multipliedRate = "if(%[1]s >= 1, 1, min(%[1]s * %[2]s, max(%[1]s, 90%%)))"

var methodLabels = map[string]string{"multiple": "Present rates times a multiple from the experience study", "smoothed": "Smoothed rates from the experience study"}

// bases gives, for each method, a file of settings that annuary cost can price, and its rate tables.
func (b *book) bases(g *figure.Graph) (files []output.File) {
	if len(b.proposals) == 0 {
		return nil
	}
	for _, method := range methods {
		w := &basisWriter{book: b, graph: g, method: method, own: make([]changes, len(b.groups))}
		for of := range subjectCount {
			w.change(of)
		}
		files = append(append(files, w.tables...), output.File{Name: "proposed-" + method + ".toml", Content: []byte(w.text())})
	}
	return files
}

// basisWriter gathers the changes of one method.
type basisWriter struct {
	*book
	graph  *figure.Graph
	method string

	shared changes   // by all cost groups
	own    []changes // of each group
	tables []output.File
}

// changes are lines of TOML.
type changes struct{ assumptions, labels []string }

func (c *changes) set(key, text string) {
	c.assumptions = append(c.assumptions, key+" = "+strconv.Quote(strings.Join(strings.Fields(text), " ")))
}

// assumption is one setting that a proposal changes.
type assumption struct {
	key, name, label string
	// By group: the formula in force, if it has the setting, and the line that states it, if any does.
	present []string
	stated  []plan.Position
}

func (w *basisWriter) assumptionsOf(of subject) []assumption {
	var all []assumption
	note := func(group int, key, name, label, present string, at plan.Position) {
		i := slices.IndexFunc(all, func(a assumption) bool { return a.key == key })
		if i < 0 {
			i, all = len(all), append(all, assumption{key, name, label, make([]string, len(w.groups)), make([]plan.Position, len(w.groups))})
		}
		all[i].present[group], all[i].stated[group] = present, at
	}
	for i, g := range w.groups {
		switch a, about := &g.settings.Assumptions, described[of]; {
		case of == payIncreases:
			note(i, "pay_increase", "pay", "Pay increase", a.PayIncrease.Text, a.PayIncrease.At)
		case of.inService():
			for j, d := range a.Decrements {
				if g.causes[j] == of {
					note(i, "decrement."+strconv.Quote(d.Name)+".rate", d.Name, "Rate of "+english.Spaced(d.Name), d.Rate.Text, d.Rate.At)
				}
			}
		default:
			own := [...]plan.Formula{a.Mortality.Retired, a.Mortality.Disabled, a.Mortality.Beneficiary, a.Mortality.Deferred}[of-retiredDeath]
			note(i, "mortality."+strings.TrimSuffix(about.id, "_mortality"), about.id, about.title, cmp.Or(own, a.Mortality.Retired).Text, own.At)
		}
	}
	return all
}

// isInherited reports whether a group takes the setting from the plan, as it does if another has the
// same line. Such a setting is changed for the plan, or it would vie with the folder's other bases.
func (a assumption) isInherited(group int) bool {
	alike := 0
	for _, at := range a.stated {
		if at == a.stated[group] {
			alike++
		}
	}
	return alike > 1 && !slices.Contains(a.present, "")
}

func (w *basisWriter) isProposed(of subject) bool {
	return slices.ContainsFunc(w.proposals, func(p proposal) bool { return p.of == of })
}

func (w *basisWriter) change(of subject) {
	multiples := w.unused("study_" + string(w.nameOf(of)))
	for _, a := range w.assumptionsOf(of) {
		before := w.unused(string(figure.Key("before_" + a.name)))
		formula := fmt.Sprintf(multipliedRate, before, multiples)
		switch {
		case w.isProposed(of) && of == payIncreases:
			formula = before + " * " + multiples
		case w.isProposed(of):
		case !of.inService() && w.isProposed(retiredDeath) && slices.Contains(a.stated, plan.Position{}):
			formula = before // or it would follow the retirees' new rates
		default:
			continue
		}
		inherited := false
		for i, present := range a.present {
			if present == "" {
				continue
			}
			own := &w.own[i]
			own.set("define."+before, present)
			own.labels = append(own.labels, before+" = "+strconv.Quote(a.label+" before the study"))
			if inherited = inherited || a.isInherited(i); !a.isInherited(i) {
				own.set(a.key, formula)
			}
		}
		if inherited {
			w.shared.set(a.key, formula)
		}
	}
	if w.isProposed(of) {
		w.addMultiples(of, multiples)
	}
}

// addMultiples gives each group its table or, where nothing is proposed for it, a multiple of 1.
func (w *basisWriter) addMultiples(of subject, name string) {
	label, assumptions := "Study's multiple for "+described[of].events, w.assumptionsOf(of)
	for i, g := range w.groups {
		own := &w.own[i]
		if j := slices.IndexFunc(w.proposals, func(p proposal) bool { return p.of == of && int(p.group) == i }); j >= 0 {
			file := "rates/" + strings.Join(slices.DeleteFunc([]string{name, g.name, w.method}, func(s string) bool { return s == "" }), "_") + ".csv"
			own.assumptions = append(own.assumptions, fmt.Sprintf(`table.%s = { label = %q, file = %q, unit = "factor" }`, name, label, file))
			w.tables = append(w.tables, output.File{Name: file, Content: w.table(w.proposals[j])})
		} else if slices.ContainsFunc(assumptions, func(a assumption) bool { return a.present[i] != "" }) {
			own.set("define."+name, "1")
			own.labels = append(own.labels, name+" = "+strconv.Quote(label))
		}
	}
}

// unused makes a name that the folder lacks, even if it has adopted an earlier study of the same year.
func (w *basisWriter) unused(stem string) string {
	name := fmt.Sprintf("%s_%d", stem, w.plan.Valuation.Calendar().Year())
	has := func(g group) bool {
		s := g.settings
		return s.Assumptions.Define[name].Text+s.Provisions.Define[name].Text != "" ||
			slices.ContainsFunc(s.Assumptions.Tables, func(t plan.RateTable) bool { return t.Name == name })
	}
	for slices.ContainsFunc(w.groups, has) {
		name += "_again"
	}
	return name
}

// table covers every age or year of service: a band runs up to the next, and the last has no end.
func (w *basisWriter) table(p proposal) []byte {
	text := string(p.of.axis())
	for _, s := range p.segments {
		if s.sex == census.SexMissing {
			text += ",multiple"
		} else {
			text += "," + s.sex.String()
		}
	}
	bands := p.bands
	if w.method == "multiple" {
		bands = bands[:1]
	}
	for i, b := range bands {
		from := b.from
		if i == 0 {
			from = 0
		}
		switch {
		case i+1 == len(bands):
			text += fmt.Sprintf("\n%d and over", from)
		case bands[i+1].from == from+1:
			text += fmt.Sprintf("\n%d", from)
		default:
			text += fmt.Sprintf("\n%d to %d", from, bands[i+1].from-1)
		}
		for _, s := range p.segments {
			id := s.name("multiple")
			if l, exposed := s.bands[b.heading().key]; exposed && w.method == "smoothed" {
				id = l.name("smoothed")
			}
			text += "," + w.graph.Figure(id).Value.StringFixed(4)
		}
	}
	return []byte(text + "\n")
}

func (w *basisWriter) text() string {
	var text strings.Builder
	basis := "basis.study_" + w.method
	fmt.Fprintf(&text, "# Rates proposed by annuary study. Whether to adopt them is for the actuary to decide.\n"+
		"# To price them: annuary cost DIR THIS_FILE\n\n[%s]\nlabel = %q\n", basis, methodLabels[w.method])
	write := func(table string, lines []string) {
		if lines != nil {
			fmt.Fprintf(&text, "\n[%s]\n%s\n", table, strings.Join(lines, "\n"))
		}
	}
	write(basis+".assumptions", w.shared.assumptions)
	for i, g := range w.groups {
		table := basis
		if g.name != "" {
			table = figure.GroupsName + "." + g.name + "." + basis
		}
		write(table+".assumptions", w.own[i].assumptions)
		write(table+".labels", w.own[i].labels)
	}
	return text.String()
}
