package folder

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/table"
)

// statementUnits are the ways that a statement names its unit, each with its power of ten.
var statementUnits = []struct {
	name    string
	scale   int32
	pattern *regexp.Regexp
}{
	{"millions", 6, regexp.MustCompile(`(?i)\bmillions\b|\b000[, ]000\b|\$ ?mm?\b|(\bnearest|\$) ?million\b`)},
	{"thousands", 3, regexp.MustCompile(`(?i)\bthousands\b|\b000['’]?s?\b( omitted)?|\b1,?000['’]?s\b|\$ ?k\b|(\bnearest|\$) ?thousand\b`)},
	{"dollars", 0, regexp.MustCompile(`(?i)\b(whole )?(dollars|usd)\b`)},
}

// groupedAmount is a number such as 5,000, whose zeros are no unit.
var groupedAmount = regexp.MustCompile(`[1-9]\d{0,2}([., ]\d{3})+($|[^'’s\d])`)

// unitIn finds the unit that a heading names. The name is empty when it names none.
func unitIn(heading string) (name string, scale int32) {
	heading = groupedAmount.ReplaceAllString(strings.ReplaceAll(heading, "_", " "), "")
	for _, unit := range statementUnits {
		if unit.pattern.MatchString(heading) {
			return unit.name, unit.scale
		}
	}
	return "", 0
}

var unitFiller = regexp.MustCompile(`(?i)\b(in|of|us)\b`)

func withoutUnit(header string) string {
	header = strings.ReplaceAll(header, "_", " ")
	for _, unit := range statementUnits {
		header = unit.pattern.ReplaceAllString(header, " ")
	}
	return unitFiller.ReplaceAllString(header, "")
}

// scale is the power of ten that the header gives the amounts. A title only raises a doubt, since the
// amounts may have been put in dollars after it was written.
func (s *statement) scale() int32 {
	name, scale := unitIn(s.amounts[0])
	if _, other := unitIn(s.amounts[len(s.amounts)-1]); other != scale {
		s.Problems.Add(s.HeaderAt(), "the debits and the credits are headed with different units", "Give both the same.")
	}
	for _, remark := range slices.Concat(s.Titles(), s.headings, s.Comments()) {
		if stated, power := unitIn(remark.Text()); name == "" && power > 0 {
			s.warnings.Add(remark.At, fmt.Sprintf("%s says %s, but the amounts are read as dollars", table.Quote(remark.Text()), stated),
				fmt.Sprintf(`Head the column "%[1]s in %[2]s" or, if they are dollars, "%[1]s in dollars".`, s.amounts[0], stated))
		}
	}
	return scale
}
