package folder

import (
	"io/fs"
	"slices"
	"sync"
	"time"

	"github.com/annuary/annuary/pipeline/internal/table"
)

// Reading is a view of a folder that notes all that one reader looks at, even in vain. A later
// run can then tell whether the reader would find the same again.
type Reading struct {
	folder *Recorder
	mu     sync.Mutex
	seen   map[string]look
	opened []string
	parts  []table.Part
}

// look is a file, a directory or the lack of either, just before it was read. The hash is taken
// beside the reading, so it alone would miss a file that was saved between the two.
type look struct {
	exists   bool
	size     int64
	modified time.Time
	names    []string
}

// NewReading starts a reading.
func (r *Recorder) NewReading() *Reading { return &Reading{folder: r, seen: map[string]look{}} }

func (r *Recorder) look(name string) look {
	info, err := r.Stat(name)
	if err != nil {
		return look{}
	}
	if !info.IsDir() {
		return look{exists: true, size: info.Size(), modified: info.ModTime()}
	}
	l := look{exists: true}
	entries, _ := fs.ReadDir(r.fsys, name) // the reader finds none either
	for _, entry := range entries {
		l.names = append(l.names, fs.FormatDirEntry(entry))
	}
	return l
}

func (r *Reading) note(name string, opening bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if _, known := r.seen[name]; !known {
		r.seen[name] = r.folder.look(name)
	}
	if opening && !slices.Contains(r.opened, name) {
		r.opened = append(r.opened, name)
	}
}

// Open makes a Reading an fs.FS.
func (r *Reading) Open(name string) (fs.File, error) {
	r.note(name, true)
	return r.folder.Open(name)
}

// Stat does not count as reading.
func (r *Reading) Stat(name string) (fs.FileInfo, error) {
	r.note(name, false)
	return r.folder.Stat(name)
}

// Ignores follows the folder's settings.
func (r *Reading) Ignores(file, sheet string) bool { return r.folder.Ignores(file, sheet) }

// Enter tells the folder of a part.
func (r *Reading) Enter(part table.Part) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.parts = append(r.parts, part)
	r.folder.Enter(part)
}

// RepeatIn reports whether a later run's folder is the same in all that a finished reading looked at.
// If so, that folder now has the record which the reading would have left.
func (r *Reading) RepeatIn(later *Recorder) bool {
	for name, was := range r.seen {
		now := later.look(name)
		if now.exists != was.exists || now.size != was.size || !now.modified.Equal(was.modified) || !slices.Equal(now.names, was.names) {
			return false
		}
	}
	hashed := r.folder.Names()
	files := slices.DeleteFunc(slices.Clone(r.opened), func(name string) bool { return !slices.Contains(hashed, name) })
	for _, name := range files {
		if later.hash(name) != r.folder.SHA256(name) {
			return false
		}
	}
	later.mu.Lock()
	for _, name := range files {
		sum := r.folder.SHA256(name)
		later.sums[name] = func() string { return sum }
	}
	later.mu.Unlock()
	for _, part := range r.parts {
		later.Enter(part)
	}
	return true
}
