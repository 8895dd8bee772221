package ledger

import "github.com/annuary/annuary/pipeline/plan"

// doubt is a warning that depends on the results.
type doubt struct {
	condition string
	plan.Problem
}

// WarnWhen warns if a condition on this year's figures holds. It is tried after the last part,
// since a rule may make a figure depend on any other.
func (e *Entity) WarnWhen(condition string, at plan.Position, cause, remedy string) {
	e.doubts = append(e.doubts, doubt{condition, plan.Problem{At: at, Cause: cause, Remedy: remedy}})
}

func (e *Entity) raiseDoubts() error {
	for _, d := range e.doubts {
		holds, err := e.Book.Evaluate(d.condition)
		switch {
		case e.Book.Faulty():
			return nil
		case err != nil:
			return plan.Problem{Cause: "the condition " + d.condition + " cannot be tried: " + err.Error(), Remedy: OwnFault}
		case !holds.IsZero():
			e.Book.Warn(d.At, d.Cause, d.Remedy)
		}
	}
	return nil
}
