package plotting

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	stock "gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"optreport/internal/csvout"
	"optreport/plotting/typeset"
)

// Gonum draws plotters of gonum/plot, stock or your own, in the panel's frame and type. They keep their own colours
// and line styles.
//
// Limits that the panel leaves open hold every plot.DataRanger, with room for the glyphs of a plot.GlyphBoxer.
// AutoScale is linear. On a logarithmic axis, values that are not positive lie beyond the lower edge.
type Gonum struct {
	// Plotters are drawn in order, perhaps more than once. A panic in one is an error of [Figure.Draw].
	// [Figure.WriteCSV] writes those that are a plotter.XYer.
	Plotters []plot.Plotter
	// Labels, if given, names the plotter at the same index in the CSV table and, if it is a plot.Thumbnailer, in the
	// legend. Plotters with the same label share an entry, as a line and its markers should.
	Labels []string
}

// thumbnailStyle keeps the legend entry of a plotter apart from that of a series with the same label.
const thumbnailStyle = math.MinInt

type gonumPlotter struct {
	Gonum
	cell *cell
	// x and y are the axes before room is made for glyphs; they are unset until the first fit.
	x, y   axis
	glyphs []plot.GlyphBox
}

func (g Gonum) prepare(c *cell) (plotter, error) {
	if len(g.Labels) > len(g.Plotters) {
		return nil, fmt.Errorf("the plot has %d labels for %d plotters", len(g.Labels), len(g.Plotters))
	}
	// Where the plotters leave ink is unknown, so the legend stays outside.
	c.grid, c.covered = true, true
	p := &gonumPlotter{Gonum: g, cell: c}
	p.Plotters = slices.Clone(g.Plotters)
	p.each(func(i int, item plot.Plotter) { p.Plotters[i] = c.inOurType(item) })
	p.measure()
	return p, c.err
}

func (g Gonum) label(i int) string {
	if i < len(g.Labels) {
		return g.Labels[i]
	}
	return ""
}

// styles counts each plotter as a series of its own.
func (g Gonum) styles() []int {
	styles := make([]int, len(g.Plotters))
	for i := range styles {
		styles[i] = i
	}
	return styles
}

func (g Gonum) tabulate(add func(row), p Panel) {
	for i, item := range g.Plotters {
		points, ok := item.(stock.XYer)
		name := textCell(g.label(i))
		for k := 0; ok && k < points.Len(); k++ {
			x, y := points.XY(k)
			r := row{columnSeries: name, columnX: positionCell(p.X, x), columnY: positionCell(p.Y, y)}
			if bars, ok := item.(stock.YErrorer); ok {
				below, above := bars.YError(k)
				r[columnLow], r[columnHigh] = csvout.Number(y-math.Abs(below)), csvout.Number(y+math.Abs(above))
			}
			add(r)
		}
	}
}

// each visits the plotters until one panics, which becomes the figure's error.
func (g *gonumPlotter) each(visit func(i int, item plot.Plotter)) {
	at := 0
	defer func() {
		if cause := recover(); cause != nil {
			g.cell.fail(fmt.Errorf("plotter %d (%T) panicked: %v", at+1, g.Plotters[at], cause))
		}
	}()
	for ; at < len(g.Plotters) && g.cell.err == nil; at++ {
		visit(at, g.Plotters[at])
	}
}

func (*gonumPlotter) shape(width float64) (w, h float64) { return graphShape(width) }

func (g *gonumPlotter) paint(s stage) {
	g.each(func(_ int, item plot.Plotter) {
		// On a layer of its own, a plotter cannot undo the clip or leave its line style to the next.
		layer := s.layer()
		own, axes := draw.Canvas{Canvas: layer.Drawing, Rectangle: s.frame.VG()}, s.gonumAxes()
		if _, ok := item.(*stock.Histogram); ok && s.y.low < 0 && s.y.high > 0 {
			own.Min.Y, axes.Y.Min = s.at(0, 0).VG().Y, 0 // its bars rise from the foot of the canvas
		}
		item.Plot(own, axes)
		s.within(vgPath(true, corners(s.frame)), func() { s.DrawDrawing(layer.Drawing, vg.Point{}) })
	})
	samples := map[string]*typeset.Drawing{}
	g.each(func(i int, item plot.Plotter) {
		label := g.label(i)
		if thumbnailer, ok := item.(plot.Thumbnailer); ok && label != "" {
			if samples[label] == nil {
				samples[label] = typeset.NewDrawing(sampleLength, sampleHeight)
				s.addKey(key{label: label, style: thumbnailStyle, thumbnail: samples[label]})
			}
			sample := draw.New(samples[label])
			thumbnailer.Thumbnail(&sample)
		}
	})
}

// gonumAxes returns the cell's axes with all else that a foreign plotter may read from a plot: ticks and text styles.
func (c *cell) gonumAxes() *plot.Plot {
	p := plot.New()
	p.TextHandler = typeset.Handler{Family: c.Family}
	style := func(s *text.Style, size float64) { s.Handler, s.Font.Size = p.TextHandler, font.Length(size) }
	style(&p.Title.TextStyle, c.Size)
	style(&p.Legend.TextStyle, c.small())
	fill := func(to *plot.Axis, from *axis) {
		// Some plotters look for the type plot.LinearScale, the default.
		if to.Min, to.Max = from.low, from.high; from.log {
			to.Scale = from
		}
		var marks plot.ConstantTicks
		for _, t := range from.ticks {
			marks = append(marks, plot.Tick{Value: from.value(t.share), Label: t.label})
		}
		to.Tick.Marker, to.Label.Text = marks, from.Label
		style(&to.Label.TextStyle, c.Size)
		style(&to.Tick.Label, c.small())
	}
	fill(&p.X, c.x)
	fill(&p.Y, c.y)
	return p
}

// inOurType returns item or, for plotter.Labels, a copy that writes in the figure's type. Labels take gonum's text
// handler when they are made, and never ask the plot for its own.
func (c *cell) inOurType(item plot.Plotter) plot.Plotter {
	given, ok := item.(*stock.Labels)
	if !ok {
		return item
	}
	labels := *given
	labels.TextStyle = nil
	for _, style := range given.TextStyle {
		style.Handler = typeset.Handler{Family: c.Family}
		if style.Font.Size == stock.DefaultFontSize {
			style.Font.Size = font.Length(c.small())
		}
		labels.TextStyle = append(labels.TextStyle, style)
	}
	return &labels
}
