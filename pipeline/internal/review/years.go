package review

import (
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Fewer members than these show nothing about a file as a whole. An average needs more, since one
// retirement can move that of a small group.
const (
	fewMembers  = 5
	manyMembers = 50
)

// progress counts what a year did to the rows of one file.
type progress struct {
	rows, unchanged int
	// Of the members who were active in both years:
	active, activeUnchanged, withService, sameService int
	// Of those with a date of birth in both:
	born, sameAge int
}

func (p *progress) add(now, was *census.Member, years int) {
	unchanged := sameRecord(now, was) && now.Balance == was.Balance
	p.unchanged += one(unchanged)
	if now.Status == census.Active && was.Status == census.Active {
		hasService := (now.Missing|was.Missing)&census.FieldService == 0
		p.active, p.activeUnchanged = p.active+1, p.activeUnchanged+one(unchanged)
		p.withService, p.sameService = p.withService+one(hasService), p.sameService+one(hasService && now.Service <= was.Service)
	}
	if now.Birth != 0 && was.Birth != 0 {
		p.born, p.sameAge = p.born+1, p.sameAge+one(now.Birth.Year() == was.Birth.Year()+years)
	}
}

func one(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// compareTotals asks whether a year has passed, which no single row shows.
func (y *year) compareTotals(last *year, match census.Match) {
	files := make([]progress, len(y.given.Files))
	var stayed, stayedBefore [census.StatusCount]mean
	for i, j := range match.ToPrior {
		now := &y.given.Members[i]
		if files[now.File].rows++; j == census.None {
			continue
		}
		was := &last.given.Members[j]
		files[now.File].add(now, was, int(y.yearsSince(last)))
		if a, b := y.amount(i), last.amount(int(j)); now.Status == was.Status && a > 0 && b > 0 {
			stayed[now.Status].add(a)
			stayedBefore[now.Status].add(b)
		}
	}
	for file, p := range files {
		y.checkProgress(file, p)
	}
	for _, status := range census.Counted() {
		what, now, was := "pensions", y.defaults.benefit[status], last.defaults.benefit[status]
		if status.InService() {
			what, now, was = "pay", y.defaults.pay[status], last.defaults.pay[status]
		}
		who := fmt.Sprintf("%s members", status)
		// Those who have stopped work come and go in lumps, with amounts that do not change.
		if min(now.count, was.count) < manyMembers || status == census.NonContributing || status == census.Deferred || status == census.DROP {
			who, now, was = who+" who are in both years", stayed[status], stayedBefore[status]
		}
		if now.count >= fewMembers && math.Abs(float64(now.average())/float64(was.average())-1) > y.rules[averageMoved].threshold {
			f := y.findingIn(averageMoved, 0, fmt.Sprintf("the %s of %s went from %s to %s (%+.0f%%), and their number from %s to %s", what, who,
				dollars(was.sum), dollars(now.sum), 100*(float64(now.sum)/float64(was.sum)-1), diag.Count(int(was.count)), diag.Count(int(now.count))))
			f.OfActivePay = status == census.Active
			y.record(f, census.None)
		}
	}
}

// amount is the pay or the pension that a row gives.
func (y *year) amount(i int) census.Cents {
	switch m := &y.given.Members[i]; {
	case m.Status == census.Left:
		return 0
	case m.Status.InService():
		return y.annualPay(i)
	default:
		return m.Benefit
	}
}

func (y *year) checkProgress(file int, p progress) {
	over := func(id ruleID, some, all int) bool {
		return all >= fewMembers && float64(some) > y.rules[id].threshold*float64(all)
	}
	of := func(some, all int) string { return diag.Count(some) + " of " + diag.Count(all) }
	switch {
	case over(sameCensus, p.activeUnchanged, p.active):
		y.findInFile(sameCensus, file, of(p.activeUnchanged, p.active)+" continuing active members have the same pay, service and balance as last year")
	// Pensions may well be unchanged, but among so many somebody retires or dies.
	case p.rows >= manyMembers && p.unchanged == p.rows && over(sameCensus, p.unchanged, p.rows):
		y.findInFile(sameCensus, file, "all "+diag.Counted(p.rows, "row")+" have the same status and amounts as last year")
	case over(noServiceGained, p.sameService, p.withService):
		y.findInFile(noServiceGained, file, of(p.sameService, p.withService)+" continuing active members have no more service than last year")
	}
	if over(didNotAge, p.sameAge, p.born) {
		y.findInFile(didNotAge, file, of(p.sameAge, p.born)+" dates of birth are a year later than in last year's census")
	}
}
