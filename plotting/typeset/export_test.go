package typeset

import (
	"gonum.org/v1/plot/vg"

	"optreport/internal/geom"
	"optreport/plotting/typeset/internal/display"
)

// The display list has line caps and the even-odd rule, which the API leaves out.

type LineCap uint8

const (
	RoundCap  LineCap = display.RoundCap
	SquareCap LineCap = display.SquareCap
)

func (d *Drawing) SetLineCap(c LineCap) { d.state().pen.Cap = uint8(c) }

func (d *Drawing) FillEvenOdd(p vg.Path) { d.fill(display.FillEvenOdd, p) }

// Rectangle returns the smallest upright rectangle that holds the corners.
func (t TextBound) Rectangle() vg.Rectangle {
	r := geom.Nowhere()
	for _, corner := range t.Corners {
		r = r.Include(geom.FromVG(corner))
	}
	return r.VG()
}
