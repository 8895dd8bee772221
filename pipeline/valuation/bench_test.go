package valuation_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/censusfile"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/review"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

func largestExample(b *testing.B) (*plan.Plan, census.Review) {
	b.Helper()
	must := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	dir := filepath.Join(b.TempDir(), "plan")
	must(pipeline.Init(b.Context(), dir, "tpaf-2017"))
	p, err := folder.Read(os.DirFS(dir))
	must(err)
	current, _, err := censusfile.Read(b.Context(), os.DirFS(dir), p.Data, p.Valuation.Date)
	must(err)
	prior, _, err := censusfile.Read(b.Context(), os.DirFS(dir), p.Prior.Data, p.Prior.Valuation.Date)
	must(err)
	reviewed := review.Run(p, current, prior, nil)
	must(reviewed.Err)
	return p, reviewed
}

// distinct repeats a census, and gives every row a service, pay, balance and pension of its own.
func distinct(c *census.Census, times int) *census.Census {
	r := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // seeded on purpose
	many := &census.Census{Date: c.Date, Files: c.Files, Members: slices.Repeat(c.Members, times)}
	for _, column := range c.Extra {
		if column.Numbers != nil {
			many.Extra = append(many.Extra, census.Column{Name: column.Name, Numbers: slices.Repeat(column.Numbers, times)})
		}
	}
	for i := range many.Members {
		m := &many.Members[i]
		m.ID, m.Service = fmt.Sprint(i), m.Service+r.Float64()/100
		for _, amount := range []*census.Cents{&m.Pay, &m.Balance, &m.Benefit} {
			*amount += census.Cents(float64(*amount) * r.Float64() / 100)
		}
	}
	return many
}

func BenchmarkRun(b *testing.B) {
	p, reviewed := largestExample(b)
	alone := &plan.Plan{Settings: p.Settings}
	entryAge := &plan.Plan{Settings: p.Settings}
	entryAge.Assumptions.Method = plan.EntryAgePercent
	for _, test := range []struct {
		name    string
		plan    *plan.Plan
		times   int // the size of the census; 0 for both years' as they are
		options valuation.Options
	}{
		{"everything", p, 0, valuation.Options{Projection: true}},
		{"one_basis", alone, 1, valuation.Options{}},
		{"entry_age", entryAge, 1, valuation.Options{}},
		{"ten_times", alone, 10, valuation.Options{}},
	} {
		b.Run(test.name, func(b *testing.B) {
			members := reviewed
			if test.times > 0 {
				members = census.Review{Current: distinct(reviewed.Current, test.times)}
			}
			b.ReportAllocs()
			for b.Loop() {
				if _, err := valuation.Run(b.Context(), test.plan, members, test.options); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
