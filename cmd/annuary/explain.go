package main

import (
	"errors"
	"math"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/annuary/annuary/pipeline"
)

func explainCommand() *cobra.Command {
	options := pipeline.ExplainOptions{Colour: wantsColour(term.IsTerminal(int(os.Stdout.Fd())))}
	var member string
	cmd := &cobra.Command{
		Use:   "explain DIR FIGURE_ID",
		Short: "Follow a figure to its sources, or a member through the valuation",
		Long: `Show a figure's value, formula, sources, PDF page and workbook cell. In place of its id,
give the number as it is printed, or words of its label.

With --member, show that member's record, defaults and projection, year by year.`,
		Example: `  annuary explain city liability.unfunded --depth 4
  annuary explain city 2,939,754,183
  annuary explain city expected investment income
  annuary explain city --member 1000042 --out member.xlsx`,
		Args:              arguments(1, math.MaxInt),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			query := strings.TrimSpace(strings.Join(args[1:], " "))
			if err := checkExplainFlags(cmd, query, options); err != nil {
				return usageError(cmd, err)
			}
			if options.All && !cmd.Flags().Changed("depth") {
				options.Depth = math.MaxInt
			}
			verb := pipeline.Explain
			if query == "" {
				verb, query = pipeline.ExplainMember, member
			}
			meter := startMeter()
			options.Progress = meter.show
			answer, err := verb(cmd.Context(), args[0], query, options)
			meter.stop()
			return printAnswer(answer, err)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&options.Depth, "depth", 2, "levels of the figure's tree to show")
	flags.BoolVar(&options.All, "all", false, "show the whole tree, and cut no list short")
	flags.StringVar(&member, "member", "", "explain the member with this `ID`")
	flags.StringArrayVar(&options.Out, "out", nil, "write the member's projection to `FILE`: .xlsx, .pdf or .txt; may be repeated")
	liabilitiesFlag(cmd, "liabilities", &options.Liabilities)
	return cmd
}

func checkExplainFlags(cmd *cobra.Command, query string, options pipeline.ExplainOptions) error {
	given := cmd.Flags().Changed
	switch {
	case given("member") == (query != ""):
		return errors.New("name either a figure or, with --member, a member")
	case options.Depth < 0:
		return errors.New("--depth cannot be negative")
	case query != "" && given("out"):
		return errors.New("--out goes with --member")
	case query == "" && (given("depth") || given("all")):
		return errors.New("--depth and --all go with a figure")
	}
	return nil
}
