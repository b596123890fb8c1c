package linalg

import (
	"math"
	"slices"

	"optreport/experiments/internal/numerics/vec"
)

// Preconditioner solves with a matrix M that stands in for another.
type Preconditioner interface {
	// Solve stores M⁻¹b in dst.
	Solve(dst, b []float64)
}

// Jacobi preconditions with the magnitudes of the diagonal.
type Jacobi struct{ diagonalFactors }

// Factor takes the diagonal of m. An entry that is zero or not finite is replaced, so that M is positive definite.
func (j *Jacobi) Factor(m Matrix) {
	j.d = resize(j.d, m.Dim())
	m.Diagonal(j.d)
	substitute := vec.NormInf(j.d)
	if !positive(substitute, substitute) {
		substitute = 1
	}
	for i, a := range j.d {
		if a = math.Abs(a); !positive(a, a) {
			a = substitute
		}
		j.d[i] = a
	}
}

// IncompleteCholesky preconditions with a Cholesky factor that drops every entry outside the pattern; on a band that
// drops nothing. When a sparse factor breaks down it tries again with a heavier diagonal. It falls back on Jacobi when
// that fails, when a band is not positive definite, and for a dense matrix, whose factor would be a direct solve.
type IncompleteCholesky struct {
	factors Preconditioner // the one of those below that is in use
	band    Cholesky
	sparse  incompleteFactors
	jacobi  Jacobi
}

// Factor prepares for m. It always yields a positive definite M.
func (c *IncompleteCholesky) Factor(m Matrix) {
	switch m := m.(type) {
	case *Band:
		if c.factors = &c.band; c.band.Factor(m, 0) == nil {
			return
		}
	case *Sparse:
		for _, weight := range [...]float64{1, 1.01, 1.1, 2} {
			if c.factors = &c.sparse; c.sparse.factor(m, weight) {
				return
			}
		}
	}
	c.jacobi.Factor(m)
	c.factors = &c.jacobi
}

// Solve stores M⁻¹b in dst.
func (c *IncompleteCholesky) Solve(dst, b []float64) { c.factors.Solve(dst, b) }

// incompleteFactors is LDLᵀ on the pattern of the matrix, in its own order.
type incompleteFactors struct {
	l columns // without the diagonal
	d []float64
}

// factor multiplies the diagonal of m by weight.
func (f *incompleteFactors) factor(m *Sparse, weight float64) bool {
	p := m.pattern
	f.d = resize(f.d, p.n)
	f.l.reset()
	for j := range p.n {
		lo, hi := p.start[j], p.start[j+1]
		f.d[j] = weight * m.values[lo]
		f.l.rows, f.l.values = append(f.l.rows, p.rows[lo+1:hi]...), append(f.l.values, m.values[lo+1:hi]...)
		f.l.finishColumn()
	}
	for j := range int32(p.n) {
		if !positive(f.d[j], math.Abs(m.values[p.start[j]])) {
			return false
		}
		rows, values := f.l.column(j)
		for at, i := range rows {
			multiplier := values[at] / f.d[j]
			f.d[i] -= float64(multiplier * values[at])
			f.subtractWithin(i, multiplier, rows[at+1:], values[at+1:])
			values[at] = multiplier
		}
	}
	return true
}

// subtractWithin takes alpha times a sparse column from column j, where both have an entry. It walks the shorter of
// the two and searches the longer, so that one dense column does not make the work quadratic.
func (f *incompleteFactors) subtractWithin(j int32, alpha float64, rows []int32, values []float64) {
	targetRows, target := f.l.column(j)
	if len(rows) <= len(targetRows) {
		for from, i := range rows {
			if to, found := slices.BinarySearch(targetRows, i); found {
				target[to] -= float64(alpha * values[from])
			}
		}
		return
	}
	for to, i := range targetRows {
		if from, found := slices.BinarySearch(rows, i); found {
			target[to] -= float64(alpha * values[from])
		}
	}
}

func (f *incompleteFactors) Solve(dst, b []float64) {
	copy(dst, b)
	solveLDL(dst, f.l.start, f.l.rows, f.l.values, f.d)
}
