package plotting

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"optreport/internal/geom"
	"optreport/internal/lists"
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

var (
	black     = rgb(0x000000)
	white     = rgb(0xffffff)
	darkGrey  = rgb(0x404040)
	midGrey   = rgb(0x8c8c8c)
	gridGrey  = rgb(0xe3e3e3)
	frameLine = solid(rgb(0x1a1a1a), 0.5)

	// The first six are after Okabe and Ito, without the yellow and with a darker purple and amber, for thin lines
	// on white. The rest differ in lightness from their neighbours in hue; pale blue is late, as contours are blue.
	seriesColors = []color.Color{
		rgb(0xd55e00), rgb(0x0072b2), rgb(0x009e73), rgb(0xaa4499), rgb(0x333333), rgb(0xd69200),
		rgb(0x40309a), rgb(0x5f7010), rgb(0x882255), rgb(0x3fa3dc), rgb(0x7d4a12),
	}
	seriesDashes  = [][]vg.Length{nil, {4.5, 1.8}, {5.5, 1.5, 1.2, 1.5}, {2, 1.3}, {8, 2}}
	seriesHatches = [][]float64{nil, {math.Pi / 4}, {-math.Pi / 4}, {math.Pi / 4, -math.Pi / 4}, {0}}
)

// look is how a series is drawn. The numbers of colours, dashes and markers
// have no common factor, so 330 styles pass before a look repeats.
type look struct {
	color  color.Color
	dashes []vg.Length
	marker shape
	// hatch holds the angles of the lines that tell a bar apart in grey, as dashes do a curve.
	hatch []float64
}

func (s *sheet) look(style int) look {
	index := func(n int) int { return (style%n + n) % n }
	l := look{color: s.Colors[index(len(s.Colors))], marker: shape(index(int(star)))}
	if !s.lone {
		l.dashes, l.hatch = seriesDashes[index(len(seriesDashes))], seriesHatches[index(len(seriesHatches))]
	}
	return l
}

// styled is a plot that has series.
type styled interface{ styles() []int }

// hasRivals reports whether a panel has series to tell apart.
func hasRivals(p Panel) bool {
	plot, ok := p.Plot.(styled)
	return ok && len(slices.Compact(plot.styles())) > 1
}

func (l Lines) styles() []int   { return lists.Map(l.Series, func(s Series) int { return s.Style }) }
func (b Bars) styles() []int    { return lists.Map(b.Series, func(s BarSeries) int { return s.Style }) }
func (p Curve) styles() []int   { return lists.Map(p.Searches, func(s Search) int { return s.Style }) }
func (p Contour) styles() []int { return lists.Map(p.Paths, func(s Path) int { return s.Style }) }
func (p Surface) styles() []int { return lists.Map(p.Paths, func(s Path) int { return s.Style }) }

func (l look) line(width float64) draw.LineStyle {
	return draw.LineStyle{Color: l.color, Width: vg.Length(width), Dashes: l.dashes}
}

// blend returns the colour a share t of the way from a to b.
func blend(a, b color.Color, t float64) color.NRGBA {
	from, to := color.NRGBAModel.Convert(a).(color.NRGBA), color.NRGBAModel.Convert(b).(color.NRGBA)
	mix := func(u, v uint8) uint8 { return uint8(math.Round(float64(u) + t*(float64(v)-float64(u)))) }
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: mix(from.A, to.A)}
}

func translucent(c color.Color, opacity float64) color.NRGBA {
	n := color.NRGBAModel.Convert(c).(color.NRGBA)
	n.A = uint8(opacity * float64(n.A))
	return n
}

// ramp is a colour scale through evenly spaced stops.
type ramp []uint32

func (r ramp) at(t float64) color.NRGBA {
	position := geom.Clamp(t, 0, 1) * float64(len(r)-1)
	i := max(0, min(int(position), len(r)-2))
	return blend(rgb(r[i]), rgb(r[i+1]), position-float64(i))
}

// shape is the outline of a marker. Those before star tell series apart.
type shape int

const (
	circle shape = iota
	square
	triangle
	diamond
	downTriangle
	plus
	star
	bullseye
	cross
	arrowhead
)

// path returns the shape, of about the weight of a circle of the given radius.
func (s shape) path(at geom.Point, radius, angle float64) vg.Path {
	var outline []geom.Point
	polygon := func(sides int, turn float64, radii ...float64) {
		for k := range sides {
			outline = append(outline, geom.Polar(radii[k%len(radii)], turn+2*math.Pi*float64(k)/float64(sides)))
		}
	}
	arms := func(turn, length, half float64) {
		for k := range 4 {
			for _, p := range []geom.Point{{X: length, Y: -half}, {X: length, Y: half}, {X: half, Y: half}} {
				outline = append(outline, p.Rotated(turn+float64(k)*math.Pi/2))
			}
		}
	}
	switch s {
	case circle, bullseye:
		var path vg.Path
		path.Move(at.Add(geom.Pt(radius, 0)).VG())
		path.Arc(at.VG(), vg.Length(radius), 0, 2*math.Pi)
		path.Close()
		return path
	case square:
		polygon(4, math.Pi/4, 1.25)
	case triangle:
		polygon(3, math.Pi/2, 1.35)
	case diamond:
		polygon(4, 0, 1.1, 1.4)
	case downTriangle:
		polygon(3, -math.Pi/2, 1.35)
	case plus:
		arms(0, 1.25, 0.4)
	case star:
		polygon(10, math.Pi/2, 1, 0.42)
	case cross:
		arms(math.Pi/4, 1.25, 0.22)
	case arrowhead:
		outline = []geom.Point{{X: 1}, {X: -1, Y: 0.72}, {X: -0.55}, {X: -1, Y: -0.72}}
	}
	for k, p := range outline {
		outline[k] = at.Add(p.Times(radius).Rotated(angle))
	}
	return vgPath(true, outline)
}

// mark is a marker ready to draw.
type mark struct {
	shape  shape
	radius float64
	// fill and edge may be nil.
	fill, edge color.Color
}

func (l look) mark(radius float64, hollow bool) mark {
	if hollow {
		return mark{l.marker, radius, white, l.color}
	}
	return mark{l.marker, radius, l.color, nil}
}

func startMark(c color.Color) mark { return mark{square, 2.8, white, c} }
func endMark(c color.Color) mark   { return mark{bullseye, 3.2, white, c} }
func exitMark(c color.Color) mark  { return mark{arrowhead, 3.6, white, c} }
func crossMark(c color.Color) mark { return mark{cross, 3.2, c, nil} }
func minimizerMark() mark          { return mark{star, 4.3, black, nil} }

func (p pen) mark(m mark, at geom.Point, angle float64) {
	path := m.shape.path(at, m.radius, angle)
	if m.shape == star || m.shape == cross {
		p.strokePath(solid(white, 1), path)
	}
	if m.fill != nil {
		p.fillPath(m.fill, path)
	}
	if m.edge != nil {
		p.strokePath(solid(m.edge, 0.8), path)
	}
	if m.shape == bullseye {
		p.fillPath(m.edge, circle.path(at, 0.48*m.radius, 0))
	}
}
