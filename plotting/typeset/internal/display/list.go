package display

import (
	"image/color"

	"optreport/internal/geom"
)

// Kind says what an [Op] does.
type Kind uint8

// The kinds of operation. Clips nest: Unclip ends the latest Clip.
const (
	Fill Kind = iota
	FillEvenOdd
	Stroke
	Clip
	Unclip
	Text
	Image
)

// The caps and joins of a pen, numbered as in PDF.
const (
	ButtCap, MiterJoin = iota, iota
	RoundCap, RoundJoin
	SquareCap, BevelJoin
)

// MiterLimit is the longest mitre, in line widths, that is not cut to a bevel. It is PDF's default.
const MiterLimit = 10

// Pen is the manner of a stroke.
type Pen struct {
	Width     float64
	Dash      []float64 // empty, or of even length with a positive sum
	Phase     float64
	Cap, Join uint8
}

// Op is one operation, in the coordinates of the page. What it points to never changes.
type Op struct {
	Kind   Kind
	Color  color.NRGBA
	Path   geom.Path // of a fill, stroke or clip
	Pen    *Pen      // of a stroke
	Placed *Placed   // of text or an image
}

// Placed is a box or a picture with the map that puts it on the page.
type Placed struct {
	Matrix  geom.Matrix
	Box     Box
	Picture *Picture // fills the unit square
}

// List is a drawing. Clips that are still open end with it.
type List struct {
	Width, Height float64
	Ops           []Op
}

// StrokeOfFill returns the stroke that follows the fill ops[i] along the same
// path, if there is one. Both are then opaque, and a writer may draw them as one.
func StrokeOfFill(ops []Op, i int) *Op {
	if i+1 == len(ops) {
		return nil
	}
	fill, next := &ops[i], &ops[i+1]
	if next.Kind != Stroke || fill.Color.A != 255 || next.Color.A != 255 || !fill.Path.Equal(next.Path) {
		return nil
	}
	return next
}

// Bounds returns a rectangle around what is left of ops after clipping.
func Bounds(ops []Op) geom.Rect {
	all := geom.Nowhere()
	var clips []geom.Rect
	for _, op := range ops {
		r := op.Path.Bounds()
		switch op.Kind {
		case Unclip:
			clips = clips[:len(clips)-1]
			continue
		case Stroke:
			r = r.Grown(op.Pen.Width / 2)
		case Text:
			r = op.Placed.Box.Rect().Corners(op.Placed.Matrix).Bounds()
		case Image:
			r = geom.RectAt(0, 0, 1, 1).Corners(op.Placed.Matrix).Bounds()
		}
		if len(clips) > 0 {
			r = r.Intersect(clips[len(clips)-1])
		}
		if op.Kind == Clip {
			clips = append(clips, r)
		} else {
			all = all.Union(r)
		}
	}
	return all
}
