package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/fixtures"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/tieout"
	"github.com/annuary/annuary/pipeline/plan"
)

// Each example is written once, and built once, for all the tests that copy it or only look at it.
var (
	written = map[string]func() (string, error){}
	built   = map[string]func() (*run, error){}
	// builtOnEngine goes as far as the composed report, with the engine's liabilities.
	builtOnEngine = map[string]func() (*run, error){}
)

func TestMain(m *testing.M) {
	root, err := os.MkdirTemp("", "annuary-examples")
	if err != nil {
		panic(err)
	}
	for _, example := range append(Examples(), "city") {
		ctx, dir := context.Background(), filepath.Join(root, example)
		written[example] = sync.OnceValues(func() (string, error) {
			if example == "city" {
				return dir, copyCity(dir)
			}
			return dir, Init(ctx, dir, example)
		})
		built[example] = sync.OnceValues(func() (*run, error) {
			if _, err := written[example](); err != nil {
				return nil, err
			}
			r := newRun(dir, Options{Out: dir + "-out"})
			return r, r.through(ctx, r.read, r.review, r.value, r.calculate, r.compose, r.render, r.write)
		})
		builtOnEngine[example] = sync.OnceValues(func() (*run, error) {
			usual, err := built[example]()
			if err != nil || usual.source == plan.Engine {
				return usual, err
			}
			r := newRun(dir, Options{Liabilities: plan.Engine})
			return r, r.through(ctx, r.read, r.review, r.valueAs(usual), r.calculate, r.compose)
		})
	}
	status := m.Run()
	_ = os.RemoveAll(root)
	os.Exit(status)
}

// valueAs takes the engine's results from an earlier run of the same settings and census, if there is one.
func (r *run) valueAs(earlier *run) stage {
	return func(ctx context.Context) error {
		if earlier == nil {
			return r.value(ctx)
		}
		for i := range r.funded {
			r.funded[i].engine = earlier.funded[i].engine
		}
		return nil
	}
}

// copyCity writes the small plan that tests change, so that none depends on the figures of the starter.
func copyCity(dir string) error { return os.CopyFS(dir, os.DirFS("testdata/city")) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func example(t *testing.T, name string) *run {
	t.Helper()
	r, err := built[name]()
	must(t, err)
	return r
}

func exampleOnEngine(t *testing.T, name string) *run {
	t.Helper()
	r, err := builtOnEngine[name]()
	must(t, err)
	return r
}

// thinned is an example with a few dozen of its members, and little that takes time.
func thinned(t *testing.T, name string) string {
	t.Helper()
	const wanted = 60
	whole, err := written[name]()
	must(t, err)
	dir, rows := t.TempDir(), 0
	must(t, os.CopyFS(dir, os.DirFS(whole)))
	must(t, os.RemoveAll(filepath.Join(dir, "published.csv")))
	files, err := fs.Glob(os.DirFS(dir), "census/*.csv")
	must(t, err)
	p, _ := folder.Read(os.DirFS(dir))
	// However small a cost group is, it keeps a member of each of its statuses.
	kinds, first := map[[2]string]bool{}, map[string]bool{}
	for _, file := range slices.Backward(files) {
		text, group := textOf(t, dir, file), -1
		rows = cmp.Or(rows, strings.Count(text, "\n")-1)
		var kept strings.Builder
		for line := range strings.Lines(text) {
			id, _, _ := strings.Cut(line, ",")
			if len(p.CostGroups) > 0 {
				cells := strings.Split(strings.TrimSpace(line), ",")
				if id == "id" {
					group = slices.Index(cells, p.Grouping.Column.Text)
				} else if kind := [2]string{cells[1], cells[group]}; !kinds[kind] {
					kinds[kind], first[id] = true, true
				}
			}
			if id == "id" || first[id] || int(crc32.ChecksumIEEE([]byte(id)))%rows < wanted {
				kept.WriteString(line)
			}
		}
		writeFile(t, dir, file, kept.String())
	}
	if p.Projection != nil {
		changeSettings(t, dir, "projection.years = 5")
		if p.Projection.Simulation != nil {
			changeSettings(t, dir, "projection.simulation.paths = 100")
		}
	}
	return dir
}

// quickCity is the city without the parts that take most of its time.
func quickCity(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	must(t, copyCity(dir))
	changeSettings(t, dir, "-projection", "-risk", "-accounting.gasb67", "-accounting.gasb68")
	return dir
}

func eachExample(t *testing.T, test func(*testing.T, *run)) {
	for _, name := range Examples() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, example(t, name))
		})
	}
}

func writtenWorkbook(t *testing.T, r *run) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(r.outDir(), workbookFile))
	must(t, err)
	return content
}

// editFile replaces text that the file must have.
func editFile(t *testing.T, dir, name, old, replacement string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil || !bytes.Contains(text, []byte(old)) {
		t.Fatalf("%s has no %q (%v)", name, old, err)
	}
	must(t, os.WriteFile(filepath.Join(dir, name), bytes.Replace(text, []byte(old), []byte(replacement), 1), 0o666))
}

func TestExamplesTieToTheirPublications(t *testing.T) {
	eachExample(t, func(t *testing.T, r *run) {
		if warnings := r.result().Warnings; len(warnings) > 0 {
			t.Errorf("warnings: %q", warnings)
		}
		if r.source == plan.Imported && len(r.tieOut) == 0 {
			t.Fatal("there is nothing to tie to")
		}
		for _, line := range r.tieOut {
			f := r.report.Figures.Figure(line.Figure)
			switch {
			case line.Outcome == tieout.Differs || line.Outcome == tieout.Absent:
				t.Errorf("%s (%s) %s: published %s, computed %s", line.Figure, line.Exhibit, line.Outcome, line.Published, line.Computed)
			case line.Outcome != tieout.Ties && f.Kind != figure.Input && line.Note == "":
				t.Errorf("%s is excused as %s without a reason", line.Figure, line.Outcome)
			}
		}
	})
}

// eachPublication tests the examples that are entered from a published report.
func eachPublication(t *testing.T, test func(t *testing.T, name string, r *run)) {
	for _, name := range slices.DeleteFunc(Examples(), func(name string) bool { return name == "starter" }) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, name, example(t, name))
		})
	}
}

// Each file in testdata/headlines has a publication's main results as printed: an id and dollars on each line.
func TestHeadlineResultsAreComputedAndNotTyped(t *testing.T) {
	digitsOnly := strings.NewReplacer(",", "", "_", "")
	eachPublication(t, func(t *testing.T, name string, r *run) {
		results, err := os.ReadFile("testdata/headlines/" + name + ".txt")
		must(t, err)
		for line := range strings.SplitSeq(strings.TrimSpace(string(results)), "\n") {
			id, printed, _ := strings.Cut(line, " ")
			want, err := decimal.NewFromString(printed)
			must(t, err)
			f := r.report.Figures.Figure(figure.ID(id))
			if f == nil || f.Kind != figure.Formula || f.Value.Sub(want).Abs().GreaterThan(decimal.NewFromInt(2)) {
				t.Errorf("%s is %+v, want a formula that gives %s", id, f, printed)
			}
			for _, input := range r.report.Inputs {
				text, err := fs.ReadFile(fixtures.Files, name+"/"+input.Name)
				if err == nil && strings.Contains(digitsOnly.Replace(string(text)), want.Abs().String()) {
					t.Errorf("%s is typed in %s", id, input.Name)
				}
			}
		}
	})
}

// unprinted are the fixed ids that an example's publication gives no way to.
var unprinted = map[string][]figure.ID{
	"florida-frs-2022": {"liability.retired", "liability.disabled", "liability.beneficiary", "experience.gain"},
}

func TestEveryExampleHasTheFixedIDs(t *testing.T) {
	eachExample(t, func(t *testing.T, r *run) {
		for _, id := range []figure.ID{
			"assets.market", "assets.actuarial", "liability.total", "liability.active", "liability.retired", "liability.disabled",
			"liability.beneficiary", "liability.unfunded", "normal_cost.gross", "contribution.total", "experience.gain", "census.members",
		} {
			if r.report.Figures.Figure(id) == nil && !slices.Contains(unprinted[filepath.Base(r.dir)], id) {
				t.Errorf("no %s", id)
			}
		}
		for _, f := range r.report.Figures.Figures() {
			if f.Formula == nil && f.Source() == "" || f.Label == "" || f.Label == string(f.ID) {
				t.Errorf("%s has no source or no label", f.ID)
			}
		}
	})
}

func TestEveryExamplePassesItsChecksOnTheEngine(t *testing.T) {
	eachExample(t, func(t *testing.T, usual *run) {
		r := exampleOnEngine(t, filepath.Base(usual.dir))
		ids := []figure.ID{"liability.retired"}
		if r.prior != nil {
			last := map[int]figure.ID{1: "prior", 2: "prior2"}[r.current.Date.Year()-r.prior.Date.Year()]
			ids = append(ids, last+".liability.retired")
		}
		for _, id := range ids {
			// A plan with cost groups has the sum of theirs.
			if f := r.report.Figures.Figure(id); f == nil || f.Kind != figure.Engine && !strings.Contains(fmt.Sprint(f.Formula), "cost_group.") {
				t.Errorf("%s does not come from the engine: %+v", id, f)
			}
		}
	})
}

func TestTheSameInputsGiveTheSameBytes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	for _, name := range []string{"jrs-2010", "starter", "tpaf-2017"} {
		first, dir := example(t, name), t.TempDir()
		runtime.GOMAXPROCS(runtime.NumCPU() + 3)
		time.Local = time.FixedZone("far east", 14*3600)
		must(t, Init(t.Context(), dir, name))
		_, err := Build(t.Context(), dir, Options{})
		must(t, err)
		for _, file := range first.files {
			if again, err := os.ReadFile(filepath.Join(dir, "out", file.Name)); err != nil || !bytes.Equal(again, file.Content) {
				t.Errorf("%s: %s differs between two builds (%v)", name, file.Name, err)
			}
		}
	}
}

func TestPublishedOutputsNameNoMember(t *testing.T) {
	dir := t.TempDir()
	must(t, Init(t.Context(), dir, "jrs-2010"))
	const secret = "SECRET-ID"
	// A retiree whom last year's census lacks is a finding.
	text, err := os.ReadFile(filepath.Join(dir, "census", "2010.csv"))
	must(t, err)
	editFile(t, dir, "census/2010.csv", string(regexp.MustCompile(`\n\w+,retired,`).Find(text)), "\n"+secret+",retired,")
	r := newRun(dir, Options{Members: true})
	must(t, r.through(t.Context(), r.read, r.review, r.value, r.calculate, r.compose, r.render, r.write))
	for _, file := range r.files {
		text := string(file.Content)
		switch file.Name {
		case reportFile:
			text = pdfText(t, filepath.Join(r.outDir(), reportFile))
		case workbookFile:
			text = workbookText(t, file.Content)
		}
		if may := file.Name == findingsFile || file.Name == membersFile; strings.Contains(text, secret) != may {
			t.Errorf("%s: names the member is %t", file.Name, !may)
		}
	}
}

func TestWatchValuesMembersAgainOnlyWhenItMust(t *testing.T) {
	dir := quickCity(t)
	steps := []func(){
		func() {
			_, err := CopyTemplate(t.Context(), dir, "letter")
			must(t, err)
		},
		func() { editFile(t, dir, "templates/letter.tmpl", "We submit", "We submit {nonsense}") },
		func() { editFile(t, dir, "templates/letter.tmpl", " {nonsense}", " gladly") },
		func() { editFile(t, dir, "valuation.toml", `name = "`, `name = "The `) },
		func() { editFile(t, dir, "valuation.toml", `interest = "7%"`, `interest = "6.75%"`) },
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var outcomes []string
	valued := false
	options := Options{Progress: func(stage string, _, _ int) { valued = valued || stage == "valuing members" }}
	Watch(ctx, dir, options, func(_ *Result, err error) {
		outcomes, valued = append(outcomes, fmt.Sprintf("valued=%t failed=%t", valued, err != nil)), false
		if len(steps) == 0 {
			stop()
			return
		}
		steps[0]()
		steps = steps[1:]
	})
	const valuing, reusing = "valued=true failed=false", "valued=false failed=false"
	if want := []string{valuing, reusing, "valued=false failed=true", reusing, reusing, valuing}; !slices.Equal(outcomes, want) {
		t.Errorf("got  %q\nwant %q", outcomes, want)
	}
}

func TestAnInterruptedBuildWritesNothing(t *testing.T) {
	dir := quickCity(t)
	for _, stage := range []string{"reading", "valuing members", "rendering", "writing"} {
		ctx, interrupt := context.WithCancel(t.Context())
		out := filepath.Join(t.TempDir(), "out")
		_, err := Build(ctx, dir, Options{Out: out, Progress: func(reached string, _, _ int) {
			if reached == stage {
				interrupt()
			}
		}})
		interrupt()
		if left, _ := os.ReadDir(filepath.Dir(out)); !errors.Is(err, context.Canceled) || len(left) > 0 {
			t.Errorf("interrupted while %s: %v, leaving %v", stage, err, left)
		}
	}
}
