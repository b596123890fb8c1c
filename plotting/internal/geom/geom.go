// Package geom is the plane geometry of figures: rectangles, polylines, their
// clipping and thinning, and a mask of the room already taken.
package geom

import "math"

// Point is a point or a vector.
type Point struct{ X, Y float64 }

// Pt returns the point (x, y).
func Pt(x, y float64) Point { return Point{x, y} }

// Polar returns the vector of the given length and angle.
func Polar(length, angle float64) Point {
	sin, cos := math.Sincos(angle)
	return Point{length * cos, length * sin}
}

func (p Point) Add(q Point) Point     { return Point{p.X + q.X, p.Y + q.Y} }
func (p Point) Sub(q Point) Point     { return Point{p.X - q.X, p.Y - q.Y} }
func (p Point) Times(s float64) Point { return Point{s * p.X, s * p.Y} }
func (p Point) Dot(q Point) float64   { return p.X*q.X + p.Y*q.Y }
func (p Point) Angle() float64        { return math.Atan2(p.Y, p.X) }

// Distance returns the distance from p to q.
func (p Point) Distance(q Point) float64 {
	d := p.Sub(q)
	return math.Sqrt(d.Dot(d))
}

// Toward returns the point a share t of the way from p to q.
func (p Point) Toward(q Point, t float64) Point { return p.Add(q.Sub(p).Times(t)) }

// Rotated returns p turned about the origin.
func (p Point) Rotated(angle float64) Point {
	sin, cos := math.Sincos(angle)
	return Point{p.X*cos - p.Y*sin, p.X*sin + p.Y*cos}
}

// Finite reports whether both coordinates are finite.
func (p Point) Finite() bool { return Finite(p.X) && Finite(p.Y) }

// Finite reports whether v is neither NaN nor infinite.
func Finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// Clamp returns the value of [low, high] nearest to v.
func Clamp(v, low, high float64) float64 { return max(low, min(high, v)) }

// SegmentDistance returns the distance from p to the segment ab.
func (p Point) SegmentDistance(a, b Point) float64 {
	ab := b.Sub(a)
	along, length := p.Sub(a).Dot(ab), ab.Dot(ab)
	switch {
	case along <= 0:
		return p.Distance(a)
	case along >= length:
		return p.Distance(b)
	}
	return p.Distance(a.Add(ab.Times(along / length)))
}

// Rect is an upright rectangle.
type Rect struct{ Min, Max Point }

// RectAt returns the rectangle with the given lower left corner and size.
func RectAt(x, y, width, height float64) Rect {
	return Rect{Point{x, y}, Point{x + width, y + height}}
}

// Bounds returns the smallest rectangle that holds the points, of which there must be one.
func Bounds(points ...Point) Rect {
	r := Rect{points[0], points[0]}
	for _, p := range points[1:] {
		r.Min = Point{min(r.Min.X, p.X), min(r.Min.Y, p.Y)}
		r.Max = Point{max(r.Max.X, p.X), max(r.Max.Y, p.Y)}
	}
	return r
}

func (r Rect) Width() float64  { return r.Max.X - r.Min.X }
func (r Rect) Height() float64 { return r.Max.Y - r.Min.Y }
func (r Rect) Center() Point   { return r.Min.Toward(r.Max, 0.5) }

// At maps a point of the unit square into r.
func (r Rect) At(unit Point) Point {
	return Point{r.Min.X + unit.X*r.Width(), r.Min.Y + unit.Y*r.Height()}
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

// Quad is a rectangle at any angle, as its corners in order.
type Quad [4]Point

// Placed returns q turned about the origin and then moved to at.
func (q Quad) Placed(at Point, angle float64) Quad {
	for i, p := range q {
		q[i] = p.Rotated(angle).Add(at)
	}
	return q
}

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
