package main

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/annuary/annuary/pipeline"
)

func costCommand() *cobra.Command {
	var options pipeline.CostOptions
	cmd := &cobra.Command{
		Use:   "cost DIR BASIS...",
		Short: "Write a fiscal note on one proposal, or compare several",
		Long: `Value the plan as it stands and as it would be with each proposal enacted, and write
report.pdf, report.html, workbook.xlsx and figures.json.

A proposal is a [basis.NAME], in the folder's settings or in proposals/NAME.toml.
Give its name, or the path of a TOML file that holds it.`,
		Example: `  annuary cost city accrual
  annuary cost city accrual new_tier
  annuary cost city accrual member_rate --sequence --out bill-12`,
		Args:              arguments(2, math.MaxInt),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			return runVerb(cmd.Context(), func(ctx context.Context, dir string, common pipeline.Options) (*pipeline.Result, error) {
				options.Options = common
				return pipeline.Cost(ctx, dir, args[1:], options)
			}, args[0], options.Options)
		},
	}
	cmd.Flags().StringVar(&options.Out, "out", "", "write to the folder `OUT` (default DIR/out-cost)")
	cmd.Flags().BoolVar(&options.Sequence, "sequence", false, "enact each proposal on top of those before it")
	cmd.Flags().BoolVar(&options.Final, "final", false, "take off the DRAFT mark")
	liabilitiesFlag(cmd, "liabilities", &options.Liabilities)
	return cmd
}
