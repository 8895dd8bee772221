package sections_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
)

func TestAChangeOfAssetMethodIsNoGain(t *testing.T) {
	folders, graphs := simulation{years: 1, returns: map[int]float64{0: 0.2}}.run(t)
	e := folders[1].edit("valuation.toml", `^method = 'write_up'\nrecognition = '20%'`, "method = 'market'")
	if _, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{}); !strings.Contains(fmt.Sprint(err), "the asset method is not last year's") {
		t.Fatalf("an undeclared change gives: %v", err)
	}
	changed := e.write("accounting.toml", `[funding.change.asset_method]
label = "Assets taken at market value"
year = 2031
basis = "smoothed"
[basis.smoothed.funding.assets]
method = "write_up"
recognition = "20%"
`).figures(pipeline.Options{})
	smoothed := graphs[1]
	if got, want := valueOf(changed, "experience.gain"), valueOf(smoothed, "experience.gain"); !(math.Abs(got-want) <= 1) {
		t.Errorf("the gain is %.0f, and was %.0f without the change", got, want)
	}
	if got, want := valueOf(changed, "experience.change.asset_method"), valueOf(smoothed, "assets.actuarial")-valueOf(smoothed, "assets.market"); got != want {
		t.Errorf("the change's effect is %.0f, want %.0f", got, want)
	}
}

func TestInterestCannotEndBeforeTheLag(t *testing.T) {
	e := newExample(t, "city").edit("valuation.toml", `^# lag`, "lag")
	if _, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{}); !strings.Contains(fmt.Sprint(err), "interest_years is less than the lag") {
		t.Errorf("got %v", err)
	}
}
