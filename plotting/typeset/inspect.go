package typeset

import (
	"gonum.org/v1/plot/vg"

	"optreport/plotting/typeset/internal/display"
	"optreport/plotting/typeset/internal/fonts"
)

// TextBound tells where a box was drawn.
type TextBound struct {
	Text    string
	Corners [4]vg.Point // anticlockwise from the box's lower left
}

// TextBounds returns every box drawn, in order.
func (d *Drawing) TextBounds() []TextBound {
	var bounds []TextBound
	for _, op := range d.ops {
		if op.Kind != display.Text {
			continue
		}
		bound := TextBound{Text: op.Placed.Box.Text()}
		for i, corner := range op.Placed.Box.Rect().Corners(op.Placed.Matrix) {
			bound.Corners[i] = corner.VG()
		}
		bounds = append(bounds, bound)
	}
	return bounds
}

// Bounds returns a rectangle around all that is drawn, after clipping. It
// allows half a line's width around every stroke, and is zero when nothing is drawn.
func (d *Drawing) Bounds() vg.Rectangle { return display.Bounds(d.ops).VG() }

// Missing returns the characters drawn for which no font has a glyph.
func (d *Drawing) Missing() []rune {
	var missing []rune
	for _, op := range d.ops {
		if op.Kind == display.Text {
			missing = op.Placed.Box.AppendMissing(missing)
		}
	}
	return missing
}

func (d *Drawing) list() display.List {
	return display.List{Width: d.Width, Height: d.Height, Ops: d.ops}
}

// MarshalBinary stores what is drawn, exactly. Fonts are named, not stored.
func (d *Drawing) MarshalBinary() ([]byte, error) { return display.Encode(d.list()), nil }

// UnmarshalBinary replaces d with a stored drawing. It fails if the data is
// damaged, or names a font that this process has not given to [Family.WithText].
func (d *Drawing) UnmarshalBinary(data []byte) error {
	l, err := display.Decode(data, fonts.ByKey)
	if err == nil {
		*d = Drawing{Width: l.Width, Height: l.Height, ops: l.Ops}
	}
	return err
}
