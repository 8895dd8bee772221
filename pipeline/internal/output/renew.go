package output

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// digests holds, by a file's name, the SHA-256 of what was last written to it.
type digests map[string]string

// Digest is a file's SHA-256, in hexadecimal.
func Digest(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

func (d digests) with(files []File, record string) File {
	for _, file := range files {
		d[file.Name] = Digest(file.Content)
	}
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(d)) {
		text = fmt.Appendf(text, "%s  %s\n", d[name], name)
	}
	return File{record, text}
}

// Record is the file, of the name given, that lets Renew replace these files later.
func Record(files []File, name string) File { return digests{}.with(files, name) }

// Renew is Add, but it also replaces a file that is just as the record says it was written. It brings
// the record up to date, and returns the paths of the files.
func Renew(ctx context.Context, dir string, files []File, record string) ([]string, error) {
	written := digests{}
	text, _ := os.ReadFile(filepath.Join(dir, record)) // without one, nothing is ours
	for line := range strings.Lines(string(text)) {
		if digest, name, ok := strings.Cut(strings.TrimSpace(line), "  "); ok {
			written[name] = digest
		}
	}
	var paths []string
	for _, file := range files {
		path := filepath.Join(dir, file.Name)
		paths = append(paths, path)
		info, err := os.Lstat(path)
		if err != nil {
			continue
		}
		digest := "unreadable"
		if info.Mode().IsRegular() {
			if old, err := os.ReadFile(path); err == nil {
				digest = Digest(old)
			}
		}
		if digest != written[file.Name] && digest != Digest(file.Content) {
			return nil, diag.Problem{At: diag.Position{File: path}, Cause: "Annuary did not write this file, or it has been changed since, so it is never overwritten",
				Remedy: "Move it, or name another folder."}
		}
	}
	return paths, stageThenMove(ctx, dir, append(slices.Clip(files), written.with(files, record)), nil)
}
