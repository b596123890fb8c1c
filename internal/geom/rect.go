package geom

import "math"

// Rect is an upright rectangle.
type Rect struct{ Min, Max Point }

// RectAt returns the rectangle with the given lower left corner and size.
func RectAt(x, y, width, height float64) Rect {
	return Rect{Point{x, y}, Point{x + width, y + height}}
}

// Nowhere returns the empty rectangle, from which [Rect.Include] can grow.
func Nowhere() Rect {
	inf := math.Inf(1)
	return Rect{Point{inf, inf}, Point{-inf, -inf}}
}

// Bounds returns the smallest rectangle that holds the points.
func Bounds(points ...Point) Rect {
	r := Nowhere()
	for _, p := range points {
		r = r.Include(p)
	}
	return r
}

// Empty reports whether r holds no point.
func (r Rect) Empty() bool { return !(r.Min.X <= r.Max.X && r.Min.Y <= r.Max.Y) }

// Include returns r grown to hold p.
func (r Rect) Include(p Point) Rect {
	return Rect{Point{min(r.Min.X, p.X), min(r.Min.Y, p.Y)}, Point{max(r.Max.X, p.X), max(r.Max.Y, p.Y)}}
}

// Union returns r grown to hold s.
func (r Rect) Union(s Rect) Rect {
	if s.Empty() {
		return r
	}
	return r.Include(s.Min).Include(s.Max)
}

// Intersect returns the part of r inside s.
func (r Rect) Intersect(s Rect) Rect {
	return Rect{
		Point{max(r.Min.X, s.Min.X), max(r.Min.Y, s.Min.Y)},
		Point{min(r.Max.X, s.Max.X), min(r.Max.Y, s.Max.Y)},
	}
}

func (r Rect) Width() float64  { return r.Max.X - r.Min.X }
func (r Rect) Height() float64 { return r.Max.Y - r.Min.Y }
func (r Rect) Center() Point   { return r.Min.Toward(r.Max, 0.5) }

// At maps a point of the unit square into r.
func (r Rect) At(unit Point) Point {
	return Point{r.Min.X + unit.X*r.Width(), r.Min.Y + unit.Y*r.Height()}
}

// Aligned returns a rectangle of the given size within r: in the lower left corner for the place (0, 0), in the upper
// right for (1, 1).
func (r Rect) Aligned(place Point, width, height float64) Rect {
	return RectAt(r.Min.X+place.X*(r.Width()-width), r.Min.Y+place.Y*(r.Height()-height), width, height)
}

// Grown returns r with a margin added on every side.
func (r Rect) Grown(margin float64) Rect {
	m := Point{margin, margin}
	return Rect{r.Min.Sub(m), r.Max.Add(m)}
}

// Contains reports whether every point lies in r or on its edge.
func (r Rect) Contains(points ...Point) bool {
	for _, p := range points {
		if !(p.X >= r.Min.X && p.X <= r.Max.X && p.Y >= r.Min.Y && p.Y <= r.Max.Y) {
			return false
		}
	}
	return true
}

// Nearest returns the point of r nearest to p.
func (r Rect) Nearest(p Point) Point {
	return Point{Clamp(p.X, r.Min.X, r.Max.X), Clamp(p.Y, r.Min.Y, r.Max.Y)}
}

// Quad returns the corners of r, counterclockwise from Min.
func (r Rect) Quad() Quad {
	return Quad{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
}

// Corners returns the images of r's corners under m, in the order of [Rect.Quad].
func (r Rect) Corners(m Matrix) Quad {
	q := r.Quad()
	return Quad{m.Apply(q[0]), m.Apply(q[1]), m.Apply(q[2]), m.Apply(q[3])}
}

// Quad is a rectangle at any angle, as its corners in order.
type Quad [4]Point

// Placed returns q turned about the origin and then moved to at.
func (q Quad) Placed(at Point, angle float64) Quad {
	for i, p := range q {
		q[i] = p.Rotated(angle).Add(at)
	}
	return q
}

// Bounds returns the smallest upright rectangle that holds q.
func (q Quad) Bounds() Rect { return Bounds(q[:]...) }

// Overlaps reports whether q and o cut into each other by more than slack.
func (q Quad) Overlaps(o Quad, slack float64) bool {
	for _, edge := range [4]Point{q[1].Sub(q[0]), q[3].Sub(q[0]), o[1].Sub(o[0]), o[3].Sub(o[0])} {
		axis := Polar(1, edge.Angle())
		qLow, qHigh := q.shadow(axis)
		oLow, oHigh := o.shadow(axis)
		if min(qHigh, oHigh)-max(qLow, oLow) <= slack {
			return false
		}
	}
	return true
}

func (q Quad) shadow(axis Point) (low, high float64) {
	a, b, c, d := q[0].Dot(axis), q[1].Dot(axis), q[2].Dot(axis), q[3].Dot(axis)
	return min(a, b, c, d), max(a, b, c, d)
}

// Crosses reports whether the polyline enters q.
func (q Quad) Crosses(line []Point) bool {
	own := Rect{Max: Point{q[0].Distance(q[1]), q[0].Distance(q[3])}}
	u, v := Polar(1, q[1].Sub(q[0]).Angle()), Polar(1, q[3].Sub(q[0]).Angle())
	local := func(p Point) Point { return Point{p.Sub(q[0]).Dot(u), p.Sub(q[0]).Dot(v)} }
	for i := 1; i < len(line); i++ {
		if _, _, ok := own.ClipSegment(local(line[i-1]), local(line[i])); ok {
			return true
		}
	}
	return false
}
