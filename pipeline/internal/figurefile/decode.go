package figurefile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// Limits, far above real use.
const (
	largestFile = 256 << 20
	mostPlaces  = 20
	deepestRow  = 10
)

const rebuild = "Name a figures.json that annuary build wrote, or build it again."

var (
	plainDecimal = regexp.MustCompile(`^-?[0-9]{1,40}(\.[0-9]{1,60})?$`)
	kinds        = []figure.Kind{figure.Input, figure.Census, figure.Engine, figure.Formula}
)

// Read reads and checks a file.
func Read(path string) (*Report, error) {
	unreadable := func(err error) error {
		return diag.Problem{At: diag.Position{File: path}, Cause: "cannot be read: " + err.Error(), Remedy: rebuild}
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(errors.Unwrap(err))
	}
	defer func() { _ = file.Close() }()
	content, err := io.ReadAll(io.LimitReader(file, largestFile+1))
	if err == nil && len(content) > largestFile {
		err = fmt.Errorf("it is larger than %d MB", largestFile>>20)
	}
	if err != nil {
		return nil, unreadable(err)
	}
	return Decode(path, content)
}

// Decode reads a file's content. Keys that it does not know are passed over.
func Decode(name string, content []byte) (*Report, error) {
	content = bytes.TrimPrefix(content, []byte("\uFEFF"))
	var file struct {
		head
		Figures []entry `json:"figures"`
		Details
	}
	at := diag.Position{File: name}
	// A later format may give any key another type, so its number is judged first.
	switch err := json.Unmarshal(content, &file); {
	case file.Format > format:
		return nil, diag.Problem{At: at, Cause: fmt.Sprintf("this is format %d, and this release reads up to format %d", file.Format, format), Remedy: "Use a later release of Annuary."}
	case err != nil:
		return nil, malformed(name, content, err)
	case file.Format < 1 || file.Figures == nil:
		return nil, diag.Problem{At: at, Cause: `this is not a file of figures: it needs the keys "format" and "figures"`, Remedy: rebuild}
	}
	var problems diag.List
	r := &Report{Plan: file.Plan, Details: file.Details}
	day, err := time.Parse(time.DateOnly, file.ValuationDate)
	date, ok := plan.NewDate(day.Year(), int(day.Month()), day.Day())
	if r.Date = date; err != nil || !ok {
		problems.Add(at, "valuation_date is "+table.Quote(file.ValuationDate)+", which is not a date such as 1999-06-30", rebuild)
	}
	for i, e := range file.Figures {
		if fault := r.faultIn(e); fault != "" {
			problems.Add(at, fmt.Sprintf("figure %d, %s, %s", i+1, table.Quote(string(e.ID)), fault), rebuild)
			continue
		}
		r.add(e.figure())
	}
	if problems == nil {
		r.checkLayout(at, &problems)
		r.checkScopes(at, &problems)
	}
	if problems != nil {
		return nil, problems
	}
	return r, nil
}

func malformed(name string, content []byte, err error) error {
	at := func(offset int64) diag.Position {
		return diag.Position{File: name, Line: 1 + bytes.Count(content[:min(int(offset), len(content))], []byte("\n"))}
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		wanted := map[reflect.Kind]string{reflect.String: "text in quotes", reflect.Int: "a whole number", reflect.Bool: "true or false", reflect.Slice: "a list", reflect.Struct: "an object"}
		key := wrong.Field[strings.LastIndex(wrong.Field, ".")+1:]
		return diag.Problem{At: at(wrong.Offset), Cause: fmt.Sprintf("the key %q must hold %s", key, wanted[wrong.Type.Kind()]), Remedy: rebuild}
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return diag.Problem{At: at(syntax.Offset), Cause: "this is not JSON, or it is cut short: " + syntax.Error(), Remedy: rebuild}
	}
	return diag.Problem{At: diag.Position{File: name}, Cause: "this is not a file of figures", Remedy: rebuild}
}

func (r *Report) faultIn(e entry) string {
	switch {
	case e.ID == "":
		return "has no id"
	case r.Figure(e.ID) != nil:
		return "is there twice"
	case e.Value != nil && !plainDecimal.MatchString(*e.Value):
		return "has the value " + table.Quote(*e.Value) + ", which is not a plain decimal"
	case !slices.Contains(kinds, e.Kind):
		return "has the kind " + table.Quote(string(e.Kind)) + ", which is not input, census, engine or formula"
	case e.Unit == "":
		return "has no unit"
	case e.Places != nil && (*e.Places < 0 || *e.Places > mostPlaces):
		return fmt.Sprintf("has %d places, which is not from 0 to %d", *e.Places, mostPlaces)
	}
	return ""
}

func (e entry) figure() *Figure {
	f := &figure.Figure{ID: e.ID, Label: e.Label, Unit: e.Unit, Kind: e.Kind, NA: e.Value == nil, Places: usualPlaces(e.Unit), Note: e.Note}
	if e.Value != nil {
		f.Value = decimal.RequireFromString(*e.Value) // it has matched plainDecimal
	}
	if e.Places != nil {
		f.Places = *e.Places
	}
	f.At.File = e.Source
	if colon := strings.LastIndexByte(e.Source, ':'); colon > 0 {
		if line, err := strconv.Atoi(e.Source[colon+1:]); err == nil {
			f.At = diag.Position{File: e.Source[:colon], Line: line}
		}
	}
	if e.Kind != figure.Formula {
		return &Figure{Figure: f, Points: e.Points}
	}
	// A formula that this release cannot read is still compared, as text.
	if f.Formula, _ = formula.Parse(e.Formula); f.Formula != nil {
		e.Formula = f.Formula.String()
	}
	return &Figure{f, e.Formula, e.Points}
}

func (r *Report) checkScopes(at diag.Position, problems *diag.List) {
	seen := map[string]bool{}
	for i, scope := range r.Scopes {
		if seen[scope.Name] || (scope.Name == "") != (i == 0) || i > 0 && !seen[scope.Like] {
			problems.Add(at, "the scope "+table.Quote(scope.Name)+" is there twice, or out of order", rebuild)
		}
		seen[scope.Name] = true
	}
	if r.TieOut != nil {
		for _, p := range r.TieOut.Values {
			if max(p.Value.Exponent(), -p.Value.Exponent(), p.Tolerance.Exponent(), -p.Tolerance.Exponent()) > mostPlaces {
				problems.Add(at, "the published value of "+table.Quote(string(p.Figure))+" is not a plain decimal", rebuild)
			}
		}
	}
	for _, step := range r.Steps {
		if max(step.Before.Exponent(), -step.Before.Exponent(), step.After.Exponent(), -step.After.Exponent()) > mostPlaces {
			problems.Add(at, "a step of "+table.Quote(string(step.Change))+" has a value that is not a plain decimal", rebuild)
		}
	}
}

func (r *Report) checkLayout(at diag.Position, problems *diag.List) {
	seen := map[string]bool{}
	for _, e := range r.Exhibits() {
		if seen[e.ID] {
			problems.Add(at, "the exhibit "+table.Quote(e.ID)+" is there twice", rebuild)
		}
		seen[e.ID] = true
		for _, row := range e.Rows {
			if row.Level < 0 || row.Level > deepestRow {
				problems.Add(at, fmt.Sprintf("the exhibit %s has a line at level %d", table.Quote(e.ID), row.Level), rebuild)
			}
			for _, id := range row.Figures {
				if id != "" && r.Figure(id) == nil {
					problems.Add(at, fmt.Sprintf("the exhibit %s shows %s, which is not among the figures", table.Quote(e.ID), table.Quote(string(id))), rebuild)
				}
			}
		}
	}
}
