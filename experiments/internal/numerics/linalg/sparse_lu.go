package linalg

import (
	"errors"
	"math"
	"slices"

	"optreport/experiments/internal/numerics/vec"
)

const (
	// diagonalPreference is the share of the best pivot that the diagonal needs to be chosen, which keeps to the
	// fill-reducing order.
	diagonalPreference = 0.1
	// densePenalty scales a dense row's claim to be the pivot row, since it would fill every row that it meets.
	// Iterative refinement wins back the digits that this costs.
	densePenalty = 1e-7
	// fillAllowance is how many times the fill of a Cholesky factor the symmetric order may cause.
	fillAllowance = 3
	// maxRefinements bounds the steps of iterative refinement.
	maxRefinements = 5
)

// sparseLU is left-looking elimination with threshold pivoting, in time proportional to its arithmetic (Gilbert and
// Peierls). Columns come in the fill-reducing order. Rows keep the numbers that they have in the matrix.
type sparseLU struct {
	matrix Sparse // a copy with the shift added, for residuals

	l, u      columns // without their diagonals
	pivots    []float64
	order     []int32 // by step: the column of the matrix
	pivotRows []int32 // by step
	rowSteps  []int32 // the inverse of pivotRows; none for a row that is still free

	multiplications             int
	search                      int32 // the number of the column in hand, which marks the rows that it has visited
	reached, visited, postponed []int32
	path                        []pathEntry
	work                        []float64
	rhs, residual               []float64
}

// A pathEntry is a row on the path of a depth-first search, with the part of its column of L that is left to search.
type pathEntry struct{ row, at, end int32 }

// errOverfilled ends an elimination that has outgrown its allowance.
var errOverfilled = errors.New("too much fill")

// factor tries the symmetric order, which is the best while pivots stay near the diagonal. When they do not, it can
// fill without bound, and the order that allows for any pivots takes over.
func (f *sparseLU) factor(m *Sparse, shift float64) error {
	p := m.pattern
	symmetric, err := p.analysis()
	if err != nil {
		return err
	}
	err = f.eliminate(m, shift, symmetric.order, fillAllowance*2*(int(symmetric.start[p.n])+p.n))
	if !errors.Is(err, errOverfilled) {
		return err
	}
	order := p.pivotingOrder()
	if order == nil {
		order = symmetric.order
	}
	return f.eliminate(m, shift, order, math.MaxInt)
}

func (f *sparseLU) eliminate(m *Sparse, shift float64, order []int32, allowance int) error {
	f.prepare(m, shift)
	g := m.pattern.graph()
	sparse := len(order)
	for sparse > 0 && g.isDense(order[sparse-1]) {
		sparse--
	}
	// A column that only a dense row can pivot waits for the other sparse ones, after which that row fills little.
	f.postponed = f.postponed[:0]
	for _, v := range order[:sparse] {
		if err := f.takeColumn(v, true, allowance); err != nil {
			return err
		}
	}
	f.postponed = append(f.postponed, order[sparse:]...)
	for _, v := range f.postponed {
		if err := f.takeColumn(v, false, allowance); err != nil {
			return err
		}
	}
	return nil
}

// takeColumn makes column v of the matrix the next one of L and U, or postpones it.
func (f *sparseLU) takeColumn(v int32, mayPostpone bool, allowance int) error {
	g, x, k := f.matrix.pattern.graph(), f.work, int32(len(f.order))
	f.reached, f.search = f.reached[:0], f.search+1
	x[v] = f.matrix.values[f.matrix.pattern.start[v]]
	f.reach(v)
	for at := g.start[v]; at < g.start[v+1]; at++ {
		x[g.adjacent[at]] = f.matrix.values[g.positions[at]]
		f.reach(g.adjacent[at])
	}
	for _, i := range slices.Backward(f.reached) {
		if step := f.rowSteps[i]; step != none {
			rows, values := f.l.column(step)
			scatterSubtract(x, x[i], rows, values)
			f.u.add(i, x[i])
			x[i], f.multiplications = 0, f.multiplications+len(rows)
		}
	}
	p := f.choosePivot(g, v)
	if p != none && mayPostpone && g.isDense(p) {
		for _, i := range f.reached {
			x[i] = 0
		}
		f.u.abandonColumn()
		f.postponed = append(f.postponed, v)
		return nil
	}
	f.u.finishColumn()
	if p == none || f.lostToCancellation(p, k) {
		return ErrSingular
	}
	f.order = append(f.order, v)
	f.pivots[k], f.pivotRows[k], f.rowSteps[p], x[p] = x[p], p, k, 0
	for _, i := range f.reached {
		if x[i] != 0 {
			f.l.add(i, x[i]/f.pivots[k])
			x[i] = 0
		}
	}
	f.l.finishColumn()
	entries := len(f.l.rows) + len(f.u.rows)
	if entries > allowance {
		return errOverfilled
	}
	return checkCost(float64(entries), float64(f.multiplications))
}

func (f *sparseLU) prepare(m *Sparse, shift float64) {
	n := m.Dim()
	f.matrix.storage = storage{m.pattern, append(f.matrix.values[:0], m.values...)}
	for _, at := range m.pattern.start[:n] {
		f.matrix.values[at] += shift
	}
	f.order, f.search, f.multiplications = f.order[:0], 0, 0
	f.l.reset()
	f.u.reset()
	f.pivots, f.work = resize(f.pivots, n), resize(f.work, n)
	f.rhs, f.residual = resize(f.rhs, n), resize(f.residual, n)
	f.pivotRows, f.rowSteps, f.visited = resize(f.pivotRows, n), resize(f.rowSteps, n), resize(f.visited, n)
	for i := range n {
		f.rowSteps[i], f.visited[i], f.work[i] = none, none, 0
	}
}

// reach appends to reached the rows that an entry in the given row fills, each after all that it changes.
func (f *sparseLU) reach(row int32) {
	k := f.search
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
		} else if g.isDense(i) {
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
