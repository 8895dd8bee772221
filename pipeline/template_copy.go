package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/templates"
)

// Templates lists the built-in templates.
func Templates() []string {
	names, _ := fs.Glob(templates.Files, "*"+templateExtension) // the pattern is valid
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, templateExtension)
	}
	return append(names, builtInAdditions...)
}

// CopyTemplate copies a built-in template into a valuation folder or a firm's, to be edited. A valuation
// whose firm has its own version is given that. It returns the copy's path.
func CopyTemplate(ctx context.Context, dir, name string) (_ string, err error) {
	defer diag.Itemize(&err)
	name = strings.TrimSuffix(name, templateExtension)
	if !slices.Contains(Templates(), name) {
		return "", diag.Problem{Cause: fmt.Sprintf("there is no built-in template %q", name), Remedy: "Choose one of: " + strings.Join(Templates(), ", ") + "."}
	}
	if !isValuation(dir) && !exists(filepath.Join(dir, folder.FirmFile)) {
		return "", diag.Problem{At: diag.Position{File: dir}, Cause: "this is not a valuation folder", Remedy: "Name the folder that holds " + folder.MainFile + ", or a firm's, which holds " + folder.FirmFile + "."}
	}
	content, err := inheritedTemplate(dir, name+templateExtension)
	if err != nil {
		return "", err
	}
	paths, err := output.Add(ctx, dir, []output.File{{Name: templatesDir + "/" + name + templateExtension, Content: content}})
	return strings.Join(paths, ""), err
}

// inheritedTemplate is the one that a valuation uses when it has none of its own.
func inheritedTemplate(dir, name string) ([]byte, error) {
	if firm := folder.FindFirm(dir); firm != "" {
		if content, err := folder.ReadSmall(os.DirFS(firm), path.Join(templatesDir, name)); !errors.Is(err, fs.ErrNotExist) {
			return content, err
		}
	}
	return fs.ReadFile(templates.Files, name)
}
