package vec

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// MaxWorkers bounds the threads of one pass, the caller's included.
const MaxWorkers = 16

// Team lets a large run use idle cores. A nil Team, or one with no Threads, works on the calling goroutine alone.
// It holds no goroutines and needs no closing: helpers start on demand, and exit when they have had no work for
// a fraction of a millisecond.
type Team struct {
	// Threads tells how many cores may be used now. It is asked before each long pass, so it must be cheap.
	Threads func() int
}

// Each calls do once for every task from 0 to tasks−1, and returns when all are done. Calls that overlap have
// different values of worker, which is below MaxWorkers; 0 is the caller. Which worker gets a task is left to chance,
// so keep results by task. A task should take a microsecond or more.
func (t *Team) Each(tasks int, do func(worker, task int)) {
	threads := t.threadsFor(tasks)
	if threads == 1 {
		for task := range tasks {
			do(0, task)
		}
		return
	}
	c := borrowCrew()
	c.share(threads, tasks, do)
	c.giveBack()
}

func (t *Team) threadsFor(tasks int) int {
	if t == nil || t.Threads == nil || tasks < 2 {
		return 1
	}
	return max(1, min(t.Threads(), tasks, MaxWorkers))
}

// The bits of crew.state.
const (
	insideMask = 1<<8 - 1 // how many helpers are working on the job
	open       = 1 << 8   // helpers may still join
	asleep     = 1 << 9   // the caller waits on crew.finished
	nextJob    = 1 << 10  // the bits from here up number the jobs
)

const (
	// patience is how long a helper waits for the next job. It spans the serial parts of an iteration.
	patience = 300 * time.Microsecond
	// spins is how many times a loop polls before it lets other goroutines run: some microseconds.
	spins = 256
)

// A crew is a set of helper goroutines and the job that they share with one caller.
type crew struct {
	state    atomic.Uint64
	threads  atomic.Int32
	do       func(worker, task int)
	alive    [MaxWorkers]atomic.Bool
	finished chan struct{}
	pass     sharedPass
	doPass   func(worker, task int) // pass.do, bound once
	queues   [MaxWorkers]queue
}

// A queue is one worker's run of tasks. Equal runs from pass to pass keep each part of a vector in one core's cache.
type queue struct {
	_    [112]byte // keeps the counters of two workers on different cache lines
	next atomic.Int64
	end  int64
}

// idleCrews is a stack, so that the teams of one run take turns with the same helpers instead of competing for cores.
var idleCrews struct {
	sync.Mutex
	stack []*crew
}

func borrowCrew() *crew {
	idleCrews.Lock()
	defer idleCrews.Unlock()
	if last := len(idleCrews.stack) - 1; last >= 0 {
		c := idleCrews.stack[last]
		idleCrews.stack = idleCrews.stack[:last]
		return c
	}
	c := &crew{finished: make(chan struct{}, 1)}
	c.doPass = c.pass.do
	return c
}

func (c *crew) giveBack() {
	idleCrews.Lock()
	defer idleCrews.Unlock()
	idleCrews.stack = append(idleCrews.stack, c)
}

// share runs one job. The caller takes whatever tasks nobody else has, so it waits only for tasks under way.
func (c *crew) share(threads, tasks int, do func(worker, task int)) {
	c.do = do
	c.threads.Store(int32(threads))
	for w := range threads {
		c.queues[w].next.Store(int64(w * tasks / threads))
		c.queues[w].end = int64((w + 1) * tasks / threads)
	}
	c.state.Add(nextJob + open)
	for w := 1; w < threads; w++ {
		if !c.alive[w].Load() {
			c.alive[w].Store(true)
			go c.help(w)
		}
	}
	c.work(0)
	c.state.And(^uint64(open))
	c.awaitHelpers()
	c.do = nil
}

// work empties the worker's own queue, then those of the others.
func (c *crew) work(worker int) {
	threads := int(c.threads.Load())
	if worker >= threads {
		return
	}
	for k := range threads {
		q := &c.queues[(worker+k)%threads]
		for q.next.Load() < q.end {
			if task := q.next.Add(1) - 1; task < q.end {
				c.do(worker, int(task))
			}
		}
	}
}

// awaitHelpers spins, then sleeps: a helper that is this late may have lost its core, and can use the caller's.
func (c *crew) awaitHelpers() {
	for range 8 * spins {
		if c.state.Load()&insideMask == 0 {
			return
		}
		pause()
	}
	if c.state.Or(asleep)&insideMask != 0 {
		<-c.finished
	}
	c.state.And(^uint64(asleep))
}

// help joins each job that has room for this worker, until none has come for a while.
func (c *crew) help(worker int) {
	defer c.alive[worker].Store(false)
	var lastJob uint64
	for idleSince := time.Now(); time.Since(idleSince) < patience; runtime.Gosched() {
		for range spins {
			s := c.state.Load()
			wanted := s&open != 0 && s/nextJob != lastJob && worker < int(c.threads.Load())
			if !wanted || !c.state.CompareAndSwap(s, s+1) {
				pause()
				continue
			}
			lastJob = s / nextJob
			c.work(worker)
			if c.state.Add(^uint64(0))&(asleep|insideMask) == asleep {
				c.finished <- struct{}{}
			}
			idleSince = time.Now()
		}
	}
}
