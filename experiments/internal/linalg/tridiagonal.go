package linalg

import "math"

// tridiagonalCholesky is LDLᵀ that eliminates from both ends toward the middle row. Each step waits for the division
// of the one before it, so two independent chains take half the time of one.
type tridiagonalCholesky struct {
	d []float64
	l []float64 // l[i] is the multiplier between rows i and i+1
}

func (f *tridiagonalCholesky) factor(m *Band, shift float64) error {
	n := m.Dim()
	f.d, f.l = resize(f.d, n), resize(f.l, n-1)
	a, e, d, l := m.Diag(0), m.Diag(1), f.d, f.l
	middle := n / 2
	var above, below float64 // what the rows eliminated so far take from the next pivots
	for i, j := 0, n-1; i < middle; i, j = i+1, j-1 {
		diagonal := a[i] + shift
		pivot := diagonal - above
		if !positive(pivot, diagonal) {
			return ErrNotPositive
		}
		multiplier := e[i] / pivot
		d[i], l[i], above = pivot, multiplier, float64(multiplier*e[i])
		if j == middle {
			break
		}
		diagonal = a[j] + shift
		pivot = diagonal - below
		if !positive(pivot, diagonal) {
			return ErrNotPositive
		}
		multiplier = e[j-1] / pivot
		d[j], l[j-1], below = pivot, multiplier, float64(multiplier*e[j-1])
	}
	diagonal := a[middle] + shift
	d[middle] = diagonal - above - below
	if !positive(d[middle], diagonal) {
		return ErrNotPositive
	}
	return nil
}

func (f *tridiagonalCholesky) Solve(x, b []float64) {
	d, l := f.d, f.l
	n := len(d)
	x, b = x[:n], b[:n]
	middle := n / 2
	var above, below float64
	for i, j := 0, n-1; i < middle; i, j = i+1, j-1 {
		y := flush(b[i] - above)
		x[i], above = y, float64(l[i]*y)
		if j == middle {
			break
		}
		y = flush(b[j] - below)
		x[j], below = y, float64(l[j-1]*y)
	}
	x[middle] = (b[middle] - above - below) / d[middle]
	above, below = x[middle], x[middle]
	for i, j := middle-1, middle+1; i >= 0; i, j = i-1, j+1 {
		above = flush(x[i]/d[i] - float64(l[i]*above))
		x[i] = above
		if j == n {
			break
		}
		below = flush(x[j]/d[j] - float64(l[j-1]*below))
		x[j] = below
	}
}

// flush turns a subnormal number into zero. Where the right-hand side is zero the solution decays, and a multiplier
// above one half would round it to the least subnormal for ever, which is many times slower.
func flush(v float64) float64 {
	const exponent = 0x7ff << 52
	if math.Float64bits(v)&exponent == 0 {
		return 0
	}
	return v
}
