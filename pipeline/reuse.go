package pipeline

import (
	"context"
	"math"
	"reflect"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// memory is the work on members that one build of a Watch leaves for the next. Each piece is kept beside
// all that it was made from, and only if it succeeded. Other runs have none, and so do all their work.
type memory struct {
	read     *keptCensuses
	reviewed *keptReview
	valued   map[string]*keptValuation // by cost group
}

type keptCensuses struct {
	from           censusSettings
	reading        *folder.Reading
	current, prior *census.Census
	findings       []census.Finding
}

// censusSettings is all that the reader of censuses takes, beside the files.
type censusSettings struct {
	data, priorData plan.Data
	date, priorDate plan.Date
	files           plan.Files
}

type keptReview struct {
	from     reviewInputs
	reviewed census.Review
	parts    []census.Review // of what is funded
}

type reviewInputs struct {
	plan   plan.Plan
	column string
	groups []plan.CostGroup
}

type keptValuation struct {
	from    engineInputs
	results *valuation.Results
	// The last that the calculation asked for.
	variations []valuation.Variation
	varied     map[string]*valuation.Valuation
}

type engineInputs struct {
	plan    plan.Plan
	options valuation.Options
}

func (r *run) readCensusesUnlessKept(ctx context.Context, problems *diag.List) {
	m, p := r.memory, r.plan
	if m == nil {
		r.readCensuses(ctx, r.inputs, problems)
		return
	}
	from := censusSettings{p.Data, p.Prior.Data, p.Valuation.Date, p.Prior.Valuation.Date, p.Files}
	if kept := m.read; kept != nil && alike(kept.from, from, anyLines) && kept.reading.RepeatIn(r.inputs) {
		r.current, r.prior, r.readFindings = kept.current, kept.prior, kept.findings
		return
	}
	*m = memory{}
	var found diag.List
	reading := r.inputs.NewReading()
	if r.readCensuses(ctx, reading, &found); len(found) == 0 && ctx.Err() == nil {
		m.read = &keptCensuses{from, reading, r.current, r.prior, r.readFindings}
	}
	problems.Merge(found.Err())
}

func (r *run) reviewUnlessKept(ctx context.Context) error {
	m, from := r.memory, reviewInputs{plan: forMembers(r.plan)}
	from.plan.Bases = nil
	for _, group := range r.plan.CostGroups {
		from.column, from.groups = r.plan.Grouping.Column.Text, append(from.groups, plan.CostGroup{Name: group.Name, Codes: group.Codes})
	}
	if kept := m.reviewed; kept != nil && alike(kept.from, from, anyLines) {
		r.reviewed = kept.reviewed
		r.fund(kept.parts)
		return nil
	}
	m.reviewed, m.valued = nil, map[string]*keptValuation{}
	if err := r.review(ctx); err != nil {
		return err
	}
	m.reviewed = &keptReview{from: from, reviewed: r.reviewed}
	for _, f := range r.funded {
		m.reviewed.parts = append(m.reviewed.parts, f.reviewed)
	}
	return nil
}

// value gives the engine's results, and calls run for them unless it has them.
func (m *memory) value(f *funded, options valuation.Options, run func() (*valuation.Results, error)) (*valuation.Results, error) {
	if m == nil {
		return run()
	}
	options.Progress = nil
	from := engineInputs{forMembers(f.plan), options}
	// A warning cites a line.
	if kept := m.valued[f.group]; kept != nil && alike(kept.from, from, lineRule(len(kept.results.Warnings) > 0)) {
		return kept.results, nil
	}
	delete(m.valued, f.group)
	results, err := run()
	if err == nil {
		m.valued[f.group] = &keptValuation{from: from, results: results}
	}
	return results, err
}

// vary is valuation.Vary, for members that value has just dealt with.
func (m *memory) vary(ctx context.Context, f funded, variations []valuation.Variation) (map[string]*valuation.Valuation, error) {
	kept := new(keptValuation)
	if m != nil && m.valued[f.group] != nil {
		kept = m.valued[f.group]
	}
	if kept.varied == nil || !reflect.DeepEqual(kept.variations, variations) {
		varied, err := valuation.Vary(ctx, f.plan, f.reviewed.Current, variations)
		if err != nil {
			return nil, err
		}
		kept.variations, kept.varied = variations, varied
	}
	return kept.varied, nil
}

// forMembers is a plan without what the review and the engine never read. It names what to leave
// out, so that a new setting counts until it is known not to. What the accounting, the risk measures
// and the projection ask of the engine is in its options.
func forMembers(of *plan.Plan) plan.Plan {
	p := plan.Plan{Settings: of.Settings, Prior: of.Prior, Bases: slices.Clone(of.Bases), Employers: of.Employers}
	trim := func(s *plan.Settings) {
		s.Identity, s.Firm, s.Report, s.Disclosures = plan.Identity{}, plan.Firm{}, plan.Report{}, plan.Disclosures{}
		s.Labels, s.Wording, s.Terms, s.Glossary = nil, nil, nil, nil
		s.Funding, s.Accounting, s.Rules, s.Grouping = plan.Funding{}, plan.Accounting{}, nil, nil
		s.Risk, s.Projection, s.Study = nil, nil, nil
		s.Tabulations, s.Membership = nil, plan.Membership{Payroll: s.Membership.Payroll}
	}
	trim(&p.Settings)
	trim(&p.Prior)
	for i := range p.Bases {
		p.Bases[i].Label = ""
		trim(&p.Bases[i].Settings)
	}
	return p
}

// lineRule says whether settings must be on the same lines to be alike.
type lineRule bool

const anyLines lineRule = false

// alike is stricter than plan.SameSettings, which takes no notice of the files that settings name.
func alike[T any](a, b T, sameLines lineRule) bool {
	return sameLines.alike(reflect.ValueOf(a), reflect.ValueOf(b))
}

func (sameLines lineRule) alike(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return !a.IsValid() && !b.IsValid()
	}
	if a.Type() == reflect.TypeFor[plan.Position]() && !sameLines {
		return a.FieldByName("File").Equal(b.FieldByName("File"))
	}
	all := func(n int, part func(reflect.Value, int) reflect.Value) bool {
		for i := range n {
			if !sameLines.alike(part(a, i), part(b, i)) {
				return false
			}
		}
		return true
	}
	switch a.Kind() {
	case reflect.Pointer, reflect.Interface:
		return sameLines.alike(a.Elem(), b.Elem())
	case reflect.Struct:
		return all(a.NumField(), reflect.Value.Field)
	case reflect.Array:
		return all(a.Len(), reflect.Value.Index)
	case reflect.Slice:
		return a.IsNil() == b.IsNil() && a.Len() == b.Len() && all(a.Len(), reflect.Value.Index)
	case reflect.Map:
		keys := a.MapKeys()
		return a.Len() == b.Len() && all(len(keys), func(m reflect.Value, i int) reflect.Value { return m.MapIndex(keys[i]) })
	case reflect.Float64:
		return math.Float64bits(a.Float()) == math.Float64bits(b.Float()) // a blank rate is NaN
	case reflect.Func:
		return a.IsNil() && b.IsNil()
	default:
		return a.Equal(b)
	}
}
