package vector

import "math"

// Width is the most members in a batch. A batch's working values then stay in the processor's cache.
const Width = 128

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

// Of is the value that holds each, as one number if they are all the same.
func Of(each []float64) Value {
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

type slot struct {
	tick  uint64
	value Value
	room  *[Width]float64
}

// Machine evaluates one finished Program on one goroutine.
type Machine struct {
	nodes  []node
	slots  []slot
	source Source
	size   int
	ticks  [levels]uint64

	scratch []*[Width]float64
	taken   int
}

// NewMachine returns a machine with a batch of one.
func NewMachine(p *Program, source Source) *Machine {
	m := &Machine{nodes: p.nodes, slots: make([]slot, len(p.nodes)), source: source}
	for i, n := range p.nodes {
		if n.op == constant {
			m.slots[i].value.One = math.Float64frombits(n.bits)
		}
	}
	m.Start(1)
	return m
}

// Start begins a batch of up to Width members.
func (m *Machine) Start(size int) {
	m.size = size
	m.Tick(Batch)
}

// Tick forgets the values of a level and of those below it. From Year up it also takes back
// everything that Scratch and Do have returned.
func (m *Machine) Tick(level Level) {
	for l := level; l < levels; l++ {
		m.ticks[l]++
	}
	if level <= Year {
		m.taken = 0
	}
}

// Eval is a node's value. It holds until the node's level ticks.
func (m *Machine) Eval(r Ref) Value {
	if s := &m.slots[r]; s.tick == m.ticks[m.nodes[r].Level] {
		return s.value
	}
	return m.compute(r)
}

func (m *Machine) compute(r Ref) Value {
	n, s := &m.nodes[r], &m.slots[r]
	a := m.Eval(n.a)
	var v Value
	switch {
	case n.op == input:
		v = m.source.Supply(n.Input, a.One, m.room(s))
	case n.op == choose && a.Zero():
		v = m.Eval(n.c)
	case n.op == choose && a.Each == nil && !math.IsNaN(a.One):
		v = m.Eval(n.b)
	case n.op == choose:
		v = Choose(m.room(s), a, m.Eval(n.b), m.Eval(n.c))
	default:
		if b := m.Eval(n.b); a.Each == nil && b.Each == nil {
			v.One = n.op.apply(a.One, b.One)
		} else {
			v = n.op.each(m.room(s), a, b)
		}
	}
	s.tick, s.value = m.ticks[n.Level], v
	return v
}

func (m *Machine) room(s *slot) []float64 {
	if s.room == nil {
		s.room = new([Width]float64)
	}
	return s.room[:m.size]
}

// Scratch is a place for each member, with anything in it.
func (m *Machine) Scratch() []float64 {
	if m.taken == len(m.scratch) {
		m.scratch = append(m.scratch, new([Width]float64))
	}
	m.taken++
	return m.scratch[m.taken-1][:m.size]
}

// Do is an operation on two values, outside the program.
func (m *Machine) Do(op Op, a, b Value) Value {
	if a.Each == nil && b.Each == nil {
		return Value{One: op.apply(a.One, b.One)}
	}
	return op.each(m.Scratch(), a, b)
}

// Times is Do for the commonest operation.
func (m *Machine) Times(a, b Value) Value {
	if a.Each == nil && b.Each == nil {
		return Value{One: a.One * b.One}
	}
	return Multiply.each(m.Scratch(), a, b)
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
