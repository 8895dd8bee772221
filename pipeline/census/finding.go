package census

// Review is the census after review.
type Review struct{ Current, Prior *Census }
