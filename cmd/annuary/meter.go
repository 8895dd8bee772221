package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	quietFor     = time.Second
	redrawEvery  = 100 * time.Millisecond
	meterColumns = 24
)

// meter shows the stage and progress of work that takes more than a second, on a terminal only.
type meter struct {
	mu    sync.Mutex
	out   io.Writer
	line  string
	drawn int // width of what is on the screen
	timer *time.Timer
}

func startMeter() *meter {
	m := &meter{}
	if term.IsTerminal(int(os.Stderr.Fd())) {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.out, m.timer = os.Stderr, time.AfterFunc(quietFor, m.draw)
	}
	return m
}

func (m *meter) show(stage string, done, total int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.line = stage + "..."
	if total > 0 {
		done = min(done, total)
		bar := strings.Repeat("#", meterColumns*done/total)
		m.line = fmt.Sprintf("%s [%-*s] %3d%%", stage, meterColumns, bar, 100*done/total)
	}
}

// draw pads with spaces, since not every Windows console takes escape codes.
func (m *meter) draw() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.out != nil {
		fmt.Fprintf(m.out, "\r%-*s", m.drawn, m.line)
		m.drawn = len(m.line)
		m.timer.Reset(redrawEvery)
	}
}

func (m *meter) stop() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.drawn > 0 {
		fmt.Fprintf(m.out, "\r%*s\r", m.drawn, "")
	}
	m.out, m.drawn = nil, 0
}
