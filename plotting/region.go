package plotting

import (
	"math"

	"optreport/internal/geom"
)

// Region is a feasible set: a [Box] or a [Disc].
type Region interface {
	bounds() Box
	// outline returns the boundary, counterclockwise; it is exact near view.
	outline(view Box) []Point
}

// Box is a rectangle. As a feasible set its sides may be infinite.
type Box struct{ XMin, XMax, YMin, YMax float64 }

// Disc is a filled circle.
type Disc struct{ X, Y, Radius float64 }

func (b Box) bounds() Box { return b }

func (b Box) outline(Box) []Point {
	return []Point{{b.XMin, b.YMin}, {b.XMax, b.YMin}, {b.XMax, b.YMax}, {b.XMin, b.YMax}}
}

func (d Disc) bounds() Box {
	return Box{d.X - d.Radius, d.X + d.Radius, d.Y - d.Radius, d.Y + d.Radius}
}

func (d Disc) outline(view Box) []Point {
	const sides = 360
	facing := math.Atan2((view.YMin+view.YMax)/2-d.Y, (view.XMin+view.XMax)/2-d.X)
	points := make([]Point, sides)
	for k := range points {
		// Vertices crowd towards the view, which may show a short arc much enlarged.
		t := 2*float64(k)/sides - 1
		p := geom.Polar(d.Radius, facing+math.Pi*t*math.Abs(t))
		points[k] = Point{d.X + p.X, d.Y + p.Y}
	}
	return points
}

// drawRegion veils and hatches what lies outside the feasible set.
func (s stage) drawRegion(region Region) {
	if region == nil {
		return
	}
	var boundary []geom.Point
	reach := s.frame.Grown(10 * maxLength)
	for _, p := range region.outline(Box{s.x.low, s.x.high, s.y.low, s.y.high}) {
		at := s.at(p.X, p.Y)
		if !at.Finite() {
			return
		}
		boundary = append(boundary, reach.Nearest(at))
	}
	boundary = geom.Simplify(append(boundary, boundary[0]), thinning/4)
	// Clockwise round the boundary, which runs the other way, so that the nonzero rule keeps the outside.
	around := corners(reach)
	around[1], around[3] = around[3], around[1]
	var hatching [][]geom.Point
	for x := s.frame.Min.X - s.frame.Height(); x < s.frame.Max.X; x += 4.5 {
		hatching = append(hatching, []geom.Point{{X: x, Y: s.frame.Min.Y}, {X: x + s.frame.Height(), Y: s.frame.Max.Y}})
	}
	s.within(vgPath(true, corners(s.frame)), func() {
		s.within(vgPath(true, around, boundary), func() {
			s.fill(translucent(white, 0.62), corners(s.frame))
			s.stroke(solid(rgb(0xa8a8a8), 0.3), hatching...)
		})
	})
	s.trace(solid(darkGrey, 0.8), boundary, s.frame)
	// Labels keep to the feasible side.
	for x := s.frame.Min.X; x < s.frame.Max.X; x += 2 {
		floor, ceiling := s.frame.Max.Y, s.frame.Max.Y
		if chord := chordAt(boundary, x); len(chord) > 0 {
			inside := geom.Bounds(chord...)
			floor, ceiling = inside.Min.Y, inside.Max.Y
		}
		for _, outside := range [][2]float64{{reach.Min.Y, floor}, {ceiling, reach.Max.Y}} {
			if line, _ := s.frame.Clip([]geom.Point{{X: x, Y: outside[0]}, {X: x, Y: outside[1]}}); len(line) > 0 {
				s.busy.AddRect(geom.Bounds(line[0]...))
				s.notes[NoteInfeasible] = true
			}
		}
	}
}
