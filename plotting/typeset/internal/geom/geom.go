// Package geom holds the plane geometry that glyphs, drawings and writers share.
package geom

import (
	"math"
	"strconv"
)

// Point is a position or a direction.
type Point struct{ X, Y float64 }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Mul returns s·p.
func (p Point) Mul(s float64) Point { return Point{p.X * s, p.Y * s} }

// Lerp returns the point a share t of the way from p to q.
func (p Point) Lerp(q Point, t float64) Point { return p.Add(q.Sub(p).Mul(t)) }

// Len returns the distance from the origin.
func (p Point) Len() float64 { return math.Sqrt(p.X*p.X + p.Y*p.Y) }

// Finite reports whether neither coordinate is infinite or NaN.
func (p Point) Finite() bool { return p.X-p.X == 0 && p.Y-p.Y == 0 }

// Rect is an upright rectangle.
type Rect struct{ Min, Max Point }

// Nowhere returns the empty rectangle, from which [Rect.Include] can grow.
func Nowhere() Rect {
	inf := math.Inf(1)
	return Rect{Point{inf, inf}, Point{-inf, -inf}}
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

// Grow returns r with a margin on each side.
func (r Rect) Grow(margin float64) Rect {
	return Rect{r.Min.Sub(Point{margin, margin}), r.Max.Add(Point{margin, margin})}
}

// Corners returns the images of r's corners under m, anticlockwise from r.Min.
func (r Rect) Corners(m Matrix) [4]Point {
	return [4]Point{m.Apply(r.Min), m.Apply(Point{r.Max.X, r.Min.Y}), m.Apply(r.Max), m.Apply(Point{r.Min.X, r.Max.Y})}
}

// Matrix is an affine map in the order of PDF and SVG: (x, y) goes to (Ax + Cy + E, Bx + Dy + F).
type Matrix struct{ A, B, C, D, E, F float64 }

// Translation returns the map that adds (x, y).
func Translation(x, y float64) Matrix { return Matrix{A: 1, D: 1, E: x, F: y} }

// Scaling returns the map that multiplies the coordinates.
func Scaling(x, y float64) Matrix { return Matrix{A: x, D: y} }

// Rotation returns the anticlockwise rotation about the origin.
func Rotation(radians float64) Matrix {
	sin, cos := math.Sincos(radians)
	return Matrix{A: cos, B: sin, C: -sin, D: cos}
}

// Apply returns the image of p.
func (m Matrix) Apply(p Point) Point {
	return Point{m.A*p.X + m.C*p.Y + m.E, m.B*p.X + m.D*p.Y + m.F}
}

// Then returns the map that applies m first and n second.
func (m Matrix) Then(n Matrix) Matrix {
	return Matrix{
		m.A*n.A + m.B*n.C, m.A*n.B + m.B*n.D,
		m.C*n.A + m.D*n.C, m.C*n.B + m.D*n.D,
		m.E*n.A + m.F*n.C + n.E, m.E*n.B + m.F*n.D + n.F,
	}
}

// Scale returns the mean factor by which m magnifies lengths.
func (m Matrix) Scale() float64 { return math.Sqrt(math.Abs(m.A*m.D - m.B*m.C)) }

// IsTranslation reports whether m neither turns nor scales.
func (m Matrix) IsTranslation() bool { return m.A == 1 && m.B == 0 && m.C == 0 && m.D == 1 }

// AppendNumber appends v, rounded to at most the given number of decimals (up
// to 6), in its shortest form: 0.50 is ".5".
func AppendNumber(dst []byte, v float64, decimals int) []byte {
	unit := [...]int64{1, 10, 100, 1e3, 1e4, 1e5, 1e6}[decimals]
	n := int64(math.Round(v * float64(unit)))
	if n < 0 {
		dst, n = append(dst, '-'), -n
	}
	whole, fraction := n/unit, n%unit
	if whole != 0 || fraction == 0 {
		dst = strconv.AppendInt(dst, whole, 10)
	}
	if fraction != 0 {
		dst = append(dst, '.')
	}
	for ; fraction > 0; fraction %= unit {
		unit /= 10
		dst = append(dst, byte('0'+fraction/unit))
	}
	return dst
}
