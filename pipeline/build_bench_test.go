package pipeline

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// BenchmarkBuild is for profiles, and shows where a build's time goes. make bench has the targets.
func BenchmarkBuild(b *testing.B) {
	for _, name := range []string{"starter", "tpaf-2017"} {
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

func BenchmarkRender(b *testing.B) {
	r, err := built["starter"]()
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if err := r.render(b.Context()); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkAgentPlan builds 200 employers in one fund. Each has the city's members, history and accounting.
func BenchmarkAgentPlan(b *testing.B) {
	const employers = 200
	dir := b.TempDir()
	if err := errors.Join(copyCity(dir), os.Remove(filepath.Join(dir, "projection.toml"))); err != nil {
		b.Fatal(err)
	}
	// forEach repeats a table's rows for every employer, but for those that the whole plan has.
	forEach := func(name string, own func(row string, employer int) string) {
		text, err := os.ReadFile(filepath.Join(dir, name))
		rows := slices.DeleteFunc(slices.Collect(strings.Lines(string(text))), func(row string) bool { return strings.HasPrefix(row, "#") })
		out := []string{"cost_group," + rows[0]}
		for employer := range employers {
			for _, row := range rows[1:] {
				out = append(out, own(row, employer))
			}
		}
		if err := errors.Join(err, os.WriteFile(filepath.Join(dir, name), []byte(strings.Join(out, "")), 0o600)); err != nil {
			b.Fatal(err)
		}
	}
	ids := regexp.MustCompile(`\b1\d{6}\b`)
	for _, census := range []string{"census/2025.csv", "census/2026.csv"} {
		forEach(census, func(row string, employer int) string {
			return fmt.Sprintf("e%d,%s", employer, ids.ReplaceAllString(row, strconv.Itoa(100+employer)+"$0"))
		})
	}
	forEach("history/funding.csv", func(row string, employer int) string { return fmt.Sprintf("e%d,%s", employer, row) })
	forEach("statement.csv", func(row string, employer int) string {
		cells := strings.Split(strings.TrimSpace(row), ",")
		if amount, _ := strconv.Atoi(cells[2]); slices.Contains([]string{"member", "employer", "allowance", "refund"}, cells[1]) {
			return fmt.Sprintf("e%d,%s", employer, row)
		} else if employer == 0 {
			return fmt.Sprintf(",%s,%s,%d\n", cells[0], cells[1], amount*employers)
		}
		return ""
	})
	var groups []byte
	for employer := range employers {
		groups = fmt.Appendf(groups, "[cost_group.e%d]\n", employer)
	}
	if err := os.WriteFile(filepath.Join(dir, "cost_groups.toml"), groups, 0o600); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if _, err := Build(b.Context(), dir, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
