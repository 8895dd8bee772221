package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// FirmFile is the one file that a firm's folder must have.
const FirmFile = "firm.toml"

// withFirm is a valuation folder in which the firm's appears as diag.FirmDir.
type withFirm struct {
	fs.FS
	dir, firm string
}

// RecordDir starts recording a valuation folder on disk, and the firm's folder once Read has found it.
func RecordDir(dir string) *Recorder { return RecordAs(os.DirFS(dir), dir) }

// RecordAs is RecordDir for files that stand for the folder, with some added.
func RecordAs(files fs.FS, dir string) *Recorder { return Record(&withFirm{FS: files, dir: dir}) }

// Open refuses a link that leads out of the firm's folder.
func (w *withFirm) Open(name string) (fs.File, error) {
	top, rest, _ := strings.Cut(name, "/")
	if top != diag.FirmDir || w.firm == "" {
		return w.FS.Open(name)
	}
	file, err := os.OpenInRoot(w.firm, filepath.FromSlash(path.Clean(rest)))
	if err != nil {
		return nil, err
	}
	return file, nil
}

// Stat does not open a file of the valuation's, which may be a pipe.
func (w *withFirm) Stat(name string) (fs.FileInfo, error) {
	if top, _, _ := strings.Cut(name, "/"); top != diag.FirmDir {
		return fs.Stat(w.FS, name)
	}
	return fs.Stat(struct{ fs.FS }{w}, name)
}

// FirmPath is where the firm's folder is on this machine. It is empty when the valuation names none.
func (r *Recorder) FirmPath() string {
	if w, ok := r.fsys.(*withFirm); ok {
		return w.firm
	}
	return ""
}

// FindFirm is the FirmPath of a valuation that has not been read.
func FindFirm(dir string) string {
	recorder := RecordDir(dir)
	r := &reader{fsys: recorder}
	r.readFirm(r.readTree("."))
	return recorder.FirmPath()
}

// FirmFiles lists what the firm's folder holds, apart from any valuations that are kept in it.
func FirmFiles(firm string) (names []string) {
	if firm == "" {
		return nil
	}
	_ = fs.WalkDir(os.DirFS(firm), ".", func(name string, entry fs.DirEntry, err error) error {
		if name == "." || err != nil {
			return nil //nolint:nilerr // what cannot be listed has no name to give
		}
		isLitter := table.IsLitter(name) || strings.HasPrefix(entry.Name(), ".")
		if !entry.IsDir() && !isLitter {
			names = append(names, name)
		} else if entry.IsDir() && (isLitter || isFile(filepath.Join(firm, name, MainFile))) {
			return fs.SkipDir
		}
		return nil
	})
	return names
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// firmsOwn are the settings that a firm may give for all of its clients. The others are facts about
// one plan, or the actuary's word on one valuation.
var firmsOwn = [][]string{
	{"firm"}, {"terms"}, {"glossary"}, {"report", "notice"}, {"report", "formulas"}, {"report", "omit"},
	{"disclosures", "omit"}, {"disclosures", "funded_ratio"}, {"disclosures", "reliance"}, {"disclosures", "opinion"},
}

var neverTheFirms = [][]string{{"firm", "folder"}, {"disclosures", "opinion", "events"}}

// readFirm gives the settings of the firm that a valuation names, or nil.
func (r *reader) readFirm(client *settings.Node) *settings.Node {
	var named plan.Text
	if stated := client.Get("firm", "folder"); stated == nil || settings.Bind(stated, &named) != nil || !r.mountFirm(named) {
		return nil // binding the whole tree reports a value of the wrong kind
	}
	name := path.Join(diag.FirmDir, FirmFile)
	tree, err := parseFile(r.fsys, name)
	if r.problems.MergeAt(diag.Position{File: name}, err); err != nil {
		return nil
	}
	if len(tree.Keys()) == 0 {
		r.warnings.Add(diag.Position{File: name}, "this file has no settings", "Check that it was saved whole. It should give at least the firm's name, under [firm].")
	}
	if tree.Get("format") != nil && !r.knownFormat(tree) {
		return nil
	}
	return r.keepFirmsOwn(tree.With("format", nil), nil)
}

func (r *reader) mountFirm(named plan.Text) bool {
	var disk *withFirm
	if recorder, ok := r.fsys.(*Recorder); ok {
		disk, _ = recorder.fsys.(*withFirm)
	}
	if disk == nil || strings.TrimSpace(named.Text) == "" {
		r.problems.Add(named.At, "firm.folder names no folder that can be read", `Give its path from the valuation folder, such as "../firm", or remove the line.`)
		return false
	}
	firm := FirmPathAsWritten(named.Text)
	if !filepath.IsAbs(firm) {
		firm = filepath.Join(output.RealPath(disk.dir), firm)
	}
	if disk.firm != firm { // later readings of the same folder may run side by side
		disk.firm = firm
	}
	_, err := fs.Stat(disk, path.Join(diag.FirmDir, FirmFile))
	if info, missing := os.Stat(disk.firm); missing != nil || !info.IsDir() {
		r.problems.Add(named.At, fmt.Sprintf("the firm's folder %q is not there", named.Text), "Give the path of the folder that holds "+FirmFile+", from the valuation folder. It was looked for at "+table.Printable(disk.firm)+".")
		return false
	}
	if errors.Is(err, fs.ErrNotExist) {
		remedy := "Add that file (see `annuary manual firm`), or correct the path."
		if other, misnamed := table.Lookalike(os.DirFS(disk.firm), FirmFile); misnamed {
			remedy = "Rename " + table.Printable(other) + " to exactly " + FirmFile + "."
		}
		r.problems.Add(named.At, fmt.Sprintf("the firm's folder %q has no %s", named.Text, FirmFile), remedy)
		return false
	}
	return true
}

// FirmPathAsWritten reads the setting firm.folder, whichever way its slashes lean.
func FirmPathAsWritten(text string) string {
	return filepath.FromSlash(strings.ReplaceAll(strings.TrimSpace(text), `\`, "/"))
}

// keepFirmsOwn refuses, and takes out, what is under keys and is not the firm's to set.
func (r *reader) keepFirmsOwn(tree *settings.Node, keys []string) *settings.Node {
	for _, key := range tree.Keys() {
		here, value := append(slices.Clip(keys), key), tree.Get(key)
		within := func(table []string) bool { return slices.Equal(table, here[:min(len(table), len(here))]) }
		leadsTo := func(table []string) bool { return len(table) > len(here) && slices.Equal(table[:len(here)], here) }
		switch {
		case slices.ContainsFunc(neverTheFirms, within), !slices.ContainsFunc(firmsOwn, within) && !slices.ContainsFunc(firmsOwn, leadsTo):
			r.problems.Add(value.At, strings.Join(here, ".")+" cannot be set for all of a firm's clients",
				"Set it in the valuation folder. The firm's own settings go under [firm], and `annuary manual firm` lists the others that "+FirmFile+" may hold.")
			tree = tree.With(key, nil)
		case value.Keys() != nil:
			tree = tree.With(key, r.keepFirmsOwn(value, here))
		}
	}
	return tree
}

// overFirm lays a client's settings over the firm's. Either may be nil.
func overFirm(client, firm *settings.Node) *settings.Node {
	if client == nil {
		return nil
	}
	for _, key := range firm.Keys() {
		merged := firm.Get(key)
		if own := client.Get(key); own.Keys() != nil && merged.Keys() != nil {
			merged = settings.Overlay(merged, own)
			merged.At = own.At // Overlay made a new table, since own has keys
		} else if own != nil && (own.Keys() != nil || settings.Bind(own, &struct{}{}) != nil) {
			continue
		}
		client = client.With(key, merged)
	}
	return client
}
