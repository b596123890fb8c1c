package linalg

import (
	"math"
	"slices"

	"optreport/experiments/internal/vec"
)

const (
	// diagonalPreference is the share of the best pivot that the diagonal needs to be chosen, which keeps to the
	// fill-reducing order.
	diagonalPreference = 0.1
	// densePenalty scales a dense row's claim to be the pivot row, since it would fill every row that it meets.
	// Iterative refinement wins back the digits that this costs.
	densePenalty = 1e-7
	// maxRefinements bounds the steps of iterative refinement.
	maxRefinements = 5
)

// sparseLU is left-looking elimination with threshold pivoting, in time proportional to its arithmetic (Gilbert and
// Peierls). Columns come in the fill-reducing order. Rows keep the numbers that they have in the matrix.
type sparseLU struct {
	*analysis
	matrix Sparse // a copy with the shift added, for residuals

	l, u      columns // without their diagonals
	pivots    []float64
	pivotRows []int32 // by step
	rowSteps  []int32 // the inverse of pivotRows; none for a row that is still free

	reached, visited []int32
	path             []pathEntry
	work             []float64
	rhs, residual    []float64
}

// columns is a sparse matrix that grows a column at a time.
type columns struct {
	start, rows []int32
	values      []float64
}

func (c *columns) reset() {
	c.start, c.rows, c.values = append(c.start[:0], 0), c.rows[:0], c.values[:0]
}

func (c *columns) add(row int32, v float64) {
	if v = flush(v); v != 0 {
		c.rows, c.values = append(c.rows, row), append(c.values, v)
	}
}

func (c *columns) finishColumn() { c.start = append(c.start, int32(len(c.rows))) }

func (c *columns) column(k int32) ([]int32, []float64) {
	lo, hi := c.start[k], c.start[k+1]
	return c.rows[lo:hi], c.values[lo:hi]
}

// A pathEntry is a row on the path of a depth-first search, with the part of its column of L that is left to search.
type pathEntry struct{ row, at, end int32 }

func (f *sparseLU) factor(m *Sparse, shift float64) (err error) {
	if f.analysis, err = m.pattern.analysis(); err != nil {
		return err
	}
	n, g := m.Dim(), m.pattern.graph()
	f.prepare(m, shift)
	x, work := f.work, 0
	for k := range int32(n) {
		v := f.order[k]
		f.reached = f.reached[:0]
		x[v] = f.matrix.values[m.pattern.start[v]]
		f.reach(v, k)
		for at := g.start[v]; at < g.start[v+1]; at++ {
			x[g.adjacent[at]] = m.values[g.positions[at]]
			f.reach(g.adjacent[at], k)
		}
		for _, i := range slices.Backward(f.reached) {
			if step := f.rowSteps[i]; step != none {
				rows, values := f.l.column(step)
				scatterSubtract(x, x[i], rows, values)
				f.u.add(i, x[i])
				x[i], work = 0, work+len(rows)
			}
		}
		f.u.finishColumn()
		p := f.choosePivot(g, v)
		if p == none || f.lostToCancellation(p, k) {
			return ErrSingular
		}
		f.pivots[k], f.pivotRows[k], f.rowSteps[p], x[p] = x[p], p, k, 0
		for _, i := range f.reached {
			if x[i] != 0 {
				f.l.add(i, x[i]/f.pivots[k])
				x[i] = 0
			}
		}
		f.l.finishColumn()
		if err := checkCost(float64(len(f.l.rows)+len(f.u.rows)), float64(work)); err != nil {
			return err
		}
	}
	return nil
}

func (f *sparseLU) prepare(m *Sparse, shift float64) {
	n := m.Dim()
	f.matrix.storage = storage{m.pattern, append(f.matrix.values[:0], m.values...)}
	for _, at := range m.pattern.start[:n] {
		f.matrix.values[at] += shift
	}
	f.l.reset()
	f.u.reset()
	f.pivots, f.work = resize(f.pivots, n), resize(f.work, n)
	f.rhs, f.residual = resize(f.rhs, n), resize(f.residual, n)
	f.pivotRows, f.rowSteps, f.visited = resize(f.pivotRows, n), resize(f.rowSteps, n), resize(f.visited, n)
	for i := range n {
		f.rowSteps[i], f.visited[i], f.work[i] = none, none, 0
	}
}

// reach appends to reached the rows that an entry in the given row fills at step k, each after all that it changes.
func (f *sparseLU) reach(row, k int32) {
	enter := func(i int32) {
		if f.visited[i] == k {
			return
		}
		f.visited[i] = k
		if step := f.rowSteps[i]; step != none {
			f.path = append(f.path, pathEntry{i, f.l.start[step], f.l.start[step+1]})
		} else {
			f.reached = append(f.reached, i)
		}
	}
	for enter(row); len(f.path) > 0; {
		top := &f.path[len(f.path)-1]
		at := top.at
		for at < top.end && f.visited[f.l.rows[at]] == k {
			at++
		}
		if at == top.end {
			f.reached, f.path = append(f.reached, top.row), f.path[:len(f.path)-1]
			continue
		}
		top.at = at + 1
		enter(f.l.rows[at])
	}
}

// choosePivot returns the pivot row for the column in work, or none if the free rows are all zero there.
func (f *sparseLU) choosePivot(g *graph, diagonal int32) int32 {
	best, bestClaim := int32(none), 0.0
	for _, i := range f.reached {
		claim := math.Abs(f.work[i])
		if i == diagonal {
			claim /= diagonalPreference
		} else if isDense(g, i) {
			claim *= densePenalty
		}
		if claim > bestClaim {
			best, bestClaim = i, claim
		}
	}
	return best
}

// lostToCancellation reports whether the pivot in row p at step k is only the rounding error of its terms.
func (f *sparseLU) lostToCancellation(p, k int32) bool {
	pivot := math.Abs(f.work[p])
	above, u := f.u.column(k)
	// No multiplier is large enough to matter unless the pivot is small beside the entries above it.
	if pivot > cancelled/densePenalty/diagonalPreference*float64(len(u))*vec.NormInf(u) {
		return false
	}
	var subtracted float64
	for at, i := range above {
		rows, l := f.l.column(f.rowSteps[i])
		if found := slices.Index(rows, p); found >= 0 {
			subtracted += math.Abs(l[found] * u[at])
		}
	}
	return !(pivot > cancelled*subtracted)
}

// Solve refines the solution for as long as that halves the residual.
func (f *sparseLU) Solve(x, b []float64) {
	copy(f.rhs, b)
	copy(f.residual, b)
	clear(x)
	size := vec.NormInf(f.rhs)
	goal := 4 * epsilon * size
	for range 1 + maxRefinements {
		f.addSolution(x, f.residual)
		f.matrix.MulVec(f.residual, x)
		vec.Sub(f.residual, f.rhs, f.residual)
		previous := size
		if size = vec.NormInf(f.residual); !(size > goal && size < previous/2) {
			return
		}
	}
}

// addSolution adds (LU)⁻¹r to x, and destroys r.
func (f *sparseLU) addSolution(x, r []float64) {
	for k, p := range f.pivotRows {
		rows, values := f.l.column(int32(k))
		scatterSubtract(r, flush(r[p]), rows, values)
	}
	for k, p := range slices.Backward(f.pivotRows) {
		rows, values := f.u.column(int32(k))
		v := flush(r[p] / f.pivots[k])
		scatterSubtract(r, v, rows, values)
		x[f.order[k]] += v
	}
}
