// Package levelset finds the level sets of a function on the unit square.
//
// A coarse grid of samples only discovers the curves. Each is then followed
// cell by cell through a much finer grid that is evaluated only along the
// curve, so a thin valley is smooth at a cost proportional to its length.
package levelset

import (
	"cmp"
	"math"
	"slices"

	"optreport/internal/geom"
)

const (
	coarse     = 120 // cells per side of the sampled grid
	refinement = 12  // fine cells per coarse cell
	fine       = coarse * refinement
	maxPits    = 200
)

// node is a point of the fine grid.
type node struct{ i, j int }

func (n node) point() geom.Point { return geom.Pt(float64(n.i)/fine, float64(n.j)/fine) }

func (n node) inside() bool { return n.i >= 0 && n.i <= fine && n.j >= 0 && n.j <= fine }

type sample struct {
	node
	value float64
}

// Field is a sampled function.
type Field struct {
	f      func(x, y float64) float64
	grid   []float64 // coarse samples by rows; +Inf where undefined
	sorted []float64 // the finite samples, ascending
	pits   []sample  // local minima on the fine grid, lowest first
}

// Sample evaluates f, which is undefined wherever it is not finite.
func Sample(f func(x, y float64) float64) *Field {
	field := &Field{f: f, grid: make([]float64, 0, (coarse+1)*(coarse+1))}
	for j := range coarse + 1 {
		for i := range coarse + 1 {
			v := field.atNode(node{i * refinement, j * refinement})
			field.grid = append(field.grid, v)
			if geom.Finite(v) {
				field.sorted = append(field.sorted, v)
			}
		}
	}
	slices.Sort(field.sorted)
	field.findPits()
	return field
}

// HasGaps reports whether the function is undefined on a visible part of the square.
func (f *Field) HasGaps() bool { return len(f.grid)-len(f.sorted) > 2*(coarse+1) }

// at treats an undefined value as higher than every level, which closes each
// sublevel set along the edge of the domain.
func (f *Field) at(p geom.Point) float64 {
	if v := f.f(p.X, p.Y); geom.Finite(v) {
		return v
	}
	return math.Inf(1)
}

func (f *Field) atNode(n node) float64 {
	if !n.inside() {
		return math.Inf(1)
	}
	return f.at(n.point())
}

func (f *Field) atCoarse(i, j int) float64 {
	if i < 0 || i > coarse || j < 0 || j > coarse {
		return math.Inf(1)
	}
	return f.grid[j*(coarse+1)+i]
}

// findPits descends from each local minimum of the samples, to discover the
// sublevel sets that slip between them.
func (f *Field) findPits() {
	for j := range coarse + 1 {
		for i := range coarse + 1 {
			v := f.atCoarse(i, j)
			if v < min(f.atCoarse(i-1, j), f.atCoarse(i, j-1)) && v <= min(f.atCoarse(i+1, j), f.atCoarse(i, j+1)) {
				f.pits = append(f.pits, sample{node{i * refinement, j * refinement}, v})
			}
		}
	}
	byValue := func(a, b sample) int { return cmp.Compare(a.value, b.value) }
	slices.SortStableFunc(f.pits, byValue)
	f.pits = f.pits[:min(len(f.pits), maxPits)]
	for k := range f.pits {
		f.pits[k] = f.descend(f.pits[k])
	}
	slices.SortStableFunc(f.pits, byValue)
}

// descend is a compass search on the fine grid.
func (f *Field) descend(best sample) sample {
	for step, tries := refinement/2, 0; step > 0 && tries < 30; tries++ {
		from := best
		for _, d := range [8]node{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}} {
			n := node{from.i + step*d.i, from.j + step*d.j}
			if v := f.atNode(n); v < best.value {
				best = sample{n, v}
			}
		}
		if best == from {
			step /= 2
		}
	}
	return best
}
