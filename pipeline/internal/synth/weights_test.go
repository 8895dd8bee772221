package synth

import (
	"bytes"
	"maps"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
)

func stateTables(t *testing.T, changes ...string) fstest.MapFS {
	t.Helper()
	tables := tablesIn(t, os.DirFS("testdata/state"))
	for _, file := range tables {
		file.Data = []byte(strings.NewReplacer(changes...).Replace(string(file.Data)))
	}
	return tables
}

// sum totals a column, or counts lives, over the rows that have the values given in pairs.
func sum(rows map[string]row, column string, where ...string) (total float64) {
	for _, r := range rows {
		amount := r.number("weight")
		for i := 0; i < len(where); i += 2 {
			if r[where[i]] != where[i+1] {
				amount = 0
			}
		}
		if column != "" {
			amount *= r.number(column)
		}
		total += amount
	}
	return total
}

// The expected values are those of the tables, and the files are counted afresh.
func TestWeightedRowsMeetTheTablesExactly(t *testing.T) {
	for _, seed := range []string{"1", "2", "3"} {
		now, last := generate(t, stateTables(t, "seed = 1", "seed = "+seed), 1)
		for name, pair := range map[string][2]float64{
			"active members":       {sum(now, "", "status", "active"), 590_112},
			"their final pay":      {math.Round(sum(now, "final_pay", "status", "active") / 590_112), 51_234},
			"the elected":          {sum(now, "", "status", "active", "class", "elected"), 77},
			"the elected in DROP":  {sum(now, "pay", "status", "drop", "class", "elected"), 910_007},
			"deferred balances":    {sum(now, "balance", "status", "deferred"), 700_000_001},
			"accounts in DROP":     {sum(now, "drop_balance"), 2_600_000_003},
			"retirees' pensions":   {sum(now, "benefit", "status", "retired"), 3_500_225_003 + 3_520_022_017},
			"refunds of safety":    {sum(now, "", "exit_reason", "withdrew", "class", "safety"), 2003},
			"rows without a class": {sum(now, "", "class", "") + sum(last, "", "class", ""), 0},
			"last year's pay":      {sum(last, "pay", "status", "active"), 30_600_000_011},
			"last year's pensions": {sum(last, "benefit", "status", "retired"), 6_720_000_013},
			"last year's accounts": {sum(last, "drop_balance"), 2_500_000_001},
		} {
			if pair[0] != pair[1] {
				t.Errorf("seed %s, %s: got %.2f, want %.0f", seed, name, pair[0], pair[1])
			}
		}
		moves := map[string]float64{}
		for id, was := range last {
			if is := now[id]; is["weight"] != was["weight"] {
				t.Fatalf("%v became %v", was, is)
			} else if is["class"] != was["class"] {
				moves[was["class"]+" to "+is["class"]] += is.number("weight")
			} else if was["status"] == "drop" || is["status"] == "drop" {
				moves[was["status"]+" to "+is["status"]] += is.number("weight")
			}
		}
		want := map[string]float64{"regular to safety": 301, "active to drop": 7001, "drop to retired": 6007, "drop to left": 61, "drop to drop": 29_012 - 7001}
		if len(now) > 3500 || !maps.Equal(moves, want) {
			t.Errorf("seed %s: %d rows, and the moves %v", seed, len(now), moves)
		}
	}
}

func TestMembersInDROPAreWithinTheirPeriod(t *testing.T) {
	now, last := generate(t, stateTables(t), 1)
	file, err := NextYear(stateTables(t))
	if err != nil {
		t.Fatal(err)
	}
	for date, rows := range map[string]map[string]row{"2025-06-30": last, "2026-06-30": now, "2027-06-30": rowsByID(t, file)} {
		for _, r := range rows {
			within := r["hire_date"] < r["drop_entry_date"] && r["drop_entry_date"] <= date && date < r["drop_exit_date"]
			if (r["status"] == "drop") != (within && r.number("drop_balance") > 0 && r.number("pay") > 0 && r["retirement_date"] == "") {
				t.Fatalf("at %s: %v", date, r)
			}
			if r["status"] == "retired" && (r.number("service") == 0 || (r["hire_date"] >= "2011-07-01") != (r["tier"] == "2")) {
				t.Fatalf("at %s: %v", date, r)
			}
		}
	}
}

func TestCensusesTwoYearsApart(t *testing.T) {
	tables := cityTables(t)
	tables["synth.toml"].Data = append([]byte("every = 2\nlives_per_row = 3\n"), tables["synth.toml"].Data...)
	files, err := FullSize(tables)
	next, _ := NextYear(tables)
	if err != nil || files[1].Name != "census/2024.csv" || next.Name != "census/2028.csv" || bytes.Contains(files[0].Content, []byte("weight")) {
		t.Fatalf("%v, or the wrong files", err)
	}
	now := rowsByID(t, files[0])
	for id, was := range rowsByID(t, files[1]) {
		if is := now[id]; is["status"] == "active" && math.Abs(is.number("service")-was.number("service")-2) > 0.002 {
			t.Errorf("%v became %v", was, is)
		}
	}
}

func TestPensionersServiceFitsTheirAges(t *testing.T) {
	now, _ := generate(t, stateTables(t, "deferred,35-59", "deferred,24-59", "husband_older_by", "service_of_deferred = '5-15'\nhusband_older_by"), 1)
	short := 0
	for _, r := range now {
		born, _ := strconv.Atoi(r["birth_date"][:4])
		if r.number("service") > float64(2026-born-19) || r["status"] == "deferred" && r.number("service") >= 16 {
			t.Fatal(r)
		} else if r["status"] == "deferred" && r.number("service") < 10 {
			short++
		}
	}
	if short < 20 {
		t.Errorf("only %d rows of deferred members have under ten years", short)
	}
}

func TestServiceInWholeYears(t *testing.T) {
	tables := stateTables(t, "seed = 1", "whole_service = true", "balances.csv", "service.csv")
	tables["service.csv"] = &fstest.MapFile{Data: []byte("status,average_service\nactive,9.6\n")}
	now, last := generate(t, tables, 1)
	for id, r := range now {
		if !strings.HasSuffix(r["service"]+last[id]["service"], ".000") && r["service"] != "" || r.number("service") != math.Floor(r.number("service")) {
			t.Fatalf("%v became %v", last[id], r)
		}
	}
	if average := sum(now, "service", "status", "active") / 590_112; math.Abs(average-9.6) >= 0.05 {
		t.Errorf("the average service is %.2f", average)
	}
}

func TestFaultyTermsAreNamed(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"drop = {", "# drop = {", "pensions.csv:3: the row has members in DROP"},
		{"years = 5", "years = 0", "terms of DROP are out of range"},
		{"lives_per_row = 500", "lives_per_row = 5000", "lives_per_row is out of range"},
		{"final_pay = {", "age = {", `already have a column "age"`},
		{"drop,elected,7,", "drop,elected,70000,", "the count is 70000, but the tables before it allow from 0 to 29012"},
	} {
		if _, err := Generate(stateTables(t, c.from, c.to), 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
