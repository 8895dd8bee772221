package synth

import (
	"cmp"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// dropTerms are how long members stay in DROP, and what their accounts earn.
type dropTerms struct {
	At       diag.Position
	Years    float64   `toml:"years,required"`
	Interest plan.Rate `toml:"interest"`
}

func (t *printed) checkDROP(problems *diag.List) {
	if t.Assumed.DROP != nil {
		return
	}
	inDROP := func(status codes) bool { return status != anyCode && status&statusCode(census.DROP) != 0 }
	var places []diag.Position
	for _, s := range t.thisYear {
		if inDROP(s.traits[traitStatus]) {
			places = append(places, s.at)
		}
	}
	for _, m := range t.movements {
		if inDROP(m.was) || inDROP(m.traits[traitStatus]) {
			places = append(places, m.at)
		}
	}
	if len(places) > 0 {
		problems.Add(places[0], "the row has members in DROP, whose terms are not given", `Add [assumed.drop], with years = 5 and interest = "3%", say.`)
	}
}

// drawTimeInDROP leaves a quarter of a year, so that nobody is already due to have left.
func (d *draw) drawTimeInDROP(p *person) {
	longest := d.Assumed.DROP.Years - 0.25
	if p.retiredFor.span = (span{0, min(d.period(), longest)}); p.traits[traitNew] != isNew {
		p.retiredFor.span = span{d.stayed + 0.1, max(d.stayed+0.2, longest)}
	}
	p.retiredFor.redraw(d.random)
}

func (t *dropTerms) months() int { return int(math.Round(12 * t.Years)) }

// dropDates are a row's dates of retirement, of entering DROP and of leaving it.
func (t *printed) dropDates(p *person) (retired, entry, exit plan.Date) {
	if !p.inDROP() {
		return p.retired, 0, 0
	}
	return 0, p.retired, dayOfMonth(p.retired, t.Assumed.DROP.months(), 1)
}

// accumulated is a member's pension from entering DROP to a day, with interest.
func (t *printed) accumulated(p *person, to plan.Date) float64 {
	years := max(1.0/12, yearsBetween(p.retired, to))
	if force := math.Log1p(t.Assumed.DROP.Interest.Float()); force > 0 {
		years = math.Expm1(force*years) / force
	}
	return p.amounts[benefit] * years
}

// levelPayInDROP pays members in DROP as active members are paid, unless a table gives their pay.
func (d *draw) levelPayInDROP(facts []fact) {
	if d.Assumed.DROP == nil {
		return
	}
	var fitted, drawn float64
	for _, p := range d.now {
		if p.status() == census.Active {
			fitted, drawn = fitted+float64(p.weight()*p.fullPay()), drawn+float64(p.weight()*usualPay*d.Assumed.payScale(p.service.value))
		}
	}
	stated := map[*person]bool{}
	for _, f := range facts {
		if f.traits[traitStatus]&statusCode(census.DROP) != 0 && slices.ContainsFunc(f.totals, func(t total) bool { return t.amount == pay }) {
			for _, p := range f.people {
				stated[p] = true
			}
		}
	}
	for _, p := range d.now {
		if p.inDROP() && !stated[p] && drawn > 0 {
			p.amounts[pay] = math.Round(p.amounts[pay] * fitted / drawn)
		}
	}
}

// leftDROP makes last year's row for a member who has since finished the whole period.
func (y *past) leftDROP(was, now *person) {
	earned := y.Assumed.Accrual.Float() * max(1, now.service.value)
	if was.amounts = [amountCount]float64{pay: now.amounts[benefit] / earned, benefit: now.amounts[benefit]}; now.inService() {
		was.amounts = [amountCount]float64{pay: now.fullPay(), benefit: now.fullPay() * earned}
	}
	was.excess, was.retired = 0, min(y.lastEnd(), dayOfMonth(cmp.Or(now.retired, y.end()), -y.Assumed.DROP.months(), 1))
	was.amounts[dropBalance], was.traits[traitTier] = y.accumulated(was, y.lastEnd()), blank
	y.setCareer(was)
	if now.traits[traitTier] = was.traits[traitTier]; now.hired != 0 {
		now.hired = was.hired
	}
}

// stayInDROP builds the account for a further period, or retires a member whose time is up.
func (f *future) stayInDROP(p *person) {
	end := f.later(f.end())
	if _, _, exit := f.dropDates(p); exit <= end {
		p.traits[traitFrom], p.traits[traitStatus], p.retired = p.traits[traitStatus], statusCode(census.Retired), exit
		return
	}
	p.amounts[dropBalance] *= f.accumulated(p, end) / f.accumulated(p, f.end())
	p.amounts[pay] *= f.raise
}

// finishedDROP is true of a move that next year's members make by their own dates.
func finishedDROP(was *person) bool { return was.inDROP() && was.same.status() == census.Retired }
