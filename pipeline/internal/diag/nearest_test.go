package diag

import (
	"strings"
	"testing"
)

func TestAWordIsNeverOfferedAsItsOwnCorrection(t *testing.T) {
	names := []string{"interest", "years"}
	if got := Suggest("yeras", names); got != "Did you mean years?" { //nolint:misspell // the fault under test
		t.Errorf("a slip gives %q", got)
	}
	if got := Suggest("years", names); strings.Contains(got, "Did you mean") {
		t.Errorf("a name that exists gives %q", got)
	}
}

func TestAFarFetchedCorrectionIsNotOffered(t *testing.T) {
	names := []string{"rate", "kind", "on"}
	for word, want := range map[string]string{"type": "The choices are: kind, on, rate.", "to": "The choices are: kind, on, rate.", "KIND": "Did you mean kind?"} {
		if got := Suggest(word, names); got != want {
			t.Errorf("%s gives %q, want %q", word, got, want)
		}
	}
	for i := range mostChoices {
		names = append(names, strings.Repeat("z", 10+i))
	}
	if got, want := Suggest("type", names), "No name is close to it. The nearest are rate, kind, on."; got != want {
		t.Errorf("a long list gives %q, want %q", got, want)
	}
}
