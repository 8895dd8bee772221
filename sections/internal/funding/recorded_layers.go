package funding

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Differences that a report's rounding may explain.
const (
	mostOfAPayment   = "0.5%"
	mostOfALiability = "0.01%"
)

// questionRecordedLayers holds the balances in history to whatever else history says of that year,
// where the check on their total cannot be made.
func questionRecordedLayers(e *ledger.Entity) {
	last := e.Last()
	if e.Book.Faulty() || last.Policy.Layers == nil {
		return
	}
	var at plan.Position
	layers := layersHeld(last, last.Policy)
	for _, layer := range layers {
		l := figuresOf(last, layer)
		if balance := l.recorded(".balance"); balance.Given() {
			at = plan.Position{File: balance.At.File}
		} else if l.recorded(".years").Given() && len(layers) > 1 {
			questionRemainder(l)
		}
	}
	if at.File == "" || last.Has("amortization.base") {
		return
	}
	const remedy = "Check each balance, and that no layer is missing. "
	unfunded, total := ledger.LastReported(e.Plan, "liability.unfunded"), e.Book.Figure(last.ID("layers.balance"))
	if !unfunded.Given() || total == nil {
		questionExperience(e.Now, at, "the layers in history", remedy+"To have their total checked, add last year's liability and assets.")
		return
	}
	e.WarnWhen(fmt.Sprintf("abs(%s - (%s)) > %s * liability.total", last.ID("layers.balance"), unfunded.Value, mostOfALiability), unfunded.At,
		fmt.Sprintf("last year's layers add up to %s, and its unfunded liability was %s", total.Text(total.Format()), total.Format().Text(unfunded.Value)),
		remedy+"If another amount was amortized, add last year's liability and assets.")
}

func (l layerFigures) recorded(part figure.ID) plan.Number {
	return ledger.LastReported(l.v.Entity.Plan, l.stem+part)
}

// questionRemainder warns of a layer that has no balance in history, unless the balance that the
// others leave it gives a payment or a contribution that history records.
func questionRemainder(l layerFigures) {
	e, id := l.v.Entity, l.v.ID(l.stem+".balance")
	balance, at := e.Book.Figure(id), l.recorded(".years").At
	if balance == nil {
		return
	}
	cause := fmt.Sprintf("this layer has no balance, so it takes the %s that the others leave, with any mistake in them; ", balance.Text(balance.Format()))
	remedy := fmt.Sprintf("Add a row for %s.balance, from the report of %d. The layers are then checked against that year's unfunded liability.", l.stem, l.v.Year)
	warnUnlessNear := func(value string, record plan.Number, doubt string) {
		e.WarnWhen(fmt.Sprintf("abs(%s - (%s)) > %s * abs(%[2]s)", value, record.Value, mostOfAPayment), at, cause+doubt, remedy)
	}
	for _, name := range []figure.ID{l.stem + ".due", "layers.due", "layers.payment", "contribution.amortization", "contribution.total", "contribution.rate"} {
		record, f := ledger.LastReported(e.Plan, name), e.Book.Figure(l.v.ID(name))
		if record.Given() && !record.Value.IsZero() && f != nil && restsOn(e.Book, f, balance, map[figure.ID]bool{}) {
			warnUnlessNear(string(l.v.ID(name)), record,
				fmt.Sprintf("last year's %s then comes to %s, and history records %s", name, f.Text(f.Format()), f.Format().Text(record.Value)))
			return
		}
	}
	if payment := l.recorded(".payment"); payment.Given() && l.v.Policy.LayerLag() == 0 {
		l.defineFactor() // a payment that was recorded needed none
		warnUnlessNear(ledger.Under(l.v.ID(l.stem), "@.balance / @.factor"), payment, "that does not fit the payment that history records for it")
		return
	}
	e.Book.Warn(at, cause+"no payment in history confirms that amount", remedy)
}

// restsOn reports whether a figure is calculated from another.
func restsOn(book *figure.Builder, f, operand *figure.Figure, seen map[figure.ID]bool) bool {
	if f == nil || seen[f.ID] {
		return false
	}
	seen[f.ID] = true
	return f.ID == operand.ID || slices.ContainsFunc(f.Operands(), func(id figure.ID) bool { return restsOn(book, book.Figure(id), operand, seen) })
}
