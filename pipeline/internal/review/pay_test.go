package review

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/censusfile"
)

func TestPayIsMadeAnnual(t *testing.T) {
	r := reviewed(t, "[census.defaults]\nhours = 2080\nnew_hire_pay = \"annualize\"", []string{
		teacher,
		teacher + " id=3 pay=25.50",
		teacher + " id=4 hire_date=2017-04-19 service=0.2 pay=10000", // 73 days are a fifth of the year
		teacher + " id=5 hire_date= service=0.5 pay=21000",
		teacher + " id=6 hire_date=2017-04-19 service=0.2 pay=20",
		teacher + " id=7 hire_date=2016-07-01 service=1 pay=45000",
		teacher + " id=8 hire_date=2017-06-30 service=0 pay=1400",
	}, nil)
	var got []census.Cents
	for _, m := range r.Current.Members {
		got = append(got, m.Pay/100)
	}
	if want := []census.Cents{60000, 53040, 50000, 42000, 41600, 45000, 36500}; !slices.Equal(got, want) || r.Rows.Defaulted != 5 || r.Err != nil {
		t.Errorf("pay %v, want %v; rows %+v, error %v", got, want, r.Rows, r.Err)
	}
}

func TestAnnualizedPayIsNoJumpNextYear(t *testing.T) {
	hired := teacher + " hire_date=2016-04-19"
	r := reviewed(t, "[census.defaults]\nnew_hire_pay = \"annualize\"", []string{hired + " service=1.2 pay=52000"}, []string{hired + " service=0.2 pay=10000"})
	if rulesOf(r) != "part_year_pay" || !r.Findings[0].LastYear {
		t.Error(r.Findings)
	}
}

func TestMonthlyAmountsInOneFile(t *testing.T) {
	p := testPlan(t, "[census.file.police]\npath = \"census/{year}-police.csv\"")
	fsys := fstest.MapFS{
		"census/2017.csv":        censusFile(many(20, retiree)),
		"census/2017-police.csv": censusFile([]string{retiree + " id=8 benefit=3000", retiree + " id=9 benefit=4000"}),
	}
	c, findings, err := censusfile.Read(t.Context(), fsys, p.Data, 20170630)
	if err != nil {
		t.Fatal(err)
	}
	if r := Run(p, c, nil, findings); rulesOf(r) != "low_average_benefit" || r.Findings[0].At.File != "census/2017-police.csv" {
		t.Error(r.Findings)
	}
}

func TestTwoBenefitsOrJobs(t *testing.T) {
	early, widowed := retiree+" benefit=12000 retirement_date=1995-07-01", retiree+" status=beneficiary benefit=9000"
	rows := []string{retiree, early, widowed, teacher, teacher + " hire_date=2009-09-01 service=7 pay=15000"}
	if err := reviewed(t, "", rows, nil).Err; err == nil || !strings.Contains(err.Error(), "several_rows") || strings.Contains(err.Error(), "exclude") {
		t.Errorf("undeclared: %v", err)
	}
	for _, setting := range []string{`["001", "2"]`, `"all"`} {
		toml, lastYear := "[census]\nseveral_rows = "+setting, slices.Clone(rows)
		slices.Reverse(lastYear)
		r := reviewed(t, toml, rows, lastYear)
		if rulesOf(r) != "further_row further_row further_row" || r.Rows.AsGiven != 5 || r.Rows.Further != 3 || !slices.Equal(r.Match.ToPrior, []int32{4, 3, 2, 1, 0}) {
			t.Errorf("%s: findings %v, rows %+v, match %v", setting, r.Findings, r.Rows, r.Match.ToPrior)
		}
		for _, wrong := range []string{early, retiree + " benefit=5000 birth_date=1950-01-01"} {
			if got := rulesOf(reviewed(t, toml, []string{retiree, early, wrong}, nil)); got != "further_row duplicate_id" {
				t.Errorf("%s, with %s: %s", setting, wrong, got)
			}
		}
	}
}

func TestTheAdviceOnMonthlyPensionsNamesOnlyThose(t *testing.T) {
	survivors := many(2, "id=3 "+retiree+" status=beneficiary benefit=1200")
	for annual, want := range map[string]string{"30000": `set benefit_of.beneficiary = "monthly" under`, "2500": `set benefit = "monthly" under`} {
		if got := Summary(reviewed(t, "", append(many(2, retiree+" benefit="+annual), survivors...), nil)); !strings.Contains(got, want) {
			t.Errorf("want %s in\n%s", want, got)
		}
	}
}

func TestAColumnThatOneFileLacks(t *testing.T) {
	p := testPlan(t, "[census.file.police]\npath = \"census/{year}-police.csv\"")
	fsys := fstest.MapFS{"census/2017.csv": censusFile([]string{retiree + " id=8 form="}), "census/2017-police.csv": censusFile([]string{retiree})}
	c, findings, err := censusfile.Read(t.Context(), fsys, p.Data, 20170630)
	if err != nil {
		t.Fatal(err)
	}
	if r := Run(p, c, nil, findings); rulesOf(r) != "empty_column" || r.Findings[0].At.File != "census/2017.csv" {
		t.Error(r.Findings)
	}
}
