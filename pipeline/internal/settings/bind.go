package settings

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Bind fills a struct from a table, by its toml tags, and reports every key or value that does not
// fit. A tag may add ",required"; the tag ",name" takes the key of a named table in a slice; a
// choices tag lists a string's allowed values; a diag.Position field takes the table's position, or
// with an at tag that of the key which it names.
func Bind[T any](n *Node, into *T) error {
	var b binder
	b.bind(n, reflect.ValueOf(into).Elem(), "")
	return b.problems.Err()
}

type binder struct{ problems diag.List }

func (b *binder) wrong(n *Node, path, want string) {
	b.problems.Add(n.At, fmt.Sprintf("%s is %s", path, n.describe()), "Write "+want+".")
}

func (b *binder) bind(n *Node, v reflect.Value, path string) {
	if b.bindValue(n, v, path) {
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		b.bind(n, v.Elem(), path)
	case reflect.Struct:
		b.bindStruct(n, v, path)
	case reflect.Slice:
		b.bindSlice(n, v, path)
	case reflect.Map:
		if !n.IsTable() {
			b.wrong(n, path, "a table of names and values")
		}
		v.Set(reflect.MakeMap(v.Type()))
		for _, key := range n.keys {
			item := reflect.New(v.Type().Elem()).Elem()
			b.bind(n.fields[key], item, join(path, key))
			v.SetMapIndex(reflect.ValueOf(key).Convert(v.Type().Key()), item)
		}
	default:
		b.bindBasic(n, v, path)
	}
}

func join(path, key string) string { return strings.TrimPrefix(path+"."+key, ".") }

// field is a struct field and its tag.
type field struct {
	reflect.StructField
	key, option string
}

func fieldsOf(t reflect.Type) []field {
	var fields []field
	for _, f := range reflect.VisibleFields(t) {
		if tag := f.Tag.Get("toml"); f.IsExported() && tag != "-" {
			key, option, _ := strings.Cut(tag, ",")
			fields = append(fields, field{f, key, option})
		}
	}
	return fields
}

func fieldWith(t reflect.Type, option string) (field, bool) {
	if t.Kind() == reflect.Struct {
		for _, f := range fieldsOf(t) {
			if f.option == option {
				return f, true
			}
		}
	}
	return field{}, false
}

func (b *binder) bindStruct(n *Node, v reflect.Value, path string) {
	if !n.IsTable() {
		// A struct with a ",value" field may be written as that value alone.
		if f, ok := fieldWith(v.Type(), "value"); ok {
			b.bindStruct((&Node{At: n.At}).With(f.key, n), v, path)
			return
		}
		b.wrong(n, path, "a table, under the heading ["+path+"]")
		return
	}
	var known []string
	for _, f := range fieldsOf(v.Type()) {
		target := v.FieldByIndex(f.Index)
		given := n.fields[f.key]
		switch {
		case f.key == "" && f.option != "value":
			if key, ofKey := f.Tag.Lookup("at"); ofKey && n.fields[key] != nil {
				target.Set(reflect.ValueOf(n.fields[key].At))
			} else if !ofKey && f.Type == reflect.TypeFor[diag.Position]() && target.IsZero() {
				target.Set(reflect.ValueOf(n.At))
			}
			continue
		case given != nil && given.value == "" && f.option == "required":
			b.problems.Add(given.At, join(path, f.key)+" is empty", "Fill it in.")
		case given != nil:
			b.bind(given, target, join(path, f.key))
			b.checkChoice(given, f, join(path, f.key))
		case f.option == "required":
			b.problems.Add(n.At, join(path, f.key)+" is missing", "Add it.")
		}
		known = append(known, f.key)
	}
	for _, key := range n.keys {
		if !slices.Contains(known, key) {
			b.problems.Add(n.fields[key].At, "unknown setting "+join(path, key), diag.Suggest(key, known))
		}
	}
}

func (b *binder) checkChoice(n *Node, f field, path string) {
	for _, item := range n.items {
		b.checkChoice(item, f, path)
	}
	choices, limited := f.Tag.Lookup("choices")
	if text, ok := n.value.(string); ok && limited && !slices.Contains(strings.Split(choices, ","), text) {
		b.wrong(n, path, `one of "`+strings.ReplaceAll(choices, ",", `", "`)+`"`)
	}
}

func (b *binder) bindSlice(n *Node, v reflect.Value, path string) {
	add := func(item *Node, path string) reflect.Value {
		v.Set(reflect.Append(v, reflect.New(v.Type().Elem()).Elem()))
		last := v.Index(v.Len() - 1)
		b.bind(item, last, path)
		return last
	}
	name, named := fieldWith(v.Type().Elem(), "name")
	switch {
	case n.IsTable() && named:
		for _, key := range n.keys {
			add(n.fields[key], join(path, key)).FieldByIndex(name.Index).SetString(key)
		}
	case named && name.key == "":
		b.wrong(n, path, "named tables, each under a heading such as ["+path+".name]")
	case n.array:
		for _, item := range n.items {
			add(item, path)
		}
	default:
		add(n, path)
	}
}
