package synth

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
)

const (
	mostLivesPerRow = 1000
	// However few its lives, a cell or a further count is spread over this many rows if it can be.
	fewestRowsInCell  = 4
	fewestRowsInCount = 12
)

func (t *printed) weighted() bool { return t.LivesPerRow > 1 }

func (p *person) weight() float64 { return float64(p.lives) }

func livesOf(people []*person) (lives float64) {
	for _, p := range people {
		lives += p.weight()
	}
	return lives
}

func (t *printed) rowsFor(lives int) int {
	most := max(1, t.LivesPerRow)
	return max(0, (lives+most-1)/most, min(lives, fewestRowsInCell))
}

// rows is how many the cells make, before any is split.
func (t *printed) rows() (rows int) {
	for _, cell := range t.cells {
		rows += t.rowsFor(cell.count)
	}
	return rows
}

// weights shares a number of lives among rows, as evenly as whole numbers allow.
func (t *printed) weights(lives int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for rows := t.rowsFor(lives); rows > 0 && yield(int32(lives/rows)); rows-- {
			lives -= lives / rows
		}
	}
}

// A splitter moves some of a row's lives to a new row like it, which it returns.
type splitter func(p *person, lives int32) *person

func (p *person) part(lives int32) *person {
	part := *p
	part.lives, p.lives = lives, p.lives-lives
	return &part
}

// split is the splitter of this year's members.
func (d *draw) split(p *person, lives int32) *person {
	part := p.part(lives)
	d.now, d.blocks[p.block].people = append(d.now, part), append(d.blocks[p.block].people, part)
	return part
}

// splitLastYear also splits this year's rows for the same members and their survivors.
func (y *past) splitLastYear(blocks []block, was *person, lives int32) *person {
	whole, part := was.lives, was.part(lives)
	y.last, blocks[was.status()].people = append(y.last, part), append(blocks[was.status()].people, part)
	y.modelOf[part] = y.modelOf[was]
	switch {
	case was.same == nil:
	case was.same.status() != census.Left:
		part.same = y.split(was.same, lives)
	default:
		part.same = was.same.part(lives)
		y.left = append(y.left, part.same)
		for _, p := range y.now {
			if p.survivorOf == was.same && p.lives == whole {
				y.split(p, lives).survivorOf = part.same
			}
		}
	}
	return part
}

// mostOfARow is the lives that one row should give to a count.
func mostOfARow(wanted int) int32 {
	return int32((wanted + fewestRowsInCount - 1) / fewestRowsInCount)
}

// takeLives sorts weighted candidates, takes the wanted lives from the first, and returns how many gave
// some. It spreads a small count over several rows, unless that would reach a less suitable one.
func takeLives(candidates []candidate, wanted int) (chosen int) {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.key, a.key) })
	most, suitable := mostOfARow(wanted), 0
	for _, c := range candidates {
		if c.drawback == candidates[0].drawback {
			suitable += int(min(c.lives, most))
		}
	}
	if suitable < wanted {
		most = mostLivesPerRow
	}
	for ; wanted > 0; chosen++ {
		c := &candidates[chosen]
		c.taken = min(c.lives, most, int32(wanted))
		wanted -= int(c.taken)
	}
	return chosen
}

// splitOddDollars makes every amount whole dollars. Where a row's total does not divide among its lives,
// one of them takes the odd dollars, on a row of its own.
func (t *printed) splitOddDollars(people []*person, split splitter) {
	if !t.weighted() {
		return
	}
	money := func(p *person) []*float64 {
		all := []*float64{&p.excess}
		for which := range p.amounts {
			all = append(all, &p.amounts[which])
		}
		return all
	}
	for _, p := range people {
		var odd [1 + amountCount]float64
		for i, amount := range money(p) {
			total := math.Round(*amount * p.weight())
			*amount = math.Floor(total / p.weight())
			odd[i] = total - float64(*amount*p.weight())
		}
		if slices.Max(odd[:]) > 0 {
			for i, amount := range money(split(p, 1)) {
				*amount += odd[i]
			}
		}
	}
}
