package settings

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
)

func TestEditsKeepEverythingElse(t *testing.T) {
	text := `prior_year = 1
[valuation]
date = 2017-06-30 # fixed

# Last year's.
[prior.valuation]
steps = [
  1, # first
]

# Kept.
[report]
final = true
`
	const want = "prior_year = 1\n[valuation]\ndate = 2018-06-30 # fixed\n\n# Kept.\n[report]\n"
	if got := Remove(Remove(Set(text, "2018-06-30", "valuation", "date"), "prior"), "report", "final"); got != want {
		t.Errorf("got:\n%s", got)
	}
}

var removals = []struct{ name, keys, text, want string }{
	{"after a long string whose last line looks like a comment", "report date",
		"[report]\nnote = \"\"\"\n# of members\"\"\"\ndate = 2017-09-01\n", "[report]\nnote = \"\"\"\n# of members\"\"\"\n"},
	{"after a line that ends in a comment", "b", "a = 1 # kept\n# gone\nb = 2 # gone\nc = 3", "a = 1 # kept\nc = 3"},
	{"first between braces", "report date", "report = { date = 2017-09-01, final = true }", "report = { final = true }"},
	{"last between braces", "report date", "report = { final = true, date = 2017-09-01 }", "report = { final = true }"},
	{"alone between braces", "report date", "report = { date = 2017-09-01 }", "report = { }"},
	{"on its own line between braces", "a b", "a = {\n  # gone\n  b = 1, # gone\n  c = 2,\n}\n", "a = {\n  c = 2,\n}\n"},
	{"an escaped key", "report date", "[report]\n\"d\\u0061te\" = 2017-09-01\nfinal = true\n", "[report]\nfinal = true\n"},
	{"lines that end as on Windows", "b", "[a]\r\n\r\n# gone\r\n[b]\r\nx = 1\r\n\r\n[c]\r\n", "[a]\r\n\r\n[c]\r\n"},
	{"a table whose name holds a dot", "rules assets.actuarial",
		"[rules.\"assets.actuarial\"]\nvalue = 1\n[rules.assets.actuarial]\nvalue = 2\n", "[rules.assets.actuarial]\nvalue = 2\n"},
	{"a table of dotted keys", "rules a.b", "[rules]\n'a.b'.value = 1\nc = 2\n\"a.b\" . reason = 'x'\n", "[rules]\nc = 2\n"},
	{"a table between braces", "rules a.b", "rules = { 'a.b' = { value = 1, reason = '}' }, c = {} }", "rules = { c = {} }"},
	{"dotted keys between braces", "rules a.b", "rules = { 'a.b'.value = 1, c = 2, 'a.b'.reason = 'x' }", "rules = { c = 2 }"},
	{"an array of tables", "funding change", "[[funding.change]]\na = 1\n[funding.changes]\n[[funding.change]]\n[funding.change.b]\n", "[funding.changes]\n"},
}

func TestRemoveFindsAKeyHoweverItIsWritten(t *testing.T) {
	for _, c := range removals {
		if got := Remove(c.text, strings.Fields(c.keys)...); got != c.want {
			t.Errorf("%s:\ngot  %q\nwant %q", c.name, got, c.want)
		}
	}
}

func TestQuotedKeysKeepTheirLinesAndDigits(t *testing.T) {
	n := parsed(t, "r.toml", "[rules.a.b]\nvalue = 1.10\n[rules.\"a.b\"]\nvalue = 2.20\n[rules]\n\"c\\u002ed\" = { value = 3.30 }\n")
	var got []string
	for _, value := range []*Node{n.Get("rules", "a", "b", "value"), n.Get("rules", "a.b", "value"), n.Get("rules", "c.d", "value")} {
		got = append(got, value.At.String()+" "+value.raw)
	}
	if want := []string{"r.toml:2 1.10", "r.toml:4 2.20", "r.toml:6 3.30"}; !slices.Equal(got, want) || n.Get("rules", "a.b").At.Line != 3 {
		t.Errorf("got %q", got)
	}
}

func TestAValueThatTheLibraryWouldDropIsRefused(t *testing.T) {
	if _, err := Parse("v.toml", "layer.a.amount = 1\nlayer.a = 2\n"); !strings.HasPrefix(fmt.Sprint(err), "v.toml:2: this key is already set on line 1") {
		t.Errorf("got %v", err)
	}
}

// leaves is what the library reads in a text: every path of keys, and each single value or array.
func leaves(t *testing.T, text string) (paths [][]string, values map[string]string) {
	t.Helper()
	var decoded map[string]any
	if _, err := toml.Decode(text, &decoded); err != nil {
		t.Fatalf("%v in:\n%s", err, text)
	}
	values = map[string]string{}
	var walk func(table map[string]any, keys []string)
	walk = func(table map[string]any, keys []string) {
		for key, value := range table {
			path := append(slices.Clone(keys), key)
			paths = append(paths, path)
			if inner, ok := value.(map[string]any); ok {
				walk(inner, path)
			} else {
				values[pathOf(path)] = fmt.Sprintf("%T %[1]v", value)
			}
		}
	}
	walk(decoded, nil)
	slices.SortFunc(paths, slices.Compare)
	return paths, values
}

// checkPlaces holds the scanner to the library: the text that it finds for a value is that value.
func checkPlaces(t *testing.T, text string, scanned *scanner, n *Node, path string) {
	t.Helper()
	for _, key := range n.keys {
		checkPlaces(t, text, scanned, n.fields[key], child(path, key))
	}
	for i, item := range n.items {
		checkPlaces(t, text, scanned, item, element(path, i))
	}
	if place := scanned.places[path]; path != "" && n.At.Line != 1+strings.Count(text[:place.offset], "\n") {
		t.Fatalf("%s is on line %d of:\n%s", path, n.At.Line, text)
	}
	if n.value != nil {
		found := scanned.values[path]
		if _, alone := leaves(t, "v = "+text[found.start:found.end]); alone[`"v"`] != fmt.Sprintf("%T %[1]v", n.value) {
			t.Fatalf("%s is found as %s in:\n%s", path, alone, text)
		}
	}
}

// emptyKey names no setting, and the library misplaces its value inside an array.
var emptyKey = regexp.MustCompile(`(""|'{2})[ \t]*[.=]`)

// checkEdits holds the editor to the library: an edit changes what it names, and nothing else.
func checkEdits(t *testing.T, text string, pick uint) (valid bool) {
	t.Helper()
	n, err := Parse("v.toml", text)
	if err != nil || len(n.keys) == 0 || emptyKey.MatchString(text) {
		return false
	}
	checkPlaces(t, text, scan(text), n, "")
	paths, want := leaves(t, text)
	keys := paths[pick%uint(len(paths))]
	if n.Get(keys...).value != nil {
		want[pathOf(keys)] = "string new"
	}
	if _, got := leaves(t, Set(text, `"new"`, keys...)); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("setting %q gives %v in:\n%s", keys, got, text)
	}
	for path := range want {
		if strings.HasPrefix(path, pathOf(keys)) {
			delete(want, path)
		}
	}
	left, got := leaves(t, Remove(text, keys...))
	if fmt.Sprint(got) != fmt.Sprint(want) || slices.ContainsFunc(left, func(path []string) bool { return slices.Equal(path, keys) }) {
		t.Fatalf("removing %q gives %v in:\n%s", keys, got, text)
	}
	return true
}

func FuzzEdits(f *testing.F) {
	f.Add(good, uint(1))
	for i, c := range removals {
		f.Add(c.text, uint(i))
	}
	f.Fuzz(func(t *testing.T, text string, pick uint) { checkEdits(t, text, pick) })
}

// randomTOML writes the nested forms that changing bytes at random seldom reaches.
type randomTOML struct{ *rand.Rand }

func (r randomTOML) oneOf(choices ...string) string { return choices[r.IntN(len(choices))] }

func (r randomTOML) key() string {
	key := r.oneOf("a", "b", "c", "d", "ab", "1", `"a.b"`, `'a'`, `"\u0062"`, `"#"`, `'\'`, `"\"]"`, `"a\u0000b"`)
	if r.IntN(3) == 0 {
		return key + r.oneOf(".", " . ") + r.key()
	}
	return key
}

func (r randomTOML) value(depth int) string {
	list := func(item func() string) string {
		gap := func() string { return r.oneOf("", " ", " ", "\n", " # ,}]\n", "\r\n\t") }
		var items []string
		for range r.IntN(4) {
			items = append(items, gap()+item()+gap())
		}
		return strings.Join(items, ",") + r.oneOf("", "", ",") + gap()
	}
	switch kind := r.IntN(4); {
	case depth > 0 && kind == 0:
		return "[" + list(func() string { return r.value(depth - 1) }) + "]"
	case depth > 0 && kind == 1:
		return "{" + list(func() string { return r.key() + " = " + r.value(depth-1) }) + "}"
	}
	return r.oneOf("1", "1_0.50", "true", "2017-06-30", "2017-06-30 10:00:00", `""`, `"a\\"`, `"#,}"`, `'\'`,
		"\"\"\"\n# a\"\"\"", "'''\n[a]\n#'''''", "\"\"\"\\\n\\\"\"\"\"")
}

func TestEditsAgreeWithTheLibrary(t *testing.T) {
	r, valid := randomTOML{rand.New(rand.NewPCG(1, 2))}, 0
	for range 2000 {
		text := r.oneOf("", "", "\ufeff")
		for range 1 + r.IntN(6) {
			pair := r.key() + r.oneOf("=", " = ") + r.value(2)
			text += r.oneOf(pair, pair, " "+pair, "["+r.key()+"]", "[[ "+r.key()+" ]]", "# a = 1") + r.oneOf("\n", "\n\n", " # x\n", "\r\n")
		}
		if checkEdits(t, text, r.Uint()) {
			valid++
		}
	}
	if valid < 1000 {
		t.Errorf("only %d of the texts were valid", valid)
	}
}
