package linalg

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"optreport/experiments/internal/numerics/vec"
)

type factorization interface {
	Factor(m Matrix, shift float64) error
	Solve(dst, b []float64)
}

// checkSolve also checks that the matrix stays as it was, and that the factors do not depend on it afterwards.
func checkSolve(t *testing.T, r *rand.Rand, f factorization, m Matrix, shift float64) {
	t.Helper()
	before, b := slices.Clone(m.Values()), randomVector(r, m.Dim())
	if err := f.Factor(m, shift); err != nil || !slices.Equal(before, m.Values()) {
		t.Errorf("Factor changed the matrix, or failed: %v", err)
		return
	}
	m.Zero()
	x, inPlace := randomVector(r, m.Dim()), slices.Clone(b)
	f.Solve(x, b)
	f.Solve(inPlace, inPlace)
	copy(m.Values(), before)
	if e := backwardError(m, shift, x, b); !(e < 1e-14) || !slices.Equal(x, inPlace) {
		t.Errorf("backward error %g, or the solution in place differs", e)
	}
	var want mat.VecDense
	if err := want.SolveVec(toGonum(m, shift), mat.NewVecDense(len(b), b)); err != nil {
		t.Error(err)
	} else if e := vec.Distance(x, want.RawVector().Data) / vec.Norm(x); !(e < 1e-8) {
		t.Errorf("the solution differs from gonum's by %g", e)
	}
}

func TestCholeskySucceedsJustPastTheLeastEigenvalue(t *testing.T) {
	var c Cholesky
	eachSmallPattern(t, func(r *rand.Rand, p *Pattern) {
		m := randomMatrix(r, p)
		least := leastEigenvalue(m)
		if err := c.Factor(m, -least-1e-9); !errors.Is(err, ErrNotPositive) {
			t.Errorf("an indefinite matrix gave %v", err)
		}
		checkSolve(t, r, &c, m, -least+1e-4)
	})
}

func TestLUSolvesIndefiniteSystems(t *testing.T) {
	var lu LU
	eachSmallPattern(t, func(r *rand.Rand, p *Pattern) {
		checkSolve(t, r, &lu, randomMatrix(r, p), 0)
		checkSolve(t, r, &lu, randomMatrix(r, p), 0.7)
	})
	for _, p := range []*Pattern{BandPattern(40, 1), BandPattern(40, 3), halves(0).pattern(40), halves(2).pattern(40), DensePattern(40)} {
		r := seeded(6)
		m := randomMatrix(r, p)
		for i := range p.n {
			m.Add(i, i, -entry(m, i, i))
		}
		checkSolve(t, r, &lu, m, 0)
	}
}

func TestSingularMatricesAreReported(t *testing.T) {
	var s Direct
	solve := func(m Matrix) error {
		return s.Solve(make([]float64, m.Dim()), m, slices.Repeat([]float64{1}, m.Dim()))
	}
	eachSmallPattern(t, func(r *rand.Rand, p *Pattern) {
		m, empty := randomMatrix(r, p), r.IntN(p.n)
		p.Each(func(i, j, at int) {
			if i == empty || j == empty {
				m.Values()[at] = 0
			}
		})
		if err := solve(m); !errors.Is(err, ErrSingular) {
			t.Errorf("an empty row gave %v", err)
		}
	})
	r := seeded(7)
	for _, p := range fullPatterns(2) {
		for range 200 {
			a, b := r.NormFloat64(), r.NormFloat64()
			if err := solve(fromRows(p, []float64{a * a}, []float64{a * b, b * b})); !errors.Is(err, ErrSingular) {
				t.Fatalf("%v: rank one but for rounding gave %v", p.Structure(), err)
			}
		}
		for _, corner := range []float64{1e-15, -1e-15} {
			if err := solve(fromRows(p, []float64{1e20}, []float64{1e2, corner})); err != nil {
				t.Errorf("%v: a matrix that is only badly scaled gave %v", p.Structure(), err)
			}
		}
		if err := solve(fromRows(p, []float64{1e-320}, []float64{0, 1})); !errors.Is(err, ErrSingular) {
			t.Errorf("%v: a solution that overflows gave %v", p.Structure(), err)
		}
	}
}

func TestEntriesThatAreNotFiniteAreReported(t *testing.T) {
	var c Cholesky
	var lu LU
	eachSmallPattern(t, func(r *rand.Rand, p *Pattern) {
		var positions []int
		p.Each(func(_, _, at int) { positions = append(positions, at) })
		for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			m := dominantMatrix(r, p)
			errs := []error{c.Factor(m, bad), lu.Factor(m, bad)}
			m.Values()[positions[r.IntN(len(positions))]] = bad
			_, eigenvalueErr := c.SmallestEigenvalue(m)
			_, classErr := c.Classify(m, 0)
			for k, err := range append(errs, c.Factor(m, 0), lu.Factor(m, 0), eigenvalueErr, classErr) {
				if !errors.Is(err, ErrNotFinite) {
					t.Errorf("call %d on %v gave %v", k, bad, err)
				}
			}
		}
	})
}

func TestFillIsLinear(t *testing.T) {
	const n = 30_000
	r := seeded(8)
	for k, s := range []shape{arrowhead(0), arrowhead(1), arrowhead(2), periodic(1), periodic(3), halves(0), halves(2)} {
		p := s.pattern(n)
		b, x := randomVector(r, n), make([]float64, n)
		var direct Direct
		// Both force pivots off the diagonal, and with constant coefficients the fill does not decay.
		smallDiagonal, constant := randomMatrix(r, p), NewMatrix(p)
		for i := range n {
			smallDiagonal.Add(i, i, -0.9999*entry(smallDiagonal, i, i))
		}
		p.Each(func(i, j, at int) {
			if constant.Values()[at] = 1 / math.Sqrt(float64(1+(i-j)%7)); i == j {
				constant.Values()[at] = 1e-9
			}
		})
		for kind, m := range []Matrix{dominantMatrix(r, p), randomMatrix(r, p), smallDiagonal, constant} {
			if err := direct.Solve(x, m, b); err != nil {
				t.Fatalf("shape %d, kind %d: %v", k, kind, err)
			}
			fill := max(len(direct.cholesky.sparse.l), len(direct.lu.sparse.l.rows)+len(direct.lu.sparse.u.rows))
			if e := backwardError(m, 0, x, b); fill > 12*p.Entries() || !(e < 1e-14) {
				t.Errorf("shape %d, kind %d: %d entries fill to %d, with backward error %g", k, kind, p.Entries(), fill, e)
			}
		}
	}
}

func TestOrderSuitsAGrid(t *testing.T) {
	const side = 100
	a, err := shape(grid).pattern(side * side).analysis()
	// The natural order fills side³ entries; nested dissection about 7.75·side²·log₂(side) at most.
	if err != nil || a.start[side*side] > 220_000 {
		t.Errorf("the factor has %d entries; error %v", a.start[side*side], err)
	}
}

func TestFactorsPastTheLimitAreRefused(t *testing.T) {
	m := NewMatrix(scatter(seeded(9), 5).pattern(30_000))
	for _, err := range []error{new(Cholesky).Factor(m, 1), new(LU).Factor(m, 1)} {
		if !errors.Is(err, ErrLimit) || err.Error() != "factoring the matrix would go past the limit of 2e+10 multiplications" {
			t.Errorf("got %v", err)
		}
	}
	wide := &Band{storage{pattern: BandPattern(1e6, 100)}}
	for _, err := range []error{new(bandCholesky).factor(wide, 0), new(bandLU).factor(wide, 0)} {
		if !errors.Is(err, ErrLimit) || !strings.Contains(err.Error(), "fill in past the limit of 100000000 entries") {
			t.Errorf("got %v", err)
		}
	}
}

func TestRepeatedSolvesDoNotAllocate(t *testing.T) {
	r := seeded(10)
	for _, s := range []shape{band(0), band(1), band(3), periodic(2), band(50)} {
		p := s.pattern(50)
		for _, m := range []Matrix{dominantMatrix(r, p), randomMatrix(r, p)} {
			var direct Direct
			x, b := make([]float64, p.n), randomVector(r, p.n)
			if count := testing.AllocsPerRun(3, func() { _ = direct.Solve(x, m, b) }); count > 0 {
				t.Errorf("%v: %v allocations", p.Structure(), count)
			}
		}
	}
}

func TestSmallestEigenvalueMatchesGonum(t *testing.T) {
	var c Cholesky
	eachSmallPattern(t, func(r *rand.Rand, p *Pattern) {
		for _, m := range []Matrix{randomMatrix(r, p), dominantMatrix(r, p), laplacian(p), NewMatrix(p)} {
			got, err := c.SmallestEigenvalue(m)
			if want := leastEigenvalue(m); err != nil || !(math.Abs(got-want) <= 1e-14*Norm(m)) {
				t.Errorf("got %v, %v; want %v", got, err, want)
			}
		}
	})
}

func TestSmallestEigenvalueOfALongString(t *testing.T) {
	const n = 20_000
	m := NewMatrix(BandPattern(n, 1)).(*Band)
	vec.Fill(m.Diag(0), 2)
	vec.Fill(m.Diag(1), -1)
	got, err := new(Cholesky).SmallestEigenvalue(m)
	if want := 4 * math.Pow(math.Sin(math.Pi/(2*n+2)), 2); err != nil || math.Abs(got-want) > 1e-15 {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestClassify(t *testing.T) {
	var c Cholesky
	eachSmallPattern(t, func(r *rand.Rand, p *Pattern) {
		check := func(m Matrix, tolerance float64, want Definiteness) {
			if got, err := c.Classify(m, tolerance); got != want || err != nil {
				t.Errorf("got %v, %v; want %v", got, err, want)
			}
		}
		check(laplacian(p), 0, Singular)
		for least, want := range map[float64]Definiteness{2e-6: PositiveDefinite, 5e-7: Singular, -5e-7: Singular, -2e-6: Indefinite} {
			m := randomMatrix(seeded(uint64(p.n)), p)
			shift := least - leastEigenvalue(m)
			for i := range p.n {
				m.Add(i, i, shift)
			}
			check(m, 1e-6, want)
		}
	})
}
