package plotting

import (
	"math"
	"slices"

	"gonum.org/v1/plot"

	"optreport/internal/geom"
	"optreport/plotting/internal/ticks"
)

// Lengths round a frame, in points.
const (
	tickLength    = 3
	minorLength   = 1.6
	tickGap       = 2.2 // from a tick to its label
	labelGap      = 3   // from the frame to the title
	xLabelGap     = 2.5 // from tick labels to the axis label
	yLabelGap     = 5
	zeroRowLength = 15
	slant         = math.Pi / 4 // of category names too long to stand side by side
)

// tick is a tick at a share of the axis. A minor one has no label.
type tick struct {
	share float64
	label string
}

// ruling is the ticks of an axis of known length.
type ruling struct {
	ticks []tick
	// strip holds the plot's own ticks, in the reserved share of the axis.
	strip []tick
	// room is the width that each tick label may take.
	room    float64
	slanted bool
	// hideTicks and hideLabel leave the words to a neighbouring panel.
	hideTicks, hideLabel bool
}

// rule chooses the ticks for an axis of the given length.
func (a *axis) rule(s *sheet, length float64, horizontal bool) {
	a.ticks, a.room, a.slanted = slices.Clone(a.strip), math.Inf(1), false
	if a.Categories != nil {
		a.ruleCategories(s, length, horizontal)
		return
	}
	if a.zeroRow {
		a.reserve = min(0.3, zeroRowLength/length)
		a.ticks = append(a.ticks, tick{a.share(0), "$0$"})
	}
	ruler := ticks.Ruler{Length: length * (1 - a.reserve), Spacing: 2.5 * s.Size, Log: a.log, Whole: a.Whole}
	ruler.Extent = func(string) float64 { return 1.3 * s.small() }
	if horizontal {
		ruler.Extent = func(label string) float64 { return s.label(label, s.small()).Width + 0.8*s.Size }
	}
	chosen := a.dataTicks()
	if a.log && len(chosen) >= 5 && !ruler.Fits(chosen, a.low, a.high) { // round powers would fall between the data
		for i := len(chosen) - 2; i >= 0; i -= 2 {
			chosen[i].Label = ""
		}
	}
	if chosen == nil || !ruler.Fits(chosen, a.low, a.high) {
		chosen = ruler.Ticks(a.low, a.high)
	}
	for _, t := range chosen {
		at := a.share(t.Value)
		crowdsZero := a.zeroRow && (at-a.share(0))*length < (ruler.Extent(t.Label)+ruler.Extent("$0$"))/2.4
		crowdsStrip := len(a.strip) > 0 && (at-a.strip[0].share)*length < ruler.Extent(t.Label)
		if crowdsZero || crowdsStrip {
			t.Label = ""
		}
		a.ticks = append(a.ticks, tick{at, t.Label})
	}
}

// dataTicks returns a tick at each value of a short sweep, or nil if round ticks serve better.
func (a *axis) dataTicks() []plot.Tick {
	values := slices.Sorted(slices.Values(a.data.distinct))
	if !a.tickData || len(values) < 2 || len(values) > fewValues || a.hasLimits() {
		return nil
	}
	powers := a.log && !slices.ContainsFunc(values, func(v float64) bool {
		return v > 0 && math.Abs(math.Log10(v)-math.Round(math.Log10(v))) > 1e-9
	})
	var chosen []plot.Tick
	for _, v := range values {
		label := ticks.Number(v, 3)
		switch {
		case a.log && v <= 0:
			continue
		case label != ticks.Number(v, 6):
			return nil
		case powers:
			label = ticks.Power(int(math.Round(math.Log10(v))))
		}
		chosen = append(chosen, plot.Tick{Value: v, Label: label})
	}
	return chosen
}

// ruleCategories wraps the names if that makes them fit, else slants them,
// and names only some if even that leaves no room.
func (a *axis) ruleCategories(s *sheet, length float64, horizontal bool) {
	pitch := length / (a.high - a.low)
	a.room = 8 * s.Size
	need := 0.0
	for _, name := range a.Categories {
		for _, word := range words(name) {
			a.slanted = a.slanted || horizontal && s.label(word, s.small()).Width > pitch-4
		}
		a.slanted = a.slanted || horizontal && len(s.wrap(name, s.small(), pitch-4).lines) > 3
		need = max(need, s.wrap(name, s.small(), a.room).height)
	}
	if a.slanted {
		need /= math.Sin(slant)
	} else if horizontal {
		a.room, need = pitch-4, 0
	}
	stride := max(1, int(math.Ceil(need/pitch)))
	for i := 0; i < len(a.Categories); i += stride {
		a.ticks = append(a.ticks, tick{a.share(float64(i)), a.Categories[i]})
	}
}

// placed is a block with the middle of its top edge at a point.
type placed struct {
	block
	top   geom.Point
	angle float64
}

func (p placed) bounds() geom.Rect {
	return geom.RectAt(-p.width/2, -p.height, p.width, p.height).Quad().Placed(p.top, p.angle).Bounds()
}

// lettering places the tick labels, axis labels and title round the cell's
// frame, and returns the rectangle that holds them all.
func (c *cell) lettering() ([]placed, geom.Rect) {
	frame := c.frame
	var all []placed
	outer := frame.Grown(1)
	outer.Max.X += c.sidebar
	add := func(p placed) {
		if len(p.lines) > 0 {
			all = append(all, p)
			outer = outer.Union(p.bounds())
		}
	}
	title := c.wrap(c.title, c.Size, frame.Width()+c.Size)
	add(placed{title, geom.Pt(frame.Center().X, frame.Max.Y+labelGap+title.height), 0})
	if c.frameless {
		return all, outer
	}
	outer.Min = frame.Min.Sub(geom.Pt(tickLength, tickLength))
	for _, t := range c.y.ticks {
		if b := c.wrap(t.label, c.small(), c.y.room); !c.y.hideTicks {
			at := frame.At(geom.Pt(0, t.share))
			add(placed{b, at.Add(geom.Pt(-tickLength-tickGap-b.width/2, b.height/2)), 0})
		}
	}
	left := outer.Min.X
	for _, t := range c.x.ticks {
		b, at := c.wrap(t.label, c.small(), c.x.room), frame.At(geom.Pt(t.share, 0)).Sub(geom.Pt(0, tickLength+1.2))
		switch {
		case c.x.hideTicks:
		case c.x.slanted:
			end := at.Sub(geom.Pt(0, b.height/2*math.Cos(slant)))
			add(placed{b, end.Add(geom.Pt(-b.width/2, b.height/2).Rotated(slant)), slant})
		default:
			add(placed{b, at, 0})
		}
	}
	if !c.x.hideLabel {
		add(placed{c.wrap(c.x.Label, c.Size, frame.Width()), geom.Pt(frame.Center().X, outer.Min.Y-xLabelGap), 0})
	}
	if !c.y.hideLabel {
		b, middle := c.wrap(c.y.Label, c.Size, frame.Height()), frame.Center().Y
		if len(c.y.strip) > 0 { // the label is that of the scale, above the strip
			middle = min(c.scaled().Center().Y, frame.Max.Y-b.width/2)
		}
		add(placed{b, geom.Pt(min(left, frame.Min.X-c.gutter)-yLabelGap-b.height, middle), quarterTurn})
	}
	c.tickWidth = frame.Min.X - left
	return all, outer
}

// drawGrid draws faint lines from the labelled ticks.
func (c *cell) drawGrid(p pen) {
	var lines [][]geom.Point
	for _, t := range c.x.ticks {
		if t.label != "" && c.x.Categories == nil {
			lines = append(lines, []geom.Point{c.frame.At(geom.Pt(t.share, 0)), c.frame.At(geom.Pt(t.share, 1))})
		}
	}
	for _, t := range c.y.ticks {
		if t.label != "" {
			lines = append(lines, []geom.Point{c.frame.At(geom.Pt(0, t.share)), c.frame.At(geom.Pt(1, t.share))})
		}
	}
	p.stroke(solid(gridGrey, 0.35), lines...)
}

// drawFrame draws the box, its ticks, and a break before a zero row.
func (c *cell) drawFrame(p pen) {
	p.outline(frameLine, c.frame)
	for _, side := range []struct {
		*axis
		along, across geom.Point
	}{{c.x, geom.Pt(1, 0), geom.Pt(0, 1)}, {c.y, geom.Pt(0, 1), geom.Pt(1, 0)}} {
		var major, minor [][]geom.Point
		for _, t := range side.ticks {
			at := c.frame.At(side.along.Times(t.share))
			if t.label == "" {
				minor = append(minor, []geom.Point{at, at.Sub(side.across.Times(minorLength))})
			} else {
				major = append(major, []geom.Point{at, at.Sub(side.across.Times(tickLength))})
			}
		}
		p.stroke(frameLine, major...)
		p.stroke(solid(frameLine.Color, 0.35), minor...)
		if !side.zeroRow {
			continue
		}
		for _, edge := range []float64{0, 1} {
			at := c.frame.At(side.along.Times(0.82 * side.reserve).Add(side.across.Times(edge)))
			gap, arm := side.along.Times(1), side.across.Times(2.2).Add(side.along.Times(1))
			p.segment(solid(white, 1.2), at.Sub(gap), at.Add(gap))
			p.segment(frameLine, at.Sub(gap).Sub(arm), at.Sub(gap).Add(arm))
			p.segment(frameLine, at.Add(gap).Sub(arm), at.Add(gap).Add(arm))
		}
	}
}
