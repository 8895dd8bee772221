package explain

import (
	"testing"

	"github.com/annuary/annuary/pipeline/plan"
)

func TestABenefitGoesByItsOwnLabel(t *testing.T) {
	l := &ledger{benefits: []plan.Benefit{
		{Name: "deferred", Label: "Deferred pension"}, {Name: "early_retirement"},
		{Name: "duty_death", Label: "Death"}, {Name: "other_death", Label: "Death"},
	}}
	for name, want := range map[string]string{
		"deferred": "Deferred pension", "early_retirement": "Early retirement", "duty_death": "Duty death", "drop_account": "DROP account",
	} {
		if got := l.benefitLabel(name); got != want {
			t.Errorf("%s is called %q, want %q", name, got, want)
		}
	}
	if got := labelOf("retirement", "retirement"); got != "Retirement" {
		t.Errorf("a line without a label is called %q", got)
	}
}
