package linalg

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"optreport/experiments/internal/numerics/vec"
)

// A shape adds the entries of one family of patterns.
type shape func(n int, add func(i, j int))

func band(width int) shape {
	return func(n int, add func(i, j int)) {
		for i := range n {
			for j := max(0, i-width); j < i; j++ {
				add(i, j)
			}
		}
	}
}

func periodic(width int) shape {
	return func(n int, add func(i, j int)) {
		for i := range n {
			for k := 1; k <= width; k++ {
				add(i, (i+k)%n)
			}
		}
	}
}

// arrowhead has a band of the given width, and full first and middle rows.
func arrowhead(width int) shape {
	return func(n int, add func(i, j int)) {
		band(width)(n, add)
		for i := range n {
			add(i, 0)
			add(i, n/2)
		}
	}
}

func halves(width int) shape {
	return func(n int, add func(i, j int)) {
		band(width)(n, add)
		for i := range n / 2 {
			add(i, i+n/2)
		}
	}
}

func grid(n int, add func(i, j int)) {
	side := int(math.Sqrt(float64(n)))
	for i := range n {
		if i%side > 0 {
			add(i, i-1)
		}
		if i >= side {
			add(i, i-side)
		}
	}
}

func scatter(r *rand.Rand, perRow int) shape {
	return func(n int, add func(i, j int)) {
		for range n * perRow {
			add(r.IntN(n), r.IntN(n))
		}
	}
}

func (s shape) pattern(n int) *Pattern {
	b := NewPatternBuilder(n)
	s(n, b.Add)
	return b.Pattern()
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func randomVector(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

// randomMatrix is almost always indefinite.
func randomMatrix(r *rand.Rand, p *Pattern) Matrix {
	m := NewMatrix(p)
	p.Each(func(_, _, at int) { m.Values()[at] = r.NormFloat64() })
	return m
}

// dominantMatrix is positive definite.
func dominantMatrix(r *rand.Rand, p *Pattern) Matrix {
	m := NewMatrix(p)
	p.Each(func(i, j, _ int) {
		v := r.NormFloat64()
		m.Add(i, i, math.Abs(v))
		if i != j {
			m.Add(j, j, math.Abs(v))
			m.Add(i, j, v)
		}
	})
	return m
}

// laplacian is positive semidefinite and singular.
func laplacian(p *Pattern) Matrix {
	m := NewMatrix(p)
	p.Each(func(i, j, _ int) {
		if i != j {
			m.Add(i, i, 1)
			m.Add(j, j, 1)
			m.Add(i, j, -1)
		}
	})
	return m
}

// eachSmallPattern tries many sizes of every family, which between them have every structure.
func eachSmallPattern(t *testing.T, try func(r *rand.Rand, p *Pattern)) {
	t.Helper()
	r := seeded(1)
	shapes := []shape{
		band(0), band(1), band(2), band(5), band(20), band(1000), periodic(1), periodic(3), arrowhead(0), arrowhead(2),
		halves(0), halves(2), grid, scatter(r, 1), scatter(r, 4),
	}
	for k, s := range shapes {
		for _, n := range []int{1, 2, 3, 4, 5, 6, 9, 14, 15, 30, 47, 130} {
			p := s.pattern(n)
			if try(r, p); t.Failed() {
				t.Fatalf("on shape %d with n = %d, stored as %v", k, n, p.Structure())
			}
		}
	}
}

func toGonum(m Matrix, shift float64) *mat.SymDense {
	a := mat.NewSymDense(m.Dim(), nil)
	for i := range m.Dim() {
		for j := range i {
			a.SetSym(i, j, entry(m, i, j))
		}
		a.SetSym(i, i, entry(m, i, i)+shift)
	}
	return a
}

func leastEigenvalue(m Matrix) float64 {
	var e mat.EigenSym
	e.Factorize(toGonum(m, 0), false)
	return e.Values(nil)[0]
}

// backwardError is the relative change to the system that would make x its exact solution.
func backwardError(m Matrix, shift float64, x, b []float64) float64 {
	r := make([]float64, len(b))
	m.MulVec(r, x)
	vec.AddScaled(r, shift, x)
	vec.Sub(r, r, b)
	return vec.NormInf(r) / ((Norm(m)+math.Abs(shift))*vec.NormInf(x) + vec.NormInf(b))
}

func fromRows(p *Pattern, rows ...[]float64) Matrix {
	m := NewMatrix(p)
	for i, row := range rows {
		for j, v := range row {
			if v != 0 {
				m.Add(i, j, v)
			}
		}
	}
	return m
}

// fullPatterns returns the pattern of all entries in each form of storage.
func fullPatterns(n int) []*Pattern {
	start, rows := []int32{0}, []int32(nil)
	for j := range int32(n) {
		for i := j; i < int32(n); i++ {
			rows = append(rows, i)
		}
		start = append(start, int32(len(rows)))
	}
	return []*Pattern{BandPattern(n, n), sparsePattern(n, n-1, start, rows), DensePattern(n)}
}

// entry returns entry (i, j) of m, which is zero outside the pattern.
func entry(m Matrix, i, j int) float64 {
	if at := m.Position(i, j); at >= 0 {
		return m.Values()[at]
	}
	return 0
}
