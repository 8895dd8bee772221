package main

import (
	"os"
	"runtime/debug"
)

// ballast is never touched, so it takes no memory. The collector counts it all the same.
var ballast []byte //nolint:unused // it has only to exist

// tuneCollector lets garbage reach 64 MB and two fifths of what is in use. By default it may equal what is
// in use, which makes a small plan collect dozens of times, and doubles the memory of a large one.
func tuneCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	ballast = make([]byte, 160<<20)
	debug.SetGCPercent(40)
}
