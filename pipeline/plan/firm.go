package plan

// Firm is who signs the report, and how its reports look.
type Firm struct {
	// Folder is where the firm keeps what all of its clients share, from the valuation folder.
	Folder  Text     `toml:"folder"`
	Name    string   `toml:"name"`
	Address []string `toml:"address"`
	Logo    File     `toml:"logo"`
	// Letterhead is a picture that heads the letter, in place of the logo, name and address.
	Letterhead File `toml:"letterhead"`
	Accent     Text `toml:"accent"`
	// Trim is a second colour, for rules and stripes.
	Trim    Text      `toml:"trim"`
	Font    *Typeface `toml:"font"`
	Signers []Signer  `toml:"signer"`
	// SignedBy chooses among the signers, by name. Without it they all sign.
	SignedBy   []Text   `toml:"signed_by"`
	SignedByAt Position `at:"signed_by"`
	// Fictional marks an example's firm, so that a final report on a real census warns of it.
	Fictional bool `toml:"fictional"`
}

// Signer is an actuary who signs the report.
type Signer struct {
	Name  string `toml:"name"`
	Title string `toml:"title"`
	// Signature is a picture, which only a final report has.
	Signature File `toml:"signature"`
}

// Typeface is the TrueType file of each style.
type Typeface struct {
	At         Position
	Regular    File `toml:"regular,required"`
	Bold       File `toml:"bold"`
	Italic     File `toml:"italic"`
	BoldItalic File `toml:"bold_italic"`
	// PDFOnly keeps the files out of the web page, which a font's licence may require.
	PDFOnly bool `toml:"pdf_only"`
}
