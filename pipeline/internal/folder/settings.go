package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/internal/taken"
	"github.com/annuary/annuary/pipeline/plan"
)

// MainFile is the one file that every valuation folder has.
const MainFile = "valuation.toml"

// PriorDir holds last year's settings and rate tables.
const PriorDir = "prior"

// SettingsFiles merge into one tree, so any table may stand in any of them.
var SettingsFiles = []string{MainFile, "cost_groups.toml", "census.toml", "provisions.toml", "assumptions.toml", "accounting.toml", "projection.toml", "disclosures.toml", "rules.toml"}

// reservedNames begin ids of their own, so no basis can take one, or one that a later format added.
var reservedNames = []string{
	"top", "check", "change", "difference", "assets", "liability", "normal_cost", "contribution",
	"experience", "census", "assumption", "valuation", "projection", "simulation", "sensitivity", "engine", "imported",
}

func (r *reader) readSettings() *plan.Plan {
	tree := r.readTree(".")
	if tree == nil || !r.knownFormat(tree) {
		return nil
	}
	var format int
	if stated := tree.Get("format"); stated != nil && settings.Bind(stated, &format) == nil && format >= 1 && format < taken.NewestFormat {
		r.findOwnNames(format, tree)
		tree = r.withOwnNames(tree)
	}
	firm := r.readFirm(tree)
	tree = overFirm(r.enacted(tree), firm)
	var kept *settings.Node
	if _, err := fs.Stat(r.fsys, path.Join(PriorDir, MainFile)); err == nil {
		if kept = r.readTree(PriorDir); kept != nil {
			kept = overFirm(r.withOwnNames(withoutOverlays(kept)), firm)
		}
	}
	r.doubtRegrouping(tree, kept)
	if tree.Get(groupKey) != nil || tree.Get(groupingKey) != nil {
		return r.readGroupedSettings(tree, kept)
	}
	if kept.Get(groupKey) != nil {
		kept = kept.With(groupKey, nil).With(groupingKey, nil)
	}
	return r.readPlanSettings(tree, kept)
}

// readPlanSettings binds one entity's settings. Kept is last year's own tree, or nil.
func (r *reader) readPlanSettings(tree, kept *settings.Node) *plan.Plan {
	own := withoutOverlays(tree)
	p := &plan.Plan{Settings: r.bind(own)}
	if p.Valuation.Date == 0 {
		return nil
	}
	r.doubtOverlays(tree)
	for _, name := range tree.Get(basisKey).Keys() {
		p.Bases = append(p.Bases, r.readBasis(name, own, tree.Get(basisKey, name)))
	}

	prior, stated := lastingSettings(own), own
	if kept != nil {
		prior = withoutOverlays(kept)
		stated = prior
	}
	prior = overlay(prior, stated, tree.Get(priorKey))
	p.Prior = r.bind(prior)
	r.doubtLastDate(p)
	p.Prior.Valuation.Date = p.Valuation.Calendar().Prior().Date()
	return p
}

func withoutOverlays(tree *settings.Node) *settings.Node {
	return tree.With(basisKey, nil).With(priorKey, nil)
}

func (r *reader) readTree(dir string) *settings.Node {
	var tree *settings.Node
	whole := true
	for _, file := range SettingsFiles {
		name := path.Join(dir, file)
		parsed, err := parseFile(r.fsys, name)
		if errors.Is(err, fs.ErrNotExist) {
			if err = r.absentSettings(name); err == nil {
				continue
			}
		}
		if err != nil {
			r.problems.MergeAt(diag.Position{File: name}, err)
			whole = false
			continue
		}
		tree = settings.Merge(tree, parsed, &r.problems)
	}
	if !whole {
		return nil
	}
	return tree
}

// absentSettings is an error for the main file. Another is optional, so one that is misnamed gets a warning.
func (r *reader) absentSettings(name string) error {
	other, misnamed := table.Lookalike(r.fsys, name)
	rename := "Rename it to exactly " + path.Base(name) + "."
	switch required := path.Base(name) == MainFile; {
	case required && misnamed:
		return diag.Problem{At: diag.Position{File: other}, Cause: "the settings are not read under this name", Remedy: rename}
	case required:
		return diag.Problem{At: diag.Position{File: name}, Cause: "not found, so this is not a valuation folder", Remedy: "Start one with: annuary init DIR"}
	case misnamed:
		r.warnings.Add(diag.Position{File: other}, "these settings are not read", rename)
	}
	return nil
}

func (r *reader) knownFormat(tree *settings.Node) bool {
	var format int
	stated := tree.Get("format")
	switch {
	case stated == nil:
		r.problems.Add(diag.Position{File: MainFile, Line: 1}, "the format number is missing", fmt.Sprintf("Start the file with the line: format = %d", taken.NewestFormat))
	case settings.Bind(stated, &format) != nil || format < 1:
		r.problems.Add(stated.At, "this is not a format number", fmt.Sprintf("Write format = %d.", taken.NewestFormat))
	case format > taken.NewestFormat:
		r.problems.Add(stated.At, fmt.Sprintf("the folder has format %d, and this program reads up to %d", format, taken.NewestFormat), "Install a newer Annuary.")
		return false
	}
	return true
}

func (r *reader) bind(tree *settings.Node) plan.Settings {
	var s plan.Settings
	tree = r.quotedRules(tree)
	r.problems.Merge(settings.Bind(tree.With("format", nil), &s))
	r.checkRules(s.Rules, tree)
	r.doubtBareRates(tree.Get("funding"))
	r.doubtBareRates(tree.Get("accounting"))
	if interest := s.Valuation.Interest; interest.Float() <= -0.5 || interest.Float() >= 0.5 {
		r.problems.Add(interest.At, fmt.Sprintf("an interest rate of %s%% is not plausible", interest.Value.Shift(2)), `Write a yearly rate, such as "7%".`)
	}
	return s
}

func (r *reader) readBasis(name string, own, changes *settings.Node) plan.Basis {
	basis := plan.Basis{Name: name, Label: name, At: changes.At}
	r.checkBasisName(name, changes.At)
	if label := changes.Get("label"); label != nil {
		r.problems.Merge(settings.Bind(label, &basis.Label))
	}
	basis.Settings = r.bind(overlay(lastingSettings(own), own, r.dated(own, r.withinABasis(changes.With("label", nil)))))
	return basis
}

func (r *reader) checkBasisName(name string, at diag.Position) {
	yearsAgo, _ := figure.SplitYear(figure.ID(name))
	if string(figure.Key(name)) != name || name[0] < 'a' || yearsAgo > 0 || slices.Contains(slices.Concat(reservedNames, taken.Since(1).Bases), name) {
		r.problems.Add(at, fmt.Sprintf("%q cannot name a basis", name), "Choose another name, of lower-case letters, digits and underscores.")
	}
}
