//go:build unix

package main

import (
	"context"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/annuary/annuary/pipeline"
)

// timeStage prints how long one stage takes. The product's stages are timed in a real check, from
// its reports of progress.
func timeStage(ctx context.Context) error {
	dir, start := flag.Arg(0), time.Now()
	if *stage == "age" {
		return addCensuses(dir, studyCensuses)
	}
	if *stage == "csv" {
		files, err := filepath.Glob(filepath.Join(dir, "census", "*.csv"))
		for _, name := range files {
			err = errors.Join(err, csvPass(name))
		}
		fmt.Print(time.Since(start))
		return err
	}
	span := map[string][2]string{"read": {"reading", "valuing members"}, "value": {"valuing members", "calculating"}}[*stage]
	reached := map[string]time.Time{}
	_, err := pipeline.Check(ctx, dir, pipeline.Options{Liabilities: pipeline.Engine, Progress: func(stage string, _, _ int) {
		if reached[stage].IsZero() {
			reached[stage] = time.Now()
		}
		if stage == span[1] {
			fmt.Print(reached[stage].Sub(reached[span[0]]))
			os.Exit(0) // so that the peak memory is this stage's
		}
	}})
	return errors.Join(err, fmt.Errorf("the stage %q was not reached", *stage))
}

func csvPass(name string) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	rows := csv.NewReader(file)
	rows.ReuseRecord = true // the quickest such pass, and so the strictest baseline
	for err == nil {
		_, err = rows.Read()
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
