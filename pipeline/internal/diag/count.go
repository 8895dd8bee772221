package diag

import (
	"strconv"
	"strings"
)

// Counted words a number of things for a message: 1 row, or 1,200 rows.
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Count prints a whole number that is not negative: 1,200.
func Count(n int) string { return Grouped(strconv.Itoa(n)) }

// Grouped puts commas between the thousands of a number that has no sign.
func Grouped(number string) string {
	end := strings.IndexByte(number, '.')
	if end < 0 {
		end = len(number)
	}
	for i := end - 3; i > 0; i -= 3 {
		number = number[:i] + "," + number[i:]
	}
	return number
}
