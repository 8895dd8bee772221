// Command annuary turns a pension plan's census and asset statements into its actuarial valuation
// report, as a PDF and a workbook.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/annuary/annuary/pipeline"
)

// Exit statuses.
const (
	fine       = 0
	failed     = 1 // a check failed, or diff found a difference
	couldNotGo = 2
)

// errDiffers ends a command that has already said what differs.
var errDiffers = errors.New("the valuations differ")

// interruptGrace is how long a stage that cannot be cancelled may hold up an interrupt. Output is
// safe at any instant, so leaving early loses nothing.
const interruptGrace = 500 * time.Millisecond

func main() {
	tuneCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	finished := make(chan error, 1)
	go func() { finished <- rootCommand().ExecuteContext(ctx) }()
	var err error
	select {
	case err = <-finished:
	case <-ctx.Done():
		select {
		case err = <-finished:
		case <-time.After(interruptGrace):
			err = ctx.Err()
		}
	}
	stop()
	os.Exit(report(err))
}

// report prints an error, and gives the exit status for it.
func report(err error) int {
	switch {
	case err == nil:
		return fine
	case errors.Is(err, errDiffers):
		return failed
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "Interrupted. Earlier output is as it was.")
		return couldNotGo
	}
	fmt.Fprintln(os.Stderr, pipeline.Printable(err.Error()))
	if errors.Is(err, pipeline.ErrCheckFailed) {
		return failed
	}
	return couldNotGo
}

func rootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "annuary",
		Short: "Build a public pension plan's actuarial valuation report",
		Long: `Annuary turns a pension plan's census and asset statements into its annual
actuarial valuation report: a PDF for the board and a workbook for the auditors.

"annuary manual" prints the index of the manual, which begins with a tutorial.

Exit status: 0 fine; 1 a check failed, or diff found a difference; 2 it could not run.`,
		Example: `  annuary init city
  annuary build city
  annuary explain city liability.unfunded
  annuary next city city-next`,
		Version:       pipeline.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("annuary {{.Version}}\n")
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(initCommand(), checkCommand(), buildCommand(), explainCommand(), sampleCommand(), diffCommand(), costCommand(), studyCommand(), nextCommand(), templateCommand(), synthCommand(), manualCommand())
	return root
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\n    Usage: %s\n    See: %s --help", err, cmd.UseLine(), cmd.CommandPath())
}

// arguments accepts from least to most of them.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError(cmd, errors.New("an argument is missing"))
		case len(args) > most:
			return usageError(cmd, fmt.Errorf("%q is one argument too many", args[most]))
		}
		return nil
	}
}

func completeFolders(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveFilterDirs
}

// completeFlag panics only when the flag was never defined, which any test of the command shows.
func completeFlag(cmd *cobra.Command, flag string, choices ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}
