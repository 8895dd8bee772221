package table

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/shopspring/decimal"
)

// Number is an exact decimal that needs no allocation: digits times ten to the power of -scale.
type Number struct {
	digits  int64
	scale   int
	Percent bool // it was written with a percent sign, which the value allows for
}

const (
	mostWholeDigits = 15 // what a spreadsheet can hold
	mostDigits      = 18 // further decimals are dropped
	mostNumberBytes = 64
)

// The errors complete a sentence that starts with the cell.
var (
	errNotNumber   = errors.New("is not a number")
	errExponent    = errors.New("is in scientific notation, which loses digits")
	errSpreadsheet = errors.New("is a spreadsheet's error, not a value")
	errNoResult    = errors.New("is a formula that was saved without its result, or with a dummy zero")
	errTooLarge    = errors.New("has more than 15 digits before the decimal mark")
)

func spreadsheetError(text string) error {
	if text == notCalculated {
		return errNoResult
	}
	return errSpreadsheet
}

// Decimal is the exact value.
func (n Number) Decimal() decimal.Decimal { return decimal.New(n.digits, int32(-n.scale)) }

// Float is the nearest float64.
func (n Number) Float() float64 { return float64(n.digits) / math.Pow10(n.scale) }

// Shift divides by ten to the given power, for a column whose decimal point is implied.
func (n Number) Shift(places int) Number {
	n.scale += places
	return n
}

// Cents is the value in hundredths, rounded half away from zero.
func (n Number) Cents() int64 {
	digits := n.digits
	for scale := n.scale; scale < 2; scale++ {
		digits *= 10
	}
	for scale := n.scale; scale > 3; scale-- {
		digits /= 10
	}
	if n.scale > 2 {
		digits = digits/10 + digits%10/5
	}
	return digits
}

// ParseNumber reads one number on its own, with a point as its decimal mark.
func ParseNumber(text string) (value decimal.Decimal, percent bool, err error) {
	column := Numbers{Declared: '.'}
	n, err := column.Parse(Cell{Text: trim(text)}, 0)
	if err != nil {
		return decimal.Zero, false, errors.New(Quote(text) + " " + err.Error())
	}
	return n.Decimal(), n.Percent, nil
}

// parsePlain is the quick path for digits with at most a point. It leaves 1.234 to parseNumber.
func parsePlain(text string) (n Number, hasPoint, ok bool) {
	if text == "" || len(text) > mostWholeDigits {
		return n, false, false
	}
	point := -1
	for i := range len(text) {
		switch b := text[i]; {
		case isDigit(b):
			n.digits = n.digits*10 + int64(b-'0')
		case b == '.' && point < 0 && i > 0:
			point, n.scale = i, len(text)-i-1
		default:
			return n, false, false
		}
	}
	return n, n.scale > 0, n.scale != 3 || point > 3
}

// spelling is what one cell shows of its column's decimal mark.
type spelling struct {
	mark  byte // 0 when it shows nothing
	doubt byte // the separator in 1,234 or 1.234, which reads either way
}

// parseNumber reads a cell on its own evidence, and takes mark as the decimal mark in a doubt.
func parseNumber(text string, mark byte, smallExponents bool) (Number, spelling, error) {
	if len(text) > mostNumberBytes {
		return Number{}, spelling{}, errNotNumber
	}
	if IsSpreadsheetError(text) {
		return Number{}, spelling{}, spreadsheetError(text)
	}
	body, negative, percent, ok := stripSigns(text)
	if !ok {
		return Number{}, spelling{}, errNotNumber
	}
	if body == "" {
		return Number{Percent: percent}, spelling{}, nil
	}
	places, shown := 0, spelling{}
	if e := max(strings.IndexByte(body, 'e'), strings.IndexByte(body, 'E')); e > 0 {
		power, err := strconv.Atoi(body[e+1:])
		switch {
		case err != nil:
			return Number{}, shown, errNotNumber
		case !smallExponents || power > 0 || power < -30:
			return Number{}, shown, errExponent
		}
		body, places, mark = strings.Replace(body[:e], ",", ".", 1), -power, '.'
	}
	shown = spellingOf(body)
	n, err := readDigits(body, cmp.Or(shown.mark, mark))
	if places > 0 {
		shown = spelling{}
	}
	if percent {
		places += 2
	}
	if negative {
		n.digits = -n.digits
	}
	n.Percent = percent
	return n.Shift(places), shown, err
}

var dollarSigns = strings.NewReplacer("US$", "$", "USD", "$")

// stripSigns removes what stands around the digits. A dash alone is nil, and leaves no body.
func stripSigns(text string) (body string, negative, percent, ok bool) {
	if body = strings.TrimPrefix(text, "$"); body != "" && isDigit(body[0]) && isDigit(body[len(body)-1]) {
		return body, false, false, true
	}
	text = dollarSigns.Replace(PlainDashes(text))
	isSign := func(r rune) bool { return strings.ContainsRune("$%()+-", r) || isPadding(r) }
	rest := strings.TrimLeftFunc(text, isSign)
	body = strings.TrimRightFunc(rest, isSign)
	before, after := text[:len(text)-len(rest)], rest[len(body):]
	count := func(sign string) int { return strings.Count(before, sign) + strings.Count(after, sign) }
	if body == "" {
		return "", false, count("%") > 0, count("-") > 0 && count("(")+count(")")+count("+") == 0
	}
	opened := strings.Count(before, "(")
	ok = opened == count("(") && opened == count(")") && opened == strings.Count(after, ")") &&
		opened+count("-")+count("+") <= 1 && count("$")+count("%") <= 1 && !strings.Contains(before, "%")
	return body, opened+count("-") > 0, count("%") > 0, ok
}

func spellingOf(body string) spelling {
	last := max(strings.LastIndexByte(body, '.'), strings.LastIndexByte(body, ','))
	if last < 0 {
		return spelling{}
	}
	separator := body[last]
	switch {
	case strings.IndexByte(body, separator) < last:
		return spelling{mark: otherMark(separator)}
	case len(body)-last == 4 && last <= 3 && allDigits(body[:last]) && body[0] != '0':
		return spelling{doubt: separator}
	}
	return spelling{mark: separator}
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

// readDigits accepts group separators only between groups of three.
func readDigits(body string, mark byte) (Number, error) {
	var n Number
	whole, fraction := body, ""
	if at := strings.IndexByte(body, mark); at >= 0 {
		whole, fraction = body[:at], body[at+1:]
	}
	significant, run, groups := 0, 0, 0
	for _, r := range whole {
		switch {
		case r < utf8.RuneSelf && isDigit(byte(r)):
			if n.digits = n.digits*10 + int64(r-'0'); n.digits > 0 {
				significant++
			}
			if run++; significant > mostWholeDigits {
				return Number{}, errTooLarge
			}
		case (r == rune(otherMark(mark)) || r == '\'' || r == '’' || isPadding(r)) && run > 0 && run <= 3 && (groups == 0 || run == 3):
			groups, run = groups+1, 0
		default:
			return Number{}, errNotNumber
		}
	}
	if (groups > 0 && run != 3) || (fraction != "" && !allDigits(fraction)) || len(whole)+len(fraction) == 0 {
		return Number{}, errNotNumber
	}
	for i := 0; i < len(fraction) && significant < mostDigits; i++ {
		if n.digits = n.digits*10 + int64(fraction[i]-'0'); n.digits > 0 {
			significant++
		}
		n.scale++
	}
	return n, nil
}
