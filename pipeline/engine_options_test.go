package pipeline

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/plaintext"
)

func TestTheReportAndAMembersPageStateTheEnginesOptions(t *testing.T) {
	t.Parallel()
	dir := thinned(t, "city")
	writeFile(t, dir, "rates/factors.csv", "age,factor\n<50,15.25\n50-59,13.5\n60+,11\n")
	changeSettings(t, dir,
		`-projection.simulation`,
		`assumptions.method = "ultimate_entry_age"`,
		`assumptions.census_pay = "valuation_date"`,
		`provisions.cola.rate = "if(age >= 62 and not in_drop, cola_rate, 0)"`,
		`provisions.cola.first_dollars = 18000`,
		`provisions.one_time_increase.act = { date = 2026-01-01, rate = "2%", first_dollars = 30000, members_in_drop = "excluded" }`,
		`provisions.drop = { interest = "3%", contribution = "2% * pay" }`,
		`provisions.benefit.retirement.on = ["retirement", "drop"]`,
		`assumptions.decrement.drop.rate = "if(age >= normal_age and age < 66, 20%, 0)"`,
		`assumptions.drop = { years = 4, normal_cost = "continues" }`,
		`provisions.conversion.purchase = { interest = "5%", mortality = "healthy_mortality" }`,
		`assumptions.table.factors = { file = "rates/factors.csv", unit = "factor" }`,
		`provisions.benefit.match = { on = ["retirement"], amount = "10% * balance / min(purchase(age), factors)" }`,
		`provisions.benefit.children = { on = ["death"], pays = "child_pension", amount = "10% * pay", ends = 18 }`,
		`assumptions.child_age = "max(0, age - 30)"`,
		`provisions.form.js100.factor = "88%"`,
		`assumptions.benefit.retirement = { forms = { life = "60%", js100 = "40%" }, load = "2%" }`,
		`-provisions.benefit.refund.greatest_of`,
		`assumptions.benefit.refund = { share = "30%", instead_of = ["retirement", "deferred", "disability", "spouse"] }`,
		`assumptions.load = "1%"`)
	r := newRun(dir, Options{})
	must(t, r.through(t.Context(), r.read, r.review))
	for i := range r.reviewed.Current.Members {
		if m := &r.reviewed.Current.Members[i]; m.Status == census.Active && m.Service > 20 {
			m.Status, m.DROPEntry, m.DROPBalance, m.Benefit = census.DROP, 20251001, 20000_00, 30000_00
			break
		}
	}
	must(t, r.through(t.Context(), r.value, r.calculate, r.compose))
	text := plaintext.Document(r.report, false)
	for _, row := range someMembers(r.reviewed.Current, 1) {
		text += plaintext.Document(memberDocument(t, r, r.plan, r.reviewed.Current.Members[row].ID), false)
	}
	if *reportsTo != "" {
		writeFile(t, *reportsTo, "engine options.txt", strings.Join(r.warnings, "\n")+"\n"+text)
	}
	text = strings.ReplaceAll(strings.Join(strings.Fields(text), " "), "’", "'")
	for _, want := range []string{
		"ultimate entry age normal", "Today's rules are those of Tier 2.", "half a year's increase",
		"first dollars of each yearly pension, up to $18,000", "One-time increase. It raises the pensions being paid on January 1, 2026. The rate is 2%.",
		"Members who are in DROP on that day do not get it.",
		"Interest on the account is 3%.", "The normal cost continues while a member is in DROP", "years in DROP is 4.",
		"Interest is 5%, and mortality is", "15.25", "when the child reaches age 18.", "Joint and 100% survivor: 40%.",
		"the benefit is multiplied by 88%.", "who take it instead of", "load added to its value is 2%.",
		"DROP account $20,000.00", "DROP account: lump sum", "pension, with the DROP account (js100), on DROP",
		"The factor includes the assumed load.", "those of the tier 2, and not the member's own",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("nothing says %q", want)
		}
	}
}
