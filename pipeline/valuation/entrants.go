package valuation

import (
	"cmp"
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// entrants is the recent hires as they would be if hired today, at the age at which they were.
func entrants(s *plan.Settings, c *census.Census) (*census.Census, error) {
	given := s.Assumptions.NewEntrants
	tier, within := s.EntrantTier(), cmp.Or(given.Within, 3)
	if _, found := s.Provisions.TierOf(tier, 0); !found {
		return nil, plan.Problem{At: given.Tier.At, Cause: "there is no tier " + tier, Remedy: diag.Suggest(tier, (&model{settings: s}).tierNames())}
	}
	var rows []int
	for row := range c.Members {
		if m := &c.Members[row]; m.Status == census.Active && !m.HeldAtBalance && m.Service < float64(within) {
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 {
		return nil, plan.Problem{
			At: cmp.Or(given.At, s.Assumptions.At), Cause: fmt.Sprintf("no active member has under %d years of service to model new entrants on", within),
			Remedy: "Under [assumptions], raise new_entrants.within, or write new_entrants.closed = true.",
		}
	}
	hires, today := subset(c, rows), s.Valuation.Calendar().Start()
	for i := range hires.Members {
		m := &hires.Members[i]
		m.Birth = m.Birth.AddDays(int(math.Round(m.Service * 365.25)))
		m.Tier, m.Hired, m.Service, m.Balance = tier, today, 0, 0
	}
	return hires, nil
}

// perEntrant scales the entrants' years to one member.
func perEntrant(years []Year) []Year {
	scaled := make([]Year, len(years))
	for t, y := range years {
		scaled[t].add(y, 1/years[0].Actives)
	}
	return scaled
}

// subset copies rows of a census.
func subset(c *census.Census, rows []int) *census.Census {
	part := &census.Census{Date: c.Date, Files: c.Files, Members: pick(c.Members, rows)}
	for _, column := range c.Extra {
		column.Numbers, column.Codes = pick(column.Numbers, rows), pick(column.Codes, rows)
		part.Extra = append(part.Extra, column)
	}
	return part
}

func pick[T any](all []T, rows []int) []T {
	if all == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = all[row]
	}
	return picked
}
