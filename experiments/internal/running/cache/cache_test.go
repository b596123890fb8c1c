package cache

import (
	"fmt"
	"math"
	"testing"

	"optreport/experiments/solver"
)

func sample() *solver.Result {
	nan := math.NaN()
	return &solver.Result{Status: solver.Diverged, Reason: "why", Iterations: 3, F: math.Inf(-1), Order: nan, HEvals: solver.NotCounted,
		X:        []float64{math.Copysign(0, -1), 1},
		Measured: map[string]float64{"fallbacks": 2, "other": 0.5},
		Trace: solver.Trace{
			Measured: map[string][]float64{"shift": {math.NaN(), 1e-3}},

			F: []float64{1, 0.1, 5e-324, math.Inf(1)}, Backtracks: []float64{nan, 50, 0, -7}, FEvals: []float64{1 << 49, -1 << 49, 1 << 60, 0},
			X: [][]float64{{1, 2, 3, 4}, {0.5, nan, 2, 3}},
		}}
}

func TestEntryGivesTheResultBack(t *testing.T) {
	store, key := Store{t.TempDir()}, NewHasher().Text("a").Sum()
	if err := store.Save(key, sample()); err != nil {
		t.Fatal(err)
	}
	if got, ok := store.Load(key); !ok || fmt.Sprintf("%#v", got) != fmt.Sprintf("%#v", sample()) {
		t.Errorf("got %#v", got)
	}
}

func TestHasherFramesItsItems(t *testing.T) {
	if NewHasher().Text("ab", "c").Sum() == NewHasher().Text("a", "bc").Sum() || NewHasher().Numbers(1, 2).Sum() == NewHasher().Numbers(1).Numbers(2).Sum() {
		t.Error("different sequences hash alike")
	}
}

func TestCodeHashFollowsTheSource(t *testing.T) {
	if base := CodeHash("old"); CodeHash("old") != base || CodeHash("new") == base {
		t.Error("the hash should change with the source, and only then")
	}
}
