// Command roll gives an example its past. It values each year of the example's synthetic members in
// turn, starts the next with pipeline.Next, and writes the last year's statement, history/ and prior/.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
)

func main() {
	storyFile := flag.String("story", "", "the file of markets and changes")
	example := flag.String("example", "", "the example's folder, which is rewritten")
	work := flag.String("keep", "", "a new folder in which to keep each year's valuation")
	flag.Parse()
	if err := rewrite(context.Background(), *storyFile, *example, *work); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func rewrite(ctx context.Context, storyFile, example, work string) (err error) {
	if work == "" {
		if work, err = os.MkdirTemp("", "annuary-roll"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(work)) }()
	}
	r, err := newRoll(storyFile, example, work, os.Stdout)
	if err != nil {
		return err
	}
	files, err := r.run(ctx)
	if err != nil {
		return err
	}
	return replace(example, files, folder.HistoryDir, folder.PriorDir)
}

// replace empties some folders of dir, and then writes the files into it.
func replace(dir string, files []output.File, emptied ...string) error {
	for _, name := range emptied {
		if err := os.RemoveAll(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	for _, file := range files {
		name := filepath.Join(dir, file.Name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, file.Content, 0o666)); err != nil {
			return err
		}
	}
	return nil
}
