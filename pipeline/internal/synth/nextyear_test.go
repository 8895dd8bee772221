package synth

import (
	"math"
	"testing"
)

func TestNextYearsMembersAreThisYearsAYearOn(t *testing.T) {
	tables := cityTables(t)
	now, _ := generate(t, tables, 1)
	file, err := NextYear(tables)
	if err != nil {
		t.Fatal(err)
	}
	next, moves := rowsByID(t, file), map[string]int{}
	for id, is := range next {
		was := now[id]
		if is["status"] != was["status"] {
			moves[was["status"]+">"+is["status"]]++
			continue
		}
		switch served := is.number("service") - was.number("service"); {
		case is["birth_date"] != was["birth_date"]:
			t.Errorf("%s has another birth date", id)
		case is["status"] == "active" && (math.Abs(served-1) > 0.002 || is.number("pay") <= was.number("pay")):
			t.Errorf("%s went from %v to %v", id, was, is)
		case is["status"] == "retired" && math.Abs(is.number("benefit")-1.02*was.number("benefit")) > 1.1:
			t.Errorf("the pension of %s went from %s to %s", id, was["benefit"], is["benefit"])
		}
	}
	// These are the counts of the city's movements.csv.
	for move, want := range map[string]int{">active": 21, "active>deferred": 3, "active>retired": 7, "active>left": 8, "retired>left": 3, ">beneficiary": 1} {
		if moves[move] != want {
			t.Errorf("%s: %d members, want %d", move, moves[move], want)
		}
	}
}
