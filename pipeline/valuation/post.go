package valuation

import (
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/census"
)

// mostDollars keeps the cents of any census far from overflow.
const mostDollars = 1e13

// cents rounds half away from zero.
func cents(dollars float64) census.Cents {
	return census.Cents(float64(dollars*100) + math.Copysign(0.5, dollars))
}

// post rounds the batch's results, and adds them to the sums.
func (w *worker) post() {
	group := &w.sums.groups[w.model.group(w.cell.status, int(w.cell.tier))]
	group.present = true
	totals := w.totals[:len(w.members)]
	clear(totals)
	// Earnings come first, because a fault in them spoils the benefits too.
	for i, row := range w.members {
		earned := w.earned(i)
		if group.add(earned); w.job.members {
			w.job.result.Members[row].Earnings = earned
		}
	}
	for line := range w.results {
		t := &w.results[line]
		if !t.used {
			continue
		}
		sum, pension := &group.lines[line], !w.model.lines[line].Insured
		for i, weight := range w.weights {
			present, liability, normalCost := float64(weight*t.present[i]), weight*t.liability[i], weight*t.normalCost[i]
			if !(present > -0.005 && present+math.Abs(liability)+math.Abs(normalCost) < mostDollars) {
				w.refuseValue(line, i, present)
				return
			}
			v := Values{cents(present), cents(liability), cents(normalCost), cents(weight * t.term[i])}
			if sum.add(v); pension {
				totals[i].add(v)
			}
		}
	}
	for i, row := range w.members {
		if w.job.members {
			w.job.result.Members[row].Values = totals[i]
		}
		if w.job.liabilities != nil {
			w.job.liabilities[row] = totals[i].Liability
		}
	}
	if w.job.accumulated {
		w.splitVested(totals)
	}
	if w.job.outcomes != nil {
		w.carryForward(totals)
	}
}

func (w *worker) refuseValue(line, i int, present float64) {
	cause, remedy := "has no value, or an impossibly large one,", notANumber
	if present < 0 {
		cause, remedy, w.missed = "is negative", "Keep its amount from falling below zero with max(0, ...).", lookup{}
	}
	w.fail(w.model.lineAt[line], fmt.Sprintf("benefit %s %s for %s", w.model.lines[line].Name, cause, w.who(i)), remedy)
}

// splitVested counts all that a vested member has accrued as vested, and another's balance.
func (w *worker) splitVested(totals []Values) {
	sums, vested := &w.sums.accumulated, one(1)
	if w.cell.status.InService() && !w.cell.held {
		w.startPay(0)
		w.startAccounts(0)
		w.enter(0)
		vested = w.Eval(w.rules.vested)
		w.mustBeNumbers(vested, w.model.settings.Provisions.Vested.At)
	}
	for i, total := range totals {
		switch {
		case w.cell.status.InPay():
			sums.InPay += total.Liability
		case w.cell.status == census.DROP:
			sums.InDROP += total.Liability
		case vested.At(i) != 0:
			sums.Vested += total.Liability
		default:
			own := min(max(cents(w.weights[i]*w.Eval(w.rules.balance).At(i)), 0), total.Liability)
			sums.Vested, sums.NonVested = sums.Vested+own, sums.NonVested+total.Liability-own
		}
	}
}
