package levelset

import (
	"math"
	"slices"

	"optreport/internal/geom"
)

// Set is the part of the square where the function is below a level.
type Set struct {
	Level float64
	// Loops bound the set, which lies to their left, so the nonzero rule fills it.
	Loops [][]geom.Point
	// Lines are the parts of the loops where the function equals the level:
	// not those along the square's edge or the edge of the domain.
	Lines [][]geom.Point
}

// Trace returns the sublevel set of each level, as polylines within tolerance
// of the truth. The level +Inf gives the domain.
func (f *Field) Trace(levels []float64, tolerance float64) []Set {
	sets := make([]Set, len(levels))
	t := tracer{Field: f, tolerance: tolerance, loop: make([]edge, 0, 6*fine), seen: map[[2]node]bool{}}
	for k, level := range levels {
		// A function as rough as noise has curves that fill the fine grid, so
		// it gets coarser ones. The coarsest has fewer edges than the budget.
		for _, stride := range []int{1, refinement / 4, refinement} {
			t.set, t.stride, t.budget = Set{Level: level}, stride, 50_000
			if t.run() {
				break
			}
		}
		sets[k] = t.set
	}
	return sets
}

// edge joins neighbouring nodes, one below the level and one not.
type edge struct{ below, above sample }

type tracer struct {
	*Field
	set       Set
	stride    int // fine cells per step
	tolerance float64
	budget    int // steps left
	seen      map[[2]node]bool
	seedRow   [fine + 1]bool
	// The loop in hand, in buffers that are reused.
	loop   []edge
	points []geom.Point
}

// run traces every loop that the samples reveal, and reports whether the budget sufficed.
func (t *tracer) run() bool {
	clear(t.seen)
	var seeds []edge
	seed := func(a, b sample) {
		if b.value < t.set.Level {
			a, b = b, a
		}
		if a.value < t.set.Level && b.value >= t.set.Level {
			t.seedRow[a.j] = true
			seeds = append(seeds, edge{a, b})
		}
	}
	for j := range coarse + 1 {
		for i := -1; i <= coarse; i++ {
			seed(sample{node{i * refinement, j * refinement}, t.atCoarse(i, j)},
				sample{node{(i + 1) * refinement, j * refinement}, t.atCoarse(i+1, j)})
		}
	}
	for _, pit := range t.pits {
		if beside := (node{pit.i + refinement, pit.j}); t.stride == 1 {
			seed(pit, sample{beside, t.atNode(beside)})
		}
	}
	for _, e := range seeds {
		if e = t.narrow(e); !t.seen[[2]node{e.below.node, e.above.node}] {
			t.follow(e)
		}
		if t.budget < 0 {
			return false
		}
	}
	return true
}

// narrow bisects a horizontal stretch down to one edge of the grid.
func (t *tracer) narrow(e edge) edge {
	for {
		half := (e.above.i - e.below.i) / t.stride / 2
		if half == 0 {
			return e
		}
		n := node{e.below.i + half*t.stride, e.below.j}
		if middle := (sample{n, t.atNode(n)}); middle.value < t.set.Level {
			e.below = middle
		} else {
			e.above = middle
		}
	}
}

// follow walks round one loop with the set on its left.
func (t *tracer) follow(start edge) {
	t.loop = t.loop[:0]
	for e := start; t.budget >= 0; t.budget-- {
		t.loop = append(t.loop, e)
		if e.below.j == e.above.j && t.seedRow[e.below.j] {
			t.seen[[2]node{e.below.node, e.above.node}] = true
		}
		if e = t.next(e); e.below.node == start.below.node && e.above.node == start.above.node {
			t.record(t.loop)
			return
		}
	}
}

// next crosses the cell ahead of e and returns the edge by which the curve leaves it.
func (t *tracer) next(e edge) edge {
	di, dj := e.below.j-e.above.j, e.above.i-e.below.i
	l, r := node{e.below.i + di, e.below.j + dj}, node{e.above.i + di, e.above.j + dj}
	left, right := sample{l, t.atNode(l)}, sample{r, t.atNode(r)}
	leftBelow, rightBelow := left.value < t.set.Level, right.value < t.set.Level
	if rightBelow && !leftBelow {
		// A saddle cell: its centre decides whether the low corners are joined.
		centre := geom.Pt(float64(l.i+e.above.i)/(2*fine), float64(l.j+e.above.j)/(2*fine))
		rightBelow = t.at(centre) < t.set.Level
	}
	switch {
	case rightBelow:
		return edge{right, e.above}
	case leftBelow:
		return edge{left, right}
	}
	return edge{e.below, left}
}

// crossing returns the point of e at which the set ends, after the given
// number of bisections, and whether the function meets the level there.
func (t *tracer) crossing(e edge, bisections int) (p geom.Point, onLevel bool) {
	a, b, low, high := e.below.point(), e.above.point(), e.below.value, e.above.value
	if !e.above.inside() {
		return a, false
	}
	if math.IsInf(high, 1) {
		bisections = max(bisections, 8)
	}
	for range bisections {
		middle := a.Toward(b, 0.5)
		if v := t.at(middle); v < t.set.Level {
			a, low = middle, v
		} else {
			b, high = middle, v
		}
	}
	share := (t.set.Level - low) / (high - low)
	if math.IsInf(high, 1) || math.IsNaN(share) {
		return a, false
	}
	return a.Toward(b, share), true
}

// record simplifies a loop, moves the vertices that remain onto the level,
// and adds it to the set.
func (t *tracer) record(loop []edge) {
	n := len(loop)
	t.points = slices.Grow(t.points[:0], 2*n)[:n]
	points, onLevel := t.points, make([]bool, n)
	for k, e := range loop {
		points[k], onLevel[k] = t.crossing(e, 0)
	}
	// A speck is the tip of a valley, cut off where it is thinner than a cell.
	if box := geom.Bounds(points...); max(box.Width(), box.Height()) < 0.6/coarse {
		return
	}
	// Begin where a line begins, so that none is split in two.
	first := 0
	for k := range n {
		if onLevel[k] && !onLevel[(k+n-1)%n] {
			first = k
			break
		}
	}
	var outline []geom.Point
	twice := append(points, points...)
	for from := 0; from < n; {
		isLine := onLevel[(first+from)%n]
		length := 1
		for from+length < n && onLevel[(first+from+length)%n] == isLine {
			length++
		}
		run := twice[first+from:][:length]
		var simple []geom.Point
		for _, k := range geom.Keep(run, t.tolerance) {
			p, _ := t.crossing(loop[(first+from+k)%n], 6)
			simple = append(simple, p)
		}
		if len(run) == n {
			simple = append(simple, simple[0])
		}
		if isLine && len(simple) > 1 {
			t.set.Lines = append(t.set.Lines, simple)
		}
		outline = append(outline, simple...)
		from += len(run)
	}
	t.set.Loops = append(t.set.Loops, outline)
}
