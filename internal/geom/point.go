// Package geom is the plane geometry of glyphs, drawings and figures: rectangles, affine maps, paths, polylines with
// their clipping and thinning, and a mask of the room already taken.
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

// Len returns the distance from the origin.
func (p Point) Len() float64 { return math.Sqrt(p.Dot(p)) }

// Distance returns the distance from p to q.
func (p Point) Distance(q Point) float64 { return p.Sub(q).Len() }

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
