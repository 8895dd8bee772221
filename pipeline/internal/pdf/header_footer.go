package pdf

import (
	"strconv"

	"github.com/annuary/annuary/pipeline/internal/palette"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

const (
	furnitureLeading = 9.5
	noticeLines      = 4
	folioWidth       = 40.0
)

var furnitureStyle = style{size: 7.5, colour: palette.Muted}

// footerHeight is the room that the notice takes from every page.
func (t *typesetter) footerHeight() float64 {
	return float64(float64(len(t.notice())) * furnitureLeading)
}

func (t *typesetter) notice() []line {
	return t.abridged(t.doc.Notice, furnitureStyle, measure-folioWidth, noticeLines)
}

// furnish adds a page's running head, footnotes and footer.
func (t *typesetter) furnish(pg *page, number int) {
	width, height := pg.size()
	right, foot := width-margin, height-textFoot-t.footerHeight()

	// Without a cover, the first page's head and foot are all that says whose document it is, or that it is a draft.
	once := func(lines ...line) []line {
		if number > 1 {
			return lines
		}
		return t.opening.add(paragraphRole).reads(lines...)
	}

	head := &strip{artifact: runningHead}
	section := t.abridged(typography.Joined(" · ", pg.section.label, pg.section.title), furnitureStyle, (right-margin)*0.5, 2)
	title := t.abridged(t.doc.Title, furnitureStyle, right-margin-widest(section)-24, 2)
	const headRule = textTop - 20
	head.putLines(once(title...), margin, headRule-3-float64(float64(len(title))*furnitureLeading), furnitureLeading, flushLeft)
	head.putLines(section, right, headRule-3-float64(float64(len(section))*furnitureLeading), furnitureLeading, flushRight)
	head.rule(margin, right, headRule, 0.5, palette.Hairline)
	pg.placed = append([]placement{{strip: head}}, pg.placed...)

	footer := &strip{artifact: runningFoot}
	if y := foot - heightOf(pg.notes); len(pg.notes) > 0 {
		footer.rule(margin, margin+90, y-3, 0.5, palette.Muted)
		for _, note := range pg.notes {
			pg.placed = append(pg.placed, placement{strip: note, at: point{margin, y + note.before}})
			y += note.before + note.height
		}
	}
	y, imprintWidth := foot+16, right-margin-folioWidth
	footer.put(t.single(strconv.Itoa(number), style{face: bold, size: 8.5, colour: t.accent}), right, y+baseline(furnitureLeading), flushRight)
	if t.doc.Draft {
		draft := t.single("DRAFT", style{face: bold, size: 8.5, colour: palette.DraftRed})
		footer.put(once(draft)[0], right-folioWidth, y+baseline(furnitureLeading), flushRight)
		imprintWidth -= draft.width + 12
	}
	imprint := t.abridged(typography.Joined(" · ", t.doc.Firm.Name, t.doc.Subtitle), furnitureStyle, imprintWidth, 1)
	footer.putLines(once(imprint...), margin, y, furnitureLeading, flushLeft)
	footer.putLines(once(t.notice()...), margin, y+furnitureLeading+0.5, furnitureLeading, flushLeft)
	pg.placed = append(pg.placed, placement{strip: footer})
}
