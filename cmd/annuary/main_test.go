package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"annuary": main})
}

// TestCommands runs each script of testdata/script against the real program.
func TestCommands(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  filepath.Join("testdata", "script"),
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "edit": edit, "city": city},
	})
}

// status N COMMAND... runs a command and requires that exit status.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		var exit *exec.ExitError
		if !errors.As(err, &exit) {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// city DIR writes the small plan that is kept for tests.
func city(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.CopyFS(ts.MkAbs(args[0]), os.DirFS("../../pipeline/testdata/city")))
}

// edit FILE PATTERN REPLACEMENT changes the first match of a regular expression.
func edit(ts *testscript.TestScript, _ bool, args []string) {
	text, pattern := ts.ReadFile(args[0]), regexp.MustCompile("(?m)"+args[1])
	match := pattern.FindStringSubmatchIndex(text)
	if match == nil {
		ts.Fatalf("%s has no %s", args[0], args[1])
	}
	edited := string(pattern.ExpandString([]byte(text[:match[0]]), strings.ReplaceAll(args[2], `\n`, "\n"), text, match)) + text[match[1]:]
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(edited), 0o666))
}

var shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")

// TestWalkThroughs runs the commands that the manual shows, each page in an empty folder. A diff may
// find a difference; anything else must succeed.
func TestWalkThroughs(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the walk-throughs need bash")
	}
	const prelude = `set -e
annuary() { command annuary "$@" || { [ $? = 1 ] && [ "$1" = diff ]; }; }
`
	for _, page := range []string{"year", "review", "audit", "cost", "study"} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(filepath.Join("..", "..", "docs", page+".md"))
			script := prelude
			for _, block := range shellBlock.FindAllSubmatch(text, -1) {
				script += string(block[1])
			}
			if err != nil || script == prelude {
				t.Fatalf("the page has no commands (%v)", err)
			}
			cmd := exec.CommandContext(t.Context(), "bash", "-xc", script)
			cmd.Dir = t.TempDir()
			out, err := cmd.CombinedOutput()
			if err != nil {
				t.Errorf("%v\n%s", err, out)
			}
			// The year's walk-through stands for a clean delivery.
			if doubt := regexp.MustCompile(`warning:|[1-9]\d* findings?`).Find(out); page == "year" && doubt != nil {
				t.Errorf("it prints %q:\n%s", doubt, out)
			}
		})
	}
}
