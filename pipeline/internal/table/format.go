package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
)

// format is what a cell's number format says about its meaning.
type format struct {
	date, shortYear, percent bool
	zeros                    int // the width of a format such as 000000, which keeps an id's zeros
}

func (b *workbook) readFormats(part string) error {
	var styles struct {
		Custom []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Cells []struct {
			ID int `xml:"numFmtId,attr"`
		} `xml:"cellXfs>xf"`
	}
	if err := decodePart(b, part, &styles); err != nil {
		return err
	}
	custom := map[int]format{}
	for _, f := range styles.Custom {
		custom[f.ID] = customFormat(f.Code)
	}
	for _, cell := range styles.Cells {
		f, ok := custom[cell.ID]
		if !ok {
			f = builtInFormat(cell.ID)
		}
		b.formats = append(b.formats, f)
	}
	return nil
}

// builtInFormat follows the numbering of ECMA-376, part 1, 18.8.30.
func builtInFormat(id int) format {
	short := id == 14 || id == 15 || id == 17 || id == 22
	return format{
		date:      short || id == 16 || (id >= 27 && id <= 31) || (id >= 50 && id <= 58),
		shortYear: short,
		percent:   id == 9 || id == 10,
	}
}

// formatLiteral matches the parts of a format that only decorate: quotes, colours and padding.
var formatLiteral = regexp.MustCompile(`"[^"]*"|\[[^]]*]|[\\_*].`)

func customFormat(code string) format {
	if len(code) > 1 && len(code) <= mostWholeDigits && strings.Trim(code, "0") == "" {
		return format{zeros: len(code)}
	}
	// A format such as 0.0"%" prints the sign without scaling, and 7 under it means 7%. It is left
	// as 7, which a rate refuses.
	code = strings.ToLower(formatLiteral.ReplaceAllString(code, ""))
	return format{
		date:      strings.ContainsAny(code, "yd") && !strings.ContainsAny(code, "#?"),
		shortYear: strings.Contains(code, "y") && !strings.Contains(code, "yyy"),
		percent:   strings.Contains(code, "%"),
	}
}

// lastSerial is December 31, 9999.
const lastSerial = 2958465

// cell spells a stored number as the readers of numbers and dates expect it.
func (f format) cell(stored string, from1904 bool) Cell {
	if _, _, plain := parsePlain(stored); plain && f == (format{}) {
		return Cell{Text: stored, Stored: true}
	}
	value, err := strconv.ParseFloat(stored, 64)
	switch size := math.Abs(value); {
	case err != nil || math.IsNaN(value):
		return Cell{Text: strings.ToValidUTF8(stored, "\ufffd")}
	case f.date && value >= 1 && value < lastSerial+1:
		// A time within a millisecond of midnight is the noise of a sum.
		return Cell{Text: fromSerial(int(value+1e-8), from1904).String(), ShortYear: f.shortYear}
	case size >= 1e15:
		return Cell{Text: strconv.FormatFloat(value, 'E', 5, 64), Stored: true}
	case size < 1e-20:
		value = 0
	}
	// A spreadsheet keeps 15 digits; the rest of 0.07000000000000001 is binary noise.
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', mostWholeDigits-1, 64), 64)
	if f.percent {
		return Cell{Text: decimal.NewFromFloat(value).Shift(2).String() + "%", Stored: true}
	}
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if allDigits(text) && len(text) < f.zeros {
		text = strings.Repeat("0", f.zeros-len(text)) + text
	}
	return Cell{Text: text, Stored: true}
}
