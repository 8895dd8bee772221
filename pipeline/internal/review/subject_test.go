package review

import (
	"slices"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
)

func TestAFindingSaysWhetherItIsOfTheSpouse(t *testing.T) {
	married := retiree + " form=joint_50 spouse_birth_date=1942-03-04"
	for change, want := range map[string]bool{
		" birth_date=1941-05-06": false, " birth_date=1880-05-06": false,
		" spouse_birth_date=1943-03-04": true, " spouse_birth_date=1880-03-04": true, " spouse_birth_date=2015-03-04": true,
	} {
		r := reviewed(t, "", []string{married + change}, []string{married})
		found := slices.DeleteFunc(r.Findings, func(f census.Finding) bool {
			return !slices.Contains([]census.Rule{"birth_date_changed", "too_old", "too_young"}, f.Rule)
		})
		if len(found) == 0 || slices.ContainsFunc(found, func(f census.Finding) bool { return f.OfSpouse != want }) {
			t.Errorf("%s gives %+v", change, found)
		}
	}
}

func TestAFindingSaysWhetherItIsOfActivePay(t *testing.T) {
	for _, c := range []struct {
		row, change string
		want        bool
	}{{teacher, " pay=90000", true}, {retiree, " benefit=45000", false}} {
		found := reviewed(t, "", many(60, c.row+c.change), many(60, c.row)).Findings
		i := slices.IndexFunc(found, func(f census.Finding) bool { return f.Rule == "average_moved" })
		if i < 0 || found[i].OfActivePay != c.want {
			t.Errorf("%s gives %+v", c.change, found)
		}
	}
}
