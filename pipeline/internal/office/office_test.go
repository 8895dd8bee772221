package office

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
)

// doubling holds an input, twice the input, and a verdict on that, with the given cached values.
func doubling(t *testing.T, input, twice float64, verdict string) Workbook {
	file := excelize.NewFile()
	stream, err := file.NewStreamWriter("Sheet1")
	must(t, err)
	must(t, stream.SetRow("A1", []any{input, excelize.Cell{Formula: "2*A1", Value: twice}, excelize.Cell{Formula: `IF(B1>0,"up","down")`, Value: verdict}}))
	must(t, stream.Flush())
	buffer, err := file.WriteToBuffer()
	must(t, err)
	must(t, file.Close())
	return Workbook{Name: "doubling", Bytes: buffer.Bytes()}
}

func TestRecalculationFindsAPlantedValue(t *testing.T) {
	right, planted := doubling(t, 5e10, 1e11, "up"), doubling(t, 5e10, 1e11+1, "down")
	got := Recalculate(t, right, planted, Change(t, right, "Sheet1!A1", -4))
	Match(t, right, got[0])
	want := []string{
		"'Sheet1'!B1: want 100000000001, got 100000000000 from =2*A1",
		`'Sheet1'!C1: want down, got up from =IF(B1>0,"up","down")`,
	}
	if diff := cmp.Diff(want, Differences(t, planted, got[1])); diff != "" {
		t.Error(diff)
	}
	Match(t, doubling(t, -4, -8, "down"), got[2])
}

// recorder notes how a helper ends a test.
type recorder struct {
	testing.TB
	ending string
}

func (r *recorder) end(how string) {
	r.ending = how
	runtime.Goexit()
}

func (r *recorder) Skip(args ...any)  { r.end("skip: " + fmt.Sprint(args...)) }
func (r *recorder) Fatal(args ...any) { r.end("fail: " + fmt.Sprint(args...)) }
func (r *recorder) Fatalf(format string, args ...any) {
	r.end("fail: " + fmt.Sprintf(format, args...))
}

func ending(t *testing.T, helper func(testing.TB)) string {
	r, done := &recorder{TB: t}, make(chan struct{})
	go func() {
		defer close(done)
		helper(r)
	}()
	<-done
	return r.ending
}

func TestWithoutLibreOfficeATestSkipsExceptInCI(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for ci, want := range map[string]string{"": "skip: LibreOffice", "true": "fail: LibreOffice"} {
		t.Setenv("CI", ci)
		if got := ending(t, func(t testing.TB) { Agree(t) }); !strings.HasPrefix(got, want) {
			t.Errorf("with CI=%q, got %q", ci, got)
		}
	}
}

func TestChangeRefusesAFormula(t *testing.T) {
	book := doubling(t, 1, 2, "up")
	if got := ending(t, func(t testing.TB) { Change(t, book, "Sheet1!B1", 3) }); !strings.Contains(got, "not an input") {
		t.Errorf("got %q", got)
	}
}
