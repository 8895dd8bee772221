package pipeline

import (
	"bytes"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/templates"
)

// warningsWith are those of a folder that have some words in them.
func warningsWith(t *testing.T, dir, words string) []string {
	t.Helper()
	r, _ := composedWithProse(t, dir)
	return slices.DeleteFunc(r.warnings, func(w string) bool { return !strings.Contains(w, words) })
}

func TestCopiesInAnOlderFolderAreNamedOnce(t *testing.T) {
	t.Parallel()
	today, err := fs.ReadFile(templates.Files, "summary.tmpl")
	must(t, err)
	dir := olderTown(t, map[string]string{
		"templates/letter.tmpl":          "@front letter | Letter\nOurs.\n",
		"templates/summary.tmpl":         string(today),
		"templates/summary_local.tmpl":   "// Unchanged since the first release.\n",
		"templates/plan_provisions.tmpl": "Ours, and never built in.\n",
	})
	got := warningsWith(t, dir, "predate")
	if len(got) != 1 || !strings.Contains(got[0], ": census.tmpl and letter.tmpl\n") || !strings.Contains(got[0], "annuary template DIR NAME") {
		t.Errorf("the warnings are %q", got)
	}

	next := filepath.Join(t.TempDir(), "2021")
	_, err = Next(t.Context(), dir, next, Options{})
	if must(t, err); !strings.HasPrefix(textOf(t, next, "valuation.toml"), "format = 1\n") {
		t.Error("next raises the format, which would end the warning while the copies remain")
	}

	editFile(t, dir, "valuation.toml", "format = 1", "format = 2")
	if got := warningsWith(t, dir, "predate"); len(got) > 0 {
		t.Errorf("the newest format has the warnings %q", got)
	}
}

func TestTemplatesTakenAsUnchangedAreSo(t *testing.T) {
	for _, name := range asFirstReleased {
		then, err := fs.ReadFile(releasedArchive(t, "templates"), path.Join(templatesDir, name))
		must(t, err)
		now, err := fs.ReadFile(templates.Files, name)
		if must(t, err); !bytes.Equal(then, now) {
			t.Errorf("%s has changed, so take it out of asFirstReleased", name)
		}
	}
}

func TestOwnWordsWithoutTheAmountDueAreNamed(t *testing.T) {
	t.Parallel()
	const fixed = "funding.fixed_rate = { rate = \"10%\", growth = \"0%\" }\n" // of a payroll of $40,000
	for _, c := range []struct {
		policy, section, text string
		warns                 bool
	}{
		{fixed, "letter", "Pay {contribution.total}.", true},
		{fixed, "summary", "Pay {contribution.total}.", true},
		{fixed, "letter", "Pay {contribution.due:short}.", false},
		{fixed, "summary", "@highlights\nRate | fixed.rate | \"about {fixed.contribution}\"\n@end", false},
		{"", "letter", "Nothing of money.", false},
	} {
		file := "templates/" + c.section + ".tmpl"
		dir := olderTown(t, map[string]string{"valuation.toml": c.policy, file: "@section " + c.section + " | Ours\n" + c.text + "\n"})
		editFile(t, dir, "valuation.toml", "format = 1", "format = 2")
		got := warningsWith(t, dir, "never prints")
		if c.warns != (len(got) == 1) || c.warns && (!strings.HasPrefix(got[0], file) || !strings.Contains(got[0], "4,000")) {
			t.Errorf("%+v has the warnings %q", c, got)
		}
	}
}
