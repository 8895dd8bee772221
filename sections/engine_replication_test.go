package sections_test

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// replicationAims are the columns of the table in docs/replication.md. A line without an aim is
// only reported.
var replicationAims = []struct {
	id  figure.ID
	aim float64
}{
	{"liability.total", 0.03}, {"liability.beneficiary", 0.03}, {"liability.active", 0.05}, {"normal_cost.gross", 0.07},
	{"liability.retired", 0}, {"liability.disabled", 0}, {"liability.deferred", 0},
}

func TestTheEngineReplicatesThePublishedLiabilities(t *testing.T) {
	manual, err := os.ReadFile("../docs/replication.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"jrs-2010", "tpaf-2001", "tpaf-2007", "tpaf-2010", "tpaf-2017"} {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && name != "jrs-2010" {
				t.Skip("values a full-size census")
			}
			result, err := pipeline.Check(t.Context(), newExample(t, name).dir, pipeline.Options{Liabilities: plan.Engine})
			if err != nil {
				t.Fatal(err)
			}
			value := func(id figure.ID) float64 { return result.Figures.Figure(id).Value.InexactFloat64() }
			row := "| `" + name + "` |"
			for _, line := range replicationAims {
				gap := value(line.id)/value("imported."+line.id) - 1
				if line.aim > 0 && math.Abs(gap) > line.aim {
					t.Errorf("%s is %+.1f%% from the published figure", line.id, 100*gap)
				}
				row += strings.Replace(fmt.Sprintf(" %+.1f%% |", 100*gap), "-", "−", 1)
			}
			if !strings.Contains(string(manual), row) {
				t.Errorf("docs/replication.md needs the row\n%s", row)
			}

			// The roll-forward of the unfunded liability and the engine's comparison of the two
			// censuses are separate routes to the gain. Transfers and insurance lie between them.
			untraced := value("remainder.rest") - value("statement.transfer_in")
			if math.Abs(untraced) > 0.002*value("liability.total") {
				t.Errorf("%.0f of the gain is not traced", untraced)
			}
		})
	}
}

func TestBothSourcesShowTheSameComparison(t *testing.T) {
	e := newExample(t, "jrs-2010")
	imported, engine := e.figures(pipeline.Options{}), e.figures(pipeline.Options{Liabilities: plan.Engine})
	for beside, own := range map[figure.ID]figure.ID{
		"engine.liability.total":                 "liability.total",
		"before.engine.normal_cost.gross":        "before.normal_cost.gross",
		"liability.total":                        "imported.liability.total",
		"replication.liability.total.difference": "replication.liability.total.difference",
	} {
		if a, b := imported.Figure(beside).Value, engine.Figure(own).Value; !a.Equal(b) || a.IsZero() {
			t.Errorf("%s is %s with imported liabilities, and %s is %s with the engine's", beside, a, own, b)
		}
	}
	for _, id := range []figure.ID{"liability.retired", "prior.liability.retired", "before.liability.retired", "experience.source.retiree_deaths"} {
		if kind := engine.Figure(id).Kind; kind != figure.Engine {
			t.Errorf("%s is of the kind %s", id, kind)
		}
	}
}

// Only the lump sum was never increased, as the report's two columns show.
func TestLumpSumsInPayStandApartFromPensions(t *testing.T) {
	g := newExample(t, "jrs-2010").figures(pipeline.Options{Liabilities: plan.Engine})
	for id, increased := range map[figure.ID]bool{"liability.in_pay.lump_sum": false, "liability.retired": true} {
		if now, before := g.Figure(id).Value, g.Figure("before."+id).Value; before.GreaterThan(now) != increased || now.IsZero() {
			t.Errorf("%s is %s, and was %s with cost-of-living increases", id, now, before)
		}
	}
}
