package census

import (
	"hash/maphash"
	"math/bits"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/plan"
)

// None stands for the place of a member who is not in a census.
const None = -1

// Index finds members by id. Leading zeros do not count, since Excel drops them.
//
// It is an open-addressed table of places, which takes a fifth of the memory of a map.
type Index struct {
	members []Member
	seed    maphash.Seed
	slots   []slot
	repeats []Repeat
}

type slot struct {
	hash  uint32
	place int32 // counted from 1, so that an empty slot is zero
}

// Repeat is a row whose id an earlier row has. Both are places in Census.Members.
type Repeat struct{ First, Again int }

// NewIndex indexes a census, which may be nil.
func NewIndex(c *Census) *Index {
	x := &Index{seed: maphash.MakeSeed()}
	if c != nil {
		x.members = c.Members
	}
	x.slots = make([]slot, 1<<bits.Len(uint(len(x.members)*3/2)))
	clear(x.slots) // new memory that is first read costs the system two faults for each page
	// With the hashes made first, the processor waits for several of the table's far slots at once.
	hashes := make([]uint32, len(x.members))
	for i := range x.members {
		hashes[i] = x.hash(x.members[i].ID)
	}
	for i, hash := range hashes {
		id := x.members[i].ID
		if id == "" {
			continue
		}
		if s := x.probe(id, hash); s.place == 0 {
			*s = slot{hash, int32(i + 1)}
		} else {
			x.repeats = append(x.repeats, Repeat{int(s.place - 1), i})
		}
	}
	return x
}

func (x *Index) hash(id string) uint32 { return uint32(maphash.String(x.seed, spelling.BareID(id))) }

// probe returns the slot that holds an id, or the empty one where it belongs.
func (x *Index) probe(id string, hash uint32) *slot {
	for at := hash; ; at++ {
		s := &x.slots[int(at)&(len(x.slots)-1)]
		if s.place == 0 || (s.hash == hash && spelling.BareID(x.members[s.place-1].ID) == spelling.BareID(id)) {
			return s
		}
	}
}

// Find returns the place in Census.Members of the first row with an id, or None.
func (x *Index) Find(id string) int {
	if id == "" {
		return None
	}
	return int(x.probe(id, x.hash(id)).place) - 1
}

// Repeats lists the rows whose id is not the first of its kind, in order.
func (x *Index) Repeats() []Repeat { return x.repeats }

// Match pairs the rows of two years, one to one. Rows with status Left are paired like any other.
type Match struct {
	ToPrior   []int32 // for each current member, the place in last year's Members, or None
	ToCurrent []int32 // for each of last year's members, the place in this year's, or None

	Current, Prior *Index // to look up Member.SurvivorOf
}

// NewMatch pairs the rows of two indexed censuses by id. Where an id has several rows, as a retiree
// who is also a survivor can, rows of the same job or benefit are paired first, and then those of the
// same status.
func NewMatch(current, prior *Index) Match {
	m := Match{
		ToPrior:   slices.Repeat([]int32{None}, len(current.members)),
		ToCurrent: slices.Repeat([]int32{None}, len(prior.members)),
		Current:   current,
		Prior:     prior,
	}
	m.pairRepeats()
	next := 0
	for i := range current.members {
		// Two years are usually in the same order, and the next row is far nearer in memory than the table.
		j, id := next, current.members[i].ID
		if j == len(prior.members) || id == "" || prior.members[j].ID != id {
			j = prior.Find(id)
		}
		if j != None {
			m.pair(i, j)
			next = j + 1
		}
	}
	m.pairRespelled()
	return m
}

// pairRespelled pairs the rows left over whose ids differ only in punctuation, if they were born on one day.
func (m Match) pairRespelled() {
	type key struct {
		id    string
		birth plan.Date
	}
	waiting := map[key]int{}
	for j, i := range m.ToCurrent {
		if was := &m.Prior.members[j]; i == None && was.Status != Left && was.ID != "" && was.Birth != 0 {
			waiting[key{spelling.LooseID(was.ID), was.Birth}] = j
		}
	}
	for i, j := range m.ToPrior {
		if now := &m.Current.members[i]; j == None && len(waiting) > 0 {
			if j, ok := waiting[key{spelling.LooseID(now.ID), now.Birth}]; ok {
				m.pair(i, j)
			}
		}
	}
}

func (m Match) pair(current, prior int) bool {
	free := m.ToPrior[current] == None && m.ToCurrent[prior] == None
	if free {
		m.ToPrior[current], m.ToCurrent[prior] = int32(prior), int32(current)
	}
	return free
}

// pairRepeats pairs the rows of each id that is repeated in either year.
func (m Match) pairRepeats() {
	type key struct {
		id, employer, kind string
		status             Status
		hired, retired     plan.Date
	}
	current, prior := m.Current.rowsOfRepeats(m.Prior), m.Prior.rowsOfRepeats(m.Current)
	for _, keyOf := range []func(*Member) key{
		func(r *Member) key {
			return key{spelling.BareID(r.ID), r.Employer, r.Type, r.Status, r.Hired, r.Retired}
		},
		func(r *Member) key { return key{id: spelling.BareID(r.ID), status: r.Status} },
		func(r *Member) key { return key{id: spelling.BareID(r.ID)} },
	} {
		waiting := map[key][]int{}
		for _, j := range prior {
			if k := keyOf(&m.Prior.members[j]); m.ToCurrent[j] == None {
				waiting[k] = append(waiting[k], j)
			}
		}
		for _, i := range current {
			if k := keyOf(&m.Current.members[i]); len(waiting[k]) > 0 && m.pair(i, waiting[k][0]) {
				waiting[k] = waiting[k][1:]
			}
		}
	}
}

// rowsOfRepeats lists, in order, the rows whose id is repeated here or in the other census.
func (x *Index) rowsOfRepeats(other *Index) []int {
	var rows []int
	for _, r := range x.repeats {
		rows = append(rows, r.First, r.Again)
	}
	for _, r := range other.repeats {
		if i := x.Find(other.members[r.First].ID); i != None {
			rows = append(rows, i)
		}
	}
	slices.Sort(rows)
	return slices.Compact(rows)
}
