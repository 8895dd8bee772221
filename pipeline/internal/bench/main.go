//go:build unix

// Command bench measures a build against a bare CSV pass over the same census, side by side.
// docs/speed.md gives the method.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"syscall"
	"text/tabwriter"
	"time"
)

const (
	largeScale    = 10
	studyCensuses = 6
)

var (
	program = flag.String("program", "", "the annuary program")
	large   = flag.String("large", "", "the example with a large census")
	small   = flag.String("small", "", "the example with a small census")
	rounds  = flag.Int("rounds", 5, "runs of each measurement")
	stage   = flag.String("stage", "", "time one stage on the folder given, and print its nanoseconds")
)

func main() {
	flag.Parse()
	run := compare
	if *stage != "" {
		run = timeStage
	}
	if err := run(context.Background()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// trial is one thing to measure. Each run is a new process, so nothing is cached between runs.
type trial struct {
	name      string
	command   []string
	cores     int  // 0 for all
	ownClock  bool // it prints the time of its stage
	seconds   []float64
	megabytes []float64
}

func (t *trial) run(ctx context.Context) error {
	cmd := exec.CommandContext(ctx, t.command[0], t.command[1:]...)
	if cmd.Stderr = os.Stderr; t.cores > 0 {
		cmd.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(t.cores))
	}
	start := time.Now()
	out, err := cmd.Output()
	elapsed := time.Since(start)
	if err == nil && t.ownClock {
		elapsed, err = time.ParseDuration(string(out))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", t.command, err)
	}
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	t.seconds, t.megabytes = append(t.seconds, elapsed.Seconds()), append(t.megabytes, peak/1e6)
	return nil
}

func (t *trial) time() float64   { return slices.Sorted(slices.Values(t.seconds))[len(t.seconds)/2] }
func (t *trial) memory() float64 { return slices.Max(t.megabytes) }

func compare(ctx context.Context) error {
	root, err := os.MkdirTemp("", "annuary-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(root) }()
	self, err := os.Executable()
	if err != nil {
		return err
	}
	in := func(name string) string { return filepath.Join(root, name) }
	annuary := func(args ...string) error { return (&trial{command: append([]string{*program}, args...)}).run(ctx) }
	if err := errors.Join(
		annuary("init", in("small"), "--example", *small), annuary("init", in("large"), "--example", *large),
		annuary("init", in("scaled"), "--example", *large), os.RemoveAll(in("scaled/census")),
		annuary("synth", in("scaled/tables"), in("scaled"), "--scale", strconv.Itoa(largeScale)), forgetReportedCounts(in("scaled")),
		annuary("init", in("study"), "--example", *large), addCensuses(in("study"), studyCensuses),
	); err != nil {
		return err
	}

	timed := func(name, stage string, cores int) *trial {
		return &trial{name: name, command: []string{self, "-stage", stage, in("large")}, cores: cores, ownClock: true}
	}
	engineBuild := func(dir, out string) []string {
		return []string{*program, "build", in(dir), "--liabilities", "engine", "--out", in(out)}
	}
	var (
		baseline = timed("bare CSV pass over both censuses", "csv", 0)
		reading  = timed("read and review both censuses", "read", 0)
		oneCore  = timed("value the members, one core", "value", 1)
		twoCores = timed("value the members, two cores", "value", 2)
		full     = &trial{name: "build " + *large + ", engine", command: engineBuild("large", "out")}
		little   = &trial{name: "build " + *small, command: []string{*program, "build", in("small")}}
		scaled   = &trial{name: fmt.Sprintf("build %d times the members", largeScale), command: engineBuild("scaled", "out-scaled")}
		sixPass  = &trial{name: "bare CSV pass over six censuses", command: []string{self, "-stage", "csv", in("study")}, ownClock: true}
		study    = &trial{name: "study six censuses", command: []string{*program, "study", in("study")}}
		trials   = []*trial{baseline, reading, oneCore, twoCores, full, little, scaled, sixPass, study}
	)
	// Taking turns spreads any change in the machine's speed over all of them.
	for range *rounds {
		for _, t := range trials {
			if err := t.run(ctx); err != nil {
				return err
			}
		}
	}
	if err := (&trial{command: engineBuild("large", "out-one"), cores: 1}).run(ctx); err != nil {
		return err
	}

	w := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)
	fmt.Fprintf(w, "%d cores, %d rounds\tmedian\tpeak memory\n", runtime.NumCPU(), *rounds)
	for _, t := range trials {
		fmt.Fprintf(w, "%s\t%.3f s\t%.0f MB\n", t.name, t.time(), t.memory())
	}
	verdict := map[bool]string{true: "met", false: "MISSED"}
	fmt.Fprintf(w, "\t\t\ntarget\tmeasured\t\n")
	atMost := func(what string, got, limit float64) {
		fmt.Fprintf(w, "%s, at most %g\t%.1f\t%s\n", what, limit, got, verdict[got <= limit])
	}
	atMost("full build over baseline", full.time()/baseline.time(), 15)
	atMost("full build's megabytes", full.memory(), 500)
	atMost("read and review over baseline", reading.time()/baseline.time(), 3)
	atMost("small build over baseline", little.time()/baseline.time(), 3)
	atMost("scaled time over full", scaled.time()/full.time(), 11)
	atMost("scaled memory over full", scaled.memory()/full.memory(), 10)
	atMost("study over its baseline", study.time()/sixPass.time(), 6)
	speedup, same := oneCore.time()/twoCores.time(), sameFiles(in("out"), in("out-one"))
	fmt.Fprintf(w, "two cores over one, at least 1.7\t%.2f\t%s\n", speedup, verdict[speedup >= 1.7])
	fmt.Fprintf(w, "identical bytes on one core\t%t\t%s\n", same, verdict[same])
	return w.Flush()
}

// forgetReportedCounts takes last year's reported membership out of the history, since a scaled
// census rightly fails to reconcile with it.
func forgetReportedCounts(dir string) error {
	counts := regexp.MustCompile(`(?m)^census\.reconciliation\..*\n`)
	tables, err := filepath.Glob(filepath.Join(dir, "history", "*.csv"))
	for _, name := range tables {
		text, readErr := os.ReadFile(name)
		err = errors.Join(err, readErr, os.WriteFile(name, counts.ReplaceAll(text, nil), 0o666))
	}
	return err
}

func sameFiles(a, b string) bool {
	return !slices.ContainsFunc([]string{"report.pdf", "workbook.xlsx", "figures.json", "findings.csv"}, func(name string) bool {
		first, errA := os.ReadFile(filepath.Join(a, name))
		second, errB := os.ReadFile(filepath.Join(b, name))
		return errA != nil || errB != nil || !bytes.Equal(first, second)
	})
}
