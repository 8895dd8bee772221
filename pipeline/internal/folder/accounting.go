package folder

import "github.com/annuary/annuary/pipeline/plan"

func (r *reader) readAccounting(*plan.Plan) {}
