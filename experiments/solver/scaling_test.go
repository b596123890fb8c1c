package solver

import (
	"fmt"
	"runtime"
	"testing"
)

var scalingCases = []struct{ name, settings string }{
	{"banded-newton", "newton max_iter=5"},
	{"term-differences", "newton gradient=central hessian=second-difference max_iter=5"},
}

// solveAfresh compiles and solves chained Rosenbrock, so that every buffer of the run is allocated anew.
func solveAfresh(t testing.TB, n int, settings string) {
	t.Helper()
	f := compile(t, rosenbrock, n)
	defer f.Close()
	solve(t, Problem{Objective: f, Start: cycle(n, 1.2), Minimizer: []float64{1}, SkipAnalysis: true}, settings)
}

// BenchmarkScaling takes the same steps at two sizes. B/op is all that a run allocates, which bounds its peak.
func BenchmarkScaling(b *testing.B) {
	for _, c := range scalingCases {
		for _, n := range []int{1e5, 1e6} {
			b.Run(fmt.Sprintf("%s/%.0e", c.name, float64(n)), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					solveAfresh(b, n, c.settings)
				}
			})
		}
	}
}

func TestMemoryIsLinearInN(t *testing.T) {
	for _, c := range scalingCases {
		allocated := func(n int) float64 {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			solveAfresh(t, n, c.settings)
			runtime.ReadMemStats(&after)
			return float64(after.TotalAlloc - before.TotalAlloc)
		}
		if small, large := allocated(1e4), allocated(1e5); large > 11*small || large > 200*1e5 {
			t.Errorf("%s allocates %g bytes at n = 1e4 and %g at n = 1e5", c.name, small, large)
		}
	}
}
