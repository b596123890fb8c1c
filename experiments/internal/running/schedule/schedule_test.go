package schedule

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

func TestCheapGroupFirstThenLongestTask(t *testing.T) {
	var started, announced []int
	task := func(cost int, groups ...int) Task {
		return Task{Cost: float64(cost), Groups: groups, Do: func(context.Context, func() int) error {
			started = append(started, cost)
			return nil
		}}
	}
	tasks := []Task{task(10, 0), task(50, 0), task(1, 1), task(3, 0, 1), task(2, 1, 1)}
	if err := Run(t.Context(), tasks, 3, 1, func(g int) { announced = append(announced, g) }); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(started, []int{3, 2, 1, 50, 10}) || !slices.Equal(announced, []int{2, 1, 0}) {
		t.Errorf("started %v, announced %v", started, announced)
	}
}

func TestNoTaskStartsWhileAGroupIsAnnounced(t *testing.T) {
	var events []string // the pause orders the appends, which the race detector checks too
	task := func(name string, group int) Task {
		return Task{Cost: 1, Groups: []int{group}, Do: func(context.Context, func() int) error {
			events = append(events, name)
			return nil
		}}
	}
	err := Run(t.Context(), []Task{task("a", 0), task("b", 1)}, 2, 1, func(int) {
		runtime.Gosched()
		events = append(events, "done")
	})
	if err != nil || !slices.Equal(events, []string{"a", "done", "b", "done"}) {
		t.Errorf("%v, with the events %v", err, events)
	}
}

// The long task ends only once the other group has been announced and every core is its own.
func TestLongTaskGetsTheIdleCores(t *testing.T) {
	announced := make(chan struct{})
	tasks := []Task{
		{Cost: 1, Groups: []int{0}, Do: func(_ context.Context, threads func() int) error {
			if threads() != 2 {
				t.Error("two tasks do not share four cores evenly")
			}
			return nil
		}},
		{Cost: 9, Groups: []int{1}, Do: func(_ context.Context, threads func() int) error {
			for <-announced; threads() != 4; {
				runtime.Gosched()
			}
			return nil
		}},
	}
	err := Run(t.Context(), tasks, 2, 4, func(g int) {
		if g == 0 {
			close(announced)
		}
	})
	if err != nil {
		t.Error(err)
	}
}

func TestSharesAreDisjointCompleteAndBalanced(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		costs, shards := make([]float64, 1+r.IntN(40)), 1+r.IntN(8)
		for i := range costs {
			costs[i] = r.ExpFloat64()
		}
		var all []int
		load := make([]float64, shards)
		for shard := range shards {
			for _, i := range Share(costs, shard, shards) {
				all, load[shard] = append(all, i), load[shard]+costs[i]
			}
		}
		slices.Sort(all)
		if len(all) != len(costs) || len(slices.Compact(all)) != len(costs) || slices.Max(load)-slices.Min(load) > slices.Max(costs)+1e-9 {
			t.Fatalf("costs %v give loads %v", costs, load)
		}
	}
}
