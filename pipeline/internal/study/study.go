// Package study compares what became of a plan's members, from each census to the next, with what
// the assumptions expect. docs/study.md gives the method.
package study

import (
	"cmp"
	"context"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/review"
	"github.com/annuary/annuary/pipeline/plan"
)

// Study takes the censuses in order of date, and holds only the last of them and its sums.
type Study struct {
	plan    *plan.Plan
	choices plan.Study
	groups  []group

	last     *roster
	censuses []headcount
	periods  []period
	gone     map[string]movement    // how each member who is no longer counted went, by loose id
	presumed map[string]presumption // by loose id
	moves    [movements][census.StatusCount]float64
	subjects [subjectCount]record

	weighted    bool // some row stands for several lives
	partYearPay bool // some census so far gives new members' pay for part of a year
}

// group is what has assumptions of its own: a cost group, or else the plan.
type group struct {
	name, label string
	settings    *plan.Settings
	causes      []subject // of each decrement
}

// headcount is one census, counted on its own.
type headcount struct {
	calendar plan.Calendar
	rows     census.RowCounts
	lives    [census.StatusCount]float64
	doubts   []review.Doubt
}

// period is the time from one census to the next, and what was done with the members of the first.
type period struct {
	from, to plan.Calendar
	years    int
	studied  bool
	// Those who are gone without a reason are unknown, and those whom no rate applies to are unrated.
	observed, unknown, unrated, passedOver float64
	// By subject: the cases expected, those that a setting supplied, and the newcomers who may be those members.
	expected, taken, strangers [subjectCount]float64
	// reportedLate is the deaths that are dated before the period.
	reportedLate [subjectCount]float64
}

// New starts a study of the plan's present assumptions.
func New(p *plan.Plan) *Study {
	s := &Study{plan: p, gone: map[string]movement{}, presumed: map[string]presumption{}}
	if p.Study != nil {
		s.choices = *p.Study
	}
	for i, funded := range p.Funded() {
		g := group{settings: &funded.Settings}
		if len(p.CostGroups) > 0 {
			g.name, g.label = p.CostGroups[i].Name, p.CostGroups[i].Label
		}
		for _, d := range funded.Assumptions.Decrements {
			cause := causeOf(d)
			g.causes = append(g.causes, cause)
			if r := &s.subjects[cause]; r.part(d.Name) == nil {
				r.parts = append(r.parts, part{name: d.Name, label: cmp.Or(d.Label, d.Name)})
			}
		}
		s.groups = append(s.groups, g)
	}
	return s
}

// Add takes the next census, and follows the members of the one before into it.
func (s *Study) Add(ctx context.Context, checked *review.Checked) error {
	now, err := s.rosterOf(checked)
	if err != nil {
		return err
	}
	count := headcount{calendar: now.Calendar(), rows: checked.Rows, doubts: review.Doubts(checked.Findings)}
	for i := range now.Members {
		count.lives[now.Members[i].Status] += now.lives(i)
		s.weighted = s.weighted || now.Members[i].Weight > 1
	}
	count.lives[census.Left] = 0
	s.censuses, s.partYearPay = append(s.censuses, count), s.partYearPay || now.hasPartYearPay
	was := s.last
	if s.last = now; was == nil {
		return nil
	}
	match, findings, err := checked.Follows(was.checked)
	if err != nil {
		return err
	}
	now.take(findings)
	s.censuses[len(s.censuses)-1].doubts = slices.Concat(count.doubts, review.Doubts(findings))
	p := period{from: was.Calendar(), to: now.Calendar(), years: now.Calendar().Year() - was.Calendar().Year()}
	fates := s.follow(&p, was, now, match)
	if p.studied = p.years <= s.plan.Valuation.Calendar().Period() || canBridge(p.years, was, fates); p.studied {
		err = s.expose(ctx, &p, was, now, fates)
	} else {
		p.passedOver = total(s.censuses[len(s.censuses)-2].lives[:])
	}
	s.periods = append(s.periods, p)
	return err
}

// canBridge reports whether a census accounts for the members of one that is some years older. The
// rows of those who left in a missing year are usually lost with it, and the rest would look too few.
func canBridge(years int, was *roster, fates []fate) bool {
	const longest, mostUnknown = 5, 0.05
	var gone, unknown float64
	for i, f := range fates {
		if was.Members[i].Status != census.Left && f.to == census.Left {
			gone += was.lives(i)
			if f.line.lacksReason() {
				unknown += was.lives(i)
			}
		}
	}
	return years <= longest && unknown <= mostUnknown*gone
}

// Results gives the study's figures, and the files of the bases that it proposes.
func (s *Study) Results() (*figure.Graph, []output.File, error) {
	if !slices.ContainsFunc(s.periods, func(p period) bool { return p.observed > 0 }) {
		return nil, nil, diag.Problem{At: diag.Position{File: "census"}, Cause: "no member can be followed from one census to the next, so there is nothing to study",
			Remedy: "Add the censuses of the missing years, or give each member who left a row with status left and the reason."}
	}
	s.suspectLateDeaths()
	b := newBook(s)
	b.identity()
	b.standards()
	b.data()
	for subject := range payIncreases {
		b.decrement(subject)
	}
	b.pay()
	b.checkScales()
	for _, method := range methods {
		b.checkSums(method)
	}
	g, err := b.builder.Graph()
	if err != nil {
		return nil, nil, err
	}
	return g, b.bases(g), nil
}

func total(values []float64) (sum float64) {
	for _, v := range values {
		sum += v
	}
	return sum
}
