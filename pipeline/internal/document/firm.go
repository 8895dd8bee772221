package document

import "slices"

// Firm is who signs the report. Its pictures are PNG or JPEG, and may be empty.
type Firm struct {
	Name       string
	Address    []string
	Logo       []byte
	Letterhead []byte
	Accent     Colour
	Trim       *Colour   // of rules and stripes; nil for a tint of the accent
	Typeface   *Typeface // nil for the built-in one
}

// HasLetterhead reports whether there is more to head a letter with than the cover has shown.
func (f Firm) HasLetterhead() bool { return len(f.Letterhead) > 0 || len(f.Address) > 0 }

// Typeface is a family of TrueType fonts.
type Typeface struct {
	Family string
	// Files are the regular, bold, italic and bold italic. One file may serve for several.
	Files   [4][]byte
	PDFOnly bool // a web page names the family, and does not hold the files
}

// Signatures is a line to sign on for each signer, with the caption below it.
type Signatures struct{ Signers []Signer }

// Signer is the caption of a signature line, and any picture of the signature.
type Signer struct {
	Name, Title string
	Signature   []byte
}

// SignatureOf is a signer's picture, which a draft never has.
func (d *Document) SignatureOf(s Signer) []byte {
	if d.Draft {
		return nil
	}
	return s.Signature
}

// IsLetter reports whether the section is signed front matter, which goes on the firm's letterhead.
func (s *Section) IsLetter() bool { return s.Front && s.IsSigned() }

// IsSigned reports whether the section has a place to sign.
func (s *Section) IsSigned() bool {
	return slices.ContainsFunc(s.Blocks, func(block Block) bool {
		_, signed := block.(*Signatures)
		return signed
	})
}
