package sections

import (
	"github.com/annuary/annuary/pipeline/figure"
)

// localContributions adds up the ERI programs by who pays them, with local employers' other charges.
func (c *calculation) localContributions() {
	var state, local, unauthorized, terminal []figure.ID
	for _, program := range c.Plan.Accounting.ERI {
		if program.Payer == statePayer {
			state = append(state, eriProgramID(program.Name))
		} else {
			local = append(local, eriProgramID(program.Name))
		}
	}
	for _, charge := range c.Plan.Accounting.Local {
		id := "local.charge." + figure.Key(charge.Name)
		c.now.Given(id, charge.Label, figure.Dollars)
		c.repeatBeside(id, charge.Label)
		c.now.List("local."+figure.ID(charge.Kind)+".charges", figure.Item{ID: id, Label: charge.Label})
		if charge.Kind == "terminal_funding" {
			terminal = append(terminal, id)
		} else {
			unauthorized = append(unauthorized, id)
		}
	}

	for _, s := range c.summaryColumns() {
		total := func(name figure.ID, label string, parts []figure.ID) {
			if parts = s.present(parts...); len(parts) > 0 {
				s.dollars(name, label, figure.Sum(parts...))
			}
		}
		total("eri.state.value", "Present value of the State's ERI payments", suffixed(state, ".value"))
		total("eri.state.payment", "State's ERI contribution", suffixed(state, ".payment"))
		total("eri.local.value", "Present value of local employers' ERI payments", suffixed(local, ".value"))
		total("eri.local.payment", "Local employers' ERI contributions", suffixed(local, ".payment"))
		total("local.eri", "Local employers' ERI contributions, with unauthorized programs", append([]figure.ID{"eri.local.payment"}, unauthorized...))
		total("local.terminal_funding", "Terminal funding contributions", terminal)
	}

	if receivable := c.Plan.Accounting.StateERIReceivable; receivable.Text != "" {
		if len(state) == 0 {
			c.b.Refuse(receivable.At, "no ERI program is paid by the State", "Remove state_eri_receivable.")
			return
		}
		c.now.FormulaAt(receivable.At, "eri.state.receivable", "State's ERI balances in the asset statement", figure.Dollars, receivable.Text)
		c.now.Check("eri", "The State's ERI balances add to the statement's receivable", figure.Dollars,
			"eri.state.receivable", "eri.state.value", "Compare the balances in eri.csv with the receivable in the asset statement.")
	}
}
