package geom

import "math"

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
