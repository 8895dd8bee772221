package compose

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// proseOf composes a report that omits the section b, and has deleted the built-in section c.
func proseOf(body string) (string, error) {
	report := "@section a | A\nStart.\n\n" + body + "\n@section b | The Rest\n@exhibit x | X\nCash | cash\n@end"
	sections, g, err := Report(sampleGraph(), Templates{
		Find: func(name string) (string, string, error) {
			if name != ReportRoot {
				return "", "", fs.ErrNotExist
			}
			return "report.tmpl", report, nil
		},
		Standard: fstest.MapFS{"report.tmpl": {Data: []byte("@section c | C")}},
		Omit:     []Omission{{ID: "b"}},
		Picture:  func(name string) ([]byte, error) { return []byte(name), nil },
	}, nil)
	if err != nil {
		return "", err
	}
	var parts []string
	for _, block := range sections[0].Blocks[1:] {
		switch block := block.(type) {
		case *document.Paragraph:
			text := block.Text()
			if block.Number > 0 {
				text = fmt.Sprintf("#%d %s", block.Number, text)
			}
			for _, span := range block.Spans {
				if span.URL != "" {
					text += " <" + span.URL + ">"
				}
			}
			for _, note := range block.Notes {
				text += " ^" + note.Mark + " " + note.Text
			}
			parts = append(parts, text)
		case *document.Heading:
			parts = append(parts, block.Text)
		case *document.Picture:
			parts = append(parts, fmt.Sprintf("%s: %s at %v", block.Image, block.Alt, block.Width))
		}
	}
	for range g.Warnings() {
		parts = append(parts, "WARNING")
	}
	return strings.Join(parts, " / "), nil
}

func wantProse(t *testing.T, cases map[string]string) {
	t.Helper()
	for body, want := range cases {
		got, err := proseOf(body)
		if cause, isError := strings.CutPrefix(want, "error: "); isError && !strings.Contains(fmt.Sprint(err), cause) || !isError && (got != want || err != nil) {
			t.Errorf("%s\n got %q, %v\nwant %q", body, got, err, want)
		}
	}
}

func TestProseReadsWellWithoutWhatItReferredTo(t *testing.T) {
	wantProse(t, map[string]string{
		"Cash is {cash} ({see x}). So it is.":                       "Cash is $1,000,000. So it is.",
		"A rule applies, as {see b} says.":                          "A rule applies.",
		"The rate, which {see c} gives, is low.":                    "The rate is low.",
		"One. {see b} has {cash:short} for St. Louis. It is. Two.":  "One. Two.",
		"One under P.L. 2011. See {see c}.":                         "One under P.L. 2011.",
		"On the terms of {see b}, the **fund** runs out.":           "On the terms of the workbook's “The Rest”, the fund runs out.",
		"The lines of {see x} add up.":                              "The lines of the workbook's Exhibit WB-1 add up.",
		"One. On the terms of {see c}, it runs out. Two.":           "One. Two. / WARNING",
		"# Guide\nThey are:\n- {see b} is one.\n- {see c} is two.":  "",
		"@item {see b} is one.\n@item Two.":                         "#1 Two.",
		"{see b} is.[^p] Two.[^q]\n[^p]: First.\n[^q]: Second.":     "Two.[1] ^1 Second.",
		"One.[^p]\n[^p]: {see b} has more.":                         "One.",
		"@if report.has.b\nB.\n@end\n@if report.has.a\nA.\n@end":    "A.",
		"@if report.has.c or report.has.x or report.has.z\nZ\n@end": "WARNING",
		"See {see nowhere}.":                                        "error: has no section or exhibit nowhere",
	})
}

func TestADeletedIncludeMayHaveHeldAnyExhibit(t *testing.T) {
	for target, isError := range map[string]bool{"rates_early": false, "summry": true} {
		sections, g, err := Report(sampleGraph(), Templates{
			Find: func(name string) (string, string, error) {
				if name != ReportRoot {
					return "", "", fs.ErrNotExist
				}
				return "report.tmpl", "@section summary | S\nRates apply ({see " + target + "}).", nil
			},
			Standard: fstest.MapFS{"report.tmpl": {Data: []byte("@include? rates")}},
		}, nil)
		if (err != nil) != isError || !isError && (sections[0].Blocks[0].(*document.Paragraph).Text() != "Rates apply." || len(g.Warnings()) != 1) {
			t.Errorf("%s gives %v, %v", target, sections, err)
		}
	}
}

func TestWordingMayReferToAPartThatThisPlanLacks(t *testing.T) {
	sections, g, err := Report(sampleGraph(), Templates{
		Find: func(name string) (string, string, error) {
			if name != ReportRoot {
				return "", "", fs.ErrNotExist
			}
			return "report.tmpl", "@section a | A\nCosts rise ({see outlook}). The path in {see outlook} is smooth.", nil
		},
		Standard: fstest.MapFS{"outlook.tmpl": {Data: []byte("@section outlook | Outlook")}},
	}, nil)
	if err != nil {
		t.Fatal(err)
	}
	text, warnings := sections[0].Blocks[0].(*document.Paragraph).Text(), fmt.Sprint(g.Warnings())
	if text != "Costs rise." || !strings.Contains(warnings, "@if report.has.outlook") {
		t.Errorf("it reads %q, with the warnings %s", text, warnings)
	}
}

func TestADirectionCanFollowWhatIsPrinted(t *testing.T) {
	const more = "@figure more | dollars | More | cash + 10\n"
	wantProse(t, map[string]string{
		more + "{cash:short - more:short ? up | down | level}": "level",
		more + "{cash:0 - more:0 ? up | down | level}":         "down",
		"{cash:0 - nothing:0 ? up | down | level}":             "error: unknown id nothing",
	})
}

func TestListsLinksAndPictures(t *testing.T) {
	wantProse(t, map[string]string{
		"@item One\ngoes on.\n\n@item Two\n  - Under.\n@item Three\n\nText.\n@item Again": "#1 One goes on. / #2 Two / Under. / #3 Three / Text. / #1 Again",
		"In\n2010. See\n1. [this](http://a.example) and ![b](c.png).":                     "In 2010. See 1. [this](http://a.example) and ![b](c.png). / WARNING / WARNING",
		"Steps:\n1. One\n2. Two":                                                          "Steps: 1. One 2. Two / WARNING",
		"1. One\\\n2. Two \\[a](https://a.example) [b](c)":                                "1. One\n2. Two [a](https://a.example) [b](c)",
		"@item One\n@item {see b} is two.\n  - Under two.\n@item Three\n  - Under three.": "#1 One / #2 Three / Under three.",
		"{link https://a.example/é?x=1&y=2 | the {method} page}.":                         "the level page. <https://a.example/%C3%A9?x=1&y=2>",
		"{link mailto:desk@a.example}":                                                    "desk@a.example <mailto:desk@a.example>",
		"# {link https://a.example | Site}\nText.":                                        "Site (https://a.example) / Text.",
		"{link www.a.example | Site}":                                                     "error: is not a web address",
		"{link file:///notes.txt | Notes}":                                                "error: is not a web address",
		"@picture a.png | Cash of {cash} | 50%":                                           "a.png: Cash of $1,000,000 at 0.5",
		"@picture a.png":                                                                  "error: needs a file and a description",
		"@picture a.png | | 50%":                                                          "error: needs a file and a description",
		"@picture a.png | 50%":                                                            "error: needs a file and a description",
		"@picture a.png | A | 3in":                                                        "error: is not a width",
	})
}
