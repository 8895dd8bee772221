package sections_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

func TestImportedSourcesMayLeaveARemainder(t *testing.T) {
	t.Parallel()
	// 200 unfunded and 50 of cost grow to 263, less 102 paid in. The plan has 205, and gained 50 on its assets.
	withSources := func(rows string) example {
		return agreeingPlan(t).write("history/a.csv", "figure,2019\nassets.market,1000\nliability.total,1200\nnormal_cost.gross,50\n").
			edit("liabilities.csv", `\z`, rows)
	}
	wantNear(t, withSources("experience.source.pay,-90\n").clean(), "experience.source.other", -4, 0)
	withSources("experience.source.pay,-60\n").clean(`^liabilities.csv: the imported sources of gain leave over 0.5%`)
	withSources("experience.source.pay,-60\nexperience.source.other,-34\n").clean()
	withSources("experience.source.pay,-60\nexperience.source.other,0\n").wantFailure("sources")
}

func TestAStatementMayBeOutByWhatIsStated(t *testing.T) {
	t.Parallel()
	outByThree := func(tolerance string) example {
		return agreeingPlan(t).withPolicy("years = 2\n[funding.assets]\nstatement_tolerance = "+tolerance).
			edit("statement.csv", `\z`, "Net,net_assets,1103\nOpening,opening_net_assets,998\n")
	}
	outByThree("3").wantValues(map[figure.ID]string{"assets.market": "1100"})
	newExample(t, "city").without("projection.toml").edit("statement.csv", "1204600", "1204603").write("rules.toml", "funding.assets.statement_tolerance = 3\n").clean()
	outByThree("2").wantFailure("statement")
	outByThree("101").clean(`tolerance is over 0.01% of net assets`)
}

func TestReasonableTermsAreQuestioned(t *testing.T) {
	t.Parallel()
	// At 5%, a payment in advance covers interest while the annuity is below 21.
	terms := func(text string) example {
		return agreeingPlan(t).write("projection.toml", "[risk.reasonable_contribution]\n"+text)
	}
	terms("years = 25\ngrowth = '3%'").clean()
	terms("years = 25\ngrowth = '4%'").clean(`^projection.toml:2: .* does not cover interest`)
	terms("years = 26").clean(`^projection.toml:2: .* 26 years is longer than 25`)
}
