package terms

import (
	"regexp"
	"slices"
)

// sense is a use of a common word that is not the term: "members of the Board", or "pay" as a verb.
type sense struct{ word, before, after *regexp.Regexp }

func senseOf(before, word, after string) sense {
	return sense{
		word:   regexp.MustCompile(`(?i)^(?:` + word + `)$`),
		before: regexp.MustCompile(`(?i)(?:` + before + `)$`),
		after:  regexp.MustCompile(`^(?:` + after + `)`),
	}
}

const beforeAVerb = `\b(?:who|will|would|shall|should|may|must|can|cannot|not|never|they|we|it|others|employers|members) `

var otherSenses = []sense{
	senseOf(``, `members?`, ` of the (?:[Bb]oard|[Cc]ommittee|[Cc]ouncil|American Academy|Society|Conference)\b`),
	senseOf(`\b(?:board|committee|council|family) `, `members?`, ``),
	senseOf(beforeAVerb, `pay|fund|return|report|costs?|value|gain|benefit`, ``),
	senseOf(`\b(?:is|are|yet|left|year|years|anyone|nothing|take|taken|enough|expected|assumed) to `, `pay|fund|return`, ``),
	senseOf(`\b(?:assets|together|employer) `, `pay`, ` (?:[$\d]|expenses|for\b)`),
	senseOf(``, `pay`, ` (?:it |them )?(?:off|down)\b`),
	senseOf(``, `pays`, ``),
	senseOf(`(?:^|\n|\b(?:members?|those|pensions?|benefits?|retirees?|not|now|already) )in `, `pay`, ``),
	senseOf(`\bemployer `, `gains|reports`, `,| its\b`),
	senseOf(`\bconflicts? of `, `interest`, ``),
	senseOf(`\b(?:long|short)-`, `term`, ``),
	senseOf(``, `statements?`, ` \d\d\b`),
}

// longestContext is how much of the text on either side of a word shows its sense.
const longestContext = 30

func inAnotherSense(text string, m match) bool {
	before, after := text[max(0, m.from-longestContext):m.from], text[m.to:min(len(text), m.to+longestContext)]
	return slices.ContainsFunc(otherSenses, func(s sense) bool {
		return s.word.MatchString(text[m.from:m.to]) && s.before.MatchString(before) && s.after.MatchString(after)
	})
}
