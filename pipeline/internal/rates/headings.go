package rates

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// sex is that of a column, a row or a sheet. It is empty when they name none.
type sex string

const (
	male   sex = "male"
	female sex = "female"
)

var sexWords = map[string]sex{
	"male": male, "males": male, "men": male, "m": male,
	"female": female, "females": female, "women": female, "f": female,
}

// splitSex takes the sex out of a heading such as "Teachers; Females". What is left is a table.Key.
func splitSex(heading string) (rest string, named sex) {
	for _, word := range strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		switch found := sexWords[word]; {
		case found == "":
			rest += word
		case named != "" && named != found:
			return table.Key(heading), ""
		default:
			named = found
		}
	}
	return rest, named
}

// NamesOtherSex returns the first of a table's names that gives a sex, if that is not the one wanted.
func NamesOtherSex(wantsFemale bool, names ...string) (name string, other bool) {
	for _, name := range names {
		// A lone letter could stand for anything in a title.
		if _, named := splitSex(loneLetter.ReplaceAllString(name, " ")); named != "" {
			return name, named != Request{Female: wantsFemale}.sex()
		}
	}
	return "", false
}

var loneLetter = regexp.MustCompile(`(?i)(^|[^a-z])[mf]([^a-z]|$)`)

// sheetFor is the one sheet that is named for a sex, in a workbook that has one for each.
func sheetFor(wanted sex, sheets []string) string {
	named := map[sex][]string{}
	for _, sheet := range sheets {
		_, of := splitSex(sheet)
		named[of] = append(named[of], sheet)
	}
	if len(named[male]) != 1 || len(named[female]) != 1 {
		return ""
	}
	return named[wanted][0]
}

// completeHeaders spells out what a printed table leaves to its layout.
func completeHeaders(t *table.Table, titles []table.Title) {
	headers := t.Headers()
	if len(titles) > 0 {
		headers = underGroups(headers, titles[len(titles)-1].Cells)
	}
	// The corner of a grid names its rows first, as in Age/Service. A scale's corner is empty.
	first := slices.IndexFunc(headers, func(header string) bool { return header != "" })
	switch corner := table.Key(headers[first]); {
	case len(keyColumns(t)) > 0:
	case strings.HasPrefix(corner, "age") && (strings.HasSuffix(corner, "service") || strings.HasSuffix(corner, "year")):
		headers[first] = byAge.String()
	case strings.Contains(corner, "service") && strings.HasSuffix(corner, "age"):
		headers[first] = byService.String()
	case first > 0 && isYear(parseBand(headers[first])):
		headers[first-1] = byAge.String()
	}
	t.Rehead(headers)
}

// underGroups tells repeated headers apart by the headings above them, each of which starts over its
// first column. If any has no such heading, none is trusted.
func underGroups(headers, groups []string) []string {
	told, group := slices.Clone(headers), ""
	uses := map[string]int{}
	for _, header := range headers {
		uses[header]++
	}
	for i, header := range headers {
		if header == "" || uses[header] == 1 {
			group = ""
			continue
		}
		if i < len(groups) && groups[i] != "" {
			_, named := splitSex(groups[i])
			group = cmp.Or(string(named), groups[i])
		}
		if group == "" {
			return headers
		}
		told[i] = header + " " + group
		if _, named := splitSex(header); named != "" {
			told[i] = group + " " + header
		}
	}
	return told
}

func isYear(b band) bool {
	earliest, _ := byYear.limits()
	return b.from >= earliest
}

// keyColumns are the dimensions that a table's rows are keyed by.
func keyColumns(t *table.Table) []dimension {
	var keys []dimension
	for d := range dimensions {
		if t.Has(d.String()) {
			keys = append(keys, d)
		}
	}
	return keys
}

// rateColumn is a column of rates and, in a grid, the band that heads it.
type rateColumn struct {
	header string
	across dimension
	band   band
}

// chooseColumns prefers a column for the sex (early_female, then early) and otherwise takes the
// only one, or all of them when they form a grid.
func chooseColumns(t *table.Table, request Request) ([]rateColumn, error) {
	headers, wanted := t.Others(), table.Key(request.Column)
	for _, fits := range []func(header string) bool{
		func(header string) bool { return table.Key(header) == wanted+string(request.sex()) },
		func(header string) bool { return table.Key(header) == string(request.sex())+wanted },
		func(header string) bool { return request.Column != "" && table.Key(header) == wanted },
		func(header string) bool {
			rest, named := splitSex(header)
			return named == request.sex() && (rest == wanted || withoutUnit(rest) == wanted)
		},
		func(header string) bool { return wanted != "" && withoutUnit(table.Key(header)) == wanted },
	} {
		if i := slices.IndexFunc(headers, fits); i >= 0 {
			return []rateColumn{{header: headers[i]}}, nil
		}
	}
	listed := table.Printable(strings.Join(headers[:min(len(headers), 12)], ", "))
	switch grid := gridColumns(headers, keyColumns(t)); {
	case len(headers) == 0:
		return nil, diag.Problem{At: t.HeaderAt(), Cause: "there is no column of rates", Remedy: "Add one headed rate, or two headed male and female."}
	case request.Column != "":
		return nil, diag.Problem{
			Cause:  fmt.Sprintf("%s has no column %s or %s", request.Path, table.Quote(request.Column), table.Quote(request.Column+"_"+string(request.sex()))),
			Remedy: "Its columns are " + listed + ".",
		}
	case grid != nil:
		return grid, nil
	case len(headers) == 1 && !strings.HasSuffix(table.Key(headers[0]), "male"):
		return []rateColumn{{header: headers[0]}}, nil
	}
	return nil, diag.Problem{
		Cause:  fmt.Sprintf("no column of %s is plainly that of %s members", request.Path, request.sex()),
		Remedy: `Name one with column = "...", among ` + listed + ". The sex may be left out of the name.",
	}
}

// gridColumns reads headers that are all years, or all bands of whichever of age and service the rows
// are not keyed by. It is nil for any others.
func gridColumns(headers []string, keys []dimension) []rateColumn {
	var columns []rateColumn
	for _, header := range headers {
		column := rateColumn{header, byService, parseBand(header)}
		switch {
		case isYear(column.band):
			column.across = byYear
		case len(headers) == 1 || !slices.Contains(keys, byAge) && !slices.Contains(keys, byService):
			return nil
		case slices.Contains(keys, byService):
			column.across = byAge
		}
		if !column.band.given || slices.Contains(keys, column.across) || len(columns) > 0 && columns[0].across != column.across {
			return nil
		}
		columns = append(columns, column)
	}
	return columns
}
