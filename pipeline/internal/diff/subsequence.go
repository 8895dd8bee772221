package diff

import "slices"

// mostPairs bounds the table of common. Past it, two texts that differ are shown whole.
const mostPairs = 16 << 20

// common gives the places, in each list, of their longest common subsequence.
func common(old, new []sentence) [][2]int {
	var places [][2]int
	if slices.EqualFunc(old, new, func(a, b sentence) bool { return a.masked == b.masked }) {
		for i := range old {
			places = append(places, [2]int{i, i})
		}
		return places
	}
	if len(old)*len(new) > mostPairs {
		return nil
	}
	longest := make([][]int32, len(old)+1)
	longest[len(old)] = make([]int32, len(new)+1)
	for i := range slices.Backward(old) {
		longest[i] = make([]int32, len(new)+1)
		for j := range slices.Backward(new) {
			if longest[i][j] = max(longest[i+1][j], longest[i][j+1]); old[i].masked == new[j].masked {
				longest[i][j] = longest[i+1][j+1] + 1
			}
		}
	}
	for i, j := 0, 0; i < len(old) && j < len(new); {
		switch {
		case old[i].masked == new[j].masked:
			places, i, j = append(places, [2]int{i, j}), i+1, j+1
		case longest[i+1][j] >= longest[i][j+1]:
			i++
		default:
			j++
		}
	}
	return places
}
