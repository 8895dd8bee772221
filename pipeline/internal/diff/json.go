package diff

import (
	"bytes"
	"encoding/json"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

const jsonFormat = 1

type jsonHead struct {
	Format  int      `json:"format"`
	Old     jsonSide `json:"old"`
	New     jsonSide `json:"new"`
	Differs bool     `json:"differs"`
}

type jsonSide struct {
	Path          string `json:"path"`
	Plan          string `json:"plan"`
	ValuationDate string `json:"valuation_date"`
}

type jsonChange struct {
	ID     figure.ID   `json:"id"`
	OldID  figure.ID   `json:"old_id,omitempty"`
	Label  string      `json:"label"`
	Unit   figure.Unit `json:"unit"`
	Status presence    `json:"status"`
	jsonValues
	Change  *decimal.Decimal `json:"change,omitempty"`
	Percent *decimal.Decimal `json:"percent,omitempty"`
	Points  *decimal.Decimal `json:"points,omitempty"`
	// The rest is set where the formula or the kind of source differs.
	OldKind    figure.Kind `json:"old_kind,omitempty"`
	NewKind    figure.Kind `json:"new_kind,omitempty"`
	OldFormula string      `json:"old_formula,omitempty"`
	NewFormula string      `json:"new_formula,omitempty"`
}

// jsonValues has null for a side that lacks the figure, and for N/A.
type jsonValues struct {
	Old *decimal.Decimal `json:"old"`
	New *decimal.Decimal `json:"new"`
}

type jsonExhibit struct {
	ID     string     `json:"id"`
	Label  string     `json:"label"`
	Title  string     `json:"title"`
	Status presence   `json:"status"`
	Lines  []jsonLine `json:"lines"`
}

type jsonLine struct {
	Label  string    `json:"label"`
	Column string    `json:"column,omitempty"`
	Status presence  `json:"status"`
	Figure figure.ID `json:"figure,omitempty"`
	Old    string    `json:"old_text,omitempty"`
	New    string    `json:"new_text,omitempty"`
}

type jsonContinuity struct {
	Agreed    int          `json:"agreed"`
	Restated  []jsonChange `json:"restated"`
	Rounded   []jsonChange `json:"rounded"`
	Unmatched []figure.ID  `json:"unmatched"`
}

type jsonBridge struct {
	Parts []span   `json:"parts"`
	Notes []string `json:"notes"`
}

type jsonPart struct {
	ID     figure.ID       `json:"id"`
	Cause  cause           `json:"cause"`
	Effect decimal.Decimal `json:"effect"`
	Parts  []jsonPart      `json:"parts,omitempty"`
}

// JSON is the whole comparison, for a program to read.
func (c *Comparison) JSON() ([]byte, error) {
	var continuity *jsonContinuity
	if c.continuity != nil {
		continuity = &jsonContinuity{c.continuity.agreed, each(c.continuity.restated, changeInJSON), each(c.continuity.rounded, changeInJSON), listed(c.continuity.unmatched)}
	}
	return encode(struct {
		jsonHead
		Hidden     int             `json:"hidden"`
		Facts      []textChange    `json:"facts"`
		Settings   []textChange    `json:"settings"`
		Files      []textChange    `json:"files"`
		Checks     []textChange    `json:"checks"`
		Continuity *jsonContinuity `json:"continuity"`
		Figures    []jsonChange    `json:"figures"`
		Exhibits   []jsonExhibit   `json:"exhibits"`
		Wording    []wordingChange `json:"wording"`
		Doubts     []doubt         `json:"doubts"`
		Members    []jsonMember    `json:"members"`
		Earlier    []jsonMember    `json:"prior_members"`
	}{
		headInJSON(c.old, c.new, c.Differs()), c.hidden, listed(c.facts), listed(c.settings), listed(c.files), listed(c.checks),
		continuity, each(c.changes, changeInJSON), each(c.exhibits, exhibitInJSON), listed(c.wording), listed(c.doubts), c.members.inJSON(), c.earlier.inJSON(),
	})
}

// JSON is the whole attribution, for a program to read.
func (a *Attribution) JSON() ([]byte, error) {
	var bridge *jsonBridge
	if a.bridge != nil {
		bridge = &jsonBridge{a.bridge.spans, listed(a.bridge.notes)}
	}
	return encode(struct {
		jsonHead
		Figure   jsonChange   `json:"figure"`
		Parts    []jsonPart   `json:"parts"`
		Sources  []jsonPart   `json:"sources"`
		Formulas []jsonChange `json:"formulas"`
		Bridge   *jsonBridge  `json:"bridge"`
	}{
		headInJSON(a.old, a.new, a.Differs()), changeInJSON(a.pair(a.root.id)),
		each(a.root.parts, partInJSON), each(a.bySource, partInJSON), each(a.redefined, changeInJSON), bridge,
	})
}

func headInJSON(old, new Side, differs bool) jsonHead {
	return jsonHead{jsonFormat, jsonSide{old.Path, old.Plan, old.Date.String()}, jsonSide{new.Path, new.Plan, new.Date.String()}, differs}
}

func changeInJSON(c *change) jsonChange {
	f := c.latest()
	j := jsonChange{ID: f.ID, Label: f.Label, Unit: f.Unit, jsonValues: jsonValues{valueOf(c.old), valueOf(c.new)}}
	j.Status = match[figurefile.Figure]{c.old, c.new}.presence()
	if amount, ok := c.amount(); ok {
		if j.Change = &amount; f.Unit == figure.Percent {
			j.Points = new(amount.Shift(2))
		}
	}
	if relative, ok := c.relative(); ok {
		j.Percent = new(relative.Shift(2))
	}
	switch {
	case c.onOneSide():
	case c.old.ID != c.new.ID:
		j.OldID = c.old.ID
	case c.redefined():
		j.OldKind, j.NewKind, j.OldFormula, j.NewFormula = c.old.Kind, c.new.Kind, c.old.Written, c.new.Written
	}
	return j
}

func valueOf(f *figurefile.Figure) *decimal.Decimal {
	if f == nil || f.NA {
		return nil
	}
	return &f.Value
}

func exhibitInJSON(e *exhibitChange) jsonExhibit {
	return jsonExhibit{e.ID, e.Label, e.Title, e.presence, each(e.lines, func(l line) jsonLine {
		return jsonLine{l.row.Label, l.column, l.presence, l.id, l.old, l.new}
	})}
}

func partInJSON(p part) jsonPart { return jsonPart{p.id, p.cause, p.amount, each(p.parts, partInJSON)} }

// listed writes an empty list as [] rather than null.
func listed[T any](items []T) []T { return append([]T{}, items...) }

func encode(value any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(value)
	return text.Bytes(), err
}

type jsonMember struct {
	ID     string       `json:"id"`
	Status presence     `json:"status"`
	Source string       `json:"source"`
	Fields []textChange `json:"fields"`
	jsonValues
	Effect *decimal.Decimal `json:"effect"`
}

func (m *memberChanges) inJSON() []jsonMember {
	if m == nil {
		return nil
	}
	return each(m.list, func(member memberChange) jsonMember {
		j := jsonMember{ID: member.id, Status: member.presence, Source: member.at, Fields: listed(member.fields)}
		if m.valued {
			j.Old, j.New, j.Effect = new(member.old.Decimal()), new(member.new.Decimal()), new(member.effect().Decimal())
		}
		return j
	})
}
