package plaintext

import (
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

func dollars(text string, currency bool) document.Cell {
	return document.Cell{Text: text, Format: figure.Format{Unit: figure.Dollars}, Currency: currency}
}

func TestExhibitAlignsDigitsUnderTheirHeadings(t *testing.T) {
	got := Exhibit(&document.Exhibit{
		Label: "II-A", Title: "Assets", Marks: "1",
		Columns: []document.Column{{Group: "June 30", Heading: "2010"}, {Group: "June 30", Heading: "2009"}},
		Rows: []document.Row{
			{Number: "1.", Label: "Peña fund", Cells: []document.Cell{dollars("1,200", true), dollars("900", true)}},
			{Number: "2.", Label: "年金", Cells: []document.Cell{dollars("(200)", false), dollars("5", false)}},
			{Style: document.Total, Number: "3.", Label: "Net", Reference: "(1) + (2)", Cells: []document.Cell{dollars("1,000", true), dollars("905", true)}},
		},
		Notes: []document.Note{{Mark: "1", Text: "At market value."}},
	})
	want := `II-A  Assets [1]

                    -- June 30 ---
                      2010   2009
----------------------------------
1. Peña fund        $1,200   $900
2. 年金               (200)     5
                    -------  -----
3. Net = (1) + (2)  $1,000   $905

[1] At market value.
`
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestUsersTextCannotControlTheTerminal(t *testing.T) {
	const text = "a\x1b[2J\a\r\u009b\u202e\xffz"
	rows := []document.Row{{Number: text, Label: text, Marks: text, Reference: text, Cells: []document.Cell{{Text: text}}}}
	notes := []document.Note{{Mark: text, Text: text}}
	d := &document.Document{Title: text, Subtitle: text, Cover: []string{text}, Notice: text, Sections: []document.Section{{
		Label: text, Title: text, Blocks: []document.Block{
			&document.Heading{Text: text},
			&document.Paragraph{Spans: []document.Span{{Text: text}}, Notes: notes},
			&document.Exhibit{Label: text, Title: text, Stub: text, Columns: []document.Column{{Group: text, Heading: text}}, Rows: rows, Notes: notes},
			&document.Highlights{Rows: rows},
			&document.Signatures{Signers: []document.Signer{{Name: text, Title: text}}},
		},
	}}}
	plain, coloured := Document(d, false), Document(d, true)
	if strings.ContainsAny(plain, "\x1b\a\r\u009b\u202e") {
		t.Errorf("a control character survives in %q", plain)
	}
	if stripped := regexp.MustCompile("\x1b\\[[0-9;]+m").ReplaceAllString(coloured, ""); coloured == plain || stripped != plain {
		t.Errorf("colour should add styles and nothing else, got %q", coloured)
	}
}
