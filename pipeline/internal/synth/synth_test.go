package synth

import (
	"bytes"
	"encoding/csv"
	"io/fs"
	"math/rand/v2"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
)

func tablesOf(t testing.TB, example string) fstest.MapFS {
	t.Helper()
	return tablesIn(t, os.DirFS("../../../fixtures/"+example+"/tables"))
}

func cityTables(t testing.TB) fstest.MapFS {
	t.Helper()
	return tablesIn(t, os.DirFS("../../testdata/city/tables"))
}

func tablesIn(t testing.TB, dir fs.FS) fstest.MapFS {
	t.Helper()
	tables := fstest.MapFS{}
	names, _ := fs.Glob(dir, "*")
	for _, name := range names {
		content, err := fs.ReadFile(dir, name)
		if err != nil {
			t.Fatal(err)
		}
		tables[name] = &fstest.MapFile{Data: content}
	}
	return tables
}

type row map[string]string

func (r row) number(column string) float64 {
	n, _ := strconv.ParseFloat(r[column], 64)
	return n
}

func rowsByID(t *testing.T, file File) map[string]row {
	t.Helper()
	records, err := csv.NewReader(bytes.NewReader(file.Content)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	rows := map[string]row{}
	for _, record := range records[1:] {
		if rows[record[0]] != nil {
			t.Fatalf("%s repeats the id %s", file.Name, record[0])
		}
		rows[record[0]] = row{}
		for j, column := range records[0] {
			rows[record[0]][column] = record[j]
		}
	}
	return rows
}

// generate reads the two files back, each by id.
func generate(t *testing.T, tables fs.FS, scale int) (now, last map[string]row) {
	t.Helper()
	files, err := Generate(tables, scale)
	if err != nil {
		t.Fatal(err)
	}
	var years [2]map[string]row
	for i, file := range files {
		years[i] = rowsByID(t, file)
	}
	return years[0], years[1]
}

// The expected values are those of sections I and II of the judges' report.
func TestAnySeedAndScaleMeetsThePrintedTotals(t *testing.T) {
	for seed, scale := range []int{1, 1, 3} {
		tables := tablesOf(t, "jrs-2010")
		tables["synth.toml"].Data = bytes.Replace(tables["synth.toml"].Data, []byte("seed = 2010"), []byte("seed = "+strconv.Itoa(seed)), 1)
		now, last := generate(t, tables, scale)
		var got [2][4]float64
		for i, rows := range []map[string]row{now, last} {
			for _, r := range rows {
				switch r["status"] {
				case "active", "non_contributing":
					got[i][0], got[i][1] = got[i][0]+1, got[i][1]+r.number("pay")
				case "disabled":
					got[i][2], got[i][3] = got[i][2]+1, got[i][3]+r.number("benefit")
				}
			}
		}
		n := float64(scale)
		want := [2][4]float64{{432 * n, 71_746_413 * n, 7 * n, 774_383 * n}, {422 * n, 70_133_372 * n, 6 * n, 635_211 * n}}
		if got != want {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestThoseWhoStayAreTheSamePeopleAYearOn(t *testing.T) {
	now, last := generate(t, cityTables(t), 1)
	stayed := 0
	for id, was := range last {
		is := now[id]
		if is["birth_date"] != was["birth_date"] || is["sex"] != was["sex"] {
			t.Errorf("%v became %v", was, is)
		}
		if is["status"] != "active" {
			continue
		}
		stayed++
		served, raise := is.number("service")-was.number("service"), is.number("pay")/was.number("pay")
		if served < 0.998 || served > 1.002 || raise < 1 || raise > 1.1 || is.number("balance") <= was.number("balance") || is["hire_date"] != was["hire_date"] {
			t.Errorf("%v became %v", was, is)
		}
	}
	if stayed != 240-21 {
		t.Errorf("%d active members stayed", stayed)
	}
}

func TestTheSameTablesGiveTheSameBytes(t *testing.T) {
	first, err := Generate(tablesOf(t, "jrs-2010"), 1)
	second, _ := Generate(tablesOf(t, "jrs-2010"), 1)
	if err != nil || !cmp.Equal(first, second) || first[1].Name != "census/2009.csv" {
		t.Errorf("two runs differ, or failed: %v", err)
	}
}

func TestOneSetOfAssumptionsServesAllFourTeachersExamples(t *testing.T) {
	for _, example := range []string{"tpaf-2001", "tpaf-2007", "tpaf-2010"} {
		if diff := cmp.Diff(string(tablesOf(t, "tpaf-2017")["assumed.toml"].Data), string(tablesOf(t, example)["assumed.toml"].Data)); diff != "" {
			t.Errorf("%s: %s", example, diff)
		}
	}
}

func TestFaultyTablesAreNamed(t *testing.T) {
	for _, c := range []struct{ file, from, to, want string }{
		{"details.csv", "active,,240", "active,,241", "details.csv:2: the count is 241, but the tables before it allow from 240 to 240"},
		{"details.csv", "17280000", "17290000", "details.csv:2: pay is 17290000, but the members give 17280000"},
		{"details.csv", ",pay", ",salary", `details.csv:1: unknown column "salary"`},
		{"pensions.csv", "35-44", "44-35", `pensions.csv:2: "44-35" is not a band`},
		{"pensions.csv", "disabled,,48", "ill,,48", `unknown status "ill"`},
		{"movements.csv", "withdrew", "quit", "movements.csv:7: the row has no known reason"},
		{"last_year.csv", "238", "250", "last_year.csv:2: the count is 250"},
		{"synth.toml", `male = "45%"`, `male = "40%"`, "do not add to 100%"},
		{"synth.toml", `"active.csv"`, `"actives.csv"`, "actives.csv"},
	} {
		tables := cityTables(t)
		tables[c.file].Data = bytes.Replace(tables[c.file].Data, []byte(c.from), []byte(c.to), 1)
		if _, err := Generate(tables, 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

// A changed value gives a census without a negative amount, or an error that names a file.
func TestAnyChangedValueIsMetOrRefused(t *testing.T) {
	random, word := rand.New(rand.NewPCG(5, 6)), regexp.MustCompile(`[\w.+-]+`)
	values := []string{"", "0", "1", "-3", "0.5", "250", "9999", "0-255", "under 1", "200+", "active", "beneficiary", "active|retired", "died", "correction"}
	names, _ := fs.Glob(cityTables(t), "*")
	for range 150 {
		tables, name := cityTables(t), names[random.IntN(len(names))]
		text := string(tables[name].Data)
		words := word.FindAllStringIndex(text, -1)
		at := words[random.IntN(len(words))]
		tables[name].Data = []byte(text[:at[0]] + values[random.IntN(len(values))] + text[at[1]:])
		files, err := Generate(tables, 1)
		if err != nil && !strings.Contains(err.Error(), ".csv") && !strings.Contains(err.Error(), ".toml") {
			t.Errorf("%v, from\n%s", err, tables[name].Data)
		}
		for _, file := range files {
			if bytes.Contains(file.Content, []byte(",-")) {
				t.Errorf("%s has a negative number, from\n%s", file.Name, tables[name].Data)
			}
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	tables := tablesOf(b, "tpaf-2017")
	for b.Loop() {
		if _, err := Generate(tables, 1); err != nil {
			b.Fatal(err)
		}
	}
}
