package pipeline

import (
	"errors"
	"flag"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/annuary/annuary/fixtures"
	"github.com/annuary/annuary/pipeline/internal/compose"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

var everyExample = flag.Bool("every-example", false, "try each case of testdata/settings on every example")

// sweptSettings reads a file of testdata/settings. The first lines of general.txt describe the format.
func sweptSettings(t *testing.T, file string) (cases [][]string) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(textOf(t, file)), "\n\n") {
		lines := slices.DeleteFunc(strings.Split(paragraph, "\n"), func(line string) bool { return line == "" || line[0] == '#' })
		if len(lines) > 0 {
			cases = append(cases, lines)
		}
	}
	return cases
}

// changeSettings sets or removes one key for each line.
func changeSettings(t *testing.T, dir string, lines ...string) {
	t.Helper()
	for _, line := range lines {
		key, _, sets := strings.Cut(line, " = ")
		for _, name := range folder.SettingsFiles {
			text, err := os.ReadFile(filepath.Join(dir, name))
			if !errors.Is(err, fs.ErrNotExist) {
				must(t, err)
			}
			changed := settings.Remove(string(text), strings.Split(strings.TrimPrefix(key, "-"), ".")...)
			if sets && name == "rules.toml" {
				changed = line + "\n" + changed
			}
			if changed != string(text) {
				writeFile(t, dir, name, changed)
			}
		}
	}
}

// ownFault matches what no folder should be able to bring about.
var ownFault = regexp.MustCompile(regexp.QuoteMeta(compose.BuiltIn) + `|fault in Annuary|no plan has the id`)

// An example may refuse a setting that contradicts its others, but some example must take each. A case
// starts at an example of its own and goes on until one has taken it. make sweep tries them all.
func TestNoSettingBreaksABuiltInTemplate(t *testing.T) {
	t.Parallel()
	files, err := filepath.Glob("testdata/settings/*.txt")
	must(t, err)
	names, bases := Examples(), map[string]func() string{}
	for _, name := range names {
		bases[name] = sync.OnceValue(func() string { return thinned(t, name) })
	}
	var lock sync.Mutex
	tried, casesRun, cases := map[string]bool{}, 0, 0
	try := func(t *testing.T, lines []string) {
		text := strings.Join(lines, "\n")
		first, taken := int(crc32.ChecksumIEEE([]byte(text))%uint32(len(names))), 0
		var refusals []error
		for _, name := range slices.Concat(names[first:], names[:first]) {
			r, err := composeWith(t, bases[name](), lines)
			if said := fmt.Sprintln(err, r.warnings); ownFault.MatchString(said) {
				t.Errorf("%s, with\n%s\n%s", name, text, said)
			}
			if err != nil {
				refusals = append(refusals, fmt.Errorf("%s: %w", name, err))
				continue
			}
			lock.Lock()
			for _, p := range append(r.plan.Funded(), r.plan) { // the accounts are the cost groups' own
				settingsIn(reflect.ValueOf(p.Settings), tried)
			}
			lock.Unlock()
			if taken++; !*everyExample {
				break
			}
		}
		if taken == 0 {
			t.Errorf("every example refuses\n%s\n%v", text, errors.Join(refusals...))
		}
	}
	t.Run("with", func(t *testing.T) {
		for _, file := range files {
			for i, lines := range sweptSettings(t, file) {
				cases++
				t.Run(fmt.Sprint(strings.TrimSuffix(filepath.Base(file), ".txt"), "-", i+1), func(t *testing.T) {
					casesRun++
					t.Parallel()
					try(t, lines)
				})
			}
		}
	})
	// An example's own settings are tried by building it.
	for _, name := range names {
		files, _ := fs.Sub(fixtures.Files, name) // the name is valid
		p, _ := folder.Read(files)
		settingsIn(reflect.ValueOf(p.Settings), tried)
	}
	for _, setting := range settingsOf(reflect.TypeFor[plan.Settings]()) {
		if !tried[setting] && casesRun == cases {
			t.Errorf("testdata/settings has no case for %s", setting)
		}
	}
}

// composeWith takes a copy of a folder, with changed settings, as far as the composed report.
func composeWith(t *testing.T, base string, lines []string) (*run, error) {
	r := newRun(t.TempDir(), Options{})
	must(t, os.CopyFS(r.dir, os.DirFS(base)))
	changeSettings(t, r.dir, lines...)
	err := r.through(t.Context(), r.read, r.review, r.value, r.calculate, r.compose)
	if errors.Is(err, ErrCheckFailed) { // a thinned census does not agree with the rest
		err = nil
	}
	return r, err
}

// triedElsewhere are the settings that end with the reader, whose own tests try them.
// The employers' proportion needs a table that no example has, and the tests of GASB 68 try it.
var triedElsewhere = []string{
	"Settings.files", "Settings.census", "Firm.logo", "RateTable.sheet", "RateTable.part", "RateTable.unit", "RateTable.male", "RateTable.female",
	"EmployerAccounts.proportion",
	"Firm.folder", "Firm.fictional", "Firm.letterhead", "Firm.font", "Signer.signature",
}

func settingName(of reflect.Type, field reflect.StructField) string {
	key, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
	if name := of.Name() + "." + key; key != "" && key != "-" && !slices.Contains(triedElsewhere, name) {
		return name
	}
	return ""
}

// settingsOf names every key under a type, and every choice that a key has.
func settingsOf(of reflect.Type) (names []string) {
	switch of.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map:
		return settingsOf(of.Elem())
	case reflect.Struct:
		for field := range of.Fields() {
			name := settingName(of, field)
			if name == "" && !field.Anonymous {
				continue
			}
			if names = append(names, settingsOf(field.Type)...); name != "" {
				names = append(names, name)
			}
			for choice := range strings.FieldsFuncSeq(field.Tag.Get("choices"), func(r rune) bool { return r == ',' }) {
				names = append(names, name+"="+choice)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// settingsIn marks the keys and choices that a value gives.
func settingsIn(v reflect.Value, given map[string]bool) {
	switch v.Kind() {
	case reflect.Pointer:
		settingsIn(v.Elem(), given)
	case reflect.Slice:
		for _, element := range v.Seq2() {
			settingsIn(element, given)
		}
	case reflect.Struct:
		for field, value := range v.Fields() {
			if name := settingName(v.Type(), field); (name != "" || field.Anonymous) && !value.IsZero() {
				if given[name] = true; value.Kind() == reflect.String {
					given[name+"="+value.String()] = true
				}
				settingsIn(value, given)
			}
		}
	}
}
