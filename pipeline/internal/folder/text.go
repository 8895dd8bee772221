package folder

import (
	"fmt"
	"io"
	"io/fs"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// largestFile bounds a settings file, a template or a logo.
const largestFile = 8 << 20

// ReadSmall reads a file that has no reason to be large.
func ReadSmall(fsys fs.FS, name string) ([]byte, error) {
	file, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	raw, err := io.ReadAll(io.LimitReader(file, largestFile+1))
	if len(raw) > largestFile {
		return nil, diag.Problem{At: diag.Position{File: name}, Cause: fmt.Sprintf("the file is larger than %d MB", largestFile>>20), Remedy: "Check that it is the right file."}
	}
	return raw, err
}

// ReadText reads a settings file or a template, in any encoding that a table may have.
func ReadText(fsys fs.FS, name string) (string, error) {
	raw, err := ReadSmall(fsys, name)
	if err != nil {
		return "", err
	}
	return table.DecodeText(name, raw)
}

// parseFile reads one file of settings.
func parseFile(fsys fs.FS, name string) (*settings.Node, error) {
	text, err := ReadText(fsys, name)
	if err != nil {
		return nil, err
	}
	return settings.Parse(name, text)
}
