package fd

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"optreport/experiments/internal/numerics/linalg"
	"optreport/experiments/internal/numerics/objective"
	"optreport/experiments/internal/numerics/vec"
)

var (
	gradientSchemes = []GradientScheme{ExactGradient, Forward, Backward, Central}
	hessianSchemes  = []HessianScheme{ExactHessian, SecondDifference, JacobianForward, JacobianCentral, MatrixFree}
	scales          = []Scale{Absolute, Norm, Component}
)

// randomPoint keeps its coordinates near ±1, which the default steps are meant for.
func randomPoint(seed uint64, n int) []float64 {
	r, x := rand.New(rand.NewPCG(seed, 0)), make([]float64, n)
	for i := range x {
		x[i] = math.Copysign(0.5+r.Float64(), r.NormFloat64())
	}
	return x
}

func gradientOf(d *Derivatives, x []float64) []float64 {
	g := make([]float64, len(x))
	d.Gradient(g, x)
	return g
}

func productOf(t *testing.T, d *Derivatives, x, g, p []float64) []float64 {
	t.Helper()
	h, err := d.Operator(x, g)
	if err != nil {
		t.Fatal(err)
	}
	product := make([]float64, h.Dim())
	h.MulVec(product, p)
	return product
}

func relativeError(got, want []float64) float64 { return vec.Distance(got, want) / vec.Norm(want) }

func TestEverySchemeApproximatesTheDerivatives(t *testing.T) {
	const n = 16
	x, p := randomPoint(1, n), randomPoint(2, n)
	chain := couple(n, func(i int) int { return i + 1 })
	for k, c := range []struct{ f, exact objective.Function }{
		{f: &quartic{n: n}},
		{f: chain},
		{f: couple(n, func(i int) int { return (i + 1) % n })},
		{f: couple(n, func(int) int { return 3 })},
		{valueOnly{chain}, chain},
		{withGradient{chain, chain}, chain},
	} {
		if c.exact == nil {
			c.exact = c.f
		}
		exact := New(c.exact, n, Settings{}, nil)
		for _, gradient := range gradientSchemes {
			for _, hessian := range hessianSchemes {
				for _, scale := range scales {
					d := New(c.f, n, Settings{Gradient: gradient, Hessian: hessian, Scale: scale}, nil)
					g := gradientOf(d, x)
					if e := relativeError(g, gradientOf(exact, x)); !(e < 1e-3) {
						t.Errorf("function %d, %+v: the gradient is off by %g", k, d.settings, e)
					}
					product := productOf(t, d, x, g, p)
					if e := relativeError(product, productOf(t, exact, x, nil, p)); !(e < 0.02) {
						t.Errorf("function %d, %+v: the Hessian is off by %g", k, d.settings, e)
					}
					if !slices.Equal(product, productOf(t, d, x, nil, p)) || !slices.Equal(x, randomPoint(1, n)) {
						t.Fatalf("function %d, %+v: a known gradient changes the result, or x changed", k, d.settings)
					}
				}
			}
		}
	}
}

// On a quartic the truncation errors are known in closed form, which shows the very step that was taken.
func TestStepsAndTheirTruncation(t *testing.T) {
	const h = 0.01
	for _, c := range []struct {
		scale     Scale
		x, factor []float64
	}{
		{Absolute, []float64{3, -4, 0}, []float64{1, 1, 1}},
		{Norm, []float64{3, -4, 0}, []float64{5, 5, 5}},
		{Norm, []float64{0, 0, 0}, []float64{1, 1, 1}},
		{Component, []float64{3, -4, 0}, []float64{3, 4, 1}},
	} {
		for _, differences := range []Differences{Terms, Whole} {
			check := func(s Settings, formula func(x, factor float64) float64) {
				s.H, s.Scale, s.Differences = h, c.scale, differences
				d := New(&quartic{n: 3}, 3, s, nil)
				got := gradientOf(d, c.x)
				if s.Hessian != "" {
					got = productOf(t, d, c.x, got, []float64{1, 1, 1})
				}
				for i, x := range c.x {
					if want := formula(x, c.factor[i]); !(math.Abs(got[i]-want) < 1e-10) {
						t.Errorf("%+v at %v: got %v, want %v", s, x, got[i], want)
					}
				}
			}
			slope := func(x, s float64) float64 { return x*x*x + x + 1 + s*(3*x*x+1)/2 + s*s*x + s*s*s/4 }
			check(Settings{Gradient: Forward}, func(x, k float64) float64 { return slope(x, h*k) })
			check(Settings{Gradient: Backward}, func(x, k float64) float64 { return slope(x, -h*k) })
			check(Settings{Gradient: Central}, func(x, k float64) float64 { return slope(x, 0) + h*k*h*k*x })
			check(Settings{Hessian: SecondDifference}, func(x, k float64) float64 { return 3*x*x + 1 + h*k*k/2 })
			check(Settings{Hessian: SecondDifference, HessianH: 0.5}, func(x, k float64) float64 { return 3*x*x + 1 + k*k/8 })
			check(Settings{Hessian: JacobianForward}, func(x, k float64) float64 { return 3*x*x + 1 + 3*x*h*k + h*k*h*k })
			check(Settings{Gradient: Central, Hessian: JacobianCentral}, func(x, k float64) float64 { return 3*x*x + 1 + 2*h*k*h*k })
			check(Settings{Hessian: JacobianCentral}, func(x, k float64) float64 { return 3*x*x + 1 + h*k*h*k })
		}
	}
}

func TestMatrixFreeKeepsItsDigitsForAShortP(t *testing.T) {
	const n = 2 * linalg.MaxDense
	f := couple(n, func(i int) int { return i + 1 })
	x, p := randomPoint(3, n), randomPoint(4, n)
	want := productOf(t, New(f, n, Settings{}, nil), x, nil, p)
	for _, scale := range scales {
		d := New(withGradient{f, f}, n, Settings{Hessian: MatrixFree, Scale: scale}, nil)
		for _, length := range []float64{1e-200, 1e-12, 1} {
			scaled := make([]float64, n)
			new(vec.Team).Scale(scaled, length, p)
			got := productOf(t, d, x, nil, scaled)
			if new(vec.Team).Scale(got, 1/length, got); !(relativeError(got, want) < 1e-5) {
				t.Errorf("%s, length %g: off by %g", scale, length, relativeError(got, want))
			}
		}
		if got := productOf(t, d, x, nil, make([]float64, n)); vec.Norm(got) != 0 || d.matrix != nil {
			t.Errorf("%s: the product with 0 is not 0, or a matrix was formed", scale)
		}
	}
}

func TestMatrixFreeStepsByHTimesP(t *testing.T) {
	const h = 0.01
	x, p := []float64{1, -2, 0.5}, []float64{30, 0.2, -4}
	for _, length := range []float64{1, 1e-3} {
		new(vec.Team).Scale(p, length, p)
		got := productOf(t, New(&quartic{n: 3}, 3, Settings{Hessian: MatrixFree, H: h}, nil), x, nil, p)
		for i, v := range p {
			// The gradient is x³ + x + 1.
			if want := v * (3*x[i]*x[i] + 1 + 3*x[i]*h*v + h*v*h*v); math.Abs(got[i]/want-1) > 1e-8 {
				t.Errorf("p = %v: entry %d is %g, want %g", p, i, got[i], want)
			}
		}
	}
}

func TestMatrixFreeOnAnAxisIsTheJacobiansColumn(t *testing.T) {
	x, axis := randomPoint(5, 3), []float64{0, 1, 0}
	for _, scale := range scales {
		column := func(scheme HessianScheme) []float64 {
			return productOf(t, New(&quartic{n: 3}, 3, Settings{Hessian: scheme, H: 0.1, Scale: scale}, nil), x, nil, axis)
		}
		if got, want := column(MatrixFree), column(JacobianForward); !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("%s: got %v, want %v", scale, got, want)
		}
	}
}

func TestCountsAreTheRealCalls(t *testing.T) {
	x := randomPoint(6, 5)
	for _, gradient := range gradientSchemes {
		for _, hessian := range hessianSchemes {
			for _, differences := range []Differences{Terms, Whole} {
				f := &quartic{n: 5}
				d := New(f, 5, Settings{Gradient: gradient, Hessian: hessian, Differences: differences}, nil)
				if productOf(t, d, x, gradientOf(d, x), x); d.Counts != f.calls {
					t.Errorf("%+v: counted %+v, made %+v", d.settings, d.Counts, f.calls)
				}
			}
		}
	}
}

func TestCosts(t *testing.T) {
	const n = 40
	x := randomPoint(7, n)
	chain, arrowhead := couple(n, func(i int) int { return i + 1 }), couple(n, func(int) int { return n - 1 })
	for k, c := range []struct {
		f      objective.Function
		scheme HessianScheme
		want   Counts
	}{
		{&quartic{n: n}, JacobianForward, Counts{Gradients: 1}},
		{&quartic{n: n}, SecondDifference, Counts{TermHessians: 1}},
		{chain, JacobianForward, Counts{Gradients: 3}},
		{arrowhead, JacobianCentral, Counts{Gradients: 4}},
		{chain, SecondDifference, Counts{Values: 3 * n}},
		{withGradient{chain, chain}, ExactHessian, Counts{Gradients: n}},
		{valueOnly{chain}, ExactHessian, Counts{Values: 1 + 2*n + n*(n-1)/2}},
	} {
		d := New(c.f, n, Settings{Hessian: c.scheme}, nil)
		if _, err := d.Hessian(x, make([]float64, n)); err != nil || d.Counts != c.want {
			t.Errorf("case %d: %+v, %v; want %+v", k, d.Counts, err, c.want)
		}
	}
	d, g := New(chain, n, Settings{Gradient: Forward, Scale: Norm}, nil), make([]float64, n)
	if d.GradientAt(g, x, chain.Value(x), vec.Norm(x)); d.Counts.Values != n || !slices.Equal(g, gradientOf(d, x)) {
		t.Error("a known value and norm save nothing, or change the gradient")
	}
}

func TestDefaults(t *testing.T) {
	q := &quartic{}
	for _, c := range []struct {
		f     objective.Function
		asked Settings
		want  Settings
	}{
		{q, Settings{Gradient: Forward, Hessian: SecondDifference}, Settings{Forward, SecondDifference, 1e-8, 1e-4, Absolute, Terms}},
		{q, Settings{Gradient: Central}, Settings{Central, ExactHessian, 1e-5, 1e-5, Absolute, Terms}},
		{q, Settings{Gradient: Forward, Hessian: MatrixFree}, Settings{Forward, MatrixFree, 1e-5, 1e-5, Absolute, Terms}},
		{q, Settings{Hessian: JacobianCentral, H: 0.25}, Settings{ExactGradient, JacobianCentral, 0.25, 0.25, Absolute, Terms}},
		{valueOnly{q}, Settings{}, Settings{Central, SecondDifference, 1e-5, 1e-4, Absolute, Whole}},
		{valueOnly{q}, Settings{H: 0.25}, Settings{Central, SecondDifference, 0.25, 0.5, Absolute, Whole}},
		{withGradient{q, q}, Settings{}, Settings{ExactGradient, JacobianForward, 1e-8, 1e-8, Absolute, Whole}},
	} {
		if got := c.asked.For(c.f); got != c.want {
			t.Errorf("%+v became %+v, want %+v", c.asked, got, c.want)
		}
	}
}

// wideBand claims more entries than can be stored.
type wideBand struct{ coupled }

func (wideBand) HessianPattern() *linalg.Pattern { return linalg.BandPattern(1e6, 200) }

func TestMatricesThatCannotBeFormed(t *testing.T) {
	const n = linalg.MaxDense + 1
	q, x := &quartic{n: n}, randomPoint(8, n)
	if _, err := New(q, n, Settings{Hessian: MatrixFree}, nil).Hessian(x, nil); !errors.Is(err, ErrNoMatrix) {
		t.Errorf("matrix-free gave %v", err)
	}
	_, err := New(valueOnly{q}, n, Settings{}, nil).Operator(x, nil)
	if !errors.Is(err, linalg.ErrLimit) || err.Error() != "a dense Hessian with n = 4001 is past the limit of n = 4000" {
		t.Errorf("a large black box gave %v", err)
	}
	err = New(wideBand{}, 1e6, Settings{}, nil).CheckMatrix()
	if !errors.Is(err, linalg.ErrLimit) || err.Error() != "a Hessian with 200979900 entries is past the limit of 100000000" {
		t.Errorf("a wide band gave %v", err)
	}
	want := productOf(t, New(q, n, Settings{}, nil), x, nil, x)
	for scheme, tolerance := range map[HessianScheme]float64{ExactHessian: 1e-6, JacobianForward: 1e-6, JacobianCentral: 1e-9} {
		got := productOf(t, New(withGradient{q, q}, n, Settings{Hessian: scheme}, nil), x, nil, x)
		if e := relativeError(got, want); !(e < tolerance) {
			t.Errorf("%s without a matrix is off by %g", scheme, e)
		}
	}
}

func TestInterruption(t *testing.T) {
	const n = 30
	x := randomPoint(9, n)
	for _, scheme := range []HessianScheme{SecondDifference, JacobianForward, JacobianCentral} {
		for _, budget := range []int{5, 100} {
			d := New(valueOnly{&quartic{n: n}}, n, Settings{Hessian: scheme}, nil)
			d.Interrupted = func() bool { return d.Counts.Values >= budget }
			m, err := d.Hessian(x, nil)
			if err != nil || vec.AllFinite(m.Values()) || vec.AllFinite(gradientOf(d, x)) || d.Counts.Values > budget+1 {
				t.Errorf("%s: %d values after a budget of %d, or a finite result; error %v", scheme, d.Counts.Values, budget, err)
			}
		}
	}
}

func BenchmarkJacobian(b *testing.B) {
	for _, n := range []int{1e5, 1e6} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			d, x := New(&quartic{n: n}, n, Settings{Hessian: JacobianForward, Scale: Norm}, nil), randomPoint(1, n)
			g := gradientOf(d, x)
			for b.Loop() {
				_, _ = d.Hessian(x, g)
			}
		})
	}
}
