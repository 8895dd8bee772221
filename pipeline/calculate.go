package pipeline

import (
	"context"

	"github.com/annuary/annuary/sections"
)

func (r *run) value(context.Context) error { return nil }

func (r *run) calculate(context.Context) (err error) {
	r.announce("calculating")
	r.figures, err = sections.Calculate(sections.Inputs{Plan: r.plan, Review: r.reviewed, Engine: r.engine, Source: r.source})
	return err
}
