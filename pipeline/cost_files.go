package pipeline

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/folder"
)

// outsideDir starts the name under which a folder of proposals is read, when it lies outside the valuation's.
const outsideDir = "outside"

// mounted is a valuation folder, with some other folders under names of their own.
type mounted struct {
	fs.FS
	others map[string]fs.FS
}

func (m mounted) Open(name string) (fs.File, error) {
	for dir, other := range m.others {
		if rest, within := strings.CutPrefix(name, dir+"/"); within {
			return other.Open(rest)
		}
	}
	return m.FS.Open(name)
}

// withProposalFiles gives the files that a costing may read, and the names that the proposals have among them.
func withProposalFiles(dir string, proposals []string) (fs.FS, []string) {
	files, names := mounted{os.DirFS(dir), map[string]fs.FS{}}, slices.Clone(proposals)
	root, _ := filepath.Abs(dir) // without a working folder, reading fails too
	for i, name := range names {
		if !folder.IsProposalFile(name) {
			continue
		}
		file, _ := filepath.Abs(name)
		if _, err := os.Stat(file); err != nil && filepath.IsLocal(name) {
			file = filepath.Join(root, name)
		}
		if inside, err := filepath.Rel(root, file); err == nil && filepath.IsLocal(inside) {
			names[i] = filepath.ToSlash(inside)
			continue
		}
		mount := path.Join(outsideDir, filepath.Base(filepath.Dir(file)))
		if files.others[mount] != nil {
			mount = fmt.Sprintf("%s-%d", mount, i+1)
		}
		files.others[mount], names[i] = os.DirFS(filepath.Dir(file)), path.Join(mount, filepath.Base(file))
	}
	return files, names
}
