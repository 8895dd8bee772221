package censusfile

import (
	"io/fs"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// Years finds the folder's census files, under the usual name or one that any of the settings
// declares, and gives the year of each.
func Years(fsys fs.FS, settings ...plan.Data) map[string]int {
	patterns := []string{"census/{year}.*"}
	for _, data := range settings {
		for _, declared := range data.Files {
			patterns = append(patterns, slashed(declared.Path.Text))
		}
	}
	years := map[string]int{}
	for i, pattern := range patterns {
		glob, exact := strings.ReplaceAll(globSigns.Replace(pattern), "{year}", "????"), regexp.QuoteMeta(pattern)
		if i == 0 {
			glob, exact = "census/????.*", `census/\{year\}\.\w+`
		}
		matcher, err := regexp.Compile("^" + strings.ReplaceAll(exact, `\{year\}`, `(\d{4})`) + "$")
		if err != nil {
			continue
		}
		names, _ := fs.Glob(fsys, path.Clean(glob)) // a path that is no pattern finds nothing
		for _, name := range names {
			if found := matcher.FindStringSubmatch(name); len(found) > 1 && (i > 0 || table.IsTable(name)) {
				years[name], _ = strconv.Atoi(found[1])
			}
		}
	}
	return years
}

var globSigns = strings.NewReplacer("*", `\*`, "?", `\?`, "[", `\[`)
