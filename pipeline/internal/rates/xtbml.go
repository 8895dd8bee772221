package rates

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/table"
)

type xtbml struct {
	XMLName xml.Name `xml:"XTbML"`
	Name    string   `xml:"ContentClassification>TableName"`
	Tables  []struct {
		Description string    `xml:"MetaData>TableDescription"`
		Scaling     string    `xml:"MetaData>ScalingFactor"`
		Axes        []string  `xml:"MetaData>AxisDef>AxisName"`
		Values      []xmlAxis `xml:"Values>Axis"`
	} `xml:"Table"`
}

// xmlAxis holds rates, or the axes below one value of an outer axis.
type xmlAxis struct {
	Key   string    `xml:"t,attr"`
	Inner []xmlAxis `xml:"Axis"`
	Rates []xmlRate `xml:"Y"`
}

type xmlRate struct {
	key, text string
	line      int
}

// UnmarshalXML keeps the line, which struct tags cannot.
func (r *xmlRate) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	r.line, _ = d.InputPos()
	for _, attribute := range start.Attr {
		if attribute.Name.Local == "t" {
			r.key = attribute.Value
		}
	}
	return d.DecodeElement(&r.text, &start)
}

func parseXTbML(name, text string) (*publication, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	// The text is UTF-8 by now, whatever its declaration says.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	var file xtbml
	if err := decoder.Decode(&file); err != nil {
		line, _ := decoder.InputPos()
		if _, otherRoot := errors.AsType[xml.UnmarshalError](err); otherRoot {
			return nil, problem(name, line, "this is a web page or other XML, not XTbML", "On the table's page at the Society of Actuaries, save its XTbML or CSV file. Otherwise: "+copyToPlain)
		}
		cause := err.Error()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			cause = syntax.Msg
		}
		return nil, problem(name, line, "the file is not whole XTbML: "+table.Printable(cause), downloadAgain)
	}
	p := &publication{file: name, title: file.Name}
	for _, t := range file.Tables {
		p.parts = append(p.parts, part{t.Description, t.Scaling, t.Axes, appendEntries(nil, nil, t.Values)})
	}
	return p, nil
}

func appendEntries(entries []entry, outer []string, axes []xmlAxis) []entry {
	for _, axis := range axes {
		keys := slices.Clip(outer)
		// One key too many is enough to refuse the rate, and bounds the cost of deep nesting.
		if axis.Key != "" && len(keys) < int(dimensions) {
			keys = slices.Clip(append(keys, axis.Key))
		}
		for _, rate := range axis.Rates {
			entries = append(entries, entry{append(keys, rate.key), rate.text, rate.line})
		}
		entries = appendEntries(entries, keys, axis.Inner)
	}
	return entries
}
