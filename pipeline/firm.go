package pipeline

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/pdf"
	"github.com/annuary/annuary/pipeline/internal/picture"
	"github.com/annuary/annuary/pipeline/plan"
)

// firmReader reads the files that the settings under [firm] name.
type firmReader struct {
	inputs   fs.FS
	problems *diag.List
	warnings diag.List
}

func (r *run) readFirm(problems *diag.List) {
	firm, f := r.plan.Firm, &firmReader{inputs: r.inputs, problems: problems}
	r.firm = document.Firm{
		Name: firm.Name, Address: firm.Address, Accent: *cmp.Or(f.colour(firm.Accent), &document.DefaultAccent), Trim: f.colour(firm.Trim),
		Logo: f.picture("logo", firm.Logo), Letterhead: f.picture("letterhead", firm.Letterhead), Typeface: f.typeface(firm.Font),
	}
	r.signers = f.chosenSigners(firm)
	for _, signer := range r.signers {
		switch {
		case signer.Signature.Path == "":
		case strings.TrimSpace(signer.Name) == "":
			problems.Add(signer.Signature.At, "this signature is nobody's", "Give the signer's name beside it.")
		case r.plan.Report.Final && !r.isSigned():
			f.warnings.Add(signer.Signature.At, "this signature is not printed, since the run uses other liabilities than the report that was marked final",
				"To sign a report on these, choose them under [valuation].")
		}
	}
	r.plan.Warnings = append(r.plan.Warnings, f.warnings...)
}

// isSigned reports whether this is the report that the actuary marked final. No other run reads a signature.
func (r *run) isSigned() bool {
	own := r.plan.Valuation.Liabilities
	if own == "" && hasImported(r.plan) {
		own = plan.Imported
	}
	return r.plan.Report.Final && (r.options.Liabilities == "" || r.options.Liabilities == cmp.Or(own, plan.Engine))
}

// signatureLines are blank in any document but the valuation report, which is all that was marked final.
func (r *run) signatureLines() (lines []document.Signer, _ error) {
	if r.signers == nil {
		return []document.Signer{{Title: "Signing actuary"}}, nil
	}
	f := &firmReader{inputs: r.inputs, problems: &diag.List{}}
	for _, signer := range r.signers {
		line := document.Signer{Name: signer.Name, Title: signer.Title}
		if r.isSigned() && r.publication == nil {
			line.Signature = f.picture("signature", signer.Signature)
		}
		lines = append(lines, line)
	}
	return lines, f.problems.Err()
}

func (f *firmReader) chosenSigners(firm plan.Firm) (chosen []plan.Signer) {
	if firm.SignedBy == nil && firm.SignedByAt.File == "" { // an empty list is no reason to print every signature
		return firm.Signers
	}
	var names []string
	for _, signer := range firm.Signers {
		names = append(names, signer.Name)
	}
	for _, name := range firm.SignedBy {
		switch i := slices.Index(names, name.Text); {
		case i < 0 && names == nil:
			f.problems.Add(name.At, "signed_by chooses among the firm's signers, and there are none", "Add each as a [[firm.signer]].")
		case i < 0:
			f.problems.Add(name.At, fmt.Sprintf("%q is not one of the firm's signers", name.Text), `Choose from "`+strings.Join(names, `", "`)+`".`)
		case slices.Contains(chosen, firm.Signers[i]):
			f.problems.Add(name.At, fmt.Sprintf("%q is named twice", name.Text), "Remove one of them.")
		default:
			chosen = append(chosen, firm.Signers[i])
		}
	}
	return chosen
}

func (f *firmReader) colour(given plan.Text) *document.Colour {
	if given.Text == "" {
		return nil
	}
	var c document.Colour
	if _, err := fmt.Sscanf(given.Text, "#%02x%02x%02x", &c.R, &c.G, &c.B); err != nil || len(given.Text) != len("#000000") {
		f.problems.Add(given.At, fmt.Sprintf("%q is not a colour", given.Text), `Write red, green and blue in hexadecimal, such as "#1F4E79".`)
	}
	if c == (document.Colour{}) { // which a document takes for no colour at all
		c = document.Colour{R: 1, G: 1, B: 1}
	}
	return &c
}

// file is nil when none is named, or once its fault is recorded.
func (f *firmReader) file(what, kind string, file plan.File) []byte {
	if file.Path == "" {
		return nil
	}
	home := "the valuation folder"
	if diag.InFirm(file.At) {
		if home = "the firm's folder"; !diag.InFirm(diag.Position{File: file.Path}) {
			f.problems.Add(file.At, "the "+what+" is outside "+home, "Copy the file into that folder, and give its path from there.")
			return nil
		}
	}
	data, err := folder.ReadSmall(f.inputs, file.Path)
	if err != nil {
		f.problems.Add(file.At, "the "+what+" "+file.Path+" cannot be read", "Put a "+kind+" file of that name, under 8 MB, in "+home+".")
		return nil
	}
	return data
}

const pictureRemedy = "Save it again in one of those formats, about 1,000 pixels wide."

func (f *firmReader) picture(what string, file plan.File) []byte {
	data := f.file(what, "PNG or JPEG", file)
	if _, err := picture.Read(data); data != nil && err != nil {
		f.problems.Add(file.At, "the "+what+" "+file.Path+" is damaged, too large, or not a PNG or JPEG picture", pictureRemedy)
	}
	return data
}

func (f *firmReader) typeface(given *plan.Typeface) *document.Typeface {
	if given == nil {
		return nil
	}
	typeface := &document.Typeface{PDFOnly: given.PDFOnly}
	keys := [...]string{"regular", "bold", "italic", "bold_italic"}
	files := [...]plan.File{given.Regular, given.Bold, given.Italic, given.BoldItalic}
	for i, file := range files {
		if standIn := i / 3; file.Path == "" && i > 0 { // bold for bold italic, and otherwise regular
			typeface.Files[i] = typeface.Files[standIn]
			f.warnings.Add(given.At, fmt.Sprintf("the firm's font has no %s, so such text is printed as %s", keys[i], keys[standIn]),
				fmt.Sprintf("Give its file as %s. If there is none, name another style's file there.", keys[i]))
			continue
		}
		if typeface.Files[i] = f.file("font", "TrueType", file); typeface.Files[i] == nil {
			continue
		}
		font, err := pdf.CheckFont(typeface.Files[i])
		isRepeat := slices.ContainsFunc(files[:i], func(other plan.File) bool { return other.Path == file.Path })
		switch {
		case isRepeat:
		case err != nil:
			f.problems.Add(file.At, fmt.Sprintf("the font %s %v", file.Path, err), "Use a static TrueType (.ttf) file for each style, which its licence lets you embed.")
		case font.Italic != (i >= 2) || font.Bold && i%2 == 0: // a medium weight may well serve as bold
			f.warnings.Add(file.At, fmt.Sprintf("the font %s does not say that it is %s", file.Path, keys[i]), "Check that each style has the right file.")
		case font.UnevenDigits && i == 0:
			f.warnings.Add(file.At, "the digits of the font "+file.Path+" differ in width, so columns of numbers will be ragged", "Use a font, or a cut of this one, with tabular digits.")
		}
		typeface.Family = cmp.Or(typeface.Family, font.Family)
	}
	return typeface
}
