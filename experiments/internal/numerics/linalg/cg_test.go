package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"optreport/experiments/internal/numerics/vec"
)

func preconditioners(m Matrix) []Preconditioner {
	jacobi, incomplete := new(Jacobi), new(IncompleteCholesky)
	jacobi.Factor(m)
	incomplete.Factor(m)
	return []Preconditioner{nil, jacobi, incomplete}
}

// checkReport compares what CG says of x with the truth.
func checkReport(t *testing.T, result CGResult, m Matrix, x, b []float64) {
	t.Helper()
	ax := make([]float64, len(x))
	m.MulVec(ax, x)
	residual, decrease := vec.Distance(ax, b), vec.Dot(b, x)-vec.Dot(x, ax)/2
	if !(math.Abs(result.Residual-residual) <= 1e-9*(1+residual) && math.Abs(result.Decrease-decrease) <= 1e-9*(1+decrease)) {
		t.Errorf("got %+v; the residual is %v and the decrease %v", result, residual, decrease)
	}
}

func TestCGSolvesDefiniteSystems(t *testing.T) {
	var cg CG
	eachSmallPattern(t, func(r *rand.Rand, p *Pattern) {
		m, b, x := dominantMatrix(r, p), randomVector(r, p.n), randomVector(r, p.n)
		for _, pre := range preconditioners(m) {
			result := cg.Solve(x, m, b, CGOptions{Tolerance: 1e-10, Preconditioner: pre, MaxIter: 1000})
			if result.Stop != CGConverged || result.Residual > 1e-10*vec.Norm(b) {
				t.Errorf("%T: %+v", pre, result)
			}
			checkReport(t, result, m, x, b)
		}
	})
}

func TestCGDescendsOnIndefiniteSystems(t *testing.T) {
	var cg CG
	eachSmallPattern(t, func(r *rand.Rand, p *Pattern) {
		m, b, x := randomMatrix(r, p), randomVector(r, p.n), randomVector(r, p.n)
		shift := -leastEigenvalue(m) - 0.3
		for i := range p.n {
			m.Add(i, i, shift)
		}
		for _, pre := range preconditioners(m) {
			result := cg.Solve(x, m, b, CGOptions{Tolerance: 1e-12, Preconditioner: pre})
			if result.Stop != CGNonPositiveCurvature || (result.Iterations > 0) != (vec.Dot(b, x) > 0) {
				t.Errorf("%T: %+v with slope %v", pre, result, vec.Dot(b, x))
			}
			checkReport(t, result, m, x, b)
			for _, radius := range []float64{1e-3, 2, 100} {
				result = cg.Solve(x, m, b, CGOptions{Tolerance: 1e-12, Preconditioner: pre, Radius: radius})
				if math.Abs(vec.Norm(x)/radius-1) > 1e-13 || result.Decrease <= 0 ||
					result.Stop != CGBoundary && result.Stop != CGNonPositiveCurvature {
					t.Errorf("%T: %+v at length %v, radius %v", pre, result, vec.Norm(x), radius)
				}
				checkReport(t, result, m, x, b)
			}
		}
	})
}

func TestCGExits(t *testing.T) {
	r := seeded(11)
	m, b, x := dominantMatrix(r, BandPattern(50, 2)), randomVector(r, 50), make([]float64, 50)
	broken := dominantMatrix(r, m.Pattern())
	broken.Add(3, 4, math.NaN())
	for _, c := range []struct {
		m          Matrix
		b          []float64
		options    CGOptions
		want       CGStop
		iterations int
	}{
		{m, b, CGOptions{MaxIter: 3}, CGMaxIter, 3},
		{m, b, CGOptions{Radius: 1e-3}, CGBoundary, 1},
		{m, b, CGOptions{Radius: 1e3, Tolerance: 1e-9, Preconditioner: preconditioners(m)[2]}, CGConverged, 1},
		{m, b, CGOptions{Interrupted: func() bool { return true }}, CGInterrupted, 0},
		{m, make([]float64, 50), CGOptions{}, CGConverged, 0},
		{m, slices.Repeat([]float64{math.Inf(1)}, 50), CGOptions{}, CGNotFinite, 0},
		{broken, b, CGOptions{}, CGNotFinite, 0},
	} {
		if got := new(CG).Solve(x, c.m, c.b, c.options); got.Stop != c.want || got.Iterations != c.iterations || !vec.AllFinite(x) {
			t.Errorf("got %+v, want stop %v after %d steps", got, c.want, c.iterations)
		}
	}
}

func TestCGIsBlindToScale(t *testing.T) {
	r := seeded(12)
	m, b := dominantMatrix(r, BandPattern(50, 2)), randomVector(r, 50)
	solve := func(scale, radius float64) []float64 {
		x, scaled := make([]float64, 50), make([]float64, 50)
		new(vec.Team).Scale(scaled, scale, b)
		new(CG).Solve(x, m, scaled, CGOptions{Tolerance: 1e-8, Radius: radius * scale})
		new(vec.Team).Scale(x, 1/scale, x)
		return x
	}
	for _, radius := range []float64{0, 0.95 * vec.Norm(solve(1, 0))} {
		for _, scale := range []float64{0x1p-700, 0x1p700} {
			if e := vec.Distance(solve(scale, radius), solve(1, radius)); !(e < 1e-13) {
				t.Errorf("scale %g, radius %g: the solution moves by %g", scale, radius, e)
			}
		}
	}
}

func TestIncompleteCholesky(t *testing.T) {
	iterations := func(m Matrix, pre Preconditioner) int {
		b := randomVector(seeded(13), m.Dim())
		return new(CG).Solve(make([]float64, m.Dim()), m, b, CGOptions{Tolerance: 1e-8, Preconditioner: pre}).Iterations
	}
	var c IncompleteCholesky
	factors := func(m Matrix) bool {
		c.Factor(m)
		return c.factors != &c.jacobi
	}
	if m := dominantMatrix(seeded(14), fullPatterns(9)[1]); !factors(m) || iterations(m, &c) != 1 {
		t.Error("with nothing to drop, the factor is not exact")
	}
	m := laplacian(shape(grid).pattern(2500))
	m.Add(0, 0, 1)
	if !factors(m) || 2*iterations(m, &c) > iterations(m, nil) {
		t.Errorf("on a grid it takes %d steps, against %d without", iterations(m, &c), iterations(m, nil))
	}
	// Kershaw's matrix is positive definite, but its incomplete factor breaks down.
	cycle := sparsePattern(4, 3, []int32{0, 3, 5, 7, 8}, []int32{0, 1, 3, 1, 2, 2, 3, 3})
	kershaw := fromRows(cycle, []float64{3}, []float64{-2, 3}, []float64{0, -2, 3}, []float64{2, 0, -2, 3})
	if new(incompleteFactors).factor(kershaw.(*Sparse), 1) || !factors(kershaw) || iterations(kershaw, &c) > 4 {
		t.Error("a heavier diagonal does not rescue Kershaw's matrix")
	}
	x := []float64{1, 1, 1, 1}
	if factors(fromRows(cycle, []float64{-2}, []float64{1, 4})) {
		t.Error("an indefinite matrix has a factor")
	}
	if c.Solve(x, x); !slices.Equal(x, []float64{0.5, 0.25, 0.25, 0.25}) {
		t.Errorf("the fallback gives %v", x)
	}
}
