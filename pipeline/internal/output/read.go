package output

import "io/fs"

// ReadAll reads every file under dir, in the order of their names.
func ReadAll(fsys fs.FS, dir string) ([]File, error) {
	var files []File
	err := fs.WalkDir(fsys, dir, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(fsys, name)
		files = append(files, File{Name: name, Content: content})
		return err
	})
	return files, err
}
