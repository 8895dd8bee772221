package pipeline

import (
	"context"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diff"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// onLastMethods calculates the valuation again on the last one's cost method, funding policy and rules.
// It is nil if they are the same, or cannot be applied to this year; the comparison then says so.
func (r *run) onLastMethods(ctx context.Context) *figurefile.Report {
	again := *r
	var changed bool
	if again.plan, changed = withLastMethods(r.plan); !changed {
		return nil
	}
	if again.divide() != nil || again.through(ctx, again.value, again.calculate) != nil {
		return nil
	}
	file := figurefile.OfFigures(again.figures, again.plan)
	file.Steps = again.steps(file)
	return file
}

func withLastMethods(p *plan.Plan) (_ *plan.Plan, changed bool) {
	back := *p
	back.Settings = lastMethods(p.Settings, &p.Prior)
	changed = !plan.SameSettings(back.Funding, p.Funding) || !plan.SameSettings(back.Rules, p.Rules) || back.Assumptions.Method != p.Assumptions.Method
	back.Bases, back.CostGroups = slices.Clone(p.Bases), slices.Clone(p.CostGroups)
	for i := range back.Bases {
		back.Bases[i].Settings = lastMethods(back.Bases[i].Settings, &p.Prior)
	}
	for i := range back.CostGroups {
		group, differs := withLastMethods(back.CostGroups[i].Plan)
		back.CostGroups[i].Plan, changed = group, changed || differs
	}
	return &back, changed
}

// lastMethods keeps what the funding tables say of this year's facts: its changes and its layers.
func lastMethods(s plan.Settings, last *plan.Settings) plan.Settings {
	now := s.Funding
	s.Funding, s.Funding.Changes = last.Funding, now.Changes
	if was := last.Funding.Layers; was != nil && now.Layers != nil {
		layers := *was
		layers.Named, layers.AsOf, layers.Carried = now.Layers.Named, now.Layers.AsOf, now.Layers.Carried
		s.Funding.Layers = &layers
	}
	s.Rules = slices.DeleteFunc(slices.Clone(last.Rules), plan.Rule.IsOverride)
	if s.Assumptions.Method != last.Assumptions.Method {
		s.Assumptions.Method, s.Assumptions.UltimateTier = last.Assumptions.Method, last.Assumptions.UltimateTier
	}
	return s
}

// rollsOf values each member of both runs. Between two drafts it also values the old members on the new
// settings, so that a member's effect is that of the data alone.
func rollsOf(ctx context.Context, old, latest *run) *diff.Rolls {
	latest.announce("valuing each member")
	rolls := &diff.Rolls{
		Old: diff.Roll{Census: old.current, Extra: extraColumns(old.plan), Liabilities: old.memberLiabilities(ctx, old)},
		New: diff.Roll{Census: latest.current, Extra: extraColumns(latest.plan), Liabilities: latest.memberLiabilities(ctx, latest)},
	}
	switch old.plan.Valuation.Date {
	case latest.plan.Valuation.Date:
		rolls.Revalued = old.memberLiabilities(ctx, latest)
		rolls.Old.Earlier, rolls.New.Earlier = old.prior, latest.prior
	case latest.plan.Prior.Valuation.Date:
		rolls.Old.Earlier, rolls.New.Earlier = old.current, latest.prior
	}
	return rolls
}

func extraColumns(p *plan.Plan) []plan.ExtraColumn {
	return slices.Concat(p.Data.Extra, p.Prior.Data.Extra)
}

// memberLiabilities values this run's members on a run's settings. It is nil if the engine cannot value them all.
func (r *run) memberLiabilities(ctx context.Context, on *run) map[string]census.Cents {
	liabilities := map[string]census.Cents{}
	for _, f := range r.funded {
		i := slices.IndexFunc(on.funded, func(other funded) bool { return other.group == f.group })
		if i < 0 || !on.funded[i].plan.HasProvisions() {
			return nil
		}
		alone := *on.funded[i].plan
		alone.Bases, alone.Prior = nil, plan.Settings{}
		members := f.reviewed.Current
		valued, err := valuation.Run(ctx, &alone, census.Review{Current: members}, valuation.Options{Members: true})
		if err != nil {
			return nil
		}
		for row, values := range valued.Main.Members {
			if m := &members.Members[row]; m.Status != census.Left {
				liabilities[m.ID] += values.Liability
			}
		}
	}
	return liabilities
}
