package workbook

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

var (
	// Every exhibit is of the same date, and its sheet states its scale.
	dateOrScale = regexp.MustCompile(`(,? (hired|joined|retired))?(,| on| at| as of| since| from| up to| to| for the (\w+ )?years? ended) [A-Z][a-z]+ \d+, \d{4}| (for|in|of) fiscal \d{4}|, in (thousands|millions)`)
	article     = regexp.MustCompile(`^(The|An?) | (the|an?) `)
	// A phrase can end before any of these.
	joint = regexp.MustCompile(`[,:;] \D| (\w+ed by|up to|above|after|against|and|as|at|before|between|by|compared|during|for|from|if|in|into|not|of|on|once|or|since|that|through|to|under|until|when|while|with|without) `)
	// These say nothing without the words after them.
	vague = regexp.MustCompile(`^(Chance|Changes?|Effect|Figures|Results|Years)$| hired$`)
	// What follows one of these is a subject by itself.
	opening = regexp.MustCompile(`^(Changes? in|Effect of|Results on) `)
	// A clause has a verb, and no part of it is a name.
	clause = regexp.MustCompile(`^(How|What|When|Where|Why) `)
	// An ending such as ": women" or ", Tier II" tells an exhibit from its neighbours.
	qualified = regexp.MustCompile(`^(.+)(?:: (.+)|, ([A-Z][^,]*))$`)

	// These are the profession's own short forms, and paraphrases of titles that have no place to cut.
	abbreviations = strings.NewReplacer(
		"Schedule of changes in net pension liability and related ratios", "Changes in NPL", "Schedule of employer contributions and investment returns", "Contributions & returns",
		"proportionate shares of net pension liability", "NPL", "proportionate shares of pension expense and deferrals", "expense",
		"Changes in proportion and differences between employer contributions and proportionate share of contributions", "Changes in proportion",
		"unfunded actuarial accrued liability", "UAAL", "Unfunded actuarial accrued liability", "UAAL", "actuarial accrued", "accrued",
		"Schedule of ", "", "Development of ", "", "Estimated ", "", "Actuarial accrued", "Accrued", "Actuarially determined", "Determined", "actuarially determined ", "",
		"Actuarial value of assets", "Actuarial value", "Reconciliation of market value", "Change in market value", "Present value of", "PV of",
		"Net pension liability", "NPL", "net pension liability", "NPL", "unfunded liability", "UAL", "Low-default-risk obligation measure", "LDROM",
		"Active members by", "Actives by", "Retirees, beneficiaries and deferred members", "Inactive members",
		"Retirees and beneficiaries added", "Retirees added", "Deferred outflows and inflows of resources", "Outflows & inflows",
		"Contributions determined and paid", "ADC & amount paid", "Contributions required and paid", "Contributions due & paid",
		"Change in contribution rate", "Contribution rate change", "Chance that fund has run out", "Chance of depletion",
		"Figures that plan's rules set", "Figures set by rules", "Years in which payment would pay off", "Years to pay off",
		"Results with assets at", "Results at", "Census's results above (below) imported ones", "Census vs imported",
		"How year's gain (loss) built up", "Build-up of gain (loss)", "How period's gain (loss) built up", "Build-up of gain (loss)",
		"Growth of amortization payments", "Growth of payments", "by year in which they arose", "by origin", " years of service", " years", " compared with ", " vs ",
		" as percentage of payroll", ", % of pay", " as share of payroll", ", % of pay", ", and ", " & ", " and ", " & ")
	initials = strings.NewReplacer("accrued liability", "AAL", "actuarial value of assets", "AVA", "actuarial value", "AVA", "market value", "MVA",
		"PV of accumulated benefits", "PVAB")
)

// shorterForms lists what a title could be called, the fullest first. It drops dates, then
// abbreviates, then drops the last phrases whole, and at last the words that qualify the noun.
func shorterForms(title string) []string {
	forms := []string{title}
	title = dateOrScale.ReplaceAllString(title, "")
	// In "Fire: Normal cost", the exhibit's label already tells the group.
	if _, subject, _ := strings.Cut(title, ": "); subject != "" && subject == english.Capital(subject) {
		forms, title = append(forms, title), subject
	}
	phrases := wholePhrases(title)
	if parts := qualified.FindStringSubmatch(title); parts != nil {
		forms = append(forms, title)
		for _, phrase := range wholePhrases(parts[1]) {
			forms = append(forms, spellings(phrase+", "+strings.Join(parts[2:], ""))...)
		}
	}
	for _, phrase := range phrases {
		forms = append(forms, spellings(phrase)...)
	}
	shortest := terse(phrases[len(phrases)-1])
	if subject := opening.ReplaceAllString(shortest, ""); subject != shortest {
		return append(forms, shorterForms(english.Capital(subject))...)
	}
	return append(forms, withoutAdjectives(shortest)...)
}

func terse(phrase string) string {
	return english.Capital(strings.TrimSpace(article.ReplaceAllString(phrase, " ")))
}

func spellings(phrase string) []string {
	short := english.Capital(abbreviations.Replace(terse(phrase)))
	return []string{phrase, terse(phrase), short, initials.Replace(short)}
}

// wholePhrases is a title, and then each of its beginnings that can stand alone, the longest first.
func wholePhrases(title string) []string {
	phrases, joints, end := []string{title}, joint.FindAllStringIndex(title, -1), len(title)
	for i, at := range slices.Backward(joints) {
		phrase, word, next := title[:at[0]], strings.TrimSpace(title[at[0]:at[1]]), title[at[1]:end]
		end = at[0]
		switch {
		case vague.MatchString(phrase), strings.HasPrefix(next, "which "):
		case word == "of" && i > 0: // "as a share of payroll"
		case word == "at" && strings.Contains(phrase, " with "): // "with assets at market value"
		case word == "and" && (i > 0 || !strings.Contains(phrase, " ") || !strings.Contains(next, " ")): // half of a pair
		default:
			phrases = append(phrases, phrase)
		}
	}
	return phrases
}

// withoutAdjectives shortens a noun phrase from its start, and keeps both halves of a pair.
func withoutAdjectives(phrase string) (forms []string) {
	first, second, paired := strings.Cut(phrase, " and ")
	if clause.MatchString(phrase) || joint.MatchString(first) || joint.MatchString(second) {
		return nil
	}
	words := strings.Fields(first)
	for i := 1; i < len(words); i++ {
		forms = append(forms, english.Capital(typography.Joined(" & ", strings.Join(words[i:], " "), second)))
	}
	if noun := second[strings.LastIndexByte(second, ' ')+1:]; paired && noun != second {
		if strings.HasSuffix(first, "s") { // "Members and annual payroll", but "Active and retired members"
			noun = first + " & " + noun
		}
		forms = append(forms, english.Capital(noun))
	}
	return forms
}
