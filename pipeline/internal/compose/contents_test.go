package compose

import (
	"io/fs"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/templates"
)

func TestAnExhibitIsMainByItsIDUnlessItSaysOtherwise(t *testing.T) {
	for _, test := range []struct {
		id, line string
		want     document.Listing
	}{
		{"market_value", "", document.Listed}, {"market_value", "@contents no", document.Unlisted},
		{"own", "", document.Unranked}, {"own", "@contents yes", document.Listed},
	} {
		d := mustCompose(t, "@section s | S\n@exhibit "+test.id+" | T\n"+test.line+"\nCash | cash\n@end")
		if got := d.Exhibits()[0].Listing; got != test.want {
			t.Errorf("%s with %q: got %v, want %v", test.id, test.line, got, test.want)
		}
	}
	_, err := composed(map[string]string{"report": "@section s | S\n@exhibit e | T\n@contents main\nCash | cash\n@end"})
	if err == nil || !strings.Contains(err.Error(), "report.tmpl:3: @contents takes yes or no") {
		t.Errorf("got %v", err)
	}
}

func TestEveryMainExhibitIsInABuiltInTemplate(t *testing.T) {
	names, _ := fs.Glob(templates.Files, "*.tmpl")
	var all strings.Builder
	for _, name := range names {
		text, _ := fs.ReadFile(templates.Files, name)
		all.Write(text)
	}
	for _, id := range mainExhibits {
		if !strings.Contains(all.String(), "@exhibit "+id+" |") && !strings.Contains(all.String(), "@chart "+id+" |") {
			t.Errorf("no template has %s", id)
		}
	}
}
