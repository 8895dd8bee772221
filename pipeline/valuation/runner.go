package valuation

import (
	"cmp"
	"context"
	"slices"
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

// perform values every member of each job. A core takes one unit through all the jobs, so that those
// with the same rates of death work out the expected payments of an annuity only once.
func (r *runner) perform(jobs ...*job) error {
	problems := make([][units]diag.List, len(jobs))
	var families [][]int // of jobs whose lives are alike
	for i, j := range jobs {
		if err := j.begin(r); err != nil {
			problems[i][0].Merge(err)
		} else if k := slices.IndexFunc(families, func(f []int) bool { return j.livesAlike(jobs[f[0]].model) }); k >= 0 {
			families[k] = append(families[k], i)
		} else {
			families = append(families, []int{i})
		}
	}
	tables := make([]lifeTables, r.cores*len(families))
	err := r.share(units, func(core, unit int) {
		for k, family := range families {
			shared := &tables[core*len(families)+k]
			for _, i := range family {
				j := jobs[i]
				seats := j.seating.seats(unit)
				if len(seats) == 0 {
					continue
				}
				if j.workers[core] == nil {
					j.workers[core] = j.workerOn(shared)
				}
				j.futures[unit], problems[i][unit] = j.workers[core].valueUnit(r.ctx, unit, seats)
				r.advance(len(seats))
			}
		}
	})
	var all []diag.List
	for i := range problems {
		all = append(all, problems[i][:]...)
	}
	if err = cmp.Or(err, firstAtEachPlace(all)); err != nil {
		return err
	}
	for _, j := range jobs {
		j.finish()
	}
	return nil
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
