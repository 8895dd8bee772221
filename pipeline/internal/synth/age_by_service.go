package synth

import "math"

const (
	movesPerMember = 2000
	maxMoves       = 4_000_000
	temperature    = 0.2
)

// cross fits a table of age by service to members whom other tables have already counted by each
// alone. It trades service between like members and moves ages inside their bands, which leaves
// those counts as they are, and sometimes takes a worse step to get out of a dead end.
func (d *draw) cross(cells []*statement) {
	var people []*person
	for _, p := range d.now {
		if p.traits[traitStatus]&cells[0].traits[traitStatus] != 0 {
			people = append(people, p)
		}
	}
	// surplus is by cell; the last entry is for members in none.
	surplus := make([]int, len(cells)+1)
	misplaced := 0
	for i, cell := range cells {
		surplus[i], misplaced = -cell.count, misplaced+cell.count
	}
	cellOf := func(p *person) int {
		for i, cell := range cells {
			if cell.age.holds(p.age.value) && cell.service.holds(p.service.value) && cell.holds(p) {
				return i
			}
		}
		return len(cells)
	}
	count := func(cell, change int) {
		misplaced -= max(surplus[cell], -surplus[cell])
		surplus[cell] += change
		misplaced += max(surplus[cell], -surplus[cell])
	}
	place := make([]int, len(people))
	for i, p := range people {
		place[i] = cellOf(p)
		count(place[i], 1)
	}
	recount := func(i int) {
		count(place[i], -1)
		place[i] = cellOf(people[i])
		count(place[i], 1)
	}
	for move := 0; misplaced > 0 && move < min(maxMoves, movesPerMember*len(people)); move++ {
		i, j := d.random.IntN(len(people)), d.random.IntN(len(people))
		a, b := people[i], people[j]
		if a.traits != b.traits {
			continue
		}
		before, age := misplaced, a.age
		a.service, b.service = b.service, a.service
		a.age.redraw(d.random)
		recount(i)
		recount(j)
		if misplaced > before && d.random.Float64() > math.Exp(float64(before-misplaced)/temperature) {
			a.service, b.service, a.age = b.service, a.service, age
			recount(i)
			recount(j)
		}
	}
	for i, p := range people {
		if place[i] < len(cells) {
			p.age.narrow(cells[place[i]].age, d.random)
			p.service.narrow(cells[place[i]].service, d.random)
		}
	}
	d.pairByPay(people, cellOf)
}

// payCell is the smallest cell that gives a member's pay, by age alone or by service alone.
type payCell struct{ logPay, members float64 }

// pairByPay trades service further, without changing any cell's count, so that a member who is
// well paid by one table is well paid by the other. Otherwise a member alone in a cell of each
// could be owed two different amounts.
func (d *draw) pairByPay(people []*person, cellOf func(*person) int) {
	byAge, byService := make([]payCell, len(people)), make([]payCell, len(people))
	for _, s := range d.thisYear {
		if s.count <= 0 || len(s.totals) == 0 || s.totals[0].column != "pay" || (s.age == anyYears) == (s.service == anyYears) {
			continue
		}
		cells := byAge
		if s.age == anyYears {
			cells = byService
		}
		for i, p := range people {
			if n := float64(s.count); (cells[i].members == 0 || n < cells[i].members) && s.holds(p) {
				cells[i] = payCell{math.Log(s.totals[0].value / n), n}
			}
		}
	}
	strain := func(a, b payCell) float64 {
		if a.members == 0 || b.members == 0 {
			return 0
		}
		gap := a.logPay - b.logPay
		return gap * gap / (a.members + b.members - 1.9)
	}
	for range min(maxMoves, movesPerMember/4*len(people)) {
		i, j := d.random.IntN(len(people)), d.random.IntN(len(people))
		a, b := people[i], people[j]
		if a.traits != b.traits || strain(byAge[i], byService[j])+strain(byAge[j], byService[i]) >= strain(byAge[i], byService[i])+strain(byAge[j], byService[j]) {
			continue
		}
		wasA, wasB := cellOf(a), cellOf(b)
		a.service, b.service = b.service, a.service
		if isA, isB := cellOf(a), cellOf(b); isA == wasA && isB == wasB || isA == wasB && isB == wasA {
			byService[i], byService[j] = byService[j], byService[i]
		} else {
			a.service, b.service = b.service, a.service
		}
	}
}
