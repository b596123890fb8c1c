package plotting

import (
	"errors"
	"slices"

	"gonum.org/v1/plot"
	stock "gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"optreport/internal/geom"
	"optreport/plotting/typeset"
)

// measure tells the axes what the plotters need shown.
func (g *gonumPlotter) measure() {
	c := g.cell
	for _, a := range []*axis{c.x, c.y} {
		if a.Scale == AutoScale {
			a.Scale = LinearScale
		}
		if a.log = a.wantsLog(); slices.ContainsFunc(g.Plotters, isTiled) {
			a.margin = [2]float64{}
		}
	}
	g.each(func(_ int, item plot.Plotter) {
		ranger, ok := item.(plot.DataRanger)
		if !ok {
			return
		}
		left, right, bottom, top := ranger.DataRange()
		c.x.show(left, right)
		c.y.show(bottom, top)
		if c.x.log && left <= 0 || c.y.log && bottom <= 0 {
			if isTiled(item) {
				c.fail(errors.New("a heat map, contour or image on a logarithmic axis must lie above zero; use a linear scale"))
				return
			}
			// The range does not tell where the positive values begin.
			x, y := c.rehearse(item, geom.Bounds(geom.Pt(left, bottom), geom.Pt(right, top)))
			c.x.show(geom.Clamp(x.leastPositive, left, right))
			c.y.show(geom.Clamp(y.leastPositive, bottom, top))
		}
		switch item.(type) {
		case *stock.Histogram, *stock.BarChart: // bars stand on the frame
			c.x.dropMarginAtZero(left)
			c.y.dropMarginAtZero(bottom)
		}
	})
	if c.y.data.count == 0 { // as with only a plotter.Function, which has no range
		x := *c.x
		x.settle(x.data)
		g.each(func(_ int, item plot.Plotter) {
			_, y := c.rehearse(item, geom.Bounds(geom.Pt(x.low, 0), geom.Pt(x.high, 1)))
			if y.count > 0 {
				c.y.show(y.low, y.high, geom.Clamp(y.leastPositive, y.low, y.high))
			}
		})
	}
}

// isTiled reports whether a plotter covers its whole range, and so should reach the frame.
func isTiled(item plot.Plotter) bool {
	switch item.(type) {
	case *stock.HeatMap, *stock.Contour, *stock.Image, *stock.ColorBar:
		return true
	}
	return false
}

// show adds those of the values that the scale has a place for.
func (a *axis) show(values ...float64) {
	a.data.add(slices.DeleteFunc(values, func(v float64) bool { return a.log && v <= 0 })...)
}

func (a *axis) dropMarginAtZero(low float64) {
	if low == 0 && !a.log {
		a.margin[0] = 0
	}
}

// rehearse draws a plotter over the given range, out of sight, and returns the values that it placed.
func (c *cell) rehearse(item plot.Plotter, over geom.Rect) (x, y extent) {
	axes := c.gonumAxes()
	axes.X.Min, axes.X.Max, axes.X.Scale = over.Min.X, over.Max.X, recorder{&x}
	axes.Y.Min, axes.Y.Max, axes.Y.Scale = over.Min.Y, over.Max.Y, recorder{&y}
	item.Plot(draw.New(typeset.NewDrawing(100, 100)), axes)
	return x, y
}

// recorder is a plot.Normalizer that notes each value, and puts all in the middle.
type recorder struct{ seen *extent }

func (r recorder) Normalize(_, _, v float64) float64 {
	r.seen.add(v)
	return 0.5
}

// fit widens the axes until the glyphs in view lie within the frame.
func (g *gonumPlotter) fit(width, height float64) (w, h float64) {
	c := g.cell
	if !g.x.settled {
		g.x, g.y = *c.x, *c.y
		g.each(func(_ int, item plot.Plotter) {
			if boxer, ok := item.(plot.GlyphBoxer); ok && !isTiled(item) {
				g.glyphs = append(g.glyphs, boxer.GlyphBoxes(c.gonumAxes())...)
			}
		})
	}
	var across, up []overhang
	for _, b := range g.glyphs {
		if geom.RectAt(0, 0, 1, 1).Grown(1e-9).Contains(geom.Pt(b.X, b.Y)) {
			low, high := geom.FromVG(b.Min), geom.FromVG(b.Max)
			across, up = append(across, overhang{b.X, -low.X, high.X}), append(up, overhang{b.Y, -low.Y, high.Y})
		}
	}
	*c.x, *c.y = g.x, g.y
	c.x.makeRoom(across, width)
	c.y.makeRoom(up, height)
	return width, height
}

// overhang is how far, in points, a glyph at a share of an axis reaches towards each end.
type overhang struct{ share, down, up float64 }

// makeRoom moves the ends that the user left open, so that the glyphs fit an axis of the given length.
func (a *axis) makeRoom(glyphs []overhang, length float64) {
	const clearance, rounds = 2, 8
	low, high := a.limits()
	var before, after float64 // the room at each end, in points
	most := 0.7 * length
	// Room at one end pushes the glyphs towards the other, by less in each round.
	for range rounds {
		inner := length - before - after
		for _, g := range glyphs {
			if !(g.down+g.up > 0) {
				continue
			}
			if !geom.Finite(low) {
				before = geom.Clamp(g.down+clearance-g.share*inner, before, most-after)
			}
			if !geom.Finite(high) {
				after = geom.Clamp(g.up+clearance-(1-g.share)*inner, after, most-before)
			}
		}
	}
	if before+after > 0 {
		perPoint := (a.to - a.from) / (length - before - after)
		a.setRange(a.from-before*perPoint, a.to+after*perPoint)
	}
}
