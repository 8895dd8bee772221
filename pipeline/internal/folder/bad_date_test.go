package folder

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestNothingIsLookedForByAnUnreadableDate(t *testing.T) {
	p, err := Read(fstest.MapFS{MainFile: {Data: []byte("format = 1\nplan.name = 'A'\nvaluation = { date = '1/1/2026', interest = '7%' }")}})
	if p != nil || err == nil || !strings.HasSuffix(err.Error(), "such as 1999-06-30.") {
		t.Errorf("want the date's fault alone and no plan, got %v", err)
	}
}
