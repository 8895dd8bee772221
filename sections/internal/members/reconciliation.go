package members

import (
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const reconciliationID = "census.reconciliation."

// statusReconciliation opens on what last year's report closed on, where the history has it, and
// must close on this year's census. So it fails when last year's file is not the one reported on.
func statusReconciliation(e *ledger.Entity, now, prior *census.Roll) {
	rec, problems := now.Reconcile(prior)
	if refuseCounting(e, problems) {
		return
	}
	s, before := e.Now, e.Last()
	var opening, closing []figure.ID
	lines := make([][]figure.ID, len(census.Movements()))
	for i, column := range rec.Columns {
		key, label := figure.Key(column.Name), strings.Replace(column.Label, " > ", ", ", 1)
		group, heading, grouped := strings.Cut(column.Label, " > ")
		if !grouped {
			group, heading = "", column.Label
		}
		s.List(reconciliationID+"columns", figure.Item{ID: key, Label: heading})
		s.Word(reconciliationID+"group."+key, group)

		first, last := reconciliationID+"opening."+key, reconciliationID+"closing."+key
		if before.Has(last) {
			before.Given(last, label+": members at the year's end", figure.Count)
		} else {
			before.Counted(last, label+": members at the year's end", figure.Count, rec.Opening[i].Decimal(), "counted from the census")
		}
		s.Formula(first, label+": members at the year's start", figure.Count, string(before.ID(last)))
		terms := []figure.ID{first}
		for m, movement := range census.Movements() {
			if line, lives := movement.Part(), rec.Line(movement); lives[i] != 0 {
				id := reconciliationID + figure.ID(line.Name) + "." + key
				s.Counted(id, label+": "+inPhrase(line.Label), figure.Count, lives[i].Decimal(), "from matching the two censuses by member id")
				terms, lines[m] = append(terms, id), append(lines[m], id)
			}
		}
		s.Formula(last, label+": members at the year's end", figure.Count, figure.Sum(terms...))
		opening, closing = append(opening, first), append(closing, last)

		inCensus := reconciliationID + "counted." + key
		s.Counted(inCensus, label+": members in the census", figure.Count, rec.Closing[i].Decimal(), "counted from the census")
		s.Check("reconciliation."+key, "The status reconciliation closes on the census's count: "+inPhrase(label), figure.Count, string(inCensus), string(last),
			"Last year's census is not the one that was reported on. Restore it, or correct "+string(last)+" in the history.")
	}
	s.Formula(reconciliationID+"opening.total", "Members at the year's start", figure.Count, figure.Sum(opening...))
	for m, cells := range lines {
		if line := census.Movements()[m].Part(); len(cells) > 0 {
			id := reconciliationID + figure.ID(line.Name)
			s.Formula(id+".total", line.Label, figure.Count, figure.Sum(cells...))
			s.List(reconciliationID+"lines", figure.Item{ID: id, Label: line.Label})
		}
	}
	s.Formula(reconciliationID+"closing.total", "Members at the year's end", figure.Count, figure.Sum(closing...))
	counted := s.Present("census.records", "census.members")[0]
	s.Check("reconciliation.total", "The status reconciliation closes on the summary", figure.Count, string(counted), reconciliationID+"closing.total",
		"If each column closes, some members are in none: add a column for them under [membership.reconciliation].")
}
