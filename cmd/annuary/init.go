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
