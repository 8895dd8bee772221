// Package sample draws members at random for an auditor to test against the employers' records.
package sample

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
)

// Record is one row of the census, as it was valued.
type Record struct {
	*census.Member
	Census    *census.Census
	Row       int
	Group     string
	Liability census.Cents
	// Chance is the probability that it had of being drawn.
	Chance float64

	lot uint64
}

// Stratum is the rows of one status.
type Stratum struct {
	Status     census.Status
	All, Drawn []*Record
}

// Design is how a sample is drawn.
type Design struct {
	Size     int
	Seed     int64
	Weighted bool // by liability, and not by rows
}

func (d Design) weight(r *Record) float64 {
	if d.Weighted {
		return max(r.Liability.Dollars(), 0)
	}
	return 1
}

// lot is a number that depends only on the seed and a name, so that the order of the rows, the machine and
// the version of Go do not change the sample.
func (d Design) lot(name string) uint64 {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d:%s", d.Seed, name))
	return binary.BigEndian.Uint64(sum[:])
}

// Draw divides the sample among the statuses, and draws each one's part.
func (d Design) Draw(records []*Record) []*Stratum {
	var strata []*Stratum
	for _, status := range census.Counted() {
		s := &Stratum{Status: status}
		for _, r := range records {
			if r.Status == status {
				r.lot, s.All = d.lot(r.ID), append(s.All, r)
			}
		}
		if s.All != nil {
			strata = append(strata, s)
		}
	}
	for i, size := range d.allocate(strata) {
		d.drawFrom(strata[i], size)
	}
	return strata
}

// allocate gives each status one row, and each further row to the status with the most weight for each that it has.
func (d Design) allocate(strata []*Stratum) []int {
	sizes, room, weights := make([]int, len(strata)), make([]int, len(strata)), make([]float64, len(strata))
	for i, s := range strata {
		for _, r := range s.All {
			if w := d.weight(r); w > 0 {
				room[i], weights[i] = room[i]+1, weights[i]+w
			}
		}
	}
	for range d.Size {
		best := -1
		for i := range strata {
			if sizes[i] == room[i] {
				continue
			}
			if best < 0 || cmp.Or(cmp.Compare(min(sizes[best], 1), min(sizes[i], 1)),
				cmp.Compare(weights[i]/(float64(sizes[i])+0.5), weights[best]/(float64(sizes[best])+0.5))) > 0 {
				best = i
			}
		}
		if best < 0 {
			break
		}
		sizes[best]++
	}
	return sizes
}

// drawFrom is systematic sampling from a shuffled list, in proportion to weight. A row that is heavier
// than the interval is certain, and is taken first.
func (d Design) drawFrom(s *Stratum, size int) {
	rest := slices.DeleteFunc(slices.Clone(s.All), func(r *Record) bool { return d.weight(r) == 0 })
	shuffled := func(a, b *Record) int {
		return cmp.Or(cmp.Compare(a.lot, b.lot), cmp.Compare(a.Liability, b.Liability))
	}
	slices.SortStableFunc(rest, func(a, b *Record) int { return cmp.Or(cmp.Compare(d.weight(b), d.weight(a)), shuffled(a, b)) })
	var total float64
	for _, r := range rest {
		total += d.weight(r)
	}
	for ; size > 0 && (size == len(rest) || d.weight(rest[0])*float64(size) >= total); size-- {
		rest[0].Chance, s.Drawn = 1, append(s.Drawn, rest[0])
		total, rest = total-d.weight(rest[0]), rest[1:]
	}
	if size > 0 {
		slices.SortStableFunc(rest, shuffled)
		interval := total / float64(size)
		start, passed, taken := float64(float64(d.lot("start "+s.Status.String())>>11)/(1<<53)), 0.0, 0
		for _, r := range rest {
			if passed += d.weight(r); taken < size && passed/interval > start+float64(taken) {
				r.Chance, s.Drawn = d.weight(r)/interval, append(s.Drawn, r)
				taken++
			}
		}
	}
	slices.SortStableFunc(s.Drawn, func(a, b *Record) int { return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line)) })
}
