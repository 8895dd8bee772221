package pipeline

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/compose"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/picture"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/templates"
)

// templateSource finds the valuation folder's template before the firm's, and that before the built-in one.
type templateSource struct {
	folder    fs.FS
	inputs    *folder.Recorder // which records the firm's files itself
	overrides []document.InputFile
	pictures  map[string][]byte
}

func (r *run) templateSource(own fs.FS) *templateSource {
	return &templateSource{folder: own, inputs: r.inputs, pictures: map[string][]byte{}}
}

// own reads a file of the valuation folder, or else of the firm's.
func (t *templateSource) own(name string) (file string, raw []byte, err error) {
	if raw, err = readOwn(t.folder, name, "the valuation folder"); errors.Is(err, fs.ErrNotExist) {
		return t.firms(name)
	} else if err == nil {
		t.overrides = append(t.overrides, document.InputFile{Name: name, SHA256: output.Digest(raw)})
	}
	return name, raw, err
}

func (t *templateSource) firms(name string) (file string, raw []byte, err error) {
	if t.inputs.FirmPath() == "" {
		return name, nil, fs.ErrNotExist
	}
	raw, err = readOwn(t.inputs, inFirm(name), "the firm's folder")
	return inFirm(name), raw, err
}

func readOwn(files fs.FS, file, home string) ([]byte, error) {
	raw, err := folder.ReadSmall(files, file)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, diag.Problem{At: diag.Position{File: file}, Cause: "cannot be read: " + err.Error(), Remedy: "A template must be an ordinary file inside " + home + ", and so must its pictures."}
	}
	return raw, err
}

func (t *templateSource) find(name string) (file, text string, err error) {
	name, beside := strings.CutPrefix(name, compose.OwnTemplate)
	read := t.own
	if !beside && t.inputs.OwnNames().HasTemplate(name) {
		read = t.firms
	}
	name += templateExtension
	file, raw, err := read(path.Join(templatesDir, name))
	switch {
	case err == nil:
		text, err = table.DecodeText(file, raw)
		return file, text, err
	case !errors.Is(err, fs.ErrNotExist):
		return "", "", err
	}
	raw, err = fs.ReadFile(templates.Files, name)
	return compose.BuiltIn + name, string(raw), err
}

// builtInAdditions are in the order that their lines take where several add at one point.
var builtInAdditions = []string{
	"additions/cola_phase_in", "additions/assumption_phase_in", "additions/enhancement_fund", "additions/excess_assets",
	"additions/lottery", "additions/medical_fund", "additions/incentives", "additions/employer_pages", "additions/year_between", "additions/fiscal_year",
	"additions/cost_groups", "additions/rules",
}

// additions lists the built-in ones, then the firm's by name, and then the folder's own.
func (t *templateSource) additions() []string {
	pattern := path.Join(templatesDir, additionsDir, "[^.]*"+templateExtension)
	firms, _ := fs.Glob(t.inputs, inFirm(pattern)) // the pattern is valid
	own, _ := fs.Glob(t.folder, pattern)
	names := slices.Clone(builtInAdditions)
	for _, file := range slices.Concat(firms, own) {
		if name := path.Join(additionsDir, strings.TrimSuffix(path.Base(file), templateExtension)); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// templatePicture finds the valuation folder's picture before the firm's.
func (t *templateSource) templatePicture(name string) ([]byte, error) {
	name = strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "./")
	if !fs.ValidPath(name) || strings.Contains(name, ":") {
		return nil, diag.Problem{Cause: fmt.Sprintf("the picture %q is outside the folder", name), Remedy: "Copy it into the valuation folder or the firm's, and give its path from there."}
	}
	if data, read := t.pictures[name]; read {
		return data, nil
	}
	file, data, err := t.own(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, diag.Problem{Cause: "there is no picture " + name, Remedy: "Give the path of a PNG or JPEG file, from the valuation folder or the firm's."}
	}
	if err != nil {
		return nil, err
	}
	if _, err := picture.Read(data); err != nil {
		return nil, diag.Problem{Cause: "the picture " + file + " is damaged, too large, or not a PNG or JPEG picture", Remedy: pictureRemedy}
	}
	t.pictures[name] = data
	return data, nil
}
