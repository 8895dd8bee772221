package plan

import (
	"testing"
	"time"
)

func TestAddDaysAgreesWithTheClock(t *testing.T) {
	for day := time.Date(1999, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() < 2002; day = day.AddDate(0, 0, 1) {
		from := dateOf(day.Year(), int(day.Month()), day.Day())
		for n := -33; n <= 33; n++ {
			if got, want := from.AddDays(n).String(), day.AddDate(0, 0, n).Format(time.DateOnly); got != want {
				t.Fatalf("%d days from %s is %s, not %s", n, from, want, got)
			}
		}
	}
}
