package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// block is a fenced block of the manual, with the prose since the block before it.
type block struct{ prose, kind, text string }

var (
	fenced    = regexp.MustCompile("(?s)(.*?)```([a-z]+)\n(.*?)```")
	namedFile = regexp.MustCompile("`(20\\d\\d/[^`]+)`")
	dollars   = regexp.MustCompile(`\$\d[\d,]*\d`)
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func manualPage(t *testing.T, name string) string {
	t.Helper()
	page, err := os.ReadFile(filepath.Join("..", "..", "docs", name+".md"))
	must(t, err)
	return strings.ReplaceAll(string(page), "\r\n", "\n")
}

func blocksOf(page string) (blocks []block) {
	for _, match := range fenced.FindAllStringSubmatch(page, -1) {
		blocks = append(blocks, block{match[1], match[2], match[3]})
	}
	return blocks
}

func save(t *testing.T, path, text string) {
	t.Helper()
	must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)))
}

// apply saves, extends or corrects the file that the block's prose names last, as the reader is told to.
func (b block) apply(t *testing.T, dir string) {
	t.Helper()
	names := namedFile.FindAllStringSubmatch(b.prose, -1)
	if names == nil {
		t.Fatalf("the page names no file for:\n%s", b.text)
	}
	path, text := filepath.Join(dir, names[len(names)-1][1]), b.text
	switch old, _ := os.ReadFile(path); {
	case b.kind == "diff":
		sides := map[byte]string{}
		for line := range strings.Lines(b.text) {
			sides[line[0]] += line[1:]
		}
		if text = strings.Replace(string(old), sides['-'], sides['+'], 1); text == string(old) {
			t.Fatalf("%s lacks:\n%s", path, sides['-'])
		}
	case strings.Contains(b.prose, "to the end of"):
		text = string(old) + "\n" + text
	}
	save(t, path, text)
}

// runIn gives what a command prints, and its exit status.
func runIn(t *testing.T, dir string, words ...string) (string, int) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return string(out), cmd.ProcessState.ExitCode()
}

// tutorialFiles writes the tutorial's first valuation, as it is signed, into a new folder.
func tutorialFiles(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	firstYear, _, _ := strings.Cut(manualPage(t, "tutorial"), "annuary next")
	applyAll(t, dir, firstYear)
	return dir
}

func applyAll(t *testing.T, dir, page string) {
	t.Helper()
	for _, b := range blocksOf(page) {
		if b.kind != "sh" && b.kind != "text" {
			b.apply(t, dir)
		}
	}
}

func singleSpaced(text string) string { return strings.Join(strings.Fields(text), " ") }

// wantQuoted requires each passage between the gaps of a quotation, in order.
func wantQuoted(t *testing.T, printed, quoted string) {
	t.Helper()
	rest := singleSpaced(printed) + " "
	for passage := range strings.SplitSeq(quoted, "…\n") {
		var found bool
		if _, rest, found = strings.Cut(rest, singleSpaced(passage)+" "); !found {
			t.Fatalf("the page quotes:\n%s\nbut the program prints:\n%s", passage, printed)
		}
	}
}

func TestTheTutorial(t *testing.T) {
	t.Parallel()
	dir, page := t.TempDir(), manualPage(t, "tutorial")
	var printed, everything string
	var statuses []int
	for _, b := range blocksOf(page) {
		switch b.kind {
		case "sh":
			var status int
			printed, status = runIn(t, dir, strings.Fields(b.text)...)
			everything, statuses = everything+printed, append(statuses, status)
			if status == 0 && strings.Contains(printed, "warning:") {
				t.Errorf("%swarns:\n%s", b.text, printed)
			}
		case "text":
			wantQuoted(t, printed, b.text)
		default:
			b.apply(t, dir)
			everything += b.text
		}
	}
	// The census stops two runs and the statement fails a check. Each comparison finds a difference.
	if want := []int{2, 2, 0, 1, 0, 0, 0, 0, 0, 0, 1, 1}; !slices.Equal(statuses, want) {
		t.Errorf("the exit statuses are %v, want %v", statuses, want)
	}
	wantQuoted(t, printed, "Continuity holds:")
	plain := strings.NewReplacer(",", "", "$", "").Replace
	for _, amount := range dollars.FindAllString(page, -1) {
		if !strings.Contains(plain(everything), plain(amount)) {
			t.Errorf("the page says %s, which is in no file and no output", amount)
		}
	}

	// What the page invites its reader to confirm, worked without the program.
	for what, want := range map[string]string{
		"the amortization payment": fmt.Sprintf("= %.0f.", 274122/certain(14, 0)*math.Sqrt(1.065)),
		"the annuity factor":       fmt.Sprintf(" %.6f ", monthlyAnnuityAt80()),
		"member 052's liability":   fmt.Sprintf(" %.2f\n", 12*1800*monthlyAnnuityAt80()),
	} {
		if !strings.Contains(plain(page), want) {
			t.Errorf("%s works out as %q, which the page does not say", what, want)
		}
	}
}

// certain is the value at 6.5% of yearly payments in advance that start at 1 and grow.
func certain(years int, growth float64) (value float64) {
	for k := range years {
		value += math.Pow((1+growth)/1.065, float64(k))
	}
	return value
}

// monthlyAnnuityAt80 is on the tutorial's male rates, which are geometric between the ages given.
func monthlyAnnuityAt80() float64 {
	value, alive := -11.0/24, 1.0
	for age := 80.0; age <= 120; age++ {
		value += alive / math.Pow(1.065, age-80)
		rate := 0.015 * math.Pow(0.14/0.015, (age-70)/20)
		if age > 90 {
			rate = min(0.5, 0.14*math.Pow(0.5/0.14, (age-90)/20))
		}
		alive *= 1 - rate
	}
	return value
}
