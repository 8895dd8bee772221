package table

import (
	"strconv"
	"strings"
	"time"
)

// readPlainCells is the quick path for cells as Excel, LibreOffice and report writers spell them:
//
//	<c r="B7" s="3" t="s"><v>12</v></c>
//
// It stops before anything else, which is left to readCell.
func (b *workbook) readPlainCells(tags *tagReader, cells []Cell) []Cell {
	for {
		column, cell, rest, ok := b.plainCell(tags.unread)
		if !ok || column <= len(cells) || column > mostColumns {
			return cells
		}
		cells, tags.unread = placeCell(cells, column, cell), rest
	}
}

func (b *workbook) plainCell(xml string) (column int, cell Cell, rest string, ok bool) {
	if len(xml) < 6 || xml[:6] != `<c r="` {
		return 0, cell, "", false
	}
	at := 6
	for ; at < len(xml) && at < 9 && xml[at]-'A' < 26; at++ {
		column = column*26 + int(xml[at]-'A') + 1
	}
	_, rest = cutDigits(xml[at:])
	style := 0
	if len(rest) > 5 && rest[:5] == `" s="` {
		style, rest = cutDigits(rest[5:])
	}
	switch {
	case len(rest) > 5 && rest[:5] == `"><v>`:
		cell, rest, ok = b.plainNumber(rest[5:], style)
	case len(rest) > 11 && rest[:11] == `" t="s"><v>`:
		i, after := cutDigits(rest[11:])
		if ok = i < len(b.strings) && isDigit(rest[11]); ok {
			cell.Text, rest = b.strings[i], after
		}
	case len(rest) > 11 && rest[:11] == `" t="n"><v>`:
		cell, rest, ok = b.plainNumber(rest[11:], style)
	case strings.HasPrefix(rest, `"/>`):
		return column, cell, rest[3:], true
	case strings.HasPrefix(rest, `" t="inlineStr"><is><t>`):
		rest = rest[len(`" t="inlineStr"><is><t>`):]
		end := 0
		for end < len(rest) && rest[end] != '<' && rest[end] != '&' && rest[end] < 0x80 && !strings.HasPrefix(rest[end:], "_x") {
			end++
		}
		cell.Text = trim(rest[:end])
		rest, ok = strings.CutPrefix(rest[end:], "</t></is></c>")
		return column, cell, rest, ok
	}
	if !ok || len(rest) < 8 || rest[:8] != "</v></c>" {
		return 0, cell, "", false
	}
	return column, cell, rest[8:], true
}

// cutDigits takes up to nine digits off the start of text.
func cutDigits(text string) (n int, rest string) {
	at := 0
	for ; at < len(text) && at < 9 && isDigit(text[at]); at++ {
		n = n*10 + int(text[at]-'0')
	}
	return n, text[at:]
}

// plainNumber takes digits with at most a point off the start of xml, and spells them as format.cell does.
func (b *workbook) plainNumber(xml string, style int) (cell Cell, rest string, ok bool) {
	value, point, end := int64(0), 0, 0
	for ; end < len(xml) && end < mostDigits; end++ {
		if c := xml[end]; isDigit(c) {
			value = value*10 + int64(c-'0')
		} else if c == '.' && point == 0 && end > 0 {
			point = end
		} else {
			break
		}
	}
	stored, f := xml[:end], b.formatOf(style)
	switch {
	case end == 0:
		return cell, "", false
	case stored[end-1] == '.' || (stored[0] == '0' && end > 1 && point != 1):
	case f == format{} && end <= mostWholeDigits && (point == 0 || stored[end-1] != '0'):
		return Cell{Text: stored, Stored: true}, xml[end:], true
	case f == format{} && end == mostDigits && point > 0 && point < mostWholeDigits && stored[0] != '0' && value%100 != 50:
		return Cell{Text: b.spellRounded(value, point), Stored: true}, xml[end:], true
	case f.date && point == 0 && value > 60 && value < lastSerial/2:
		return Cell{Text: b.spellDay(value), ShortYear: f.shortYear}, xml[end:], true
	}
	return f.cell(stored, b.from1904), xml[end:], true
}

// spellRounded drops the binary noise from the 17 digits that Excel writes, of which some are whole.
func (b *workbook) spellRounded(value int64, whole int) string {
	var buffer [mostDigits + 1]byte
	text := strconv.AppendInt(buffer[:0], (value+50)/100, 10)
	whole += len(text) - mostWholeDigits // 99.99… gains a digit
	end := len(text)
	for end > whole && text[end-1] == '0' {
		end--
	}
	if end > whole {
		copy(buffer[whole+1:], text[whole:end])
		buffer[whole], end = '.', end+1
	}
	return b.keep(buffer[:end])
}

func (b *workbook) spellDay(serial int64) string {
	const serialOf1970, later1904 = 25569, 1462
	if b.from1904 {
		serial += later1904
	}
	year, month, day := time.Unix((serial-serialOf1970)*24*60*60, 0).UTC().Date()
	digit := func(n int) byte { return '0' + byte(n%10) }
	return b.keep([]byte{digit(year / 1000), digit(year / 100), digit(year / 10), digit(year), '-',
		digit(int(month) / 10), digit(int(month)), '-', digit(day / 10), digit(day)})
}

func (b *workbook) keep(text []byte) string {
	if b.spelled.Cap()-b.spelled.Len() < len(text) {
		b.spelled = strings.Builder{}
		b.spelled.Grow(4 << 10)
	}
	b.spelled.Write(text)
	return b.spelled.String()[b.spelled.Len()-len(text):]
}
