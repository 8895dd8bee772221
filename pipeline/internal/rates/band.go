package rates

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/table"
)

// band is a run of ages, of years of service or of calendar years. The zero band is no run at all.
type band struct {
	from, to             int
	given                bool
	openBelow, openAbove bool
}

func single(n int) band { return band{from: n, to: n, given: true} }

var (
	// bandSpellings reduces the words and signs around a band's numbers to those of bandPattern.
	bandSpellings = strings.NewReplacer(
		"ages", "", "age", "", "years", "", "year", "", "yrs", "", "of", "", "service", "",
		"≤", "<=", "upto", "<=", "lessthan", "<", "under", "<", "below", "<", "younger", "<", "less", "<", "fewer", "<",
		"≥", ">=", "morethan", ">", "over", ">", "above", ">", "older", ">", "more", ">", "later", ">", "after", ">", "up", ">",
		"plus", "+", "and", "&", "or", "&", "through", "-", "thru", "-", "to", "-", "–", "-", "—", "-", "‑", "-", "−", "-",
	)
	bandPattern = regexp.MustCompile(`^(<=|<|>=|>)?(\d{1,4})(?:-(\d{1,4})|(\+|&>|&<))?$`)
)

// parseBand reads 60, 60-64, 65+, <50 and their like. It returns the zero band for anything else.
func parseBand(text string) band {
	match := bandPattern.FindStringSubmatch(bandSpellings.Replace(strings.ToLower(strings.ReplaceAll(table.Code(text), " ", ""))))
	if match == nil || match[1] != "" && match[3]+match[4] != "" {
		return band{}
	}
	n, _ := strconv.Atoi(match[2])
	b := single(n)
	switch match[1] + match[4] {
	case "<":
		b = single(n - 1)
		b.openBelow = true
	case "<=", "&<":
		b.openBelow = true
	case ">":
		b = single(n + 1)
		b.openAbove = true
	case ">=", "+", "&>":
		b.openAbove = true
	}
	if match[3] != "" {
		if b.to, _ = strconv.Atoi(match[3]); b.to < b.from {
			return band{}
		}
	}
	return b
}
