package pdf

import "math"

// Page breaks are chosen together, as those with the least demerits in all, so that an early page can
// give up a few lines to save a later one. Nothing is stretched, and nothing changes its order.
const (
	// wellFilled is a little over the 70% that is promised, because a strip's ink ends above its foot.
	wellFilled = 0.72

	perPage     = 12.0
	emptyPage   = 250.0  // times the square of a page's lack
	gapAtFoot   = 45.0   // times the share that is empty
	needless    = 4000.0 // times its square, where the text stops although more of it would fit
	tightened   = 8.0    // with all the squeeze
	runningOn   = 12.0   // a section that starts within a page
	barelyBegun = 400.0  // at most, where it has less than fairStart of that page
	fairStart   = 0.33
	turnedText  = 45.0  // a landscape page's depth of upright matter
	turnedStart = 150.0 // an upright section that starts on a landscape page

	scrap      = 18.0 // a few lines parted from the rest of their passage
	dividing   = 70.0 // what would rather share a page
	breakingUp = 1e4  // what is firmly bound
)

// shortPages are the demerits of a page that is not well filled. The mildest keeps most tables whole,
// and each of the others is tried only if the one before leaves more than one page in fewShort short.
var shortPages = [...]float64{55, 110, 300}

const fewShort = 13

// pageEnd is the best way to end the page that a strip opens.
type pageEnd struct {
	end       int // the strip that opens the next page
	landscape bool
	short     bool
	demerits  float64 // of this page and all later ones
}

// trial is a page as strips are tried on it.
type trial struct {
	used, spacing, notes float64
	upright              float64 // the part of used that does not need a landscape page
	opened               float64 // how far down its last section starts, or 0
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

// breaks gives the end of each page, by the strip that opens it.
func (p *paginator) breaks() []pageEnd {
	var chosen []pageEnd
	fewest := math.MaxInt
	for _, shortPage := range shortPages {
		ends, pages, short := p.bestEnds(shortPage), 0, 0
		for start := 0; start < len(p.queue); start = ends[start].end {
			if pages++; ends[start].short {
				short++
			}
		}
		if short < fewest {
			chosen, fewest = ends, short
		}
		if short <= max(1, pages/fewShort) {
			break
		}
	}
	return chosen
}

// bestEnds finds, from the last strip back, how best to end a page that each one opens.
func (p *paginator) bestEnds(shortPage float64) []pageEnd {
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
				starts += runningOn
				pg.opened = pg.used
			}
			pg.add(last.strip)
			if end-1 > start && (last.newPage || pg.used+pg.notes-float64(squeeze*pg.spacing) > p.depth(pg.landscape)) {
				break
			}
			if demerits := starts + p.demerits(pg, end, shortPage) + best[end].demerits; demerits <= best[start].demerits {
				best[start] = pageEnd{end, pg.landscape, p.lack(pg) > 0, demerits}
			}
		}
	}
	return best
}

// lack is how far a page is from well filled: 0 if it is, and 1 if it is empty.
func (p *paginator) lack(pg trial) float64 {
	return max(0, 1-(pg.used+pg.notes)/p.depth(pg.landscape)/wellFilled)
}

// demerits judges a page that ends before the given strip.
func (p *paginator) demerits(pg trial, end int, shortPage float64) float64 {
	depth := p.depth(pg.landscape)
	room := depth - pg.used - pg.notes
	empty, total := max(room/depth, 0), perPage
	if room < 0 && pg.spacing > 0 {
		total += tightened * -room / (squeeze * pg.spacing)
	}
	if pg.landscape {
		total += turnedText * pg.upright / depth
		if pg.opened > 0 && !p.queue[end-1].wide {
			total += turnedStart
		}
	}
	lack := p.lack(pg)
	if lack > 0 {
		total += shortPage + float64(emptyPage*lack*lack)
	}
	if end == len(p.queue) || p.queue[end].newPage {
		return total
	}
	last := p.queue[end-1]
	switch last.bond {
	case firm:
		return total + breakingUp + float64(needless*empty*empty)
	case preferred:
		total += dividing + last.toll
	case free:
		if p.leavesScrap(end) {
			total += scrap
		}
	}
	if p.queue[end].opens { // the end of a section explains some of a gap
		return total + float64(gapAtFoot/3*empty)
	}
	if pg.opened > 0 {
		total += float64(barelyBegun * max(0, 1-(pg.used-pg.opened)/depth/fairStart))
	}
	if p.goesOn(end, room) {
		total += float64(needless * empty * empty)
	}
	return total + float64(gapAtFoot*empty) + float64(emptyPage*lack*lack)
}

// leavesScrap reports whether a break before a strip falls within a passage of prose, close to the
// heading or exhibit at either end of it.
func (p *paginator) leavesScrap(next int) bool {
	const few = 5 * proseLeading
	above, below := 0.0, 0.0
	for i := next; i < len(p.queue) && p.queue[i].before <= paragraphGap && below < few; i++ {
		below += p.queue[i].height
	}
	for i := next; i > 0 && p.queue[i].before <= paragraphGap && above < few; i-- {
		above += p.queue[i-1].height
	}
	return below > 0 && min(above, below) < few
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
