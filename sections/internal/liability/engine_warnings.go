package liability

import "github.com/annuary/annuary/sections/internal/ledger"

// EngineWarnings passes on what the engine doubted as it valued the members.
var EngineWarnings = &ledger.Part{
	Name:    "the engine's warnings",
	Applies: func(e *ledger.Entity) bool { return e.Engine != nil },
	Define: func(e *ledger.Entity) {
		for _, warning := range e.Engine.Warnings {
			e.Book.Warn(warning.At, warning.Cause, warning.Remedy)
		}
	},
}
