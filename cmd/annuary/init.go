package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/annuary/annuary/pipeline"
)

func initCommand() *cobra.Command {
	var example string
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Write a valuation folder that builds as it is",
		Example: `  annuary init city
  annuary init trial --example ` + pipeline.Examples()[0],
		Args:              arguments(1, 1),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			meter := startMeter()
			meter.show("generating the census", 0, 0)
			err := pipeline.Init(cmd.Context(), args[0], example)
			meter.stop()
			if err == nil {
				fmt.Printf("Wrote the %s example, with a synthetic census, to %s.\nNext: annuary build %[2]s\n", example, args[0])
			}
			return err
		},
	}
	cmd.Flags().StringVar(&example, "example", "starter", "one of "+strings.Join(pipeline.Examples(), ", "))
	completeFlag(cmd, "example", pipeline.Examples()...)
	return cmd
}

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

func templateCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "template DIR NAME",
		Short:   "Copy a built-in template into a valuation folder, to edit",
		Long:    "Copy a built-in template to DIR/templates/, where it replaces the built-in one.\nDIR may be a firm's folder. A valuation whose firm has its own version is given that.\n\nNames: " + strings.Join(pipeline.Templates(), ", "),
		Example: "  annuary template city letter",
		Args:    arguments(2, 2),
		ValidArgsFunction: func(cmd *cobra.Command, args []string, word string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return completeFolders(cmd, args, word)
			}
			return pipeline.Templates(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			path, err := pipeline.CopyTemplate(cmd.Context(), args[0], args[1])
			if err == nil {
				fmt.Printf("Wrote %s.\n", path)
			}
			return err
		},
	}
}
