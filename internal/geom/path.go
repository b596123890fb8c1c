package geom

import (
	"iter"
	"math"
	"slices"
)

// Verb is a step in a path.
type Verb uint8

// The verbs. Cubic takes two control points and an end; Close takes no point.
const (
	Move Verb = iota
	Line
	Cubic
	Close
)

// Points returns how many points the verb takes.
func (v Verb) Points() int { return [...]int{1, 1, 3, 0}[v] }

// Path is a list of subpaths, each of which begins with Move.
type Path struct {
	Verbs  []Verb
	Points []Point
}

// Add appends a step.
func (p *Path) Add(v Verb, points ...Point) {
	p.Verbs = append(p.Verbs, v)
	p.Points = append(p.Points, points...)
}

// Path returns the edge of r.
func (r Rect) Path() Path {
	corners := r.Quad()
	return Path{[]Verb{Move, Line, Line, Line, Close}, corners[:]}
}

// Steps yields each verb with its points.
func (p Path) Steps() iter.Seq2[Verb, []Point] {
	return func(yield func(Verb, []Point) bool) {
		points := p.Points
		for _, v := range p.Verbs {
			n := v.Points()
			if !yield(v, points[:n]) {
				return
			}
			points = points[n:]
		}
	}
}

// Bounds returns a rectangle around the path, with curves followed closely.
func (p Path) Bounds() Rect {
	r := Nowhere()
	var at Point
	for v, points := range p.Steps() {
		if v == Close {
			continue
		}
		end := points[len(points)-1]
		r = r.Include(end)
		if v == Cubic && r.Include(points[0]).Include(points[1]) != r {
			const samples = 16
			for i := 1; i < samples; i++ {
				r = r.Include(cubicAt(at, points[0], points[1], end, float64(i)/samples))
			}
		}
		at = end
	}
	return r
}

func cubicAt(a, b, c, d Point, t float64) Point {
	s := 1 - t
	return a.Times(s * s * s).Add(b.Times(3 * s * s * t)).Add(c.Times(3 * s * t * t)).Add(d.Times(t * t * t))
}

// AppendCubic appends the vertices, after a, of a polyline within tolerance of a Bézier curve.
func AppendCubic(dst []Point, a, b, c, d Point, tolerance float64) []Point {
	bend := max(a.Add(c).Sub(b.Times(2)).Len(), b.Add(d).Sub(c.Times(2)).Len())
	n := min(math.Ceil(math.Sqrt(0.75*bend/tolerance)), 256)
	for i := 1.0; i < n; i++ {
		dst = append(dst, cubicAt(a, b, c, d, i/n))
	}
	return append(dst, d)
}

// Equal reports whether p and q have the same steps.
func (p Path) Equal(q Path) bool {
	return slices.Equal(p.Points, q.Points) && slices.Equal(p.Verbs, q.Verbs)
}
