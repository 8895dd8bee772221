package wording

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
)

var (
	quotation    = regexp.MustCompile(`\{([^{}]*)\}`)
	typedNumbers = regexp.MustCompile(`\d+(?:,\d{3})*(?:\.\d+)?%?`)
)

// quote fills in the names that a folder's own sentence has in braces.
func (p *Plan) quote(sentence string) string {
	return quotation.ReplaceAllStringFunc(strings.TrimSuffix(sentence, "."), func(braced string) string {
		n := p.reduce(&node{Op: formula.Name, Text: strings.Trim(braced, "{}")})
		if p.kindOf(n) == Condition {
			return p.clause(n).String()
		}
		return p.phrase(n, Unknown).text
	})
}

// Check compares a folder's own wording with its formulas. A fault is a sentence that has parted from its
// formula, and a doubt is a label or a sentence that names nothing, or a number in a formula that seems to
// have lost its percent sign. The plans are a plan's cost groups, or the plan alone.
func Check(plans []*plan.Plan) (faults, doubts []plan.Problem) {
	var problems, warnings diag.List
	var names []string
	for _, each := range plans {
		names = slices.Concat(names, namesIn(&each.Settings), namesIn(&each.Prior))
		for i := range each.Bases {
			names = append(names, namesIn(&each.Bases[i].Settings)...)
		}
	}
	for _, each := range plans {
		doubtSigns(each, &warnings)
		p := Of(&each.Settings)
		for _, name := range slices.Sorted(maps.Keys(each.Labels)) {
			column, _, isCode := strings.Cut(name, ".")
			if !slices.Contains(names, column) && (!isCode || !slices.Contains([]string{"sex", "tier", "status", "type", "form", "employer"}, column)) {
				warnings.Add(each.Labels[name].At, "the label of "+name+" is not used, since no definition, account or census column has that name", diag.Suggest(column, names))
			}
		}
		for _, name := range slices.Sorted(maps.Keys(each.Wording)) {
			if f, defined := p.own(name); defined {
				p.checkSentence(name, f, &problems)
			} else if !slices.Contains(names, name) {
				warnings.Add(each.Wording[name].At, "the wording of "+name+" is not used, since no definition has that name", diag.Suggest(name, names))
			}
		}
	}
	return problems, warnings
}

func namesIn(s *plan.Settings) []string {
	names := slices.Concat(slices.Sorted(maps.Keys(s.Provisions.Define)), slices.Sorted(maps.Keys(s.Assumptions.Define)))
	for _, tier := range s.Provisions.Tiers {
		names = append(names, slices.Sorted(maps.Keys(tier.Define))...)
	}
	for _, account := range s.Provisions.Accounts {
		names = append(names, account.Name)
	}
	for _, column := range s.Data.Extra {
		names = append(names, column.Name)
	}
	return names
}

func (p *Plan) checkSentence(name string, f plan.Formula, problems *diag.List) {
	n, err := formula.Parse(f.Text)
	if err != nil {
		return
	}
	sentence := p.settings.Wording[name]
	refuse := func(fault, remedy string) {
		problems.Add(sentence.At, fmt.Sprintf("the wording of %s %s", name, fault), remedy+" Its formula is at "+f.At.String()+".")
	}
	var cited, numbers []string
	for _, match := range quotation.FindAllStringSubmatch(sentence.Text, -1) {
		if cited = append(cited, match[1]); !slices.Contains(n.Names(), match[1]) {
			refuse("quotes "+match[0]+", which its formula does not use", "Bring the sentence into line with the formula.")
		}
	}
	for _, used := range n.Names() {
		if builtInNouns[used] == "" && !slices.Contains(cited, used) && slices.Contains(namesIn(p.settings), used) || p.table(used) != nil && !slices.Contains(cited, used) {
			refuse("leaves out "+used+", which its formula uses", "Write {"+used+"} in the sentence.")
		}
	}
	typed := typedNumbers.FindAllString(strings.ReplaceAll(quotation.ReplaceAllString(sentence.Text, " "), ",", ""), -1)
	n.Walk(func(part *node) {
		switch {
		case part.Op == formula.Quoted && isDate(part.Text):
			numbers = append(numbers, typedNumbers.FindAllString(dateOrCode(part.Text), -1)...)
			if !strings.Contains(sentence.Text, dateOrCode(part.Text)) {
				refuse("leaves out the date "+dateOrCode(part.Text), "Write it in the sentence.")
			}
		case isNumber(part):
			if numbers = append(numbers, part.Text); !is(part, 0) && !is(part, 1) && !slices.Contains(typed, part.Text) {
				refuse("leaves out the number "+part.Text, "Write it in the sentence as the formula does.")
			}
		}
	})
	for _, number := range typed {
		if !slices.Contains(numbers, number) {
			refuse("has the number "+number+", which its formula does not", "Quote a constant by its name, in braces, so that the words follow its value.")
		}
	}
}
