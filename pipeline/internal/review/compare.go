package review

import (
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
)

// compare tests this year's rows against last year's, both as they were given: a default is no change.
func (y *year) compare(last *year, match census.Match) {
	elapsed := y.yearsSince(last)
	for i, j := range match.ToPrior {
		switch now := &y.given.Members[i]; {
		case j != census.None:
			y.compareMember(i, now, &last.given.Members[j], last.annualPay(int(j)), elapsed)
		case now.Status == census.Deferred || hasForm(now):
			y.find(appeared, i, statusText(now)+", and not in last year's census")
		case now.SurvivorOf != "" && match.Prior.Find(now.SurvivorOf) == census.None && match.Current.Find(now.SurvivorOf) == census.None:
			y.find(unknownMember, i, "the survivor of "+now.SurvivorOf+", who is in neither census")
		}
	}
	gone := 0
	for j, i := range match.ToCurrent {
		if was := &last.given.Members[j]; i == census.None && was.Status != census.Left && was.ID != "" {
			gone++
			y.record(census.Finding{Rule: y.rules[vanished].name, At: last.given.Position(was), Member: was.ID,
				Detail: statusText(was) + " last year, and has no row this year", Severity: y.rules[vanished].severity}, census.None)
		}
	}
	if r, all := &y.rules[idsDiffer], len(match.ToCurrent); float64(gone) > r.threshold*float64(all) {
		y.findInFile(idsDiffer, 0, fmt.Sprintf("%s of last year's %s have no row this year", diag.Count(gone), diag.Counted(all, "member")))
	}
}

// yearsSince is 2 for a plan that is valued every second year.
func (y *year) yearsSince(last *year) float64 {
	years, _ := y.given.Calendar().YearsSince(last.given.Calendar())
	return float64(max(1, years))
}

// serviceRounding allows for service that is given to two decimals in both years.
const serviceRounding = 0.011

func (y *year) compareMember(i int, now, was *census.Member, lastPay census.Cents, elapsed float64) {
	if now.ID != was.ID {
		y.find(idRespelled, i, "last year's id was "+was.ID)
	}
	if !canBecome(was, now.Status) {
		y.find(impossibleStatusChange, i, statusText(was)+" last year, and now "+statusText(now))
	}
	if now.Birth != was.Birth && now.Birth != 0 && was.Birth != 0 {
		y.find(birthDateChanged, i, "born "+now.Birth.String()+"; last year "+was.Birth.String())
	}
	if now.SpouseBirth != was.SpouseBirth && now.SpouseBirth != 0 && was.SpouseBirth != 0 && now.Status == was.Status && now.Status.InPay() {
		y.findOfSpouse(birthDateChanged, i, "the spouse was born "+now.SpouseBirth.String()+"; last year "+was.SpouseBirth.String())
	}
	if now.Sex != was.Sex && now.Sex != census.SexMissing && was.Sex != census.SexMissing {
		y.find(sexChanged, i, now.Sex.String()+"; last year "+was.Sex.String())
	}
	if now.Status == census.Active && was.Status == census.Active {
		y.compareAmount(payJump, i, "pay", y.annualPay(i), lastPay)
	}
	if now.Status == was.Status && now.Status.InPay() {
		y.compareAmount(benefitJump, i, "the benefit", now.Benefit, was.Benefit)
	}
	if now.Status == census.DROP && was.Status == census.DROP {
		y.compareDROP(i, now, was)
	}
	if now.Status.InService() && was.Status.InService() && (now.Missing|was.Missing)&census.FieldService == 0 {
		switch gain := now.Service - was.Service; {
		case gain > float64(y.rules[serviceGain].threshold*elapsed)+serviceRounding:
			y.find(serviceGain, i, "service is "+years(now.Service)+"; last year "+years(was.Service))
		case -gain > y.rules[serviceLoss].threshold+serviceRounding:
			y.find(serviceLoss, i, "service is "+years(now.Service)+"; last year "+years(was.Service))
		}
	}
}

func (y *year) compareAmount(id ruleID, i int, what string, now, was census.Cents) {
	if change := float64(now-was) / float64(was); now > 0 && was > 0 && math.Abs(change) > y.rules[id].threshold {
		y.find(id, i, fmt.Sprintf("%s is %s; last year %s (%+.0f%%)", what, dollars(now), dollars(was), 100*change))
	}
}

// canBecome allows for rehires, recoveries, and retirements reclassified as disabilities.
func canBecome(was *census.Member, now census.Status) bool {
	switch {
	case now == was.Status || now == census.Left:
		return true
	case was.Status == census.Left:
		return was.Exit != census.Died
	case was.Status == census.Beneficiary || now == census.Beneficiary:
		return false
	case now == census.DROP:
		return was.Status.InService()
	case was.Status == census.DROP:
		return !now.InService()
	}
	return was.Status != census.Retired || now == census.Disabled
}
