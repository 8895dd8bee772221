package fiscalnote

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/plan"
)

// change is a setting that a proposal changes, as the folder writes it and in words. One that only
// follows from other settings has no key, and one that others tell of has no label.
type change struct {
	key, before, after             string
	label, beforeWords, afterWords string
	reason                         string // that a rule gives
}

type setting = figurefile.Setting

const (
	hiresKey      = "assumptions.new_entrants"
	closedKey     = hiresKey + ".closed"
	closedFromKey = hiresKey + ".closed_from"
)

// byEntity holds each change once, with the cost groups that make it.
type byEntity struct {
	changes []change
	labels  map[change][]string
}

func (b *byEntity) add(e entity, changes ...change) {
	if b.labels == nil {
		b.labels = map[change][]string{}
	}
	for _, each := range changes {
		if b.labels[each] == nil {
			b.changes = append(b.changes, each)
		}
		b.labels[each] = append(b.labels[each], e.label)
	}
}

// whose names the cost groups in parentheses, unless all of them make the change.
func (b *byEntity) whose(c change, entities int) string {
	if len(b.labels[c]) >= entities {
		return ""
	}
	return " (" + strings.Join(b.labels[c], ", ") + ")"
}

// describe says what a proposal changes, and for whom.
func (w *writer) describe(c Comparison) {
	var all byEntity
	was, funded := fundedOf(c.Before.Plan), fundedOf(c.After.Plan)
	add := func(e entity, before, after *plan.Settings, keep func(key string) bool) {
		for _, each := range whatChanges(before, after, c.finder(e)) {
			if keep(each.key) {
				all.add(e, each)
			}
		}
	}
	for i, e := range funded {
		add(e, &was[i].plan.Settings, &e.plan.Settings, func(string) bool { return true })
	}
	if len(funded) > 1 {
		add(entity{label: "The whole plan"}, &c.Before.Plan.Settings, &c.After.Plan.Settings, func(key string) bool { return strings.HasPrefix(key, "rules.") })
	}
	for i, each := range all.changes {
		id, whose := figure.ID(fmt.Sprintf("%s.setting.r%d", c.ID, i+1)), all.whose(each, len(funded))
		if each.key != "" {
			w.scope.List(c.ID+".settings", figure.Item{ID: id, Label: each.key + whose})
			w.scope.Word(id+".before", cmp.Or(each.before, none))
			w.scope.Word(id+".after", cmp.Or(each.after, none))
			w.scope.Word(c.ID+".changes_"+subjectOf(each.key), "yes")
		}
		if each.reason != "" {
			w.scope.Word(id+".reason", each.reason)
		}
		if each.label != "" {
			w.scope.List(c.ID+".changes", figure.Item{ID: id, Label: each.label + whose})
			w.scope.Word(id+".before.words", each.beforeWords)
			w.scope.Word(id+".after.words", each.afterWords)
		}
	}
	w.fitFirstPage(c)
	w.caution(c)
	if c.Effective != 0 {
		w.scope.Word(c.ID+".effective", c.Effective.Long())
		if c.Effective > c.After.Plan.Valuation.Calendar().Start() {
			w.scope.Word(c.ID+".later", "yes")
		}
	}
	if _, changed := w.book.Word(c.ID + ".changes_provisions"); changed {
		w.affected(c)
	}
}

// fitFirstPage notes whether the changes are few and short enough to be given there in full.
func (w *writer) fitFirstPage(c Comparison) {
	const mostLetters, lettersInALine = 420, 45
	letters := 0
	for _, item := range w.book.List(c.ID + ".changes") {
		before, _ := w.book.Word(item.ID + ".before.words")
		after, _ := w.book.Word(item.ID + ".after.words")
		letters += max(lettersInALine*2, len(item.Label+before+after))
	}
	if letters <= mostLetters {
		w.scope.Word(c.ID+".brief", "yes")
	}
}

// subjectOf says what kind of setting a key is. It is empty for one that no result of the note rests on.
func subjectOf(key string) figure.ID {
	switch table, _, _ := strings.Cut(key, "."); {
	case strings.HasPrefix(key, "funding.change."):
		return ""
	case key == hiresKey, key == closedKey, key == closedFromKey:
		return "hiring"
	case table == "provisions", key == hiresKey+".tier":
		return "provisions"
	case table == "funding", table == "rules", key == "assumptions.method":
		return "policy"
	case table == "assumptions", table == "projection", key == "valuation.interest":
		return "assumptions"
	}
	return ""
}

// changedSettings words each setting that differs. It has no figures, so it calls a rule by its id.
func changedSettings(before, after *plan.Settings) []change {
	return worded(before, after, func(figure.ID) *figure.Figure { return nil })
}

func worded(before, after *plan.Settings, find finder) []change {
	changes := changedKeys(before, after)
	for i := range changes {
		inWords(&changes[i], changes, before, after, find)
	}
	return changes
}

// whatChanges is all that the note lists. The terms of members who change tiers come last.
func whatChanges(before, after *plan.Settings, find finder) []change {
	changes, moves := worded(before, after, find), transfers(before, after)
	for i := range changes {
		if toldByTransfer(strings.Split(changes[i].key, "."), before, moves) {
			changes[i].label = ""
		}
	}
	return append(changes, transfersInWords(moves)...)
}

func valueIn(all []setting, key string) string {
	if i := slices.IndexFunc(all, func(s setting) bool { return s.Key == key }); i >= 0 {
		return all[i].Value
	}
	return ""
}

// changedKeys lists the settings that differ, in the order that the plan has them.
func changedKeys(before, after *plan.Settings) []change {
	was, now := spelled(before), spelled(after)
	var changes []change
	for _, s := range slices.Concat(now, was) {
		each := change{key: s.Key, before: valueIn(was, s.Key), after: valueIn(now, s.Key)}
		if table := removedTable(s.Key, now); table != "" {
			each = change{key: table, before: figurefile.InUse}
		}
		if each.before != each.after && subjectOf(s.Key) != "" && !slices.Contains(changes, each) {
			changes = append(changes, each)
		}
	}
	if !slices.ContainsFunc(changes, func(c change) bool { return !figurefile.IsWording(c.key) }) {
		return nil
	}
	return changes
}

// removedTable is the outermost table around a key that the settings no longer have, if there is one.
func removedTable(key string, now []setting) string {
	keys := strings.Split(key, ".")
	for n := 2; n < len(keys) && keys[0] != "rules" && keys[n-1] != "define"; n++ {
		table := strings.Join(keys[:n], ".")
		if !slices.ContainsFunc(now, func(s setting) bool { return strings.HasPrefix(s.Key+".", table+".") }) {
			return table
		}
	}
	return ""
}

// spelled lists settings by key, in a way that ignores how they were typed.
func spelled(s *plan.Settings) []setting {
	return figurefile.OfFigures(new(figure.Graph), &plan.Plan{Settings: *s}).SettingsIn("")
}
