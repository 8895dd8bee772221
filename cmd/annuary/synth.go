package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/annuary/annuary/pipeline"
)

func synthCommand() *cobra.Command {
	var scale int
	var nextYear, fullSize bool
	cmd := &cobra.Command{
		Use:   "synth TABLES DIR",
		Short: "Write a synthetic census that fits summary tables",
		Long: `Write a synthetic census for this year and last, as DIR/census/YEAR.csv, that fits the
summary tables in the folder TABLES. Each example keeps such a folder, named tables.
A census that this command wrote is replaced, unless it has been changed.`,
		Example:           "  annuary synth city/tables trial",
		Args:              arguments(2, 2),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			meter := startMeter()
			meter.show("generating the census", 0, 0)
			var paths []string
			var err error
			switch {
			case nextYear:
				paths, err = pipeline.SynthNextYear(cmd.Context(), args[0], args[1])
			case fullSize:
				paths, err = pipeline.SynthFullSize(cmd.Context(), args[0], args[1])
			default:
				paths, err = pipeline.Synth(cmd.Context(), args[0], args[1], scale)
			}
			meter.stop()
			if err == nil {
				fmt.Printf("Wrote a synthetic census:\n  %s\n", strings.Join(paths, "\n  "))
			}
			return err
		},
	}
	cmd.Flags().IntVar(&scale, "scale", 1, "multiply the membership by this")
	cmd.Flags().BoolVar(&nextYear, "next-year", false, "write only next year's census: the same members, a year on")
	cmd.Flags().BoolVar(&fullSize, "full-size", false, "write a row for each member, even if the tables ask for weighted rows")
	cmd.MarkFlagsMutuallyExclusive("scale", "next-year", "full-size")
	return cmd
}
