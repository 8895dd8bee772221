package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneCollector lets garbage reach 64 MB and two fifths of what is in use. By default it may equal what is
// in use, which makes a small plan collect dozens of times, and doubles the memory of a large one.
func tuneCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		allowGarbage(struct{}{})
	}
}

// allowGarbage runs again after each collection, since Go takes the allowance only as a percentage.
func allowGarbage(struct{}) {
	const fixed, percent, leastHeap = 64 << 20, 40, 4 << 20
	inUse := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(inUse)
	debug.SetGCPercent(percent + int(100*fixed/max(inUse[0].Value.Uint64(), leastHeap))) //nolint:gosec // at most 1,600
	runtime.AddCleanup(new(*byte), allowGarbage, struct{}{})
}
