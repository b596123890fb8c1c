package linalg

import (
	"math"
	"math/rand/v2"
	"slices"

	"optreport/experiments/internal/numerics/vec"
)

// Lanczos estimates the smallest eigenvalue of an operator from its products, in three vectors of memory.
// Golub and Van Loan, Matrix Computations, section 10.1.
type Lanczos struct {
	// Team shares the vector passes. It may be nil.
	Team *vec.Team
	// Interrupted, if not nil, is asked before each product. Once it returns true, the error is ErrNotFinite.
	Interrupted func() bool

	previous, current, next []float64
	diagonal, offDiagonal   []float64 // of the operator's projection on the Krylov space
}

const (
	lanczosSteps = 300
	// lanczosStride is the number of steps between two looks at the estimate.
	lanczosStride = 10
	// invariantShare is the share of a product below which its new part is only the error of a difference.
	invariantShare = 1e-7
)

// SmallestEigenvalue returns an estimate from above. It ends when that has fallen by at most tolerance in
// lanczosStride steps, or after lanczosSteps. The error is ErrNotFinite.
func (l *Lanczos) SmallestEigenvalue(a Operator, tolerance float64) (float64, error) {
	l.begin(a.Dim())
	estimate, beta := math.Inf(1), 0.0
	for step := 1; ; step++ {
		if l.Interrupted != nil && l.Interrupted() {
			return math.NaN(), ErrNotFinite
		}
		a.MulVec(l.next, l.current)
		alpha := l.Team.AddScaledDot(l.next, -beta, l.previous, l.current)
		l.Team.AddScaled(l.next, -alpha, l.current)
		size := math.Hypot(alpha, beta)
		if beta = l.Team.Norm(l.next); !(size+beta <= math.MaxFloat64) {
			return math.NaN(), ErrNotFinite
		}
		l.diagonal = append(l.diagonal, alpha)
		if last := beta <= invariantShare*size || step == lanczosSteps; last || step%lanczosStride == 0 {
			least := l.projectedEigenvalue()
			if last || estimate-least <= tolerance {
				return least, nil
			}
			estimate = least
		}
		l.offDiagonal = append(l.offDiagonal, beta)
		l.Team.Scale(l.previous, 1/beta, l.next)
		l.previous, l.current = l.current, l.previous
	}
}

// begin sets a fixed random start, which no structure of the operator makes orthogonal to an eigenvector.
func (l *Lanczos) begin(n int) {
	l.previous, l.current, l.next = resize(l.previous, n), resize(l.current, n), resize(l.next, n)
	l.diagonal, l.offDiagonal = l.diagonal[:0], l.offDiagonal[:0]
	clear(l.previous)
	var random rand.PCG
	random.Seed(1, 1)
	for i := range l.current {
		l.current[i] = float64(int64(random.Uint64())) // of either sign
	}
	l.Team.Scale(l.current, 1/l.Team.Norm(l.current), l.current)
}

// projectedEigenvalue bisects on where the shifted projection stops being positive definite.
func (l *Lanczos) projectedEigenvalue() float64 {
	hi := slices.Min(l.diagonal)
	lo := hi - 2*vec.NormInf(l.offDiagonal)
	for resolution := epsilon * (hi - lo); ; {
		middle := lo/2 + hi/2
		if hi-lo <= resolution || !(lo < middle && middle < hi) {
			return hi
		}
		pivot := l.diagonal[0] - middle
		for i := 0; i < len(l.offDiagonal) && pivot > 0; i++ {
			pivot = l.diagonal[i+1] - middle - float64(l.offDiagonal[i]/pivot*l.offDiagonal[i])
		}
		if pivot > 0 {
			lo = middle
		} else {
			hi = middle
		}
	}
}
