package pipeline

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/docs"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/output"
)

const (
	pageExtension = ".md"
	indexPage     = "README"
	// manualRecord lists the pages that were written, so that they alone can be replaced.
	manualRecord = ".annuary-manual"
)

// ManualPages lists the pages of the manual, apart from its index.
func ManualPages() []string {
	names, _ := fs.Glob(docs.Files, "*"+pageExtension) // the pattern is valid
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, pageExtension)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == indexPage })
}

// Manual gives a page of the manual in Markdown, or the index if the name is empty. The name may be
// written as a link is: engine, engine.md and docs/engine.md#formulas all give the same page.
func Manual(name string) (string, error) {
	page := pageNamed(name)
	text, err := fs.ReadFile(docs.Files, page+pageExtension)
	if err != nil {
		return "", diag.Problem{
			Cause:  fmt.Sprintf("the manual has no page %q", name),
			Remedy: diag.Suggest(page, ManualPages()) + " `annuary manual` lists the pages.",
		}
	}
	return string(text), nil
}

func pageNamed(link string) string {
	link, _, _ = strings.Cut(strings.ToLower(link), "#")
	page := strings.TrimSuffix(path.Base(strings.ReplaceAll(link, `\`, "/")), pageExtension)
	if link == "" || page == "index" || strings.EqualFold(page, indexPage) {
		return indexPage
	}
	return strings.NewReplacer("-", "_", " ", "_").Replace(page)
}

// WriteManual writes every page of the manual into dir, and returns the path of the index. It replaces
// a page that it wrote before and that nobody has changed, and no other file.
func WriteManual(ctx context.Context, dir string) (_ string, err error) {
	defer diag.Itemize(&err)
	files, err := readAll(docs.Files, ".")
	if err != nil {
		return "", err
	}
	if _, err := output.Renew(ctx, dir, files, manualRecord); err != nil {
		return "", err
	}
	return filepath.Join(dir, indexPage+pageExtension), nil
}
