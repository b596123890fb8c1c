package linalg

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// shiftedCopy returns the upper triangle of m + shift·I, in the memory of dst.
func (m *Dense) shiftedCopy(dst []float64, shift float64) blas64.Symmetric {
	n := m.Dim()
	dst = resize(dst, n*n)
	copy(dst, m.values)
	for i := range n {
		dst[i*n+i] += shift
	}
	return blas64.Symmetric{N: n, Stride: n, Data: dst, Uplo: blas.Upper}
}

type denseCholesky struct{ u blas64.Triangular }

func (f *denseCholesky) factor(m *Dense, shift float64) error {
	var ok bool
	if f.u, ok = lapack64.Potrf(m.shiftedCopy(f.u.Data, shift)); !ok {
		return ErrNotPositive
	}
	for at := 0; at < len(m.values); at += m.Dim() + 1 {
		if root := f.u.Data[at]; !positive(root*root, m.values[at]+shift) {
			return ErrNotPositive
		}
	}
	return nil
}

func (f *denseCholesky) Solve(x, b []float64) {
	copy(x, b)
	v := blas64.Vector{N: f.u.N, Inc: 1, Data: x}
	blas64.Trsv(blas.Trans, f.u, v)
	blas64.Trsv(blas.NoTrans, f.u, v)
}

type denseLU struct {
	entries []float64
	swapped []int
}

func (f *denseLU) factor(m *Dense, shift float64) error {
	n := m.Dim()
	a := m.shiftedCopy(f.entries, shift).Data
	f.entries, f.swapped = a, resize(f.swapped, n)
	for i := range n {
		for j := range i {
			a[i*n+j] = a[j*n+i]
		}
	}
	if !lapack64.Getrf(blas64.General{Rows: n, Cols: n, Stride: n, Data: a}, f.swapped) {
		return ErrSingular
	}
	for i := range n {
		var subtracted float64
		for k := range i {
			subtracted += math.Abs(a[i*n+k] * a[k*n+i])
		}
		if !(math.Abs(a[i*n+i]) > cancelled*subtracted) {
			return ErrSingular
		}
	}
	return nil
}

func (f *denseLU) Solve(x, b []float64) {
	n := len(f.swapped)
	copy(x, b)
	for i, p := range f.swapped {
		x[i], x[p] = x[p], x[i]
	}
	v := blas64.Vector{N: n, Inc: 1, Data: x}
	blas64.Trsv(blas.NoTrans, blas64.Triangular{N: n, Stride: n, Data: f.entries, Uplo: blas.Lower, Diag: blas.Unit}, v)
	blas64.Trsv(blas.NoTrans, blas64.Triangular{N: n, Stride: n, Data: f.entries, Uplo: blas.Upper, Diag: blas.NonUnit}, v)
}

// smallestEigenvalue reports false if the QR iteration fails. It works in the given memory, which it may replace.
func (m *Dense) smallestEigenvalue(memory *[]float64) (float64, bool) {
	n := m.Dim()
	const workPerRow = 34 // room for LAPACK's blocked reduction
	*memory = resize(*memory, n*(n+1+workPerRow))
	eigenvalues, work := (*memory)[n*n:n*n+n], (*memory)[n*n+n:]
	ok := lapack64.Syev(lapack.EVNone, m.shiftedCopy(*memory, 0), eigenvalues, work, len(work))
	return eigenvalues[0], ok
}
