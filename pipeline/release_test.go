package pipeline

import (
	"archive/zip"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/templates"
)

// firstRelease holds files that release 1.0.0 wrote or accepted. Its README says what each is.
const firstRelease = "testdata/release1"

// eachRelease also covers the later ones, which .ci/archive-release stores.
func eachRelease(t *testing.T, test func(t *testing.T, release string)) {
	releases, err := filepath.Glob("testdata/release*")
	must(t, err)
	for _, release := range releases {
		t.Run(filepath.Base(release), func(t *testing.T) { test(t, release) })
	}
}

func releasedArchive(t *testing.T, name string) fs.FS { return archiveOf(t, firstRelease, name) }

func archiveOf(t *testing.T, release, name string) fs.FS {
	t.Helper()
	archive, err := zip.OpenReader(filepath.Join(release, name+".zip"))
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

// A later release's folders are of full size, so only make sweep does more than read them.
func TestReleasedFoldersBuildWithEveryID(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		archives, err := filepath.Glob(filepath.Join(release, "folders", "*.zip"))
		if must(t, err); archives == nil {
			t.Fatal("the release has no folders")
		}
		for _, file := range archives {
			name := strings.TrimSuffix(filepath.Base(file), ".zip")
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				archive := archiveOf(t, release, "folders/"+name)
				if filepath.ToSlash(release) != firstRelease && !*everyExample {
					_, err := folder.Read(folder.RecordDir(releasedFolder(t, archive)))
					must(t, err)
					return
				}
				buildReleased(t, archive, archiveOf(t, release, "templates"))
			})
		}
	})
}

// buildReleased builds a folder with today's templates, and then with copies of its release's.
func buildReleased(t *testing.T, archive, copies fs.FS) {
	var valued *run
	for _, wording := range []string{"built-in", "copied"} {
		t.Run(wording, func(t *testing.T) {
			r := newRun(releasedFolder(t, archive), Options{})
			if wording == "copied" {
				for _, file := range releasedTemplates(t, copies) {
					if !exists(filepath.Join(r.dir, file.Name)) {
						must(t, os.MkdirAll(filepath.Dir(filepath.Join(r.dir, file.Name)), 0o777))
						writeFile(t, r.dir, file.Name, string(file.Content))
					}
				}
			}
			must(t, r.through(t.Context(), r.read, r.review, r.valueAs(valued), r.calculate, r.compose, r.render, r.write))
			valued = r
			saved, err := figurefile.Read(filepath.Join(r.outDir(), figurefile.Name))
			must(t, err)
			wantAll(t, archive, "figures.txt", func(id string) bool { return saved.Figure(figure.ID(id)) != nil })
			wantAll(t, archive, "exhibits.txt", func(id string) bool { return exists(filepath.Join(r.outDir(), exhibitsDir, id+".txt")) })
			if _, err := fs.Stat(archive, "cost.txt"); err == nil {
				proposals, _ := filepath.Glob(filepath.Join(r.dir, folder.ProposalsDir, "*.toml"))
				note, err := Cost(t.Context(), r.dir, proposals, CostOptions{})
				must(t, err)
				wantAll(t, archive, "cost.txt", func(id string) bool { return note.Figures.Figure(figure.ID(id)) != nil })
				study, err := Study(t.Context(), r.dir, Options{})
				must(t, err)
				wantAll(t, archive, "study.txt", func(id string) bool { return study.Figures.Figure(figure.ID(id)) != nil })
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

func releasedTemplates(t *testing.T, archive fs.FS) []output.File {
	t.Helper()
	files, err := output.ReadAll(archive, templatesDir)
	if must(t, err); files == nil {
		t.Fatal("the release has no templates")
	}
	return files
}

// A user's template may include a built-in one by name, and a user's copy takes effect by its name.
func TestReleasedTemplatesKeepTheirNames(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		for _, file := range releasedTemplates(t, archiveOf(t, release, "templates")) {
			if name := strings.TrimSuffix(strings.TrimPrefix(file.Name, templatesDir+"/"), templateExtension); !slices.Contains(Templates(), name) {
				t.Errorf("there is no longer a template %s", name)
			}
		}
	})
}

// A user's addition names the point that it adds at.
func TestReleasedTemplatesKeepTheirPoints(t *testing.T) {
	pointsIn := func(files []output.File) (points []string) {
		for _, file := range files {
			for _, match := range pointLine.FindAllSubmatch(file.Content, -1) {
				points = append(points, string(match[1]))
			}
		}
		return points
	}
	files, err := output.ReadAll(templates.Files, ".")
	must(t, err)
	today := pointsIn(files)
	if today == nil {
		t.Fatal("no point is found in today's templates")
	}
	eachRelease(t, func(t *testing.T, release string) {
		for _, point := range pointsIn(releasedTemplates(t, archiveOf(t, release, "templates"))) {
			if !slices.Contains(today, point) {
				t.Errorf("there is no longer a point %s", point)
			}
		}
	})
}

var pointLine = regexp.MustCompile(`(?m)^\s*@point (\S+)`)

func releasedFigures(t *testing.T, release string) (path string) {
	t.Helper()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, archiveOf(t, release, "figures")))
	return filepath.Join(dir, figurefile.Name)
}

func TestReleasedFiguresOpenWhole(t *testing.T) { eachRelease(t, wantFiguresWhole) }

func wantFiguresWhole(t *testing.T, release string) {
	path := releasedFigures(t, release)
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
}

func TestReleasedFiguresAreExplainedAndCompared(t *testing.T) {
	path := releasedFigures(t, firstRelease)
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
