package synth

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

// trait is a coded column.
type trait int

const (
	traitStatus trait = iota
	traitSex
	traitType
	traitTier
	traitGroup
	traitNew
	traitFrom
	firstExtra
	traitCount = firstExtra + 6
)

// codes is the set of values that a trait may still take, one bit for each. Tables narrow it.
type codes uint32

const (
	blank    codes = 1
	anyCode  codes = math.MaxUint32
	maxCodes       = 32

	male, female codes = 1 << census.Male, 1 << census.Female
	isNew        codes = 2
	oldestTier   codes = 2
	// Last year's status, or one of these.
	entrant, correction codes = 2 << census.StatusCount, 4 << census.StatusCount
)

func statusCode(s census.Status) codes { return 2 << s }

func (c codes) first() int { return bits.TrailingZeros32(uint32(c)) }

// span is the years from lo up to, but not including, hi.
type span struct{ lo, hi float64 }

var anyYears = span{math.Inf(-1), math.Inf(1)}

func spanOf(b plan.Band, nearest bool) span {
	s := anyYears
	if b.From != plan.OpenBelow {
		s.lo = float64(b.From)
	}
	if b.To != plan.OpenAbove {
		s.hi = float64(b.To + 1)
	}
	if nearest {
		return span{s.lo - 0.5, s.hi - 0.5}
	}
	return s
}

func (s span) and(o span) span      { return span{max(s.lo, o.lo), min(s.hi, o.hi)} }
func (s span) empty() bool          { return s.lo >= s.hi }
func (s span) within(o span) bool   { return s.lo >= o.lo && s.hi <= o.hi }
func (s span) holds(x float64) bool { return x >= s.lo && x < s.hi }

// years is an age or a period, and the span that it must stay in.
type years struct {
	span
	value float64
}

func (y *years) redraw(random *rand.Rand) {
	y.value = y.lo + float64((y.hi-y.lo)*(0.001+float64(0.998*random.Float64())))
}

// narrow keeps the years inside a further span, where the two have anything in common.
func (y *years) narrow(to span, random *rand.Rand) {
	both := y.and(to)
	if both.empty() {
		return
	}
	if y.span = both; !both.holds(y.value) {
		y.redraw(random)
	}
}

// amount is a column of money, in dollars.
type amount int

const (
	pay amount = iota // up to any limit; the rest is the person's excess
	balance
	benefit
	initialBenefit
	dropBalance
	firstNumber
	amountCount = firstNumber + 3
)

// person is a row as the generator holds one, with the amounts of each of its lives. A retired
// member's service is that at retirement. For a member in DROP, to retire is to enter it.
type person struct {
	traits       [traitCount]codes
	age, service years
	retiredFor   years
	amounts      [amountCount]float64
	excess       float64
	otherService float64

	birth, hired, retired, memberRetired, spouseBirth, exited plan.Date

	scratch      int32 // for the step under way
	lives        int32
	block        int32 // its place among the blocks of its year
	id           int32
	employer     int32 // counted from 1
	form         int8  // counted from 1
	exit         census.Exit
	wholeService bool
	movement     *movement
	same         *person // on one of last year's rows, this year's row for the same member
	survivorOf   *person
}

func (p *person) status() census.Status { return census.Status(p.traits[traitStatus].first() - 1) }

func (p *person) inService() bool { return p.status().InService() }

func (p *person) inPay() bool { return p.status().InPay() }

func (p *person) inDROP() bool { return p.status() == census.DROP }

// has reports whether members of the person's status have an amount.
func (p *person) has(which amount) bool {
	switch which {
	case pay:
		return p.inService() || p.inDROP()
	case balance:
		return p.inService()
	default:
		return !p.inService() && p.status() != census.Left
	}
}

// The census holds whole months of age and thousandths of a year of service.
func (p *person) months() int        { return int(p.age.value * 12) }
func (p *person) retiredMonths() int { return int(math.Ceil(p.retiredFor.value * 12)) }

func (p *person) serviceYears() float64 {
	if !p.wholeService {
		return math.Floor(p.service.value*1000) / 1000
	}
	// A band of nearest years starts on a half.
	if whole := math.Floor(p.service.value); whole >= math.Floor(p.service.lo+0.5) || whole+1 >= p.service.hi {
		return whole
	}
	return math.Ceil(p.service.value)
}

// selection is the members that a statement is about.
type selection struct {
	traits       [traitCount]codes
	age, service span
	employer     int32
}

func everyone() selection {
	s := selection{age: anyYears, service: anyYears}
	for t := range s.traits {
		s.traits[t] = anyCode
	}
	return s
}

// holds reports whether a person whose traits are settled is selected.
func (s *selection) holds(p *person) bool {
	for t, wanted := range &s.traits {
		if p.traits[t]&wanted == 0 {
			return false
		}
	}
	return s.age.holds(p.age.value) && s.service.holds(p.service.value) && (s.employer == 0 || s.employer == p.employer)
}

func (s *selection) encloses(other *selection) bool {
	for t, wanted := range &s.traits {
		if other.traits[t]&^wanted != 0 {
			return false
		}
	}
	return other.age.within(s.age) && other.service.within(s.service)
}

// undecided counts what would have to be narrowed to select the person, or is -1 if nothing would do.
func (s *selection) undecided(p *person) int {
	n := 0
	for t, wanted := range &s.traits {
		if p.traits[t]&wanted == 0 {
			return -1
		}
		if p.traits[t]&^wanted != 0 {
			n++
		}
	}
	for _, pair := range [2][2]span{{p.age.span, s.age}, {p.service.span, s.service}} {
		if pair[0].within(pair[1]) {
			continue
		}
		if pair[0].and(pair[1]).empty() {
			return -1
		}
		n++
	}
	return n
}

// block is the members that one cell made. A statement skips the blocks that it cannot touch.
type block struct {
	selection
	people []*person
}

func (b *block) touches(s *selection) bool {
	return b.traits[traitStatus]&s.traits[traitStatus] != 0 && b.traits[traitSex]&s.traits[traitSex] != 0 &&
		!b.age.and(s.age).empty() && !b.service.and(s.service).empty()
}
