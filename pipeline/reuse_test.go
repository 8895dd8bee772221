package pipeline

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/review"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections"
)

// workOnMembers returns options, and a function that gives the stages with members since its last call.
func workOnMembers() (Options, func() string) {
	var done []string
	options := Options{Progress: func(stage string, _, _ int) {
		if verb := strings.Fields(stage)[0]; slices.Contains([]string{"reading the census", "reviewing the data", "valuing members"}, stage) {
			done = append(done, verb)
		}
	}}
	return options, func() string {
		defer func() { done = nil }()
		return strings.Join(slices.Compact(done), " ")
	}
}

func TestARebuildRepeatsOnlyTheWorkThatAnEditCouldChange(t *testing.T) {
	t.Parallel()
	const none, valuing, reviewing, all = "", "valuing", "reviewing valuing", "reading reviewing valuing"
	dir := t.TempDir()
	must(t, copyCity(dir))
	edit := func(name, old, replacement string) func() {
		return func() { editFile(t, dir, name, old, replacement) }
	}
	write := func(name, text string) func() {
		return func() { must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666)) }
	}
	write("accounting.toml", "")()
	write("projection.toml", "")()
	options, work := workOnMembers()
	var kept memory
	for _, step := range []struct {
		name string
		edit func()
		want string
	}{
		{"nothing", func() {}, all},
		{"the funding policy", edit("valuation.toml", "years = 20", "years = 18"), none},
		{"a label", edit("provisions.toml", `"Accrual rate"`, `"Multiplier"`), none},
		{"lines that move", edit("provisions.toml", "\n", "\n\n"), none},
		{"a measure that needs the engine", write("projection.toml", "[risk]\npay_change = \"1%\"\n"), valuing},
		{"its size", write("projection.toml", "[risk]\npay_change = \"2%\"\n"), valuing},
		{"a provision", edit("provisions.toml", `refund_interest = "3%"`, `refund_interest = "4%"`), reviewing},
		{"a rate table", edit("rates/retirement.csv", "62,8%", "62,9%"), reviewing},
		{"last year's interest", edit("prior/valuation.toml", `interest = "7`, `interest = "6`), reviewing},
		{"a default", edit("census.toml", "husband_older_by = 3", "husband_older_by = 4"), all},
		{"the files to ignore", edit("census.toml", "[census]", "[files]\nignore = [\"notes.csv\"]\n[census]"), all},
		{"a file beside the census", write("census/2024.csv", "id\n"), all},
		{"a pension, in a file of the same size and time", func() {
			name := filepath.Join(dir, "census/2026.csv")
			before, err := os.Stat(name)
			must(t, err)
			editFile(t, dir, "census/2026.csv", ",7468,", ",7469,")
			must(t, os.Chtimes(name, before.ModTime(), before.ModTime()))
		}, all},
	} {
		step.edit()
		r := newRun(dir, options)
		r.memory = &kept
		must(t, r.through(t.Context(), r.read, r.reviewUnlessKept, r.value))
		if got := work(); got != step.want {
			t.Errorf("after a change to %s: did %q, want %q", step.name, got, step.want)
		}
	}
}

func TestARebuildGivesTheBytesOfAFullBuild(t *testing.T) {
	t.Parallel()
	dir := quickCity(t)
	options, work := workOnMembers()
	var kept memory
	must(t, newRun(dir, options).rebuild(t.Context(), &kept))
	work()
	editFile(t, dir, "valuation.toml", "years = 20", "years = 18\n")
	editFile(t, dir, "valuation.toml", `name = "`, `name = "The `)
	again, full := newRun(dir, options), newRun(dir, Options{})
	must(t, again.rebuild(t.Context(), &kept))
	must(t, full.through(t.Context(), full.read, full.review, full.value, full.calculate, full.compose, full.render, full.write))
	if got := work(); got != "" {
		t.Errorf("the rebuild did %s", got)
	}
	if !reflect.DeepEqual(again.inventory, full.inventory) || again.result().Summary != full.result().Summary {
		t.Errorf("the rebuild read\n%v\nand a full build\n%v", again.inventory, full.inventory)
	}
	for i, file := range full.files {
		if !bytes.Equal(again.files[i].Content, file.Content) {
			t.Errorf("%s differs", file.Name)
		}
	}
}

func TestTheReviewAndTheEngineReadNothingThatARebuildOverlooks(t *testing.T) {
	t.Parallel()
	r := example(t, "starter")
	trimmed := forMembers(r.plan)
	reviewed := review.Run(&trimmed, r.current, r.prior, r.readFindings)
	reviewed.Match.Current, reviewed.Match.Prior = r.reviewed.Match.Current, r.reviewed.Match.Prior // an index has a random seed
	if !alike(reviewed, r.reviewed, true) {
		t.Error("the review differs")
	}
	results, err := valuation.Run(t.Context(), &trimmed, r.reviewed, sections.EngineOptions(r.plan))
	must(t, err)
	if !alike(results, r.funded[0].engine, true) {
		t.Error("the engine's results differ")
	}
}
