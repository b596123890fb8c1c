package plotting

import (
	"errors"
	"fmt"
	"slices"

	"optreport/internal/geom"
	"optreport/plotting/internal/levelset"
)

// slack is the overlap, in points, that Check lets pass.
const slack = 0.05

// audit is what Check needs beyond the drawing.
type audit struct {
	labels []innerLabel
	// ink is the lines of the data, which no inner label may touch.
	ink    [][]geom.Point
	fields []*field
	insets []audit
}

// innerLabel is a label or legend inside a frame.
type innerLabel struct {
	text  string
	room  geom.Quad
	frame geom.Rect
}

// Check reports faults of geometry, for use in tests: labels that overlap or
// leave the drawing, a label or legend that leaves its frame or lies on the
// data, and contour vertices off their level. It calls the figure's functions
// again. A Rendered made of a stored Drawing alone gets the first two checks.
func (r Rendered) Check() error {
	if r.Drawing == nil {
		return errors.New("there is no drawing")
	}
	var faults []error
	page := geom.RectAt(0, 0, r.Drawing.Width, r.Drawing.Height).Grown(10 * slack)
	if ink := r.Drawing.Bounds(); !page.Contains(geom.FromVG(ink.Min), geom.FromVG(ink.Max)) {
		faults = append(faults, fmt.Errorf("ink at %v leaves the drawing of %.1f by %.1f", ink, r.Drawing.Width, r.Drawing.Height))
	}
	texts := r.Drawing.TextBounds()
	quads := make([]geom.Quad, len(texts))
	for i, text := range texts {
		for k, corner := range text.Corners {
			quads[i][k] = geom.FromVG(corner)
		}
		for j := range i {
			if quads[i].Overlaps(quads[j], slack) {
				faults = append(faults, fmt.Errorf("%q overlaps %q", text.Text, texts[j].Text))
			}
		}
	}
	return errors.Join(append(faults, r.audit.check())...)
}

func (a audit) check() error {
	var faults []error
	for _, label := range a.labels {
		if !label.frame.Grown(slack).Contains(label.room[:]...) {
			faults = append(faults, fmt.Errorf("%q leaves its frame", label.text))
		}
		if slices.ContainsFunc(a.ink, label.room.Crosses) {
			faults = append(faults, fmt.Errorf("%q lies on the data", label.text))
		}
	}
	for _, f := range a.fields {
		faults = append(faults, levelset.Verify(f.at, f.sets))
	}
	for _, inset := range a.insets {
		faults = append(faults, inset.check())
	}
	return errors.Join(faults...)
}
