package compose

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/annuary/annuary/pipeline/internal/document"
)

func (c *composer) picture(n *node, s scope) {
	const usage = "Write: @picture FILE | what it shows, for a reader who cannot see it | WIDTH. The width, such as 50%, may be left out."
	parts := fields(n.text)
	if len(parts) < 2 || len(parts) > 3 || !strings.ContainsFunc(c.plain(n, s, parts[1]), unicode.IsLetter) {
		c.problems.Add(n.at, "@picture needs a file and a description", usage)
		return
	}
	picture := &document.Picture{Alt: c.plain(n, s, parts[1])}
	if len(parts) == 3 {
		digits, isPercent := strings.CutSuffix(parts[2], "%")
		percent, err := strconv.Atoi(strings.TrimSpace(digits))
		if !isPercent || err != nil || percent < 1 || percent > 100 {
			c.problems.Add(n.at, fmt.Sprintf("%q is not a width", parts[2]), "Give a whole percentage of the text's width, from 1% to 100%.")
			return
		}
		picture.Width = float64(percent) / 100
	}
	var err error
	picture.Image, err = c.findPicture(parts[0])
	c.problems.MergeAt(n.at, err)
	c.add(n, picture)
}

// numberItems counts each run of numbered items from 1. Indented bullets belong to the item above them.
func numberItems(blocks []document.Block) {
	count := 0
	for _, block := range blocks {
		switch p, ok := block.(*document.Paragraph); {
		case ok && p.Number > 0:
			count++
			p.Number = count
		case ok && p.Inner:
			p.Inner = count > 0
		default:
			count = 0
		}
	}
}
