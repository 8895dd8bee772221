package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/annuary/annuary/pipeline"
)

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
