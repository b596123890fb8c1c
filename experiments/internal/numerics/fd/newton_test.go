package fd

import (
	"math"
	"slices"
	"testing"

	"optreport/experiments/internal/numerics/linalg"
	"optreport/experiments/internal/numerics/vec"
)

// newtonError minimizes the quartic from −0.5 as the finite-differences study does, and returns the error
// relative to ‖x‖, which is the measure that the published digits fit.
func newtonError(t *testing.T, n int, s Settings, maxIter int) float64 {
	t.Helper()
	s.Scale = Norm
	d := New(&quartic{n: n}, n, s, nil)
	x, g, p, trial := slices.Repeat([]float64{-0.5}, n), make([]float64, n), make([]float64, n), make([]float64, n)
	var cg linalg.CG
	var direct linalg.Direct
	for range maxIter {
		if d.Gradient(g, x); vec.Norm(g) <= 1e-8 {
			break
		}
		h, err := d.Operator(x, g)
		if m, formed := h.(linalg.Matrix); formed {
			err = direct.Solve(p, m, g)
		} else {
			cg.Solve(p, h, g, linalg.CGOptions{Tolerance: 1e-10})
		}
		if err != nil {
			t.Fatal(err)
		}
		value, slope := d.Value(x), vec.Dot(g, p)
		for alpha, shrinks := 1.0, 0; shrinks <= 20; alpha, shrinks = 0.8*alpha, shrinks+1 {
			if vec.AddScaledTo(trial, x, -alpha, p); d.Value(trial) <= value-1e-4*alpha*slope {
				break
			}
		}
		x, trial = trial, x
	}
	minimizer := slices.Repeat([]float64{quarticMinimizer}, n)
	return vec.Distance(x, minimizer) / vec.Norm(x)
}

func TestNewtonReachesThePublishedErrors(t *testing.T) {
	fromValues := Settings{Gradient: Forward, Hessian: SecondDifference}
	blackBox := Settings{Gradient: Forward, Hessian: SecondDifference, Differences: Whole}
	twice := Settings{Gradient: Forward, Hessian: JacobianForward}
	fromGradient := Settings{Hessian: JacobianForward}
	for _, c := range []struct {
		settings        Settings
		n               int
		h               float64
		want, tolerance float64
	}{
		{fromValues, 1000, 1e-4, 1.58066e-3, 0.01},
		{fromValues, 1e4, 1e-4, 4.99512e-3, 0.01},
		{fromValues, 1e4, 1e-6, 4.99988e-5, 0.01},
		{fromValues, 1e4, 1e-8, 4.79731e-7, 0.05},
		{blackBox, 500, 1e-4, 1.11803e-3, 0.01},
		{blackBox, 500, 1e-6, 1.11803e-5, 0.01},
		{twice, 200, 1e-4, 7.07010e-4, 0.02},
		{twice, 200, 1e-6, 7.07029e-6, 0.02},
		{twice, 1000, 1e-2, 1.50119e-1, 0.05},
		{twice, 1000, 1e-4, 1.58010e-3, 0.02},
		{twice, 1000, 1e-6, 1.58108e-5, 0.02},
		{fromGradient, 2000, 1e-6, 2.23340e-11, 0.03},
		{fromGradient, 2000, 1e-8, 2.43090e-13, 0.03},
		{fromGradient, 1e4, 1e-6, 4.80977e-11, 0.03},
		{fromGradient, 1e4, 1e-8, 4.91387e-14, 0.03},
	} {
		c.settings.H = c.h
		maxIter := 50
		if c.settings.Gradient == Forward && c.settings.Hessian == JacobianForward {
			maxIter = 100
		}
		got := newtonError(t, c.n, c.settings, maxIter)
		if !(math.Abs(got/c.want-1) <= c.tolerance) {
			t.Errorf("%+v, n = %d: error %g, want %g", c.settings, c.n, got, c.want)
		}
	}
	if got := newtonError(t, 1e4, Settings{Hessian: MatrixFree, H: 1e-6}, 50); !(got < 1e-9) {
		t.Errorf("matrix-free: error %g", got)
	}
}
