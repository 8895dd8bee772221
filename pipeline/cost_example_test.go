package pipeline_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/annuary/annuary/pipeline"
)

func ExampleCost() {
	dir, remove := exampleFolder("jrs-2010")
	defer remove()
	proposal := filepath.Join(dir, "shorter.toml")
	check(os.WriteFile(proposal, []byte("basis.shorter.funding.amortization.years = 25\n"), 0o666))

	result, err := pipeline.Cost(context.Background(), dir, []string{proposal}, pipeline.CostOptions{})
	check(err)
	change := result.Figures.Figure("cost.shorter.change.contribution.total")
	fmt.Println(change.Text(change.Format()))
	// Output: 1,072,620
}
