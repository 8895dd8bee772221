// Package disclosure states what the actuary has disclosed, and lists what is still to be supplied.
package disclosure

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/groups"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Disclosures comes late, since what must be disclosed depends on what the report holds.
var Disclosures = &ledger.Part{
	Name: "the disclosures", Of: ledger.ThePlan,
	Needs: []figure.ID{"assumption.interest"}, Transient: []figure.ID{"disclosure"},
	Define: disclose,
}

// discloser states the disclosures of the plan, or of one cost group.
type discloser struct {
	e *ledger.Entity
	*plan.Disclosures
	list *checklist
}

func disclose(whole *ledger.Entity) {
	list := &checklist{}
	of := func(e *ledger.Entity) discloser { return discloser{e, printable(e.Plan, &e.Plan.Settings), list} }
	d, funded := of(whole), whole.Groups
	if funded == nil {
		funded = []*ledger.Entity{whole}
	} else {
		groups.ListAlike(whole, "disclosure.groups", sameAssumptions)
		if len(whole.Book.List("disclosure.groups")) > 1 {
			whole.Now.Word("disclosure.groups_differ", "yes")
		}
	}
	d.review()
	for _, e := range funded {
		each := of(e)
		each.inflation()
		each.study()
		each.expectedReturn()
		each.assumptions()
		each.contributionNotes()
		each.trendNotes()
		each.expectTrendNote(d.Omit)
	}
	d.fundedRatio()
	d.reliance()
	d.opinions(funded)
	list.publish(whole, d.Omit)
}

// printable keeps an example's made-up statements out of the report of a real plan that started from it.
func printable(p *plan.Plan, of *plan.Settings) *plan.Disclosures {
	if (p.Disclosures.Fictional || of.Disclosures.Fictional) && !p.Data.Synthetic {
		return &plan.Disclosures{}
	}
	return &of.Disclosures
}

func sameAssumptions(a, b *plan.Plan) bool {
	x, y := a.Disclosures, b.Disclosures
	x.Schedule, y.Schedule = nil, nil
	return plan.SameSettings(x, y) && a.Valuation.Interest.Value.Equal(b.Valuation.Interest.Value)
}

// reviewed reports whether the actuary has read the disclosures for this valuation.
func (d discloser) reviewed() bool { return isDateOf(d.e.Now, d.ReviewedFor) }

// isDateOf takes the last day of a plan year and the first of the next for the same valuation date.
func isDateOf(v *ledger.Valuation, date plan.Date) bool {
	c := v.Calendar()
	return date == c.Date() || date == c.End() || date == c.Start()
}

func (d discloser) review() {
	date := d.e.Plan.Valuation.Date
	switch {
	case d.e.Plan.Disclosures.Fictional && !d.Fictional:
		d.list.insist("fictional", "replace the example's disclosures with your own, and remove this setting")
		d.e.LeaveOut("Every disclosure", "your own in place of those marked fictional")
	case !d.reviewed() && (d.ReviewedFor != 0 || d.hasJudgements()):
		d.list.insist("reviewed_for", "read the disclosures again for this valuation, and then set this to "+date.String())
		d.e.LeaveOut("The actuary's opinions", "reviewed_for = "+date.String()+" under [disclosures]")
	}
}

func (d discloser) hasJudgements() bool {
	for _, p := range d.e.Plan.Funded() {
		for _, a := range p.Disclosures.Assumptions {
			if a.Assessment != "" {
				return true
			}
		}
	}
	return d.Opinion != plan.Opinion{}
}

// say makes a word of what the user wrote, if anything, and reports whether there was any.
func (d discloser) say(id figure.ID, text string) bool {
	if text = oneLine(text); text != "" {
		d.e.Now.Word("disclosure."+id, text)
	}
	return text != ""
}

var blankLine = regexp.MustCompile(`\n\s*\n`)

// sayAtLength makes a list of the paragraphs that the user wrote.
func (d discloser) sayAtLength(id figure.ID, text string) {
	for _, paragraph := range blankLine.Split(text, -1) {
		if paragraph = sentence(paragraph); paragraph != "" {
			d.e.Now.List("disclosure."+id, figure.Item{Label: paragraph})
		}
	}
}

// inAppendix notes that the appendix of disclosures has something to print.
func (d discloser) inAppendix() { d.whole().Now.Word("disclosure.appendix", "yes") }

// elsewhere notes a statement that the appendix prints only when its own section is left out.
func (d discloser) elsewhere() { d.whole().Now.Word("disclosure.elsewhere", "yes") }

func (d discloser) whole() *ledger.Entity { return cmp.Or(d.e.Whole, d.e) }

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// sentence closes the user's words with a full stop, since the report's own may follow them.
func sentence(text string) string {
	text = oneLine(text)
	if bare := strings.TrimRight(text, `"'”’)`); bare == "" || strings.ContainsAny(bare[len(bare)-1:], ".?!:") {
		return text
	}
	return text + "."
}

// phrase is the user's words, to stand inside one of the report's sentences.
func phrase(text string) string {
	text = oneLine(text)
	if last := text[strings.LastIndexByte(text, ' ')+1:]; strings.Count(last, ".") > 1 { // an abbreviation
		return text
	}
	return strings.TrimSuffix(text, ".")
}
