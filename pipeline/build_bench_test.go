package pipeline

import (
	"strings"
	"testing"
	"time"
)

// BenchmarkBuild is for profiles, and shows where a build's time goes. make bench has the targets.
func BenchmarkBuild(b *testing.B) {
	for _, name := range []string{"jrs-2010", "tpaf-2017"} {
		dir := b.TempDir()
		if err := Init(b.Context(), dir, name); err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			spent := map[string]time.Duration{}
			stage, since := "", time.Now()
			progress := func(reached string, _, _ int) {
				if reached != stage {
					spent[stage] += time.Since(since)
					stage, since = reached, time.Now()
				}
			}
			for b.Loop() {
				if _, err := Build(b.Context(), dir, Options{Liabilities: Engine, Progress: progress}); err != nil {
					b.Fatal(err)
				}
				progress("", 0, 0)
			}
			delete(spent, "")
			for stage, total := range spent {
				b.ReportMetric(float64(total.Milliseconds())/float64(b.N), "ms-"+strings.Fields(stage)[0])
			}
		})
	}
}
