package explain

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

const sample = `{"format": 1, "plan": "P", "valuation_date": "2024-06-30", "figures": [
{"id": "copy", "label": "Carried down", "unit": "dollars", "value": "2939754183", "kind": "formula", "formula": "payment"},
{"id": "payment", "label": "Amortization payment", "unit": "dollars", "value": "2939754183", "kind": "formula", "formula": "round(liability.unfunded * rate - loss, 0)"},
{"id": "liability.unfunded", "label": "Unfunded liability", "unit": "dollars", "value": "36000000000", "kind": "formula", "formula": "liability.total - assets.market"},
{"id": "liability.total", "label": "Accrued liability", "unit": "dollars", "value": "60495303183", "kind": "engine", "note": "all members"},
{"id": "assets.market", "label": "Market value", "unit": "dollars", "value": "24495303183", "kind": "input", "source": "statement.csv:12"},
{"id": "prior.assets.market", "label": "Market value (prior year)", "unit": "dollars", "value": "23000000001", "kind": "input"},
{"id": "rate", "label": "Rate", "unit": "percent", "value": "0.08165", "kind": "input", "source": "valuation.toml:3"},
{"id": "loss", "label": "Gain\u001b[31m", "unit": "dollars", "value": "-354183", "kind": "input"}],
"sections": [{"id": "s", "label": "Section I", "title": "Cost", "exhibits": [{"id": "e", "label": "I-A", "title": "Contribution",
"rows": [{"label": "Paid toward the shortfall", "figures": ["payment"]}]}]}]}`

func sampleReport(t *testing.T) *Report {
	t.Helper()
	report, err := figurefile.Decode("sample", []byte(sample))
	if err != nil {
		t.Fatal(err)
	}
	return NewReport(report)
}

func TestFindingAFigure(t *testing.T) {
	r := sampleReport(t)
	for query, want := range map[string]figure.ID{
		"Liability.Total": "liability.total",
		"2,939,754,183":   "payment", "$2939754183": "payment", "$2.94 billion": "payment",
		"(354,183)": "loss", "$(354,183)": "loss", "−$354,183": "loss", "354,183": "loss",
		"8.17%": "rate", "8.165%": "rate", "24,495.3": "assets.market", "24,495,303": "assets.market",
		"market value": "assets.market", "prior market": "prior.assets.market", "amort": "payment", "shortfall": "payment",
	} {
		if got, err := r.find(query); err != nil || !got.settled || got.figures[0].ID != want {
			t.Errorf("%q: %+v, %v; want %s", query, got, err, want)
		}
	}
	for _, query := range []string{"liability", "liability."} {
		if got, err := r.find(query); err != nil || got.settled || len(got.figures) != 2 {
			t.Errorf("%q should list two figures: %+v, %v", query, got, err)
		}
	}
	for query, want := range map[string]string{
		"asets.market": "ids are assets.market", "2,939,754,184": "no figure prints as", "8.17": "no figure prints as", "unfnded liablity": "nearest ids",
	} {
		if _, err := r.find(query); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error = %v", query, err)
		}
	}
}

func TestAnExplanation(t *testing.T) {
	got, err := sampleReport(t).Explain("payment", Options{Depth: 1, Render: func() (Rendered, error) {
		return Rendered{map[figure.ID][]int{"payment": {4, 17}}, map[figure.ID]string{"payment": "'I-A'!C9"}}, nil
	}})
	const want = `Amortization payment [payment]
  Value       $2,939,754,183
  Formula     round(liability.unfunded * rate - loss, 0)
  In numbers  round(36,000,000,000 * 8.165% - (-354,183), 0)
  Printed in  Exhibit I-A, Contribution: Paid toward the shortfall
  PDF         pages 4, 17
  Workbook    'I-A'!C9

Worked out from
  ├─ $36,000,000,000  Unfunded liability [liability.unfunded]
  │  = liability.total - assets.market
  ├─ 8.17%  Rate [rate]
  │  input at valuation.toml:3
  └─ $(354,183)  Gain�[31m [loss]
     input

Sources, at the foot of the whole tree
            8.17%  Rate [rate]: input at valuation.toml:3
       $(354,183)  Gain�[31m [loss]: input
  $60,495,303,183  Accrued liability [liability.total]: from the engine (all members)
  $24,495,303,183  Market value [assets.market]: input at statement.csv:12

Used by
  $2,939,754,183  Carried down [copy]
`
	if err != nil || got != want {
		t.Errorf("error %v, and\n%s", err, got)
	}
}

func TestDepthOpensTheTree(t *testing.T) {
	got, err := sampleReport(t).Explain("payment", Options{Depth: 2})
	if err != nil || !strings.Contains(got, "  │  └─ $24,495,303,183  Market value [assets.market]\n  │     input at statement.csv:12") || strings.Contains(got, "Sources") {
		t.Errorf("error %v, and\n%s", err, got)
	}
}
