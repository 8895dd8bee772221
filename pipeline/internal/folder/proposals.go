package folder

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

// ProposalsDir holds bases that only the cost of a proposal reads, each in a file of its name.
const ProposalsDir = "proposals"

const proposalExtension = ".toml"

// IsProposalFile reports whether a proposal is named by its file.
func IsProposalFile(name string) bool { return strings.EqualFold(path.Ext(name), proposalExtension) }

// Proposal is a basis that is to be enacted.
type Proposal struct {
	Name, Label string
	At          plan.Position
	// Effective is the day that it takes effect, if it names one.
	Effective plan.Date
	// Warnings name the settings of it that have no bearing on its cost.
	Warnings diag.List

	changes *settings.Node
	byGroup map[string]*settings.Node
}

// FindProposals finds each proposal by its name, among the folder's bases or in ProposalsDir. A name
// that ends in .toml is a file's, and stands for every basis in it.
func FindProposals(fsys fs.FS, names []string) ([]Proposal, error) {
	r := &reader{fsys: fsys}
	tree := r.readTree(".")
	var all []Proposal
	for _, name := range names {
		for _, p := range r.findProposals(tree, name) {
			if slices.ContainsFunc(all, func(other Proposal) bool { return other.Name == p.Name }) {
				r.problems.Add(p.At, "the proposal "+p.Name+" is named twice", "Name it once, or rename one of the two.")
			}
			r.checkProposal(tree, p)
			all = append(all, p)
		}
	}
	return all, r.problems.Err()
}

func (r *reader) findProposals(tree *settings.Node, name string) []Proposal {
	if IsProposalFile(name) {
		return r.proposalsIn(r.proposalFile(name))
	}
	file := path.Join(ProposalsDir, name+proposalExtension)
	_, absent := fs.Stat(r.fsys, file)
	switch inFolder := slices.Contains(basesOf(tree), name); {
	case inFolder && absent == nil:
		r.problems.Add(diag.Position{File: file}, "the folder's settings also have a basis named "+name, "Remove or rename one of them.")
	case inFolder:
		return []Proposal{r.proposal(tree, name)}
	case absent == nil:
		own := r.proposalFile(file)
		if own != nil && !slices.Equal(basesOf(own), []string{name}) {
			r.problems.Add(diag.Position{File: file}, "the file must declare the basis "+name+", and no other", "Start each of its tables with basis."+name+", or rename the file.")
			return nil
		}
		return r.proposalsIn(own)
	default:
		known := basesOf(tree)
		files, _ := fs.Glob(r.fsys, ProposalsDir+"/*"+proposalExtension) // the pattern is valid
		for _, file := range files {
			known = append(known, strings.TrimSuffix(path.Base(file), proposalExtension))
		}
		remedy := "Describe it under [basis.NAME] in " + ProposalsDir + "/NAME" + proposalExtension + ": see `annuary manual fiscal_note`."
		if known != nil {
			remedy = "The folder has " + strings.Join(known, ", ") + ". " + remedy
		}
		r.problems.Add(diag.Position{}, fmt.Sprintf("there is no proposal named %q", name), remedy)
	}
	return nil
}

// proposalFile reads a file that holds bases and nothing else. It is nil after a fault.
func (r *reader) proposalFile(name string) *settings.Node {
	tree, err := parseFile(r.fsys, name)
	if errors.Is(err, fs.ErrNotExist) {
		err = diag.Problem{Cause: "there is no such file", Remedy: "Check its name and its folder."}
	}
	if r.problems.MergeAt(diag.Position{File: name}, err); err != nil {
		return nil
	}
	others := []*settings.Node{tree.With(basisKey, nil).With(groupKey, nil)}
	for _, group := range tree.Get(groupKey).Keys() {
		others = append(others, tree.Get(groupKey, group).With(basisKey, nil))
	}
	const remedy = "Put every setting under [basis.NAME], or under [cost_group.GROUP.basis.NAME]."
	for _, other := range others {
		for _, key := range other.Keys() {
			r.problems.Add(other.Get(key).At, key+" is no part of a basis", remedy)
			return nil
		}
	}
	if basesOf(tree) == nil {
		r.problems.Add(diag.Position{File: name}, "the file declares no basis", remedy)
		return nil
	}
	return r.withFoldersFiles(tree)
}

// withFoldersFiles points each file that is not beside the proposal at the folder's own of that name.
func (r *reader) withFoldersFiles(n *settings.Node) *settings.Node {
	for _, key := range n.Keys() {
		var name string
		switch child := n.Get(key); {
		case child.IsTable():
			n = n.With(key, r.withFoldersFiles(child))
		case key == "file" && settings.Bind(child, &name) == nil:
			_, notBeside := fs.Stat(r.fsys, path.Join(path.Dir(child.At.File), name))
			if _, notInFolder := fs.Stat(r.fsys, name); notBeside != nil && notInFolder == nil {
				n = n.With(key, settings.Text(child.At, strings.Repeat("../", strings.Count(child.At.File, "/"))+name))
			}
		}
	}
	return n
}

// basesOf names the bases of the plan and of its cost groups, each once.
func basesOf(tree *settings.Node) []string {
	names := slices.Clone(tree.Get(basisKey).Keys())
	for _, group := range tree.Get(groupKey).Keys() {
		for _, name := range tree.Get(groupKey, group, basisKey).Keys() {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func (r *reader) proposalsIn(tree *settings.Node) (all []Proposal) {
	for _, name := range basesOf(tree) {
		all = append(all, r.proposal(tree, name))
	}
	return all
}

func (r *reader) proposal(tree *settings.Node, name string) Proposal {
	p := Proposal{Name: name, changes: tree.Get(basisKey, name), byGroup: map[string]*settings.Node{}}
	tables := []*settings.Node{p.changes}
	for _, group := range tree.Get(groupKey).Keys() {
		if own := tree.Get(groupKey, group, basisKey, name); own != nil {
			p.byGroup[group], tables = own, append(tables, own)
		}
	}
	for _, table := range slices.DeleteFunc(tables, func(n *settings.Node) bool { return n == nil }) {
		if p.At = cmp.Or(p.At, table.At); !table.IsTable() {
			r.problems.Add(table.At, name+" is not a basis's table", "Declare a proposal as [basis.NAME].")
		}
		if label := table.Get("label"); label != nil && p.Label == "" {
			r.problems.Merge(settings.Bind(label, &p.Label))
		}
		for _, key := range []string{"accounting", "risk", "study"} {
			if n := table.Get(key); n != nil {
				p.Warnings.Add(n.At, "the "+key+" settings of "+name+" are not used", "A fiscal note is about funding. To see their effect, put them in force and build the report.")
			}
		}
		if effective := table.Get(effectiveKey); effective != nil {
			var day plan.Date
			if r.problems.Merge(settings.Bind(effective, &day)); p.Effective != 0 && day != p.Effective {
				r.problems.Add(effective.At, "the proposal "+name+" has two effective dates", "Give each date a proposal of its own, and cost them with --sequence.")
			}
			p.Effective = day
		}
	}
	p.Label, p.changes = cmp.Or(p.Label, name), cmp.Or(p.changes, settings.Table(p.At))
	r.checkBasisName(name, p.At)
	return p
}

// notProposed are the same before and after, or are no setting.
var notProposed = slices.Concat(onEveryBasis, [][]string{{priorKey}, {basisKey}, {groupKey}, {"codes"}})

func (r *reader) checkProposal(tree *settings.Node, p Proposal) {
	tables := []*settings.Node{p.changes}
	for _, group := range tree.Get(groupKey).Keys() {
		tables = append(tables, p.byGroup[group])
	}
	for _, table := range tables {
		for _, keys := range notProposed {
			if n := table.Get(keys...); n != nil {
				r.problems.Add(n.At, "a proposal cannot change "+strings.Join(keys, "."),
					"Change provisions, assumptions, valuation.interest, funding, rules or projection. For a cost group, write [cost_group.GROUP.basis.NAME].")
			}
		}
	}
	for group, own := range p.byGroup {
		if tree.Get(groupKey, group) == nil {
			r.problems.Add(own.At, "there is no cost group "+group, diag.Suggest(group, tree.Get(groupKey).Keys()))
		}
	}
}
