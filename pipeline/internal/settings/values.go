package settings

import (
	"fmt"
	"io/fs"
	"path"
	"reflect"
	"regexp"
	"strings"
	"time"
	"unicode"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
)

// bindValue fills the plan's own value types, and reports whether v is one.
func (b *binder) bindValue(n *Node, v reflect.Value, key string) bool {
	switch into := v.Addr().Interface().(type) {
	case *plan.Number:
		*into, _ = b.number(n, key)
	case *plan.Rate:
		var bare bool
		if into.Number, bare = b.number(n, key); bare && into.Value.Abs().GreaterThan(decimal.NewFromInt(1)) {
			b.problems.Add(n.At, fmt.Sprintf("%s is %s, which would be %s%%", key, into.Value, into.Value.Shift(2)),
				fmt.Sprintf(`Write "%s%%" or %s.`, into.Value, into.Value.Shift(-2)))
		}
	case *plan.Date:
		*into = b.date(n, key)
	case *plan.Text:
		*into = plan.Text{Text: b.text(n, key), At: n.At}
	case *plan.File:
		*into = b.file(n, key)
	case *plan.Formula:
		*into = b.formula(n, key)
	default:
		return false
	}
	return true
}

func (b *binder) bindBasic(n *Node, v reflect.Value, key string) {
	switch {
	case v.Kind() == reflect.String:
		v.SetString(b.text(n, key))
	case v.Kind() == reflect.Bool:
		truth, ok := n.value.(bool)
		if !ok {
			b.wrong(n, key, "true or false, without quotes")
		}
		v.SetBool(truth)
	case v.CanInt():
		whole, ok := n.value.(int64)
		if !ok || v.OverflowInt(whole) || whole != int64(int32(whole)) {
			b.wrong(n, key, "a whole number of ordinary size, without quotes")
			return
		}
		v.SetInt(whole)
	case v.CanFloat():
		number, _ := b.number(n, key)
		v.SetFloat(number.Float())
	default:
		b.problems.Add(n.At, key+" cannot be set in a file", "Remove it.")
	}
}

func (b *binder) text(n *Node, key string) string {
	switch value := n.value.(type) {
	case string:
		return value
	case int64:
		return n.raw
	}
	b.wrong(n, key, "text in quotes")
	return ""
}

var (
	amount   = regexp.MustCompile(`^[-+]?\$?(\d{1,18}|[1-9]\d{0,2}(,\d{3}){1,5})?(\.\d{1,24})?$`)
	fraction = regexp.MustCompile(`^(-?\d{1,9}(?:\.\d{1,9})?) ?/ ?([1-9]\d{0,8})$`)
)

// fractionPlaces keeps a seventh of a trillion exact to the cent, within the digits that Excel holds.
const fractionPlaces = 16

// number reads 1234.5, "1,234.50", "7%" or "1/7". It is bare when nothing marks it as a rate.
func (b *binder) number(n *Node, key string) (number plan.Number, bare bool) {
	number.At = n.At
	text, quoted := n.value.(string)
	if !quoted {
		text = strings.ReplaceAll(n.raw, "_", "")
	}
	text = formula.Plain(text)
	if parts := fraction.FindStringSubmatch(text); parts != nil {
		number.Value = decimal.RequireFromString(parts[1]).DivRound(decimal.RequireFromString(parts[2]), fractionPlaces)
		return number, false
	}
	digits, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	digits = strings.TrimSpace(digits)
	value, err := decimal.NewFromString(strings.NewReplacer(",", "", "$", "").Replace(digits))
	if err != nil || !amount.MatchString(digits) || percent && strings.Contains(digits, ",") {
		b.wrong(n, key, `a number with a decimal point and no exponent, such as 1234.5, "7%" or "1/7"`)
		return number, false
	}
	if number.Value = value; percent {
		number.Value = value.Shift(-2)
	}
	return number, !percent
}

func (b *binder) date(n *Node, key string) plan.Date {
	when, ok := n.value.(time.Time)
	if text, quoted := n.value.(string); quoted {
		parsed, err := time.Parse(time.DateOnly, strings.TrimSpace(formula.Plain(text)))
		when, ok = parsed, err == nil
	}
	year, month, day := when.Date()
	date, exists := plan.NewDate(year, int(month), day)
	if !ok || !exists {
		b.wrong(n, key, "a date as year-month-day, such as 1999-06-30")
		return 0
	}
	return date
}

// beside is the path of a file that the settings file at the position names.
func beside(at diag.Position, name string) string {
	return path.Join(path.Dir(at.File), strings.ReplaceAll(name, `\`, "/"))
}

func (b *binder) file(n *Node, key string) plan.File {
	name := b.text(n, key)
	file := plan.File{Path: beside(n.At, name), At: n.At}
	if strings.ContainsFunc(name, unicode.IsControl) {
		b.problems.Add(n.At, fmt.Sprintf("%s is %s, which holds a tab or a line break", key, n.describe()), backslashRemedy)
	} else if !fs.ValidPath(file.Path) || strings.HasPrefix(name, "/") || strings.HasPrefix(name, `\`) || strings.Contains(name, ":") {
		b.problems.Add(n.At, fmt.Sprintf("%s is %s, which is outside the valuation folder", key, n.describe()),
			"Copy the file into the folder, so that the folder is a complete record, and give its path from there.")
	}
	return file
}

func (b *binder) formula(n *Node, key string) plan.Formula {
	var text string
	switch value := n.value.(type) {
	case string:
		text = formula.Plain(value)
	case int64, float64:
		text = strings.ReplaceAll(n.raw, "_", "")
	case bool:
		text = map[bool]string{true: "1", false: "0"}[value]
	default:
		b.wrong(n, key, "a formula in quotes")
		return plan.Formula{}
	}
	_, err := formula.Parse(text)
	b.problems.MergeAt(n.At, err)
	return plan.Formula{Text: text, At: n.At}
}
