package workbook

import (
	"errors"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/internal/typography"
)

// widestPortrait is the width, in digits, beyond which a sheet prints in landscape.
const widestPortrait = 120

// tallestChartSheet is the most rows that are still legible on one page.
const tallestChartSheet = 75

// pageSetup prints a sheet one page wide, and a chart on one page with its table.
func (w *writer) pageSetup(s *sheet) error {
	const letter = 1
	orientation := "portrait"
	if s.width(0, s.printedColumns) > widestPortrait {
		orientation = "landscape"
	}
	pagesTall := 0 // as many as it takes
	if len(s.charts) > 0 && len(s.rows) <= tallestChartSheet {
		pagesTall = 1
	}
	return errors.Join(
		w.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		w.file.SetPageLayout(s.name, &excelize.PageLayoutOptions{Size: new(letter), Orientation: &orientation, FitToWidth: new(1), FitToHeight: &pagesTall}),
		w.file.SetPageMargins(s.name, &excelize.PageLayoutMarginsOptions{
			Left: new(0.6), Right: new(0.6), Top: new(0.7), Bottom: new(0.9), Header: new(0.3), Footer: new(0.4),
		}),
		w.file.SetHeaderFooter(s.name, &excelize.HeaderFooterOptions{OddFooter: w.footer()}),
	)
}

// defineNames names the headline cells, and sets each sheet's printed area and the headings that
// repeat on every page.
func (w *writer) defineNames(sheets []*sheet, headlines []headline) error {
	// The library's time for names grows as the cube of the sheets, so it adds one, as a pattern.
	if err := w.file.SetDefinedName(&excelize.DefinedName{Name: "pattern", RefersTo: top(aboutName)}); err != nil {
		return err
	}
	names := w.file.WorkBook.DefinedNames.DefinedName
	pattern := names[len(names)-1]
	names = names[:len(names)-1]
	define := func(name, cells string, sheet *int) {
		pattern.Name, pattern.Data, pattern.LocalSheetID = name, cells, sheet
		names = append(names, pattern)
	}
	for _, h := range headlines {
		define(h.name, span{h.home, h.home}.fixed(), nil)
	}
	for i, s := range sheets {
		define("_xlnm.Print_Area", span{s.at(0, 0), s.at(len(s.rows)-1, s.printedColumns-1)}.fixed(), &i)
		if s.headingRow > 0 {
			define("_xlnm.Print_Titles", fmt.Sprintf("%s!$%d:$%d", quoted(s.name), s.headingRow+1, s.frozenRows), &i)
		}
	}
	w.file.WorkBook.DefinedNames.DefinedName = names
	return nil
}

// footer stays within Excel's 255 characters. In it, & starts a code and && is an ampersand.
func (w *writer) footer() string {
	const font, longest = `&8&"` + fontFamily + `,Regular"`, 180
	text := oneLine(typography.Joined(" · ", draftMark(w.doc), w.doc.Notice))
	text = clip(text, longest-min(longest/2, strings.Count(text, "&")))
	return "&L" + font + strings.ReplaceAll(text, "&", "&&") + "&R" + font + "\n&A, page &P"
}
