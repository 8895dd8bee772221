package diff

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// everyGroup stands in a key for the name of each cost group.
const everyGroup = "*"

// compareSettings lists each changed setting once, under the widest scope that it changed in.
func (c *Comparison) compareSettings() []textChange {
	if len(c.old.Scopes) == 0 || len(c.new.Scopes) == 0 {
		return changedSettings(c.old.ReleasedSettings(), c.new.ReleasedSettings())
	}
	var all []textChange
	found := map[string][]textChange{}
	for _, both := range merge(c.old.Scopes, c.new.Scopes, func(s *figurefile.Scope) string { return s.Name }) {
		scope := cmp.Or(both.new, both.old)
		group, local := figure.SplitGroup(figure.ID(scope.Name))
		var inherited []textChange
		switch isPrior := scope.Name == figurefile.PriorScope(group); {
		case both.presence() != onBoth:
			found[scope.Name] = ownSettings(both)
		case isPrior && Follows(c.old, c.new):
			// The new report's last valuation should be the old report's own.
			found[scope.Name] = changedSettings(valuing(c.old.SettingsIn(scope.Like)), valuing(c.new.SettingsIn(scope.Name)))
		default:
			found[scope.Name] = changedSettings(c.old.SettingsIn(scope.Name), c.new.SettingsIn(scope.Name))
			if scope.Name != "" && (!isPrior || !c.fileDiffers("prior/")) {
				inherited = found[scope.Like]
			}
		}
		if group != "" {
			inherited = slices.Concat(inherited, found[string(local)])
		}
		for _, change := range found[scope.Name] {
			if !slices.Contains(inherited, change) {
				change.Name = strings.TrimPrefix(scope.Name+"."+change.Name, ".")
				all = append(all, change)
			}
		}
	}
	return onceForAllGroups(all, len(c.new.Groups()))
}

func (c *Comparison) fileDiffers(folder string) bool {
	return slices.ContainsFunc(c.files, func(file textChange) bool { return strings.HasPrefix(file.Name, folder) })
}

// changedSettings passes over a table that only gained its first setting, or lost its last.
func changedSettings(old, new []figurefile.Setting) []textChange {
	changes := compareTexts(old, new, func(s figurefile.Setting) (string, string) { return s.Key, s.Value })
	return slices.DeleteFunc(slices.Clone(changes), func(table textChange) bool {
		return table.Old+table.New == figurefile.InUse &&
			slices.ContainsFunc(changes, func(t textChange) bool { return strings.HasPrefix(t.Name, table.Name+".") })
	})
}

// ownSettings lists what a basis or a cost group changes, when only one report has it.
func ownSettings(scope match[figurefile.Scope]) []textChange {
	return each(cmp.Or(scope.new, scope.old).Settings, func(s figurefile.Setting) textChange {
		value := cmp.Or(s.Value, "false")
		if scope.new == nil {
			return textChange{Name: s.Key, Old: value}
		}
		return textChange{Name: s.Key, New: value}
	})
}

func onceForAllGroups(changes []textChange, groups int) []textChange {
	general := func(change textChange) textChange {
		if group, key := figure.SplitGroup(figure.ID(change.Name)); group != "" {
			change.Name = string(figure.InGroup(everyGroup, key))
		}
		return change
	}
	times := map[textChange]int{}
	for _, change := range changes {
		times[general(change)]++
	}
	var kept []textChange
	for _, change := range changes {
		switch all := general(change); {
		case times[all] == 0: // it has been listed
		case times[all] == groups && groups > 1:
			kept, times[all] = append(kept, all), 0
		default:
			kept = append(kept, change)
		}
	}
	return kept
}

// subject is what a setting is about.
type subject uint8

const (
	ofNothingValued subject = iota // wording, the census's format, accounting and so on
	ofProvisions
	ofAssumptions
	ofMethods
)

const (
	interestKey   = "valuation.interest"
	costMethodKey = "assumptions.method"
)

func subjectOf(key string) subject {
	switch table, _, _ := strings.Cut(key, "."); {
	case figurefile.IsWording(key), strings.HasPrefix(key, "funding.change."):
		return ofNothingValued
	case table == "provisions":
		return ofProvisions
	case key == costMethodKey, table == "funding", table == "rules":
		return ofMethods
	case table == "assumptions", key == interestKey:
		return ofAssumptions
	}
	return ofNothingValued
}

// valuing keeps the settings that bear on the liabilities or the contribution.
func valuing(settings []figurefile.Setting) []figurefile.Setting {
	return slices.DeleteFunc(settings, func(s figurefile.Setting) bool { return subjectOf(s.Key) == ofNothingValued })
}

// keysChanged lists the settings of one subject that differ for a cost group, or for a plan without any.
func keysChanged(old, new *figurefile.Report, group string, about subject) []string {
	before, after := old.ReleasedSettings(), new.ReleasedSettings()
	if len(old.Scopes) > 0 && len(new.Scopes) > 0 {
		before, after = old.SettingsIn(figurefile.GroupScope(group)), new.SettingsIn(figurefile.GroupScope(group))
	} else if len(before) == 0 || len(after) == 0 {
		return nil
	}
	var keys []string
	for _, change := range changedSettings(before, after) {
		if subjectOf(change.Name) == about {
			keys = append(keys, change.Name)
		}
	}
	return keys
}

// funded names what has a contribution of its own: each cost group, or else the plan, which has no name.
func funded(r *figurefile.Report) []string {
	if groups := r.Groups(); groups != nil {
		return groups
	}
	return []string{""}
}
