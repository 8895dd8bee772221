package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/annuary/annuary/pipeline"
)

func checkCommand() *cobra.Command {
	var options pipeline.Options
	cmd := &cobra.Command{
		Use:               "check DIR",
		Short:             "Read, review, value and check, without writing the report",
		Example:           "  annuary check city --findings findings.csv",
		Args:              arguments(1, 1),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			return runVerb(cmd.Context(), pipeline.Check, args[0], options)
		},
	}
	cmd.Flags().StringVar(&options.Findings, "findings", "", "write the data review's findings to `FILE`, even on failure")
	liabilitiesFlag(cmd, "liabilities", &options.Liabilities)
	return cmd
}

func buildCommand() *cobra.Command {
	var options pipeline.Options
	var watching bool
	cmd := &cobra.Command{
		Use:   "build DIR",
		Short: "Write the report, the workbook and the figures",
		Long: `Write report.pdf, report.html, workbook.xlsx, figures.json, findings.csv and exhibits/*.txt.
Unless every check passes, earlier output stays as it was.`,
		Example: `  annuary build city
  annuary build city --watch
  annuary build city --out draft-2 --liabilities engine --members`,
		Args:              arguments(1, 1),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			if watching {
				watch(cmd.Context(), args[0], options)
				return nil
			}
			return runVerb(cmd.Context(), pipeline.Build, args[0], options)
		},
	}
	cmd.Flags().StringVar(&options.Out, "out", "", "write to the folder `OUT` (default DIR/out)")
	cmd.Flags().BoolVar(&watching, "watch", false, "build again whenever an input or a template changes, until interrupted")
	cmd.Flags().BoolVar(&options.Members, "members", false, "also write members.csv, each member's results")
	liabilitiesFlag(cmd, "liabilities", &options.Liabilities)
	return cmd
}

func liabilitiesFlag(cmd *cobra.Command, name string, source *pipeline.LiabilitySource) {
	cmd.Flags().StringVar((*string)(source), name, "", "`engine|imported` (default as in valuation.toml)")
	completeFlag(cmd, name, string(pipeline.Engine), string(pipeline.Imported))
}

type verb func(context.Context, string, pipeline.Options) (*pipeline.Result, error)

func runVerb(ctx context.Context, run verb, dir string, options pipeline.Options) error {
	meter := startMeter()
	options.Progress = meter.show
	result, err := run(ctx, dir, options)
	meter.stop()
	if ctx.Err() == nil || err == nil {
		printResult(result)
	}
	return err
}

func watch(ctx context.Context, dir string, options pipeline.Options) {
	var building *meter
	options.Progress = func(stage string, done, total int) {
		if building == nil {
			building = startMeter()
		}
		building.show(stage, done, total)
	}
	pipeline.Watch(ctx, dir, options, func(result *pipeline.Result, err error) {
		building.stop()
		building = nil
		printResult(result)
		report(err)
		fmt.Printf("Watching %s for changes. Press Ctrl-C to stop.\n\n", dir)
	})
}
