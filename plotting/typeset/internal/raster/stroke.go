package raster

import (
	"math"

	"optreport/internal/geom"
	"optreport/plotting/typeset/internal/display"
)

// stroker turns polylines into outlines that fill, by the nonzero rule, as their stroke.
type stroker struct {
	scanner *scanner
	pen     *display.Pen
	scale   float64 // pixels per point
	radius  float64
	outline []geom.Point
	dash    []geom.Point
}

// stroke draws a polyline in which no point repeats the one before.
func (s *stroker) stroke(points []geom.Point, closed bool) {
	if closed && len(points) > 1 && points[0] != points[len(points)-1] {
		points = append(points, points[0])
	}
	if len(s.pen.Dash) == 0 || len(points) == 1 {
		s.solid(points, closed, geom.Point{X: 1})
		return
	}
	pattern := s.pen.Dash
	index, left := 0, (pattern[0]-s.pen.Phase)*s.scale // what is left of the dash or gap
	advance := func() {
		index = (index + 1) % len(pattern)
		left += pattern[index] * s.scale
	}
	for left < 0 {
		advance()
	}
	dash := append(s.dash[:0], points[0])
	var heading geom.Point
	for i, to := range points[1:] {
		from := points[i]
		length := to.Distance(from)
		heading = to.Sub(from).Times(1 / length)
		for left < length {
			at := from.Add(heading.Times(left))
			if index%2 == 0 {
				s.solid(appendDistinct(dash, at), false, heading)
			}
			dash = append(dash[:0], at)
			advance()
		}
		left -= length
		dash = appendDistinct(dash, to)
	}
	if index%2 == 0 {
		s.solid(dash, false, heading)
	}
	s.dash = dash
}

func appendDistinct(points []geom.Point, p geom.Point) []geom.Point {
	if n := len(points); n > 0 && math.Abs(p.X-points[n-1].X)+math.Abs(p.Y-points[n-1].Y) < 1e-6 {
		return points
	}
	return append(points, p)
}

// solid walks along one side of the polyline and back along the other. A lone point faces heading.
func (s *stroker) solid(points []geom.Point, closed bool, heading geom.Point) {
	n := len(points)
	s.outline = s.outline[:0]
	if n == 1 {
		s.cap(points[0], heading)
		s.cap(points[0], heading.Times(-1))
		s.scanner.addPolygon(s.outline)
		return
	}
	for _, walk := range [2]struct{ first, step int }{{0, 1}, {n - 1, -1}} {
		start := newLeg(points[walk.first], points[walk.first+walk.step])
		in := start
		for k := 1; k < n-1; k++ {
			i := walk.first + k*walk.step
			out := newLeg(points[i], points[i+walk.step])
			s.join(points[i], in, out)
			in = out
		}
		end := points[n-1-walk.first]
		if closed {
			s.join(end, in, start)
			s.scanner.addPolygon(s.outline)
			s.outline = s.outline[:0]
		} else {
			s.cap(end, in.heading)
		}
	}
	s.scanner.addPolygon(s.outline)
}

type leg struct {
	heading geom.Point
	length  float64
}

func newLeg(from, to geom.Point) leg {
	length := to.Distance(from)
	return leg{to.Sub(from).Times(1 / length), length}
}

// side returns the offset from the middle of the stroke to the side being walked.
func (s *stroker) side(heading geom.Point) geom.Point {
	return geom.Point{X: heading.Y * s.radius, Y: -heading.X * s.radius}
}

func (s *stroker) add(points ...geom.Point) { s.outline = append(s.outline, points...) }

func (s *stroker) join(at geom.Point, in, out leg) {
	a, b := s.side(in.heading), s.side(out.heading)
	sin := in.heading.X*out.heading.Y - in.heading.Y*out.heading.X
	cos := in.heading.Dot(out.heading)
	mitre := func() { s.add(at.Add(a.Add(b).Times(1 / (1 + cos)))) }
	switch {
	case sin < 0 && cos > -0.5 && -2*sin*s.radius < (1+cos)*min(in.length, out.length):
		mitre() // on the inside, where the two sides cross well within both legs
	case sin < 0:
		s.add(at.Add(a), at, at.Add(b))
	case s.radius*(1-cos) < tolerance && cos > 0.5,
		s.pen.Join == display.MiterJoin && (1+cos)*display.MiterLimit*display.MiterLimit >= 2:
		mitre()
	case s.pen.Join == display.RoundJoin:
		s.arc(at, a, math.Atan2(math.Abs(sin), cos))
	default:
		s.add(at.Add(a), at.Add(b))
	}
}

func (s *stroker) cap(at, heading geom.Point) {
	side := s.side(heading)
	switch s.pen.Cap {
	case display.RoundCap:
		s.arc(at, side, math.Pi)
		return
	case display.SquareCap:
		at = at.Add(heading.Times(s.radius))
	}
	s.add(at.Add(side), at.Sub(side))
}

func (s *stroker) arc(centre, from geom.Point, angle float64) {
	steps := min(math.Ceil(angle*math.Sqrt(s.radius/(8*tolerance))), 256)
	turn := geom.Rotation(angle / max(steps, 1))
	for range int(steps) + 1 {
		s.add(centre.Add(from))
		from = turn.Apply(from)
	}
}
