package ledger

import (
	"cmp"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
)

// KeyInWords makes a label of the last part of an id.
func KeyInWords(id string) string {
	return cmp.Or(english.Label(id[strings.LastIndexByte(id, '.')+1:]), id)
}

// ValuedOn is why no rule can replace a figure that records what the engine was given.
const ValuedOn = "the members have already been valued on it"
