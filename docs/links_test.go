package docs

import (
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"
)

var (
	repository = os.DirFS("..")

	fencedBlock = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	codeSpan    = regexp.MustCompile("`[^`]+`")
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ +(.*)$`)
)

func textOf(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(repository, name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func filesMatching(patterns ...string) (names []string) {
	for _, pattern := range patterns {
		matches, _ := fs.Glob(repository, pattern) // the patterns are valid
		names = append(names, matches...)
	}
	return names
}

// anchors names a page's headings as GitHub does.
func anchors(page string) (names []string) {
	seen := map[string]int{}
	for _, match := range heading.FindAllStringSubmatch(fencedBlock.ReplaceAllString(page, ""), -1) {
		name := strings.Map(func(r rune) rune {
			switch {
			case r == ' ':
				return '-'
			case r == '-' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r):
				return unicode.ToLower(r)
			}
			return -1
		}, link.ReplaceAllString(strings.TrimSpace(match[1]), ""))
		if seen[name]++; seen[name] > 1 {
			name = fmt.Sprint(name, "-", seen[name]-1)
		}
		names = append(names, name)
	}
	return names
}

// links gives the targets of a page's links, apart from those to the web.
func links(page string) (targets []string) {
	prose := codeSpan.ReplaceAllString(fencedBlock.ReplaceAllString(page, ""), "")
	for _, match := range link.FindAllStringSubmatch(prose, -1) {
		if !strings.Contains(match[1], ":") {
			targets = append(targets, match[1])
		}
	}
	return targets
}

func TestEveryLinkResolves(t *testing.T) {
	for _, page := range filesMatching("*.md", "docs/*.md", "fixtures/*/*.md") {
		for _, target := range links(textOf(t, page)) {
			file, anchor, _ := strings.Cut(target, "#")
			name := page
			if file != "" {
				name = path.Join(path.Dir(page), file)
			}
			switch _, err := fs.Stat(repository, name); {
			case err != nil:
				t.Errorf("%s links to %s, which does not exist", page, target)
			case anchor != "" && !slices.Contains(anchors(textOf(t, name)), anchor):
				t.Errorf("%s links to %s, which has no such heading", page, target)
			case path.Dir(page) != "." && !strings.HasPrefix(name, path.Dir(page)+"/"):
				t.Errorf("%s links to %s, which someone with only the program does not have", page, target)
			}
		}
	}
}

var (
	citedPage = regexp.MustCompile("`annuary manual (\\w+)`")
	citedFile = regexp.MustCompile(`docs/\w+\.md`)
)

// quotedIn gives a Go file's strings, which are all of it that a user can see.
func quotedIn(source string) string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, 0)
	var quoted strings.Builder
	for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
		if kind == token.STRING {
			quoted.WriteString(text)
		}
	}
	return quoted.String()
}

func TestWhatUsersSeeCitesPagesThatTheProgramCanShow(t *testing.T) {
	cited := 0
	check := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.Contains(name, "/testdata/") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		text := textOf(t, name)
		if path.Ext(name) == ".go" {
			text = quotedIn(text)
		}
		for _, match := range citedPage.FindAllStringSubmatch(text, -1) {
			cited++
			if _, err := fs.Stat(Files, match[1]+".md"); err != nil {
				t.Errorf("%s cites %s, and there is no such page", name, match[0])
			}
		}
		if file := citedFile.FindString(text); file != "" {
			t.Errorf("%s cites %s, which someone with only the program does not have: write `annuary manual PAGE`", name, file)
		}
		return nil
	}
	for _, dir := range []string{"cmd", "fixtures", "pipeline", "sections/internal", "templates"} {
		if err := fs.WalkDir(repository, dir, check); err != nil {
			t.Fatal(err)
		}
	}
	if cited == 0 {
		t.Error("nothing cites the manual")
	}
}

func TestTheIndexListsEveryPage(t *testing.T) {
	listed := links(textOf(t, "docs/README.md"))
	for _, page := range filesMatching("docs/*.md") {
		if name := path.Base(page); name != "README.md" && !slices.Contains(listed, name) {
			t.Errorf("docs/README.md lacks %s", name)
		}
	}
}
