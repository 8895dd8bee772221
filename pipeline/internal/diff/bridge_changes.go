package diff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// The changes that a report finds by itself. The others are declared in its folder.
const (
	changePrefix                = "experience.change."
	provisionsChange  figure.ID = changePrefix + "of_provisions"
	assumptionsChange figure.ID = changePrefix + "of_assumptions"
	restartChange     figure.ID = changePrefix + "restart"
	restartLabel                = "Restart of the actuarial value at market"
)

// changes undoes each change that the report measures. A basis has this year's settings but for its own
// change, so the declared changes go before those that the engine found.
func (u *undoing) changes(group string) []step {
	var restarts, declared, found []step
	for _, id := range slices.Backward(u.operands(group, "experience.effect_of_changes")) {
		if !u.has(group, id) {
			continue
		}
		label := strings.TrimPrefix(u.labelOf(group, id), "Effect on the unfunded liability: ")
		switch id {
		case restartChange:
			restarts = append(restarts, step{forMethods, restartLabel, func() { u.undoEffect(group, id, u.stated(group, id).Neg()) }})
		case provisionsChange:
			found = append(found, step{forProvisions, "", func() { u.undoValued(group, id) }})
		case assumptionsChange:
			s := step{forAssumptions, label, func() { u.undoValued(group, id); u.atLastInterest(group) }}
			if keysChanged(u.old, u.report, group, ofAssumptions) == nil && slices.Contains(keysChanged(u.old, u.report, group, ofMethods), costMethodKey) {
				s.reason, s.label = forMethods, "Change of cost method"
			}
			found = append(found, s)
		default:
			declared = append(declared, step{u.reasonFor(group, id), label, func() { u.undoDeclared(group, id) }})
		}
	}
	steps := slices.Concat(restarts, declared, found)
	u.measured[group] = each(steps, func(s step) reason { return s.reason })
	if u.has(group, "assets.restated") {
		restart := u.stated(group, "assets.restated").Sub(u.stated(group, "prior."+assetsID))
		steps = append(steps, step{forMethods, restartLabel, func() { u.lower(group, assetsID, restart) }})
	}
	return append(steps, step{forAssumptions, "The interest rate in the contribution's own formulas", func() { u.atLastInterest(group) }})
}

// undoEffect takes a change out of the unfunded liability, given the part of it that raised the assets.
func (u *undoing) undoEffect(group string, id figure.ID, onAssets decimal.Decimal) {
	u.lowerLiability(group, u.stated(group, id).Add(onAssets))
	u.lower(group, assetsID, onAssets)
	u.hold(figure.InGroup(group, id), decimal.Zero)
}

// undoValued moves the normal cost in proportion to the engine's, which keeps any load that a rule puts on it.
func (u *undoing) undoValued(group string, id figure.ID) {
	u.undoEffect(group, id, decimal.Zero)
	for _, s := range u.report.Steps {
		if s.Change != figure.InGroup(group, id) {
			continue
		}
		_, cost := figure.SplitGroup(s.Figure)
		if s.After.IsZero() {
			u.holdCost(group, cost, s.Before)
		} else {
			u.holdCost(group, cost, u.value(s.Figure).Mul(s.Before).DivRound(s.After, 0))
		}
	}
}

func (u *undoing) atLastInterest(group string) {
	if u.has(group, "prior."+interestID) {
		u.hold(figure.InGroup(group, interestID), u.stated(group, "prior."+interestID))
	}
}

// undoDeclared goes over to the basis before a change, if it has one.
func (u *undoing) undoDeclared(group string, id figure.ID) {
	operands := u.operands(group, id)
	if len(operands) < 2 {
		u.undoEffect(group, id, decimal.Zero)
		return
	}
	// Its effect is a figure after it, less the same figure in its basis.
	var onAssets decimal.Decimal
	after, before := prefixOf(operands[0]), prefixOf(operands[1])
	if operands[1] == figure.ID(before)+unfundedID {
		onAssets = u.inBasis(group, after, assetsID).Sub(u.inBasis(group, before, assetsID))
	}
	u.undoEffect(group, id, onAssets)
	if own := figure.ID(before) + presentValueID; u.has(group, own) {
		u.lower(group, presentValueID, u.held[figure.InGroup(group, presentValueID)].Sub(u.stated(group, own)))
	}
	if basis, ok := strings.CutSuffix(before, "."); ok {
		u.useBasis(group, figure.ID(basis))
	}
}

// inBasis is a figure under a basis's prefix, or else the main one that it inherits.
func (u *undoing) inBasis(group, prefix string, id figure.ID) decimal.Decimal {
	if u.has(group, figure.ID(prefix)+id) {
		id = figure.ID(prefix) + id
	}
	return u.stated(group, id)
}

// reasonFor judges a declared change by its source, and by what its basis changes.
func (u *undoing) reasonFor(group string, id figure.ID) reason {
	var source, basis string
	for _, s := range u.report.SettingsIn(figurefile.GroupScope(group)) {
		rest, isChange := strings.CutPrefix(s.Key, "funding.change.")
		switch name, key, _ := strings.Cut(rest, "."); {
		case !isChange || changePrefix+figure.Key(name) != id:
		case key == "source":
			source = s.Value
		case key == "basis":
			basis = s.Value
		}
	}
	changed := map[subject]bool{}
	if scope := u.report.Scope(figurefile.BasisScope(group, basis)); scope != nil {
		for _, s := range scope.Settings {
			changed[subjectOf(s.Key)] = true
		}
	}
	switch {
	case source == "provisions", source == "" && changed[ofProvisions]:
		return forProvisions
	case changed[ofMethods] && !changed[ofAssumptions]:
		return forMethods
	case source == "assumptions", changed[ofAssumptions]:
		return forAssumptions
	}
	return forOtherChange
}

// limits says which changes the bridge could not give a line of their own.
func (u *undoing) limits() []string {
	var notes []string
	note := func(format string, args ...any) {
		if text := fmt.Sprintf(format, args...); !slices.Contains(notes, text) {
			notes = append(notes, text)
		}
	}
	only, local := figure.SplitGroup(u.target)
	isContribution := strings.HasPrefix(string(local), "contribution.")
	for _, group := range funded(u.report) {
		if only != "" && only != group {
			continue
		}
		measured := u.measured[group]
		for _, r := range []struct {
			subject
			reason
		}{{ofProvisions, forProvisions}, {ofAssumptions, forAssumptions}} {
			if keys := keysChanged(u.old, u.report, group, r.subject); keys != nil && !slices.Contains(measured, r.reason) && !slices.Contains(measured, forOtherChange) {
				note("The new report measures no change of %s, though the settings differ (%s). Any effect on the liabilities is in the demographic experience.", r.reason, some(keys))
			}
		}
		if keys := keysChanged(u.old, u.report, group, ofMethods); keys != nil && (isContribution || slices.Contains(keys, costMethodKey)) {
			note("These settings differ, and some of their effect may be in other lines than the methods': %s. To set it apart, NEW must be a valuation folder with the old settings in prior/.", some(keys))
		}
		if isContribution && u.leavesCostOut(group) {
			note("The new report does not give the normal cost before each change, so that part of a change's effect is not in its own line.")
		}
	}
	return notes
}

// leavesCostOut reports a change whose effect on the normal cost the report does not give.
func (u *undoing) leavesCostOut(group string) bool {
	return slices.ContainsFunc(u.operands(group, "experience.effect_of_changes"), func(id figure.ID) bool {
		switch operands := u.operands(group, id); {
		case id == provisionsChange || id == assumptionsChange:
			return len(u.report.Steps) == 0
		case id == restartChange:
			return false
		case len(operands) < 2:
			return true
		default:
			before := figure.ID(prefixOf(operands[1]))
			return !u.has(group, before+"normal_cost.gross") && !u.has(group, before+"contribution.normal") && u.reasonFor(group, id) != forMethods
		}
	})
}

// prefixOf is the basis that a measure of a change is in, with its dot.
func prefixOf(measure figure.ID) string {
	return strings.TrimSuffix(strings.TrimSuffix(string(measure), string(unfundedID)), string(liabilityID))
}
