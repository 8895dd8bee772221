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
