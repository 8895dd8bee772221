package output

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// CheckNotBuilt refuses a file that a build wrote, which only another build may replace.
func CheckNotBuilt(name string) error {
	file := RealPath(name)
	for _, dir := range foldersAbove(file) {
		if slices.ContainsFunc(readManifest(dir), func(built string) bool { return samePlace(filepath.Join(dir, built), file) }) {
			return diag.Problem{At: diag.Position{File: name}, Cause: "a build wrote this file, and only another build may replace it", Remedy: "Name another file."}
		}
	}
	return nil
}

// IsPublished reports whether a file would lie within a build's output: in any folder that holds one,
// or in one of the folders named, which need not exist yet.
func IsPublished(name string, outs ...string) bool {
	return slices.ContainsFunc(foldersAbove(RealPath(name)), func(dir string) bool {
		return len(readManifest(dir)) > 0 || slices.ContainsFunc(outs, func(out string) bool { return samePlace(RealPath(out), dir) })
	})
}

// Written lists the files that were last published in a folder.
func Written(dir string) []string { return readManifest(dir) }

// IsWithin reports whether a path is a folder or lies in it. Neither need exist.
func IsWithin(name, dir string) bool {
	name, dir = RealPath(name), RealPath(dir)
	return slices.ContainsFunc(append(foldersAbove(name), name), func(above string) bool { return samePlace(above, dir) })
}

// RealPath is the absolute path, with links followed as far as the path exists, so that ".." means
// the same however a folder was reached.
func RealPath(name string) string {
	path, _ := resolve(name) // without a working folder, writing fails too
	if _, err := os.Stat(path); err == nil || filepath.Dir(path) == path {
		return path
	}
	return filepath.Join(RealPath(filepath.Dir(path)), filepath.Base(path))
}

func foldersAbove(path string) (dirs []string) {
	for dir := filepath.Dir(path); dir != path; path, dir = dir, filepath.Dir(dir) {
		dirs = append(dirs, dir)
	}
	return dirs
}

// samePlace allows for a file system that ignores case.
func samePlace(a, b string) bool { return a == b || SameFile(a, b) }

// SameFile reports whether two names lead to one file that exists.
func SameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
