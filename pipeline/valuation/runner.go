package valuation

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// runner shares work among the cores.
type runner struct {
	ctx      context.Context
	cores    int
	progress *progress // may be nil
}

type progress struct {
	sync.Mutex
	report      func(done, total int)
	done, total int
}

// share does tasks 0 to n-1, each on one of the cores, unless the context is cancelled.
func (r *runner) share(n int, do func(core, task int)) error {
	var next atomic.Int64
	var cores sync.WaitGroup
	for core := range min(r.cores, n) {
		cores.Go(func() {
			for task := int(next.Add(1)) - 1; task < n && r.ctx.Err() == nil; task = int(next.Add(1)) - 1 {
				do(core, task)
			}
		})
	}
	cores.Wait()
	return r.ctx.Err()
}

// perform makes two valuations at a time, so that the cores stay busy between the stages of each.
func (r *runner) perform(tasks []func() error) error {
	problems := make([]diag.List, len(tasks))
	pair := runner{ctx: r.ctx, cores: min(r.cores, 2)}
	err := pair.share(len(tasks), func(_, task int) { problems[task].Merge(tasks[task]()) })
	return cmp.Or(err, firstAtEachPlace(problems))
}

func (r *runner) advance(members int) {
	if p := r.progress; p != nil && p.report != nil {
		p.Lock()
		defer p.Unlock()
		p.done += members
		p.report(p.done, p.total)
	}
}

// quiet is the runner for work that the total does not count.
func (r *runner) quiet() *runner { return &runner{ctx: r.ctx, cores: r.cores} }
