package diff

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

func TestRenamedTermsDoNotBuryOtherWording(t *testing.T) {
	var prose strings.Builder
	for _, word := range []string{"one", "two", "three", "four", "five"} {
		fmt.Fprintf(&prose, "It has an accrued liability and a normal cost, says %s. So ends %[1]s.\n\n", word)
	}
	old := side(t, 2024, figures, prose.String()+"The accrued liability rose.")
	renamed := side(t, 2024, figures, with(prose.String(), "accrued", "actuarial accrued", "a normal", "an annual")+"The actuarial accrued liability fell.")
	renamed.Scopes[0].Settings = append(renamed.Scopes[0].Settings, figurefile.Setting{Key: "terms.normal cost", Value: "annual cost"})
	c := compared(t, old, renamed, Options{})
	requireLines(t, c.Document(false), "5 passages that only call a term by another name", "liability fell.", "!says three")
	requireLines(t, c.Document(true), "an annual cost, says three")
}
