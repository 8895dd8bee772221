package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

// story is all that is made up about the fund and the plan's terms. It holds no result of a valuation.
type story struct {
	OpeningAssets float64   `toml:"opening_assets,required"`
	Expenses      plan.Rate `toml:"expenses,required"`
	Receivable    plan.Rate `toml:"receivable,required"`
	Payable       plan.Rate `toml:"payable,required"`
	OnlyLastYear  []string  `toml:"only_last_year"`
	AlwaysKept    []string  `toml:"always_kept"`
	Expected      []string  `toml:"expected_warnings"`
	Holdings      []holding `toml:"holding,required"`
	Years         []market  `toml:"year,required"`
	Changes       []change  `toml:"change"` // oldest first
}

type holding struct {
	Account string    `toml:",name"`
	Share   plan.Rate `toml:"share,required"`
}

// market is a year's return, or else the net assets that it closes on.
type market struct {
	At        diag.Position
	Year      string     `toml:",name"`
	Return    *plan.Rate `toml:"return"`
	NetAssets float64    `toml:"net_assets"`
	Paid      *plan.Rate `toml:"paid"`
}

type change struct {
	At     diag.Position
	Name   string `toml:",name"`
	Year   int    `toml:"year,required"`
	Before []struct {
		Key   string `toml:",name"`
		Value string `toml:"was,required"` // as TOML
	} `toml:"setting,required"`
}

func readStory(name string) (story, error) {
	var s story
	text, err := os.ReadFile(name)
	if err != nil {
		return s, err
	}
	tree, err := settings.Parse(name, string(text))
	if err != nil {
		return s, err
	}
	return s, settings.Bind(tree, &s)
}

func (s story) marketOf(year int) (market, error) {
	i := slices.IndexFunc(s.Years, func(m market) bool { return m.Year == strconv.Itoa(year) })
	if i < 0 || (s.Years[i].Return == nil) == (s.Years[i].NetAssets == 0) {
		return market{}, fmt.Errorf("the story must give either a return or net assets for %d", year)
	}
	return s.Years[i], nil
}

// settingsOn gives the latest settings as they stood at an earlier valuation.
func (s story) settingsOn(date plan.Date, latest []output.File) ([]output.File, error) {
	files := slices.Clone(latest)
	edit := func(change func(text string) string) (changed bool) {
		for i, file := range files {
			text := change(string(file.Content))
			files[i].Content, changed = []byte(text), changed || text != string(file.Content)
		}
		return changed
	}
	edit(func(text string) string { return settings.Set(text, date.String(), "valuation", "date") })
	for _, key := range s.OnlyLastYear {
		edit(func(text string) string { return settings.Remove(text, strings.Split(key, ".")...) })
	}
	for _, c := range slices.Backward(s.Changes) {
		for _, old := range c.Before {
			if date.Year() < c.Year && !edit(func(text string) string { return set(text, old.Key, old.Value) }) {
				return nil, diag.Problem{At: c.At, Cause: old.Key + " does not change", Remedy: "Name a setting or a table that the example writes out, and give another value."}
			}
		}
	}
	return files, nil
}

// set replaces a value or, where the text has only its table, adds it.
func set(text, key, value string) string {
	keys := strings.Split(key, ".")
	if settings.Remove(text, keys...) != text {
		return settings.Set(text, value, keys...)
	}
	header := "[" + strings.Join(keys[:len(keys)-1], ".") + "]\n"
	return strings.Replace(text, header, header+keys[len(keys)-1]+" = "+value+"\n", 1)
}
