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

// tridiagonalLU is bandLU for bandwidth 1, with the same pivots. The row under elimination stays in registers.
type tridiagonalLU struct {
	steps []eliminationStep
}

// eliminationStep holds a row of U, and how it was taken from the row below.
type eliminationStep struct {
	pivot, first, second, multiplier float64
	swapped                          bool
}

func (f *tridiagonalLU) factor(m *Band, shift float64) error {
	n := m.Dim()
	f.steps = resize(f.steps, n)
	a, e := m.Diag(0), m.Diag(1)
	// The row under elimination has two entries. With each goes the sum of the magnitudes that were taken from it.
	head, tail := a[0]+shift, e[0]
	var headTaken, tailTaken float64
	for i, below := range e {
		diagonal, beyond := a[i+1]+shift, 0.0
		if i+1 < len(e) {
			beyond = e[i+1]
		}
		if math.Abs(below) > math.Abs(head) {
			multiplier := head / below
			f.steps[i] = eliminationStep{below, diagonal, beyond, multiplier, true}
			fromHead, fromTail := float64(multiplier*diagonal), float64(multiplier*beyond)
			head, headTaken = tail-fromHead, tailTaken+math.Abs(fromHead)
			tail, tailTaken = -fromTail, math.Abs(fromTail)
			continue
		}
		if !(math.Abs(head) > cancelled*headTaken) {
			return ErrSingular
		}
		multiplier := below / head
		f.steps[i] = eliminationStep{head, tail, 0, multiplier, false}
		fromHead := float64(multiplier * tail)
		head, headTaken = diagonal-fromHead, math.Abs(fromHead)
		tail, tailTaken = beyond, 0
	}
	if !(math.Abs(head) > cancelled*headTaken) {
		return ErrSingular
	}
	f.steps[n-1] = eliminationStep{pivot: head}
	return nil
}

func (f *tridiagonalLU) Solve(x, b []float64) {
	steps := f.steps
	last := len(steps) - 1
	rest := b[0]
	for i := range last {
		y, other := rest, b[i+1]
		if steps[i].swapped {
			y, other = other, y
		}
		x[i], rest = y, flush(other-float64(steps[i].multiplier*y))
	}
	x[last] = rest
	var next, afterNext float64
	for i := last; i >= 0; i-- {
		s := &steps[i]
		next, afterNext = flush((x[i]-float64(s.second*afterNext)-float64(s.first*next))/s.pivot), next
		x[i] = next
	}
}
