package sections_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// example is a valuation folder that a test may change.
type example struct {
	t   *testing.T
	dir string
}

// newExample writes a shipped example or, for "city", the small plan that is kept for tests.
func newExample(t *testing.T, name string) example {
	t.Helper()
	e := example{t, t.TempDir()}
	var err error
	if name == "city" {
		err = os.CopyFS(e.dir, os.DirFS("../pipeline/testdata/city"))
	} else {
		err = pipeline.Init(t.Context(), e.dir, name)
	}
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// edit replaces every match of a regular expression, of which there must be one.
func (e example) edit(file, pattern, replacement string) example {
	e.t.Helper()
	text, err := os.ReadFile(filepath.Join(e.dir, file))
	expression := regexp.MustCompile("(?m)" + pattern)
	if err != nil || !expression.Match(text) {
		e.t.Fatalf("%s has no %s (%v)", file, pattern, err)
	}
	return e.write(file, expression.ReplaceAllString(string(text), replacement))
}

func (e example) write(file, text string) example {
	e.t.Helper()
	name := filepath.Join(e.dir, file)
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(text), 0o666)); err != nil {
		e.t.Fatal(err)
	}
	return e
}

func (e example) without(files ...string) example {
	e.t.Helper()
	for _, file := range files {
		if err := os.RemoveAll(filepath.Join(e.dir, file)); err != nil {
			e.t.Fatal(err)
		}
	}
	return e
}

// unrecordedCity has no record of last year's settings or results, so an edit holds in both years.
func unrecordedCity(t *testing.T) example {
	t.Helper()
	return newExample(t, "city").without("prior").edit("history/funding.csv", `^(liability.total|normal_cost.gross|contribution.total),.*\n`, "")
}

// figures calculates the folder, whether or not its checks pass.
func (e example) figures(options pipeline.Options) *figure.Graph {
	e.t.Helper()
	result, err := pipeline.Check(e.t.Context(), e.dir, options)
	if err != nil && !errors.Is(err, pipeline.ErrCheckFailed) {
		e.t.Fatal(err)
	}
	return result.Figures
}

// wantFailure requires that the check with this id fails.
func (e example) wantFailure(id figure.ID) {
	e.t.Helper()
	if !slices.ContainsFunc(e.figures(pipeline.Options{}).Checks(), func(c figure.Check) bool { return c.ID == id && !c.Passed }) {
		e.t.Errorf("the check %s did not fail", id)
	}
}
