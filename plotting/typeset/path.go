package typeset

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"optreport/internal/geom"
)

// reach bounds the coordinates in a drawing. It is past the largest PDF page,
// and within the numbers that every viewer handles.
const reach = 30000

// pathRecorder turns a path into page coordinates that are finite and within reach.
type pathRecorder struct {
	path      geom.Path
	matrix    geom.Matrix
	start, at geom.Point
	placed    bool // at is known
	drawing   bool // the subpath has its Move
}

// record converts p. A point that is not finite breaks a stroke, and is skipped in a fill.
func record(p vg.Path, m geom.Matrix, stroke bool) geom.Path {
	r := pathRecorder{matrix: m}
	r.path.Verbs, r.path.Points = make([]geom.Verb, 0, len(p)), make([]geom.Point, 0, len(p))
	for _, c := range p {
		to := geom.FromVG(c.Pos)
		switch {
		case c.Type == vg.CloseComp:
			r.close()
		case c.Type == vg.MoveComp:
			r.move(to)
		case !m.Apply(to).Finite():
			if stroke {
				r.move(to)
			}
		case c.Type == vg.ArcComp:
			r.arc(to, float64(c.Radius), c.Start, c.Angle)
		case c.Type == vg.CurveComp && len(c.Control) == 2:
			r.cubic(m.Apply(geom.FromVG(c.Control[0])), m.Apply(geom.FromVG(c.Control[1])), m.Apply(to))
		case c.Type == vg.CurveComp && len(c.Control) == 1:
			control, end := m.Apply(geom.FromVG(c.Control[0])), m.Apply(to)
			r.cubic(r.at.Toward(control, 2.0/3), end.Toward(control, 2.0/3), end)
		default:
			r.line(m.Apply(to))
		}
	}
	return r.path
}

// transformed returns the image of a recorded path, which may have left reach.
func transformed(p geom.Path, m geom.Matrix) geom.Path {
	return record(p.VG(geom.Scaling(1, 1)), m, false)
}

func (r *pathRecorder) move(p geom.Point) {
	r.at = r.matrix.Apply(p)
	r.start, r.placed, r.drawing = r.at, r.at.Finite(), false
}

func (r *pathRecorder) close() {
	if r.drawing {
		if !inReach(r.at) || !inReach(r.start) {
			r.line(r.start)
		}
		r.path.Add(geom.Close)
	}
	r.at, r.drawing = r.start, false
}

func inReach(p geom.Point) bool { return math.Abs(p.X) <= reach && math.Abs(p.Y) <= reach }

func clamp(p geom.Point) geom.Point {
	return geom.Pt(geom.Clamp(p.X, -reach, reach), geom.Clamp(p.Y, -reach, reach))
}

func (r *pathRecorder) beginSubpath() {
	if !r.drawing {
		r.path.Add(geom.Move, clamp(r.at))
		r.drawing = true
	}
}

// line draws to a point on the page.
func (r *pathRecorder) line(to geom.Point) {
	if !to.Finite() {
		return
	}
	if !r.placed {
		r.start, r.at, r.placed = to, to, true
		return
	}
	r.beginSubpath()
	if inReach(r.at) && inReach(to) {
		r.path.Add(geom.Line, to)
	} else {
		r.longLine(r.at, to)
	}
	r.at = to
}

// longLine presses the parts of a line that are out of reach against the
// boundary. Cutting it there first keeps the direction of the part inside.
func (r *pathRecorder) longLine(from, to geom.Point) {
	// Measure from the nearer end, where rounding is small.
	reversed := max(math.Abs(from.X), math.Abs(from.Y)) > max(math.Abs(to.X), math.Abs(to.Y))
	near, far := from, to
	if reversed {
		near, far = to, from
	}
	var cuts []float64
	for _, bound := range [...]float64{-reach, reach} {
		for _, t := range [...]float64{(bound - near.X) / (far.X - near.X), (bound - near.Y) / (far.Y - near.Y)} {
			if 0 < t && t < 1 && near.Toward(far, t).Finite() {
				cuts = append(cuts, t)
			}
		}
	}
	if slices.Sort(cuts); reversed {
		slices.Reverse(cuts)
	}
	for _, t := range cuts {
		r.path.Add(geom.Line, clamp(near.Toward(far, t)))
	}
	r.path.Add(geom.Line, clamp(to))
}

// cubic draws a curve through points on the page.
func (r *pathRecorder) cubic(b, c, to geom.Point) {
	switch {
	case !r.placed || !b.Finite() || !c.Finite():
		r.line(to)
	case inReach(r.at) && inReach(b) && inReach(c) && inReach(to):
		r.beginSubpath()
		r.path.Add(geom.Cubic, b, c, to)
		r.at = to
	default:
		for _, p := range geom.AppendCubic(nil, r.at, b, c, to, 0.05) {
			r.line(p)
		}
	}
}

// arc draws a line to the start of a circular arc, and then the arc.
func (r *pathRecorder) arc(centre geom.Point, radius, start, sweep float64) {
	if math.IsNaN(sweep) {
		return
	}
	sweep = min(max(sweep, -2*math.Pi), 2*math.Pi)
	pieces := max(1, math.Ceil(math.Abs(sweep)/(math.Pi/2)-1e-9))
	handle := 4.0 / 3 * math.Tan(sweep/pieces/4)
	// on returns the point at an angle, moved along the tangent there.
	on := func(angle, along float64) geom.Point {
		sin, cos := math.Sincos(angle)
		return r.matrix.Apply(centre.Add(geom.Point{X: cos - along*sin, Y: sin + along*cos}.Times(radius)))
	}
	if first := on(start, 0); !r.placed || first.Distance(r.at) > 1e-6 {
		r.line(first)
	}
	for i := 0.0; i < pieces; i++ {
		from, to := start+sweep*i/pieces, start+sweep*(i+1)/pieces
		r.cubic(on(from, handle), on(to, -handle), on(to, 0))
	}
}
