//go:build unix

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/internal/output"
)

// rebuild is what a watch did about one edit.
type rebuild struct {
	change               string
	file                 string
	pattern, replacement string

	elapsed           time.Duration
	usedMembers, same bool
}

// watch edits the large example while it is watched, and compares each rebuild with a full build.
func (b bench) watch(ctx context.Context) ([]rebuild, error) {
	dir, out := b.in("large"), b.in("out-watched")
	if _, err := pipeline.CopyTemplate(ctx, dir, "letter"); err != nil {
		return nil, err
	}
	rebuilds := []rebuild{
		{change: "wording", file: "templates/letter.tmpl", pattern: `We submit`, replacement: "We gladly submit"},
		// The new line moves the settings below it.
		{change: "funding", file: "valuation.toml", pattern: `(\[funding\.amortization\][^\[]*\nyears = )\d+`, replacement: "${1}25\n"},
	}
	var start time.Time
	var usedMembers bool
	options := pipeline.Options{Out: out, Liabilities: pipeline.Engine, Progress: func(stage string, _, _ int) {
		if stage == "reading" {
			start, usedMembers = time.Now(), false
		}
		usedMembers = usedMembers || slices.Contains([]string{"reading the census", "reviewing the data", "valuing members"}, stage)
	}}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var failure error
	edits := 0
	pipeline.Watch(ctx, dir, options, func(_ *pipeline.Result, err error) {
		if edits > 0 && err == nil {
			r := &rebuilds[edits-1]
			r.elapsed, r.usedMembers = time.Since(start), usedMembers
			err = b.engineBuild("", "large", "out-edited").run(ctx)
			r.same = sameFiles(out, b.in("out-edited"))
		}
		if edits < len(rebuilds) && err == nil {
			err = rebuilds[edits].edit(dir)
		}
		if edits++; edits > len(rebuilds) || err != nil {
			failure = err
			stop()
		}
	})
	return rebuilds, failure
}

func (r rebuild) edit(dir string) error {
	name := filepath.Join(dir, r.file)
	text, err := os.ReadFile(name)
	edited := regexp.MustCompile(r.pattern).ReplaceAll(text, []byte(r.replacement))
	if bytes.Equal(edited, text) {
		return errors.Join(err, fmt.Errorf("%s has no %s to change", r.file, r.change))
	}
	return os.WriteFile(name, edited, 0o666)
}

func sameFiles(a, b string) bool {
	first, errA := output.ReadAll(os.DirFS(a), ".")
	second, errB := output.ReadAll(os.DirFS(b), ".")
	return errA == nil && errB == nil && len(first) > 0 && slices.EqualFunc(first, second, func(x, y output.File) bool {
		return x.Name == y.Name && bytes.Equal(x.Content, y.Content)
	})
}
