package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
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
		name := "study_" + method
		var text strings.Builder
		fmt.Fprintf(&text, "# Rates proposed by annuary study. Whether to adopt them is for the actuary to decide.\n"+
			"# To price them: annuary cost DIR THIS_FILE\n\n[basis.%s]\nlabel = %q\n", name, methodLabels[method])
		for i := range b.groups {
			w := basisWriter{book: b, graph: g, group: &b.groups[i], method: method}
			for _, p := range b.proposals {
				if int(p.group) == i {
					files = append(files, w.add(p))
				}
			}
			text.WriteString(w.text(name))
		}
		files = append(files, output.File{Name: "proposed-" + method + ".toml", Content: []byte(text.String())})
	}
	return files
}

// basisWriter gathers one group's changes under one method.
type basisWriter struct {
	*book
	graph  *figure.Graph
	group  *group
	method string

	settings, labels []string
	changed          []subject
}

// mortality gives the key and the formula of a subject's rate of death out of service, and whether the folder states it.
func (w *basisWriter) mortality(of subject) (key string, f plan.Formula, stated bool) {
	m := w.group.settings.Assumptions.Mortality
	own := [...]plan.Formula{m.Retired, m.Disabled, m.Beneficiary, m.Deferred}[of-retiredDeath]
	return "mortality." + strings.TrimSuffix(described[of].id, "_mortality"), cmp.Or(own, m.Retired), own.Text != ""
}

func (w *basisWriter) set(key, text string) {
	w.settings = append(w.settings, key+" = "+strconv.Quote(strings.Join(strings.Fields(text), " ")))
}

// unused makes a name that the folder lacks, even if it has adopted an earlier study of the same year.
func (w *basisWriter) unused(stem string) string {
	s := w.group.settings
	name := fmt.Sprintf("%s_%d", stem, w.plan.Valuation.Calendar().Year())
	taken := func(name string) bool {
		return s.Assumptions.Define[name].Text+s.Provisions.Define[name].Text != "" ||
			slices.ContainsFunc(s.Assumptions.Tables, func(t plan.RateTable) bool { return t.Name == name })
	}
	for taken(name) {
		name += "_again"
	}
	return name
}

// add writes a proposal's settings, and returns its table.
func (w *basisWriter) add(p proposal) output.File {
	a, title := &w.group.settings.Assumptions, described[p.of].title
	table := w.unused("study_" + string(w.nameOf(p.of)))
	file := "rates/" + strings.Join(slices.DeleteFunc([]string{table, w.group.name, w.method}, func(s string) bool { return s == "" }), "_") + ".csv"
	w.settings, w.changed = append(w.settings, "\n# "+title), append(w.changed, p.of)
	multiply := func(key, name, label, pattern string, present plan.Formula) {
		before := w.unused(string(figure.Key("before_" + name)))
		w.set("define."+before, present.Text)
		w.set(key, fmt.Sprintf(pattern, before, table))
		w.labels = append(w.labels, before+" = "+strconv.Quote(label+" before the study"))
	}
	switch {
	case p.of == payIncreases:
		multiply("pay_increase", "pay", "Pay increase", "%s * %s", a.PayIncrease)
	case p.of.inService():
		for i, d := range a.Decrements {
			if w.group.causes[i] == p.of {
				multiply("decrement."+strconv.Quote(d.Name)+".rate", d.Name, "Rate of "+strings.ReplaceAll(d.Name, "_", " "), multipliedRate, d.Rate)
			}
		}
	default:
		key, present, _ := w.mortality(p.of)
		multiply(key, described[p.of].id, title, multipliedRate, present)
	}
	w.settings = append(w.settings, fmt.Sprintf(`table.%s = { label = %q, file = %q, unit = "factor" }`, table, "Study's multiples for "+described[p.of].events, file))
	return output.File{Name: file, Content: w.table(p)}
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

func (w *basisWriter) text(basis string) string {
	if w.settings == nil {
		return ""
	}
	for of := disabledDeath; of <= deferredDeath; of++ {
		if key, present, stated := w.mortality(of); !stated && slices.Contains(w.changed, retiredDeath) && !slices.Contains(w.changed, of) {
			w.settings = append(w.settings, "\n# This would otherwise follow the retirees' new rates.")
			w.set(key, present.Text)
		}
	}
	table := "basis." + basis
	if w.group.name != "" {
		table = figure.GroupsName + "." + w.group.name + "." + table
	}
	return fmt.Sprintf("\n[%s.assumptions]%s\n\n[%[1]s.labels]\n%[3]s\n", table, strings.Join(w.settings, "\n"), strings.Join(w.labels, "\n"))
}
