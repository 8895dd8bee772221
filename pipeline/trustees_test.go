package pipeline

import (
	"testing"

	"github.com/annuary/annuary/pipeline/internal/pdf"
)

func TestTheTrusteesSummaryIsOnePage(t *testing.T) {
	eachExample(t, func(t *testing.T, r *run) {
		printed, err := pdf.Render(r.report)
		must(t, err)
		// The chart is the last thing in the summary.
		if first, last := printed.Pages["trustees"], printed.Pages["trustees_chart"]; first == 0 || last != first {
			t.Errorf("the summary runs from page %d to page %d", first, last)
		}
	})
}
