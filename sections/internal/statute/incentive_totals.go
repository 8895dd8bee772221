package statute

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// IncentiveTotals adds up the ERI programs by who pays them, with local employers' other charges.
// Earlier years may have them when this one does not.
var IncentiveTotals = &ledger.Part{Name: "the totals of early retirement incentives", Define: localContributions}

func localContributions(e *ledger.Entity) {
	var state, local, unauthorized, terminal []figure.ID
	for _, program := range e.Plan.Accounting.ERI {
		if paidBySponsor(program) {
			state = append(state, eriProgramID(program.Name))
		} else {
			local = append(local, eriProgramID(program.Name))
		}
	}
	for _, charge := range e.Plan.Accounting.Local {
		id := "local.charge." + figure.Key(charge.Name)
		e.Now.Given(id, charge.Label, figure.Dollars)
		e.RepeatBeside(id, charge.Label)
		e.Now.List("local."+figure.ID(charge.Kind)+".charges", figure.Item{ID: id, Label: charge.Label})
		if charge.Kind == "terminal_funding" {
			terminal = append(terminal, id)
		} else {
			unauthorized = append(unauthorized, id)
		}
	}

	for _, s := range e.SummaryColumns() {
		total := func(name figure.ID, label string, parts []figure.ID) {
			if parts = s.Present(parts...); len(parts) > 0 {
				s.Optional().Dollars(name, label, figure.Sum(parts...))
			}
		}
		total("eri.state.value", "Present value of the sponsor's ERI payments", ledger.Suffixed(state, ".value"))
		total("eri.state.payment", "Sponsor's ERI contribution", ledger.Suffixed(state, ".payment"))
		total("eri.local.value", "Present value of local employers' ERI payments", ledger.Suffixed(local, ".value"))
		total("eri.local.payment", "Local employers' ERI contributions", ledger.Suffixed(local, ".payment"))
		total("local.eri", "Local employers' ERI contributions, with unauthorized programs", append([]figure.ID{"eri.local.payment"}, unauthorized...))
		total("local.terminal_funding", "Terminal funding contributions", terminal)
	}

	chargeSponsorsLocations(e, state)
	if receivable := e.Plan.Accounting.StateERIReceivable; receivable.Text != "" {
		e.Now.FormulaAt(receivable.At, "eri.state.receivable", "Sponsor's ERI balances in the asset statement", figure.Dollars, receivable.Text)
		e.Now.Check("eri", "The sponsor's ERI balances add to the statement's receivable", figure.Dollars,
			"eri.state.receivable", "eri.state.value", "Compare the balances in eri.csv with the receivable in the asset statement.")
	}
}

// chargeSponsorsLocations keeps the sponsor's payments with the locations that owe them, when the
// contribution is shared among employers.
func chargeSponsorsLocations(e *ledger.Entity, programs []figure.ID) {
	e.Charges = ledger.DirectCharges{
		Total: "eri.state.payment", Label: "the sponsor's ERI", ByEmployer: map[figure.ID][]figure.ID{},
		HeldIn: func(part plan.AllocatedSum) bool { return part.HoldsERI },
	}
	for _, employer := range e.Plan.Employers {
		key := figure.Key(employer.Key)
		e.Charges.ByEmployer[key] = e.Now.Present(ledger.Suffixed(programs, "."+key+".payment")...)
	}
	for _, part := range e.Plan.Accounting.Allocation {
		if part.HoldsERI {
			e.Now.Word("allocation.holds_eri", part.Label)
		}
	}
}
