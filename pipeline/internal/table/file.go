// Package table reads tables as payroll systems and spreadsheets write them: any common encoding,
// separator or workbook, under title rows, with numbers and dates in local spellings.
//
// Read takes a small table whole. Open streams a large one, such as a census.
package table

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// The limits are far above real use. docs/data.md states them.
const (
	mostFileBytes     = 2 << 30
	mostUnzippedBytes = 2 << 30
	mostLineBytes     = 1 << 20
	mostColumns       = 16384
	mostSmallCells    = 5_000_000
	mostTitleRows     = 100
)

var extensions = []string{".csv", ".tsv", ".txt", ".psv", ".dat", ".xlsx", ".xlsm", ".xls"}

// IsTable reports whether a file's name is that of a table.
func IsTable(name string) bool { return !IsLitter(name) && extensionRank(name) >= 0 }

// IsLitter reports whether a file is one that programs leave behind, as Excel and LibreOffice do
// beside an open one.
func IsLitter(name string) bool {
	base := strings.ToLower(path.Base(name))
	return strings.HasPrefix(base, "~$") || strings.HasPrefix(base, ".") || base == "thumbs.db" || base == "desktop.ini"
}

// IsOtherSpreadsheet reports whether a file's name is that of a spreadsheet that must be saved in
// another format to be read.
func IsOtherSpreadsheet(name string) bool {
	return slices.Contains([]string{".ods", ".fods", ".xls", ".xlsb", ".numbers"}, strings.ToLower(path.Ext(name)))
}

// SaveAsRemedy says what to do about such a file.
const SaveAsRemedy = "Open it in Excel or LibreOffice, choose File > Save As, and pick Excel Workbook (.xlsx), with no password, or CSV UTF-8."

func extensionRank(name string) int {
	return slices.Index(extensions, strings.ToLower(path.Ext(name)))
}

// Find returns the table whose name is stem and a table's extension, in any letter case.
// Where there are several, reading the one returned is an error that names them.
func Find(fsys fs.FS, stem string) (name string, ok bool) {
	names := namesakes(fsys, stem)
	if len(names) == 0 {
		return "", false
	}
	return names[0], true
}

func namesakes(fsys fs.FS, stem string) []string {
	// A folder that cannot be listed holds no table; the caller reports the one that it needs.
	entries, _ := fs.ReadDir(fsys, path.Dir(stem))
	var names []string
	for _, entry := range entries {
		name := path.Join(path.Dir(stem), entry.Name())
		if !entry.IsDir() && IsTable(name) && strings.EqualFold(stemOf(entry.Name()), path.Base(stem)) && !Ignored(fsys, name, "") {
			names = append(names, name)
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return extensionRank(a) - extensionRank(b) })
	return names
}

func stemOf(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

// refuseNamesakes stops a user from editing statement.xlsx while statement.csv is the one read.
// An .xls file is let be, since our own advice is to save a copy of it.
func refuseNamesakes(fsys fs.FS, name string) error {
	names := slices.DeleteFunc(namesakes(fsys, stemOf(name)), func(other string) bool {
		return strings.EqualFold(path.Ext(other), ".xls")
	})
	if len(names) < 2 {
		return nil
	}
	return problem(name, 0, strings.Join(names, " and ")+" could each be the table that is meant",
		"Keep one, and move or rename the other.")
}

// load reads a file into a string without a second copy, since a census can be very large.
func load(fsys fs.FS, name string) (string, error) {
	file, err := fsys.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return "", problem(name, 0, "there is no such file", AbsenceRemedy(fsys, name))
	}
	if err != nil {
		return "", unreadable(name, err)
	}
	defer func() { _ = file.Close() }()

	tooLarge := problem(name, 0, fmt.Sprintf("the file is larger than the limit of %d GB", mostFileBytes>>30),
		"Leave out the columns that are not needed, or split it into several files.")
	var content strings.Builder
	buffer := int64(32 << 10)
	if info, err := file.Stat(); err == nil {
		if info.Size() > mostFileBytes {
			return "", tooLarge
		}
		content.Grow(int(info.Size()))
		buffer = min(buffer, info.Size()+512)
	}
	size, err := io.CopyBuffer(&content, io.LimitReader(file, mostFileBytes+1), make([]byte, buffer))
	if err != nil {
		return "", unreadable(name, err)
	}
	if size > mostFileBytes {
		return "", tooLarge
	}
	return content.String(), nil
}

// Lookalike finds the file that Windows would show or open under a name that no file has: one with
// other capitals, or with a hidden second extension, as Notepad adds.
func Lookalike(fsys fs.FS, name string) (string, bool) {
	entries, _ := fs.ReadDir(fsys, path.Dir(name)) // a missing folder has none
	for _, entry := range entries {
		has, wanted := entry.Name(), path.Base(name)
		doubled := strings.EqualFold(stemOf(has), wanted) && (strings.EqualFold(path.Ext(has), ".txt") || strings.EqualFold(path.Ext(has), path.Ext(wanted)))
		if has != wanted && (doubled || strings.EqualFold(has, wanted)) {
			return path.Join(path.Dir(name), has), true
		}
	}
	return "", false
}

// AbsenceRemedy says what to do about a file that is not there.
func AbsenceRemedy(fsys fs.FS, name string) string {
	if other, ok := Lookalike(fsys, name); ok {
		return fmt.Sprintf("There is %s. Rename it to exactly %s.", other, path.Base(name))
	}
	return "Add it to the valuation folder, or correct its name."
}

func unreadable(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return problem(name, 0, "the file cannot be read: "+err.Error(),
		"Check that it is a file inside the valuation folder, and that no other program has it locked.")
}

func problem(name string, line int, cause, remedy string) error {
	return diag.Problem{At: diag.Position{File: name, Line: line}, Cause: cause, Remedy: remedy}
}
