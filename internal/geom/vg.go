package geom

import "gonum.org/v1/plot/vg"

// FromVG converts a point of gonum's.
func FromVG(p vg.Point) Point { return Point{float64(p.X), float64(p.Y)} }

// VG returns p as gonum's canvases take it.
func (p Point) VG() vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)} }

// VG returns r as gonum's canvases take it: the zero rectangle if r is empty.
func (r Rect) VG() vg.Rectangle {
	if r.Empty() {
		return vg.Rectangle{}
	}
	return vg.Rectangle{Min: r.Min.VG(), Max: r.Max.VG()}
}

// VG returns the image of p under m, as gonum's canvases take it.
func (p Path) VG(m Matrix) vg.Path {
	path := make(vg.Path, 0, len(p.Verbs))
	for verb, points := range p.Steps() {
		at := func(i int) vg.Point { return m.Apply(points[i]).VG() }
		switch verb {
		case Move:
			path.Move(at(0))
		case Line:
			path.Line(at(0))
		case Cubic:
			path.CubeTo(at(0), at(1), at(2))
		case Close:
			path.Close()
		}
	}
	return path
}
