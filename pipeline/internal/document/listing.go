package document

// Listing is whether the contents name an exhibit.
type Listing uint8

// The listings.
const (
	Unranked Listing = iota // named only in a document that has few exhibits, or no main ones
	Listed                  // a main exhibit
	Unlisted
)
