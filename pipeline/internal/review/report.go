package review

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
)

func tally(findings []census.Finding) []census.Tally {
	var tallies []census.Tally
	for i := range findings {
		f := &findings[i]
		at := slices.IndexFunc(tallies, func(t census.Tally) bool { return t.Rule == f.Rule })
		if at < 0 {
			r := &catalogue[idOf(f.Rule)]
			at, tallies = len(tallies), append(tallies, census.Tally{Rule: r.name, Title: r.title, Remedy: r.remedy})
		}
		t := &tallies[at]
		t.Severity = max(t.Severity, f.Severity)
		t.Cases++
	}
	slices.SortFunc(tallies, func(a, b census.Tally) int {
		return cmp.Or(cmp.Compare(b.Severity, a.Severity), cmp.Compare(idOf(a.Rule), idOf(b.Rule)))
	})
	return tallies
}

// casesShown is how many cases of each rule reach the terminal.
const casesShown = 3

// gravest returns the first few of a rule's gravest cases, and how many there are.
func gravest(findings []census.Finding, t census.Tally) (first []census.Finding, count int) {
	for i := range findings {
		if f := &findings[i]; f.Severity == t.Severity && f.Rule == t.Rule {
			if count++; count <= casesShown {
				first = append(first, *f)
			}
		}
	}
	return first, count
}

func describe(f census.Finding) string {
	if f.Member == "" {
		return table.Printable(f.Detail)
	}
	return table.Printable("member " + f.Member + ": " + f.Detail)
}

// listErrors words the findings that stop the valuation, with each rule's remedy once.
func listErrors(r census.Review, problems *diag.List) {
	for _, t := range r.Tallies {
		if t.Severity != census.Error {
			continue
		}
		first, count := gravest(r.Findings, t)
		for i, f := range first {
			remedy := ""
			if i == len(first)-1 {
				remedy = errorRemedy(t, count-len(first))
			}
			problems.Add(f.At, fmt.Sprintf("%s (%s)", describe(f), f.Rule), remedy)
		}
	}
}

// withEveryRemedy repeats a rule's remedy on each of its cases, for a program that shows them apart.
func withEveryRemedy(problems diag.List) diag.List {
	problems = slices.Clone(problems)
	for i := len(problems) - 2; i >= 0; i-- {
		if problems[i].Remedy == "" {
			problems[i].Remedy = problems[i+1].Remedy
		}
	}
	return problems
}

func errorRemedy(t census.Tally, more int) string {
	remedy := t.Remedy
	// A second row may be a second benefit, which must not be left out.
	if id := idOf(t.Rule); slices.Contains(catalogue[id].allowed, census.Exclude) && id != duplicateID {
		remedy += fmt.Sprintf("\n    To leave such rows out, set severity = \"exclude\" under [census.rule.%s].", t.Rule)
	}
	if more > 0 {
		remedy = fmt.Sprintf("And %d more, which annuary check --findings FILE lists.\n    %s", more, remedy)
	}
	return remedy
}

// WriteFindings writes every finding as CSV, with a byte-order mark so that Excel reads it as UTF-8.
func WriteFindings(w io.Writer, r census.Review) error {
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	out := table.NewWriter(w)
	out.Write("file", "line", "id", "rule", "severity", "action", "detail")
	for _, f := range r.Findings {
		line := ""
		if f.At.Line > 0 {
			line = strconv.Itoa(f.At.Line)
		}
		out.Write(f.At.File, line, f.Member, string(f.Rule), f.Severity.String(), f.Action.String(), f.Detail)
	}
	return out.Flush()
}

// Summary is the review for a terminal: the account of rows, then a count and a few cases for each
// rule. Rules with errors are left to Review.Err.
func Summary(r census.Review) string {
	var text strings.Builder
	rows := r.Rows
	fmt.Fprintf(&text, "Data review: %s rows read, %s valued (%s with defaults), %s excluded, %s left during the year; %s.\n",
		diag.Count(rows.Read), diag.Count(rows.AsGiven+rows.Defaulted), diag.Count(rows.Defaulted), diag.Count(rows.Excluded), diag.Count(rows.Left),
		diag.Counted(len(r.Findings), "finding"))
	for _, t := range r.Tallies {
		if t.Severity == census.Error {
			continue
		}
		fmt.Fprintf(&text, "  %s: %s (%s), %s\n", t.Severity, t.Title, t.Rule, diag.Counted(t.Cases, "case"))
		first, _ := gravest(r.Findings, t)
		for _, f := range first {
			fmt.Fprintf(&text, "    %s: %s\n", table.Printable(f.At.String()), describe(f))
		}
		// A finding about a whole column usually has a setting that settles it, and a vanished member needs a row.
		id := idOf(t.Rule)
		if first[0].Member == "" || id == vanished || (id == serviceTooLong && t.Cases*2 > rows.Read) || (slices.Contains([]ruleID{hourlyPay, partYearPay, lowPay, lowBenefit}, id) && first[0].Action == census.NoAction) {
			fmt.Fprintf(&text, "    %s\n", t.Remedy)
		}
	}
	return text.String()
}
