//go:build unix

// Command bench measures a build against a bare CSV pass over the same census, side by side.
// docs/speed.md gives the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"text/tabwriter"
)

const (
	studyCensuses = 6
	largestRounds = 5
)

var (
	program = flag.String("program", "", "the annuary program")
	large   = flag.String("large", "", "the example with a large census")
	small   = flag.String("small", "", "the example with a small census")
	largest = flag.String("largest", "", "the example whose weighted census is written at its full size")
	rounds  = flag.Int("rounds", 11, "runs of each measurement")
	stage   = flag.String("stage", "", "run one stage on the folder given, and print its time")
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

// bench is the folder that holds the examples, and this program.
type bench struct{ root, self string }

func (b bench) in(name string) string { return filepath.Join(b.root, name) }

func (b bench) stage(name, stage, dir string, cores int) *trial {
	return &trial{name: name, command: []string{b.self, "-stage", stage, b.in(dir)}, cores: cores, ownClock: true}
}

func (b bench) engineBuild(name, dir, out string) *trial {
	return &trial{name: name, command: []string{*program, "build", b.in(dir), "--liabilities", "engine", "--out", b.in(out)}}
}

// prepare leaves all the work to other processes, since each later one would inherit this one's peak memory.
func (b bench) prepare(ctx context.Context) error {
	annuary := func(args ...string) error { return (&trial{command: append([]string{*program}, args...)}).run(ctx) }
	return errors.Join(
		annuary("init", b.in("small"), "--example", *small), annuary("init", b.in("large"), "--example", *large),
		annuary("init", b.in("largest"), "--example", *largest), os.RemoveAll(b.in("largest/census")),
		annuary("synth", b.in("largest/tables"), b.in("largest"), "--full-size"),
		os.CopyFS(b.in("study"), os.DirFS(b.in("large"))), (&trial{command: b.stage("", "age", "study", 0).command}).run(ctx),
	)
}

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
	b := bench{root, self}
	if err := b.prepare(ctx); err != nil {
		return err
	}
	var (
		baseline = b.stage("baseline: a bare CSV pass over "+*large, "csv", "large", 0)
		reading  = b.stage("read and review its censuses", "read", "large", 0)
		oneCore  = b.stage("value its members, one core", "value", "large", 1)
		twoCores = b.stage("value its members, two cores", "value", "large", 2)
		full     = b.engineBuild("build "+*large+", engine", "large", "out")
		little   = &trial{name: "build " + *small, command: []string{*program, "build", b.in("small")}}
		hugePass = b.stage("bare CSV pass over "+*largest+", full size", "csv", "largest", 0)
		huge     = b.engineBuild("build "+*largest+", full size, engine", "largest", "out-largest")
		sixPass  = b.stage("bare CSV pass over six censuses", "csv", "study", 0)
		study    = &trial{name: "study six censuses", command: []string{*program, "study", b.in("study")}}
		trials   = []*trial{baseline, reading, oneCore, twoCores, full, little, hugePass, huge, sixPass, study}
	)
	hugePass.rounds, huge.rounds = largestRounds, largestRounds
	if err := takeTurns(ctx, trials); err != nil {
		return err
	}
	alone := b.engineBuild("", "large", "out-one")
	alone.cores = 1
	if err := alone.run(ctx); err != nil {
		return err
	}
	rebuilds, err := b.watch(ctx)
	if err != nil {
		return err
	}

	t := table{tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)}
	fmt.Fprintf(t, "%d cores, %d rounds\tmedian\tpeak memory\n", runtime.NumCPU(), *rounds)
	for _, each := range trials {
		fmt.Fprintf(t, "%s\t%.3f s\t%.0f MB\n", each.name, each.time(), each.memory())
	}
	for _, each := range rebuilds {
		fmt.Fprintf(t, "rebuild after a change to %s\t%.3f s\t\n", each.change, each.elapsed.Seconds())
	}
	fmt.Fprintf(t, "\t\t\ntarget\tmeasured\t\n")
	t.atMost(*large+" over baseline", full.time()/baseline.time(), 8)
	t.atMost(*large+", megabytes", full.memory(), 350)
	t.atMost(*small+" over baseline", little.time()/baseline.time(), 2)
	t.atMost(*largest+" over its own pass", huge.time()/hugePass.time(), 7)
	t.atMost(*largest+", megabytes", huge.memory(), 1200)
	for _, each := range rebuilds {
		t.holds("a change to "+each.change+" leaves the members alone", !each.usedMembers)
		t.holds("and gives the bytes of a full build", each.same)
	}
	t.atMost("study over its own pass", study.time()/sixPass.time(), 6)
	t.atMost("read and review over baseline", reading.time()/baseline.time(), 3)
	speedup := oneCore.time() / twoCores.time()
	fmt.Fprintf(t, "two cores over one, at least 1.7\t%.2f\t%s\n", speedup, verdict[speedup >= 1.7])
	t.holds("identical bytes on one core", sameFiles(b.in("out"), b.in("out-one")))
	return t.Flush()
}

// takeTurns spreads any change in the machine's speed over all the trials.
func takeTurns(ctx context.Context, trials []*trial) error {
	for round := range *rounds {
		for _, t := range trials {
			if t.rounds > 0 && round >= t.rounds {
				continue
			}
			if err := t.run(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

type table struct{ *tabwriter.Writer }

var verdict = map[bool]string{true: "met", false: "MISSED"}

func (t table) atMost(what string, got, limit float64) {
	fmt.Fprintf(t, "%s, at most %g\t%.1f\t%s\n", what, limit, got, verdict[got <= limit])
}

func (t table) holds(what string, got bool) { fmt.Fprintf(t, "%s\t%t\t%s\n", what, got, verdict[got]) }
