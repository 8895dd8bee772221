package pdf

// US Letter, and the frame of the text on it.
const (
	shortSide = 612.0
	longSide  = 792.0
	margin    = 66.0
	textTop   = 72.0
	textFoot  = 58.0 // above a footer of one line

	measure     = shortSide - 2*margin
	wideMeasure = longSide - 2*margin
	textDepth   = longSide - textTop - textFoot

	notesGap = 14.0
	// squeeze is the share of the space between strips that a page may give up to hold more.
	squeeze = 0.4
)

type page struct {
	landscape bool
	section   *anchor // that its first line belongs to
	placed    []placement
	notes     []*strip
	used      float64
	spacing   float64 // the part of used that lies between strips
}

type placement struct {
	*strip
	at       point
	repeated bool // has been read on an earlier page
}

func (pg *page) size() (width, height float64) {
	if pg.landscape {
		return longSide, shortSide
	}
	return shortSide, longSide
}

// paginator deals strips onto pages, in their order. Only wide strips depend on which way a page
// lies, so upright matter can fill the rest of a landscape page.
type paginator struct {
	pages  []*page
	footer float64 // what the footer needs beyond one line
	queue  []queued
}

// queued is a strip that waits for its page.
type queued struct {
	*strip
	section *anchor
	opens   bool // its section
}

func (p *paginator) current() *page { return p.pages[len(p.pages)-1] }

func (p *paginator) depth(landscape bool) float64 {
	_, height := (&page{landscape: landscape}).size()
	return height - textTop - textFoot - p.footer
}

// filled is the height of a page's strips and footnotes.
func (pg *page) filled() float64 {
	if len(pg.notes) == 0 {
		return pg.used
	}
	return pg.used + notesGap + heightOf(pg.notes)
}

// tighten closes up the strips of a page that holds more than its depth.
func (pg *page) tighten(depth float64) {
	excess := pg.filled() - depth
	if excess <= 0 || pg.spacing == 0 {
		return
	}
	share, lift := min(excess/pg.spacing, squeeze), 0.0
	for i := range pg.placed[1:] {
		placed := &pg.placed[i+1]
		lift += float64(share * placed.before)
		if placed.at.y -= lift; placed.anchor != nil {
			placed.anchor.y = placed.at.y
		}
	}
}

// chapter queues a section. It starts a new page unless it may run on.
func (p *paginator) chapter(section *anchor, strips []*strip, runOn bool) {
	strips[0].newPage = !runOn
	for i, s := range strips {
		p.queue = append(p.queue, queued{s, section, i == 0})
	}
}

// deal puts all that is queued on new pages.
func (p *paginator) deal() {
	for start, breaks := 0, p.breaks(); start < len(p.queue); start = breaks[start].end {
		first, landscape := p.queue[start], breaks[start].landscape
		p.pages = append(p.pages, &page{landscape: landscape, section: first.section})
		for _, s := range p.resumed(first.strip) {
			p.place(s)
			p.current().placed[len(p.current().placed)-1].repeated = true
		}
		first.labels = append(first.labels, first.resuming...)
		for _, q := range p.queue[start:breaks[start].end] {
			p.place(q.strip)
		}
	}
	p.queue = nil
}

// resumed is what goes above a strip that opens a page, if there is room for both.
func (p *paginator) resumed(first *strip) []*strip {
	if heightOf(first.resume)+first.height < p.depth(first.wide) {
		return first.resume
	}
	return nil
}

func (p *paginator) place(s *strip) {
	pg := p.current()
	if len(pg.placed) > 0 {
		pg.used, pg.spacing = pg.used+s.before, pg.spacing+s.before
	}
	if s.anchor != nil {
		s.anchor.page, s.anchor.y = len(p.pages), textTop+pg.used
	}
	pg.placed = append(pg.placed, placement{strip: s, at: point{margin, textTop + pg.used}})
	pg.notes = append(pg.notes, s.notes...)
	pg.used += s.height
}
