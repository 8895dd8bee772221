package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/annuary/annuary/pipeline"
)

func manualCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "manual [PAGE]",
		Short: "Print a page of the manual, or write all of it to a folder",
		Long: `Print a page of the manual, or its index if no page is named. The pages are in Markdown, and
a link such as (engine.md) names another page. With --out, write the whole manual to a folder,
to search it or to read it in an editor.`,
		Example: `  annuary manual
  annuary manual funding
  annuary manual --out manual`,
		Args:              arguments(0, 1),
		ValidArgsFunction: cobra.FixedCompletions(pipeline.ManualPages(), cobra.ShellCompDirectiveNoFileComp),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case !cmd.Flags().Changed("out"):
				return printPage(strings.Join(args, ""))
			case len(args) > 0:
				return usageError(cmd, errors.New("--out writes the whole manual, so it takes no page"))
			case out == "":
				return usageError(cmd, errors.New("--out needs the name of a folder"))
			}
			index, err := pipeline.WriteManual(cmd.Context(), out)
			if err == nil {
				fmt.Printf("Wrote the manual to %s. Its index is %s.\n", out, index)
			}
			return err
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "write every page to the folder `DIR`")
	return cmd
}

func printPage(name string) error {
	page, err := pipeline.Manual(name)
	if err != nil {
		return err
	}
	fmt.Print(page)
	if name == "" {
		fmt.Println("\nTo read a page, give its name as in its link: annuary manual glossary")
	}
	return nil
}
