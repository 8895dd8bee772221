package census

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestRepeatedIDsPairByStatus(t *testing.T) {
	current := &Census{Members: []Member{{ID: "7", Status: Beneficiary}, {ID: "7", Status: Retired}, {ID: "1234"}, {}, {ID: "8", Status: Left}}}
	prior := &Census{Members: []Member{{}, {ID: "001234"}, {ID: "007", Status: Retired}, {ID: "8", Status: Retired}, {ID: "8", Status: Beneficiary}}}
	m := NewMatch(NewIndex(current), NewIndex(prior))
	if !slices.Equal(m.ToPrior, []int32{None, 2, 1, None, 3}) || !slices.Equal(m.ToCurrent, []int32{None, 2, 1, 4, None}) {
		t.Errorf("to prior %v, to current %v", m.ToPrior, m.ToCurrent)
	}
}

func TestMatchPairsAsManyRowsAsItCan(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		var years [2]Census
		var counts [2][40]int
		for y := range years {
			for range r.IntN(50) {
				id := r.IntN(len(counts[y]))
				counts[y][id]++
				years[y].Members = append(years[y].Members, Member{ID: strings.Repeat("0", r.IntN(3)) + strconv.Itoa(id), Status: Status(r.IntN(3))})
			}
		}
		m := NewMatch(NewIndex(&years[0]), NewIndex(&years[1]))
		var paired [40]int
		for i, j := range m.ToPrior {
			if j == None {
				continue
			}
			now, _ := strconv.Atoi(years[0].Members[i].ID)
			was, _ := strconv.Atoi(years[1].Members[j].ID)
			if paired[now]++; now != was || int(m.ToCurrent[j]) != i {
				t.Fatalf("seed %d: row %d is paired with %d", seed, i, j)
			}
		}
		for id, n := range paired {
			if n != min(counts[0][id], counts[1][id]) {
				t.Fatalf("seed %d: id %d has %d pairs", seed, id, n)
			}
		}
	}
}
