package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
)

// chooser runs the program that its last argument names. Linking is slow, so the page's programs share one executable.
const chooser = `package main

import "os"

var programs = map[string]func(){}

func main() { programs[os.Args[len(os.Args)-1]]() }
`

func TestTheProgramsInTheManual(t *testing.T) {
	t.Parallel()
	dir, page := tutorialFiles(t), manualPage(t, "api")
	_, err := pipeline.Next(t.Context(), filepath.Join(dir, "2026"), filepath.Join(dir, "2027"), pipeline.Options{})
	must(t, err)
	_, secondYear, _ := strings.Cut(manualPage(t, "tutorial"), "annuary next 2026 2027\n```")
	applyAll(t, dir, secondYear)

	executable := filepath.Join(dir, "programs.exe")
	build := []string{"go", "build", "-ldflags=-s -w", "-o", executable, filepath.Join(dir, "main.go")}
	save(t, filepath.Join(dir, "main.go"), chooser)
	blocks := blocksOf(page)
	if len(blocks) == 0 || len(blocks)%2 != 0 {
		t.Fatalf("the page has %d blocks, and each program needs its output", len(blocks))
	}
	for i := 0; i < len(blocks); i += 2 {
		file := filepath.Join(dir, fmt.Sprintf("program%d.go", i))
		save(t, file, strings.Replace(blocks[i].text, "func main() {", fmt.Sprintf(`func init() { programs["%d"] = main%[1]d }; func main%[1]d() {`, i), 1))
		build = append(build, file)
	}
	if out, status := runIn(t, ".", build...); status != 0 {
		t.Fatal(out)
	}
	for i := 0; i < len(blocks); i += 2 {
		command, want, _ := strings.Cut(blocks[i+1].text, "\n")
		if got, status := runIn(t, dir, executable, strings.TrimPrefix(command, "$ go run . "), fmt.Sprint(i)); got != want || status != 0 {
			t.Errorf("the page shows:\n%s\nbut the program exits with %d and prints:\n%s", want, status, got)
		}
	}

	// A year of either period has run.
	payment := func(years int) float64 { return math.Round(274122 / certain(years-1, 0) * math.Sqrt(1.065)) }
	if want := fmt.Sprintf("rises by %.0f\n", payment(10)-payment(15)); !strings.Contains(page, want) {
		t.Errorf("the page does not say that the contribution %s", want)
	}
}
