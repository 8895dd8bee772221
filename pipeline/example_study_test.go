package pipeline_test

import (
	"context"
	"fmt"

	"github.com/annuary/annuary/pipeline"
)

func ExampleStudy() {
	dir, remove := exampleFolder("starter")
	defer remove()
	result, err := pipeline.Study(context.Background(), dir, pipeline.Options{})
	check(err)
	finding, _ := result.Figures.Word("study.withdrawal.finding")
	fmt.Println(result.Figures.Figure("study.years").Value, "years; withdrawal:", finding)
	// Output: 5 years; withdrawal: Above assumed
}
