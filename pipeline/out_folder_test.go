package pipeline

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/output"
)

func TestOnePublicationNeverReplacesAnother(t *testing.T) {
	dir := t.TempDir()
	write := func(root, out string) error {
		r := newRun(dir, Options{Out: filepath.Join(dir, out)})
		if r.files = []output.File{{Name: reportFile, Content: []byte(root)}}; root != "" {
			r.publication = &publication{root: root}
		}
		return r.write(t.Context())
	}
	homes := map[string]string{"": "draft", fiscalNoteRoot: "out-cost", studyRoot: "out-study"}
	for root, out := range homes {
		must(t, write(root, out))
	}
	for owner, out := range homes {
		for root := range homes {
			if err := write(root, out); (err == nil) != (root == owner) || textOf(t, dir, out, reportFile) != owner {
				t.Errorf("writing %q to %s: %v", root, out, err)
			}
		}
	}
	other := t.TempDir()
	writeFile(t, other, "valuation.toml", "")
	beside, err := filepath.Rel(dir, other)
	must(t, err)
	for _, out := range []string{".", "out", "rates", "census/study", "prior", "proposals", "tables", beside, beside + "/rates"} {
		if err := write(studyRoot, out); err == nil {
			t.Errorf("a study was written to %s", out)
		}
	}
	for name := range takeSnapshot(dir, filepath.Join(dir, "draft")) {
		t.Errorf("watch takes %s for an input", name)
	}
}

func TestEarlierCensusesAreKeptForAStudy(t *testing.T) {
	dir := cityWith(t, map[string]string{"census/2021.csv": "id\n1\n", "census/2031.csv": "id\n1\n"})
	r := readFolder(t, dir)
	if warnings := r.unreadWarnings(); len(warnings) != 1 || !strings.HasPrefix(warnings[0], "census/2031.csv") {
		t.Errorf("only the later census is unread, but the warnings are %q", warnings)
	}
	expectText(t, "the inventory", r.inventorySummary(), "annuary study reads it")
	must(t, os.Remove(filepath.Join(dir, "projection.toml")))
	next := filepath.Join(t.TempDir(), "next")
	_, err := Next(t.Context(), dir, next, Options{})
	must(t, err)
	if kept, _ := filepath.Glob(filepath.Join(next, "census", "*")); len(kept) != 3 {
		t.Errorf("next kept %q, and not the censuses of 2021, 2025 and 2026", kept)
	}
}
