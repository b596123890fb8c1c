package plotting

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"optreport/internal/geom"
	"optreport/plotting/typeset"
)

// pen draws geom's shapes on a drawing.
type pen struct{ *typeset.Drawing }

func vgPath(closed bool, lines ...[]geom.Point) vg.Path {
	var path vg.Path
	for _, line := range lines {
		if len(line) < 2 {
			continue
		}
		path.Move(line[0].VG())
		for _, p := range line[1:] {
			path.Line(p.VG())
		}
		if closed {
			path.Close()
		}
	}
	return path
}

func corners(r geom.Rect) []geom.Point {
	q := r.Quad()
	return q[:]
}

func solid(c color.Color, width float64) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: vg.Length(width)}
}

func dotted(c color.Color, width float64) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: vg.Length(width), Dashes: []vg.Length{0.9, 1.5}}
}

func (p pen) strokePath(style draw.LineStyle, path vg.Path) {
	if len(path) == 0 {
		return
	}
	p.SetColor(style.Color)
	p.SetLineWidth(style.Width)
	p.SetLineDash(style.Dashes, 0)
	p.Stroke(path)
}

func (p pen) fillPath(c color.Color, path vg.Path) {
	if len(path) > 0 {
		p.SetColor(c)
		p.Fill(path)
	}
}

func (p pen) stroke(style draw.LineStyle, lines ...[]geom.Point) {
	p.strokePath(style, vgPath(false, lines...))
}

func (p pen) segment(style draw.LineStyle, a, b geom.Point) { p.stroke(style, []geom.Point{a, b}) }

func (p pen) fill(c color.Color, loops ...[]geom.Point) { p.fillPath(c, vgPath(true, loops...)) }

func (p pen) outline(style draw.LineStyle, r geom.Rect) {
	p.strokePath(style, vgPath(true, corners(r)))
}

// within confines what paint draws to the inside of path.
func (p pen) within(path vg.Path, paint func()) {
	p.Push()
	p.Clip(path)
	paint()
	p.Pop()
}

// write draws a box turned by angle about at, which is the point at the given
// offset from the box's origin.
func (p pen) write(b typeset.Box, c color.Color, at, offset geom.Point, angle float64) {
	if b.Width == 0 {
		return
	}
	p.SetColor(c)
	if angle == 0 {
		p.DrawBox(b, at.Sub(offset).VG())
		return
	}
	p.Push()
	p.Translate(at.VG())
	p.Rotate(angle)
	p.DrawBox(b, offset.Times(-1).VG())
	p.Pop()
}

// middle returns the centre of a box's ink, as an offset from its origin.
func middle(b typeset.Box) geom.Point { return geom.Pt(b.Width/2, (b.Height-b.Depth)/2) }

// footprint returns the room that a box takes, with a margin, when centred on at.
func footprint(b typeset.Box, at geom.Point, angle, margin float64) geom.Quad {
	half := geom.Pt(b.Width/2, (b.Height+b.Depth)/2)
	return geom.Rect{Min: half.Times(-1), Max: half}.Grown(margin).Quad().Placed(at, angle)
}

// upright returns the direction of a line that lets text along it read from left to right.
func upright(angle float64) float64 {
	switch {
	case angle > math.Pi/2:
		return angle - math.Pi
	case angle <= -math.Pi/2:
		return angle + math.Pi
	}
	return angle
}

// layer returns a pen on a new drawing, to be laid over p's later.
func (p pen) layer() pen {
	layer := pen{typeset.NewDrawing(p.Width, p.Height)}
	layer.SetLineJoin(typeset.RoundJoin)
	return layer
}
