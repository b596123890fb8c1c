package linalg

import (
	"math"

	"optreport/experiments/internal/numerics/vec"
)

// shortRun is the length below which a plain loop beats a call to vector code.
const shortRun = 16

func dot(x, y []float64) (sum float64) {
	if len(x) >= shortRun {
		return vec.Dot(x, y)
	}
	for i, v := range x {
		sum += float64(v * y[i])
	}
	return sum
}

// subtractScaled takes alpha·x from dst.
func subtractScaled(dst []float64, alpha float64, x []float64) {
	if len(x) >= shortRun {
		vec.AddScaled(dst[:len(x)], -alpha, x)
		return
	}
	for i, v := range x {
		dst[i] -= float64(alpha * v)
	}
}

// bandCholesky is LDLᵀ, computed row by row.
type bandCholesky struct {
	bandwidth int
	d         []float64
	l         []float64 // a row of bandwidth numbers for each row, ending next to the diagonal
	scaled    []float64 // the current row of LD
}

// row returns the last count entries before the diagonal in row i of L.
func (f *bandCholesky) row(i, count int) []float64 {
	end := (i + 1) * f.bandwidth
	return f.l[end-count : end]
}

func (f *bandCholesky) factor(m *Band, shift float64) error {
	n, b := m.Dim(), m.pattern.bandwidth
	if err := checkCost(float64(n*(b+1)), float64(n*b)*float64(b)/2); err != nil {
		return err
	}
	f.bandwidth, f.d, f.l, f.scaled = b, resize(f.d, n), resize(f.l, n*b), resize(f.scaled, b)
	for i := range n {
		count := min(i, b)
		row, scaled := f.row(i, count), f.scaled[:count]
		diagonal := m.values[i] + shift
		pivot := diagonal
		for k := range row {
			j := i - count + k
			v := flush(m.values[(i-j)*n+j] - dot(scaled[:k], f.row(j, k)))
			scaled[k], row[k] = v, v/f.d[j]
			pivot -= float64(v * row[k])
		}
		if !positive(pivot, diagonal) {
			return ErrNotPositive
		}
		f.d[i] = pivot
	}
	return nil
}

func (f *bandCholesky) Solve(x, b []float64) {
	for i := range f.d {
		count := min(i, f.bandwidth)
		x[i] = flush(b[i] - dot(f.row(i, count), x[i-count:i]))
	}
	for i, d := range f.d {
		x[i] /= d
	}
	for i := len(f.d) - 1; i > 0; i-- {
		count := min(i, f.bandwidth)
		x[i] = flush(x[i])
		subtractScaled(x[i-count:i], x[i], f.row(i, count))
	}
}

// bandLU is Gaussian elimination with partial pivoting, which widens U to twice the bandwidth.
// Golub and Van Loan, Matrix Computations, section 4.3.
type bandLU struct {
	bandwidth int
	entries   []float64 // 3·bandwidth + 1 for each column
	swapped   []int32   // the row that step j exchanged with row j
}

// at returns the index of entry (i, j). The entries of a column are adjacent.
func (f *bandLU) at(i, j int) int { return (3*j+2)*f.bandwidth + i }

// below returns the entries of column j under the diagonal.
func (f *bandLU) below(j int) []float64 {
	return f.entries[f.at(j+1, j):][:min(f.bandwidth, len(f.swapped)-1-j)]
}

func (f *bandLU) factor(m *Band, shift float64) error {
	n, b := m.Dim(), m.pattern.bandwidth
	if err := checkCost(float64(n*(3*b+1)), float64(2*n*b)*float64(b)); err != nil {
		return err
	}
	f.bandwidth, f.entries, f.swapped = b, resize(f.entries, n*(3*b+1)), resize(f.swapped, n)
	a := f.entries
	clear(a)
	for j := range n {
		a[f.at(j, j)] = m.values[j] + shift
		for k := 1; k <= min(b, n-1-j); k++ {
			v := m.values[k*n+j]
			a[f.at(j+k, j)], a[f.at(j, j+k)] = v, v
		}
	}
	last := 0 // the last column that any pivot row so far reaches
	for j := range n {
		below := f.below(j)
		p, pivot := j, a[f.at(j, j)]
		for k, v := range below {
			if math.Abs(v) > math.Abs(pivot) {
				p, pivot = j+1+k, v
			}
		}
		if !(math.Abs(pivot) > cancelled*f.subtracted(p, j)) {
			return ErrSingular
		}
		f.swapped[j] = int32(p)
		a[f.at(p, j)], a[f.at(j, j)] = a[f.at(j, j)], pivot
		for k := range below {
			below[k] /= pivot
		}
		last = max(last, min(p+b, n-1))
		for c := j + 1; c <= last; c++ {
			u := a[f.at(p, c)]
			a[f.at(p, c)], a[f.at(j, c)] = a[f.at(j, c)], u
			subtractScaled(a[f.at(j+1, c):], u, below)
		}
	}
	return nil
}

// subtracted adds the magnitudes of all that the earlier steps took from entry (i, j), following its row back through
// the exchanges.
func (f *bandLU) subtracted(i, j int) (sum float64) {
	for k := j - 1; k >= max(0, j-2*f.bandwidth) && i <= k+f.bandwidth; k-- {
		sum += math.Abs(f.entries[f.at(i, k)] * f.entries[f.at(k, j)])
		if i == int(f.swapped[k]) {
			i = k
		}
	}
	return sum
}

func (f *bandLU) Solve(x, b []float64) {
	copy(x, b)
	for j, p := range f.swapped {
		x[p], x[j] = x[j], flush(x[p])
		subtractScaled(x[j+1:], x[j], f.below(j))
	}
	for j := len(f.swapped) - 1; j >= 0; j-- {
		x[j] = flush(x[j] / f.entries[f.at(j, j)])
		top := max(0, j-2*f.bandwidth)
		subtractScaled(x[top:], x[j], f.entries[f.at(top, j):f.at(j, j)])
	}
}
