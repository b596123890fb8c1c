package solver

import (
	"math"
	"testing"
)

// The values are from course reports and lecture tables, or from an independent calculation with NumPy.
func TestKnownIterationCounts(t *testing.T) {
	const corners = " tol=1e-5 c1=0.1 max_iter=100000"
	for _, c := range []struct {
		f, settings string
		start       []float64
		iterations  int
	}{
		{rosenbrock, "newton rho=0.3 tol=1e-5", []float64{-1.2, 1}, 20},
		{rosenbrock, "newton rho=0.3 tol=1e-5", []float64{0.6, 0.6}, 9},
		{rosenbrock, "modified-newton tol=1e-6", []float64{-1.2, 1}, 21},
		{rosenbrock, "modified-newton tol=1e-6", []float64{0.6, 0.6}, 5},
		{rosenbrock, "modified-newton tol=1e-6 shift=eigenvalue", []float64{0.6, 0.6}, 9},
		{rosenbrock, "globalized-newton tol=1e-7", []float64{-1, -0.5}, 20},
		{powell, "newton tol=1e-12", []float64{3, -1, 0, 1}, 28},
		{softAbs, "modified-newton tol=1e-6", []float64{5}, 4},
		{softAbs, "modified-newton tol=1e-6 shift=eigenvalue", []float64{5}, 9},
		{"4*x1^2 + x2^2 - 2*x1*x2", "preconditioned-descent line_search=fixed", []float64{300, -700}, 1},
		{"(x1^2 + 100*x2^2)/2", "steepest-descent", []float64{10, 1}, 942},
		{convex, "steepest-descent tol=1e-6", []float64{0, 0, 0}, 22},
		{barrier, "newton tol=1e-6", []float64{0, 0}, 6},
		{quartic, "steepest-descent" + corners, []float64{-3, -3}, 47},
		{quartic, "globalized-newton" + corners, []float64{-3, -3}, 14},
		{quartic, "adagrad memory=5" + corners, []float64{-3, -3}, 27},
		{quartic, "adagrad memory=25" + corners, []float64{3, -3}, 82},
		{separable, "newton", cycle(1000, 0), 5},
	} {
		if res := solve(t, problem(t, c.f, c.start...), c.settings); res.Status != Converged || res.Iterations != c.iterations {
			t.Errorf("%s on %s: %s after %d steps, want %d", c.settings, c.f, res.Status, res.Iterations, c.iterations)
		}
	}
}

func TestKnownValuesOfRunsThatDoNotConverge(t *testing.T) {
	for _, c := range []struct {
		method string
		start  []float64
		f      float64
	}{
		{"steepest-descent", []float64{-1.2, 1}, 2.7098e-10},
		{"steepest-descent", cycle(100, 1.2), 1.1816e-07},
		{"newton", cycle(4, -1.2, 1), 3.7081},
		{"newton", cycle(10, -1.2, 1), 9.6058},
	} {
		res := solve(t, problem(t, rosenbrock, c.start...), c.method+" tol=1e-12 max_iter=10000")
		if res.Status != MaxIter && res.Status != Stalled || !within(res.F, c.f, 1e-3) {
			t.Errorf("%s, n = %d: %s at f = %g, want %g", c.method, len(c.start), res.Status, res.F, c.f)
		}
	}
}

func TestDecayedCoordinatesBecomeZeroAndChangeNoDigit(t *testing.T) {
	p := problem(t, weighted, cycle(1000, -5)...)
	p.Set, p.Minimizer = cube(-5.12, 5.12), []float64{0}
	res := solve(t, p, "projected-gradient gamma=0.1 rho=0.8 tol=1e-12 tol_x=1e-12 max_iter=10000")
	if !within(res.F, 1.392305247685789e-17, 1e-9) || res.Backtracks != 205971 {
		t.Errorf("f = %g after %d backtracks", res.F, res.Backtracks)
	}
	for i, x := range res.X {
		if x != 0 && math.Abs(x) < negligibleCoordinate {
			t.Fatalf("x%d = %g", i+1, x)
		}
	}
}

func TestAProblemOnATinyScaleKeepsItsCoordinates(t *testing.T) {
	res := solve(t, problem(t, "x1^2", 1e-145), "steepest-descent line_search=fixed alpha0=0.25 tol=0 max_iter=3")
	if res.X[0] != 1e-145/8 {
		t.Errorf("x = %g", res.X[0])
	}
}

func TestIntervalMethods(t *testing.T) {
	p := Problem{Objective: compile(t, logCurve, 1), Set: cube(1.5, 4.5)}
	for method, want := range map[string]struct {
		iterations int
		rate       float64
	}{"golden-section": {27, math.Phi - 1}, "bisection": {19, 0.5}} {
		res := solve(t, p, method+" tol=1e-5")
		if res.Status != Converged || res.Iterations != want.iterations || !within(res.Rate, want.rate, 1e-6) || res.Class != Minimum {
			t.Errorf("%s: %s after %d steps at rate %g, at a %q", method, res.Status, res.Iterations, res.Rate, res.Class)
		}
		for k, lower := range res.Trace.Lower {
			if upper := res.Trace.Upper[k]; lower > 2.1887049 || upper < 2.1887047 {
				t.Errorf("%s: interval %d is [%g, %g]", method, k, lower, upper)
			}
		}
	}
}
