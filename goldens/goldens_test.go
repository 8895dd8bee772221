// Package goldens holds the expected text of every exhibit of every example. It only catches
// change: the figures themselves are tested against each example's published.csv.
package goldens

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/annuary/annuary/pipeline"
)

var update = flag.Bool("update", false, "rewrite the goldens from the examples")

func TestExhibits(t *testing.T) {
	for _, example := range pipeline.Examples() {
		t.Run(example, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			must(t, pipeline.Init(t.Context(), dir, example))
			_, err := pipeline.Build(t.Context(), dir, pipeline.Options{})
			must(t, err)
			exhibits := filepath.Join(dir, "out", "exhibits")
			if *update {
				must(t, os.RemoveAll(example))
				must(t, os.CopyFS(example, os.DirFS(exhibits)))
			}
			if diff := cmp.Diff(texts(t, example), texts(t, exhibits)); diff != "" {
				t.Errorf("exhibits changed (-golden +built); if that is right, run make goldens:\n%s", diff)
			}
		})
	}
}

func TestNoGoldenIsOrphaned(t *testing.T) {
	entries, err := os.ReadDir(".")
	must(t, err)
	for _, entry := range entries {
		if entry.IsDir() && !slices.Contains(pipeline.Examples(), entry.Name()) {
			t.Errorf("%s is not an example", entry.Name())
		}
	}
}

// texts reads a folder's files, by name.
func texts(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	found := map[string]string{}
	for _, entry := range entries {
		text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		must(t, err)
		found[entry.Name()] = string(text)
	}
	return found
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
