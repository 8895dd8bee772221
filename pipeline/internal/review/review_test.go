package review

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/censusfile"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

const provisions = `
[plan]
name = "Test"
[valuation]
date = 2017-06-30
interest = "7%"
[provisions.tier.old]
classes = ["1"]
hired_before = 2010-01-01
[provisions.tier.new]
hired_from = 2010-01-01
[provisions.form.joint_50]
survivor = "50%"
[provisions.form.minor]
[provisions.pension_ends]
minor = 18
`

var (
	columns = strings.Split("id,status,sex,birth_date,hire_date,service,pay,balance,benefit,tier,employer,form,retirement_date,benefit_end_date,spouse_birth_date,survivor_of,exit_reason,exit_date,unit,drop_entry_date,drop_exit_date,drop_balance", ",")
	teacher = "id=1 status=active sex=F birth_date=1970-01-02 hire_date=2000-09-01 service=16 pay=60000 balance=500 tier=old employer=007"
	retiree = "id=2 status=retired sex=M birth_date=1940-05-06 benefit=30000 form=life retirement_date=2000-07-01"
	inDROP  = "id=4 status=drop sex=M birth_date=1960-05-06 pay=70000 benefit=40000 form=life drop_entry_date=2015-07-01 drop_balance=83000"
)

// censusFile writes rows given as "column=value ...", where a later value replaces an earlier one.
func censusFile(rows []string) *fstest.MapFile {
	text := strings.Join(columns, ",") + "\n"
	for _, row := range rows {
		cells := make([]string, len(columns))
		for field := range strings.FieldsSeq(row) {
			column, value, _ := strings.Cut(field, "=")
			cells[slices.Index(columns, column)] = value
		}
		text += strings.Join(cells, ",") + "\n"
	}
	return &fstest.MapFile{Data: []byte(text)}
}

func testPlan(t testing.TB, toml string) *plan.Plan {
	t.Helper()
	p := &plan.Plan{Employers: []plan.Employer{{Key: "007"}}}
	tree, err := settings.Parse("census.toml", provisions+toml+"\n[census.extra.unit]\nkind = \"code\"\n")
	if err == nil {
		err = settings.Bind(tree, &p.Settings)
	}
	if err != nil {
		t.Fatal(err)
	}
	p.Prior = p.Settings
	return p
}

// reviewed reads and reviews two years, and fails the test if the review changes what it is given.
func reviewed(t *testing.T, toml string, now, last []string) census.Review {
	t.Helper()
	p := testPlan(t, toml)
	fsys := fstest.MapFS{"census/2017.csv": censusFile(now), "census/2016.csv": censusFile(last)}
	current, findings, err := censusfile.Read(t.Context(), fsys, p.Data, 20170630)
	var prior *census.Census
	if err == nil && last != nil {
		var more []census.Finding
		prior, more, err = censusfile.Read(t.Context(), fsys, p.Data, 20160630)
		findings = append(findings, more...)
	}
	if err != nil {
		t.Fatal(err)
	}
	given := slices.Clone(current.Members)
	r := Run(p, current, prior, findings)
	if !slices.Equal(given, current.Members) {
		t.Fatal("the review changed the census that it was given")
	}
	return r
}

func rulesOf(r census.Review) string {
	var names []string
	for _, f := range r.Findings {
		names = append(names, string(f.Rule))
	}
	return strings.Join(names, " ")
}

// many is a number of rows like one, each with an id of its own.
func many(n int, row string) []string {
	rows := make([]string, n)
	for i := range rows {
		rows[i] = fmt.Sprint(row, " id=", row[len("id="):strings.Index(row, " ")], 100+i)
	}
	return rows
}

var ruleCases = []struct {
	want      string
	now, last []string
}{
	{now: []string{retiree + " exit_reason=died"}, want: "died_but_counted"},
	{now: []string{retiree, retiree + " id=3 form= spouse_birth_date=1942-01-01"}, want: "missing_form"},
	{now: []string{retiree + " form="}, want: "empty_column"},
	{now: []string{retiree + " form=joint_50 spouse_birth_date=2016-01-01"}, want: "too_young"},
	{"", []string{teacher, retiree}, []string{teacher + " service=15 pay=58000", retiree}},
	{"", []string{teacher + " tier=01 employer=7", retiree + " form=Life", "id=3 status=left exit_reason=died"}, nil},
	{"", []string{teacher + " tier= hire_date=2017-07-01 service=0"}, nil},
	{"", []string{teacher, inDROP + " drop_exit_date=2020-07-01"}, []string{teacher + " service=15", inDROP + " drop_balance=41000"}},
	{"", []string{inDROP + " drop_entry_date=2017-07-01 drop_balance=0 pay="}, []string{inDROP + " status=active service=30 tier=old drop_entry_date= drop_balance="}},
	{"missing_drop_entry_date", []string{inDROP + " drop_entry_date="}, nil},
	{"impossible_date missing_drop_entry_date", []string{inDROP + " drop_entry_date=2018-01-01"}, nil},
	{"impossible_date", []string{inDROP + " drop_exit_date=2015-01-01"}, nil},
	{"status_against_dates", []string{inDROP + " drop_exit_date=2017-01-01"}, nil},
	{"missing_drop_balance", []string{inDROP + " drop_balance= balance=83000"}, nil},
	{"missing_drop_pay", []string{inDROP, inDROP + " id=5 pay="}, nil},
	{"missing_benefit", []string{inDROP + " benefit="}, nil},
	{"negative_amount", []string{inDROP + " drop_balance=-1"}, nil},
	{"unknown_form", []string{inDROP + " form=joint_75"}, nil},
	{"unknown_tier", []string{inDROP + " tier=9"}, nil},
	{"outside_drop", []string{retiree + " drop_balance=5000"}, nil},
	{"outside_drop", []string{teacher + " drop_entry_date=2016-01-01"}, nil},
	{"", []string{teacher + " drop_entry_date=2030-01-01 drop_balance=0", retiree + " drop_entry_date=1996-07-01"}, nil},
	{"unusual_drop_balance", []string{inDROP + " benefit=3333"}, nil},
	{"unusual_drop_balance", []string{inDROP}, []string{inDROP}},
	{"impossible_status_change", []string{teacher + " id=4 sex=M birth_date=1960-05-06"}, []string{inDROP}},
	{"appeared", []string{retiree, inDROP}, []string{retiree}},
	{"missing_id", []string{teacher + " id="}, nil},
	{"duplicate_id", []string{teacher, retiree + " id=001"}, nil},
	{"impossible_date missing_birth_date", []string{teacher + " birth_date=1970-02-30"}, nil},
	{"impossible_date missing_birth_date", []string{teacher + " birth_date=2070-01-02"}, nil},
	{"impossible_date", []string{teacher + " hire_date=1969-01-01"}, nil},
	{"impossible_date", []string{teacher + " hire_date=2018-01-01"}, nil},
	{"impossible_date", []string{retiree + " retirement_date=2018-01-01"}, nil},
	{"missing_birth_date", []string{teacher + " birth_date=#N/A"}, nil},
	{"missing_sex", []string{teacher + " sex=U"}, nil},
	{"missing_pay", []string{teacher + " pay=0"}, nil},
	{"missing_service", []string{teacher + " service="}, nil},
	{"missing_benefit", []string{retiree + " benefit=-"}, nil},
	{"negative_amount", []string{teacher + " pay=(5)"}, nil},
	{"unknown_tier", []string{teacher + " tier=z"}, nil},
	{"unknown_tier", []string{teacher + " tier= hire_date="}, nil},
	{"unknown_employer", []string{teacher + " employer=8"}, nil},
	{"unknown_form", []string{retiree + " form=option_9"}, nil},
	{"missing_spouse_birth_date", []string{retiree + " form=joint_50"}, nil},
	{"missing_balance", []string{teacher, teacher + " id=5 balance="}, nil},
	{"negative_balance", []string{teacher + " balance=5-"}, nil},
	{"missing_exit_reason", []string{teacher, "id=3 status=left"}, nil},
	{"partial_date", []string{teacher + " birth_date=1970-09"}, nil},
	{"doubtful_century child_for_life", []string{retiree + " status=beneficiary birth_date=1/13/15"}, nil},
	{"child_for_life", []string{retiree + " status=beneficiary birth_date=1995-01-13 benefit_end_date=2199-12-31"}, nil},
	{"", []string{retiree + " status=beneficiary birth_date=1994-01-13"}, nil},
	{"", []string{retiree + " status=beneficiary birth_date=2005-01-13 benefit_end_date=2023-01-13"}, nil},
	{"", []string{retiree + " status=beneficiary birth_date=2005-01-13 form=minor"}, nil},
	{"status_against_dates", []string{retiree + " status=beneficiary birth_date=1995-01-13 form=minor"}, nil},
	{"status_against_dates", []string{retiree + " benefit_end_date=2017-01-13"}, nil},
	{"status_against_dates", []string{retiree + " status=deferred tier=old retirement_date=2099-12-31"}, nil},
	{"unused_date", []string{teacher + " retirement_date=2035-01-01"}, nil},
	{"date_order", []string{teacher + " birth_date=1/2/1970"}, nil},
	{"too_young", []string{teacher + " birth_date=2002-07-01 hire_date=2017-01-01 service=0"}, nil},
	{"too_old", []string{retiree + " birth_date=1906-06-30"}, nil},
	{"too_old_in_service", []string{teacher + " birth_date=1926-01-01"}, nil},
	{"service_too_long", []string{teacher + " service=34"}, nil},
	{"high_pay", []string{teacher + " pay=1000001"}, nil},
	{"high_benefit", []string{retiree + " benefit=500001"}, nil},
	{"low_average_pay", []string{teacher + " pay=5000"}, nil},
	{"low_average_benefit", []string{retiree + " benefit=2500"}, nil},
	{"id_respelled", []string{teacher + " id=1234"}, []string{teacher + " id=001234"}},
	{"birth_date_changed", []string{teacher}, []string{teacher + " birth_date=1970-02-01"}},
	{"sex_changed", []string{teacher}, []string{teacher + " sex=M"}},
	{"pay_jump", []string{teacher}, []string{teacher + " pay=47999"}},
	{"", []string{teacher}, []string{teacher + " pay=48000"}},
	{"benefit_jump", []string{retiree}, []string{retiree + " benefit=41000"}},
	{"service_gain", []string{teacher}, []string{teacher + " service=14.9"}},
	{"service_loss", []string{teacher}, []string{teacher + " service=17"}},
	{"impossible_status_change", []string{teacher + " benefit=30000"}, []string{teacher + " status=retired benefit=30000"}},
	{"impossible_status_change", []string{retiree}, []string{retiree + " status=left exit_reason=died"}},
	{"vanished", []string{teacher}, []string{teacher, retiree}},
	{"", []string{teacher, "id=2 status=deceased"}, []string{teacher, retiree}},
	{"ids_differ vanished", []string{teacher + " id=A1"}, []string{teacher}},
	{"unknown_member", []string{teacher, retiree + " status=beneficiary survivor_of=9"}, []string{teacher}},
	{"appeared", []string{teacher, retiree}, []string{teacher}},
	{"", []string{teacher}, []string{teacher + " balance=-5"}},
	{"missing_sex", []string{teacher}, []string{teacher + " sex="}},

	{"duplicate_id", []string{retiree + " id=004-45-6704", retiree + " id=4456704"}, nil},
	{"duplicate_id", []string{retiree + " id=ab–12", retiree + " id=AB12"}, nil},
	{"similar_id", []string{retiree + " id=12-3", retiree + " id=123 benefit=20000"}, nil},
	{"similar_id", []string{retiree + " id=R0123", retiree + " id=123"}, nil},
	{"", []string{retiree + " id=12-3", retiree + " id=1-23 birth_date=1941-01-01", retiree + " id=123B benefit=20000"}, nil},
	{"id_respelled", []string{teacher + " id=123456789"}, []string{teacher + " id=123-45-6789"}},
	{"", []string{teacher + " tier=1.0", retiree + " tier=1.00"}, nil},

	{"status_against_dates", []string{teacher + " exit_date=2017-01-31"}, nil},
	{"status_against_dates", []string{teacher + " retirement_date=2016-09-01"}, nil},
	{"status_against_dates", []string{retiree + " status=deferred tier=old"}, nil},
	{"status_against_dates", []string{retiree + " hire_date=2005-01-01"}, nil},
	{"", []string{teacher + " exit_date=1998-06-30", teacher + " id=3 exit_date=2017-06-30"}, nil},
	{"exit_outside_year", []string{teacher, "id=3 status=died exit_date=2017-08-15"}, nil},
	{"exit_outside_year", []string{teacher, "id=2 status=died exit_date=2015-08-15"}, []string{teacher, retiree}},
	{"", []string{teacher, "id=2 status=died exit_date=2015-08-15"}, []string{teacher, "id=2 status=died exit_date=2015-08-15"}},
	{"too_old", []string{retiree + " form=joint_50 spouse_birth_date=1901-01-01"}, nil},
	{"too_old", []string{teacher + " spouse_birth_date=1880-01-01"}, nil},
	{"", []string{retiree + " birth_date=1909-01-01 form=joint_50 spouse_birth_date=1905-01-01"}, nil},
	{"spouse_age_gap", []string{retiree + " form=joint_50 spouse_birth_date=1980-01-01"}, nil},
	{"birth_date_changed", []string{retiree + " form=joint_50 spouse_birth_date=1950-01-01"}, []string{retiree + " form=joint_50 spouse_birth_date=1942-01-01"}},

	{"low_pay", append(many(3, teacher), teacher+" pay=2800"), nil},
	{"low_pay low_pay", append(many(2, teacher+" pay=5000"), teacher), nil},
	{"", append(many(3, teacher), teacher+" pay=15000"), nil},
	{"low_benefit low_benefit low_benefit", append(many(9, retiree), many(3, "id=3 "+retiree+" benefit=2500")...), nil},
	{"", append(many(9, retiree), many(3, "id=3 "+retiree+" benefit=3400")...), nil},
	{"", append(many(9, retiree), retiree+" benefit=2500"), nil},
	{"hourly_pay", []string{teacher, teacher + " id=3 pay=46.93"}, nil},
	{"part_year_pay", []string{teacher + " service=2", teacher + " id=3 hire_date=2017-04-01 service=0.25 pay=14000"}, nil},
	{"", []string{teacher + " service=2", teacher + " id=3 hire_date=2017-04-01 service=0.25 pay=48000"}, nil},
	{"low_average_benefit", append(many(2, retiree+" status=beneficiary benefit=1500"), retiree), nil},
	{"", []string{retiree, retiree + " id=3 status=beneficiary benefit=1500"}, nil},
	{"low_benefit_to_pay", append(many(2, retiree+" benefit=6000"), teacher), nil},
	{"high_benefit_to_pay", append(many(2, retiree+" benefit=360000"), teacher), nil},

	{"same_census", many(5, teacher), many(5, teacher)},
	{"same_census", many(50, retiree), many(50, retiree)},
	{"", append(many(50, retiree), "id=2 status=died"), append(many(50, retiree), retiree)},
	{"no_service_gained", many(5, teacher), many(5, teacher+" pay=58000")},
	{"did_not_age" + strings.Repeat(" birth_date_changed", 5), many(5, retiree), many(5, retiree+" birth_date=1939-05-06")},
	{"average_moved", many(5, teacher), many(5, teacher+" service=15 pay=50000")},
	{"average_moved", many(50, teacher), many(50, teacher+" service=15 pay=75000")},
}

func TestRules(t *testing.T) {
	// The reader's rules are tested with it, and the last in TestTwoBenefitsOrJobs.
	tested := strings.Fields("missing_column unread_column missing_file empty_file second_census declared_rows shifted_line merged_cells " +
		"zero_formulas rival_column unit_in_header service_in_months unheaded_column skipped_record footer further_row")
	for _, c := range ruleCases {
		if got := rulesOf(reviewed(t, "", c.now, c.last)); got != c.want {
			t.Errorf("%v after %v:\nfound %q, want %q", c.now, c.last, got, c.want)
		}
		tested = append(tested, strings.Fields(c.want)...)
	}
	for _, r := range catalogue {
		if !slices.Contains(tested, string(r.name)) {
			t.Errorf("no case for the rule %q", r.name)
		}
	}
}

func TestTheManualListsEveryRule(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/data_review.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range catalogue {
		threshold, mark := "", ""
		if slices.Equal(r.allowed, rowless) {
			mark = " ‡"
		} else if slices.Equal(r.allowed, fatal) {
			mark = " †"
		}
		if r.relative {
			threshold = fmt.Sprint(100*r.threshold, "% ")
		} else if r.threshold != 0 {
			threshold = strconv.FormatFloat(r.threshold, 'f', -1, 64) + " "
		}
		if row := fmt.Sprintf("| `%s` | %s%s | %s|", r.name, r.severity, mark, threshold); !strings.Contains(string(manual), row) {
			t.Errorf("docs/data_review.md lacks %s", row)
		}
	}
}

func TestColumnFindings(t *testing.T) {
	p := testPlan(t, "")
	fsys := fstest.MapFS{"census/2017.csv": {Data: []byte("id,status,sex,dob,benefit,Name\n1,retired,F,1940-01-02,9000,Ann\n")}}
	c, findings, err := censusfile.Read(t.Context(), fsys, p.Data, 20170630)
	if err != nil {
		t.Fatal(err)
	}
	if r := Run(p, c, nil, findings); rulesOf(r) != "missing_column empty_column unread_column" || r.Err != nil {
		t.Error(r.Findings, r.Err)
	}
}

func TestDefaults(t *testing.T) {
	r := reviewed(t, `[census.defaults]
sex = "female"
entry_age = 27
age = { retired = 75 }
pay = "average"
benefit = "average"
service = "from_hire_date"
tier = "new"
husband_older_by = 3
hold_balance = ["negative_balance"]`, []string{
		teacher, teacher + " id=3 pay=70001", retiree,
		teacher + " id=4 sex= birth_date= service= pay=",
		teacher + " id=5 tier= hire_date= pay=",
		teacher + " id=6 status=non_contributing balance=-5 pay= birth_date=",
		retiree + " id=7 form=joint_50 benefit=",
		retiree + " id=8 form=joint_50 sex=F birth_date=",
	}, nil)
	if r.Err != nil {
		t.Fatal(r.Err)
	}
	m := r.Current.Members
	got := fmt.Sprintln(m[3].Sex, m[3].Service*12, m[3].Birth, m[3].Pay, m[3].Missing, m[4].Tier, m[5].HeldAtBalance, m[5].Pay,
		m[6].SpouseBirth, m[6].Benefit, m[7].Birth, m[7].SpouseBirth, r.Rows)
	// Hired September 2000 gives 202 months; 27 years before that is August 1973.
	if want := fmt.Sprintln("female 202 1973-08-28 6500050", census.FieldBenefit, "new true 0 1943-05-06 3000000 1942-06-28 1939-06-28 {8 0 0 3 5 0}"); got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestAnExcludedRowIsAccountedFor(t *testing.T) {
	rows := []string{retiree + " id=9 benefit= unit=a", teacher + " unit=b", "id=3 status=withdrawn unit=c"}
	r := reviewed(t, "[census.rule.missing_benefit]\nseverity = \"exclude\"", rows, []string{teacher, retiree + " id=9"})
	if want := (census.RowCounts{Read: 3, Left: 1, Excluded: 1, AsGiven: 1}); r.Rows != want || r.Err != nil || rulesOf(r) != "missing_benefit" {
		t.Errorf("rows %+v, findings %v, error %v", r.Rows, r.Findings, r.Err)
	}
	if !slices.Equal(r.Current.Extra[0].Codes, []string{"b", "c"}) || !slices.Equal(r.Match.ToCurrent, []int32{0, census.None}) {
		t.Errorf("extra column %v, match %v", r.Current.Extra, r.Match.ToCurrent)
	}
}

func TestEveryRowIsValuedOrExplained(t *testing.T) {
	toml := "[census.defaults]\nsex = \"male\"\n"
	for _, r := range catalogue {
		if r.severity == census.Error && slices.Contains(r.allowed, census.Exclude) {
			toml += fmt.Sprintf("[census.rule.%s]\nseverity = \"exclude\"\n", r.name)
		}
	}
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		rows := []string{teacher + " id=first"}
		for range 30 {
			c := ruleCases[random.IntN(len(ruleCases))]
			rows = append(rows, fmt.Sprint(c.now[random.IntN(len(c.now))], " id=", random.IntN(200)))
		}
		r := reviewed(t, toml, rows, nil)
		fate := make([]int, len(rows))
		for _, m := range r.Current.Members {
			fate[m.Line-2] |= 1
			if m.Status != census.Left && (m.Birth == 0 || m.Sex == census.SexMissing || m.Pay+m.Benefit <= 0) {
				t.Fatalf("seed %d: %+v cannot be valued", seed, m)
			}
		}
		for _, f := range r.Findings {
			if f.Action == census.Excluded {
				fate[f.At.Line-2] |= 2
			}
		}
		n := r.Rows
		if slices.Contains(fate, 0) || slices.Contains(fate, 3) || n.Read != len(rows) || n.Read-n.Excluded != len(r.Current.Members) || r.Err != nil {
			t.Fatalf("seed %d: fates %v, rows %+v, error %v", seed, fate, n, r.Err)
		}
	}
}

func TestRuleSettings(t *testing.T) {
	now, last := []string{teacher}, []string{teacher + " pay=54000"}
	if r := reviewed(t, "[census.rule.pay_jump]\nthreshold = \"10%\"\nseverity = \"error\"", now, last); r.Err == nil || rulesOf(r) != "pay_jump" {
		t.Errorf("a stricter rule: %v, %v", r.Findings, r.Err)
	}
	for toml, want := range map[string]string{
		"[census.rule.payjump]":                             "Did you mean pay_jump?",
		"[census.rule.pay_jump]\nthreshold = 25":            `Write "25%".`,
		"[census.rule.vanished]\nthreshold = 1":             "vanished has no threshold",
		"[census.rule.missing_sex]\nseverity = \"warning\"": "Choose error or exclude.",
		"[census.defaults]\nage = { retiree = 70 }":         "Did you mean retired?",
		"[census.defaults]\ntier = \"z\"":                   "the default tier z is not in the provisions",
	} {
		if r := reviewed(t, toml, now, nil); r.Err == nil || !strings.Contains(r.Err.Error(), want) {
			t.Errorf("%s: got %v, want %s", toml, r.Err, want)
		}
	}
}

func TestWhatTheUserReads(t *testing.T) {
	rows := []string{teacher + " id==1+1 balance=-1234.5"}
	for id := range 4 {
		rows = append(rows, fmt.Sprint(retiree, " sex= id=\x1b", id))
	}
	r := reviewed(t, "", rows, nil)
	var file strings.Builder
	if err := WriteFindings(&file, r); err != nil {
		t.Fatal(err)
	}
	got := strings.Join(strings.SplitAfter(file.String(), "\n")[:2], "") + Summary(r) + r.Err.Error()
	want := "\ufeff" + `file,line,id,rule,severity,action,detail
census/2017.csv,2,'=1+1,negative_balance,warning,,"the balance is -$1,234.50"
Data review: 5 rows read, 5 valued (0 with defaults), 0 excluded, 0 left during the year; 5 findings.
  warning: Negative contribution balance (negative_balance), 1 case
    census/2017.csv:2: member =1+1: the balance is -$1,234.50
census/2017.csv:3: member �0: retired, with no sex (missing_sex)
census/2017.csv:4: member �1: retired, with no sex (missing_sex)
census/2017.csv:5: member �2: retired, with no sex (missing_sex)
    And 1 more, which annuary check --findings FILE lists.
    Fill it in, or declare sex under [census.defaults]. If the column is there under another header, name it in [census.columns].
    To leave such rows out, set severity = "exclude" under [census.rule.missing_sex].`
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestASpousesAgeIsAssumedByTheMembersSex(t *testing.T) {
	rows := []string{retiree + " form=joint_50", retiree + " form=joint_50 id=3 sex=F"}
	m := reviewed(t, "[assumptions]\nhusband_older = 3\nfemale.husband_older = 1", rows, nil).Current.Members
	if m[0].SpouseBirth != 19430506 || m[1].SpouseBirth != 19390506 {
		t.Errorf("the spouses were born on %s and %s", m[0].SpouseBirth, m[1].SpouseBirth)
	}
}
