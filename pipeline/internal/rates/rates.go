// Package rates reads tables of rates: plain CSV, and the XTbML and CSV files that the Society of
// Actuaries publishes. It fills a gap only when asked to, and marks what it fills.
package rates

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// Request picks one table out of a file, and says how its gaps may be filled.
type Request struct {
	Path        string
	Column      string // of a plain table
	Female      bool
	Part        int // of a published file, from 1
	Interpolate string
	Extend      string
	// Improvement marks a scale of mortality improvement. Its rates may be negative, and its last
	// year holds from then on.
	Improvement bool
}

// Library reads each table of a folder once, so that the bases of a valuation share it.
type Library struct {
	fsys      fs.FS
	published map[string]*publication // nil for a plain table
	tables    map[Request]*plan.Rates
}

// NewLibrary starts with nothing read.
func NewLibrary(fsys fs.FS) *Library {
	return &Library{fsys: fsys, published: map[string]*publication{}, tables: map[Request]*plan.Rates{}}
}

// Read returns the rates asked for. A problem without a position is a fault of the request.
func (l *Library) Read(request Request) (*plan.Rates, error) {
	if rates, ok := l.tables[request]; ok {
		return rates, nil
	}
	title, cells, err := l.cells(request)
	if err != nil {
		return nil, err
	}
	if err := checkRange(request, cells); err != nil {
		return nil, err
	}
	rates, err := arrange(request, cells)
	if err != nil {
		return nil, err
	}
	if err := fill(request, rates); err != nil {
		return nil, err
	}
	rates.Title = title
	l.tables[request] = rates
	return rates, nil
}

func (l *Library) cells(request Request) (title string, cells []cell, err error) {
	published, known := l.published[request.Path]
	if !known {
		if published, err = readPublication(l.fsys, request.Path); err != nil {
			return "", nil, err
		}
		l.published[request.Path] = published
	}
	if published != nil {
		return published.cells(request)
	}
	cells, err = plainCells(l.fsys, request)
	return "", cells, err
}

// mostFileBytes is far above the largest table that the Society publishes.
const mostFileBytes = 32 << 20

// readPublication tells the Society's files by their content, and returns nil for any other.
func readPublication(fsys fs.FS, name string) (*publication, error) {
	if info, err := fs.Stat(fsys, name); err == nil && info.Size() > mostFileBytes {
		return nil, problem(name, 0, fmt.Sprintf("the file is larger than the limit of %d MB", mostFileBytes>>20), "Check that it is the right file.")
	}
	raw, err := fs.ReadFile(fsys, name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, diag.Problem{Cause: "there is no file " + name, Remedy: "Add it to the valuation folder, or correct its name."}
	case err != nil:
		return nil, diag.Problem{Cause: name + " cannot be read", Remedy: "Check that it is a file inside the valuation folder."}
	case strings.HasPrefix(strings.ToLower(path.Ext(name)), ".xls"):
		return nil, nil
	}
	text, err := table.DecodeText(name, raw)
	if err != nil {
		return nil, err
	}
	switch start := strings.TrimLeft(text, " \t\n\""); {
	case strings.HasPrefix(start, "<"):
		return parseXTbML(name, text)
	case strings.HasPrefix(start, nameField):
		return parseExport(name, text)
	}
	return nil, nil
}

func checkRange(request Request, cells []cell) error {
	least := 0.0
	if request.Improvement {
		least = -1
	}
	var problems diag.List
	for _, c := range cells {
		if !(c.rate >= least && c.rate <= 1) {
			problems.Add(diag.Position{File: request.Path, Line: c.line}, fmt.Sprintf("the rate %g is outside %g to 1", c.rate, least),
				"Write a rate as a fraction or with a percent sign: 0.015 or 1.5%.")
		}
	}
	return problems.Err()
}

func problem(file string, line int, cause, remedy string) error {
	return diag.Problem{At: diag.Position{File: file, Line: line}, Cause: cause, Remedy: remedy}
}
