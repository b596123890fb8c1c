package vec

import (
	"bytes"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestEachRunsEveryTaskOnce(t *testing.T) {
	var callers sync.WaitGroup
	for range 3 {
		callers.Go(func() {
			for round := range 2000 {
				threads, counts := round%(MaxWorkers+3), make([]int, round%41)
				var busy [MaxWorkers]atomic.Bool
				teamOf(threads).Each(len(counts), func(worker, task int) {
					if worker >= max(threads, 1) || busy[worker].Swap(true) {
						t.Errorf("worker %d of %d is out of range or already busy", worker, threads)
					}
					if counts[task]++; round%50 == 0 {
						runtime.Gosched()
					}
					busy[worker].Store(false)
				})
				if slices.ContainsFunc(counts, func(c int) bool { return c != 1 }) {
					t.Errorf("tasks ran %v times", counts)
				}
			}
		})
	}
	callers.Wait()
}

func TestEachMayNest(t *testing.T) {
	team := teamOf(3)
	var count atomic.Int32
	team.Each(5, func(_, _ int) { team.Each(7, func(_, _ int) { count.Add(1) }) })
	if count.Load() != 35 {
		t.Errorf("%d inner tasks ran, want 35", count.Load())
	}
}

// The caller's task ends only once a helper has begun one, and the helper's outlasts the caller's spinning.
func TestCallerWaitsForATaskUnderWay(t *testing.T) {
	for finished := false; !finished; {
		begun := make(chan struct{}, 2)
		helped := false
		teamOf(2).Each(2, func(worker, _ int) {
			if worker == 0 {
				select {
				case <-begun:
					helped = true
				case <-time.After(50 * time.Millisecond):
				}
				return
			}
			begun <- struct{}{}
			time.Sleep(10 * time.Millisecond)
			finished = true
		})
		if helped && !finished {
			t.Fatal("Each returned before the helper's task")
		}
	}
}

func TestHelpersExit(t *testing.T) {
	teamOf(8).Each(100, func(_, _ int) {})
	stacks := make([]byte, 1<<20)
	for range 10_000 {
		if !bytes.Contains(stacks[:runtime.Stack(stacks, true)], []byte("(*crew).")) {
			return
		}
		time.Sleep(time.Millisecond)
	}
	t.Error("a helper is still running")
}
