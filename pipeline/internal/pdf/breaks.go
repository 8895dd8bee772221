package pdf

import "math"

// Page breaks are chosen together, as those with the least demerits in all, so that an early page can
// give up a few lines to save a later one. Nothing is stretched, and nothing changes its order.
const (
	// wellFilled is a little over the 70% that is promised, because a strip's ink ends above its foot.
	wellFilled = 0.72

	perPage    = 12.0
	shortPage  = 110.0 // one that is not well filled, and more as it nears empty
	gapAtFoot  = 120.0 // times the square of the share that is empty
	needless   = 1200  // the same, where the text stops although more of it would fit
	tightened  = 8.0   // with all the squeeze
	runningOn  = 10.0  // a section that starts within a page
	lateStart  = 100.0 // times the share of the page by which it starts below lateShare
	lateShare  = 0.6
	turnedText = 20.0 // a landscape page's depth of upright matter

	dividing   = 70.0 // what would rather share a page
	breakingUp = 1e4  // what is firmly bound
)

// pageEnd is the best way to end the page that a strip opens.
type pageEnd struct {
	end       int // the strip that opens the next page
	landscape bool
	demerits  float64 // of this page and all later ones
}

// trial is a page as strips are tried on it.
type trial struct {
	used, spacing, notes float64
	upright              float64 // the part of used that does not need a landscape page
	landscape            bool
	begun                bool
}

func (t *trial) add(s *strip) {
	height := s.height
	if t.begun {
		height, t.spacing = height+s.before, t.spacing+s.before
	}
	if len(s.notes) > 0 {
		t.notes = max(t.notes, notesGap) + heightOf(s.notes)
	}
	if !s.wide {
		t.upright += height
	}
	t.used, t.landscape, t.begun = t.used+height, t.landscape || s.wide, true
}

// breaks finds, from the last strip back, how best to end a page that each one opens.
func (p *paginator) breaks() []pageEnd {
	best := make([]pageEnd, len(p.queue)+1)
	for start := len(p.queue) - 1; start >= 0; start-- {
		var pg trial
		for _, s := range p.resumed(p.queue[start].strip) {
			pg.add(s)
		}
		best[start].demerits = math.Inf(1)
		starts := 0.0 // the demerits of the sections that start within the page
		for end := start + 1; end <= len(p.queue); end++ {
			last := p.queue[end-1]
			if last.opens && end-1 > start {
				starts += runningOn + lateStart*max(0, pg.used/p.depth(pg.landscape)-lateShare)
			}
			pg.add(last.strip)
			if end-1 > start && (last.newPage || pg.used+pg.notes-squeeze*pg.spacing > p.depth(pg.landscape)) {
				break
			}
			if demerits := starts + p.demerits(pg, end) + best[end].demerits; demerits <= best[start].demerits {
				best[start] = pageEnd{end, pg.landscape, demerits}
			}
		}
	}
	return best
}

// demerits judges a page that ends before the given strip.
func (p *paginator) demerits(pg trial, end int) float64 {
	depth := p.depth(pg.landscape)
	room := depth - pg.used - pg.notes
	empty, total := max(room/depth, 0), perPage
	if room < 0 && pg.spacing > 0 {
		total += tightened * -room / (squeeze * pg.spacing)
	}
	if pg.landscape {
		total += turnedText * pg.upright / depth
	}
	lack := max(0, 1-(1-empty)/wellFilled)
	if lack > 0 {
		total += shortPage * (1 + lack*lack/2)
	}
	if end == len(p.queue) || p.queue[end].newPage {
		return total
	}
	if !p.queue[end].opens {
		total += shortPage * lack // a section's end at least explains a short page
	}
	last, weight := p.queue[end-1], gapAtFoot
	switch last.bond {
	case firm:
		return total + breakingUp + needless*empty*empty
	case preferred:
		total += dividing + last.toll
	case free:
	}
	switch {
	case p.queue[end].opens:
		weight /= 2
	case p.goesOn(end, room):
		weight = needless
	}
	return total + weight*empty*empty
}

// goesOn reports whether a strip continues the text or table before it, and would fit in the room
// with whatever holds on to it.
func (p *paginator) goesOn(next int, room float64) bool {
	if p.queue[next].before > paragraphGap {
		return false
	}
	for _, q := range p.queue[next:] {
		if room -= q.before + q.height; room < 0 || q.bond <= p.queue[next-1].bond {
			break
		}
	}
	return room >= 0
}
