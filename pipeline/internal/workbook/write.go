package workbook

import (
	"errors"
	"fmt"
	"math"

	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// writer turns laid-out sheets into a file.
type writer struct {
	file       *excelize.File
	doc        *document.Document
	accent     string
	styles     map[style]int
	charts     int // so far
	amendments amendments
	rows       rowWriter
}

func write(d *document.Document, sheets []*sheet, headlines []headline) (data []byte, err error) {
	w := &writer{file: excelize.NewFile(), doc: d, accent: hex(accentOf(d)), styles: map[style]int{}, amendments: amendments{}}
	defer func() { err = errors.Join(err, w.file.Close()) }()
	if err := errors.Join(w.describe(), w.setBaseFont(), w.file.SetSheetName(w.file.GetSheetName(0), sheets[0].name)); err != nil {
		return nil, err
	}
	for i, s := range sheets {
		if err := w.sheet(s, i == 0); err != nil {
			return nil, fmt.Errorf("sheet %s: %w", s.name, err)
		}
	}
	if err := w.defineNames(sheets, headlines); err != nil {
		return nil, err
	}
	return w.archive(sheets)
}

// setBaseFont sets the font whose digits are the unit of column widths.
func (w *writer) setBaseFont() error {
	if err := w.file.SetDefaultFont(fontFamily); err != nil {
		return err
	}
	w.file.Styles.Fonts.Font[0].Sz.Val = new(float64(bodySize))
	return nil
}

// describe replaces the library's own properties. The dates are the document's, never the clock's.
func (w *writer) describe() error {
	stamp := "2000-01-01T00:00:00Z"
	if w.doc.Date != 0 {
		stamp = w.doc.Date.String() + "T00:00:00Z"
	}
	author := oneLine(w.doc.Firm.Name)
	if author == "" {
		author = "Annuary"
	}
	return errors.Join(
		w.file.SetDocProps(&excelize.DocProperties{
			Title: oneLine(w.doc.Title), Subject: oneLine(w.doc.Subtitle), ContentStatus: draftMark(w.doc),
			Creator: author, LastModifiedBy: author, Created: stamp, Modified: stamp, Language: "en-US",
		}),
		w.file.SetAppProps(&excelize.AppProperties{Application: "Annuary", Company: oneLine(w.doc.Firm.Name)}),
	)
}

func (w *writer) sheet(s *sheet, exists bool) error {
	if !exists {
		if _, err := w.file.NewSheet(s.name); err != nil {
			return err
		}
	}
	// Whatever is set after the stream is flushed vanishes without an error.
	if err := errors.Join(w.filter(s), w.pageSetup(s), w.furnish(s), w.highlightFailures(s)); err != nil {
		return err
	}
	stream, err := w.file.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	errs := []error{stream.SetPanes(panes(s))}
	// The library puts each column before those set earlier, and Excel wants them in order.
	for i := len(s.widths) - 1; i >= 0; i-- {
		errs = append(errs, stream.SetColWidth(i+1, i+1, s.writtenWidth(i)))
	}
	for _, merge := range s.merges {
		errs = append(errs, stream.MergeCell(merge.first.String(), merge.last.String()))
	}
	return errors.Join(append(errs, stream.Flush())...)
}

func (s *sheet) writtenWidth(column int) float64 {
	return min(excelize.MaxColumnWidth, math.Ceil(s.widths[column]))
}

func (w *writer) style(st style) (int, error) {
	if id, ok := w.styles[st]; ok {
		return id, nil
	}
	id, err := w.file.NewStyle(st.definition(w.accent))
	w.styles[st] = id
	return id, err
}

func panes(s *sheet) *excelize.Panes {
	pane := "bottomLeft"
	if s.frozenColumns > 0 {
		pane = "bottomRight"
	}
	corner := s.at(s.frozenRows, s.frozenColumns).String()
	return &excelize.Panes{
		Freeze: true, XSplit: s.frozenColumns, YSplit: s.frozenRows, TopLeftCell: corner, ActivePane: pane,
		Selection: []excelize.Selection{{Pane: pane, ActiveCell: corner, SQRef: corner}},
	}
}

// filter comes first, since the library clears the sheet's other properties for it.
func (w *writer) filter(s *sheet) error {
	if !s.filtered.exists() {
		return nil
	}
	return w.file.AutoFilter(s.name, s.filtered.String(), nil)
}

// furnish adds a sheet's size, its links, its chart and the rule for its inputs.
func (w *writer) furnish(s *sheet) error {
	errs := []error{
		w.file.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		// A streaming reader stops where this says that the sheet ends.
		w.file.SetSheetDimension(s.name, span{s.at(0, 0), s.at(len(s.rows)-1, len(s.widths)-1)}.String()),
	}
	if s.outlined {
		errs = append(errs, w.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{OutlineSummaryBelow: new(false)}))
	}
	for _, link := range s.links {
		errs = append(errs, w.file.SetCellHyperLink(s.name, link.from.String(), link.to, "Location"))
	}
	if len(s.charts) > 0 {
		errs = append(errs, w.chart(s))
	}
	if s.editable.exists() {
		const largest = 1e30
		rule := excelize.NewDataValidation(false)
		rule.SetSqref(s.editable.String())
		rule.SetError(excelize.DataValidationErrorStyleStop, "Not a number", "An input is a number. A sum would pass over text.")
		errs = append(errs,
			rule.SetRange(-largest, largest, excelize.DataValidationTypeDecimal, excelize.DataValidationOperatorBetween),
			w.file.AddDataValidation(s.name, rule))
	}
	return errors.Join(errs...)
}

func (w *writer) highlightFailures(s *sheet) error {
	switch {
	case s.verdicts.exists():
		return w.highlight(s, s.verdicts, fmt.Sprintf(`LEFT(%s,%d)<>"%s"`, s.verdicts.first, len(passed), passed))
	case s.watched.exists():
		return w.highlight(s, s.watched, fmt.Sprintf("%s<>%s", s.watched.first, s.down(asBuiltColumn).first))
	}
	return nil
}

func (w *writer) highlight(s *sheet, cells span, when string) error {
	alarm, err := w.file.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Color: white, Bold: true}, Fill: solid(alarmRed)})
	if err != nil {
		return err
	}
	return w.file.SetConditionalFormat(s.name, cells.String(), []excelize.ConditionalFormatOptions{{Type: "formula", Criteria: when, Format: &alarm}})
}
