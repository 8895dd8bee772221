package workbook

import "github.com/annuary/annuary/pipeline/internal/formula"

// workings are the home of the formulas that no exhibit shows. Projections have most of them, and
// would bury the valuation's own.
type workings struct{ valuation, projected *sheet }

func (b *book) workingsSheets() *workings {
	written := detail{heading("Formula, in ids", ""), 66, func(e *entry, _ int) cell { return remark(inBrief(e.Formula)) }}
	w := &workings{
		b.newList(workingsName, "Workings: formulas that no exhibit shows", backGroup, 0, idDetail, written),
		b.newList(projectedWorkingsName, "Workings of future years: projections, scenarios and tests", backGroup, 0, idDetail, written),
	}
	for _, e := range b.figures {
		if e.claim == 0 {
			w.add(e)
		}
	}
	return w
}

func (w *workings) add(e *entry) {
	if e.projected {
		w.projected.list(e, style{})
	} else {
		w.valuation.list(e, style{})
	}
}

func inBrief(n *formula.Node) string {
	const longest = 240
	text := n.String()
	if short := clip(text, longest); short != text {
		return short + " …"
	}
	return text
}
