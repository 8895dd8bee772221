package statute

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/groups"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// paidBySponsor reports whether the sponsor pays a program with its contribution. The settings and
// the ids call that payer state, whoever the sponsor is.
func paidBySponsor(program plan.ERIProgram) bool { return program.Payer == "state" }

// Incentives values what locations owe for early retirement incentives (ERI), and sets each one's
// payment for the year after the one that is already billed.
var Incentives = &ledger.Part{
	Name:    "the early retirement incentives",
	Applies: func(e *ledger.Entity) bool { return len(e.Plan.Accounting.ERI) > 0 },
	Needs:   []figure.ID{"assumption.interest"},
	Define:  incentives,
}

// incentivePayments are due from the sponsor beside the pension contribution.
var incentivePayments = &ledger.Mechanism{
	Set:      func(f *plan.Funding) bool { return f.Contribution.ERI.Text != "" },
	Recorded: "contribution.eri",
	At: ledger.Steps{ledger.Amortized: func(v *ledger.Valuation) {
		amount := v.Policy.Contribution.ERI
		v.FormulaAt(amount.At, "contribution.eri", paymentsLabel, figure.Dollars, amount.Text).WholeDollars()
	}},
	Terms: ledger.Terms{ledger.Budgeted: ledger.Always(ledger.Term{Key: "eri", Label: paymentsLabel, Amount: "contribution.eri"})},
}

// IncentiveHistory is what each cost group must have of the plan's history.
var IncentiveHistory = groups.LastYears("payments for retirement incentives", `eri\..*\.payment`, func(p *plan.Plan) bool { return len(p.Accounting.ERI) > 0 })

const paymentsLabel = "Early retirement incentive payments"

// Check refuses a formula of the incentives' settings that names an id that cannot exist.
func Check(e *ledger.Entity) {
	e.CheckFormula("contribution.eri", e.Now.Policy.Contribution.ERI)
	e.CheckFormula("eri.state.receivable", e.Plan.Accounting.StateERIReceivable)
}

func incentives(e *ledger.Entity) {
	programs := e.Plan.Accounting.ERI
	e.Now.Word("eri.fiscal_year", strconv.Itoa(e.Now.Calendar().FiscalYear(2)))
	names := map[figure.ID]string{}
	for _, employer := range e.Plan.Employers {
		names[figure.Key(employer.Key)] = employer.Name
	}
	for _, program := range programs {
		eriOpening(e, program, names)
	}
	eriPrograms(e, e.Now, programs, names)
	for _, v := range e.Beside() {
		eriPrograms(e, v, v.Basis.Accounting.ERI, names)
	}
	eriLists(e, names)
}

func eriProgramID(program string) figure.ID { return "eri." + figure.Key(program) }

func eriScheduleID(s plan.ERISchedule) figure.ID {
	return eriProgramID(s.Program) + "." + figure.Key(s.Location)
}

// eriOwed is a program's schedules that have payments left.
func eriOwed(e *ledger.Entity, program plan.ERIProgram) []plan.ERISchedule {
	return slices.DeleteFunc(slices.Clone(e.Plan.ERI), func(s plan.ERISchedule) bool {
		return eriProgramID(s.Program) != eriProgramID(program.Name) || s.Year == 0 || eriPaidOff(e, s)
	})
}

func eriPaidOff(e *ledger.Entity, s plan.ERISchedule) bool {
	return s.LastYear.Given() && int(s.LastYear.Value.IntPart()) <= e.Now.Calendar().FiscalYear(0)
}

// eriOpening defines where each schedule stood a year ago: as eri.csv has it in its first year, and
// from history after that.
func eriOpening(e *ledger.Entity, program plan.ERIProgram, names map[figure.ID]string) {
	prior := e.Now.Prior()
	var billed []figure.ID
	for _, s := range eriOwed(e, program) {
		id, title := eriScheduleID(s), program.Label+", "+names[figure.Key(s.Location)]
		carry := func(suffix figure.ID, label string, unit figure.Unit, n plan.Number) {
			if s.Year < e.Now.Year {
				prior.Given(id+suffix, title+": "+label, unit)
			} else if n.Given() {
				prior.Input(id+suffix, title+": "+label, unit, n)
			}
		}
		if program.OpenPeriod.Given() {
			carry(".closing", "balance carried forward", figure.Dollars, s.Balance)
			continue
		}
		carry(".payment", "payment", figure.Dollars, s.Billed)
		if s.Increase.Given() {
			carry(".increase", "yearly increase", figure.Percent, s.Increase.Number)
		}
		e.Now.Input(id+".last_year", title+": last fiscal year", figure.Year, s.LastYear)
		billed = append(billed, prior.Present(id+".payment")...)
	}
	if len(billed) > 0 {
		prior.Optional().Dollars(eriProgramID(program.Name)+".payment", program.Label+": payment", figure.Sum(billed...))
	}
}

func eriPrograms(e *ledger.Entity, s *ledger.Valuation, programs []plan.ERIProgram, names map[figure.ID]string) {
	for _, program := range programs {
		id := eriProgramID(program.Name)
		s.Input(id+".paid_after", program.Label+": years to the next payment", figure.Years, program.PaidAfter).Places(2)
		if program.Increase.Given() {
			s.Input(id+".increase", program.Label+": yearly increase in payments", figure.Percent, program.Increase.Number)
		}
		if program.OpenPeriod.Given() {
			eriOpenTerms(s, program)
		}
		var schedules []figure.ID
		for _, schedule := range eriOwed(e, program) {
			title := program.Label + ", " + names[figure.Key(schedule.Location)]
			if program.OpenPeriod.Given() {
				eriOpenSchedule(s, schedule, title)
			} else {
				eriClosedSchedule(e, s, program, schedule, title)
			}
			schedules = append(schedules, eriScheduleID(schedule))
		}
		s.Dollars(id+".value", program.Label+": present value", figure.Sum(s.Present(ledger.Suffixed(schedules, ".value")...)...))
		s.Dollars(id+".payment", program.Label+": payment", figure.Sum(s.Present(ledger.Suffixed(schedules, ".payment")...)...))
	}
}

// eriClosedSchedule values a schedule at the rate that its payments were set on. The payment already
// billed stands, and when the rate or the increase has changed, the rest is spread again.
func eriClosedSchedule(e *ledger.Entity, s *ledger.Valuation, program plan.ERIProgram, schedule plan.ERISchedule, title string) {
	id, after := eriScheduleID(schedule), eriProgramID(program.Name)+".paid_after"
	// An amount in the inputs replaces the one that the terms give.
	define := func(suffix figure.ID, label, formula string) bool {
		switch {
		case s.Owns(id + suffix):
			s.Given(id+suffix, title+": "+label, figure.Dollars)
		case formula != "":
			s.Dollars(id+suffix, title+": "+label, ledger.Under(id, formula))
		default:
			return s.Has(id + suffix)
		}
		return true
	}
	if !s.Has("prior." + id + ".payment") {
		if value, payment := define(".value", "present value", ""), define(".payment", "payment", ""); !value && !payment && s.IsMain() {
			e.Refuse(schedule.At, "the schedule has no billed payment", fmt.Sprintf("Fill in billed, or give %s.payment in inputs/.", id))
		}
		return
	}
	was, is, unchanged, next := "0", "0", "assumption.interest == prior.assumption.interest", "prior.@.payment"
	if schedule.Increase.Given() {
		was, is = "prior.@.increase", "@.increase"
		unchanged, next = unchanged+" and "+is+" == "+was, next+" * (1 + @.increase)"
		increase := ledger.Under(id, was)
		if program.Increase.Given() {
			increase = string(eriProgramID(program.Name) + ".increase")
		}
		s.Formula(id+".increase", title+": yearly increase", figure.Percent, increase)
	}
	s.Formula(id+".payments", title+": payments left", figure.Count, ledger.Under(id, "@.last_year - "+e.FiscalYearFormula(0)))
	define(".value", "present value", fmt.Sprintf("prior.@.payment * annuity(@.payments, prior.assumption.interest, %s) / (1 + prior.assumption.interest) ^ %s", was, after))
	if int(schedule.LastYear.Value.IntPart()) > e.Now.Calendar().FiscalYear(1) {
		spread := fmt.Sprintf("(@.value * (1 + assumption.interest) ^ %s - prior.@.payment) * (1 + assumption.interest) / annuity(@.payments - 1, assumption.interest, %s)", after, is)
		define(".payment", "payment", fmt.Sprintf("if(%s, %s, %s)", unchanged, next, spread))
	}
}

// eriOpenTerms sets what a dollar of balance becomes in a year, and the payment that it then needs.
// What is paid in the coming year is shared among the locations by their balances.
func eriOpenTerms(s *ledger.Valuation, program plan.ERIProgram) {
	id, increase := eriProgramID(program.Name), "0"
	if program.Increase.Given() {
		increase = "@.increase"
	}
	s.Input(id+".period", program.Label+": amortization period", figure.Years, program.OpenPeriod).Places(0)
	label := program.Label + ": expected to be paid in the coming year"
	switch {
	case !s.IsMain():
	case s.Has(id + ".paid"):
		s.Given(id+".paid", label, figure.Dollars)
	case s.Has("prior." + id + ".payment"):
		s.Given(id+".appropriated", program.Label+": share of the billed payment that is appropriated", figure.Percent)
		s.Dollars(id+".paid", label, ledger.Under(id, "prior.@.payment * @.appropriated"))
	}
	carried := "1 + assumption.interest"
	if s.Has(id + ".paid") {
		carried += " - if(@.value > 0, @.paid * (1 + assumption.interest) ^ (1 - @.paid_after) / @.value, 0)"
	}
	s.Formula(id+".carried", program.Label+": balance a year on, per dollar", figure.Number, ledger.Under(id, carried)).Places(6)
	s.Formula(id+".factor", program.Label+": payment per dollar", figure.Number,
		ledger.Under(id, "@.carried * (1 + assumption.interest) ^ @.paid_after / annuity(@.period, assumption.interest, "+increase+")")).Places(6)
}

func eriOpenSchedule(s *ledger.Valuation, schedule plan.ERISchedule, title string) {
	id, program := eriScheduleID(schedule), string(eriProgramID(schedule.Program))
	s.Dollars(id+".value", title+": present value", ledger.Under(id, "prior.@.closing"))
	s.Dollars(id+".payment", title+": payment", ledger.Under(id, "@.value * "+program+".factor"))
	s.Dollars(id+".closing", title+": balance carried forward", ledger.Under(id, "@.value * "+program+".carried"))
}

// eriLists gives templates the programs, and each one's locations in the order of eri.csv.
func eriLists(e *ledger.Entity, names map[figure.ID]string) {
	for _, program := range e.Plan.Accounting.ERI {
		id := eriProgramID(program.Name)
		e.Now.List("eri.programs", figure.Item{ID: figure.Key(program.Name), Label: program.Label})
		e.Now.List("eri."+figure.ID(program.Payer)+".programs", figure.Item{ID: id, Label: program.Label})
	}
	for _, s := range e.Plan.ERI {
		if eriPaidOff(e, s) {
			continue
		}
		id := eriScheduleID(s)
		e.Now.List(eriProgramID(s.Program)+".locations", figure.Item{ID: id, Label: names[figure.Key(s.Location)]})
		e.Now.Word(id+".location", s.Location)
	}
}
