package output

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// contents lists every file under dir but the manifest, as name=content.
func contents(t *testing.T, dir string) string {
	t.Helper()
	var found []string
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && entry.Name() != manifest {
			var content []byte
			content, err = os.ReadFile(filepath.Join(dir, name))
			found = append(found, name+"="+string(content))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(found, " ")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var (
	first  = []File{{"workbook.xlsx", []byte("1")}, {"exhibits/old.txt", []byte("1")}}
	second = []File{{"workbook.xlsx", []byte("2")}, {"exhibits/new.txt", []byte("2")}}
)

const afterFirst = "out/exhibits/old.txt=1 out/workbook.xlsx=1"

// built gives a parent folder whose out holds the first build, and a user's own file if asked.
func built(t *testing.T, usersFile string) (parent, out string) {
	t.Helper()
	parent = t.TempDir()
	out = filepath.Join(parent, "out")
	must(t, Publish(t.Context(), out, first))
	if usersFile != "" {
		must(t, os.WriteFile(filepath.Join(out, usersFile), []byte("mine"), 0o666))
	}
	return parent, out
}

func TestPublishReplacesItsOwnFilesAndNoOthers(t *testing.T) {
	for usersFile, want := range map[string]string{
		"":                   "out/exhibits/new.txt=2 out/workbook.xlsx=2",
		"exhibits/notes.txt": "out/exhibits/new.txt=2 out/exhibits/notes.txt=mine out/workbook.xlsx=2",
	} {
		parent, out := built(t, usersFile)
		must(t, Publish(t.Context(), out, second))
		if got := contents(t, parent); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAFailedWriteLeavesTheLastOutput(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	// The last file cannot be written, as on a disk that fills.
	unwritable := []File{second[0], second[1], {strings.Repeat("x", 5000), nil}}
	for _, usersFile := range []string{"", "zz.txt"} {
		parent, out := built(t, usersFile)
		if Publish(t.Context(), out, unwritable) == nil || Publish(cancelled, out, second) == nil {
			t.Error("the write did not fail")
		}
		if got := strings.TrimSuffix(contents(t, parent), " out/zz.txt=mine"); got != afterFirst {
			t.Errorf("left %s", got)
		}
	}
}

func TestRefusalsChangeNothing(t *testing.T) {
	for usersFile, want := range map[string]string{"~$workbook.xlsx": "open in Excel", "exhibits/new.txt": "did not write this file"} {
		parent, out := built(t, usersFile)
		before := contents(t, parent)
		if err := Publish(t.Context(), out, second); !strings.Contains(fmt.Sprint(err), want) || contents(t, parent) != before {
			t.Errorf("beside %s: %v, leaving %s", usersFile, err, contents(t, parent))
		}
	}
}

func TestWhatAKilledRunLeftIsClearedAway(t *testing.T) {
	parent, out := built(t, "")
	left := filepath.Join(parent, ".out.annuary-staging-2147483646")
	must(t, os.Mkdir(left, 0o777))
	must(t, os.WriteFile(filepath.Join(left, "workbook.xlsx"), []byte("half"), 0o666))
	must(t, Publish(t.Context(), out, first))
	if got := contents(t, parent); canExchange && got != afterFirst {
		t.Errorf("left %s", got)
	}
}

func TestCreateAndAddNeverOverwrite(t *testing.T) {
	empty := t.TempDir()
	must(t, Create(t.Context(), empty, first))
	_, addErr := Add(t.Context(), empty, second)
	if Create(t.Context(), empty, second) == nil || addErr == nil {
		t.Error("an existing file was accepted")
	}
	if got := contents(t, empty); got != "exhibits/old.txt=1 workbook.xlsx=1" {
		t.Errorf("left %s", got)
	}
}
