package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/table"
)

const pollEvery = 200 * time.Millisecond

// Watch builds, and builds again whenever a file in the folder or the firm's changes, until ctx ends. It tells
// built the outcome of each build. Members are read, reviewed and valued again only when their results could differ.
// A rebuild's Summary ends with the time and the files that changed.
func Watch(ctx context.Context, dir string, options Options, built func(*Result, error)) {
	var kept memory
	var lastBuilt, lastSeen snapshot
	var firm watchedFirm
	for {
		// A file that is still being saved differs from one look to the next.
		seen := takeSnapshot(dir, newRun(dir, options).outDir(), options.Findings)
		firm.addTo(seen, dir)
		if lastBuilt == nil || maps.Equal(seen, lastSeen) && !maps.Equal(seen, lastBuilt) {
			r := newRun(dir, options)
			err := r.rebuild(ctx, &kept)
			if ctx.Err() != nil {
				return
			}
			result := r.result()
			if lastBuilt != nil {
				result.Summary += rebuildLine(time.Now(), seen.changedSince(lastBuilt), err)
			}
			lastBuilt = seen
			diag.Itemize(&err)
			built(result, err)
		}
		lastSeen = seen
		select {
		case <-ctx.Done():
			return
		case <-time.After(pollEvery):
		}
	}
}

func (r *run) rebuild(ctx context.Context, kept *memory) error {
	r.memory = kept
	err := r.through(ctx, r.read, r.reviewUnlessKept, r.value, r.calculate, r.compose, r.render, r.write)
	return errors.Join(err, r.writeFindings(err))
}

func rebuildLine(at time.Time, changed []string, err error) string {
	const mostNamed = 3
	if len(changed) > mostNamed+1 {
		changed = append(changed[:mostNamed:mostNamed], diag.Counted(len(changed)-mostNamed, "other file"))
	}
	outcome := "Rebuilt"
	if err != nil {
		outcome = "Could not rebuild"
	}
	return fmt.Sprintf("%s at %s, after a change to %s.\n", outcome, at.Format(time.TimeOnly), table.Printable(english.Series(changed, "and")))
}

// snapshot is the size and time of each file that could be an input.
type snapshot map[string][2]int64

// changedSince names the files that were edited, added or removed.
func (s snapshot) changedSince(earlier snapshot) (names []string) {
	for name, state := range s {
		if was, found := earlier[name]; !found || was != state {
			names = append(names, name)
		}
	}
	for name := range earlier {
		if _, found := s[name]; !found {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// watchedFirm is the firm's folder that the valuation named when its files were last seen.
type watchedFirm struct {
	path string
	asOf snapshot
}

func (w *watchedFirm) addTo(seen snapshot, dir string) {
	if !maps.Equal(seen, w.asOf) {
		w.path, w.asOf = folder.FindFirm(dir), maps.Clone(seen)
	}
	for _, name := range folder.FirmFiles(w.path) {
		if info, err := os.Stat(filepath.Join(w.path, name)); err == nil {
			seen[inFirm(name)] = [2]int64{info.Size(), info.ModTime().UnixNano()}
		}
	}
}

// takeSnapshot passes over the files and folders that a build writes, lest each build start another.
func takeSnapshot(dir string, written ...string) snapshot {
	seen := snapshot{}
	var outputs []fs.FileInfo
	for _, name := range written {
		if info, err := os.Stat(name); err == nil {
			outputs = append(outputs, info)
		}
	}
	var walk func(from string)
	walk = func(from string) {
		_ = fs.WalkDir(os.DirFS(dir), from, func(name string, entry fs.DirEntry, _ error) error {
			info, err := os.Stat(filepath.Join(dir, name))
			if err != nil || name == from {
				return nil //nolint:nilerr // a file may vanish while it is being saved
			}
			ignored := strings.HasPrefix(entry.Name(), ".") || strings.HasPrefix(entry.Name(), "~$") || isOutput(name) ||
				slices.ContainsFunc(outputs, func(out fs.FileInfo) bool { return os.SameFile(info, out) }) ||
				info.IsDir() && isOtherOutput(filepath.Join(dir, name))
			switch {
			case ignored && entry.IsDir():
				return fs.SkipDir
			case ignored, entry.IsDir():
			case !info.IsDir():
				seen[name] = [2]int64{info.Size(), info.ModTime().UnixNano()}
			case from == ".": // a link to a folder, such as the census's; one within that could lead round in a circle
				walk(name)
			}
			return nil
		})
	}
	walk(".")
	return seen
}

// isOtherOutput reports whether a folder holds a fiscal note or a study.
func isOtherOutput(dir string) bool { return markOf(output.Written(dir)) != "" }
