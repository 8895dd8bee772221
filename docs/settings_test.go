package docs

import (
	"cmp"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/annuary/annuary/pipeline/plan"
)

var update = flag.Bool("update", false, "rewrite the list in settings.md")

// generatedFrom ends the part of settings.md that is written by hand.
const generatedFrom = "<!-- The rest of this page is written by `make goldens`. -->\n"

// explainedIn gives the pages that may explain the settings under a key. The longest key that fits
// applies, and a setting is linked to the first of its pages that names both it and its table.
var explainedIn = map[string]string{
	"format":                      "inputs",
	"plan":                        "inputs",
	"firm":                        "firm inputs",
	"report":                      "inputs",
	"report.omit":                 "customizing",
	"valuation":                   "inputs",
	"valuation.every":             "second_year",
	"valuation.fiscal_year_end":   "measurement",
	"files":                       "data",
	"census":                      "census_file",
	"census.rule":                 "data_review",
	"census.defaults":             "data_review",
	"census.agreement":            "data_review",
	"tabulation":                  "census",
	"membership":                  "census",
	"provisions":                  "provisions engine",
	"assumptions":                 "assumptions provisions",
	"assumptions.table":           "rates",
	"funding":                     "funding",
	"funding.assets":              "assets",
	"funding.receivable":          "assets",
	"funding.fixed_rate":          "fixed_rate",
	"funding.layers":              "layers",
	"funding.change":              "changes",
	"funding.experience":          "experience",
	"funding.appropriation":       "statutes",
	"funding.cola_phase_in":       "statutes",
	"funding.assumption_phase_in": "statutes",
	"funding.excess":              "statutes",
	"funding.enhancement":         "statutes",
	"funding.lottery":             "statutes",
	"funding.medical":             "statutes",
	"accounting":                  "accounting older_accounting employer_accounts",
	"accounting.gasb67":           "accounting measurement depletion",
	"accounting.gasb68":           "accounting employer_accounts",
	"accounting.gasb25":           "older_accounting",
	"accounting.gasb27":           "older_accounting",
	"accounting.fund":             "older_accounting",
	"accounting.allocation":       "employer_accounts",
	"accounting.eri":              "employer_accounts",
	"accounting.local":            "employer_accounts",
	"risk":                        "risk",
	"projection":                  "projections",
	"disclosures":                 "disclosures",
	"study":                       "study",
	"rules":                       "rules",
	"cost_groups":                 "cost_groups",
	"cost_group":                  "cost_groups",
	"labels":                      "wording",
	"wording":                     "wording",
	"terms":                       "terms",
	"glossary":                    "terms",
	"basis":                       "inputs",
	"basis.NAME.effective":        "cost",
}

// setting is a key, with NAME for each part of it that the user chooses.
type setting struct {
	table, key, kind string
	choices          []string
	required         bool
}

func (s setting) path() string { return strings.TrimPrefix(s.table+"."+s.key, ".") }

// outsideTheType are the keys that the folder's reader takes before it fills plan.Settings.
var outsideTheType = []setting{
	{key: "format", kind: "whole number", required: true},
	{table: "basis.NAME", key: "label", kind: "text"},
	{table: "basis.NAME", key: "effective", kind: "date"},
	{table: "cost_group.NAME", key: "label", kind: "text"},
	{table: "cost_group.NAME", key: "codes", kind: "list of text"},
}

var valueKinds = map[reflect.Type]string{
	reflect.TypeFor[plan.Number]():  "number",
	reflect.TypeFor[plan.Rate]():    "rate",
	reflect.TypeFor[plan.Date]():    "date",
	reflect.TypeFor[plan.Text]():    "text",
	reflect.TypeFor[plan.File]():    "file",
	reflect.TypeFor[plan.Formula](): "formula",
}

// kindOf names a type that is written as one value, and is empty for a table.
func kindOf(of reflect.Type) string {
	if kind, own := valueKinds[of]; own {
		return kind
	}
	switch of.Kind() {
	case reflect.Pointer:
		return kindOf(of.Elem())
	case reflect.Slice:
		if kind := kindOf(of.Elem()); kind != "" {
			return "list of " + kind
		}
		return ""
	case reflect.Struct, reflect.Map:
		return ""
	case reflect.String:
		return "text"
	case reflect.Bool:
		return "true or false"
	case reflect.Float32, reflect.Float64:
		return "number"
	}
	return "whole number"
}

func isNamed(of reflect.Type) bool {
	return of.Kind() == reflect.Struct && slices.ContainsFunc(reflect.VisibleFields(of), func(f reflect.StructField) bool {
		return strings.HasSuffix(f.Tag.Get("toml"), ",name")
	})
}

// settingsUnder lists a setting, or the keys of the table that it is, as settings.Bind reads them.
// A kind of table is listed once, and listed says where.
func settingsUnder(s setting, of reflect.Type, listed map[reflect.Type]string) (all []setting) {
	if s.kind = kindOf(of); s.kind != "" {
		return []setting{s}
	}
	switch {
	case of.Kind() == reflect.Map || of.Kind() == reflect.Slice && isNamed(of.Elem()):
		return settingsUnder(setting{table: s.path(), key: "NAME"}, of.Elem(), listed)
	case of.Kind() == reflect.Slice:
		s.kind = "list of tables"
		return append([]setting{s}, settingsUnder(s, of.Elem(), listed)...)
	case of.Kind() == reflect.Pointer:
		return settingsUnder(s, of.Elem(), listed)
	case listed[of] != "":
		s.kind = "table with the keys of `" + listed[of] + "`"
		return []setting{s}
	}
	listed[of] = s.path()
	for _, f := range reflect.VisibleFields(of) {
		if key, option, _ := strings.Cut(f.Tag.Get("toml"), ","); key != "" && key != "-" {
			choices := strings.FieldsFunc(f.Tag.Get("choices"), func(r rune) bool { return r == ',' })
			field := setting{table: s.path(), key: key, choices: choices, required: option == "required"}
			all = append(all, settingsUnder(field, f.Type, listed)...)
		}
	}
	return all
}

var identifier = regexp.MustCompile(`\w+`)

// namedIn gives the words that a page sets as code.
func namedIn(page string) map[string]bool {
	text, _ := fs.ReadFile(Files, page+".md") // a page that is missing names nothing
	code := slices.Concat(fencedBlock.FindAllString(string(text), -1), codeSpan.FindAllString(fencedBlock.ReplaceAllString(string(text), ""), -1))
	named := map[string]bool{}
	for _, word := range identifier.FindAllString(strings.Join(code, " "), -1) {
		named[word] = true
	}
	return named
}

// pageFor finds the page that explains a setting.
func pageFor(t *testing.T, s setting, named map[string]map[string]bool) string {
	parts := strings.Split(s.path(), ".")
	var pages []string
	for n := len(parts); n > 0 && len(pages) == 0; n-- {
		pages = strings.Fields(explainedIn[strings.Join(parts[:n], ".")])
	}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "NAME" })
	words := parts[max(0, len(parts)-2):]
	for _, page := range pages {
		if named[page] == nil {
			named[page] = namedIn(page)
		}
		if !slices.ContainsFunc(words, func(word string) bool { return !named[page][word] }) {
			return page
		}
	}
	t.Errorf("%s is undocumented: none of the pages %v names %v", s.path(), pages, words)
	return cmp.Or(pages...)
}

func TestEverySettingIsListedAndExplained(t *testing.T) {
	all := slices.Concat(outsideTheType[:1], settingsUnder(setting{}, reflect.TypeFor[plan.Settings](), map[reflect.Type]string{}), outsideTheType[1:])
	page := textOf(t, "docs/settings.md")
	opening, _, _ := strings.Cut(page, generatedFrom)
	want, named, section := opening+generatedFrom, map[string]map[string]bool{}, ""
	for _, s := range all {
		if top, _, _ := strings.Cut(s.path(), "."); top != section {
			section = top
			want += fmt.Sprintf("\n## `%s`\n\n| key | value | explained in |\n| --- | --- | --- |\n", top)
		}
		value := s.kind
		if len(s.choices) > 0 {
			value = strings.Replace(s.kind, "text", "`"+strings.Join(s.choices, "`, `")+"`", 1)
		}
		if s.required {
			value += " (required)"
		}
		want += fmt.Sprintf("| `%s` | %s | [%[3]s](%[3]s.md) |\n", s.path(), value, pageFor(t, s, named))
	}
	if *update {
		if err := os.WriteFile("settings.md", []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if diff := gocmp.Diff(strings.Split(page, "\n"), strings.Split(want, "\n")); diff != "" {
		t.Errorf("settings.md is out of date, so run make goldens:\n%s", diff)
	}
}
