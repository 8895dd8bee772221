package sections

import (
	_ "embed"
	"strings"
	"sync"

	"github.com/annuary/annuary/pipeline/figure"
)

//go:embed ids.txt
var idsText string

// foreseenIDs is every figure, word and list that some plan could have.
var foreseenIDs = sync.OnceValue(func() []figure.ID {
	var ids []figure.ID
	for line := range strings.Lines(idsText) {
		line, _, _ = strings.Cut(line, "#")
		stem, endings, shared := strings.Cut(line, ":")
		if !shared {
			stem, endings = "", line
		} else {
			stem += "."
		}
		for ending := range strings.FieldsSeq(endings) {
			ids = append(ids, figure.ID(stem+ending))
		}
	}
	return ids
})
