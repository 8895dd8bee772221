package pipeline

import (
	"context"
	"path/filepath"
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
