package pipeline

import (
	"cmp"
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
			Remedy: suggestPages(page) + " `annuary manual` lists the pages.",
		}
	}
	return string(text), nil
}

// suggestPages lists the pages that mention a word most. A word that none mentions is taken for a misspelled name.
func suggestPages(word string) string {
	const most = 5
	// gasb67 is also written GASB 67, and entry_age as entry age.
	joined := strings.NewReplacer("_", "", "-", "", " ", "")
	pages, mentions := ManualPages(), map[string]int{}
	for _, page := range pages {
		text, _ := fs.ReadFile(docs.Files, page+pageExtension) // the page is embedded
		mentions[page] = strings.Count(joined.Replace(strings.ToLower(string(text))), joined.Replace(word))
	}
	pages = slices.DeleteFunc(pages, func(page string) bool { return mentions[page] == 0 })
	if len(pages) == 0 || joined.Replace(word) == "" {
		return diag.Suggest(word, ManualPages())
	}
	slices.SortStableFunc(pages, func(a, b string) int { return cmp.Compare(mentions[b], mentions[a]) })
	return "These pages mention it most: " + strings.Join(pages[:min(most, len(pages))], ", ") + "."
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
	files, err := output.ReadAll(docs.Files, ".")
	if err != nil {
		return "", err
	}
	if _, err := output.Renew(ctx, dir, files, manualRecord); err != nil {
		return "", err
	}
	return filepath.Join(dir, indexPage+pageExtension), nil
}
