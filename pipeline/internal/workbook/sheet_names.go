package workbook

import (
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/internal/typography"
)

// sheetNames holds the names taken so far, folded as Excel compares them, each with the last
// number that told a namesake from it.
type sheetNames map[string]int

func newSheetNames() sheetNames {
	names := sheetNames{}
	// Excel keeps "History" for itself.
	for _, name := range []string{aboutName, contentsName, auditName, inputsName, valuedOnName, recordedName, censusName, engineName,
		projectedEngineName, workingsName, projectedWorkingsName, checksName, textName, "History"} {
		names[folded(name)] = 1
	}
	return names
}

func folded(name string) string { return strings.ToLower(strings.ToUpper(name)) }

// An underscore goes too, since Excel reads _x0041_ as an escape.
var forbiddenInName = strings.NewReplacer(": ", ", ", ":", " ", `\`, "-", "/", "-", "?", " ", "*", " ", "[", "(", "]", ")", "'", "’", "_", " ", "!", " ", `"`, " ")

// take makes a legal and unused sheet name from an exhibit's label and title.
func (names sheetNames) take(label, title string) string {
	first := shortName(label, title, "")
	name := first
	for names[folded(name)] > 0 {
		names[folded(first)]++
		name = shortName(label, title, "("+strconv.Itoa(names[folded(first)])+")")
	}
	names[folded(name)] = 1
	return name
}

// shortName is the fullest form of a title that fits, and is still a whole phrase.
func shortName(label, title, number string) string {
	legal := func(label, phrase string) (string, bool) {
		name := oneLine(forbiddenInName.Replace(typography.Joined(" ", label, phrase, number)))
		return name, clip(name, excelize.MaxSheetNameLength) == name && name != number
	}
	for _, phrase := range shorterForms(oneLine(title)) {
		if name, fits := legal(label, phrase); fits {
			return name
		}
	}
	if name, fits := legal("Exhibit", label); fits {
		return name
	}
	return typography.Joined(" ", "Exhibit", number)
}
