package valuation

import (
	"errors"
	"fmt"
	"io"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// WriteMembers writes each member's results as CSV, in the order of the census. The columns add
// to the valuation's totals. The valuation must be Results.Main, made with Options.Members.
func WriteMembers(w io.Writer, c *census.Census, v *Valuation) error {
	if len(v.Members) != len(c.Members) {
		return errors.New("the valuation did not keep the results of this census's members")
	}
	out := table.NewWriter(w)
	out.Write("id", "status", "tier", "employer", "present_value", "liability", "normal_cost", "future_normal_cost",
		"term_cost", "future_pay", "member_contributions", "future_member_contributions")
	for row, values := range v.Members {
		if m := &c.Members[row]; m.Status != census.Left {
			out.Write(m.ID, m.Status.String(), m.Tier, m.Employer,
				dollars(values.PresentValue), dollars(values.Liability), dollars(values.NormalCost), dollars(values.FutureNormalCost()),
				dollars(values.TermCost), dollars(values.FuturePay), dollars(values.Contributions), dollars(values.FutureContributions))
		}
	}
	return out.Flush()
}

func dollars(c census.Cents) string {
	if c < 0 {
		return "-" + dollars(-c)
	}
	return fmt.Sprintf("%d.%02d", c/100, c%100)
}
