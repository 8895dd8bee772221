package pipeline

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// retiredOn values the city plan's pensioners on a formula for mortality, with further tables.
func retiredOn(t *testing.T, mortality, tables string) (float64, error) {
	t.Helper()
	dir := quickCity(t)
	name := filepath.Join(dir, "assumptions.toml")
	text, err := os.ReadFile(name)
	must(t, err)
	edited := strings.Replace(string(text), `retired = "healthy_mortality"`, fmt.Sprintf("retired = %q", mortality), 1)
	must(t, os.WriteFile(name, []byte(edited+"\n[assumptions.table.mixed]\n"+tables), 0o666))
	result, err := Check(t.Context(), dir, Options{})
	if err != nil {
		return 0, err
	}
	return result.Figures.Figure("liability.retired").Value.InexactFloat64(), nil
}

// A formula looks each table up in the engine, with its own setback, multiplier and improvement.
func TestABlendOrAJoinValuesAsItsFormulaDoes(t *testing.T) {
	const table = "\n[assumptions.table.%s]\nfile = 'rates/by_age.csv'\ncolumn = 'mortality'\ninterpolate = 'log'\nextend = 'flat'\nimprovement = 'improvement'\nbase_year = 2020\n%s"
	tables := fmt.Sprintf(table, "heavier", "setback = -3\nfemale.multiplier = '120%'") + fmt.Sprintf(table, "lighter", "multiplier = '70%'")
	for setting, formula := range map[string]string{
		`blend = { lighter = "1/3", heavier = "2/3" }`:                "lighter / 3 + 2 * heavier / 3",
		`join = { younger = "lighter", older = "heavier", age = 72 }`: "if(age < 72, lighter, heavier)",
	} {
		got, err := retiredOn(t, "mixed", setting+tables)
		must(t, err)
		want, err := retiredOn(t, formula, setting+tables)
		must(t, err)
		if math.Abs(got-want) > 1 {
			t.Errorf("%s gives %v, and its formula %v", setting, got, want)
		}
	}
}
