package synth

import (
	"bytes"
	"encoding/csv"
	"math"
	"strings"
	"testing"
	"testing/fstest"
)

// byID gives a census's rows by member.
func byID(t *testing.T, file File) map[string]row {
	t.Helper()
	cells, err := csv.NewReader(bytes.NewReader(file.Content)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	rows := map[string]row{}
	for _, line := range cells[1:] {
		r := row{}
		for i, column := range cells[0] {
			r[column] = line[i]
		}
		if rows[r["id"]] != nil {
			t.Fatalf("%s has %s twice", file.Name, r["id"])
		}
		rows[r["id"]] = r
	}
	return rows
}

func livingTables(t *testing.T, oldAndNew ...string) fstest.MapFS {
	t.Helper()
	tables := tablesOf(t, "starter")
	for i := 0; i < len(oldAndNew); i += 2 {
		found := false
		for _, file := range tables {
			found = found || bytes.Contains(file.Data, []byte(oldAndNew[i]))
			file.Data = bytes.Replace(file.Data, []byte(oldAndNew[i]), []byte(oldAndNew[i+1]), 1)
		}
		if !found {
			t.Fatalf("the tables have no %s", oldAndNew[i])
		}
	}
	return tables
}

func TestEveryMemberIsFollowedFromYearToYear(t *testing.T) {
	tables := livingTables(t)
	years, err := Years(tables)
	if err != nil {
		t.Fatal(err)
	}
	for i, year := range years[1:] {
		before, after := byID(t, years[i].Census), byID(t, year.Census)
		for id, was := range before {
			if now := after[id]; (was["status"] == "left") != (now == nil) || now != nil && now["birth_date"] != was["birth_date"] {
				t.Errorf("%s: %v became %v", year.Census.Name, was, now)
			}
		}
		for id, now := range after {
			hired, widowed := now["status"] == "active" && now.number("service") < 1, after[now["survivor_of"]]["exit_reason"] == "died"
			if before[id] == nil && !hired && !widowed || now["status"] == "left" && now["exit_reason"] == "" {
				t.Errorf("%s: nothing explains %v", year.Census.Name, now)
			}
		}
	}
	files, err := Generate(tables, 1)
	next, nextErr := NextYear(tables)
	if err != nil || nextErr != nil || len(files) != 6 || !bytes.Equal(files[0].Content, years[len(years)-2].Census.Content) ||
		!bytes.Equal(next.Content, years[len(years)-1].Census.Content) {
		t.Errorf("the censuses that are written are not those years' (%v, %v)", err, nextErr)
	}
}

func TestMembersLeaveAtTheStatedRateAndRetireOnTheFormula(t *testing.T) {
	const memberships = 10
	files, err := Generate(livingTables(t), memberships)
	if err != nil {
		t.Fatal(err)
	}
	var exposed, left, pensions float64
	for i := 1; i+3 < len(files); i++ {
		after, before, earlier, earliest := byID(t, files[i-1]), byID(t, files[i]), byID(t, files[i+1]), byID(t, files[i+2])
		oldest := byID(t, files[i+3])
		for id, was := range before {
			now := after[id]
			if was["status"] == "active" && was.number("service") < 1 {
				if exposed++; now["status"] == "left" {
					left++
				}
			}
			// These are over 60, so the first tier's pension is not reduced. It has had one increase.
			if was["status"] == "active" && was["tier"] == "1" && was["birth_date"] < "1963" && now["status"] == "retired" && now["form"] == "life" {
				part := now.number("service") - was.number("service")
				average := (part*was.number("pay") + earlier[id].number("pay") + earliest[id].number("pay") + (1-part)*oldest[id].number("pay")) / 3
				if pensions++; math.Abs(now.number("benefit")-0.022*now.number("service")*average*1.02) > 5 {
					t.Errorf("%v retired as %v", was, now)
				}
			}
		}
	}
	const rate = 0.22
	if spread := math.Sqrt(exposed * rate * (1 - rate)); math.Abs(left-rate*exposed) > 3*spread || exposed < 400 || pensions < 20 {
		t.Errorf("%.0f of %.0f left in their first year, and %.0f pensions were checked", left, exposed, pensions)
	}
}

func TestExperienceThatCannotBeFollowedIsRefused(t *testing.T) {
	for _, c := range [][3]string{
		{"through = 2026", "through = 2016", "through is out of range"},
		{"censuses = 6", "censuses = 12", "censuses is out of range"},
		{`["2.25%",`, `["2%", "2.25%",`, "general_raises does not fit"},
		{`married = "80%"`, `married = "180%"`, "a share or a yearly rate"},
		{"at = [55, 59, 62]", "at = [55, 59]", "do not make a table"},
		{"tier.2 = { accrual", "tier.3 = { accrual", "not those of [tier]"},
		{"average_years = 3", "average_years = 30", "terms of this tier"},
		{"members = [", "lives_per_row = 5\nmembers = [", "only a plain yearly census"},
		{"active,21-24", "non_contributing,21-24", "non-contributing"},
	} {
		if _, err := Generate(livingTables(t, c[0], c[1]), 1); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: got %v, want %s", c[1], err, c[2])
		}
	}
}
