package censusfile

import (
	"os"
	"strings"
	"testing"
)

func TestTheManualListsEveryHeader(t *testing.T) {
	page, err := os.ReadFile("../../../docs/census_file.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, names := range headers {
		name, others, has := strings.Cut(names, ", ")
		if row := "| `" + name + "` | " + others + " |"; has && !strings.Contains(string(page), row) {
			t.Errorf("docs/census_file.md lacks the row\n%s", row)
		}
	}
}
