package plotting

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"optreport/plotting/internal/geom"
	"optreport/plotting/internal/levelset"
)

// Function is a function of two variables. Contour panels of a figure that
// point to the same Function share their window and levels, computed once.
type Function struct {
	// At returns NaN or an infinity where the function is undefined. It is
	// called from one goroutine.
	At func(x, y float64) float64
}

// Contour draws level sets with paths over them.
type Contour struct {
	F          *Function
	Paths      []Path
	Minimizers []Point
	Feasible   Region
	// Levels are the values to draw. If empty, about LevelCount (0: suited)
	// round ones are chosen.
	Levels     []float64
	LevelCount int
	// Stretch lets the axes have different units per point.
	Stretch bool
	// Zoom adds a magnified inset. The zero Box chooses the region round the paths' end.
	Zoom *Box
}

const maxLevels = 100

var (
	errNoFunction = errors.New("the plot has no function")
	// bandColors run from the lowest band to the highest, all light enough for paths to stand out.
	bandColors  = ramp{0xa5c5d8, 0xc6dde6, 0xe4eff1, 0xfbfcfb}
	contourLine = solid(rgb(0x6f8b9c), 0.35)
	contourInk  = rgb(0x3a5363)
)

type contourPlotter struct {
	Contour
	cell *cell
	// wanted is the window before it is fitted to the frame.
	wanted, window window
}

func (p Contour) prepare(c *cell) (plotter, error) {
	switch {
	case p.F == nil || p.F.At == nil:
		return nil, errNoFunction
	case max(len(p.Levels), p.LevelCount) > maxLevels:
		return nil, fmt.Errorf("the number of contour levels is over the limit of %d", maxLevels)
	case p.Zoom != nil && *p.Zoom != Box{} && !(resolvable(p.Zoom.XMin, p.Zoom.XMax) && resolvable(p.Zoom.YMin, p.Zoom.YMax)):
		return nil, errors.New("the zoom must be [xmin, xmax, ymin, ymax], finite and with each lower end first")
	}
	c.covered = true
	var show scenery
	for _, panel := range c.figure.Panels {
		if other, ok := panel.Plot.(*Contour); ok && other != nil {
			panel.Plot = *other
		}
		if other, ok := panel.Plot.(Contour); ok && other.F == p.F {
			show.paths = append(show.paths, other.Paths...)
			show.minimizers = append(show.minimizers, other.Minimizers...)
			if other.Feasible != nil {
				show.regions = append(show.regions, other.Feasible)
			}
		}
	}
	return &contourPlotter{Contour: p, cell: c, wanted: newWindow(c.x, c.y, show)}, nil
}

func (p Contour) tabulate(t *table, _ Panel) { tabulatePaths(t, p.Paths, p.Minimizers, p.F) }

// equal reports whether both axes get the same units per point. Limits that
// would make a sliver of the frame rule that out.
func (p *contourPlotter) equal() bool {
	const sliver = 6
	w := p.wanted
	aspect := w.Height() / w.Width()
	return !p.Stretch && w.x.log == w.y.log &&
		!(aspect < 1.0/sliver && w.y.hasLimits()) && !(aspect > sliver && w.x.hasLimits())
}

func (p *contourPlotter) shape(width float64) (w, h float64) {
	aspect := p.wanted.Height() / p.wanted.Width()
	switch {
	case !p.equal():
		aspect = 0.8
	case aspect > 1 || !p.wanted.y.hasLimits():
		aspect = geom.Clamp(aspect, 0.8, 1.1)
	}
	w = min(width, 280, 245/aspect)
	if p.cell.figure.ExactWidth {
		w = width
	}
	return w, w * aspect
}

func (p *contourPlotter) fit(width, height float64) (w, h float64) {
	if p.window = p.wanted; p.equal() {
		p.window = p.wanted.widened(height/width, p.F)
		if aspect := p.window.Height() / p.window.Width(); aspect < height/width*(1-1e-9) {
			height = width * aspect
		} else if aspect > height/width*(1+1e-9) {
			width = height / aspect
		}
	}
	p.window.apply()
	return width, height
}

// Plot implements plot.Plotter.
func (p *contourPlotter) Plot(canvas draw.Canvas, axes *plot.Plot) {
	s := p.cell.stage(canvas, axes)
	f := p.field(s)
	s.notes[NoteUndefined] = s.notes[NoteUndefined] || f.gaps

	// Labels must avoid the paths, which must lie over the labelled lines.
	over := s
	over.pen = s.layer()
	over.drawRegion(p.Feasible)
	over.drawPaths(p.Paths, p.Minimizers)
	if p.Zoom != nil {
		p.drawZoom(over)
	}
	s.drawBands(f)
	s.drawLevelLines(f)
	s.DrawDrawing(over.Drawing, vgPoint(geom.Point{}))
}

// field is the traced level sets of a function over a window.
type field struct {
	at func(u, v float64) float64
	// sets ascend, and end with the whole domain.
	sets []levelset.Set
	gaps bool
}

type fieldKey struct {
	f          *Function
	window     geom.Rect
	logX, logY bool
	levels     string
}

func (p *contourPlotter) field(s stage) *field {
	key := fieldKey{p.F, p.window.Rect, s.x.log, s.y.log, fmt.Sprint(p.LevelCount, p.Levels)}
	f := s.fields[key]
	if f == nil {
		f = &field{at: p.window.function(p.F)}
		samples := levelset.Sample(f.at)
		levels := slices.DeleteFunc(slices.Clone(p.Levels), func(v float64) bool { return !geom.Finite(v) })
		if slices.Sort(levels); len(levels) == 0 {
			count := p.LevelCount
			if count <= 0 {
				count = int(geom.Clamp(5+s.frame.Width()/50, 6, 11))
			}
			levels = samples.Levels(count)
		}
		tolerance := thinning / 4 / max(s.frame.Width(), s.frame.Height())
		f.sets, f.gaps = samples.Trace(append(slices.Compact(levels), math.Inf(1)), tolerance), samples.HasGaps()
		s.fields[key] = f
	}
	if !slices.Contains(s.audit.fields, f) {
		s.audit.fields = append(s.audit.fields, f)
	}
	return f
}

// check reports a vertex that has no point of its level within a ten-thousandth of the window.
func (f *field) check() error {
	const near = 1e-4
	for _, set := range f.sets {
		for _, p := range slices.Concat(set.Lines...) {
			below, above := false, false
			for _, d := range []geom.Point{{}, {X: near}, {X: -near}, {Y: near}, {Y: -near}, {X: near / 8}, {X: -near / 8}, {Y: near / 8}, {Y: -near / 8}} {
				v := f.at(p.X+d.X, p.Y+d.Y)
				below, above = below || v <= set.Level, above || !(v < set.Level)
			}
			if !below || !above {
				return fmt.Errorf("a vertex of the contour at %g lies where f is %g", set.Level, f.at(p.X, p.Y))
			}
		}
	}
	return nil
}

// onPage maps polylines of the unit square into the frame.
func (s stage) onPage(lines [][]geom.Point) [][]geom.Point {
	mapped := make([][]geom.Point, len(lines))
	for i, line := range lines {
		mapped[i] = make([]geom.Point, len(line))
		for k, p := range line {
			mapped[i][k] = s.frame.At(p)
		}
	}
	return mapped
}

// drawBands paints each sublevel set over the next larger, which leaves no seams.
func (s stage) drawBands(f *field) {
	for i, set := range slices.Backward(f.sets) {
		height := 0.7
		if len(f.sets) > 1 {
			height = float64(i) / float64(len(f.sets)-1)
		}
		s.fill(bandColors.at(height), s.onPage(set.Loops)...)
	}
}
