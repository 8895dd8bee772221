package vector

import "math"

// Width is the most members in a batch. A batch's working values then stay in the processor's cache.
const Width = 256

// Value is a number for each member of a batch: Each or, when that is nil, One for all of them.
type Value struct {
	One  float64
	Each []float64
}

// At is the value for one member.
func (v Value) At(i int) float64 {
	if v.Each == nil {
		return v.One
	}
	return v.Each[i]
}

// Zero reports whether the value is known to be zero for the whole batch.
func (v Value) Zero() bool { return v.Each == nil && v.One == 0 }

// mustCover is the check of bounds that the wide loops do not make.
func (v *Value) mustCover(batch []float64) {
	if v.Each != nil {
		_ = v.Each[:len(batch)]
	}
}

// Of is the value that holds each, as one number if they are all the same.
func Of(each []float64) Value {
	if all, first := (Value{Each: each}), (Value{One: each[0]}); wide && len(each) > 1 && each[1] == each[0] {
		if _, _, equal := orderWide(len(each), &all, &first); equal {
			return first
		}
		return all
	}
	for _, x := range each[1:] {
		if x != each[0] {
			return Value{Each: each}
		}
	}
	return Value{One: each[0]}
}

// Source supplies inputs. It may fill and return room, which has a place for each member.
type Source interface {
	Supply(in Input, argument float64, room []float64) Value
}

// slot is a node with its latest value. What every evaluation reads comes first.
type slot struct {
	tick    uint64
	clock   *uint64 // of its level
	place   int     // of a Shared node among a moment's recollections, from 1, once it has any
	value   Value
	a, b, c *slot
	op      Op
	Input
	room *[Width]float64
}

// moments is how many moments a machine tells apart.
const moments = 1152

type recollection struct {
	era   uint64
	value float64
}

// Machine evaluates one finished Program on one goroutine.
type Machine struct {
	slots  []slot
	source Source
	size   int
	ticks  [levels]uint64
	era    uint64
	moment int
	// seen holds the values of Shared nodes. Those of one moment are wanted together, so they lie together.
	seen   [moments][]recollection
	places int

	scratch []*[Width]float64
	taken   int
}

// NewMachine returns a machine with a batch of one.
func NewMachine(p *Program, source Source) *Machine {
	m := &Machine{slots: make([]slot, len(p.nodes)), source: source, era: 1}
	for i, n := range p.nodes {
		m.slots[i] = slot{
			clock: &m.ticks[n.Level], value: Value{One: math.Float64frombits(n.bits)},
			a: &m.slots[n.a], b: &m.slots[n.b], c: &m.slots[n.c], op: n.op, Input: n.Input,
		}
	}
	m.Start(1)
	return m
}

// Forget begins a run of batches that share no values with those before.
func (m *Machine) Forget() { m.era++ }

// Start begins a batch of up to Width members.
func (m *Machine) Start(size int) {
	m.size = size
	m.Tick(Batch, 0)
}

// Tick moves to a moment, and forgets the values of a level and of those below it. From Year up it
// also takes back everything that Scratch and Do have returned.
func (m *Machine) Tick(level Level, moment int) {
	m.moment = moment
	for l := level; l < levels; l++ {
		m.ticks[l]++
	}
	if level <= Year {
		m.taken = 0
	}
}

// Eval is a node's value. It holds until the node's level ticks.
func (m *Machine) Eval(r Ref) Value {
	s := &m.slots[r]
	m.refresh(s)
	return s.value
}

func (m *Machine) refresh(s *slot) {
	if s.tick != *s.clock {
		m.compute(s)
	}
}

func (m *Machine) compute(s *slot) {
	s.tick = *s.clock
	if s.place > 0 {
		if seen := m.seen[m.moment]; s.place < len(seen) && seen[s.place].era == m.era {
			s.value.One = seen[s.place].value
			return
		}
	}
	m.refresh(s.a)
	switch a := &s.a.value; {
	case s.op == input && s.Uniform:
		s.value.One = m.source.Supply(s.Input, a.One, nil).One
	case s.op == input:
		s.value = m.source.Supply(s.Input, a.One, m.room(s))
	case s.op == choose && a.Zero():
		m.refresh(s.c)
		s.value = s.c.value
	case s.op == choose && a.Each == nil && !math.IsNaN(a.One):
		m.refresh(s.b)
		s.value = s.b.value
	case s.op == choose:
		m.refresh(s.b)
		m.refresh(s.c)
		s.value = Choose(m.room(s), *a, s.b.value, s.c.value)
	default:
		m.refresh(s.b)
		if b := &s.b.value; a.Each == nil && b.Each == nil {
			s.value = Value{One: s.op.apply(a.One, b.One)}
		} else {
			s.value = s.op.each(m.room(s), a, b)
		}
	}
	// A missing value is looked up afresh, so that the Source can say what was missing.
	if s.Shared && !math.IsNaN(s.value.One) {
		m.remember(s)
	}
}

func (m *Machine) remember(s *slot) {
	if s.place == 0 {
		m.places++
		s.place = m.places
	}
	seen := &m.seen[m.moment]
	if s.place >= len(*seen) {
		*seen = append(*seen, make([]recollection, m.places+1-len(*seen))...)
	}
	(*seen)[s.place] = recollection{m.era, s.value.One}
}

func (m *Machine) room(s *slot) []float64 {
	if s.room == nil {
		s.room = NewRoom()
	}
	return s.room[:m.size]
}

// NewRoom returns a place for each member. It writes to it, because new memory that is first read, if
// only by a check for nil, costs the system two faults for each page.
func NewRoom() *[Width]float64 {
	room := new([Width]float64)
	room[0], room[Width-1] = 1, 1
	return room
}

// Scratch is a place for each member, with anything in it.
func (m *Machine) Scratch() []float64 {
	if m.taken == len(m.scratch) {
		m.scratch = append(m.scratch, NewRoom())
	}
	m.taken++
	return m.scratch[m.taken-1][:m.size]
}

// Do is an operation on two values, outside the program.
func (m *Machine) Do(op Op, a, b Value) Value {
	if a.Each == nil && b.Each == nil {
		return Value{One: op.apply(a.One, b.One)}
	}
	return op.each(m.Scratch(), &a, &b)
}

// Times is Do for the commonest operation.
func (m *Machine) Times(a, b Value) Value {
	if a.Each == nil && b.Each == nil {
		return Value{One: a.One * b.One}
	}
	return Multiply.each(m.Scratch(), &a, &b)
}

// Spread returns a number for each member.
func (m *Machine) Spread(v Value) []float64 {
	if v.Each != nil {
		return v.Each
	}
	each := m.Scratch()
	for i := range each {
		each[i] = v.One
	}
	return each
}

// Keep copies a value into room, so that it outlasts a tick.
func Keep(room []float64, v Value) Value {
	if v.Each == nil {
		return v
	}
	return Value{Each: room[:copy(room, v.Each)]}
}
