package pipeline

import (
	"archive/zip"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// released holds files that release 1.0.0 wrote or accepted. Its README says what each is.
const released = "testdata/release1"

func releasedArchive(t *testing.T, name string) fs.FS {
	t.Helper()
	archive, err := zip.OpenReader(filepath.Join(released, name+".zip"))
	must(t, err)
	t.Cleanup(func() { _ = archive.Close() })
	return archive
}

func releasedFolder(t *testing.T, archive fs.FS) string {
	t.Helper()
	files, err := fs.Sub(archive, "folder")
	must(t, err)
	dir := t.TempDir()
	must(t, os.CopyFS(dir, files))
	return dir
}

// wantAll fails for the ids in the archive's list that are lost.
func wantAll(t *testing.T, archive fs.FS, list string, has func(id string) bool) {
	t.Helper()
	text, err := fs.ReadFile(archive, list)
	must(t, err)
	ids := strings.Fields(string(text))
	if len(ids) == 0 {
		t.Fatalf("%s is empty", list)
	}
	if lost := slices.DeleteFunc(ids, has); len(lost) > 0 {
		t.Errorf("%d of %s are lost, among them %q", len(lost), list, lost[:min(len(lost), 20)])
	}
}

func TestReleasedFoldersBuildWithEveryID(t *testing.T) {
	for _, name := range []string{"init", "next", "jrs-2010", "tpaf-2001", "tpaf-2007", "tpaf-2010", "tpaf-2017"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			archive := releasedArchive(t, "folders/"+name)
			var valued *run
			for _, wording := range []string{"built-in", "copied"} {
				t.Run(wording, func(t *testing.T) {
					r := newRun(releasedFolder(t, archive), Options{})
					if wording == "copied" {
						must(t, os.CopyFS(r.dir, releasedArchive(t, "templates")))
					}
					must(t, r.through(t.Context(), r.read, r.review, r.valueAs(valued), r.calculate, r.compose, r.render, r.write))
					valued = r
					saved, err := figurefile.Read(filepath.Join(r.outDir(), figurefile.Name))
					must(t, err)
					wantAll(t, archive, "figures.txt", func(id string) bool { return saved.Figure(figure.ID(id)) != nil })
					wantAll(t, archive, "exhibits.txt", func(id string) bool { return exists(filepath.Join(r.outDir(), exhibitsDir, id+".txt")) })
				})
			}
		})
	}
}

// These policies are now calculated another way, which has no need of some ids that the release gave them.
func TestReleasedPoliciesKeepTheirIDs(t *testing.T) {
	t.Parallel()
	base := thinned(t, "city")
	must(t, os.CopyFS(base, releasedArchive(t, "templates")))
	changeSettings(t, base, "-projection", "-risk", "-accounting.gasb68")
	for _, c := range []struct {
		settings []string
		ids      []figure.ID
	}{
		{
			[]string{`funding.appropriation.share = { from = 2000, start = "100%" }`, "funding.contribution.lag = 1", "funding.contribution.interest_years = 1.5"},
			[]figure.ID{"cause.shortfall", "cause.underpaid", "gasb67.payoff_years", "gasb67.projection.y1.normal_cost", "gasb67.projection.y40.liability"},
		},
		{
			[]string{`funding.fixed_rate = { rate = "40%", growth = "0%" }`, "assumptions.new_entrants.closed = true"},
			[]figure.ID{"gasb67.entrant_cost"},
		},
	} {
		r, err := composeWith(t, base, c.settings)
		must(t, err)
		for _, id := range c.ids {
			if r.figures.Figure(id) == nil {
				t.Errorf("with %q, %s is lost", c.settings, id)
			}
		}
	}
}

// A user's template may include a built-in one by name, and a user's copy takes effect by its name.
func TestReleasedTemplatesKeepTheirNames(t *testing.T) {
	copies, err := fs.ReadDir(releasedArchive(t, "templates"), templatesDir)
	must(t, err)
	for _, file := range copies {
		if name := strings.TrimSuffix(file.Name(), templateExtension); !slices.Contains(Templates(), name) {
			t.Errorf("there is no longer a template %s", name)
		}
	}
}

func TestReleasedFiguresOpenWhole(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, releasedArchive(t, "figures")))
	path := filepath.Join(dir, figurefile.Name)
	content, err := os.ReadFile(path)
	must(t, err)
	var stored struct {
		Figures  []struct{ ID, Value, Formula string }
		Sections []struct{ Exhibits []struct{ ID string } }
	}
	must(t, json.Unmarshal(content, &stored))
	opened, err := figurefile.Read(path)
	must(t, err)
	if len(stored.Figures) == 0 || len(stored.Sections) == 0 {
		t.Fatal("the stored file is empty")
	}
	for _, want := range stored.Figures {
		f := opened.Figure(figure.ID(want.ID))
		if f == nil || want.Value != "" && f.Value.String() != want.Value || (f.Formula == nil) != (want.Formula == "") {
			t.Errorf("%+v opens as %+v", want, f)
		}
	}
	for _, section := range stored.Sections {
		for _, want := range section.Exhibits {
			if !slices.ContainsFunc(opened.Exhibits(), func(e *figurefile.Exhibit) bool { return e.ID == want.ID }) {
				t.Errorf("the exhibit %s is lost", want.ID)
			}
		}
	}

	// The published contribution, which the folder's imported liabilities give on any census.
	explained, err := Explain(t.Context(), path, "contribution.total", ExplainOptions{Depth: 1})
	if must(t, err); !strings.Contains(explained.Text, "38,352,572") {
		t.Errorf("explain says:\n%s", explained.Text)
	}
	compared, err := Diff(t.Context(), path, releasedFolder(t, releasedArchive(t, "folders/jrs-2010")), DiffOptions{Why: "contribution.total"})
	if must(t, err); compared.Differs {
		t.Errorf("the stored contribution differs from its own folder's:\n%s", compared.Text)
	}
}
