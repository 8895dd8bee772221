package compose

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
)

// style is what a template asks of a figure's format.
type style struct {
	places               int
	setsPlaces           bool
	scale                int
	short, abs, inPoints bool
}

var (
	scales     = map[string]int{"thousands": 3, "millions": 6, "billions": 9}
	scaleWords = map[int]string{3: " thousand", 6: " million", 9: " billion", 12: " trillion"}
	styleNames = []string{"thousands", "millions", "billions", "short", "abs", "points"}
)

// restyle applies formats such as "millions,2" on top of a style.
func (c *composer) restyle(n *node, st style, formats string) style {
	for name := range strings.SplitSeq(formats, ",") {
		switch name = strings.TrimSpace(name); {
		case name == "":
		case len(name) == 1 && '0' <= name[0] && name[0] <= '9':
			st.places, st.setsPlaces = int(name[0]-'0'), true
		case scales[name] > 0:
			st.scale = scales[name]
		case name == "short":
			st.short = true
		case name == "abs":
			st.abs = true
		case name == "points":
			st.inPoints = true
		default:
			c.problems.Add(n.at, "unknown format "+name, diag.Suggest(name, styleNames))
		}
	}
	return st
}

// inTable drops the formats that need a sentence. A table would show $2.5 million as 2.5, beside $900,000 in full.
func (c *composer) inTable(n *node, st style) style {
	if st.short || st.abs {
		c.b.Warn(n.at, "the formats short and abs are for prose, so this figure is printed without them",
			`Give the column a scale such as millions, or write the cell as text: "{ID:short}".`)
	}
	st.short, st.abs = false, false
	return st
}

func (st style) format(f *figure.Figure) figure.Format {
	format := f.Format()
	format.Points = st.inPoints && f.Unit == figure.Percent
	if f.Unit == figure.Dollars {
		if format.Scale = st.scale; st.short {
			format.Scale = shortScale(f.Value)
		}
		switch {
		case format.Scale >= 9 && st.short:
			format.Places = 2
		case format.Scale >= 6:
			format.Places = 1
		}
	}
	if st.setsPlaces {
		format.Places = st.places
	}
	return format
}

func shortScale(value decimal.Decimal) int {
	for scale := 12; scale >= 6; scale -= 3 {
		if value.Abs().GreaterThanOrEqual(decimal.New(1, int32(scale))) {
			return scale
		}
	}
	return 0
}

// inProse prints a figure for a sentence: $652.5 million, −1.12%, 6.1 points.
func (st style) inProse(f *figure.Figure) string {
	if f.NA {
		return figure.NotAvailable
	}
	format := st.format(f)
	text := format.Text(f.Value.Abs())
	switch {
	case f.Unit == figure.Dollars:
		text = "$" + text + scaleWords[format.Scale]
	case st.inPoints:
		text = strings.TrimSuffix(text, " pts")
		text += map[bool]string{true: " point", false: " points"}[text == "1"]
	}
	if !st.abs && format.Printed(f.Value).IsNegative() {
		return "−" + text
	}
	return text
}
