package pipeline

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"codeberg.org/go-fonts/liberation/liberationserifbold"
	"codeberg.org/go-fonts/liberation/liberationserifregular"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// scribble draws a wavy line, a different one for each number.
func scribble(t *testing.T, n int) string {
	drawn := image.NewNRGBA(image.Rect(0, 0, 120, 30))
	for x := range 120 {
		drawn.Set(x, 15+int(12*math.Sin(float64(x*n)/20)), color.Black)
	}
	var encoded bytes.Buffer
	must(t, png.Encode(&encoded, drawn))
	return encoded.String()
}

const quillAndLedger = `[firm]
name = "Quill & Ledger"
address = ["1 Example Street", "Example City"]
logo = "logo.png"
accent = "#204030"
signer = [
  { name = "Ada Quill", title = "Actuary", signature = "signatures/ada.png" },
  { name = "Ben Ledger", signature = "signatures/ben.png" },
]
[disclosures.opinion]
certification = "The firm's usual certification."
`

// shortReport keeps these tests quick.
const shortReport = "@include letter\n@section notes | Notes\nNotes.\n@point notes\n"

// withFirm gives a client, in clients/city, of a firm that is beside that folder. Files are named from above both.
func withFirm(t *testing.T, files map[string]string) (client, top string) {
	t.Helper()
	top = t.TempDir()
	client = filepath.Join(top, "clients", "city")
	must(t, os.CopyFS(client, os.DirFS(quickCity(t))))
	editFile(t, client, "valuation.toml", `name = "Example Actuaries"`, `folder = '..\..\firm'`)
	for _, set := range []map[string]string{{
		"firm/firm.toml": quillAndLedger, "firm/logo.png": scribble(t, 1), "firm/templates/report.tmpl": shortReport,
		"firm/signatures/ada.png": scribble(t, 2), "firm/signatures/ben.png": scribble(t, 3),
	}, files} {
		for name, content := range set {
			must(t, os.MkdirAll(filepath.Dir(filepath.Join(top, name)), 0o777))
			writeFile(t, top, name, content)
		}
	}
	return client, top
}

func rendered(t *testing.T, dir string) *run {
	t.Helper()
	r := newRun(dir, Options{})
	must(t, r.through(t.Context(), r.read, r.review, r.value, r.calculate, r.compose, r.render))
	return r
}

func (r *run) output(name string) string {
	for _, file := range r.files {
		if file.Name == name {
			return string(file.Content)
		}
	}
	return ""
}

func TestTheClientWinsOverTheFirmAndTheFirmOverTheBuiltIn(t *testing.T) {
	t.Parallel()
	note := func(text string) string { return "@at notes\n" + text + "\n@end\n" }
	client, top := withFirm(t, map[string]string{
		"firm/templates/additions/both.tmpl":         note("The firm's version."),
		"clients/city/templates/additions/both.tmpl": note("The client's version."),
		"firm/templates/additions/office.tmpl":       note("Standard words.\n@picture office.png | Our office"),
		"firm/templates/additions/others.tmpl":       "@at cost_group.end\nFor plans with groups.\n@end\n",
		"firm/office.png":                            scribble(t, 4),
		"firm/templates/leter.tmpl":                  "Misnamed.",
		"firm/old_logo.png":                          "",
	})
	editFile(t, client, "valuation.toml", `# accent = "#1f4e79"`, "accent = \"#102030\"\nsigned_by = [\"Ben Ledger\"]")
	changeSettings(t, client, "-disclosures.opinion.certification")
	r := rendered(t, client)
	text := printedText(r.report)
	expectText(t, "the report", text, "Ben Ledger", "The client's version. Standard words.", "The firm's usual certification.")
	if firm := r.report.Firm; firm.Name != "Quill & Ledger" || firm.Accent != (document.Colour{R: 0x10, G: 0x20, B: 0x30}) || strings.Contains(text, "Ada Quill") || strings.Contains(text, "The firm's version") {
		t.Errorf("the firm is %s in %v, and the report says: %s", firm.Name, firm.Accent, text)
	}
	for _, name := range []string{"firm.toml", "logo.png", "office.png", "templates/report.tmpl", "templates/additions/office.tmpl"} {
		if want := (document.InputFile{Name: "(firm)/" + name, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(textOf(t, top, "firm", name))))}); !slices.Contains(r.report.Inputs, want) {
			t.Errorf("the provenance lacks %v", want)
		}
	}
	expectText(t, "the inventory", strings.Join(strings.Fields(r.firmSummary()), " "), "logo.png used", "old_logo.png not used signatures/ada.png not used: a signature",
		"additions/both.tmpl not used: the valuation folder has its own")
	if warnings := strings.Join(r.warnings, "\n"); !strings.Contains(warnings, "Did you mean templates/letter.tmpl?") || strings.Contains(warnings, "others.tmpl") {
		t.Errorf("the warnings are: %s", warnings)
	}
}

func TestOnlyAFinalReportIsSignedAndItRepeatsAnywhere(t *testing.T) {
	t.Parallel()
	client, top := withFirm(t, nil)
	draft := rendered(t, client)
	if strings.Count(draft.output(reportFile), "/Subtype /Image") != 2 || strings.Contains(draft.output(pageFile), "Signature of") || draft.builtFrom("(firm)/signatures/ada.png") {
		t.Error("a draft has more than the logo on its cover and its letter")
	}
	editFile(t, client, "valuation.toml", "final = false", "final = true")
	final := rendered(t, client)
	if strings.Count(final.output(reportFile), "/Subtype /Image") != 4 || strings.Count(final.output(pageFile), `alt="Signature of `) != 2 || !final.builtFrom("(firm)/signatures/ada.png") {
		t.Error("a final report lacks its two signatures")
	}
	elsewhere := filepath.Join(t.TempDir(), "moved")
	must(t, os.CopyFS(elsewhere, os.DirFS(top)))
	moved := rendered(t, filepath.Join(elsewhere, "clients", "city"))
	for _, file := range final.files {
		if moved.output(file.Name) != string(file.Content) || bytes.Contains(file.Content, []byte(`..\`)) {
			t.Errorf("%s depends on where the folders are", file.Name)
		}
	}

	next := filepath.Join(top, "clients", "2027", "deeper", "city")
	must(t, os.MkdirAll(filepath.Dir(next), 0o777))
	_, err := Next(t.Context(), client, next, Options{})
	must(t, err)
	r := newRun(next, Options{})
	_ = r.read(t.Context()) // it has no census yet
	if r.plan.Firm.Folder.Text != "../../../../firm" || r.firm.Name != "Quill & Ledger" || r.isSigned() {
		t.Errorf("next year has the firm %+v, and final = %v", r.plan.Firm, r.plan.Report.Final)
	}
	if _, err := os.Stat(filepath.Join(next, "(firm)")); err == nil {
		t.Error("next copied the firm's files")
	}

	must(t, os.Remove(filepath.Join(top, "firm", "signatures", "ben.png")))
	_, err = Check(t.Context(), client, Options{})
	expectText(t, "a lost signature", fmt.Sprint(err), "(firm)/firm.toml:8: the signature (firm)/signatures/ben.png cannot be read")
}

func TestFaultsInTheFirmsFolder(t *testing.T) {
	t.Parallel()
	client, top := withFirm(t, map[string]string{"firm/serif.ttf": string(liberationserifregular.TTF), "firm/bold.ttf": string(liberationserifbold.TTF), "firm/a.otf": "OTTO..."})
	for settings, want := range map[string]string{
		"[firm]\nstreet = []":    "(firm)/firm.toml:2: unknown setting firm.street",
		"":                       "this file has no settings",
		"name = 'A'":             "(firm)/firm.toml:1: name cannot be set for all",
		"[report]\nfinal = true": "report.final cannot be set for all",
		"[disclosures]\nreviewed_for = 2026-06-30":              "disclosures.reviewed_for cannot be set for all",
		"[disclosures.opinion]\nevents = 'None.'":               "disclosures.opinion.events cannot be set for all",
		"[valuation]\ninterest = '7%'":                          "valuation cannot be set for all",
		"[firm]\nlogo = '../logo.png'":                          "the logo is outside the firm's folder",
		"[firm]\nletterhead = 'head.png'":                       "the letterhead (firm)/head.png cannot be read",
		"[firm]\nlogo = 'serif.ttf'":                            "not a PNG or JPEG",
		"[firm]\ntrim = 'gold'":                                 `"gold" is not a colour`,
		"[firm]\nsigner = [{name = 'A'}]\nsigned_by = ['B']":    `"B" is not one of the firm's signers`,
		"[firm]\nsigner = [{signature = 'signatures/ada.png'}]": "this signature is nobody's",
		"[firm.font]\nregular = 'a.otf'":                        "has PostScript outlines",
		"[firm.font]\nregular = 'logo.png'":                     "is not a TrueType font",
		"[firm.font]\nbold = 'a.otf'":                           "firm.font.regular is missing",
		"[firm.font]\nregular = 'serif.ttf'":                    "the firm's font has no bold, so such text is printed as regular",
		"[firm.font]\nregular = 'bold.ttf'":                     "does not say that it is regular",
	} {
		writeFile(t, top, "firm/firm.toml", settings)
		r := newRun(client, Options{})
		expectText(t, settings, fmt.Sprint(r.read(t.Context()), r.readWarnings()), want)
	}
	must(t, os.Rename(filepath.Join(top, "firm", "firm.toml"), filepath.Join(top, "firm", "firm.toml.txt")))
	expectText(t, "a misnamed file", fmt.Sprint(newRun(client, Options{}).read(t.Context())), "valuation.toml:10", "Rename firm.toml.txt")
	must(t, os.RemoveAll(filepath.Join(top, "firm")))
	expectText(t, "no folder", fmt.Sprint(newRun(client, Options{}).read(t.Context())), "valuation.toml:10", "is not there")
}

func TestACopiedTemplateStartsFromTheFirms(t *testing.T) {
	t.Parallel()
	client, top := withFirm(t, nil)
	_, err := CopyTemplate(t.Context(), client, "report")
	must(t, err)
	_, err = CopyTemplate(t.Context(), filepath.Join(top, "firm"), "letter")
	must(t, err)
	if textOf(t, client, "templates/report.tmpl") != shortReport || !strings.Contains(textOf(t, top, "firm/templates/letter.tmpl"), "@front letter") {
		t.Error("a template is not the one that the folder would otherwise use")
	}
}

func TestAFiscalNoteHasTheFirmsLookAndNoSignature(t *testing.T) {
	t.Parallel()
	client, _ := withFirm(t, map[string]string{"clients/city/rules.toml": "[basis.lower.valuation]\ninterest = '6.5%'"})
	editFile(t, client, "valuation.toml", "final = false", "final = true")
	_, err := Cost(t.Context(), client, []string{"lower"}, CostOptions{})
	must(t, err)
	if page := textOf(t, client, "out-cost", pageFile); !strings.Contains(page, "(firm)/logo.png") || strings.Contains(page, "ada.png") || strings.Contains(page, "Signature of") {
		t.Error("the fiscal note lacks the firm's logo, or has a signature")
	}
}

func TestWatchSeesTheFirmsFolder(t *testing.T) {
	t.Parallel()
	client, top := withFirm(t, nil)
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	var outcomes []error
	Watch(ctx, client, Options{}, func(_ *Result, err error) {
		if outcomes = append(outcomes, err); len(outcomes) == 1 {
			writeFile(t, top, "firm/firm.toml", "[firm]\naccent = 'blue'")
		} else {
			stop()
		}
	})
	if len(outcomes) != 2 || outcomes[0] != nil || !strings.Contains(fmt.Sprint(outcomes[1]), `"blue" is not a colour`) {
		t.Errorf("the builds gave %v", outcomes)
	}
}
