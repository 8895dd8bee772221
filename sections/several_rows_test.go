package sections_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

func TestAPersonWithSeveralRowsIsOneMember(t *testing.T) {
	t.Parallel()
	const (
		everyone     = alikeActives + oneRetiree
		secondJob    = "a,active,M,1980-01-01,3,9000,,old\n"
		alsoWidow    = "r,beneficiary,F,1950-01-01,,,8000,\n"
		herDependant = "r,beneficiary,M,1990-01-01,,,6000,\n"
		endedJob     = "a,left,M,1980-01-01,3,9000,,old\n"
		declared     = "[census]\nseveral_rows = \"all\"\n"
	)
	for name, c := range map[string]struct {
		settings, now, lastYear string
		want                    map[figure.ID]int64
	}{
		"two jobs and two pensions": {declared, everyone + secondJob + alsoWidow, everyone,
			map[figure.ID]int64{"members": 3, "records": 5, "active.count": 3, "beneficiary.count": 1, "payroll": 109000}},
		"another person under the id": {declared, everyone + herDependant, "", map[figure.ID]int64{"members": 4}},
		"a job that ended":            {declared, endedJob + everyone, everyone + secondJob, map[figure.ID]int64{"members": 3, "reconciliation.opening.total": 4}},
		"a repeat that is let stand":  {"[census.rule.duplicate_id]\nseverity = \"warning\"\n", everyone + secondJob, "", map[figure.ID]int64{"members": 4}},
	} {
		t.Run(name, func(t *testing.T) {
			e := threeMembers(t, c.now, "").write("census.toml", c.settings+"[membership]\nsummary = \"brief\"\n")
			if c.lastYear != "" {
				e.census(2025, c.lastYear)
			}
			g := e.figures(pipeline.Options{})
			if c.lastYear != "" && g.Figure("prior.census.members").Value.IntPart() != 3 {
				t.Errorf("last year had %s members, want 3", g.Figure("prior.census.members").Value)
			}
			for id, want := range c.want {
				if f := g.Figure("census." + id); f == nil || f.Value.IntPart() != want {
					t.Errorf("%s is %+v, want %d", id, f, want)
				}
			}
		})
	}
}
