package pipeline

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/censusfile"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/internal/tieout"
)

// ownFiles are tables that the folder may hold, and that are no input of the valuation.
func (r *run) ownFiles() []string {
	published, _ := table.Find(r.inputs, tieout.Stem)
	dir, _ := filepath.Abs(r.dir)
	findings, _ := filepath.Abs(r.options.Findings)
	findings, _ = filepath.Rel(dir, findings)
	return []string{published, findingsFile, filepath.ToSlash(findings)}
}

// earlierCensuses gives the year of each census file from before the valuation's own.
func (r *run) earlierCensuses() map[string]int {
	if r.plan == nil {
		return nil
	}
	years := censusfile.Years(os.DirFS(r.dir), r.plan.Data, r.plan.Prior.Data)
	maps.DeleteFunc(years, func(_ string, year int) bool { return year >= r.plan.Valuation.Calendar().Year() })
	return years
}

// isSource reports whether a census, which may be nil, was read from a file.
func isSource(c *census.Census, file string) bool {
	return c != nil && slices.ContainsFunc(c.Sources, func(s census.Source) bool { return s.Path == file })
}

// unreadWarnings names each file that is not read, and the unread sheets of each workbook.
func (r *run) unreadWarnings() []string {
	var warnings, sheets []string
	earlier := r.earlierCensuses()
	for i, item := range r.inventory {
		warn := func(cause, remedy, pattern string) {
			remedy += fmt.Sprintf(" If it is not needed, add %q to ignore under [files].", pattern)
			warnings = append(warnings, diag.Problem{At: diag.Position{File: item.File}, Cause: cause, Remedy: remedy}.Error())
		}
		switch {
		case item.Use == table.Used && item.Counted && item.Rows == 0 && !isSource(r.current, item.File) && !isSource(r.prior, item.File):
			warn("this table has a header and no rows", "Check that it was saved whole.", itemName(item))
		case item.Use == table.Used || item.Ignored || item.Use == table.Unused && item.Sheet == "" && earlier[item.File] != 0:
		case item.Use == table.Declined && item.Sheet != "":
			warn("the sheet "+table.Quote(item.Sheet)+" is not read: "+item.Why, sheetRemedy(item.File), itemName(item))
		case item.Use == table.Declined:
			warn("this file is not read: "+item.Why, "To have it read, declare it as a [census.file.NAME].", item.File)
		case item.Sheet == "":
			warn("this file is not read", fileRemedy(item.File), item.File)
		default:
			sheets = append(sheets, item.Sheet)
		}
		if len(sheets) == 0 || (i+1 < len(r.inventory) && r.inventory[i+1].File == item.File) {
			continue
		}
		if len(sheets) == 1 {
			warn("the sheet "+table.Quote(sheets[0])+" has rows, and is not read", sheetRemedy(item.File), item.File+"["+sheets[0]+"]")
		} else {
			warn(`the sheets "`+strings.Join(sheets, `", "`)+`" have rows, and are not read`, sheetRemedy(item.File), item.File+"[*]")
		}
		sheets = nil
	}
	return warnings
}

func sheetRemedy(file string) string {
	if strings.HasPrefix(file, "census/") {
		return `To read a sheet, give its status under [census.sheets], as in Police = "active", or declare it as a [census.file.NAME].`
	}
	if strings.HasPrefix(strings.ToLower(file), "statement.") {
		return "If it is part of the statement, unhide it, and head its columns account, category and amount."
	}
	return "Check that the sheet that is read has all that it should."
}

var yearlyCensus = regexp.MustCompile(`^census/\d{4}\.\w+$`)

func fileRemedy(file string) string {
	switch dir := path.Dir(file); {
	case table.IsOtherSpreadsheet(file):
		return table.SaveAsRemedy
	case yearlyCensus.MatchString(file) && table.IsTable(file):
		return "A valuation reads the census of its own year and of the one before: check valuation.date."
	case dir == "census":
		return "If it has members, declare it as a [census.file.NAME]."
	case dir == "rates":
		return "No [assumptions.table.NAME] names it."
	}
	return "Check its name, its format and the folder that it is in: `annuary manual inputs` lists what is read."
}

func itemName(item folder.Item) string {
	if item.Sheet == "" {
		return item.File
	}
	return item.File + "[" + item.Sheet + "]"
}

// inventorySummary sets out each file and sheet, to be compared with the pension office's cover letter.
func (r *run) inventorySummary() string {
	if len(r.inventory) == 0 {
		return ""
	}
	sources := r.current.Sources
	if r.prior != nil {
		sources = slices.Concat(sources, r.prior.Sources)
	}
	lines := [][5]string{{"Inventory", "rows", "pay", "benefits"}}
	earlier := r.earlierCensuses()
	leftOut := map[int][]string{} // under each line
	for _, item := range r.inventory {
		line := [5]string{"  " + table.Printable(itemName(item))}
		if item.Counted {
			line[1] = diag.Count(item.Rows)
		}
		if i := slices.IndexFunc(sources, func(s census.Source) bool { return s.Path == item.File && s.Sheet == item.Sheet }); i >= 0 {
			line[2], line[3], line[4] = sources[i].Pay.Text(), sources[i].Benefit.Text(), sources[i].Units
		} else if item.Use == table.Unused && item.Sheet == "" && !item.Ignored && earlier[item.File] != 0 {
			line[4] = "annuary study reads it"
		} else if item.Use != table.Used {
			line[4] = map[bool]string{true: "ignored", false: "not read"}[item.Ignored]
		}
		leftOut[len(lines)] = item.LeftOut
		lines = append(lines, line)
	}
	if c := r.current; len(c.Sources) > 1 || c.Sources[0].Units != "" {
		var pay, benefit census.Cents
		for i := range c.Members {
			pay, benefit = pay+c.Members[i].Pay, benefit+c.Members[i].Benefit
		}
		lines = append(lines, [5]string{"  This year's census", diag.Count(c.Rows), pay.Text(), benefit.Text(), "annual"})
	}
	longest := slices.MaxFunc(lines, func(a, b [5]string) int { return cmp.Compare(len(a[0]), len(b[0])) })[0]
	var text strings.Builder
	for i, l := range lines {
		text.WriteString("\n" + strings.TrimRight(fmt.Sprintf("%-*s %10s %19s %19s  %s", len(longest), l[0], l[1], l[2], l[3], l[4]), " "))
		for _, row := range leftOut[i] {
			text.WriteString("\n    " + row)
		}
	}
	return text.String() + "\n"
}
