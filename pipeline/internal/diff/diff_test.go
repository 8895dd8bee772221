package diff

import (
	"fmt"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

const (
	figures = "assets: 800\nliability: 1000\nunfunded = liability - assets\nratio = assets / liability"
	status  = "@exhibit status | Status\nAssets | assets\nLiability | liability\nUnfunded | unfunded\nFunded | ratio\n@end\n"
)

func with(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func TestChangesShowInDollarsPercentAndPoints(t *testing.T) {
	c := compared(t, side(t, 2024, figures, status), side(t, 2024, with(figures, "800", "750"), status), Options{})
	requireLines(t, c.Document(false), "3 figures changed", "Inputs that changed", "Assets $800 $750 $(50) (6.3%)",
		"Unfunded 200 250 50 25.0%", "Funded 80.00% 75.00% (5.00 pts)", "!Liability 1,000")
}

func TestOrderSourceLinesAndVersionAreNoDifference(t *testing.T) {
	moved := side(t, 2024, "liability: 1000.00\nassets: 800\nratio = assets/liability\nunfunded = liability - assets",
		with(status, "Assets | assets\nLiability | liability", "Liability | liability\nAssets | assets"))
	moved.Version, moved.Inputs = "9.0", []figurefile.Input{{Name: "valuation.toml", SHA256: "ff"}}
	if c := compared(t, side(t, 2024, figures, status), moved, Options{}); c.Differs() {
		t.Error(c.Verdict())
	}
}

func TestFiguresAreMatchedByIDNotLabel(t *testing.T) {
	swapped := with(status, "Assets |", "Liability |", "Liability |", "Assets |")
	c := compared(t, side(t, 2024, figures, status), side(t, 2024, figures, swapped), Options{})
	if len(c.changes) > 0 || len(c.wording) != 2 {
		t.Error(c.Verdict())
	}
}

func TestLinesExhibitsFormulasAndWordsInCells(t *testing.T) {
	const rates = "@exhibit rates | Rates\n@column Rate\nAge 60 | \"5%\"\nAge 61 | \"6%\"\n@end\n"
	old := side(t, 2024, figures, status+rates+"@exhibit gone | Gone\nAssets | assets\n@end\n")
	latest := side(t, 2024, with(figures, "liability - assets", "liability - assets - reserve\nreserve: 30", "assets / liability", "(assets + 0) / liability"),
		with(status, "Liability | liability", "Reserve | reserve")+with(rates, "6%", "7%")+"@exhibit fresh | Fresh\nReserve | reserve\n@end\n")
	requireLines(t, compared(t, old, latest, Options{}).Document(false),
		"Gone removed gone", "Fresh added fresh", "Liability $1,000 $1,000 line removed Reserve 30 added", "Age 61 6% 7%", "!Age 60",
		"Now: liability - assets - reserve", "[ratio] Was: assets / liability Now: (assets + 0) / liability")
}

func TestLastYearsColumnIsNamedBetweenTwoDrafts(t *testing.T) {
	const years = "@exhibit status | Status\n@column 2024 | $\n@column 2023 | prior.$\nAssets | assets\n@end\n"
	old := side(t, 2024, "assets: 5\nprior.assets: 3", years)
	requireLines(t, compared(t, old, side(t, 2024, "assets: 5\nprior.assets: 4", years), Options{}).Document(false), "Assets 2023 $3 $4")
	requireLines(t, compared(t, old, side(t, 2024, "assets: 6\nprior.assets: 3", years), Options{}).Document(false), "Assets $5 $6")
}

func TestAColumnThatIsGoneTakesOneLine(t *testing.T) {
	const both = "@exhibit status | Status\n@column Now | $\n@column? Before | before.$\nAssets | assets\nLiability | liability\n@end\n"
	c := compared(t, side(t, 2024, figures+"\nbefore.assets: 1\nbefore.liability: 2", both), side(t, 2024, figures, both), Options{})
	requireLines(t, c.Document(false), "The column “Before” removed", "!Liability Before")
	requireLines(t, c.Document(true), "Liability Before 2 removed")
}

func TestSettingsAndLongSumsAreShownByWhatDiffers(t *testing.T) {
	var inputs, terms string
	for i := range 12 {
		inputs, terms = inputs+fmt.Sprintf("account%d: 1\n", i), terms+fmt.Sprintf("account%d + ", i)
	}
	old, latest := side(t, 2024, inputs+"a: 1\nx = "+terms+"a", ""), side(t, 2024, inputs+"b: 1\nx = "+terms+"0 - b", "")
	old.Settings = []figurefile.Setting{{Key: "provisions.tier.a.age", Value: "60"}}
	latest.Settings = []figurefile.Setting{
		{Key: "provisions.tier.a.age", Value: "62"},
		{Key: "provisions.tier.b.age", Value: "65"}, {Key: "provisions.tier.b.label", Value: "B"}, {Key: "provisions.tier.b.rate", Value: "2%"},
	}
	requireLines(t, compared(t, old, latest, Options{}).Document(false),
		"Now also: - b No longer: + a", "provisions.tier.a.age 60 62", "provisions.tier.b not set 3 settings")
}

func TestProseCountsWhenMoreThanItsNumbersChange(t *testing.T) {
	const prose = "On {date} the fund held {assets}: see {see status}. Members retire at 60.[^n] It is sound.\n\n[^n]: Of {liability}.\n\n" + status
	old := side(t, 2023, figures, prose)
	richer := with(figures, "800", "900", "1000", "1100")
	if c := compared(t, old, side(t, 2024, richer, "@exhibit first | First\nAssets | assets\n@end\n"+prose), Options{}); len(c.wording) > 0 {
		t.Errorf("figures, dates and references count as wording: %v", c.wording)
	}
	c := compared(t, old, side(t, 2024, richer, with(prose, "at 60", "at 65", "Of {", "Out of {")), Options{})
	requireLines(t, c.Document(false), "Was: Members retire at 60. Now: Members retire at 65.", "Now: Out of $1,100.", "!It is sound", "!fund held")
}

func TestThresholds(t *testing.T) {
	// Assets move by $50 or 6.25%, the unfunded liability by $50 or 25%, and the ratio by 5 points.
	old, latest := side(t, 2024, figures, status), side(t, 2024, with(figures, "800", "750"), status)
	for _, test := range []struct {
		dollars, percent float64
		want             string
	}{
		{50, 0, "assets unfunded ratio"}, {51, 0, "ratio"}, {0, 5, "assets unfunded ratio"},
		{0, 6.25, "assets unfunded"}, {0, 7, "unfunded"}, {51, 7, ""},
	} {
		c := compared(t, old, latest, Options{Thresholds: Thresholds{decimal.NewFromFloat(test.dollars), decimal.NewFromFloat(test.percent)}})
		var ids []string
		for _, each := range c.changes {
			ids = append(ids, string(each.new.ID))
		}
		if strings.Join(ids, " ") != test.want || c.hidden != 3-len(ids) || c.Differs() != (test.want != "") {
			t.Errorf("%+v: shown %v; %s", test, ids, c.Verdict())
		}
	}
}

func TestOneExhibitIsPickedByIDOrLabel(t *testing.T) {
	const template = status + "@exhibit owed | Owed\nLiability | liability\n@end\n"
	old, latest := side(t, 2024, figures, template), side(t, 2024, with(figures, "800", "750"), template)
	if compared(t, old, latest, Options{Exhibit: "owed"}).Differs() || !compared(t, old, latest, Options{Exhibit: "i-a"}).Differs() {
		t.Error("only the first exhibit differs")
	}
	if _, err := Compare(old, latest, Options{Exhibit: "stats"}); err == nil || !strings.Contains(err.Error(), "ids are status") {
		t.Errorf("error = %v", err)
	}
}

func TestALongExhibitIsCutToItsTotalAndLargestChanges(t *testing.T) {
	var old, latest, template strings.Builder
	for i := 1; i <= 100; i++ {
		fmt.Fprintf(&old, "town%d: 1000\n", i)
		fmt.Fprintf(&latest, "town%d: %d\n", i, 1000+i)
		fmt.Fprintf(&template, "Town %d | town%[1]d\n", i)
	}
	exhibit := "@exhibit towns | Towns\n" + template.String() + "= All | all\n@end\n"
	c := compared(t, side(t, 2024, old.String()+"all: 1", exhibit), side(t, 2024, latest.String()+"all: 2", exhibit), Options{})
	requireLines(t, c.Document(false), "Town 100 1,000 1,100", "All 1 2", "!Town 50 ", "101 changes. For all of them: --exhibit towns")
	requireLines(t, c.Document(true), "Town 50 1,000 1,050")
}

func TestContinuity(t *testing.T) {
	old := side(t, 2023, "assets.actuarial: 800\nprior.assets.actuarial: 700\nratio: 0.577712", "")
	const carried = "assets.actuarial: 900\nprior.assets.actuarial: 800\nprior2.assets.actuarial: 700\nprior3.assets.actuarial: 600\nprior.ratio: 0.5777"
	requireLines(t, compared(t, old, side(t, 2024, carried, ""), Options{}).Document(false),
		"Continuity holds: 3 earlier or opening figures", "The old report lacks 1 more")

	broken := with(carried, "700", "701", "0.5777", "0.5778") + "\nassets.restated: 790"
	requireLines(t, compared(t, old, side(t, 2024, broken, ""), Options{}).Document(false), "and 3 restated",
		"$700 $701 $1 0.1% valuation.toml:3 prior2.assets.actuarial", "57.77% 57.78%", "$800 $790 $(10)")

	// Two years on, it is the new report's second year back that is the old one's own.
	requireLines(t, compared(t, old, side(t, 2025, "prior.assets.actuarial: 1\nprior2.assets.actuarial: 800", ""), Options{}).Document(false), "Continuity holds: 1 ")
	requireLines(t, compared(t, side(t, 2024, carried, ""), old, Options{}).Document(false), "!Continuity")
}

func TestAFileOfFiguresAloneBorrowsTheOtherLayout(t *testing.T) {
	bare := func(s Side) Side {
		s.Details = figurefile.Details{}
		return s
	}
	old, latest := bare(side(t, 2024, figures, status)), side(t, 2024, with(figures, "800", "750"), status)
	if c := compared(t, old, side(t, 2024, figures, status), Options{}); c.Differs() {
		t.Error(c.Verdict())
	}
	requireLines(t, compared(t, old, latest, Options{}).Document(false), "old file holds figures alone", "I-A Status", "Unfunded 200 250")
	requireLines(t, compared(t, old, bare(latest), Options{}).Document(false), "!Status", "UNFUNDED 200 250")
}
