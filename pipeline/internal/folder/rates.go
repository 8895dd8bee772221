package folder

import "github.com/annuary/annuary/pipeline/plan"

func (r *reader) readRates(*plan.Settings) {}
