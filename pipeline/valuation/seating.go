package valuation

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
)

// seating is a census sorted into units and cells. The first job that needs it does the sorting.
type seating struct {
	*model
	payments bool // some job sums expected payments

	arranged sync.Once
	byUnit   [units + 1][]seat // the last is for those who have left
	err      error
	ordered  [units]sync.Once
}

// shareSeating gives one seating to all the jobs that place members alike, as most bases do.
func (a *agenda) shareSeating() {
	var all []*seating
	for _, j := range a.jobs {
		i := slices.IndexFunc(all, func(s *seating) bool { return s.placesAlike(j.model) })
		if i < 0 {
			i, all = len(all), append(all, &seating{model: j.model})
		}
		j.seating = all[i]
		j.seating.payments = j.seating.payments || j.payments
	}
}

// seat is a member's place within a unit.
type seat struct {
	cell   uint64
	hash   uint32 // of the id
	member int32
}

// seatsAtOnce is how many members one task of seating takes.
const seatsAtOnce = 1 << 13

// arrange sorts the members into units, unless that has been done.
func (s *seating) arrange(r *runner) error {
	s.arranged.Do(func() { s.err = s.sortIntoUnits(r) })
	return s.err
}

func (s *seating) sortIntoUnits(r *runner) error {
	members := s.census.Members
	chunks := (len(members) + seatsAtOnce - 1) / seatsAtOnce
	byRow, unitByRow := make([]seat, len(members)), make([]uint16, len(members))
	counts, problems := make([][units + 1]int, chunks), make([]diag.List, chunks)
	eachRow := func(do func(chunk, row int)) error {
		return r.share(chunks, func(_, chunk int) {
			for row := chunk * seatsAtOnce; row < min((chunk+1)*seatsAtOnce, len(members)); row++ {
				do(chunk, row)
			}
		})
	}
	err := eachRow(func(chunk, row int) {
		unit := units
		if member := &members[row]; member.Status != census.Left {
			placed, c, fault := s.place(member)
			if fault != nil {
				problems[chunk].Add(fault.At, fault.Cause, fault.Remedy)
			} else {
				unit, byRow[row] = placed, seat{cell: c.key(), member: small(row)}
			}
			if s.payments {
				byRow[row].hash = hash(member.ID)
			}
		}
		unitByRow[row] = uint16(unit) //nolint:gosec // there are a few hundred units
		counts[chunk][unit]++
	})
	if err = cmp.Or(err, merged(problems)); err != nil {
		return err
	}
	seats, next := make([]seat, len(members)), 0
	for unit := range s.byUnit {
		first := next
		for chunk := range counts {
			counts[chunk][unit], next = next, next+counts[chunk][unit]
		}
		s.byUnit[unit] = seats[first:next]
	}
	return eachRow(func(chunk, row int) {
		at := &counts[chunk][unitByRow[row]]
		seats[*at] = byRow[row]
		*at++
	})
}

// seats lists a unit's members, cell by cell.
func (s *seating) seats(unit int) []seat {
	s.ordered[unit].Do(func() { s.order(s.byUnit[unit]) })
	return s.byUnit[unit]
}

// order brings each cell's members together. Sums of expected payments are floating-point, so for
// those the members are also put in an order that does not depend on that of the rows.
func (s *seating) order(seats []seat) {
	byCell := map[uint64]*[]uint64{} // each member's hash and row, as one number, which sorts quickest
	for _, each := range seats {
		members := byCell[each.cell]
		if members == nil {
			members = new([]uint64)
			byCell[each.cell] = members
		}
		*members = append(*members, uint64(each.hash)<<32|uint64(each.member)) //nolint:gosec // a row is not negative
	}
	seats = seats[:0]
	for _, cell := range slices.Sorted(maps.Keys(byCell)) {
		slices.Sort(*byCell[cell])
		for _, member := range *byCell[cell] {
			seats = append(seats, seat{cell, uint32(member >> 32), int32(uint32(member))}) //nolint:gosec // as they were packed
			for i := len(seats) - 1; s.payments && i > 0 && s.tiesBefore(seats[i], seats[i-1]); i-- {
				seats[i], seats[i-1] = seats[i-1], seats[i]
			}
		}
	}
}

// tiesBefore orders by id the few members whose hashes agree.
func (s *seating) tiesBefore(a, b seat) bool {
	return a.hash == b.hash && a.cell == b.cell && s.census.Members[a.member].ID < s.census.Members[b.member].ID
}

// hash is FNV-1a, which unlike the library's takes a string without copying it.
func hash(id string) uint32 {
	h := uint32(2166136261)
	for i := range len(id) {
		h = (h ^ uint32(id[i])) * 16777619
	}
	return h
}

func merged(lists []diag.List) error {
	var all diag.List
	for _, list := range lists {
		all.Merge(list.Err())
	}
	return all.Err()
}
