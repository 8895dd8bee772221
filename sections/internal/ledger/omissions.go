package ledger

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
)

// omission is the earlier years that an exhibit leaves out for want of the same inputs.
type omission struct {
	exhibit string
	lacking []figure.ID
	years   []int // newest first
}

// LeaveOut tells the user that the report lacks something, and what would bring it in.
func (e *Entity) LeaveOut(what, wanting string) {
	e.Book.Omit(fmt.Sprintf("%s, for want of %s.", what, wanting))
}

// Shows reports whether a valuation has every figure that an exhibit needs. One that has some of
// them was probably meant to be shown, so the user is told what it lacks.
func (v *Valuation) Shows(exhibit string, needs ...figure.ID) bool {
	if len(v.Present(needs...)) == 0 {
		return false
	}
	return v.Completes(exhibit, needs...)
}

// Completes is Shows for a valuation that is known to belong in the exhibit.
func (v *Valuation) Completes(exhibit string, needs ...figure.ID) bool {
	e, lacking := v.Entity, slices.DeleteFunc(slices.Clone(needs), func(id figure.ID) bool { return v.Has(id) })
	switch {
	case len(lacking) == 0:
		return true
	case v.YearsAgo == 0:
		e.LeaveOut(exhibit, whereWanted(v, lacking))
		return false
	case v.YearsAgo%e.Period() != 0 && !v.Has("liability.total"): // the year had no valuation
		return false
	}
	i := slices.IndexFunc(e.omissions, func(o omission) bool { return o.exhibit == exhibit && slices.Equal(o.lacking, lacking) })
	if i < 0 {
		i, e.omissions = len(e.omissions), append(e.omissions, omission{exhibit: exhibit, lacking: lacking})
	}
	e.omissions[i].years = append(e.omissions[i].years, v.Year)
	return false
}

// whereWanted names this year's figures, or an earlier year's as the history would hold them.
func whereWanted(v *Valuation, ids []figure.ID) string {
	yearsAgo, _ := figure.SplitYear(ids[0])
	if yearsAgo == 0 {
		return english.Series(ids, "and")
	}
	for i, id := range ids {
		_, ids[i] = figure.SplitYear(id)
	}
	return fmt.Sprintf("%s in history/ for %d", english.Series(ids, "and"), v.Year-yearsAgo)
}

func (e *Entity) reportOmittedYears() {
	for _, o := range e.omissions {
		// An exhibit may label the row by its fiscal year, so say which column of the history is meant.
		years, columns := InRuns(o.years), "column for the valuation"
		if len(o.years) > 1 {
			columns = "columns for the valuations"
		}
		e.LeaveOut(o.exhibit+" for "+years, fmt.Sprintf("%s in history/, in the %s of %s", english.Series(o.lacking, "and"), columns, years))
	}
	e.omissions = nil
}

// InRuns prints years as 2015 to 2019 and 2021.
func InRuns(years []int) string {
	slices.Sort(years)
	var runs []string
	for first := 0; first < len(years); {
		last := first
		for last+1 < len(years) && years[last+1] == years[last]+1 {
			last++
		}
		if runs = append(runs, strconv.Itoa(years[first])); last > first {
			runs[len(runs)-1] += " to " + strconv.Itoa(years[last])
		}
		first = last + 1
	}
	return english.Series(runs, "and")
}
