package pipeline_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// exampleFolder writes an example valuation into a temporary folder, which remove deletes.
func exampleFolder(name string) (dir string, remove func()) {
	root, err := os.MkdirTemp("", "annuary")
	check(err)
	dir = filepath.Join(root, name)
	check(pipeline.Init(context.Background(), dir, name))
	return dir, func() { check(os.RemoveAll(root)) }
}

func replace(dir, file, old, replacement string) {
	text, err := os.ReadFile(filepath.Join(dir, file))
	check(err)
	check(os.WriteFile(filepath.Join(dir, file), []byte(strings.Replace(string(text), old, replacement, 1)), 0o666))
}

func ExampleInit() {
	dir, err := os.MkdirTemp("", "annuary")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()

	check(pipeline.Init(context.Background(), dir, "starter"))
	files, err := filepath.Glob(filepath.Join(dir, "census", "*.csv"))
	check(err)
	for _, file := range files {
		fmt.Println(filepath.Base(file))
	}
	// Output:
	// 2021.csv
	// 2022.csv
	// 2023.csv
	// 2024.csv
	// 2025.csv
	// 2026.csv
}

func ExampleCheck() {
	dir, remove := exampleFolder("jrs-2010")
	defer remove()

	result, err := pipeline.Check(context.Background(), dir, pipeline.Options{})
	check(err)
	contribution := result.Figures.Figure("contribution.total")
	fmt.Println(contribution.Value, "prints as", contribution.Text(contribution.Format()))
	// Output: 38352572 prints as 38,352,572
}

func ExampleBuild() {
	dir, remove := exampleFolder("jrs-2010")
	defer remove()

	out := filepath.Join(dir, "draft")
	_, err := pipeline.Build(context.Background(), dir, pipeline.Options{Out: out})
	check(err)
	report, err := os.ReadFile(filepath.Join(out, "report.pdf"))
	check(err)
	fmt.Printf("%.4s\n", report)
	// Output: %PDF
}

func ExampleWatch() {
	dir, remove := exampleFolder("jrs-2010")
	defer remove()

	ctx, stop := context.WithCancel(context.Background())
	pipeline.Watch(ctx, dir, pipeline.Options{}, func(result *pipeline.Result, err error) {
		check(err)
		fmt.Println("Built with", result.Figures.Figure("census.members").Value, "members.")
		stop() // Otherwise it builds again on every save.
	})
	// Output: Built with 940 members.
}

func ExampleExplain() {
	dir, remove := exampleFolder("jrs-2010")
	defer remove()

	answer, err := pipeline.Explain(context.Background(), dir, "liability.unfunded", pipeline.ExplainOptions{Depth: 1})
	check(err)
	heading, _, _ := strings.Cut(answer.Text, "\n")
	fmt.Println(heading)
	// Output: Unfunded actuarial accrued liability [liability.unfunded]
}

func ExampleExplainMember() {
	dir, remove := exampleFolder("starter")
	defer remove()

	answer, err := pipeline.ExplainMember(context.Background(), dir, "1000001", pipeline.ExplainOptions{})
	check(err)
	heading, _, _ := strings.Cut(answer.Text, "\n")
	fmt.Println(heading)
	// Output: Example City Employees' Retirement Plan
}

func ExampleDiff() {
	before, remove := exampleFolder("jrs-2010")
	defer remove()
	after, remove := exampleFolder("jrs-2010")
	defer remove()
	replace(after, "valuation.toml", "years = 30", "years = 20")

	for _, other := range []string{before, after} {
		answer, err := pipeline.Diff(context.Background(), before, other, pipeline.DiffOptions{Why: "contribution.total"})
		check(err)
		fmt.Println(answer.Differs)
	}
	// Output:
	// false
	// true
}

func ExampleSample() {
	dir, remove := exampleFolder("jrs-2010")
	defer remove()

	name := filepath.Join(dir, "sample.csv")
	_, err := pipeline.Sample(context.Background(), dir, pipeline.SampleOptions{Size: 10, Seed: 1, Out: name})
	check(err)
	text, err := os.ReadFile(name)
	check(err)
	fmt.Println(strings.Count(string(text), "\n")-1, "members")
	// Output: 10 members
}

func ExampleNext() {
	dir, remove := exampleFolder("starter")
	defer remove()

	missing, err := pipeline.Next(context.Background(), dir, dir+"-next", pipeline.Options{})
	check(err)
	for _, problem := range missing {
		fmt.Println("Supply", problem.At.File)
	}
	// Unordered output:
	// Supply statement.csv
	// Supply census/2027.csv
}

func ExampleSynth() {
	dir, remove := exampleFolder("starter")
	defer remove()

	const scale = 10
	paths, err := pipeline.Synth(context.Background(), filepath.Join(dir, "tables"), dir+"-large", scale)
	check(err)
	for _, path := range paths {
		fmt.Println(filepath.Base(path))
	}
	// Unordered output:
	// 2021.csv
	// 2022.csv
	// 2023.csv
	// 2024.csv
	// 2025.csv
	// 2026.csv
}

func ExampleCopyTemplate() {
	dir, remove := exampleFolder("starter")
	defer remove()

	path, err := pipeline.CopyTemplate(context.Background(), dir, "letter")
	check(err)
	fmt.Println(filepath.Base(path))
	// Output: letter.tmpl
}

// A program can run the engine and the calculation itself, and use what each gives.
func ExampleLoad() {
	dir, remove := exampleFolder("jrs-2010")
	defer remove()

	ctx := context.Background()
	in, err := pipeline.Load(ctx, dir, pipeline.Options{})
	check(err)
	if in.Plan.HasProvisions() {
		in.Engine, err = valuation.Run(ctx, in.Plan, in.Review, sections.EngineOptions(in.Plan))
		check(err)
	}
	figures, err := sections.Calculate(in)
	check(err)
	for _, c := range figures.Checks() {
		if !c.Passed {
			fmt.Println("Failed:", c.Label)
		}
	}
	fmt.Println(figures.Figure("liability.unfunded").Value)
	// Output: 225510016
}

func ExampleProblems() {
	dir, remove := exampleFolder("starter")
	defer remove()
	replace(dir, "statement.csv", "Stocks,investment", "Stocks,equity")
	replace(dir, "statement.csv", "Bonds,investment,", "Bonds,investment,about ")

	_, err := pipeline.Check(context.Background(), dir, pipeline.Options{})
	var problems pipeline.Problems
	if errors.As(err, &problems) {
		for _, problem := range problems {
			fmt.Println(problem.At.File, problem.At.Line, problem.Cause)
		}
	}
	// Output:
	// statement.csv 5 unknown category "equity"
	// statement.csv 6 amount "about 20570153" is not a number
}

func ExampleProblems_failedCheck() {
	dir, remove := exampleFolder("starter")
	defer remove()
	replace(dir, "statement.csv", "net_assets,71177000", "net_assets,71177500")

	_, err := pipeline.Check(context.Background(), dir, pipeline.Options{})
	var problems pipeline.Problems
	if errors.Is(err, pipeline.ErrCheckFailed) && errors.As(err, &problems) {
		fmt.Println(problems[0].At)
	}
	// Output: statement.csv:11
}
