package table

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/plan"
)

// Errors from Dates.Parse complete a sentence that starts with the cell.
var (
	// ErrNoSuchDay is for a cell that is written like a date, such as February 30.
	ErrNoSuchDay = errors.New("is not a day of the calendar")
	errNotDate   = errors.New("is not a date")
)

// written is a date as its cell gives it, before the column's conventions are applied.
type written struct {
	parts     [3]int // year, month and day, unless unordered
	unordered bool   // the parts stand as in the cell, such as 03/04/1955
	shortYear bool
	precision Precision
	serial    int // a spreadsheet's count of days; a lone year could be one too
	absent    bool
}

// Precision is how much of a date a cell gives.
type Precision uint8

// The precisions.
const (
	ToTheDay Precision = iota
	ToTheMonth
	ToTheYear
)

const (
	earliestYear  = 1850
	latestYear    = 2200
	mostDateBytes = 64
)

func isYear(n int) bool { return n >= earliestYear && n <= latestYear }

// parseISO is the quick path for 1955-03-03.
func parseISO(t string) (plan.Date, bool) {
	if len(t) != 10 || t[4] != '-' || t[7] != '-' {
		return 0, false
	}
	a, b, c, d, e, f, g, h := t[0]-'0', t[1]-'0', t[2]-'0', t[3]-'0', t[5]-'0', t[6]-'0', t[8]-'0', t[9]-'0'
	year := int(a)*1000 + int(b)*100 + int(c)*10 + int(d)
	if max(a, b, c, d, e, f, g, h) > 9 || year < 1900 || year > latestYear {
		return 0, false
	}
	return plan.NewDate(year, int(e)*10+int(f), int(g)*10+int(h))
}

// splitSlashes is the quick path for 3/3/1955.
func splitSlashes(text string) (parts [3]datePart, ok bool) {
	at := 0
	for i := range len(text) {
		switch part := &parts[at]; {
		case isDigit(text[i]) && part.digits < 4:
			part.value, part.digits = part.value*10+int(text[i]-'0'), part.digits+1
		case text[i] == '/' && at < 2 && (part.digits == 1 || part.digits == 2):
			at++
		default:
			return parts, false
		}
	}
	return parts, parts[2].digits == 2 || parts[2].digits == 4
}

func parseDate(text string) (written, error) {
	if len(text) > mostDateBytes {
		return written{}, errNotDate
	}
	if parts, ok := splitSlashes(text); ok && parts[2].value > 0 {
		return withNumberedMonth(parts[:])
	}
	if text == notCalculated {
		return written{}, errNoResult
	}
	if text = PlainDashes(text); strings.Trim(text, "0-/.: ") == "" {
		return written{absent: true}, nil
	}
	text = withoutTime(text)
	if allDigits(text) {
		return parseDigits(text)
	}
	// A serial's fraction is the time of day; 1970.09 is a month.
	if at := strings.IndexAny(text, ".,"); at > 0 && allDigits(text[:at]) && allDigits(text[at+1:]) &&
		(at >= 5 || strings.Trim(text[at+1:], "0") == "") {
		return parseDigits(text[:at])
	}
	numbers, count, month, ok := splitDate(text)
	switch {
	case !ok:
		return written{}, errNotDate
	case month > 0:
		return withNamedMonth(numbers[:count], month)
	}
	return withNumberedMonth(numbers[:count])
}

// withoutTime drops a time of day and all after it. The day stands as written, in any zone.
func withoutTime(text string) string {
	colon := strings.IndexByte(text, ':')
	if colon < 0 {
		return text
	}
	start := colon
	for start > 0 && isDigit(text[start-1]) {
		start--
	}
	if colon-start > 2 || (start > 0 && !strings.ContainsRune(" Tt_-", rune(text[start-1]))) {
		return text[:colon] // as SAS writes it: 03MAR1955:00:00:00
	}
	return strings.TrimSuffix(trim(text[:max(start-1, 0)]), " at")
}

func parseDigits(text string) (written, error) {
	if len(text) == len("19550303000000") {
		text = text[:8]
	}
	n, err := strconv.Atoi(text)
	switch {
	case err != nil || len(text) > 8:
		return written{}, errNotDate
	case n == 99999999:
		return written{absent: true}, nil
	case len(text) == 4 && isYear(n):
		return written{parts: [3]int{n}, precision: ToTheYear, serial: n}, nil
	case len(text) >= 3 && len(text) <= 5 && text[0] != '0':
		return written{serial: n}, nil
	case len(text) == 8 && (isYear(n/10000) || n/10000 == 9999) && n/100%100 <= 12:
		return written{parts: [3]int{n / 10000, n / 100 % 100, n % 100}}, nil
	case len(text) >= 7 && isYear(n%10000):
		return written{parts: [3]int{n / 1000000, n / 10000 % 100, n % 10000}, unordered: true}, nil
	case len(text) == 8:
		return written{}, ErrNoSuchDay
	}
	return written{}, errNotDate
}

type datePart struct{ value, digits int }

var (
	monthNames = strings.Fields("january february march april may june july august september october november december")
	dateFiller = strings.Fields("monday tuesday wednesday thursday friday saturday sunday")
)

// splitDate finds a date's numbers and its month's name, and passes over weekdays and "3rd of".
func splitDate(text string) (numbers [3]datePart, count, month int, ok bool) {
	for i := 0; i < len(text); {
		start := i
		switch {
		case isDigit(text[i]):
			value := 0
			for ; i < len(text) && isDigit(text[i]); i++ {
				value = value*10 + int(text[i]-'0')
			}
			if count == len(numbers) || i-start == 3 || i-start > 4 {
				return numbers, 0, 0, false
			}
			numbers[count] = datePart{value, i - start}
			count++
		case isLetter(text[i]):
			for i < len(text) && isLetter(text[i]) {
				i++
			}
			word := text[start:i]
			if named := abbreviates(word, monthNames); named > 0 && month == 0 {
				month = named
			} else if abbreviates(word, dateFiller) == 0 && !isOrdinal(word) {
				return numbers, 0, 0, false
			}
		case strings.IndexByte("-/., '", text[i]) >= 0:
			i++
		case strings.HasPrefix(text[i:], "\u00a0"):
			i += len("\u00a0")
		default:
			return numbers, 0, 0, false
		}
	}
	return numbers, count, month, true
}

func isLetter(b byte) bool { return (b|0x20)-'a' < 26 }

func isOrdinal(word string) bool {
	return len(word) == 2 && slices.Contains([]string{"st", "nd", "rd", "th", "of"}, strings.ToLower(word))
}

// abbreviates returns the number, from 1, of the name that word starts, or 0.
func abbreviates(word string, names []string) int {
	for i, name := range names {
		if len(word) >= 3 && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)]) {
			return i + 1
		}
	}
	return 0
}

func withNamedMonth(numbers []datePart, month int) (written, error) {
	switch {
	// Excel shows 1970-09 as Sep-70, but Sep-12 could be a day.
	case len(numbers) == 1 && numbers[0].value > 31:
		return written{parts: [3]int{numbers[0].value, month}, shortYear: numbers[0].digits == 2, precision: ToTheMonth}, nil
	case len(numbers) != 2:
		return written{}, errNotDate
	}
	day, year := numbers[0], numbers[1]
	if day.digits == 4 {
		day, year = year, day
	}
	if year.digits == 1 {
		return written{}, errNotDate
	}
	return written{parts: [3]int{year.value, month, day.value}, shortYear: year.digits == 2}, nil
}

func withNumberedMonth(n []datePart) (written, error) {
	switch {
	case len(n) == 2 && n[0].digits == 4:
		return written{parts: [3]int{n[0].value, n[1].value}, precision: ToTheMonth}, nil
	case len(n) == 2 && n[1].digits == 4:
		return written{parts: [3]int{n[1].value, n[0].value}, precision: ToTheMonth}, nil
	case len(n) != 3 || n[1].digits == 4 || (n[0].digits != 4 && n[2].digits == 1):
		return written{}, errNotDate
	}
	w := written{parts: [3]int{n[0].value, n[1].value, n[2].value}, unordered: n[0].digits != 4}
	w.shortYear = w.unordered && n[2].digits == 2
	// These are how Excel shows a zero, and how databases write "no date".
	switch w.parts {
	case [3]int{1, 0, 1900}, [3]int{0, 1, 1900}, [3]int{1900, 1, 0}, [3]int{1899, 12, 30}, [3]int{12, 30, 1899},
		[3]int{30, 12, 1899}, [3]int{1753, 1, 1}, [3]int{1, 1, 1753}:
		w.absent = true
	case [3]int{1, 1, 1}:
		w.absent = n[0].digits == 4 || n[2].digits == 4
	}
	w.absent = w.absent || w.parts[0] == 9999 || w.parts[2] == 9999
	return w, nil
}

// fromSerial allows for the February 29, 1900 that spreadsheets count and the calendar lacks.
func fromSerial(serial int, from1904 bool) plan.Date {
	const epoch1900, epoch1904 plan.Date = 18991230, 19040101
	switch {
	case from1904:
		return epoch1904.AddDays(serial)
	case serial > 0 && serial <= 60:
		return epoch1900.AddDays(serial + 1)
	}
	return epoch1900.AddDays(serial)
}
