package review

import (
	"testing"

	"github.com/annuary/annuary/pipeline/plan"
)

func TestAMemberInNoTierIsToldTheGap(t *testing.T) {
	tiers := []plan.Tier{{HiredFrom: 19800101, HiredBefore: 20120101}, {HiredFrom: 20130101, HiredBefore: 20200101}, {Name: "judges"}}
	for hired, want := range map[plan.Date]string{
		0:        "no date of hire that gives one",
		19790505: "hired on 1979-05-05, but no tier covers hires before 1980-01-01",
		20120101: "hired on 2012-01-01, but no tier covers hires from 2012-01-01 to 2012-12-31",
		20210303: "hired on 2021-03-03, but no tier covers hires from 2020-01-01",
	} {
		if got := whyNoTier(tiers, hired); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
