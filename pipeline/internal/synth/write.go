package synth

import (
	"io"
	"math"
	"strconv"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

const firstID = 1_000_001

// number gives out ids in a random order, puts each year's rows in order of id, and returns the next id.
func (d *draw) number(next int) int {
	everybody := append(append([]*person{}, d.now...), d.left...)
	for _, p := range d.last {
		if p.same == nil {
			everybody = append(everybody, p)
		}
	}
	for i, place := range d.random.Perm(len(everybody)) {
		everybody[i].id = int32(next + place)
	}
	for _, p := range d.last {
		if p.same != nil {
			p.id = p.same.id
		}
	}
	inOrder := func(people []*person) []*person {
		byID := make([]*person, len(everybody))
		for _, p := range people {
			byID[int(p.id)-next] = p
		}
		ordered := byID[:0]
		for _, p := range byID {
			if p != nil {
				ordered = append(ordered, p)
			}
		}
		return ordered
	}
	d.now, d.left, d.last = inOrder(everybody[:len(d.now)+len(d.left)]), nil, inOrder(d.last)
	return next + len(everybody)
}

func (t *printed) write(to io.Writer, people []*person, withHeader bool) error {
	w := table.NewWriter(to)
	if withHeader {
		header := []string{"id", "status", "sex", "birth_date", "hire_date", "service", "pay", "balance", "benefit",
			"tier", "employer", "type", "form", "retirement_date", "spouse_birth_date", "survivor_of", "exit_reason", "exit_date",
			census.InitialBenefit, census.MemberRetirementDate}
		header = append(header, t.traitNames[firstExtra:]...)
		if other := t.Assumed.OtherService; other != nil {
			header = append(header, other.Column)
		}
		w.Write(header...)
	}
	var cells []string
	pensionToPay := t.Assumed.PensionToPay.Float()
	for _, p := range people {
		cells = t.row(cells[:0], p, pensionToPay)
		w.Write(cells...)
	}
	return w.Flush()
}

func (t *printed) row(cells []string, p *person, pensionToPay float64) []string {
	code := func(of trait) string { return t.names[of][p.traits[of].first()] }
	var service, allService, payText, balanceText, benefitText, initialText, employer, form, survivorOf string
	switch {
	case p.inService():
		service, payText, balanceText = thousandths(p.serviceYears()), dollars(p.fullPay()), dollars(p.amounts[balance])
	case p.status() != census.Left:
		benefitText = dollars(p.amounts[benefit])
	}
	if p.inPay() {
		initialText = dollars(p.amounts[initialBenefit])
		if p.traits[traitFrom] == statusCode(census.Active) && p.status() != census.Beneficiary {
			service = thousandths(p.serviceYears())
		}
		if pensionToPay > 0 && p.status() != census.Beneficiary {
			payText = dollars(p.amounts[initialBenefit] / pensionToPay)
		}
	}
	if p.employer > 0 {
		employer = t.employers[p.employer-1].key
	}
	if p.form > 0 {
		form = t.Assumed.Forms[p.form-1].Name
	}
	if p.survivorOf != nil {
		survivorOf = strconv.Itoa(int(p.survivorOf.id))
	}
	cells = append(cells, strconv.Itoa(int(p.id)), p.status().String(), code(traitSex), iso(p.birth), iso(p.hired),
		service, payText, balanceText, benefitText, code(traitTier), employer, code(traitType), form,
		iso(p.retired), iso(p.spouseBirth), survivorOf, p.exit.String(), iso(p.exited), initialText, iso(p.memberRetired))
	for i := range t.Extra {
		cells = append(cells, code(firstExtra+trait(i)))
	}
	if t.Assumed.OtherService == nil {
		return cells
	}
	if p.inService() {
		allService = thousandths(p.serviceYears() + math.Round(p.otherService*1000)/1000)
	}
	return append(cells, allService)
}

func dollars(amount float64) string { return strconv.FormatInt(int64(math.Round(amount)), 10) }

func thousandths(years float64) string {
	digits := strconv.Itoa(1_000_000 + int(math.Round(years*1000)))
	return strconv.Itoa(int(years+0.0005)) + "." + digits[4:]
}

// iso is Date.String without the cost of formatting, and empty for a missing date.
func iso(d plan.Date) string {
	if d == 0 {
		return ""
	}
	digits := strconv.Itoa(100_000_000 + int(d))
	return digits[1:5] + "-" + digits[5:7] + "-" + digits[7:]
}
