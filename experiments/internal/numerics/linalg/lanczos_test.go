package linalg

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

func TestLanczosMatchesGonum(t *testing.T) {
	var lanczos Lanczos
	eachSmallPattern(t, func(r *rand.Rand, p *Pattern) {
		m := randomMatrix(r, p)
		got, err := lanczos.SmallestEigenvalue(m, 1e-9)
		if want := leastEigenvalue(m); err != nil || math.Abs(got-want) > 1e-6 {
			t.Errorf("%s, n = %d: got %g and %v, want %g", p.Structure(), p.n, got, err, want)
		}
	})
}

func TestLanczosReportsProductsThatAreNotFinite(t *testing.T) {
	m := fromRows(DensePattern(2), []float64{1, 0}, []float64{0, math.NaN()})
	if _, err := new(Lanczos).SmallestEigenvalue(m, 0); !errors.Is(err, ErrNotFinite) {
		t.Errorf("got %v", err)
	}
}
