package censusfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
)

func TestHeadersAndUnits(t *testing.T) {
	for _, c := range []struct{ header, unit, want string }{
		{"Last 12 Months Pay", "", "100"},
		{"Twelve-Month Earnings", "annual", "100"},
		{"Last 12 Months Pay", "monthly", `1200 unit_in_header`},
		{"Final 36 Month Average", "", `Set pay = "annual" or "monthly" under`},
		{"Final 36 Month Average", "monthly", "1200"},
		{"Monthly Salary", "", `Set pay = "monthly" under`},
		{"Monthly Salary", "monthly", "1200"},
		{"Monthly Salary", "biweekly", "2600 unit_in_header"},
		{"MonthlySalary", "annual", "100 unit_in_header"},
		{"Semi-Monthly Pay", "", `Set pay = "semimonthly" under`},
		{"SEMIMONTHLY_PAY", "monthly", "1200 unit_in_header"},
		{"Bi-Weekly Pay", "", "100 unit_in_header"},
		{"BiWeekly Pay", "biweekly", "2600"},
		{"Pay/Mo", "", "100 unit_in_header"},
		{"Annualized Biweekly Pay", "", "100"},
		{"Annual Pay", "monthly", "speaks of years, but pay is declared as monthly"},
		{"Pay FY{year}", "", "100"},
	} {
		toml := fmt.Sprintf("columns.pay = %q\n", c.header)
		if c.unit != "" {
			toml += fmt.Sprintf("units.pay = %q", c.unit)
		}
		got := outcome(t, toml, func(m census.Member) string { return fmt.Sprint(m.Pay / 100) },
			"census/2017.csv", "id,status,"+strings.Replace(c.header, "{year}", "2017", 1)+"\n1,active,100\n")
		expect(t, c.header+" as "+c.unit, got, c.want)
	}
}

func TestBenefitsMonthlyInOneStatus(t *testing.T) {
	got := outcome(t, `units.benefit_of.deferred = "monthly"`, benefit, "census/2017.csv", "id,status,benefit\n1,deferred,100\n2,retired,100\n")
	expect(t, "benefit_of", got, "1,200.00 100.00")
}

func TestColumnsThatCouldEachBeTheBenefit(t *testing.T) {
	for _, c := range []struct{ toml, other, want string }{
		{"", "Annual Benefit", "80.00 rival_column"},
		{"", "Total Gross Pension", "80.00 rival_column"},
		{"", "2017 Benefit", "80.00 rival_column"},
		{"", "Annual Annuity", "80.00 rival_column"},
		{"", "COLA", "80.00 rival_column"},
		{"", "Current Amount", "80.00 rival_column"},
		{"", "COLA Pct", "80.00 unread_column"},
		{"", "Prior Year Benefit", "80.00 unread_column"},
		{"", "", "80.00 unheaded_column"},
		{"", "Benefit Code", "80.00 unread_column"},
		{`columns.benefit = "Annual Benefit"`, "Annual Benefit", "100.00 unread_column"},
	} {
		expect(t, c.other, outcome(t, c.toml, benefit, "census/2017.csv", "id,status,Benefit,"+c.other+"\n1,retired,80,100\n"), c.want)
	}
}

func TestServiceInYearsAndMonths(t *testing.T) {
	const declared = `units.service = "years_and_months"`
	for _, c := range []struct{ toml, header, cells, want string }{
		{"", "Service Years,Service Months", "2,11|7,|,3|,", "35 84 3 none"},
		{`columns = { service = "Y", service_months = "M" }`, "Y,M", "2,12|7,6.5", "36 90.5"},
		{"", "Years of Service,Months of Service", "2,35|7,87", "24 84 rival_column"},
		{"", "Service,Service Months", "2.5,6", "30 rival_column"},
		{`units.service = "months"`, "Service Months", "35", "35"},
		{"", "Service Months", "35", `Set service = "months" under`},
		{"[census.extra.service_months]\nkind = \"number\"", "service,service_months", "2,11", "24"},
		{"", "service", "2y 11m|7 years 3 months|4 yrs|9 mos.|2.5", "35 87 48 9 30"},
		{declared, "service", "2.11|7.03|8.1|7|2-11|7/3|7:03|N/A", "35 87 106 84 35 87 87 none"},
		{declared, "service", "7.3", `service "7.3" is not years and months`},
		{"", "service", "2.11|7.03|8.10|1.05|4.05", "25.32 84.36 97.2 12.6 48.6 service_in_months"},
		{`units.service = "years"`, "service", "2.11|7.03|8.10|1.05|4.05", "25.32 84.36 97.2 12.6 48.6"},
		{"", "service", "2.08|7.08|8.08|1.08|4.08", "24.96 84.96 96.96 12.96 48.96"},
	} {
		content := "id,status," + c.header + "\n"
		for i, cells := range strings.Split(c.cells, "|") {
			content += fmt.Sprintf("%d,active,%s\n", i+1, cells)
		}
		expect(t, c.header+" "+c.cells, outcome(t, c.toml, func(m census.Member) string {
			if m.Missing&census.FieldService != 0 {
				return "none"
			}
			return fmt.Sprintf("%.6g", 12*m.Service)
		}, "census/2017.csv", content), c.want)
	}
}

func TestPastedDashesAndDecimalCodes(t *testing.T) {
	got := outcome(t, `codes.sex.female = ["2"]`, func(m census.Member) string { return fmt.Sprintf("%s %s %s %s", m.ID, m.Status, m.Sex, m.Birth) },
		"census/2017.csv", "id,status,sex,dob\n12–34,non–contributing,2.00,1970–09–02\n")
	expect(t, "dashes", got, "12-34 non_contributing female 1970-09-02")
}

func TestAMonthlyHeaderIsDeclaredOnlyForItsOwnAmounts(t *testing.T) {
	const monthly = "id,Monthly Benefit\n2,100"
	for _, c := range []struct{ toml, members, want string }{
		{"", "id,status,benefit\n1,retired,900", `Set benefit_of.deferred = "monthly" under [census.units].`},
		{`units.benefit_of.deferred = "monthly"`, "id,status,benefit\n1,retired,900", "900.00 1,200.00"},
		{"", "id,status,Monthly Benefit\n1,retired,900", `Set benefit = "monthly" under [census.units].`},
		{`units.benefit_of.deferred = "monthly"`, "id,status,Monthly Benefit\n1,retired,900", `Set benefit_of.retired = "monthly" under`},
		{"", "id,status,benefit\n1,deferred,900", `Declare this sheet as a [census.file.NAME] with units.benefit = "monthly"`},
		{`sheets.All = ""` + "\n" + `file.d = { path = "census/{year}.xlsx", sheet = "Deferred", status = "deferred" }`, "id,status,benefit\n1,deferred,900",
			`Set units.benefit = "monthly" under [census.file.d].`},
	} {
		expect(t, c.toml+c.members, outcome(t, c.toml, benefit, "census/2017.xlsx", workbookOf(t, nil, "All", c.members, "Deferred", monthly)), c.want)
	}
}
