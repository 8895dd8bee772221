package main

import (
	"fmt"
	"os"
	"runtime"

	"github.com/annuary/annuary/pipeline"
)

func printResult(result *pipeline.Result) {
	fmt.Print(result.Summary)
	printWarnings(result.Warnings)
}

func printAnswer(answer *pipeline.Answer, err error) error {
	if answer == nil {
		return err
	}
	fmt.Print(answer.Text)
	printWarnings(answer.Warnings)
	if err == nil && answer.Differs {
		return errDiffers
	}
	return err
}

// wantsColour follows no-color.org. Of Windows consoles, only Windows Terminal is sure to take colour.
func wantsColour(terminal bool) bool {
	capable := os.Getenv("TERM") != "dumb" && (runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")
	return terminal && capable && os.Getenv("NO_COLOR") == ""
}

func printWarnings(warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(os.Stderr, "warning:", pipeline.Printable(warning))
	}
}
