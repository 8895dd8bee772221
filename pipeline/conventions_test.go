package pipeline

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/plaintext"
)

func TestTheReportSaysWhichConventionsItUsed(t *testing.T) {
	t.Parallel()
	base := thinned(t, "city")
	for _, test := range []struct{ settings, says []string }{
		{nil, []string{
			"leave service in the middle of a plan year", "at the start of the plan year in which the member leaves", "gives the raise into that year",
			"the wait is therefore six months shorter", "assumes that 80% of members are married", "Death of retirees",
		}},
		{[]string{
			`assumptions.timing = "end"`, `assumptions.eligibility = "exit"`, `assumptions.pay_increase_at = "end"`, `provisions.cola.on = "anniversary"`,
			`assumptions.female.husband_older = -1`, `assumptions.mortality.spouse = "active_mortality"`, `provisions.pension_ends.child = 21`,
			`assumptions.married = 'if(sex == "male", 80%, 60%)'`, `provisions.form.js50.survivor = "if(age > 70, 60%, 50%)"`,
		}, []string{
			"leave service at the end of a plan year", "on age and service when the member leaves", "gives the raise at the end of that year",
			"anniversaries of the pension. The first comes after 1 year.", "wife is taken to be 2 years younger", "husband is taken to be 1 year younger",
			"Death of spouses while the member lives The “Mortality: In service” rate", "“child” ends at age 21",
			"married is 80%, if the member is male; otherwise 60%.", "share of the pension is 60%, if the member is over age 70; otherwise 50%.",
		}},
	} {
		r, err := composeWith(t, base, test.settings)
		must(t, err)
		text := strings.Join(strings.Fields(plaintext.Document(r.report, false)), " ")
		for _, phrase := range test.says {
			if !strings.Contains(text, phrase) {
				t.Errorf("with %q the report does not say %q", test.settings, phrase)
			}
		}
		if strings.Contains(text, "assumes that if(") {
			t.Error("a formula stands in a sentence")
		}
	}
}
