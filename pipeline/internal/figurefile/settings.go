package figurefile

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
)

// releasedTables are those that the key "settings" has held since release 1.0.0, less the rules and cost
// groups that came later. Every other setting is in a Scope.
var releasedTables = []string{"provisions", "assumptions", "funding", "accounting", "risk", "projection"}

// InUse is the value of a table that has no settings, and takes effect by being there.
const InUse = "in use"

// IsWording reports whether a key, in any scope, holds words that are only printed.
func IsWording(key string) bool {
	cut := strings.LastIndexByte(key, '.') + 1
	tables, last := "."+key[:cut], key[cut:]
	switch {
	case strings.HasSuffix(tables, ".define."): // a definition may have any name
		return false
	case last == "source": // that of a layer or a change decides how it is amortized
		return !strings.Contains(tables, ".funding.")
	}
	return strings.HasSuffix(last, "label") || last == "reason"
}

// settingList spells settings in a way that ignores how they were typed.
type settingList struct {
	list []Setting
	// whole adds what release 1.0.0 passed over: a stated zero, an empty table and a table's rates.
	whole bool
	rates map[*plan.Rates]string
}

// listSettings lists the settings that release 1.0.0 did.
func listSettings(settings *plan.Settings) []Setting {
	var l settingList
	for field, value := range reflect.ValueOf(*settings).Fields() {
		if name := keyOf(field); slices.Contains(releasedTables, name) {
			l.add(name, value)
		}
	}
	return l.list
}

// statedApart is the settings that the file has keys of its own for, and the firm's folder, which is a
// path on one machine.
var statedApart = []string{"plan.name", "valuation.date", "valuation.liabilities", "report.final", "report.notice", "firm.folder"}

// all lists every setting but those stated apart.
func (l *settingList) all(settings plan.Settings) []Setting {
	l.list, l.whole = nil, true
	if ids := settings.Data.SeveralRows; len(ids) > 0 && !slices.Equal(ids, []string{"all"}) {
		// The file names no member, and a checksum this short gives no id away.
		sum := checksum([]byte(strings.Join(slices.Sorted(slices.Values(ids)), "\n")))
		settings.Data.SeveralRows = []string{fmt.Sprintf("%s, checksum %.4s", diag.Counted(len(ids), "member"), sum)}
	}
	for field, value := range reflect.ValueOf(settings).Fields() {
		l.add(keyOf(field), value)
	}
	return slices.DeleteFunc(l.list, func(s Setting) bool { return slices.Contains(statedApart, s.Key) })
}

func checksum(content []byte) string { return fmt.Sprintf("%.4x", sha256.Sum256(content)) }

func keyOf(field reflect.StructField) string {
	if name, _, _ := strings.Cut(field.Tag.Get("toml"), ","); name != "-" {
		return name
	}
	return ""
}

func (l *settingList) add(key string, v reflect.Value) {
	if v.IsZero() {
		return
	}
	if text, ok := spelling(v); ok {
		if text != "" {
			l.list = append(l.list, Setting{key, text})
		}
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		l.addStated(key, v.Elem())
	case reflect.Struct:
		for field, value := range v.Fields() {
			if name := keyOf(field); name != "" && field.IsExported() {
				l.add(key+"."+name, value)
			} else if field.Anonymous {
				l.add(key, value)
			}
		}
		if variant, ok := reflect.TypeAssert[plan.RateVariant](v); ok && l.whole && variant.Rates != nil {
			l.list = append(l.list, Setting{key + ".rates", l.spellRates(variant.Rates)})
		}
	case reflect.Map:
		names := v.MapKeys()
		slices.SortFunc(names, func(a, b reflect.Value) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
		for _, name := range names {
			l.add(key+"."+fmt.Sprint(name), v.MapIndex(name))
		}
	default:
		for i := range v.Len() {
			l.addStated(key+"."+tableName(v.Index(i), i), v.Index(i))
		}
	}
}

// addStated adds something that the user wrote, even if it is zero or empty.
func (l *settingList) addStated(key string, v reflect.Value) {
	before := len(l.list)
	if l.add(key, v); l.whole && len(l.list) == before {
		text, _ := spelling(v)
		l.list = append(l.list, Setting{key, cmp.Or(text, InUse)})
	}
}

// spellRates stands for a table's rates, of which a report prints only some.
func (l *settingList) spellRates(rates *plan.Rates) string {
	if l.rates[rates] == "" {
		var text []byte
		for _, axis := range []plan.Axis{rates.Age, rates.Service, rates.Year} {
			text = fmt.Append(text, axis.First, axis.Count, axis.OpenBelow, axis.OpenAbove)
		}
		for _, rate := range rates.Values {
			// Processors differ in the last digits of a rate that is filled in.
			text = strconv.AppendFloat(append(text, ' '), rate, 'g', 9, 64)
		}
		l.rates[rates] = "checksum " + checksum(text)
	}
	return l.rates[rates]
}

// tableName is a named table's name, or else its place in its list.
func tableName(v reflect.Value, place int) string {
	if v.Kind() == reflect.Struct {
		for field, value := range v.Fields() {
			if field.Tag.Get("toml") == ",name" && value.String() != "" {
				return value.String()
			}
		}
	}
	return strconv.Itoa(place + 1)
}

// spelling gives the text of a value or a list of values, and false for a table.
func spelling(v reflect.Value) (string, bool) {
	switch value := v.Interface().(type) {
	case plan.Rate:
		return value.Value.Shift(2).Round(8).String() + "%", true
	case plan.Number:
		return value.Value.Round(10).String(), true
	case plan.Formula:
		if parsed, err := formula.Parse(value.Text); err == nil {
			return parsed.String(), true
		}
		return value.Text, true
	case plan.Text:
		return value.Text, true
	case plan.File:
		return strings.TrimPrefix(value.Path, "prior/"), true // where next keeps a copy of it
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Struct, reflect.Map:
		return "", false
	case reflect.Slice, reflect.Array:
		texts := make([]string, v.Len())
		for i := range texts {
			var ok bool
			if texts[i], ok = spelling(v.Index(i)); !ok {
				return "", false
			}
		}
		return strings.Join(texts, ", "), true
	default:
		return fmt.Sprint(v.Interface()), true
	}
}
