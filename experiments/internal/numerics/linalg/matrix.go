package linalg

import "optreport/experiments/internal/numerics/vec"

// Band is a diagonal or band matrix, stored by diagonals: entry (i+k, i) is Values()[k*n+i].
type Band struct{ storage }

// Diag returns the n−k entries of diagonal k, whose element i is entry (i+k, i).
func (m *Band) Diag(k int) []float64 {
	n := m.pattern.n
	return m.values[k*n : (k+1)*n-k]
}

// Diagonal copies the diagonal into dst.
func (m *Band) Diagonal(dst []float64) { copy(dst, m.Diag(0)) }

// MulVec stores the product with v in dst.
func (m *Band) MulVec(dst, v []float64) {
	const block = 1024 // rows that stay in the nearest cache while every diagonal passes over them
	n := m.pattern.n
	for lo := 0; lo < n; lo += block {
		hi := min(lo+block, n)
		clear(dst[lo:hi])
		vec.AddProduct(dst[lo:hi], m.values[lo:hi], v[lo:hi])
		for k := 1; k <= m.pattern.bandwidth; k++ {
			d := m.Diag(k)
			if end := min(hi, n-k); lo < end {
				vec.AddProduct(dst[lo:end], d[lo:end], v[lo+k:end+k])
			}
			if from := max(lo, k); from < hi {
				vec.AddProduct(dst[from:hi], d[from-k:hi-k], v[from-k:hi-k])
			}
		}
	}
}

// Sparse is a general sparse matrix. Its lower triangle is stored by columns.
type Sparse struct{ storage }

// MulVec stores the product with v in dst.
func (m *Sparse) MulVec(dst, v []float64) {
	p := m.pattern
	clear(dst[:p.n])
	for j := range p.n {
		lo, hi := p.start[j], p.start[j+1]
		vj := v[j]
		sum := float64(m.values[lo] * vj)
		for at := lo + 1; at < hi; at++ {
			i, a := p.rows[at], m.values[at]
			sum += float64(a * v[i])
			dst[i] += float64(a * vj)
		}
		dst[j] += sum
	}
}

// Dense is a full matrix. Entry (i, j) with i ≤ j is Values()[i*n+j], as in the upper triangle of gonum's SymDense.
type Dense struct{ storage }

// MulVec stores the product with v in dst.
func (m *Dense) MulVec(dst, v []float64) {
	n := m.pattern.n
	clear(dst[:n])
	for i := range n {
		row := m.values[i*n+i : (i+1)*n] // from the diagonal on
		dst[i] += vec.Dot(row, v[i:n])
		vec.AddScaled(dst[i+1:n], v[i], row[1:])
	}
}
