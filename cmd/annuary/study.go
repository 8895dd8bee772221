package main

import (
	"github.com/spf13/cobra"

	"github.com/annuary/annuary/pipeline"
)

func studyCommand() *cobra.Command {
	var options pipeline.Options
	cmd := &cobra.Command{
		Use:   "study DIR",
		Short: "Compare what happened, over every year's census, with what is assumed",
		Long: `Write an experience study as report.pdf, report.html, workbook.xlsx and figures.json.
Beside them go the rates that it proposes, as bases that annuary cost can price.
Nothing else in DIR is changed.`,
		Example: `  annuary study city
  annuary cost city city/out-study/proposed-smoothed.toml`,
		Args:              arguments(1, 1),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			return runVerb(cmd.Context(), pipeline.Study, args[0], options)
		},
	}
	cmd.Flags().StringVar(&options.Out, "out", "", "write to the folder `OUT` (default DIR/out-study)")
	return cmd
}
