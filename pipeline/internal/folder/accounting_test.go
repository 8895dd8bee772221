package folder

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestAccountingFaultsAreNamed(t *testing.T) {
	const (
		valuation = "format = 1\n[plan]\nname = \"P\"\n[valuation]\ndate = 2020-06-30\ninterest = \"7%\"\n"
		program   = "[accounting.eri.one]\nlabel = \"One\"\npayer = \"local\"\npaid_after = 0.75\n"
		employers = "key,name,group,payer\n1,First,Towns,Local\n"
		header    = "program,location,year,billed,last_year,balance\n"
		schedule  = header + "one,1,2020,100,2025,\n"
	)
	for _, test := range []struct{ settings, employers, eri, want string }{
		{program, employers + "1,Again,Towns,Local\n", schedule, "employers.csv:3: the employer"},
		{program, employers + "2,Second,Towns,State\n", schedule, "has the payer"},
		{program, employers, header + "two,1,2020,100,2025,\n", "eri.csv:2: unknown ERI program"},
		{program, employers, header + "one,9,2020,100,2025,\n", "unknown location"},
		{program, employers, schedule + "one,1,2020,100,2025,\n", "eri.csv:3: this location's schedule is given twice"},
		{program, employers, header + "one,1,,100,2025,\n", "terms but no year"},
		{program, employers, header + "one,1,2021,100,2025,\n", "after this valuation"},
		{program, employers, header + "one,1,2020,-100,2025,\n", "negative"},
		{program, employers, header + "one,1,2020,100,2020,\n", "does not follow 2020"},
		{program, employers, header + "one,1,2020,,,500\n", "has closed schedules"},
		{program + "open_period = 30\n", employers, schedule, "has an open period"},
		{program + "open_period = 0\n", employers, schedule, "0 is not an amortization period"},
		{program, employers, header, "no schedules"},
		{"", employers, schedule, "no ERI program is set up"},
		{program + "[accounting.gasb27]\nadjustment_years = 1\n", employers, schedule, "needs an annual required contribution"},
		{program + "[accounting.fund.a]\nlabel = \"A\"\n", employers, schedule, "0 funds are marked as balancing"},
		{program + "[accounting.fund.a]\nlabel = \"A\"\nbalancing = true\nmembers = true\n", employers, schedule, "more than one rule"},
	} {
		_, err := Read(fstest.MapFS{
			"valuation.toml":  {Data: []byte(valuation)},
			"accounting.toml": {Data: []byte(test.settings)},
			"employers.csv":   {Data: []byte(test.employers)},
			"eri.csv":         {Data: []byte(test.eri)},
		})
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("want an error with %q, got %v", test.want, err)
		}
	}
}
