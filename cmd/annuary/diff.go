package main

import (
	"errors"
	"os"
	"regexp"
	"strings"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/annuary/annuary/pipeline"
)

func diffCommand() *cobra.Command {
	options := pipeline.DiffOptions{Colour: wantsColour(term.IsTerminal(int(os.Stdout.Fd())))}
	cmd := &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Show what moved between two valuations, and why",
		Long: `Compare two valuations, figure by figure. OLD and NEW are each a valuation folder, an
output folder or a figures.json. When NEW is a later year, its prior-year and opening
figures are checked against OLD's own.

Exit status: 0 no difference to show; 1 a difference; 2 it could not run.`,
		Example: `  annuary diff city/out city                      since the last build
  annuary diff city city-next --min-percent 5 --out review.pdf
  annuary diff city city-next --out review.html   the exhibits side by side
  annuary diff draft-1 draft-2 --members
  annuary diff city city-next --why liability.unfunded
  annuary diff city city --old-liabilities imported --new-liabilities engine`,
		Args: arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkDiffFlags(cmd, options); err != nil {
				return usageError(cmd, err)
			}
			meter := startMeter()
			options.Progress = meter.show
			answer, err := pipeline.Diff(cmd.Context(), args[0], args[1], options)
			meter.stop()
			return printAnswer(answer, err)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(threshold{&options.MinDollars, "$"}, "min-dollars", "hide changes in dollar figures smaller than this")
	flags.Var(threshold{&options.MinPercent, "%"}, "min-percent", "hide changes smaller than this percent, or for ratios this many points")
	flags.StringVar(&options.Exhibit, "exhibit", "", "compare only the exhibit with this id or `LABEL`, in full")
	flags.BoolVar(&options.Summary, "summary", false, "keep to one page")
	flags.BoolVar(&options.Members, "members", false, "list the members who were added, removed or changed, with their effects")
	flags.BoolVar(&options.All, "all", false, "list every change, with its id")
	flags.StringVar((*string)(&options.Why), "why", "", "split the change in `FIGURE_ID` among its causes")
	flags.IntVar(&options.Depth, "depth", 3, "levels of the formula that --why shows")
	flags.StringArrayVar(&options.Out, "out", nil, "write to `FILE`: .html, .pdf, .xlsx, .json or .txt; may be repeated")
	flags.BoolVar(&options.JSON, "json", false, "print JSON")
	liabilitiesFlag(cmd, "old-liabilities", &options.OldLiabilities)
	liabilitiesFlag(cmd, "new-liabilities", &options.NewLiabilities)
	return cmd
}

func checkDiffFlags(cmd *cobra.Command, options pipeline.DiffOptions) error {
	given := cmd.Flags().Changed
	switch {
	case options.Depth < 1:
		return errors.New("--depth must be 1 or more")
	case given("depth") && options.Why == "":
		return errors.New("--depth goes with --why")
	case options.Why != "" && (given("exhibit") || given("min-dollars") || given("min-percent")):
		return errors.New("--why splits the whole of one change, so it takes no exhibit or threshold")
	case (options.Summary || options.Members) && (options.Why != "" || given("exhibit")):
		return errors.New("--summary and --members are about the whole valuation, so they take neither --why nor --exhibit")
	case options.Summary && options.All && !options.Members:
		return errors.New("--summary keeps to one page, and --all lists everything: choose one")
	}
	return nil
}

// threshold is a flag that takes an amount with or without its sign: 1000, $1,000 or 0.5%.
type threshold struct {
	value *decimal.Decimal
	sign  string
}

var plainAmount = regexp.MustCompile(`^(\d{1,18}|\d{1,3}(,\d{3}){1,5})?(\.\d{1,12})?$`)

func (t threshold) String() string { return t.value.String() }

func (threshold) Type() string { return "N" }

func (t threshold) Set(text string) (err error) {
	if text = strings.Trim(text, t.sign); text == "" || !plainAmount.MatchString(text) {
		return errors.New("write a number that is not negative, such as 1000 or 0.5")
	}
	*t.value, err = decimal.NewFromString(strings.ReplaceAll(text, ",", ""))
	return err
}
