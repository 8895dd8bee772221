package pipeline

import (
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

func inFirm(name string) string { return path.Join(diag.FirmDir, name) }

func (r *run) builtFrom(name string) bool {
	return slices.ContainsFunc(r.report.Inputs, func(f document.InputFile) bool { return f.Name == name })
}

// firmSummary says what became of each file in the firm's folder.
func (r *run) firmSummary() string {
	names := folder.FirmFiles(r.inputs.FirmPath())
	if r.report == nil || names == nil {
		return ""
	}
	width := 0
	for _, name := range names {
		width = max(width, len(name))
	}
	text := "\nThe firm's folder\n"
	for _, name := range names {
		use := "not used"
		switch {
		case r.builtFrom(inFirm(name)):
			use = "used"
		case r.builtFrom(name):
			use = "not used: the valuation folder has its own"
		case slices.ContainsFunc(r.plan.Firm.Signers, func(s plan.Signer) bool { return s.Signature.Path == inFirm(name) }):
			use = "not used: a signature, for a final report that its owner signs"
		}
		text += fmt.Sprintf("  %-*s  %s\n", width, table.Printable(name), use)
	}
	return text
}

// warnOfFirmsSlips points out the firm's files that no client could use. Any other may be for another client.
func (r *run) warnOfFirmsSlips() {
	var slips diag.List
	for _, name := range folder.FirmFiles(r.inputs.FirmPath()) {
		at := diag.Position{File: inFirm(name)}
		within, isTemplate := strings.CutPrefix(name, templatesDir+"/")
		stem, _, _ := strings.Cut(within, ".")
		switch meant, near := diag.Misspelt(strings.ToLower(stem), Templates()); {
		case r.builtFrom(at.File), r.builtFrom(name), isTemplate && within == meant+templateExtension:
		case path.Ext(name) == ".toml" && path.Dir(name) == ".":
			slips.Add(at, "this file is not read", "The firm's settings belong in "+folder.FirmFile+".")
		case isTemplate && slices.Contains(Templates(), strings.TrimSuffix(within, templateExtension)) && stem != within:
		case near && strings.Contains(name, templateExtension) || near && isTemplate && path.Ext(name) == ".txt":
			slips.Add(at, "the report does not include this file", "Did you mean "+path.Join(templatesDir, meant+templateExtension)+"?")
		case strings.Contains(name, templateExtension) && (!isTemplate || path.Ext(name) != templateExtension):
			slips.Add(at, "this file is not read as a template", "Put it in "+templatesDir+"/, with a name that ends in "+templateExtension+".")
		}
	}
	r.warnOf(slips...)
}

// ownInputs names the files of the valuation folder that next year may need. They include the
// pictures of signatures, which print nothing until that year's report is marked final.
func (r *run) ownInputs() (names []string) {
	for _, input := range r.report.Inputs {
		names = append(names, input.Name)
	}
	for _, signer := range r.plan.Firm.Signers {
		if _, err := fs.Stat(r.inputs, signer.Signature.Path); err == nil && !slices.Contains(names, signer.Signature.Path) {
			names = append(names, signer.Signature.Path)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return diag.InFirm(diag.Position{File: name}) })
}

// pointAtFirm makes the settings of a new valuation folder lead to the same firm's folder as this one's do.
func (r *run) pointAtFirm(files []output.File, newDir string) {
	written := folder.FirmPathAsWritten(r.plan.Firm.Folder.Text)
	if written == "" || filepath.IsAbs(written) {
		return
	}
	way, err := filepath.Rel(output.RealPath(newDir), r.inputs.FirmPath())
	if err != nil { // another drive
		way = r.inputs.FirmPath()
	}
	for i, file := range files {
		if slices.Contains(folder.SettingsFiles, file.Name) && way != filepath.Clean(written) {
			files[i].Content = []byte(settings.Set(string(file.Content), strconv.Quote(filepath.ToSlash(way)), "firm", "folder"))
		}
	}
}
