package pipeline

import (
	"fmt"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
)

// agreementSummary gives the data review's comparison of the census with the statement.
func (r *run) agreementSummary() string {
	if r.figures == nil || len(r.figures.List("review.agreement")) == 0 {
		return ""
	}
	var text strings.Builder
	text.WriteString("\nThe statement, as a share of what the census implies:\n")
	for _, flow := range r.figures.List("review.agreement") {
		shown := func(name figure.ID) string {
			f := r.figures.Figure(flow.ID + name)
			return f.Text(f.Format())
		}
		verdict := "within"
		if r.figures.Figure(flow.ID + ".within").Value.IsZero() {
			verdict = "outside"
		}
		fmt.Fprintf(&text, "  %-22s %7s of %s, %s %s to %s\n", flow.Label, shown(".ratio"), shown(".expected"), verdict, shown(".from"), shown(".to"))
	}
	return text.String()
}
