package diff

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// renamingsOf is a report's [terms].
func renamingsOf(r *figurefile.Report) map[string]string {
	table := map[string]string{}
	for _, s := range r.SettingsIn("") {
		if term, ok := strings.CutPrefix(s.Key, "terms."); ok {
			table[term] = s.Value
		}
	}
	return table
}

func (c *Comparison) sameButForTerms(old, new []sentence) bool {
	return slices.EqualFunc(old, new, func(a, b sentence) bool {
		return !strings.EqualFold(a.masked, b.masked) && c.inCommonTerms(a.masked) == c.inCommonTerms(b.masked)
	})
}

// foldRenamed counts the passages that only rename a term, which would bury the others, and returns those others.
func (l layout) foldRenamed() ([]document.Block, []wordingChange) {
	rest := slices.DeleteFunc(slices.Clone(l.wording), func(w wordingChange) bool { return w.termOnly })
	renamed := len(l.wording) - len(rest)
	if !l.brief || renamed <= mostPassages {
		return nil, l.wording
	}
	return []document.Block{paragraph("Not listed: %s that only call a term by another name. For all of them: --all", diag.Counted(renamed, "passage"))}, rest
}
