// Package schedule spreads tasks over cores, and over the machines of a sharded build.
package schedule

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
)

// Task is one piece of work.
type Task struct {
	// Cost is an estimate of its time, in any unit.
	Cost float64
	// Groups lists the groups that wait for it, at least one. A group may be listed twice.
	Groups []int
	// Do does the work. Threads tells how many cores it may use at the moment.
	Do func(ctx context.Context, threads func() int) error
}

// Run does the tasks on jobs cores: the cheapest group first, and in each group the longest task first. As soon as all
// the tasks of a group have succeeded, it calls done on the caller's goroutine. No task starts until that call
// returns, as its measured time would include the wait for a core. Run returns when no task is running.
func Run(ctx context.Context, tasks []Task, groups, jobs int, done func(group int)) error {
	waiting := make([]atomic.Int64, groups)
	for _, t := range tasks {
		for _, g := range t.Groups {
			waiting[g].Add(1)
		}
	}
	complete := make(chan int, groups)
	var pause sync.RWMutex // held for reading by each group that waits for done
	announce := func(g int) {
		pause.RLock()
		complete <- g
	}
	next := -1
	take := func() int {
		pause.Lock()
		defer pause.Unlock()
		next++
		return next
	}
	for g := range waiting {
		if waiting[g].Load() == 0 {
			announce(g)
		}
	}
	queue, failures := order(tasks, groups), make([]error, len(tasks))
	var working atomic.Int64
	workers := min(jobs, len(tasks))
	working.Store(int64(workers))
	// A worker leaves only when the queue is empty, so its core is free for good.
	threads := func() int { return jobs / int(max(working.Load(), 1)) }
	var wg sync.WaitGroup
	for range workers {
		wg.Go(func() {
			defer working.Add(-1)
			for at := take(); at < len(queue) && ctx.Err() == nil; at = take() {
				t := tasks[queue[at]]
				if failures[queue[at]] = t.Do(ctx, threads); failures[queue[at]] != nil {
					continue
				}
				for _, g := range t.Groups {
					if waiting[g].Add(-1) == 0 {
						announce(g)
					}
				}
			}
		})
	}
	go func() {
		wg.Wait()
		close(complete)
	}()
	for g := range complete {
		if ctx.Err() == nil {
			done(g)
		}
		pause.RUnlock()
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	const mostShown = 10
	failures = slices.DeleteFunc(failures, func(err error) bool { return err == nil })
	return errors.Join(failures[:min(len(failures), mostShown)]...)
}

// order returns the indices of the tasks in the order in which to start them.
func order(tasks []Task, groups int) []int {
	total := make([]float64, groups)
	for _, t := range tasks {
		for _, g := range t.Groups {
			total[g] += t.Cost
		}
	}
	compare := func(g, h int) int { return cmp.Or(cmp.Compare(total[g], total[h]), g-h) }
	queue, first := make([]int, len(tasks)), make([]int, len(tasks))
	for i, t := range tasks {
		queue[i], first[i] = i, slices.MinFunc(t.Groups, compare)
	}
	slices.SortStableFunc(queue, func(i, j int) int {
		return cmp.Or(compare(first[i], first[j]), cmp.Compare(tasks[j].Cost, tasks[i].Cost))
	})
	return queue
}

// Share returns the indices of the tasks in share number shard, counted from 0. It deals the longest task first, each
// to the share with the least work so far, and depends on nothing but its arguments.
func Share(costs []float64, shard, shards int) []int {
	longest := make([]int, len(costs))
	for i := range longest {
		longest[i] = i
	}
	slices.SortStableFunc(longest, func(i, j int) int { return cmp.Compare(costs[j], costs[i]) })
	load := make([]float64, min(shards, len(costs)))
	var mine []int
	for _, i := range longest {
		lightest := slices.Index(load, slices.Min(load))
		if load[lightest] += costs[i]; lightest == shard {
			mine = append(mine, i)
		}
	}
	slices.Sort(mine)
	return mine
}
