//go:build unix

package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"syscall"
	"time"
)

// trial is one thing to measure. Each run is a new process, so nothing is cached between runs.
type trial struct {
	name      string
	command   []string
	cores     int  // 0 for all
	ownClock  bool // it prints the time of its stage
	rounds    int  // 0 for all
	seconds   []float64
	megabytes []float64
}

func (t *trial) run(ctx context.Context) error {
	cmd := exec.CommandContext(ctx, t.command[0], t.command[1:]...)
	var messages bytes.Buffer
	if cmd.Stderr = &messages; t.cores > 0 {
		cmd.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(t.cores))
	}
	start := time.Now()
	out, err := cmd.Output()
	elapsed := time.Since(start)
	if err == nil && t.ownClock {
		elapsed, err = time.ParseDuration(string(out))
	}
	if err != nil {
		return fmt.Errorf("%s: %w\n%s", t.command, err, &messages)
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
