package sections_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline"
)

func TestAStatementInCentsFootsOnThePage(t *testing.T) {
	e := newExample(t, "jrs-2010").
		edit("statement.csv", ",101899$", ",101899.40").edit("statement.csv", ",52264$", ",52264.40").
		edit("statement.csv", ",261523992$", ",261523992.80").edit("statement.csv", ",1960370$", ",1960370.80")
	result, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := valueOf(result.Figures, "statement.assets"); got != 265_183_068 {
		t.Errorf("total assets are %v, not the sum of the printed lines", got)
	}
	e.edit("statement.csv", ",101899.40$", ",101919.40").wantFailure("statement")
}
