package pipeline

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

func problemsIn(t *testing.T, err error) Problems {
	t.Helper()
	var problems Problems
	var first plan.Problem
	if !errors.As(err, &problems) || !errors.As(err, &first) || first != problems[0] {
		t.Fatalf("%#v does not read as problems", err)
	}
	for _, p := range problems {
		if p.Cause == "" || p.Remedy == "" {
			t.Errorf("%+v lacks a cause or a remedy", p)
		}
	}
	return problems
}

func TestEveryVerbsErrorReadsAsProblems(t *testing.T) {
	ctx, absent := t.Context(), filepath.Join(t.TempDir(), "absent")
	only := func(_ any, err error) error { return err }
	for verb, err := range map[string]error{
		"Init":          Init(ctx, absent, "no such example"),
		"Load":          only(Load(ctx, absent, Options{})),
		"Check":         only(Check(ctx, absent, Options{})),
		"Build":         only(Build(ctx, absent, Options{})),
		"Next":          only(Next(ctx, absent, absent+"2", Options{})),
		"Diff":          only(Diff(ctx, absent, absent+"2", DiffOptions{})),
		"Explain":       only(Explain(ctx, absent, "assets.market", ExplainOptions{})),
		"ExplainMember": only(ExplainMember(ctx, absent, "1", ExplainOptions{})),
		"Synth":         only(Synth(ctx, absent, absent, 1)),
		"CopyTemplate":  only(CopyTemplate(ctx, absent, "letter")),
	} {
		t.Run(verb, func(t *testing.T) { problemsIn(t, err) })
	}
}

func TestBothPartsOfAJoinedErrorAreProblems(t *testing.T) {
	dir := t.TempDir()
	must(t, copyCity(dir))
	editFile(t, dir, "statement.csv", "net_assets,71177000", "net_assets,71177500")
	notFindings := filepath.Join(dir, "employers.csv")
	_, err := Check(t.Context(), dir, Options{Findings: notFindings})
	problems := problemsIn(t, err)
	if !errors.Is(err, ErrCheckFailed) || problems[0].At.File != "statement.csv" || problems[len(problems)-1].At.File != notFindings {
		t.Errorf("want a failed check and a refused file, got %#v", problems)
	}
}

func TestEachCaseOfAReviewRuleHasItsRemedy(t *testing.T) {
	dir := t.TempDir()
	must(t, copyCity(dir))
	editFile(t, dir, "census/2026.csv", "1989-02-28", "2089-02-28")
	editFile(t, dir, "census/2026.csv", "1987-10-08", "2087-10-08")
	_, err := Load(t.Context(), dir, Options{})
	problems := problemsIn(t, err)
	if len(problems) < 2 || problems[0].At.Line == 0 || strings.Count(err.Error(), problems[0].Remedy) != 1 {
		t.Errorf("want two lines, and their remedy printed once; got %#v in\n%v", problems, err)
	}
}

func TestAnErrorOfTheSystemIsAProblemAndStillItself(t *testing.T) {
	_, err := os.Open(filepath.Join(t.TempDir(), "absent"))
	text := err.Error()
	diag.Itemize(&err)
	var problems Problems
	if !errors.As(err, &problems) || problems[0].Cause != text || !errors.Is(err, os.ErrNotExist) || err.Error() != text {
		t.Errorf("got %#v", err)
	}
}

func TestAnInterruptionIsNotAProblem(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	_, err := Check(ctx, t.TempDir(), Options{})
	if !errors.Is(err, context.Canceled) || errors.As(err, new(Problems)) {
		t.Errorf("got %#v", err)
	}
}
