package diff

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

func each[T, J any](items []T, convert func(T) J) []J {
	converted := make([]J, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// largest keeps the n items that rank highest, in their order.
func largest[T any](items []T, n int, compare func(a, b T) int) []T {
	places := make([]int, len(items))
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(a, b int) int { return compare(items[b], items[a]) })
	places = places[:min(n, len(places))]
	slices.Sort(places)
	kept := make([]T, len(places))
	for i, place := range places {
		kept[i] = items[place]
	}
	return kept
}

// compareTruth ranks true above false.
func compareTruth(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

// match is an item on both sides. A side that lacks it is nil.
type match[T any] struct{ old, new *T }

func (m match[T]) presence() presence {
	switch {
	case m.old == nil:
		return added
	case m.new == nil:
		return removed
	}
	return onBoth
}

// merge matches two lists by key, in the new order. A removed item follows the one that it followed.
func merge[T any](old, new []T, key func(*T) string) []match[T] {
	places := make(map[string]int, len(new))
	for i := range slices.Backward(new) {
		places[key(&new[i])] = i
	}
	counterparts := make([]*T, len(new))
	gone := map[int][]match[T]{}
	last := -1
	for i := range old {
		if place, ok := places[key(&old[i])]; ok {
			counterparts[place], last = cmp.Or(counterparts[place], &old[i]), place
		} else {
			gone[last] = append(gone[last], match[T]{old: &old[i]})
		}
	}
	matches := gone[-1]
	for i := range new {
		matches = append(append(matches, match[T]{counterparts[i], &new[i]}), gone[i]...)
	}
	return matches
}

func at[T any](cells []T, i int) (cell T) {
	if i < len(cells) {
		return cells[i]
	}
	return cell
}

// some lists the first few names, and counts the rest.
func some(names []string) string {
	const most = 3
	if len(names) > most+1 {
		return strings.Join(names[:most], ", ") + " and " + diag.Counted(len(names)-most, "other")
	}
	return strings.Join(names, ", ")
}

// sentenceOf lists the first item and as many more as fit in a length, and counts the rest.
func sentenceOf(opening string, items []string, length int) string {
	const ending = len(", and 1,000 others.")
	text := opening + items[0]
	for i := 1; i < len(items); i++ {
		rest := strings.Join(items[i:], ", ")
		if len(text)+len(rest)+len(", .") <= length {
			return text + ", " + rest + "."
		}
		if len(text)+len(", ")+len(items[i])+ending > length {
			return text + ", and " + diag.Counted(len(items)-i, "other") + "."
		}
		text += ", " + items[i]
	}
	return text + "."
}
