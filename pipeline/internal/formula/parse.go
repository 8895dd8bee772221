package formula

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Limits, far above real use. They bound the recursion of everything that walks a tree.
const (
	deepest       = 64
	mostOperators = 2000
	mostDigits    = 30
)

// Parse reads a formula. Its error is a diag.Problem that the caller gives a position.
func Parse(text string) (*Node, error) {
	p := parser{text: Plain(text)}
	p.advance()
	n := p.expression(bindOr)
	if p.token != "" {
		p.fail(fmt.Sprintf("%q is not expected here", p.token), "Check for a missing operator, comma or bracket.")
	}
	if p.err != nil {
		return nil, p.err
	}
	return n, nil
}

// typographic undoes what a word processor does to signs, one character for one.
var typographic = strings.NewReplacer(
	"\u2212", "-", "\u2013", "-", "\u2014", "-", "\u2011", "-", "\u2010", "-", "\u00d7", "*", "\u00f7", "/",
	"\u201c", `"`, "\u201d", `"`, "\u2018", "'", "\u2019", "'", "\u00a0", " ", "\u202f", " ", "\u2009", " ",
)

// Plain gives text with the minus signs, quotes and spaces of a keyboard. What is already between
// straight quotes stays as it is, since it may be a code in the census.
func Plain(text string) string {
	if utf8.RuneCountInString(text) == len(text) {
		return text
	}
	var plain strings.Builder
	for {
		open := strings.IndexAny(text, `"'`)
		if open < 0 {
			return plain.String() + typographic.Replace(text)
		}
		end := open + 2 + strings.IndexByte(text[open+1:], text[open])
		plain.WriteString(typographic.Replace(text[:open]) + text[open:end])
		text = text[end:]
	}
}

type parser struct {
	text             string
	start, end       int    // of token
	token            string // empty at the end, and after an error
	depth, operators int
	err              error
}

func (p *parser) fail(cause, remedy string) *Node {
	if p.err == nil {
		column := utf8.RuneCountInString(p.text[:p.start]) + 1
		p.err = diag.Problem{Cause: fmt.Sprintf("formula, character %d: %s", column, cause), Remedy: remedy}
	}
	p.token, p.end = "", len(p.text)
	return &Node{}
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' }
func isWord(c byte) bool   { return isDigit(c) || isLetter(c) || c == '.' }

func (p *parser) advance() {
	rest := strings.TrimLeft(p.text[p.end:], " \t\r\n")
	p.start = len(p.text) - len(rest)
	size := 0
	switch {
	case rest == "":
	case isWord(rest[0]):
		for size < len(rest) && isWord(rest[size]) {
			size++
		}
		if !isLetter(rest[0]) && strings.HasPrefix(rest[size:], "%") {
			size++
		}
	case rest[0] == '"' || rest[0] == '\'':
		size = strings.IndexByte(rest[1:], rest[0]) + 2
	case len(rest) > 1 && rest[1] == '=' && strings.IndexByte("<>=!", rest[0]) >= 0:
		size = 2
	default:
		_, size = utf8.DecodeRuneInString(rest)
	}
	p.token, p.end = rest[:size], p.start+size
}

func (p *parser) accept(token string) bool {
	if p.token != token {
		return false
	}
	p.advance()
	return true
}

func (p *parser) binaryOperator() (Op, bool) {
	for op := Add; op <= Or; op++ {
		if operators[op].symbol == p.token {
			return op, true
		}
	}
	if p.token == "=" {
		p.fail(`"=" is not an operator`, "Write == to compare.")
	}
	return 0, false
}

// expression reads operators that bind at least as tightly as least.
func (p *parser) expression(least int) *Node {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > deepest {
		return p.fail(fmt.Sprintf("it is nested more than %d deep", deepest), "Split it into named parts.")
	}
	left := p.operand()
	compared := false
	for {
		op, ok := p.binaryOperator()
		binding := operators[op].binding
		if !ok || binding < least {
			return left
		}
		if p.operators++; p.operators > mostOperators {
			return p.fail(fmt.Sprintf("it has more than %d operators", mostOperators), "Split it into named parts.")
		}
		if compared && binding == bindCompare {
			return p.fail("comparisons cannot be chained", "Write a < b and b < c.")
		}
		compared = binding == bindCompare
		p.advance()
		if op != Power {
			binding++
		}
		left = &Node{Op: op, Args: []*Node{left, p.expression(binding)}}
	}
}

func (p *parser) operand() *Node {
	token := p.token
	switch {
	case token == "":
		return p.fail("it ends too soon", "Complete the formula.")
	case p.accept("-"):
		return &Node{Op: Negate, Args: []*Node{p.expression(bindNegate)}}
	case p.accept("not"):
		return &Node{Op: Not, Args: []*Node{p.expression(bindNot)}}
	case p.accept("("):
		return p.closed(p.expression(bindOr))
	case token[0] == '"' || token[0] == '\'':
		if len(token) == 1 {
			return p.fail("a quotation is not closed", "Add the closing "+token+".")
		}
		p.advance()
		return &Node{Op: Quoted, Text: token[1 : len(token)-1]}
	case isLetter(token[0]) && token != "and" && token != "or":
		p.advance()
		if p.accept("(") {
			return p.call(token)
		}
		return &Node{Op: Name, Text: token}
	case isDigit(token[0]) || token[0] == '.':
		return p.number()
	}
	return p.fail(fmt.Sprintf("%q is not expected here", token), "Write a number, a name or a bracket.")
}

func (p *parser) call(name string) *Node {
	n := &Node{Op: Call, Text: name}
	for more := p.token != ")"; more; more = p.accept(",") {
		n.Args = append(n.Args, p.expression(bindOr))
	}
	return p.closed(n)
}

func (p *parser) closed(n *Node) *Node {
	if !p.accept(")") {
		return p.fail("a bracket is not closed", "Add the closing bracket, or the operator that is missing here.")
	}
	return n
}

var (
	groupedDigits = regexp.MustCompile(`^\d{1,3},\d{3}\b`)
	bareDate      = regexp.MustCompile(`^(\d{4}-\d\d?-\d\d?|\d\d?/\d\d?/\d{4})\b`)
)

func (p *parser) number() *Node {
	n := &Node{Op: Number, Text: p.token}
	// Both of these would parse, as two arguments and as a subtraction, and mean something else.
	after := p.text[p.end:]
	if strings.HasPrefix(after, ",") && groupedDigits.MatchString(p.text[p.start:]) {
		return p.fail("a comma after "+p.token+" would split the number in two", "Write the number without commas, or put a space after the comma between two numbers.")
	}
	if strings.HasPrefix(after, "-") || strings.HasPrefix(after, "/") {
		if written := bareDate.FindString(p.text[p.start:]); written != "" {
			return p.fail(written+" would be read as arithmetic", `Put a date in quotes, as year-month-day: "1996-01-01".`)
		}
	}
	digits, percent := strings.CutSuffix(p.token, "%")
	if len(digits) > mostDigits {
		return p.fail(fmt.Sprintf("a number has more than %d digits", mostDigits), "Shorten it.")
	}
	value, err := decimal.NewFromString(digits)
	if err != nil || strings.ContainsAny(digits, "eE") {
		return p.fail(fmt.Sprintf("%q is not a number", p.token), "Write digits with a decimal point, such as 1.5 or 7%.")
	}
	if n.Value = value; percent {
		n.Value = value.Shift(-2)
	}
	p.advance()
	return n
}
