package sections_test

import (
	"path/filepath"
	"testing"
)

func TestAGroupsOwnCensusTablesArePrinted(t *testing.T) {
	t.Parallel()
	const own = `[cost_group.police.tabulation.by_sex]
title = "Officers by sex"
rows.by = "sex"
status = ["active"]
show = ["count", "pay"]
[cost_group.police.membership.subgroup.women]
label = "Women officers"
status = ["active"]
sex = "female"
`
	e := oneFund(t).appending("cost_groups.toml", own)
	wantText(t, e.exhibit("cost_group_police_census_by_sex"), "Officers by sex", "Women 1 60,000")
	wantText(t, e.exhibit("cost_group_police_summary_in_service"), "Women officers: number 1")
	if others, _ := filepath.Glob(filepath.Join(e.dir, "out", "exhibits", "cost_group_general_census*")); others != nil {
		t.Errorf("a group with no tables of its own has %v", others)
	}
}
