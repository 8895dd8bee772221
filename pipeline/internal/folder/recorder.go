package folder

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"io/fs"
	"maps"
	"slices"
	"sync"

	"github.com/annuary/annuary/pipeline/internal/taken"
)

// Recorder is a folder that notes the SHA-256 of each file that is opened through it.
type Recorder struct {
	fsys fs.FS
	mu   sync.Mutex
	sums map[string]func() string
	own  *taken.Own
	ledger
}

// Record starts recording.
func Record(fsys fs.FS) *Recorder { return &Recorder{fsys: fsys, sums: map[string]func() string{}} }

// Open opens a file, and hashes it beside whoever reads it.
func (r *Recorder) Open(name string) (fs.File, error) {
	file, err := r.fsys.Open(name)
	if err != nil {
		return nil, err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && r.sums[name] == nil {
		sum := sync.OnceValue(func() string { return r.hash(name) })
		r.sums[name] = sum
		go sum()
	}
	return file, nil
}

// Stat does not count as reading.
func (r *Recorder) Stat(name string) (fs.FileInfo, error) { return fs.Stat(r.fsys, name) }

func (r *Recorder) hash(name string) string {
	file, err := r.fsys.Open(name)
	if err != nil {
		return "unreadable"
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil {
		return "unreadable"
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// Names lists the files that were opened, in order of name.
func (r *Recorder) Names() []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Sorted(maps.Keys(r.sums))
}

// SHA256 is the hash of one of Names.
func (r *Recorder) SHA256(name string) string {
	r.mu.Lock()
	sum := r.sums[name]
	r.mu.Unlock()
	return sum()
}
