package main

import "testing"

func TestColourIsForATerminalWithoutNoColor(t *testing.T) {
	t.Setenv("TERM", "xterm")
	t.Setenv("WT_SESSION", "1")
	t.Setenv("NO_COLOR", "")
	if !wantsColour(true) || wantsColour(false) {
		t.Error("colour should follow whether the output is a terminal")
	}
	if t.Setenv("NO_COLOR", "1"); wantsColour(true) {
		t.Error("colour under NO_COLOR")
	}
}
