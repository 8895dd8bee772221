package pipeline

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"testing"
	"time"
)

func TestWatchWritesTheFindingsAndDoesNotWatchThem(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeFile(t, dir, "valuation.toml", "format = 1\nnonsense = 1\n")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	builds := 0
	Watch(ctx, dir, Options{Findings: filepath.Join(dir, "queries.csv")}, func(*Result, error) {
		builds++
		time.AfterFunc(5*pollEvery, stop)
	})
	if builds != 1 {
		t.Errorf("%d builds, though no input changed", builds)
	}
	wantWords(t, textOf(t, dir, "queries.csv"), "unreadable", "nonsense")
}

func TestARebuildSaysWhenAndAfterWhichChange(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeFile(t, dir, "valuation.toml", "format = 1\nnonsense = 1\n")
	writeFile(t, dir, "old.txt", "")
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	var summaries []string
	Watch(ctx, dir, Options{}, func(result *Result, _ error) {
		if summaries = append(summaries, result.Summary); len(summaries) > 1 {
			stop()
			return
		}
		writeFile(t, dir, "valuation.toml", "format = 1\nnonsense = 22\n")
		writeFile(t, dir, "inputs/new.csv", "")
		must(t, os.Remove(filepath.Join(dir, "old.txt")))
	})
	line := regexp.MustCompile(`^Could not rebuild at \d\d:\d\d:\d\d, after a change to inputs/new.csv, old.txt,? and valuation.toml.\n$`)
	if len(summaries) != 2 || summaries[0] != "" || !line.MatchString(summaries[1]) {
		t.Errorf("the summaries are %q", summaries)
	}
	wantWords(t, rebuildLine(time.Date(2027, 1, 1, 14, 3, 5, 0, time.UTC), []string{"a", "b", "c", "d", "e"}, nil), "Rebuilt at 14:03:05, after a change to a, b, c", "and 2 other files.")
}
