package pdf

import "strings"

// wrapTitle breaks a title of two lines after its colon, or else where the lines are most alike in length.
func (t *typesetter) wrapTitle(text string, s style) []line {
	best := t.wrap(plain(text, s), measure)
	if len(best) != 2 || strings.Contains(text, "\n") {
		return best
	}
	if atColon := t.wrap(plain(strings.Replace(text, ": ", ":\n", 1), s), measure); strings.Contains(text, ": ") && len(atColon) == 2 {
		return atColon
	}
	longestWord, _ := t.extent(plain(text, s))
	for width := widest(best) - 1; width > longestWord; width = widest(best) - 1 {
		narrower := t.wrap(plain(text, s), width)
		if len(narrower) != 2 || widest(narrower) > width+slack {
			break
		}
		best = narrower
	}
	return best
}
