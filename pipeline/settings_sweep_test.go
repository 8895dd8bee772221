package pipeline

import (
	"errors"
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

	"github.com/annuary/annuary/pipeline/internal/compose"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

// sweptSettings reads testdata/settings.txt, which describes its own format.
func sweptSettings(t *testing.T) (cases [][]string) {
	text, err := os.ReadFile("testdata/settings.txt")
	must(t, err)
	for paragraph := range strings.SplitSeq(strings.TrimSpace(string(text)), "\n\n") {
		lines := slices.DeleteFunc(strings.Split(paragraph, "\n"), func(line string) bool { return line[0] == '#' })
		if len(lines) > 0 {
			cases = append(cases, lines)
		}
	}
	return cases
}

// thinned is an example with a few dozen of its members, and little that takes time.
func thinned(t *testing.T, name string) string {
	const wanted = 60
	r, dir := example(t, name), t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(r.dir)))
	must(t, errors.Join(os.RemoveAll(filepath.Join(dir, "out")), os.RemoveAll(filepath.Join(dir, "published.csv"))))
	files, err := fs.Glob(os.DirFS(dir), "census/*.csv")
	must(t, err)
	for _, file := range files {
		text, err := os.ReadFile(filepath.Join(dir, file))
		must(t, err)
		var kept strings.Builder
		for line := range strings.Lines(string(text)) {
			id, _, _ := strings.Cut(line, ",")
			if id == "id" || int(crc32.ChecksumIEEE([]byte(id)))%len(r.current.Members) < wanted {
				kept.WriteString(line)
			}
		}
		writeFile(t, dir, file, kept.String())
	}
	if r.plan.Projection != nil {
		changeSettings(t, dir, "projection.years = 5", "projection.simulation.paths = 100")
	}
	return dir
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

// An example may refuse a setting that contradicts its others, but some example must take each.
func TestNoSettingBreaksABuiltInTemplate(t *testing.T) {
	t.Parallel()
	cases := sweptSettings(t)
	var lock sync.Mutex
	tried, refusals := map[string]bool{}, make([][]error, len(cases))
	t.Run("with", func(t *testing.T) {
		for _, name := range Examples() {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				base := thinned(t, name)
				for i, lines := range cases {
					r, err := composeWith(t, base, lines)
					said := fmt.Sprintln(err, r.warnings)
					if ownFault.MatchString(said) {
						t.Errorf("%s\n%s", strings.Join(lines, "\n"), said)
					}
					lock.Lock()
					if err == nil {
						settingsIn(reflect.ValueOf(r.plan.Settings), tried)
					} else {
						refusals[i] = append(refusals[i], fmt.Errorf("%s: %w", name, err))
					}
					lock.Unlock()
				}
			})
		}
	})
	for i, errs := range refusals {
		if len(errs) == len(Examples()) {
			t.Errorf("every example refuses\n%s\n%v", strings.Join(cases[i], "\n"), errors.Join(errs...))
		}
	}
	for _, setting := range settingsOf(reflect.TypeFor[plan.Settings]()) {
		if !tried[setting] {
			t.Errorf("testdata/settings.txt has no case for %s", setting)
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

// howFilesAreRead are the settings that end with the reader, whose own tests try them.
var howFilesAreRead = []string{"Settings.files", "Settings.census", "Firm.logo", "RateTable.sheet", "RateTable.part", "RateTable.unit", "RateTable.male", "RateTable.female"}

func settingName(of reflect.Type, field reflect.StructField) string {
	key, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
	if name := of.Name() + "." + key; key != "" && key != "-" && !slices.Contains(howFilesAreRead, name) {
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
