package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/annuary/annuary/pipeline"
)

func nextCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "next DIR NEWDIR",
		Short: "Start next year's valuation folder from this year's results",
		Long: `Write NEWDIR with this year's figures as history, this census as last year's, these
settings as the basis of comparison, and the folder's own templates. It lists what you must
then supply. NEWDIR must not exist, or must be empty.`,
		Example:           "  annuary next city city-next",
		Args:              arguments(2, 2),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			meter := startMeter()
			missing, err := pipeline.Next(cmd.Context(), args[0], args[1], pipeline.Options{Progress: meter.show})
			meter.stop()
			if err != nil {
				return err
			}
			fmt.Printf("Wrote %s. Supply what follows, and review the settings; then run: annuary check %[1]s\n\n", args[1])
			for _, problem := range missing {
				fmt.Println(pipeline.Printable(problem.Error()))
			}
			return nil
		},
	}
}
